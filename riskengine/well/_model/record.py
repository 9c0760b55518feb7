"""What a well's log says of each mode's rate, counting only time in which a failure would have been seen."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from riskengine.well._model.adjustments import factor_changes
from riskengine.well._model.dated import Absences
from riskengine.well._model.schema import HOURS_PER_YEAR, Event, FailureMode, Well

_HOUR = timedelta(hours=1)
# A Weibull law of known shape has one unknown, which is stated as its rate at this age.
REFERENCE_AGE_HOURS = 10 * HOURS_PER_YEAR


@dataclass(frozen=True)
class FailureRecord:
    """Hours known to have been survived, failures seen as they happened, and the window of each one found later.

    Hours are weighted by how much ageing, degradation and adjustments raised the rate in them, and by the test coverage;
    ``calendar_hours`` are not. Time out of the well does not count.
    """

    hours: float = 0
    timed_failures: int = 0
    windows_hours: tuple[float, ...] = ()
    calendar_hours: float = 0

    @property
    def failures(self) -> int:
        return self.timed_failures + len(self.windows_hours)

    @classmethod
    def total(cls, records: Iterable["FailureRecord"]) -> "FailureRecord":
        parts = list(records)
        windows = tuple(window for part in parts for window in part.windows_hours)
        return cls(
            sum(p.hours for p in parts),
            sum(p.timed_failures for p in parts),
            windows,
            sum(p.calendar_hours for p in parts),
        )


def reference_rate(shape: float, scale_hours: float) -> float:
    return shape / REFERENCE_AGE_HOURS * (REFERENCE_AGE_HOURS / scale_hours) ** shape


def scale_for(shape: float, rate_per_hour: float) -> float:
    return REFERENCE_AGE_HOURS * (shape / REFERENCE_AGE_HOURS / rate_per_hour) ** (1 / shape)


def _record(
    mode: FailureMode,
    born: datetime,
    since: datetime,
    events: Sequence[Event],
    end: datetime,
    absences: Absences,
    adjustments: Sequence[tuple[datetime, float]],
) -> FailureRecord:
    """What happened before ``since`` leaves the mode old, worn or failed, but counts as no evidence."""
    counted_from = since
    shape, is_tested = mode.weibull.shape if mode.weibull else 1, mode.type == "tested"
    hours, calendar, timed, windows = 0.0, 0.0, 0, []
    unseen, unseen_calendar, factor, failed = 0.0, 0.0, 1.0, False
    found_on = {event.at.date() for event in events if event.kind == "failure"}
    steps: list[tuple[datetime, str, float | None]] = [(at, "", None) for at in absences.dates if at < end]
    steps += [(e.at, e.kind, e.rate_factor) for e in events if e.kind != "test" or mode.id not in absences.at(e.at)]
    steps += [(at, "adjustment", factor) for at, factor in adjustments]
    adjusted = 1.0
    for at, kind, rate_factor in (*sorted(steps, key=lambda step: step[0]), (end, "", None)):
        if at > since and not failed and mode.id not in absences.at(since):
            before, after = (max((instant - born) / _HOUR / REFERENCE_AGE_HOURS, 0) ** shape for instant in (since, at))
            unseen += mode.test_coverage * factor * adjusted * (after - before) * REFERENCE_AGE_HOURS / shape
            unseen_calendar += (at - since) / _HOUR
        since = max(since, at)
        # The test that found a failure is logged beside it, in either order, and was not passed.
        if not is_tested or (kind == "test" and at.date() not in found_on):
            hours, calendar, unseen, unseen_calendar = hours + unseen, calendar + unseen_calendar, 0, 0
        if kind == "failure" and at < counted_from:
            failed = True
        elif kind == "failure":
            windows += [unseen] * (unseen > 0)
            timed, unseen, unseen_calendar, failed = timed + (unseen == 0), 0, 0, True
        elif kind == "adjustment":
            adjusted = rate_factor or 1
        elif kind == "degradation":
            factor = min(factor * (rate_factor or 1), 1e12)
        elif kind in ("repair", "replacement"):
            unseen, unseen_calendar, factor, failed = 0, 0, 1, False
            born = at if kind == "replacement" else born
    return FailureRecord(hours, timed, tuple(windows), calendar)


def failure_records(well: Well, as_of: datetime) -> dict[str, FailureRecord]:
    """For each monitored or tested mode."""
    events = defaultdict(list)
    for event in well.history(as_of):
        for key in well.modes_of(event):
            events[key].append(event)
    records, absences, adjustments = {}, Absences(well), factor_changes(well, as_of)
    for key, mode in well.modes.items():
        if mode.type in ("monitored", "tested"):
            born = well.installed(key)
            since = born if mode.type == "tested" else max(born, well.production_start)
            since = max(since, well.log_complete_from or since)
            own = [(at, factor) for at, of, factor in adjustments if of == key]
            records[key] = _record(mode, born, since, events[key], as_of, absences, own)
    return records
