"""Stores new results, unless their wells have moved on.

SQLite has one write lock, so whatever needs no lock is made ready before the transaction.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

from django.db import transaction
from django.db.models import JSONField, Max, Value
from django.db.models.functions import Cast
from django.utils import timezone
from pydantic_core import to_json

from assessments.alerts import raising
from assessments.dispensations import deciding
from assessments.models import Alert, DaysAhead, DueTest, Result, Standing, StandingDetail
from assessments.results import staleness
from assessments.results.standings import UNKNOWN, day_of, standing_from
from barriers.models import Event
from wells.models import Well
from wells.touches import touch

# A change in any of these adds a row to the well's history of results.
_KEPT_WHEN_CHANGED = ("revision", "region", "verdict", "engine_version")


@dataclass(frozen=True)
class Solved:
    """The columns of ``StandingDetail`` and of ``DaysAhead``, and the alerts for what came and went unseen."""

    detail: dict[str, Any]
    ahead: dict[str, Any]
    limit_is_now: bool
    missed: Sequence[Alert]


class _Rows:
    """One well's new result, ready to be written."""

    def __init__(self, well: Well, solved: Solved, now: datetime, last_event: int) -> None:
        self.well, self.summary, self.missed = well, solved.detail["summary"], solved.missed
        self.standing = standing_from(well, self.summary, now)
        self.standing.last_event, self.standing.limit_is_now = last_event, solved.limit_is_now
        self.standing.quiet_through = now.date() + timedelta(len(solved.ahead["frequency_per_hour"]))
        self.detail = StandingDetail(well_id=well.pk, **{key: _as_text(value) for key, value in solved.detail.items()})
        self.ahead = DaysAhead(well_id=well.pk, **solved.ahead)
        self.result = Result(well_id=well.pk, revision=well.revision, computed_at=now, summary=self.summary)
        self.tests = [_due_test(well.pk, test) for test in self.summary["tests"]]


def _as_text(value: Any) -> Cast:
    """Python's own encoder takes ten times as long over a curve, and Django would escape the JSON inside an array."""
    return Cast(Value(to_json(value).decode()), JSONField())


def _due_test(well: int, test: dict[str, Any]) -> DueTest:
    kept = {key: test[key] for key in ("test_group", "name", "interval_days", "behind", "last_test_assumed")}
    return DueTest(well_id=well, last_test=day_of(test["last_test"]), due=date.fromisoformat(test["due"][:10]), **kept)


def _lock_replaceable(wells: Sequence[Well], today: date) -> dict[int, Standing]:
    """The standings that a result of these wells, as they were read, may take the place of."""
    ids = [well.pk for well in wells]
    first_timers = [Standing(well_id=well.pk) for well in wells if staleness.standing_of(well) is None]
    Standing.objects.bulk_create(first_timers, ignore_conflicts=True)
    stored = {row.pk: row for row in Standing.objects.select_for_update().filter(pk__in=ids).order_by("pk")}
    revisions = dict(Well.objects.filter(pk__in=ids).values_list("pk", "revision"))
    replaceable = {}
    for well in wells:
        old = stored[well.pk]
        # A well that changed while it was being read may have been read half old and half new.
        superseded = revisions[well.pk] != well.revision or old.revision > well.revision
        # A day that has not come yet was stored under a wrong clock, and must not hold later results off.
        overtaken = old.day is not None and today < old.day <= timezone.now().date()
        if not superseded and not overtaken and staleness.is_stale(well, old, today):
            replaceable[well.pk] = old
    return replaceable


def _overwrite(model: Any, rows: Sequence[Any]) -> None:
    columns = [field.name for field in model._meta.fields if not field.primary_key]
    model.objects.bulk_create(rows, update_conflicts=True, unique_fields=["well"], update_fields=columns)


def _write(results: Sequence[_Rows], old: Mapping[int, Standing]) -> None:
    _overwrite(Standing, [new.standing for new in results])
    _overwrite(StandingDetail, [new.detail for new in results])
    _overwrite(DaysAhead, [new.ahead for new in results])
    Result.objects.bulk_create(
        new.result
        for new in results
        if any(getattr(old[new.well.pk], key) != getattr(new.standing, key) for key in _KEPT_WHEN_CHANGED)
    )
    DueTest.objects.filter(well_id__in=[new.well.pk for new in results]).delete()
    DueTest.objects.bulk_create(test for new in results for test in new.tests)


def _write_error(old: Standing, error: str) -> None:
    urgency = UNKNOWN if old.urgency is None else min(old.urgency, UNKNOWN)
    Standing.objects.filter(pk=old.pk).update(error=error, urgency=urgency)


def _alerts_of(new: _Rows, old: Standing) -> list[Alert]:
    alerts = list(raising.of_new_result(old, new.standing, new.summary))
    for alert in alerts:
        alert.of_import = new.well.changed_in if old.revision < new.well.revision else None
    return [*new.missed, *alerts]


def store(wells: Sequence[Well], outcomes: Mapping[int, Solved | str], now: datetime, in_bulk: bool = False) -> None:
    """An outcome that is text says why the well could not be solved."""
    # Before the revisions are checked, so that no later event is counted as seen.
    events = Event.objects.filter(well_id__in=list(outcomes)).order_by()
    last_events = dict(events.values_list("well_id").annotate(Max("pk")))
    ready = [
        _Rows(well, outcome, now, last_events.get(well.pk, 0))
        for well in wells
        if isinstance(outcome := outcomes[well.pk], Solved)
    ]
    with transaction.atomic():
        old = _lock_replaceable(wells, now.date())
        results = [new for new in ready if new.well.pk in old]
        _write(results, old)
        for pk, standing in old.items():
            if isinstance(error := outcomes[pk], str):
                _write_error(standing, error)
        touch(old)
        alerts = [alert for new in results for alert in _alerts_of(new, old[new.well.pk])]
        alerts += deciding.follow_results(
            {new.well.pk: new.summary | {"revision": new.well.revision} for new in results}
        )
        for alert in alerts:
            alert.held = in_bulk
        raising.raise_alerts(alerts)
