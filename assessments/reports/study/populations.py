"""The results of a hierarchical analysis."""

from typing import Any

from assessments.reports.study import plots
from assessments.reports.study.sections import BANDS, Document, Findings, Section, listed
from riskengine.support.spelling import significant

_SUMMARY = {"mean": "Mean", **BANDS}


def hba(model: Any, result: Document) -> Findings:
    unit = "per demand" if model.likelihood == "binomial" else f"per {model.unit or 'unit of exposure'}"
    both = {"A new source": result["population"], "Your own case": result["own_case"]}
    cases = {name: row for name, row in both.items() if row}
    curves = {name: row["curve"] for name, row in cases.items()}
    unbounded = "A mean that is left blank is infinite."
    sections = [
        listed(
            "Population",
            (row | {"name": name} for name, row in cases.items()),
            {"name": "Case", **_SUMMARY},
            note=f"Failures {unit}. {unbounded}",
        ),
        Section(
            "Population variability",
            ["Case", f"Failures {unit}", "Density per tenfold step"],
            [
                (name, *point)
                for name, curve in curves.items()
                for point in zip(curve["value"], curve["density"], strict=True)
            ],
            on_paper="chart",
            chart=lambda: plots.densities(curves, f"failures {unit}"),
        ),
        listed(
            "Each source",
            result["sources"],
            {"name": "Source", "failures": "Failures", "exposure": "Exposure", **_SUMMARY},
        ),
        listed(
            "Hyperparameters",
            (row | {"name": name} for name, row in result["hyperparameters"].items()),
            {"name": "Parameter", **_SUMMARY},
            note=f"{unbounded} For comparison, the weighted count is {significant(result['weighted_count'])}.",
        ),
    ]
    low, median, high = (significant(result["population"][band]) for band in BANDS)
    return Findings(
        f"A source like these has a median of {median} failures {unit}, and 95% lie from {low} to {high}.", sections
    )
