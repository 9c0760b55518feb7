from collections.abc import Sequence
from typing import Any

from assessments.studies.densities import density_of, reliability_densities
from frontend.shared.figure import FAINT, INK, SERIES, Figure, figure, line, markers, text

_DAYS: dict[str, Any] = {"x_title": "Day of the campaign", "xaxis": {"hoverformat": "g"}}
_RELIABILITY = {"hoverformat": ".6f"}


def reliability_chart(result: dict[str, Any], uncertain: dict[str, Any] | None) -> Figure:
    series = [
        ("Perfect coverage", result["perfect_coverage"], FAINT, "solid"),
        (f"Coverage {result['coverage']:g}", result["reliability"], INK, "solid"),
    ]
    if uncertain:
        for key, name, dash in (("mean", "Experts: mean", "solid"), ("low", "Experts: 2.5th percentile", "dash")):
            series.append((name, [row[key] for row in uncertain["reliability"]], SERIES[1], dash))
    traces = [line([0, *result["days"]], [1, *values], name, colour, dash) for name, values, colour, dash in series]
    return figure(traces, "Reliability", yaxis=_RELIABILITY, **_DAYS)


def coverage_chart(uncertain: dict[str, Any], experts: Sequence[Any]) -> Figure:
    density = line(*density_of(uncertain["distribution"], "coverage"), "Density", fill="tozeroy", fillcolor="#eef1f4")
    opinions = markers(
        [e.estimate for e in experts],
        [0] * len(experts),
        "Experts",
        "triangle-up",
        SERIES[1],
        hovertext=[text(e.name) for e in experts],
        cliponaxis=False,
    )
    return figure(
        [density, opinions],
        "Density",
        x_title="Coverage factor",
        xaxis={"hoverformat": ".3f"},
        yaxis={"range": [0, 1.05 * max(density["y"][5:])]},
    )


def densities_chart(uncertain: dict[str, Any]) -> Figure | None:
    traces = [
        line(values, density, f"Test {test}", SERIES[index % 6])
        for index, (test, values, density) in enumerate(reliability_densities(uncertain))
    ]
    if not traces:
        return None
    return figure(traces, "Density", x_title="Reliability", xaxis=_RELIABILITY, showlegend=True)


def states_chart(days: list[float], states: dict[str, list[float]]) -> Figure:
    shown = {name: values for name, values in states.items() if name == "failed" or (name != "sound" and any(values))}
    colours = {"failed": INK, "degraded_1": SERIES[2], "degraded_2": SERIES[1]}
    traces = [
        line([0, *days], [0, *values], name.replace("_", " ").capitalize(), colours[name])
        for name, values in shown.items()
    ]
    return figure(traces, "Probability", showlegend=True, **_DAYS)


def cases_chart(cases: dict[str, dict[str, Any]]) -> Figure | None:
    traces = [
        line([0, *case["days"]], [1, *case["reliability"]], f"{name}: lowest {case['lowest']:.5f}", SERIES[index % 6])
        for index, (name, case) in enumerate(cases.items())
    ]
    return figure(traces, "Reliability", yaxis=_RELIABILITY, **_DAYS) if traces else None
