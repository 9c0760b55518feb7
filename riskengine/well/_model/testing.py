"""When each mode was last shown to work, and so when each test group is due."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from riskengine.well._model.assumed import logged
from riskengine.well._model.dated import Absences, absent_modes
from riskengine.well._model.history import RESTORING, open_failures
from riskengine.well._model.schema import Event, Well


@dataclass(frozen=True)
class TestDue:
    """``behind`` names the members that the group is waiting for, where the others have been tested since."""

    __test__ = False

    test_group: str
    name: str
    interval_days: float
    last_test: datetime | None
    due: datetime
    days_overdue: int
    behind: tuple[str, ...] = ()
    last_test_assumed: bool = False


def latest_by_mode(well: Well, history: Iterable[Event], kinds: Sequence[str]) -> dict[str, datetime]:
    """When an event of these kinds last acted on each mode. A test shows nothing of a mode that is out of the well."""
    events = [event for event in history if event.kind in kinds]
    if not well.change_dates:
        # Only the last event on each target can matter, and a long log repeats few targets.
        last = {(event.test_group, event.element, event.failure_mode): event for event in events}
        events = sorted(last.values(), key=lambda event: event.at)
    latest: dict[str, datetime] = {}
    absences = Absences(well)
    for event in events:
        unseen = absences.at(event.at) if event.kind == "test" else ()
        latest.update({mode: event.at for mode in well.modes_of(event) if mode not in unseen})
    return latest


def shown_to_work(well: Well, history: Iterable[Event]) -> dict[str, datetime]:
    """For every mode, the latest of production start, its installation, and its last test, repair or replacement."""
    latest = latest_by_mode(well, history, ("test", *RESTORING))
    start = well.production_start
    since = {mode: element.installed or start for mode, element in well.element_of.items()} | latest
    return {mode: at if at > start else start for mode, at in since.items()}


def resting_on_assumption(well: Well, history: Sequence[Event]) -> set[str]:
    """The modes that were last shown to work by an assumed test."""
    if not well.log_complete_from:
        return set()
    on_record = shown_to_work(well, logged(history))
    return {mode for mode, at in shown_to_work(well, history).items() if at > on_record[mode]}


def tests_due(well: Well, history: Sequence[Event], as_of: datetime) -> list[TestDue]:
    """A group was last tested at its last group test, or when the last of its working members was shown to work."""
    past = [event for event in history if event.at <= as_of]
    group_tests = {event.test_group: event.at for event in past if event.test_group}
    shown, failed, absent = shown_to_work(well, past), open_failures(well, past), absent_modes(well, as_of)
    assumed, schedule = resting_on_assumption(well, past), []
    for group in well.test_groups:
        members = [mode for mode in well.members_of(group.id) if mode not in absent]
        if not members:
            continue
        working = {mode: shown[mode] for mode in members if mode not in failed}
        last_test = group_tests.get(group.id)
        all_shown = min(working.values(), default=well.production_start)
        if all_shown > max(last_test or well.production_start, well.production_start):
            last_test = all_shown
        interval = timedelta(days=group.interval_days)
        due = max(last_test or well.production_start, well.production_start) + interval
        # One that was out of the well at the group's test has missed it.
        missed = [mode for mode, at in working.items() if last_test and at < last_test]
        waited_for = missed or [mode for mode, at in working.items() if at + interval <= max(due, as_of)]
        elements = [well.element_of[mode] for mode in waited_for if len(waited_for) < len(working)]
        schedule.append(
            TestDue(
                test_group=group.id,
                name=group.name or group.id,
                interval_days=group.interval_days,
                last_test=last_test,
                due=due,
                days_overdue=max((as_of.date() - due.date()).days, 0),
                behind=tuple(dict.fromkeys(element.name or element.id for element in elements)),
                last_test_assumed=any(mode in assumed and at == last_test for mode, at in working.items()),
            )
        )
    return schedule
