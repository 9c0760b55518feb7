from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.dispatch import Signal
from django.utils import timezone

from assessments.models import Alert, Dispensation, Standing
from assessments.results.wording import REGIONS, sentence
from barriers.models import Annulus, Anomaly, FeedTag
from barriers.pressures.anomalies import described
from riskengine.support.spelling import counted, spoken
from wells.actors import Actor
from wells.models import Role
from wells.revisions import current_import

KINDS = {
    "region": "Worse region",
    "limit": "Limit",
    "verdict": "Act now",
    "pressure": "Pressure breach",
    "import": "Import",
    "test_overdue": "Test overdue",
    "readings_missing": "Readings missing",
    "dispensation": "Dispensation",
    "action": "Action",
}
LIMIT_WARNINGS = (90, 30, 7)
EXPIRY_WARNING = timedelta(14)
alerts_raised = Signal()


def raise_alerts(alerts: Sequence[Alert]) -> None:
    """One that was raised before is dropped."""
    if alerts:
        Alert.objects.bulk_create(alerts, 500, ignore_conflicts=True)
        transaction.on_commit(lambda: alerts_raised.send(None), robust=True)


def _nearness(standing: Standing) -> int:
    days = standing.days_to_limit
    if standing.region in ("unacceptable", "leak_path_open") or (days is not None and days < 0):
        return len(LIMIT_WARNINGS) + 1
    return 0 if days is None else sum(days <= warning for warning in LIMIT_WARNINGS)


def of_new_result(old: Standing, new: Standing, summary: dict[str, Any]) -> Iterator[Alert]:
    occasion, worst_first = f"{new.revision}/{new.day}/{new.engine_version}", list(REGIONS)
    is_worse = worst_first.index(new.region) < worst_first.index(old.region or "acceptable")
    if is_worse:
        yield Alert(well_id=new.pk, kind="region", key=occasion, message=sentence(summary))
    # Entering either of the two worst regions is itself the limit, and one alert says so.
    if (nearness := _nearness(new)) > _nearness(old) and not (is_worse and new.region != "tolerable"):
        lead = (
            f"Within {LIMIT_WARNINGS[nearness - 1]} days of its limit."
            if nearness <= len(LIMIT_WARNINGS)
            else "The limit is passed."
        )
        yield Alert(well_id=new.pk, kind="limit", key=occasion, message=f"{lead} {sentence(summary)}")
    # Such as a second barrier going unverified.
    if new.verdict == "act" != old.verdict and nearness <= len(LIMIT_WARNINGS):
        yield Alert(well_id=new.pk, kind="verdict", key=occasion, message=f"Act now. {summary['verdict_reasons'][0]}")
    for test in summary["tests"]:
        if test["days_overdue"]:
            behind = f" Behind: {', '.join(test['behind'])}." if test["behind"] else ""
            message = f"The test '{test['name']}' was due on {spoken(test['due'])}.{behind}"
            yield Alert(well_id=new.pk, kind="test_overdue", key=f"{test['test_group']}/{test['due']}", message=message)


def on_breach(anomaly: Anomaly, again: str = "", **_: Any) -> None:
    raise_alerts(
        [
            Alert(
                well_id=anomaly.annulus.well_id,
                kind="pressure",
                key=f"{anomaly.pk}/{anomaly.above_maasp}{again}",
                message=described(anomaly),
                of_import=current_import.get(),
            )
        ]
    )


def _of_expiring_dispensations(today: date) -> Iterator[Alert]:
    near = (today - EXPIRY_WARNING, today + EXPIRY_WARNING)
    for one in Dispensation.objects.filter(state="approved", ends__range=near):
        has_expired, left = one.ends < today, counted((one.ends - today).days, "day")
        message = (
            f"The dispensation expired on {spoken(one.ends)}."
            if has_expired
            else f"The dispensation expires on {spoken(one.ends)}, in {left}."
        )
        key = f"{one.pk}/ends/{one.ends}/{has_expired}"
        yield Alert(well_id=one.well_id, kind="dispensation", key=key, message=message)


def _of_missing_readings(now: datetime) -> Iterator[Alert]:
    lately = (now - timedelta(30), now)
    for annulus in Annulus.objects.filter(reading_due__range=lately):
        message = f"{annulus} has no recent reading. One is expected every {annulus.reading_interval_days:g} days."
        key = f"{annulus.pk}/{annulus.reading_due}"
        yield Alert(well_id=annulus.well_id, kind="readings_missing", key=key, message=message)
    for tag in FeedTag.objects.filter(stops_at__range=lately).select_related("annulus"):
        message = f"{tag.annulus} is not being watched: its feed has stopped."
        # By the day, since a gauge that comes and goes would otherwise raise one every hour.
        key = f"{tag.annulus_id}/feed/{tag.stops_at.date()}"
        yield Alert(well_id=tag.annulus.well_id, kind="readings_missing", key=key, message=message)


def raise_for_passing_time() -> None:
    now = timezone.now()
    raise_alerts([*_of_expiring_dispensations(now.date()), *_of_missing_readings(now)])


@transaction.atomic
def acknowledge(actor: Actor, alerts: QuerySet[Alert]) -> int:
    actor.require(Role.ENGINEER)
    ids = list(alerts.values_list("pk", flat=True))
    waiting = Alert.objects.filter(Q(pk__in=ids) | Q(summary__in=ids), acknowledged_at=None)
    return waiting.update(acknowledged_at=timezone.now(), acknowledged_by=actor.user)
