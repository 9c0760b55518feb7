"""The charts of a well's report."""

import math
from collections.abc import Iterator
from typing import Any

from reportlab.platypus import KeepTogether

from assessments.reports.drawings import Curve, chart, year_of
from assessments.reports.paper import COLOURS, INK, text

Summary = dict[str, Any]
# A policy may put a line so low that two decades below it is zero to a computer.
_LOWEST_DECADE = -300
_OTHERS = ("#00798c", "#7a4fb5", "#b0569a")


def _level(name: str, value: float, region: str, years: list[float]) -> Curve:
    return name, COLOURS[region], True, [(years[0], value), (years[-1], value)]


def well_charts(summary: Summary, curves: Summary) -> Iterator[Any]:
    years, today = list(map(year_of, curves["at"])), year_of(summary["as_of"])
    lower, upper = (summary["policy"][f"{side}_line_per_hour"] for side in ("lower", "upper"))

    def with_baseline(key: str) -> list[Curve]:
        # The oldest failure's baseline leaves out the later ones too.
        name = "Without the failure" if len(curves["failures"]) == 1 else "Without the failures"
        found: list[Curve] = [
            (name, _OTHERS[0], True, list(zip(years, f[f"baseline_{key}"], strict=True)))
            for f in curves["failures"][:1]
        ]
        return [("The well", INK, False, list(zip(years, curves[key], strict=True))), *found]

    changes = [year_of(change["at"]) for change in summary["changes"]]
    decades = math.floor(math.log10(lower) - 2), math.ceil(math.log10(upper) + 0.5)
    span = (10.0 ** max(decades[0], _LOWEST_DECADE), 10.0 ** max(decades[1], _LOWEST_DECADE + 1))
    lines = [_level("Lower line", lower, "tolerable", years), _level("Upper line", upper, "unacceptable", years)]
    yield KeepTogether(
        [
            text("Leak frequency (/h)", "heading"),
            chart(with_baseline("frequency_per_hour") + lines, span, today, True, 190, changes),
        ]
    )
    if greatest := max(filter(None, curves["cumulative_risk"]), default=0):
        yield KeepTogether(
            [text("Cumulative risk", "heading"), chart(with_baseline("cumulative_risk"), (0, 1.1 * greatest), today)]
        )
    if summary["open_failures"]:
        yield _icr_chart(summary, curves, years, today)


def _icr_chart(summary: Summary, curves: Summary, years: list[float], today: float) -> KeepTogether:
    """Where the legend has no room for all failures, those nearest their limit are drawn."""

    def days_left(pair: tuple[Summary, Summary]) -> float:
        return math.inf if (days := pair[0]["days_to_icr_limit"]) is None else days

    failures = sorted(zip(summary["open_failures"], curves["failures"], strict=True), key=days_left)
    top = 1.6 * max(summary["icr_limit"], *(failure["icr"] for failure, _ in failures))
    icrs: list[Curve] = []
    for (failure, own), colour in zip(failures, _OTHERS, strict=False):
        points = [(x, y) for x, y in zip(years, own["icr"], strict=True) if y is not None and y <= top]
        icrs.append((failure["element_name"], colour, False, points))
    some = f": the {len(icrs)} of {len(failures)} failures nearest their limit" * (len(icrs) < len(failures))
    limit = _level("ICR limit", summary["icr_limit"], "unacceptable", years)
    return KeepTogether(
        [text(f"Incremental cumulative risk (ICR){some}", "heading"), chart([*icrs, limit], (0, top), today)]
    )
