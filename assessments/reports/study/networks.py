"""The results of the studies that are networks."""

from typing import Any

from assessments.reports.study import plots
from assessments.reports.study.sections import BANDS, Document, Findings, Section, chance_in_words, listed
from assessments.studies.cases import side_by_side
from assessments.studies.solved_nodes import as_solved
from riskengine.support.schema import to_instant
from riskengine.support.spelling import counted, significant

_MOST_CURVES = 25
_HEADLINES = {"kick": "Kick", "detection": "Detection fails", "blowout": "Blowout"}


def _names(model: Any) -> dict[str, str]:
    return {node.id: node.name for node in model.nodes}


def network(model: Any, result: Document) -> Findings:
    names = _names(as_solved(model, result))
    target, state = (result["target"][key] for key in ("node", "state"))
    has_evidence = bool(model.evidence or result.get("findings"))
    chances = [
        (key, names[key], own, *([result["priors"][key][own]] * has_evidence), chance)
        for key in names
        for own, chance in result["marginals"][key].items()
        if own != "false" or set(result["marginals"][key]) != {"true", "false"}
    ]
    sections = [
        Section(
            "Probabilities",
            ["Node", "Name", "State", *(["Prior", "Posterior"] if has_evidence else ["Probability"])],
            chances,
        ),
        listed(
            "Sensitivity",
            (row | {"given": ", ".join(row["given"] or ())} for row in result.get("sensitivity") or ()),
            {"node": "Node", "state": "State", "given": "Given", "low": "At −10%", "high": "At +10%"},
            note=f"The probability of {target} = {state}, with each parameter moved by a tenth.",
        ),
    ]
    if found := result.get("explanation"):
        states = [(key, names[key], own) for key, own in found["states"].items() if own != "false"]
        note = f"Every other event is false. The probability of that is {significant(found['probability'])}."
        sections.append(Section("Likeliest explanation", ["Node", "Name", "State"], states, note))
    if found := result.get("cut_sets"):
        sets = [(", ".join(one["events"]), one["probability"]) for one in found["sets"]]
        sections.append(
            Section("Minimal cut sets", ["Events", "Probability"], sets, f"The greatest of {found['count']:,}.")
        )
    if found := result.get("uncertainty"):
        columns = {
            "state": "State",
            "mean": "Mean",
            "standard_deviation": "Deviation",
            "p5": "5%",
            "median": "Median",
            "p95": "95%",
        }
        note = f"Of {found['node']}, over {found['samples']:,} draws and without the evidence."
        note += f" In {found['clipped']:,}, a probability was held within 0 to 1." * bool(found["clipped"])
        sections.append(
            listed("Uncertainty", (row | {"state": own} for own, row in found["states"].items()), columns, note=note)
        )
    given = ", given the evidence," * has_evidence
    return Findings(
        f"The probability of {target} = {state}{given} is {chance_in_words(result['marginals'][target][state])}.",
        sections,
    )


def appm(model: Any, result: Document) -> Findings:
    answer = f"The probability of blowout is {significant(result['blowout'])}"
    if result["stop"] is not None:
        side = "at or above" if result["stop"] else "below"
        answer = (
            "Stop. " * result["stop"] + f"{answer}, {side} the stop criterion of {significant(model.stop_criterion)}"
        )
    names, sweep = _names(model) | {rif.id: rif.name for rif in model.rifs}, result["sweep"]
    due = {row["subject"]: row["next_review"] and to_instant(row["next_review"]) for row in result["schedule"]}
    sections = [
        Section(
            "Headlines",
            ["Figure", "Now", "With nothing known"],
            [(label, result[key], result["baseline"][key]) for key, label in _HEADLINES.items()],
        ),
        Section(
            "Scorecard",
            ["Subject", "Name", "Finding", "Next review"],
            [
                (key, names[key], result["findings"].get(key, "unknown"), due.get(key))
                for key in due | result["findings"]
            ],
        ),
        listed(
            "Risk history",
            (row | {"date": to_instant(row["date"])} for row in result["history"]),
            {"date": "Date", **_HEADLINES},
        ),
        listed(
            "Corrective actions",
            (row | {"due": row["due"] and to_instant(row["due"])} for row in result["actions"]),
            {"name": "Action", "owner": "Owner", "due": "Due", "risk_removed": "Risk removed"},
            note="Each is taken alone.",
        ),
        listed(
            "Every RIF at one score",
            sweep,
            {"score": "Score", **_HEADLINES},
            chart=lambda: plots.over_steps(
                [row["score"] for row in sweep],
                {label: [row[key] for row in sweep] for key, label in _HEADLINES.items()},
                "Probability",
                "the score of every RIF",
            ),
        ),
        listed(
            "Each RIF",
            result["rif_sensitivity"],
            {"rif": "RIF", "low": "At BP", "high": "At NA"},
            note="The probability of {node} = {state}.".format(**result["target"]),
        ),
    ]
    return Findings(f"{answer}.", sections + network(model, result).sections)


