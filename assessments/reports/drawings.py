"""The schematic and the curves, as vector drawings on paper."""

import itertools
import math
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from reportlab.graphics.charts.barcharts import VerticalBarChart
from reportlab.graphics.charts.lineplots import LinePlot
from reportlab.graphics.shapes import Drawing, Group, Line, Polygon, PolyLine, Rect, String
from reportlab.lib.colors import HexColor

from assessments.reports.paper import BOLD, LINE, MUTED, REGULAR, WIDTH, printable
from barriers.schematic import Schematic
from riskengine.support.schema import to_instant

# A name, a colour, whether it is dashed, and its points.
Curve = tuple[str, str, bool, Sequence[tuple[float, float | None]]]


def schematic_drawing(schematic: Schematic) -> Drawing:
    scale, group = WIDTH / (2 * schematic.half_width), Group()
    for part in schematic.parts:
        for stroke in part.strokes:
            points = [value for x, y in stroke.points for value in (x, -y)]
            look = {
                "strokeColor": HexColor(stroke.colour) if stroke.width else None,
                "strokeWidth": stroke.width,
                "strokeLineJoin": 1,
            }
            group.add(
                Polygon(points, fillColor=HexColor(stroke.fill), **look) if stroke.fill else PolyLine(points, **look)
            )
        for words in part.words:
            font = {"fontName": BOLD if words.bold else REGULAR, "fontSize": 12, "fillColor": HexColor(words.colour)}
            group.add(String(words.at[0], -words.at[1], printable(words.text), textAnchor=words.anchor, **font))
    group.transform = (scale, 0, 0, scale, WIDTH / 2, (schematic.top + schematic.height) * scale)
    return Drawing(WIDTH, schematic.height * scale, group)


def year_of(instant: datetime | str) -> float:
    at = to_instant(instant)
    return at.year + (at - at.replace(month=1, day=1, hour=0, minute=0)).total_seconds() / (365.25 * 86_400)


def chart(
    curves: Sequence[Curve],
    span: tuple[float, float],
    today: float,
    log: bool = False,
    height: int = 150,
    changes: Sequence[float] = (),
) -> Drawing:
    """Values are held within ``span``. ``changes`` are the years in which the well was changed."""
    place: Any = math.log10 if log else float
    plot, drawing, left = LinePlot(), Drawing(WIDTH, height), 44.0
    drawn: list[Any] = [
        (*look, [(x, place(min(max(y, span[0]), span[1]))) for x, y in points if y is not None])
        for *look, points in curves
    ]
    drawn = [curve for curve in drawn if len(curve[3]) > 1]
    plot.x, plot.y, plot.width, plot.height = left, 30, WIDTH - 52, height - 36
    plot.data = [points for *_, points in drawn]
    across, up = plot.xValueAxis, plot.yValueAxis
    years = [x for points in plot.data for x, _ in points]
    across.valueMin, across.valueMax, up.valueMin, up.valueMax = min(years), max(years), place(span[0]), place(span[1])
    across.labelTextFormat, up.visibleGrid, up.gridStrokeColor = "%g", True, HexColor(LINE)
    up.labelTextFormat = (lambda power: f"1e{power:.0f}") if log else (lambda value: f"{value:.2g}")
    up.valueStep = 1 if log else None
    for axis in (across, up):
        axis.labels.fontName, axis.labels.fontSize = REGULAR, 8
        axis.strokeColor, axis.strokeWidth = HexColor(MUTED), 0.4
    drawing.add(plot)
    for index, (name, colour, dashed, _) in enumerate(drawn):
        look = {
            "strokeColor": HexColor(colour),
            "strokeWidth": 0.8 if dashed else 1.2,
            "strokeDashArray": [3, 2] if dashed else None,
        }
        for key, value in look.items():
            setattr(plot.lines[index], key, value)
        label = String(left + 17, 3, printable(name[:34]), fontName=REGULAR, fontSize=8)
        drawing.add(Line(left, 6, left + 14, 6, **look))
        drawing.add(label)
        left = label.getEast() + 10
    for year, name in ((today, "Today"), *((year, "") for year in changes)):
        if not min(years) < year < max(years):
            continue
        x = plot.x + plot.width * (year - min(years)) / (max(years) - min(years))
        drawing.add(
            Line(x, plot.y, x, height - 6, strokeColor=HexColor(MUTED), strokeWidth=0.5, strokeDashArray=[1, 2])
        )
        drawing.add(String(x + 3, height - 13, name, fontName=REGULAR, fontSize=8, fillColor=HexColor(MUTED)))
    return drawing


def stacked_bars(labels: Sequence[str], series: Sequence[tuple[str, str, Sequence[int]]]) -> Drawing:
    """Each series is a name, a colour and its counts."""
    bars, drawing, left = VerticalBarChart(), Drawing(WIDTH, 130), 30.0
    bars.x, bars.y, bars.width, bars.height = left, 32, WIDTH - 36, 92
    bars.data, bars.categoryAxis.categoryNames, bars.categoryAxis.style = [s[2] for s in series], labels, "stacked"
    tallest = max(map(sum, zip(*bars.data, strict=True)))
    bars.valueAxis.valueMin, bars.valueAxis.valueMax = 0, max(tallest, 1)
    round_steps = (digit * 10**power for power in itertools.count() for digit in (1, 2, 5))
    bars.valueAxis.valueStep = next(step for step in round_steps if tallest <= 5 * step)
    for axis in (bars.categoryAxis, bars.valueAxis):
        axis.labels.fontName, axis.labels.fontSize, axis.strokeColor = REGULAR, 7.5, HexColor(LINE)
    drawing.add(bars)
    for index, (name, colour, _) in enumerate(series):
        bars.bars[index].fillColor, bars.bars[index].strokeColor = HexColor(colour), HexColor("#ffffff")
        label = String(left + 11, 3, name, fontName=REGULAR, fontSize=8)
        drawing.add(Rect(left, 2, 8, 8, fillColor=HexColor(colour), strokeColor=None))
        drawing.add(label)
        left = label.getEast() + 12
    return drawing
