import math
from typing import Any

from frontend.shared.figure import FAINT, INK, SERIES, Figure, figure, line, markers, text

MOST_DRAWN = 60
_LOG = {"type": "log", "hoverformat": ".3g"}


def population_chart(result: dict[str, Any], unit: str) -> Figure:
    curves = (("Population", result["population"], INK), ("With your own case", result["own_case"], SERIES[1]))
    traces = [line(row["curve"]["value"], row["curve"]["density"], name, colour) for name, row, colour in curves if row]
    return figure(traces, "Density, per tenfold step", x_title=f"Failures {unit}", xaxis=_LOG, showlegend=True)


def sources_chart(result: dict[str, Any], unit: str) -> Figure:
    rows = sorted(result["sources"], key=lambda row: row["mean"])
    rows = rows[:: -(-len(rows) // MOST_DRAWN)]
    places, gaps = list(range(len(rows))), [None] * len(rows)
    ends = [end for row in rows for end in (row["low"], row["high"], None)]
    traces = [
        line(
            ends,
            [place for pair in zip(places, places, gaps, strict=True) for place in pair],
            "95% interval",
            FAINT,
            width=3,
        ),
        markers([row["mean"] for row in rows], places, "Mean", "circle", INK),
        markers(
            [row["failures"] / row["exposure"] or None for row in rows],
            places,
            "Its own data alone",
            "x-thin-open",
            SERIES[1],
        ),
    ]
    axis = {"tickvals": places, "ticktext": [text(row["name"][:24]) for row in rows], "showticklabels": len(rows) <= 25}
    return figure(traces, "", x_title=f"Failures {unit}", xaxis=_LOG, yaxis=axis)


def predictive_chart(estimate: dict[str, Any], mission: float, is_rate: bool) -> Figure:
    """A cause's rate at a new source. The mark is at the rate that would give its typed probability."""
    curve, typed = estimate["predictive"]["curve"], estimate["typed"]
    density = line(curve["value"], curve["density"], "Density", fill="tozeroy", fillcolor="#eef1f4")
    traces = [density]
    if typed and typed < 1:
        rate = -math.log1p(-typed) / mission
        at = rate if is_rate else -math.expm1(-rate)
        traces.append(markers([at], [0], "Typed", "triangle-up", SERIES[1], cliponaxis=False))
    title = "Failures per unit of exposure" if is_rate else "Failures per demand"
    span = {"range": [0, 1.05 * max(curve["density"])]}
    return figure(traces, "Density", x_title=title, xaxis=_LOG | {"dtick": 1}, yaxis=span, showlegend=False)