def _cases(title: str, headings: list[str], cases: Document | None) -> Section:
    rows = [(node, state, *chances) for node, state, chances in side_by_side(cases)]
    return Section(title, ["Node", "State", *headings], rows, "Before any evidence.")


def abandonment(model: Any, result: Document) -> Findings:
    plain, names = network(model, result), _names(model)
    fitted = {row["node"]: row["predictive"] for row in result["estimates"] if row["predictive"]}
    curves = {key: row["curve"] for key, row in fitted.items()}
    keys = list(curves)[:_MOST_CURVES]
    given = "the evidence" if model.evidence else "{node} = {state}".format(**result["target"])
    sections = [
        _cases("Typed beside hierarchical", ["Typed", "Hierarchical"], result["by_basis"]),
        _cases("At each leak", ["Least", "Best estimate", "Greatest"], result["by_leak"]),
        listed(
            "Causes and gates",
            (row | {"name": names[row["node"]]} for row in result["causes"] + result["gates"]),
            {"node": "Node", "name": "Name", "prior": "Prior", "posterior": "Posterior", "variation": "Variation"},
            note=f"Given {given}. The variation is |posterior / prior − 1|.",
        ),
        listed(
            "Estimates from the records",
            (row | {band: (row["predictive"] or {}).get(band) for band in BANDS} for row in result["estimates"]),
            {
                "node": "Cause",
                "sources": "Sources",
                "typed": "Typed",
                "hierarchical": "Hierarchical",
                "weighted_count": "Weighted count",
            }
            | {band: f"Rate: {label.lower()}" for band, label in BANDS.items()}
            | {"problem": "Problem"},
            note=f"Where a cause has both, the {'typed' if model.prefer == 'typed' else 'hierarchical'} probability is used.",
        ),
        Section(
            "Predictive curves",
            ["Cause", "Rate", "Density per tenfold step"],
            [
                (key, *point)
                for key, curve in curves.items()
                for point in zip(curve["value"], curve["density"], strict=True)
            ],
            on_paper="chart",
            chart=lambda: [
                plots.densities({key: curves[key] for key in keys[at : at + 5]}, "the rate at a new source")
                for at in range(0, len(keys), 5)
            ],
            note=f"The workbook has all {len(curves):,}." * (len(curves) > len(keys)),
        ),
    ]
    return Findings(plain.answer, sections + plain.sections)


def precursor(model: Any, result: Document) -> Findings:
    steps, names = ["Prior", *result["periods"]], _names(model)

    def summary_and_history(title: str, key: str, middle: str, columns: dict[str, str]) -> list[Section]:
        rows, head = result[title.lower()], {"id": title.removesuffix("s")}
        series = {row[key]: [step[middle] for step in row["history"]] for row in rows}
        now = (
            row["history"][-1]
            | {
                "id": f"{row[key]} {names.get(row[key], '') * (key == 'node')}".strip(),
                "prior": row["history"][0][middle],
            }
            for row in rows
        )
        history = (
            one | {"id": row[key], "period": step}
            for row in rows
            for step, one in zip(steps, row["history"], strict=True)
        )
        return [
            listed(
                title,
                now,
                head | {"prior": f"Prior {middle}"} | columns,
                chart=None
                if title == "Factors"
                else lambda: plots.over_steps(steps, series, f"{title}: {middle} probability", "period"),
            ),
            listed(f"{title} by period", history, head | {"period": "Period"} | columns, on_paper="nothing"),
        ]

    counts = {"failures": "Failed", "successes": "Held"}
    situations = (row | {"after": " and ".join(map(" ".join, row["after"].items()))} for row in result["dependences"])
    sections = [
        *summary_and_history("Barriers", "node", "median", counts | BANDS),
        listed("Dependences", situations, {"node": "Barrier", "after": "Where", **counts, "mean": "Fails with"}),
        *summary_and_history("Consequences", "name", "mean", {"mean": "Mean"} | BANDS),
        *summary_and_history("Factors", "node", "median", BANDS),
    ]
    weakest = max(result["barriers"], key=lambda row: row["history"][-1]["median"])
    answer = (
        f"After {counted(len(steps) - 1, 'period')}, the barrier likeliest to fail of itself is {weakest['node']}, "
        f"with a median probability of {significant(weakest['history'][-1]['median'])}."
    )
    return Findings(answer, sections)
