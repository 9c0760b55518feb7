"""A well's past, day by day: its verdicts, its test deadlines and its failures. A day means its 00:00 UTC."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from riskengine.support.schema import to_instant
from riskengine.well._model.assumed import with_assumed_tests
from riskengine.well._model.dated import LATEST, known_at
from riskengine.well._model.history import dated_news
from riskengine.well._model.schema import Event, Well
from riskengine.well._model.testing import TestDue, tests_due
from riskengine.well._results.assessment import Assessment
from riskengine.well._results.verdict import SOON_DAYS
from riskengine.well._solver.breaches import failures_of
from riskengine.well._solver.timeline import Timeline
from riskengine.well._solver.trajectory import Trajectory

_DAY = timedelta(1)


class Turn(NamedTuple):
    """From this day on the well has this verdict, for this first reason."""

    day: date
    verdict: str
    reason: str


class Deadline(NamedTuple):
    """It stands until its test is done, or until the next deadline of that test has come."""

    test_group: str
    due: date
    stands_until: date
    on_time: bool


class PastFailure(NamedTuple):
    """It ended with its repair, or else by leaving the well."""

    failure_mode: str
    found: date
    ended: date | None
    repaired: bool


class _Glance(Assessment):
    """Looks only as far ahead as a verdict does."""

    def _solve(self, ahead: Well | None) -> Trajectory:
        soon = self.as_of + timedelta(SOON_DAYS + 2) - self.well.production_start
        return Trajectory(Timeline(self.well, self.as_of, self._history, end=soon / timedelta(hours=1)))


def first_day_with(instant: datetime) -> date:
    """The first day whose figures take an instant in."""
    return instant.date() + _DAY * (instant.time() != time())


def _known(well: Well, instant: datetime) -> tuple[Well, list[Event]]:
    known = known_at(well, instant)
    return known, with_assumed_tests(known, known.history(instant), instant)


def _news(well: Well, until: datetime) -> list[datetime]:
    events = with_assumed_tests(well, well.history(until), until)
    return sorted(at for at in {*dated_news(well), *(event.at for event in events)} if at <= until)


def verdict_turns(well: Well, first: date, last: date) -> list[Turn]:
    """The verdict on the first day, and each change up to the last.

    Between two pieces of news a well only ages, so its verdict can only worsen, and halving finds the day.
    """

    @cache
    def on(day: date) -> Turn:
        known, history = _known(well, to_instant(day))
        glance = _Glance(known, to_instant(day), history)
        return Turn(day, glance.verdict, next(iter(glance.verdict_reasons), ""))

    def changes(start: date, end: date) -> Iterator[Turn]:
        if on(start).verdict == on(end).verdict:
            return
        if end - start == _DAY:
            yield on(end)
        else:
            middle = start + timedelta((end - start).days // 2)
            yield from changes(start, middle)
            yield from changes(middle, end)

    first = max(first, first_day_with(well.production_start))
    if first > last:
        return []
    news = {first_day_with(at) for at in _news(well, to_instant(last))}
    days = {first, last, *news, *(day - _DAY for day in news)}
    if any(mode.weibull and mode.weibull.shape < 1 for mode in well.modes.values()):
        # Such a part improves with age.
        days.update(first + timedelta(step) for step in range(0, (last - first).days, 30))
    turns = [on(first)]
    for start, end in pairwise(sorted(day for day in days if first <= day <= last)):
        turns += changes(start, end)
    return turns


def _deadlines(test: TestDue, done: date | None, until: date) -> Iterator[Deadline]:
    """Each whole interval that goes by untested is another deadline missed."""
    due = test.due
    while due.date() < until or (done and due == test.due):
        following = due + timedelta(test.interval_days)
        stands_until = min(following.date() - _DAY, until)
        yield Deadline(test.test_group, due.date(), stands_until, done is not None and done <= due.date())
        due = following


def _all_deadlines(well: Well, instants: Iterable[datetime], until: date) -> Iterator[Deadline]:
    waiting: dict[str, TestDue] = {}
    for instant in instants:
        now = {test.test_group: test for test in tests_due(*_known(well, instant), instant)}
        for group, test in waiting.items():
            if group not in now:
                yield from _deadlines(test, None, instant.date())
            elif now[group].due > test.due and not now[group].last_test_assumed:
                yield from _deadlines(test, instant.date(), instant.date())
        waiting = now
    for test in waiting.values():
        yield from _deadlines(test, None, until)


def deadlines_of(well: Well, first: date, now: datetime, until: date) -> list[Deadline]:
    """Those met or missed from the first day on, and those that will be missed before ``until`` if nothing is logged.

    An assumed test is neither on time nor late.
    """
    start = max(to_instant(first) - _DAY, well.production_start)
    instants = [start, *(at for at in _news(well, now) if at > start)]
    return [one for one in _all_deadlines(well, instants, until) if one.stands_until >= first]


def past_failures(well: Well, now: datetime) -> list[PastFailure]:
    failures = []
    for failure in failures_of(known_at(well, now), well.history(now)):
        end = failure.spans[-1].end
        ended = None if end == LATEST else end.date()
        failures.append(PastFailure(failure.mode, failure.found.date(), ended, end == failure.put_right))
    return failures
