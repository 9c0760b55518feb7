"""The charts of a well's report."""

import math
from collections.abc import Iterator
from typing import Any

from reportlab.platypus import KeepTogether

from assessments.reports.drawings import Curve, chart, year_of
from assessments.reports.paper import COLOURS, INK, text

Summary = dict[str, Any]
_OTHERS = ("#00798c", "#7a4fb5", "#b0569a")


def well_charts(summary: Summary, curves: Summary) -> Iterator[Any]:
    years, today = list(map(year_of, curves["at"])), year_of(summary["as_of"])
    lower, upper = (summary["policy"][f"{side}_line_per_hour"] for side in ("lower", "upper"))

    def level(name: str, value: float, region: str) -> Curve:
        return name, COLOURS[region], True, [(years[0], value), (years[-1], value)]

    def with_baseline(key: str) -> list[Curve]:
        found: list[Curve] = [
            ("Without the failure", _OTHERS[0], True, list(zip(years, f[f"baseline_{key}"], strict=True)))
            for f in curves["failures"][:1]
        ]
        return [("The well", INK, False, list(zip(years, curves[key], strict=True))), *found]

    changes = [year_of(change["at"]) for change in summary["changes"]]
    span = (10.0 ** math.floor(math.log10(lower) - 2), 10.0 ** math.ceil(math.log10(upper) + 0.5))
    lines = [level("Lower line", lower, "tolerable"), level("Upper line", upper, "unacceptable")]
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
    if failures := list(zip(summary["open_failures"], curves["failures"], _OTHERS, strict=False)):
        top = 1.6 * max(summary["icr_limit"], *(failure["icr"] for failure in summary["open_failures"]))
        icrs: list[Curve] = [
            (
                f["element_name"],
                colour,
                False,
                [(x, y) for x, y in zip(years, own["icr"], strict=True) if y is not None and y <= top],
            )
            for f, own, colour in failures
        ]
        yield KeepTogether(
            [
                text("Incremental cumulative risk (ICR)", "heading"),
                chart([*icrs, level("ICR limit", summary["icr_limit"], "unacceptable")], (0, top), today),
            ]
        )
