"""The results of a DEMATEL study."""

from typing import Any

from assessments.reports.study import plots
from assessments.reports.study.sections import Document, Findings, Section, listed
from riskengine.support.spelling import short_labels

_SUMS = {"prominence": "R + D", "relation": "R − D"}


def _diagram(rows: list[Document], of: str) -> Any:
    labels = short_labels([row["name"] for row in rows])
    return plots.causal_diagram({labels[row["name"]]: (row["prominence"], row["relation"]) for row in rows}, of)


def dematel(model: Any, result: Document) -> Findings:
    factors, names = sorted(result["factors"], key=lambda row: -row["prominence"]), [f.name for f in model.factors]
    sections = [
        listed(
            "Factors, by prominence",
            (row | {"is_key": "Yes" if row["is_key"] else None} for row in factors),
            {"name": "Factor", "description": "Description", "r": "R", "d": "D", **_SUMS, "is_key": "Key factor"},
            chart=lambda: _diagram(factors, "Factors"),
        ),
        listed(
            "Events",
            (row | {"factors": ", ".join(row["factors"])} for row in result["events"]),
            {"name": "Event", "subsystem": "Subsystem", "factors": "Factors", **_SUMS},
            chart=lambda: _diagram(result["events"], "Events"),
        ),
        listed("Subsystems", result["subsystems"], {"name": "Subsystem", **_SUMS}),
        Section(
            "Total relation",
            ["Factor", *names],
            [(name, *row) for name, row in zip(names, result["total_relation"] or (), strict=False)],
        ),
    ]
    key = ", ".join(row["name"] for row in factors if row["is_key"]) or "none"
    return Findings(f"The key factors, which are causes of above-average prominence: {key}.", sections)
