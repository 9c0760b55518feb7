"""The charts of a well's Risk tab."""

import math
import sys
from bisect import bisect_right
from collections.abc import Callable, Sequence
from typing import Any

from barriers.models import Event, Operation
from frontend.shared.figure import (
    AMBER,
    FAINT,
    INK,
    MUTED,
    RED,
    SERIES,
    Figure,
    add_level,
    add_moment,
    figure,
    line,
    markers,
    text,
)
from frontend.shared.units import frequency_unit
from riskengine.support.schema import to_instant
from riskengine.support.spelling import spoken

Data = dict[str, Any]

_CHANGE = SERIES[1]
_MARKS = {
    "test": ("Test", "triangle-up", MUTED),
    "failure": ("Failure", "x", RED),
    "degradation": ("Degradation", "diamond", AMBER),
    "repair": ("Repair", "circle-open", INK),
    "replacement": ("Replacement", "square-open", INK),
    "shut_in": ("Shut-in", "triangle-down-open", INK),
    "restart": ("Restart", "triangle-right-open", INK),
}


def _past_and_future(summary: Data, curves: Data, key: str) -> list[Figure]:
    at, values = curves["at"], curves[key]
    now = bisect_right(at, to_instant(summary["as_of"]), key=to_instant)
    start = max(now - 1, 0)
    return [line(at[start:], values[start:], "Projected", FAINT), line(at[:now], values[:now], "So far")]


def _without_failure(curves: Data, key: str) -> list[Figure]:
    name = "Without the failure" + "s" * (len(curves["failures"]) > 1)
    return [line(curves["at"], first[key], name, SERIES[2], "dot", 1.5) for first in curves["failures"][:1]]


def in_readers_unit(traces: list[Figure]) -> list[Figure]:
    unit = frequency_unit()
    return [trace | {"y": list(map(unit.of, trace["y"]))} for trace in traces]


def frequency_axes(traces: list[Figure], summary: Data) -> Figure:
    """The traces are per hour."""
    unit, traces = frequency_unit(), in_readers_unit(traces)
    lower, upper = (summary["policy"][f"{side}_line_per_hour"] * unit.hours for side in ("lower", "upper"))
    peak = max((value for trace in traces for value in trace["y"] if value), default=upper)
    floor = max(
        min(lower / 100, (unit.of(summary["frequency_per_hour"]) or lower) / 3), lower / 1e6, sys.float_info.min
    )
    span = [math.log10(floor), math.log10(min(max(3 * upper, 2 * peak), 1e4 * upper))]
    chart = figure(traces, f"Leak frequency ({unit.symbol})", log=True, yaxis={"range": span, "dtick": 1})
    add_level(chart, lower, "Lower line", AMBER)
    add_level(chart, upper, "Upper line", RED)
    add_moment(chart, summary["as_of"], spoken(summary["as_of"]))
    return chart


def frequency_chart(summary: Data, curves: Data, history: Sequence[Event], done: Sequence[Operation]) -> Figure:
    traces = [
        *_without_failure(curves, "baseline_frequency_per_hour"),
        *_past_and_future(summary, curves, "frequency_per_hour"),
    ]
    chart = frequency_axes(traces, summary)
    traces = chart["data"]
    chart["layout"]["xaxis"]["range"] = [curves["at"][0], curves["at"][-1]]
    floor = 10 ** chart["layout"]["yaxis"]["range"][0]
    traces += event_markers(history, lambda kind: floor * (1.2 if kind == "test" else 1.6))
    if done:
        labels = [text(f"{one.kind_name}, {spoken(one.at)}{one.subject and ': '}{one.subject}") for one in done]
        at, heights = [one.at.isoformat() for one in done], [floor * 2.3] * len(done)
        traces.append(markers(at, heights, "Change", "star", _CHANGE, text=labels, hoverinfo="text"))
    mark_changes(chart, summary)
    if summary["open_path"]:
        _shade_open_path(chart, summary["as_of"], curves["at"][-1])
    if summary.get("horizon", summary["end_of_life"]) != summary["end_of_life"]:
        add_moment(chart, summary["end_of_life"], "End of design life", height=0.94)
    return chart


