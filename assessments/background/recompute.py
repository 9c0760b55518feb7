"""Brings stored results up to date. Safe to run twice, at once, or out of order."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from assessments.alerts import catching_up, raising, summaries
from assessments.background.following import follow
from assessments.dispensations import deciding
from assessments.models import Alert, DaysAhead, DueTest, Result, Standing, StandingDetail
from assessments.results import rolled, staleness
from assessments.results.details import detail_of
from assessments.results.standings import UNKNOWN, day_of, standing_from
from barriers.modelling.loading import load_documents
from barriers.models import Event
from riskengine import InputError
from riskengine import well as engine
from riskengine.doors.well_future import quiet_days
from wells.models import Well
from wells.touches import touch

logger = logging.getLogger(__name__)

BATCH = 25
# Up to twice as many, by the well's id, so that wells that were imported together do not all run out on one night.
_LEAST_DAYS_AHEAD = 45


@dataclass(frozen=True)
class Solved:
    """The columns of ``StandingDetail`` and of ``DaysAhead``."""

    detail: dict[str, Any]
    ahead: dict[str, Any]
    limit_is_now: bool


def recompute(ids: Sequence[int], in_bulk: bool = False) -> None:
    """One well's failure is stored as that well's error, and stops no other."""
    wells = list(staleness.stale_wells().filter(pk__in=ids).select_related("field", "standing").order_by("pk"))
    if not wells:
        return
    documents = load_documents(wells)
    now = timezone.now()
    outcomes: dict[int, Solved | str] = {}
    missed: list[Alert] = []
    for well in wells:
        try:
            spec = engine.Well.model_validate(documents[well.pk])
            assessment = engine.assess(spec, engine.current_as_of(spec, now))
            detail = detail_of(assessment)
            # A well that has yet to start is assessed on its first day.
            most = _LEAST_DAYS_AHEAD + well.pk % _LEAST_DAYS_AHEAD if assessment.as_of <= now else 0
            quiet = quiet_days(assessment, most, raising.LIMIT_WARNINGS)
            ahead = rolled.days_ahead(assessment, quiet, detail["records"])
            outcomes[well.pk] = Solved(detail, ahead, quiet.limit_is_now)
            missed += catching_up.missed_alerts(well, spec, detail["summary"])
        except InputError as error:
            outcomes[well.pk] = str(error)
        except Exception as error:
            logger.exception("Assessing well %s failed", well.pk)
            outcomes[well.pk] = f"The computation failed ({type(error).__name__}). The server's log has the details."
    store(wells, outcomes, now, in_bulk, missed)
    follow([well.pk for well in wells], in_bulk)
    if any(well.changed_in for well in wells):
        summaries.summarise()


@transaction.atomic
def store(
    wells: Sequence[Well],
    outcomes: dict[int, Solved | str],
    now: datetime,
    in_bulk: bool = False,
    missed: Sequence[Alert] = (),
) -> None:
    ids = [well.pk for well in wells]
    Standing.objects.bulk_create([Standing(well_id=pk) for pk in ids], ignore_conflicts=True)
    stored = {row.pk: row for row in Standing.objects.select_for_update().filter(pk__in=ids).order_by("pk")}
    # Before the revisions, so that no later event is counted as seen.
    last_events = dict(Event.objects.filter(well_id__in=ids).order_by().values_list("well_id").annotate(Max("pk")))
    revisions = dict(Well.objects.filter(pk__in=ids).values_list("pk", "revision"))
    standings, details, ahead, results, alerts, figures = [], [], [], [], list[Alert](), {}
    for well in wells:
        old, outcome = stored[well.pk], outcomes[well.pk]
        # A well that changed while it was being read may have been read half old and half new.
        superseded = revisions[well.pk] != well.revision or old.revision > well.revision
        # A day that has not come yet was stored under a wrong clock, and must not hold later results off.
        overtaken = old.day is not None and now.date() < old.day <= timezone.now().date()
        if superseded or overtaken or not staleness.is_stale(well, old, now.date()):
            continue
        if isinstance(outcome, str):
            urgency = min(old.urgency if old.urgency is not None else UNKNOWN, UNKNOWN)
            Standing.objects.filter(pk=well.pk).update(error=outcome, urgency=urgency)
            continue
        summary = outcome.detail["summary"]
        new = standing_from(well, summary, now)
        new.last_event, new.limit_is_now = last_events.get(well.pk, 0), outcome.limit_is_now
        new.quiet_through = now.date() + timedelta(len(outcome.ahead["frequency_per_hour"]))
        ahead.append(DaysAhead(well=well, **outcome.ahead))
        standings.append(new)
        alerts += [alert for alert in missed if alert.well_id == well.pk]
        for alert in raising.of_new_result(old, new, summary):
            alert.of_import = well.changed_in if old.revision < well.revision else None
            alerts.append(alert)
        figures[well.pk] = summary | {"revision": well.revision}
        details.append(StandingDetail(well=well, **outcome.detail))
        if any(getattr(old, key) != getattr(new, key) for key in ("revision", "region", "verdict", "engine_version")):
            results.append(Result(well=well, revision=well.revision, computed_at=now, summary=summary))
    _overwrite(Standing, standings)
    # One by one: several rows go to PostgreSQL as arrays, and escaping JSON inside an array costs more than the trips.
    _overwrite(StandingDetail, details, batch_size=1)
    _overwrite(DaysAhead, ahead)
    touch(ids)
    Result.objects.bulk_create(results)
    DueTest.objects.filter(well_id__in=[row.pk for row in details]).delete()
    DueTest.objects.bulk_create(_due_test(row.pk, test) for row in details for test in row.summary["tests"])
    alerts += deciding.follow_results(figures)
    for alert in alerts:
        alert.held = in_bulk
    raising.raise_alerts(alerts)


def _overwrite(model: Any, rows: Sequence[Any], batch_size: int | None = None) -> None:
    columns = [field.name for field in model._meta.fields if not field.primary_key]
    model.objects.bulk_create(rows, batch_size, update_conflicts=True, unique_fields=["well"], update_fields=columns)


def _due_test(well: int, test: dict[str, Any]) -> DueTest:
    kept = {key: test[key] for key in ("test_group", "name", "interval_days", "behind", "last_test_assumed")}
    return DueTest(well_id=well, last_test=day_of(test["last_test"]), due=date.fromisoformat(test["due"][:10]), **kept)
