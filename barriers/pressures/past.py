"""The days on which a well's annuli may have changed its verdict."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from itertools import pairwise

from barriers.models import Annulus, Anomaly
from barriers.pressures.bled import bled_points


def _of_readings(annulus: Annulus, first: date) -> Iterator[date]:
    """From the daily summaries, so that a million readings cost no more than a thousand."""
    earlier = annulus.days.filter(day__lt=first).order_by("-day")[:1]
    days = [*earlier, *annulus.days.filter(day__gte=first).order_by("day")]
    if not days:
        return
    limit, interval = annulus.limit_bar, annulus.reading_interval_days
    yield days[0].day
    for before, after in pairwise([*days, None]):
        assert before
        if interval and (after is None or (after.day - before.day).days >= interval):
            yield from (before.day + timedelta(int(interval) + late) for late in (0, 1, 2))
            yield (after or before).day
        if after and limit is not None:
            highest, lowest = max(before.highest, after.highest), min(before.lowest, after.lowest)
            if lowest <= limit < highest:
                yield from (before.day, after.day)


def _of_bleed_downs(annulus: Annulus) -> Iterator[datetime | None]:
    """Each pressure above the limit, and the next pressure and reading, which may end it."""
    points, limit = bled_points(annulus), annulus.limit_bar
    for index, (at, bar) in enumerate(points):
        if limit is not None and bar > limit:
            yield from (point[0] for point in points[index : index + 2])
            yield annulus.readings.filter(at__gt=at).order_by("at").values_list("at", flat=True).first()


def turning_days(well: int, first: date, last: date) -> list[date]:
    """Between two of these, ``findings_on`` gives one verdict."""
    annuli = list(Annulus.objects.filter(well=well).select_related("feed_tag"))
    if not annuli:
        return []
    days = {day for annulus in annuli for day in _of_readings(annulus, first)}
    instants: list[datetime | None] = [a.feed_tag.stops_at for a in annuli if hasattr(a, "feed_tag")]
    instants += [at for annulus in annuli for at in _of_bleed_downs(annulus)]
    for times in Anomaly.objects.filter(annulus__in=annuli).values_list("first_at", "closed_at", "event__at"):
        instants += times
    days.update(instant.date() for instant in instants if instant)
    # What happens in the course of a day shows on the next.
    return sorted(day for day in {first, *days, *(day + timedelta(1) for day in days)} if first <= day <= last)