def _shade_open_path(chart: Figure, start: str, end: str) -> None:
    """The curve stops where a path opens, and must not seem to end well."""
    area = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "x0": start, "x1": end, "line": {"width": 0}}
    chart["layout"]["shapes"].append(area | {"fillcolor": RED, "opacity": 0.1})
    words = {"text": "A leak path is open", "font": {"color": RED, "size": 13}, "xanchor": "right"}
    chart["layout"]["annotations"].append(words | {"xref": "paper", "x": 0.98, "yref": "paper", "y": 0.98})


def mark_changes(chart: Figure, summary: Data) -> None:
    style = {"color": _CHANGE, "width": 1, "dash": "dot"}
    for at in (change["at"] for change in summary.get("changes", ())):
        chart["layout"]["shapes"].append(
            {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "x0": at, "x1": at, "line": style}
        )


def event_markers(history: Sequence[Event], height: Callable[[str], float]) -> list[Figure]:
    traces = []
    for kind, (name, symbol, colour) in _MARKS.items():
        if events := [event for event in history if event.kind == kind]:
            labels = [text(f"{name}, {spoken(event.at)}: {event.target_label}") for event in events]
            at = [event.at.isoformat() for event in events]
            traces.append(
                markers(at, [height(kind)] * len(events), name, symbol, colour, text=labels, hoverinfo="text")
            )
    return traces


def cumulative_chart(summary: Data, curves: Data) -> Figure:
    traces = [
        *_without_failure(curves, "baseline_cumulative_risk"),
        *_past_and_future(summary, curves, "cumulative_risk"),
    ]
    chart = figure(traces, "Cumulative risk", yaxis={"rangemode": "tozero"})
    mark_changes(chart, summary)
    add_moment(chart, summary["as_of"], spoken(summary["as_of"]))
    return chart


def icr_chart(summary: Data, curves: Data) -> Figure | None:
    failures, limit = summary["open_failures"], summary["icr_limit"]
    if not failures:
        return None
    by_paper = summary["policy"].get("icr_method", "published") == "published"
    other, other_name = (
        ("through_barrier_icr", "through the barrier") if by_paper else ("published_icr", "as published")
    )
    traces = []
    for index, (failure, curve) in enumerate(zip(failures, curves["failures"], strict=True)):
        colour = SERIES[index % len(SERIES)]
        traces.append(line(curves["at"], curve["icr"], failure["name"], colour))
        if other in curve:
            traces.append(line(curves["at"], curve[other], f"The same, {other_name}", colour, "dot", 1.25))
    crossings = [failure["icr_limit_date"] for failure in failures if failure["icr_limit_date"]]
    start, end = min(to_instant(f.get("breach_began", f["failed_at"])) for f in failures), curves["at"][-1]
    if crossings:
        labels = [f"{spoken(day)} " for day in crossings]
        style = {"mode": "markers+text", "text": labels, "textposition": "top left", "showlegend": False}
        traces.append(markers(crossings, [limit] * len(crossings), "Limit reached", "circle", RED) | style)
        last = to_instant(max(*crossings, summary["as_of"]))
        end = (last + (last - start) / 3).isoformat()
    top = 1.6 * max(limit, *(failure["icr"] for failure in failures))
    bottom = min(0, *(value or 0 for curve in curves["failures"] for value in curve["icr"]))
    chart = figure(
        traces,
        "ICR",
        xaxis={"range": [start.isoformat(), end]},
        yaxis={"range": [max(bottom, -top), top]},
        showlegend=True,
    )
    add_level(chart, limit, "ICR limit", RED)
    mark_changes(chart, summary)
    add_moment(chart, summary["as_of"], spoken(summary["as_of"]))
    return chart
