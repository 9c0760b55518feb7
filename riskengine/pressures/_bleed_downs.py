"""The class of a bleed-down, after the usual practice under API RP 90, and the leak that its recovery implies."""

from riskengine._errors import InputError

BLEED_CLASSES = {
    "communication": "Communication with a neighbour",
    "large_leak": "Sustained, a large leak",
    "small_leak": "Sustained, a small leak",
    "thermal": "Thermal or applied",
    "unknown": "Not classed: no pressure is known from the day after",
}


def bleed_class(
    end_bar: float,
    rebuilt_bar: float | None,
    *,
    zero_bar: float = 1,
    rebuild_bar: float = 2,
    stopped_early: bool = False,
    neighbour_responded: bool = False,
) -> str:
    """A key of ``BLEED_CLASSES``. Up to ``zero_bar`` counts as zero, and a rise past ``rebuild_bar`` as building up."""
    if neighbour_responded:
        return "communication"
    if end_bar > zero_bar and not stopped_early:
        return "large_leak"
    if rebuilt_bar is None:
        return "unknown"
    return "small_leak" if rebuilt_bar - end_bar > rebuild_bar else "thermal"


def rebuild_rate_cc_per_min(
    start_bar: float, end_bar: float, volume_l: float, rebuilt_bar: float, hours: float
) -> float:
    """What was bled shows how much fluid each bar takes, gas cap and all. The leak put that much back for each bar regained."""
    if not end_bar < start_bar:
        raise InputError("Must lie below the pressure at the start.", "end_bar")
    if not volume_l >= 0:
        raise InputError("Must be zero or more.", "volume_l")
    if not hours > 0:
        raise InputError("Must be above zero.", "hours")
    return 1000 * volume_l / (start_bar - end_bar) * max(rebuilt_bar - end_bar, 0) / (60 * hours)
