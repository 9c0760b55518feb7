"""A study's charts on paper."""

import math
from collections.abc import Mapping, Sequence

from reportlab.graphics.shapes import Circle, Drawing, String
from reportlab.lib.colors import HexColor

from assessments.reports.drawings import Curve, chart
from assessments.reports.paper import INK, MUTED, REGULAR, printable

_COLOURS = (INK, "#7a4fb5", "#00798c", "#b0569a", "#7d6b3f", "#6c7f93")
_MOST_LINES = 9
# The legend is one line. Each entry spends some of its letters on its mark.
_LEGEND_LETTERS, _MARK_LETTERS = 110, 7
Series = Mapping[str, tuple[Sequence[float], Sequence[float]]]


def lines(
    series: Series, up: str, across: str, log: bool = False, ticks: Mapping[float, str] | None = None
) -> Drawing | None:
    """None where there is no line to draw."""
    shown = list(series.items())[:_MOST_LINES]
    letters = max(_LEGEND_LETTERS // max(len(shown), 1) - _MARK_LETTERS, 4)
    curves: list[Curve] = [
        (
            name if len(name) <= letters else name[: letters - 1] + "…",
            _COLOURS[index % 6],
            index >= 6,
            [(x, y) for x, y in zip(*points, strict=True) if y > 0 or not log],
        )
        for index, (name, points) in enumerate(shown)
    ]
    values = [y or 0 for *_, points in curves if len(points) > 1 for _, y in points]
    if not any(values):
        return None
    span = (0.0, 1.05 * max(values))
    if log:
        top = math.floor(math.log10(max(values))) + 1
        span = (10.0 ** max(math.floor(math.log10(min(values))), top - 10), 10.0**top)
    drawing = chart(curves, span, math.nan, log)
    if not log:
        drawing.contents[0].yValueAxis.labelTextFormat = "%g"
    if ticks:
        axis = drawing.contents[0].xValueAxis
        axis.valueSteps, axis.labelTextFormat = list(ticks), lambda at: printable(ticks.get(at, ""))
    left_out = f"; the first {len(shown)} of {len(series)}" * (len(shown) < len(series))
    return _captioned(drawing, f"{up}, by {across}{left_out}")


def _captioned(drawing: Drawing, caption: str) -> Drawing:
    drawing.add(
        String(0, drawing.height + 2, printable(caption), fontName=REGULAR, fontSize=8, fillColor=HexColor(MUTED))
    )
    drawing.height += 20
    drawing.shift(0, 6)
    return drawing


def densities(curves: Mapping[str, Mapping[str, Sequence[float]]], across: str) -> Drawing | None:
    """On a log axis."""
    series = {name: (list(map(math.log10, curve["value"])), curve["density"]) for name, curve in curves.items()}
    logs = [x for xs, _ in list(series.values())[:_MOST_LINES] for x in xs]
    marks = [
        (power, digit)
        for power in range(math.floor(min(logs)), math.ceil(max(logs)))
        for digit in (1, 2, 5)
        if digit == 1 or max(logs) - min(logs) < 3
    ]
    ticks = {power + math.log10(digit): f"{digit * 10.0**power:g}" for power, digit in marks}
    return lines(
        series,
        "Density per tenfold step",
        across,
        ticks={at: name for at, name in ticks.items() if min(logs) <= at <= max(logs)},
    )


def over_steps(steps: Sequence[str], series: Mapping[str, Sequence[float]], up: str, across: str) -> Drawing | None:
    ticks = {float(at): step[:12] for at, step in list(enumerate(steps))[:: len(steps) // 12 + 1]}
    return lines({name: (range(len(steps)), values) for name, values in series.items()}, up, across, True, ticks)


def causal_diagram(points: Mapping[str, tuple[float, float]], of: str) -> Drawing:
    across, up = zip(*points.values(), strict=True)
    reach, right = 1.15 * max(map(abs, up)) or 1, 1.08 * max(across) or 1
    zero: Curve = ("Causes above, effects below", MUTED, True, [(0, 0), (right, 0)])
    drawing = chart([zero], (-reach, reach), math.nan, height=230 if len(points) > 20 else 150)
    plot = drawing.contents[0]
    for name, (prominence, relation) in points.items():
        x, y = plot.x + plot.width * prominence / right, plot.y + plot.height * (relation / reach + 1) / 2
        drawing.add(Circle(x, y, 1.8, fillColor=HexColor(_COLOURS[2]), strokeColor=None))
        label = String(x + 3, y - 2, printable(name[:16]), fontName=REGULAR, fontSize=6.5)
        if label.getEast() > drawing.width:
            label.x, label.textAnchor = x - 3, "end"
        drawing.add(label)
    return _captioned(drawing, f"{of}: relation (R − D), by prominence (R + D)")
