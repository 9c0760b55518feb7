"""The speedometer's geometry: a half circle on a log scale."""

import math
from typing import Any

from frontend.shared.units import frequency_unit

_CENTRE_X, _CENTRE_Y, _RADIUS = 150, 140, 100


def gauge(summary: dict[str, Any]) -> dict[str, Any]:
    unit = frequency_unit()
    lower, upper = (math.log10(summary["policy"][f"{side}_line_per_hour"] * unit.hours) for side in ("lower", "upper"))
    first, last = math.floor(lower) - 2, math.ceil(upper) + 1

    def point(exponent: float, radius: float) -> tuple[float, float]:
        angle = math.pi * min(max((exponent - first) / (last - first), 0), 1)
        return round(_CENTRE_X - radius * math.cos(angle), 1), round(_CENTRE_Y - radius * math.sin(angle), 1)

    def arc(start: float, end: float) -> str:
        (x0, y0), (x1, y1) = point(start + 0.015, _RADIUS), point(end - 0.015, _RADIUS)
        return f"M{x0} {y0}A{_RADIUS} {_RADIUS} 0 0 1 {x1} {y1}"

    frequency = unit.of(summary["frequency_per_hour"])
    exponent = last if frequency is None else math.log10(frequency) if frequency else first
    step = math.ceil((last - first) / 8)
    return {
        "bands": [
            ("acceptable", arc(first, lower)),
            ("tolerable", arc(lower, upper)),
            ("unacceptable", arc(upper, last)),
        ],
        "ticks": [
            (*point(power, _RADIUS + 28), str(power).replace("-", "−")) for power in range(first, last + 1, step)
        ],
        "needle": point(exponent, _RADIUS - 4),
    }
