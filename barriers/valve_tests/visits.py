"""Logs a visit's valve tests: all of them, or none."""

from dataclasses import dataclass
from typing import Any

from django.db import transaction

from barriers.events import log
from barriers.modelling.loading import spec_of
from barriers.valve_tests.judging import JudgedValve, judge_visit
from barriers.valve_tests.readings import ValveVisit
from barriers.valve_tests.valves import Valve, valves_of
from riskengine import InputError, Problem
from riskengine import well as engine
from riskengine.doors.well_history import open_failures
from wells.actors import Actor
from wells.models import Well
from wells.revisions import lock_well


@dataclass(frozen=True)
class LoggedVisit:
    """``events`` are the ids of the new events: none if these very readings were on record."""

    valves: list[JudgedValve]
    events: list[int]


def _events(spec: engine.Well, valve: Valve, visit: ValveVisit, judged: JudgedValve) -> list[engine.Event]:
    note = f"{judged.readings} {visit.note}".strip()
    # A resend is known by its readings, since a page that was reloaded has a new token.
    # Held against another limit, the same readings may have another verdict.
    sent = (visit.at, valve.seat, note, judged.leak_limit)
    if any((old.at, old.failure_mode, old.note, old.leak_limit) == sent for old in spec.events):
        return []
    failed = open_failures(spec, spec.history(visit.at))
    shared = {"at": visit.at, "work_order": visit.work_order, "note": note}
    # A mode cannot fail twice, so a known leak that is measured again is a test.
    kind = "failure" if judged.verdict == "fail" and valve.seat not in failed else "test"
    measured = {"leak_rate": judged.leak_rate, "leak_rate_unit": judged.leak_rate_unit, "leak_limit": judged.leak_limit}
    closed = valve.closing if judged.verdict == "pass" else ()
    return [
        *(engine.Event.parse(shared | {"kind": "test", "failure_mode": mode}) for mode in closed),
        engine.Event.parse(shared | measured | {"kind": kind, "failure_mode": valve.seat}),
    ]


@transaction.atomic
def log_visit(actor: Actor, well: Well, document: Any) -> LoggedVisit:
    visit, well = ValveVisit.parse(document), lock_well(actor, well)
    spec = spec_of(well)
    judged, valves = judge_visit(spec, visit), valves_of(spec)
    if undecided := [
        Problem(f"valves[{index}].end_pressure", f"{one.name} has neither passed nor failed. {one.reason}")
        for index, one in enumerate(judged)
        if one.verdict not in ("pass", "fail")
    ]:
        raise InputError(undecided)
    new = [event for one in judged for event in _events(spec, valves[one.element], visit, one)]
    try:
        stored = log.log_events(actor, well, new) if new else []
    except InputError as error:
        # A date in the future is said once, not once for each valve.
        raise InputError(dict.fromkeys(error.problems)) from error
    return LoggedVisit(judged, [row.pk for row in stored])
