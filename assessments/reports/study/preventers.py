"""The results of a preventer study."""

from typing import Any

from assessments.reports.study import plots
from assessments.reports.study.sections import BANDS, Document, Findings, Section, exact, listed
from assessments.studies.densities import density_of, reliability_densities
from riskengine.support.spelling import near_one, significant

_SUMMARY = {"mean": "Mean", "deviation": "Deviation", **BANDS}


def _spelled(value: float) -> str:
    return near_one(value) if 0.5 < value <= 1 else significant(value)


def _of_experts(model: Any, days: list[Any], uncertain: Document) -> list[Section]:
    coverage = density_of(uncertain["distribution"], "coverage")
    by_test = {f"Test {test}": (values, density) for test, values, density in reliability_densities(uncertain)}
    return [
        listed(
            "Coverage, by the experts",
            [uncertain["coverage"]],
            _SUMMARY,
            note="The published model's priors outweigh the experts. Use it to reproduce the paper, not to decide."
            * (model.expert_model == "published"),
            chart=lambda: plots.lines({"Coverage": coverage}, "Density", "coverage factor"),
        ),
        Section("Coverage density", ["Coverage", "Density"], list(zip(*coverage, strict=True)), on_paper="nothing"),
        listed(
            "Reliability, by the experts",
            (row | {"day": day} for day, row in zip(days, uncertain["reliability"], strict=True)),
            {"day": "Day", **_SUMMARY},
            chart=lambda: plots.lines(by_test, "Density", "reliability"),
            spelled=_spelled,
        ),
        Section(
            "Reliability densities",
            ["Test", "Reliability", "Density"],
            [(test, *point) for test, curve in by_test.items() for point in zip(*curve, strict=True)],
            on_paper="nothing",
        ),
    ]


def _whole(value: float) -> float:
    return value if value % 1 else int(value)


def bop(model: Any, result: Document) -> Findings:
    days, uncertain = list(map(_whole, result["days"])), (result["uncertain_coverage"] or {}).get(model.expert_model)
    series = {
        "Perfect coverage": result["perfect_coverage"],
        f"Coverage {exact(model.coverage)}": result["reliability"],
    }
    answer = f"On day {days[-1]} the stack's reliability is {near_one(result['reliability'][-1])} with a coverage factor of {exact(model.coverage)}."
    if uncertain:
        series["Experts: 2.5th percentile"] = [row["low"] for row in uncertain["reliability"]]
        answer += f" On the experts' opinions, it is at least {near_one(uncertain['reliability'][-1]['low'])} with 97.5% confidence."
    failing = {name: ([0, *days], [0, *(1 - value for value in values)]) for name, values in series.items()}
    failed = {row["id"]: row["states"]["failed"] for row in result["components"]} | {
        row["id"]: row["failed"] for row in result["groups"]
    }
    cases = [*result["by_interval"], *(case for case in result["by_repair"] if case["repair"] != model.repair)]
    sections = [
        Section(
            "Reliability",
            ["Day", *series],
            list(zip(days, *series.values(), strict=True)),
            chart=lambda: plots.lines(failing, "Probability that the stack is failed", "day of the campaign"),
            spelled=_spelled,
        ),
        *(_of_experts(model, days, uncertain) if uncertain else ()),
        listed(
            "Rates from the records",
            result["learned_rates"],
            {
                "id": "Component",
                "failures": "Failures",
                "hours": "Hours",
                "typed": "Typed λ (/h)",
                "mean": "λ in use (/h)",
                "low": "2.5%",
                "high": "97.5%",
            },
        ),
        Section(
            "Failed at each test",
            ["Day", *failed],
            list(zip(days, *failed.values(), strict=True)),
            "The probability for each component and group.",
        ),
        Section(
            "Component states",
            ["Component", "Day", "Sound", "Degraded 1", "Degraded 2", "Failed"],
            [
                (row["id"], *cells)
                for row in result["components"]
                for cells in zip(days, *row["states"].values(), strict=True)
            ],
            on_paper="nothing",
        ),
        listed(
            "Other intervals and repair",
            (case | {"interval_days": _whole(case["interval_days"])} for case in cases),
            {"interval_days": "Days between tests", "repair": "Repair", "lowest": "Lowest reliability"},
            note="With the fixed coverage, and without the findings.",
            spelled=_spelled,
        ),
    ]
    return Findings(answer, sections)
