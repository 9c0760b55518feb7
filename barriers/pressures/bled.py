"""The pressures that bleed-downs and top-ups record. They can show that an annulus is high, but not that it is well."""

from datetime import datetime, timedelta

from barriers.models import Annulus, BleedDown

Point = tuple[datetime, float]
LATEST_FIRST = ("-at", "-pk")


def ended_at(record: BleedDown) -> datetime:
    return record.at + timedelta(minutes=record.minutes or 0)


def points_of(record: BleedDown) -> list[Point]:
    """In order. None was seen after the record was logged, whatever its minutes and hours say."""
    ended = ended_at(record)
    points = [(record.at, record.start_bar), (ended, record.end_bar)]
    if record.rebuilt_bar is not None:
        points.append((ended + timedelta(hours=record.rebuilt_hours or 0), record.rebuilt_bar))
    return [(min(at, record.logged_at), bar) for at, bar in points]


def bled_points(annulus: Annulus) -> list[Point]:
    """Of every record that stands, in order."""
    records = annulus.bleed_downs.filter(voided_at=None).order_by("at", "pk")
    return sorted((point for record in records for point in points_of(record)), key=lambda point: point[0])


def last_known(reading: Point | None, record: BleedDown | None, as_of: datetime | None = None) -> Point | None:
    """The latest reading, unless the latest record has left the annulus higher since."""
    points = [point for point in points_of(record) if as_of is None or point[0] <= as_of] if record else []
    if points and (reading is None or (points[-1][0] >= reading[0] and points[-1][1] > reading[1])):
        return points[-1]
    return reading


def latest_record(annulus: Annulus, as_of: datetime | None = None) -> BleedDown | None:
    records = annulus.bleed_downs.filter(voided_at=None, **({"at__lte": as_of} if as_of else {}))
    return records.order_by(*LATEST_FIRST).first()
