"""A breach opens an anomaly, and an engineer closes it."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.dispatch import Signal, receiver
from django.utils import timezone

from barriers.events import log
from barriers.models import Annulus, Anomaly, Connection, Event, FailureMode
from barriers.pressures.bled import Point, bled_points
from barriers.pressures.news import tell_of_change
from barriers.pressures.units import with_unit
from riskengine import InputError
from riskengine import well as engine
from riskengine.doors.well_history import RESTORING
from riskengine.support.spelling import spoken
from wells.actors import Actor, ConflictError, Voiding
from wells.models import User, Well
from wells.revisions import lock_well

# Sent inside the transaction, when an anomaly opens or first passes the MAASP.
breached = Signal()


def visible_to(user: User | None) -> QuerySet[Anomaly]:
    return Anomaly.objects.filter(annulus__well__in=Well.objects.visible_to(user)).select_related(
        "annulus__well", "closed_by"
    )


def described(anomaly: Anomaly) -> str:
    if anomaly.pattern:
        return anomaly.finding
    threshold = "above its upper threshold" if anomaly.side == "high" else "below its lower threshold"
    limit = "above its MAASP" if anomaly.above_maasp else threshold
    worst, bound = (with_unit(bar, anomaly.annulus.unit) for bar in (anomaly.worst_bar, anomaly.limit_bar or 0))
    return f"{anomaly.annulus} reached {worst}, {limit} of {bound}. The first breach was on {spoken(anomaly.first_at)}."


def _left_the_well_at(mode: FailureMode) -> datetime | None:
    ways = Connection.objects.filter(well=mode.well_id).values_list("opened_by", "until")
    ends = [until for opened_by, until in ways if mode.key in opened_by]
    return None if None in ends else max(filter(None, ends), default=None)


def repaired_at(closed: Anomaly) -> datetime | None:
    """When the cause that was logged for it was put right, or taken out of the well."""
    if not ((cause := closed.event) and cause.failure_mode):
        return None
    restoring = Q(failure_mode=cause.failure_mode) | Q(element=cause.failure_mode.element_id)
    repairs = Event.objects.filter(restoring, kind__in=RESTORING, voided_at=None, at__gte=cause.at)
    repaired = repairs.order_by("at").values_list("at", flat=True).first()
    return min(filter(None, [repaired, _left_the_well_at(cause.failure_mode)]), default=None)


def _bled_back_at(annulus: Annulus, limit: float, since: datetime) -> datetime | None:
    """The last instant of an excursion that a bleed-down or top-up showed to be over."""
    points = bled_points(annulus)
    # One that has no minutes starts and ends at the same instant.
    ended = dict(points)
    if since in ended and ended[since] <= limit:
        return since
    within = next((at for at, bar in points if at > since and bar <= limit), None)
    # What a top-up from within the limit ends at is a new excursion.
    return within - datetime.resolution if within and ended[within] > limit else within


def _unexplained(annulus: Annulus, side: str, limit: float, points: list[Point]) -> list[Point]:
    """A closed anomaly covers its excursion until the pressure is back within limits or newly passes the MAASP, or its
    cause is repaired."""
    breaches = annulus.anomalies.filter(side=side, pattern="")
    if not (closed := breaches.exclude(closed_at=None).order_by("-last_at", "-pk").first()):
        return points
    within = annulus.readings.filter(at__gt=closed.last_at, **{"bar__lte" if side == "high" else "bar__gte": limit})
    over = within.order_by("at").values_list("at", flat=True).first()
    bled = _bled_back_at(annulus, limit, closed.last_at) if side == "high" else None
    over = min(filter(None, [over, bled, repaired_at(closed)]), default=None)
    maasp = annulus.maasp_bar if side == "high" and not closed.above_maasp else None
    return [
        (at, bar)
        for at, bar in points
        if at < closed.first_at or (over and at > over) or (maasp is not None and bar > maasp)
    ]


def _lowest(*bars: float | None) -> float | None:
    return min((bar for bar in bars if bar is not None), default=None)


def _check_side(annulus: Annulus, side: str, limit: float | None, seen: Sequence[Point]) -> None:
    sign = 1 if side == "high" else -1
    if limit is None or not (points := [(at, bar) for at, bar in seen if sign * bar > sign * limit]):
        return
    anomaly = annulus.anomalies.filter(side=side, pattern="", closed_at=None).first()
    if anomaly is None and not (points := _unexplained(annulus, side, limit, points)):
        return
    is_news = anomaly is None
    anomaly = anomaly or Anomaly(
        annulus=annulus, side=side, first_at=points[0][0], last_at=points[0][0], worst_bar=limit, limit_bar=limit
    )
    anomaly.first_at, anomaly.last_at = min(anomaly.first_at, points[0][0]), max(anomaly.last_at, points[-1][0])
    anomaly.worst_bar = sign * max(sign * anomaly.worst_bar, *(sign * bar for _, bar in points))
    if (
        side == "high"
        and annulus.maasp_bar is not None
        and anomaly.worst_bar > annulus.maasp_bar
        and not anomaly.above_maasp
    ):
        anomaly.above_maasp, anomaly.limit_bar, is_news = True, annulus.maasp_bar, True
    anomaly.save()
    if is_news:
        # Voiding a record can take a breach back below the MAASP, and passing that once more is news.
        voided = annulus.bleed_downs.exclude(voided_at=None).count()
        breached.send(None, anomaly=anomaly, again=f"/{voided} voided" if voided else "")


def check_readings(annulus: Annulus, readings: Sequence[Point], bled: Sequence[Point] = ()) -> None:
    """Both are stored, and ``readings`` are in order. A bleed-down goes low on purpose, so only its highs count."""
    _check_side(annulus, "high", _lowest(annulus.upper_bar, annulus.maasp_bar), sorted([*readings, *bled]))
    _check_side(annulus, "low", annulus.lower_bar, readings)


def _left_of(anomaly: Anomaly, limit: float) -> list[Point]:
    """The pressures above the limit that still stand in an open breach's time, and that nobody has judged."""
    annulus, first, last = anomaly.annulus, anomaly.first_at, anomaly.last_at
    readings = annulus.readings.filter(at__range=(first, last), bar__gt=limit).values_list("at", "bar")
    closed = list(annulus.anomalies.filter(side="high", pattern="").exclude(closed_at=None))
    points = [
        (at, bar)
        for at, bar in sorted([*readings, *bled_points(annulus)])
        if first <= at <= last
        and bar > limit
        and not any(one.first_at <= at <= one.last_at and bar <= one.worst_bar for one in closed)
    ]
    return _unexplained(annulus, "high", limit, points)


