from typing import Any

from frontend.shared.figure import MUTED, SERIES, Figure, add_level, figure, markers, text
from riskengine.support.spelling import short_labels

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross")


def causal_diagram(factors: list[dict[str, Any]]) -> Figure:
    """Of factors, or of events."""
    labels = short_labels([factor["name"] for factor in factors])
    traces, groups = [], dict.fromkeys(factor["subsystem"] for factor in factors)
    for index, subsystem in enumerate(groups):
        own = [factor for factor in factors if factor["subsystem"] == subsystem]
        points = markers(
            [f["prominence"] for f in own],
            [f["relation"] for f in own],
            subsystem or "Factors",
            _SYMBOLS[index % 5],
            SERIES[index % 6],
        )
        words = {
            "text": [text(labels[f["name"]]) for f in own],
            "hovertext": [text(f.get("description") or f["name"]) for f in own],
        }
        traces.append(points | words | {"mode": "markers+text", "textposition": "top center", "cliponaxis": False})
    chart = figure(traces, "Relation, R − D", x_title="Prominence, R + D", xaxis={"hoverformat": ".3g"})
    add_level(chart, 0, "Causes above, effects below", MUTED)
    return chart
