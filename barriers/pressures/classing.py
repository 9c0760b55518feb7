"""What a bleed-down or a top-up shows."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from barriers.models import Annulus, BleedDown
from barriers.pressures.bled import ended_at
from barriers.pressures.patterns import open_finding
from riskengine.pressures import BLEED_CLASSES, bleed_class, rebuild_rate_cc_per_min
from riskengine.support.spelling import in_sentence, spoken

_HOUR = timedelta(hours=1)
# The pressure of the day after a bleed-down is one that was read between so many hours after its end.
_SOONEST_HOURS, _LATEST_HOURS = 20, 48
MOST_MINUTES = 100_000


@dataclass(frozen=True)
class Judgement:
    """A top-up has no class. The rate is in the fluid that was measured, at the conditions that it was measured in."""

    key: str | None
    leak_cc_per_min: float | None

    @property
    def name(self) -> str:
        return BLEED_CLASSES[self.key] if self.key else "Top-up"


def _day_after(record: BleedDown) -> tuple[datetime, datetime]:
    ended = ended_at(record)
    return ended + _SOONEST_HOURS * _HOUR, ended + _LATEST_HOURS * _HOUR


def _recorded_recovery(record: BleedDown) -> tuple[float, float] | None:
    """A short watch can show a build-up, but not that there is none."""
    if record.rebuilt_bar is None or not record.rebuilt_hours:
        return None
    has_built_up = record.rebuilt_bar - record.end_bar > record.annulus.rebuild_bar
    return (
        (record.rebuilt_bar, record.rebuilt_hours) if has_built_up or record.rebuilt_hours >= _SOONEST_HOURS else None
    )


def _recovery(record: BleedDown) -> tuple[float, float] | None:
    """The pressure that it came back to, and after how many hours: as recorded, or else the next day's reading."""
    if recorded := _recorded_recovery(record):
        return recorded
    soonest, latest = _day_after(record)
    if not (reading := record.annulus.readings.filter(at__range=(soonest, latest)).order_by("at").first()):
        return None
    is_disturbed = record.annulus.bleed_downs.filter(voided_at=None, at__gt=record.at, at__lte=reading.at).exists()
    return None if is_disturbed else (reading.bar, (reading.at - ended_at(record)) / _HOUR)


def _of_top_up(record: BleedDown) -> Judgement:
    """What it took was lost since the one before."""
    before = record.annulus.bleed_downs.filter(voided_at=None, at__lt=record.at).order_by("at").last()
    if not (before and before.kind == "top_up" and record.volume_l):
        return Judgement(None, None)
    return Judgement(None, 1000 * record.volume_l / ((record.at - before.at) / timedelta(minutes=1)))


def judged(record: BleedDown) -> Judgement:
    if record.kind == "top_up":
        return _of_top_up(record)
    recovery, annulus = _recovery(record), record.annulus
    key = bleed_class(
        record.end_bar,
        recovery[0] if recovery else None,
        zero_bar=annulus.zero_bar,
        rebuild_bar=annulus.rebuild_bar,
        stopped_early=record.stopped_early,
        neighbour_responded=record.neighbour_responded,
    )
    if not (recovery and record.volume_l and record.start_bar > record.end_bar):
        return Judgement(key, None)
    return Judgement(key, rebuild_rate_cc_per_min(record.start_bar, record.end_bar, record.volume_l, *recovery))


def open_if_sustained(record: BleedDown) -> None:
    judgement = judged(record)
    if judgement.key in ("small_leak", "large_leak", "communication"):
        words = (
            f"The bleed-down of {in_sentence(str(record.annulus))} on {spoken(record.at)} is classed: {judgement.name}."
        )
        open_finding(record.annulus, "bleed_down", words, [(record.at, record.start_bar)])


def class_by_new_readings(annulus: Annulus, first_new: datetime) -> None:
    """Looks again at the bleed-downs whose day after these readings may show."""
    earliest = first_new - timedelta(hours=_LATEST_HOURS, minutes=MOST_MINUTES)
    for record in annulus.bleed_downs.filter(kind="bleed_down", voided_at=None, at__gte=earliest).order_by("at"):
        if _day_after(record)[1] >= first_new and not _recorded_recovery(record):
            open_if_sustained(record)