def withdraw(actor: Actor, annulus: Annulus, voided: Sequence[Point], reason: str) -> None:
    """Takes a voided record's pressures out of the open breach.

    One that rested on them alone is deleted. Closed, it would hide the breach of the record that is entered instead.
    """
    if not (anomaly := annulus.anomalies.filter(side="high", pattern="", closed_at=None).first()):
        return
    limit = _lowest(annulus.upper_bar, annulus.maasp_bar, anomaly.limit_bar)
    if limit is None or not any(anomaly.first_at <= at <= anomaly.last_at and bar > limit for at, bar in voided):
        return
    if not (points := _left_of(anomaly, limit)):
        actor.record("anomaly.withdrawn", described(anomaly), well=annulus.well, reason=reason)
        anomaly.delete()
        return
    anomaly.first_at, anomaly.last_at, anomaly.worst_bar = points[0][0], points[-1][0], max(bar for _, bar in points)
    if anomaly.worst_bar <= (anomaly.limit_bar or 0):
        anomaly.above_maasp = annulus.maasp_bar is not None and anomaly.worst_bar > annulus.maasp_bar
        anomaly.limit_bar = annulus.maasp_bar if anomaly.above_maasp else limit
    anomaly.save()


@receiver(log.event_voided)
def _reopen(event: Event, correction: Event | None, **_: Any) -> None:
    """Without its event, a breach is unexplained again."""
    if correction and correction.kind in ("failure", "degradation"):
        Anomaly.objects.filter(event=event).update(event=correction)
    for anomaly in Anomaly.objects.filter(event=event).select_related("annulus"):
        annulus = anomaly.annulus
        if annulus.anomalies.filter(side=anomaly.side, pattern=anomaly.pattern, closed_at=None).exists():
            anomaly.event, anomaly.reason = None, "Its event was voided, and a later anomaly is open."
            anomaly.save()
            continue
        anomaly.event, anomaly.closed_at, anomaly.closed_by, anomaly.reason = None, None, None, ""
        anomaly.save()
        breached.send(None, anomaly=anomaly, again=f"/{event.pk}")
        later = annulus.readings.filter(at__gt=anomaly.last_at).order_by("at").values_list("at", "bar")
        check_readings(annulus, list(later), [point for point in bled_points(annulus) if point[0] > anomaly.last_at])


def _close(actor: Actor, anomaly: Anomaly, action: str, **outcome: Any) -> None:
    if not Anomaly.objects.filter(pk=anomaly.pk, closed_at=None).update(
        closed_at=timezone.now(), closed_by=actor.user, **outcome
    ):
        raise ConflictError("Someone has closed this anomaly already.")
    actor.record(action, described(anomaly), well=anomaly.annulus.well, reason=outcome["reason"])
    tell_of_change([anomaly.annulus.well_id])


@transaction.atomic
def dismiss(actor: Actor, anomaly: Anomaly, document: Any) -> None:
    lock_well(actor, anomaly.annulus.well)
    _close(actor, anomaly, "anomaly.dismissed", reason=Voiding.parse(document).reason)


@transaction.atomic
def confirm(actor: Actor, anomaly: Anomaly, event: engine.Event) -> Event:
    if event.kind not in ("failure", "degradation"):
        raise InputError("An anomaly becomes a failure or a degradation.", "kind")
    (stored,) = log.log_events(actor, anomaly.annulus.well, [event])
    _close(actor, anomaly, "anomaly.confirmed", event=stored, reason=event.note)
    # One cause explains a breach and the pattern that led to it. It does not mend a gauge.
    for other in anomaly.annulus.anomalies.filter(side=anomaly.side, closed_at=None).exclude(pattern="stuck"):
        _close(actor, other, "anomaly.confirmed", event=stored, reason=event.note)
    return stored
