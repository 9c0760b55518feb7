"""The one way by which events enter and leave a well's history."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any

from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone

from barriers.events import repeats
from barriers.measurements.limits import measurement_problems, tests_left_unexplained, with_limits
from barriers.modelling.loading import AS_LOGGED, EVENT_COLUMNS, spec_of
from barriers.models import Element, Event, FailureMode, TestGroup
from barriers.models.event import KIND_NAMES, TARGETS, LogEntry
from riskengine import InputError, Problem
from riskengine import well as engine
from riskengine.doors.well_definitions import MAX_EVENTS
from riskengine.doors.well_history import RESTORING, Absences, history_problems, open_failures, seals_at
from riskengine.support.spelling import spoken
from wells.actors import Actor, ConflictError, Voiding
from wells.models import AuditEntry, Well
from wells.revisions import batches, lock_well, mark_changed

WITH_TARGETS = ("test_group", "element", "failure_mode__element", "logged_by", "voided_by")
# Events of opposite direction undo each other.
_DIRECTION = {"failure": 1, "degradation": 1, "shut_in": 1, "repair": -1, "replacement": -1, "restart": -1}
# A well, its model and history, and an event of it.
Entry = tuple[Well, engine.Well, engine.Event]

# Sent inside the transaction, with the event and its correction, if it has one.
event_voided = Signal()


class Correction(Voiding, engine.Event):
    """The whole event as it should have been logged, and why the first was wrong."""


def described(spec: engine.Well, event: engine.Event) -> str:
    return f"{KIND_NAMES[event.kind]} of {spec.target_label(event)}, {spoken(event.at)}"


def problems_of_place(spec: engine.Well, new: Sequence[engine.Event]) -> Iterator[tuple[int, Problem]]:
    """Events that the well's own changes rule out, and that would otherwise count for nothing without a word."""
    absences = Absences(spec)
    for index, event in enumerate(new):
        day = spoken(event.at)
        if event.kind == "restart" and (seals := seals_at(spec, event.at)):
            message = (
                f"The well cannot flow on {day}: '{seals[0].name or seals[0].id}' is in it. Log its removal first."
            )
            yield index, Problem("kind", message)
        elif event.kind in ("failure", "degradation", "test") and (modes := spec.modes_of(event)):
            # What is found as a part comes out still belongs to its time in the well.
            absent = absences.at(event.at) & absences.at(event.at - datetime.resolution)
            if absent.issuperset(modes) and min(map(spec.installed, modes)) <= event.at:
                yield index, Problem("at", f"'{spec.target_label(event)}' is not in service in the well on {day}.")


def new_event_problems(spec: engine.Well, new: Sequence[engine.Event]) -> Iterator[tuple[int, Problem]]:
    """What is wrong with adding these events, each problem with its event's position among them."""
    logged = len(spec.events)
    if logged + len(new) > MAX_EVENTS:
        yield len(new) - 1, Problem("at", f"A well holds at most {MAX_EVENTS:,} events.")
        return
    together = spec.replace(events=(*spec.events, *new))
    yield from measurement_problems(together, new)
    yield from problems_of_place(spec, new)
    for test, message in tests_left_unexplained(spec, together):
        tested = set(spec.modes_of(test))
        for index, event in enumerate(new):
            if event.kind in RESTORING and event.at < test.at and tested.intersection(spec.modes_of(event)):
                yield index, Problem("at", message)
    for index, problem in history_problems(together, timezone.now()):
        if index >= logged:
            yield index - logged, problem
            continue
        # A backdated failure collides with a later one that is on record.
        later = together.events[index]
        earlier = [
            i
            for i, e in enumerate(new)
            if e.kind == "failure" and e.failure_mode == later.failure_mode and e.at <= later.at
        ]
        if earlier:
            message = (
                f"This mode's failure of {spoken(later.at)} is on record, with no repair before it. "
                "Log the repair first, or void that failure if this is the same one."
            )
            yield max(earlier, key=lambda i: new[i].at), Problem("failure_mode", message)


def with_events(spec: engine.Well, new: Sequence[engine.Event]) -> engine.Well:
    new = with_limits(spec, new)
    if problems := [problem for _, problem in new_event_problems(spec, new)]:
        raise InputError(problems)
    return spec.replace(events=(*spec.events, *new))


def rows_for(
    actor: Actor, entries: Sequence[Entry], corrects: int | None = None
) -> tuple[list[Event], list[AuditEntry]]:
    ids = sorted({well.pk for well, _, _ in entries})
    keys = {
        (target, well, key): pk
        for target, model in zip(TARGETS, (TestGroup, Element, FailureMode), strict=True)
        for batch in batches(ids)
        for well, key, pk in model._default_manager.filter(well_id__in=batch).values_list("well_id", "key", "pk")
    }
    rows, trail = [], []
    for well, spec, event in entries:
        values = {name: getattr(event, name) for name in engine.Event.model_fields}
        targets = {f"{target}_id": keys[target, well.pk, key] for target in TARGETS if (key := values.pop(target))}
        rows.append(Event(well=well, logged_by=actor.user, corrects_id=corrects, **values, **targets))
        trail.append(actor.entry("event.logged", described(spec, event), well=well, reason=event.note))
    return rows, trail


def void_rows_for(actor: Actor, entries: Sequence[Entry], reason: str) -> tuple[list[Event], list[AuditEntry]]:
    """For events that are kept on record, and do not count."""
    rows, trail = rows_for(actor, entries)
    for row, (well, spec, event) in zip(rows, entries, strict=True):
        row.voided_at, row.voided_by, row.void_reason = timezone.now(), actor.user, reason
        trail.append(actor.entry("event.voided", described(spec, event), well=well, reason=reason))
    return rows, trail


def _store(rows: list[Event], trail: list[AuditEntry]) -> list[Event]:
    Event.objects.bulk_create(rows, 500)
    AuditEntry.objects.bulk_create(trail, 500)
    if rows:
        mark_changed(row.well_id for row in rows)
    return rows


def append(actor: Actor, entries: Sequence[Entry]) -> list[Event]:
    """Store checked events of locked wells, with their audit rows."""
    rows = _store(*rows_for(actor, entries))
    restored: dict[Well, datetime] = {}
    for well, _, event in entries:
        if event.kind in RESTORING:
            restored[well] = min(event.at, restored.get(well, event.at))
    reinstate_repeats(actor, restored)
    return rows


def reinstate_repeats(actor: Actor, changed_since: Mapping[Well, datetime]) -> None:
    """For locked wells whose logs have changed, each from some date on. See ``repeats``."""
    kept = repeats.on_record(well.pk for well in changed_since)
    for well, since in changed_since.items():
        if well.pk not in kept:
            continue
        spec, found = repeats.reinstated(spec_of(well), kept[well.pk], since)
        for repeat in found:
            row, failure = Event.objects.get(pk=repeat.pk), repeat.failure
            if row.voided_at is None:
                _void(actor, spec, row, "It is above its limit, and the mode is no longer failed on that date.")
            if well.events.filter(external_id=failure.external_id, voided_at=None).exists():
                failure = failure.model_copy(update={"external_id": ""})
            _store_in_place_of(actor, spec, row, failure)


def identity(event: engine.Event) -> tuple[Any, ...]:
    """What makes two reports the same event."""
    return event.at, event.kind, event.test_group, event.element, event.failure_mode, event.rate_factor


def as_engine_event(row: Event) -> engine.Event:
    values = Event.objects.filter(pk=row.pk).values_list(*EVENT_COLUMNS.values()).get()
    return engine.Event.model_validate(dict(zip(EVENT_COLUMNS, values, strict=True)))


@transaction.atomic
def log_events(
    actor: Actor,
    well: Well,
    new: Sequence[engine.Event],
    disproved: Sequence[Event] = (),
    failed_again: Sequence[engine.Event] = (),
) -> list[Event]:
    """``disproved`` are failures that these events show to have been wrong results. They are voided.

    ``failed_again`` are failures found with them, of modes that are failed already. They are kept as ``repeats``.
    """
    well = lock_well(actor, well)
    for failure in disproved:
        void_event(actor, failure, {"reason": f"A wrong result, as the test of {spoken(new[-1].at)} showed."})
    spec = spec_of(well)
    rows = append(actor, [(well, spec, event) for event in with_events(spec, new).events[len(spec.events) :]])
    if failed_again:
        _store(*void_rows_for(actor, [(well, spec, event) for event in failed_again], repeats.VOID_REASON))
        reinstate_repeats(actor, {well: min(event.at for event in failed_again)})
    return rows


def differing(stored: engine.Event, sent: engine.Event) -> list[str]:
    """A limit that was left to the server is no difference, nor is an id that was left out."""
    left_out = {"leak_limit"} if sent.leak_limit is None else set()
    left_out |= set() if sent.external_id else {"external_id"}
    names = [name for name in engine.Event.model_fields if name not in left_out]
    return [name for name in names if getattr(stored, name) != getattr(sent, name)]


def _stored_under_its_id(well: Well, event: engine.Event) -> Event | None:
    """Void versions count, so that a late repeat does not bring back what an engineer took out."""
    versions = {
        row: differing(as_engine_event(row), event) for row in well.events.filter(external_id=event.external_id)
    }
    if same := [row for row, differences in versions.items() if not differences]:
        return max(same, key=lambda row: row.pk)
    for row, differences in versions.items():
        if row.voided_at is None:
            message = f"'{event.external_id}' is already the id of a different event, number {row.pk}."
            raise ConflictError(f"{message} They differ in {', '.join(differences)}. Correct that one.", "external_id")
    return None


def _stored_alike(well: Well, spec: engine.Well, event: engine.Event) -> Event | None:
    """Unless it was undone since: a valve can fail, be repaired and fail again in one day."""
    for row in well.events.filter(at=event.at, voided_at=None).order_by(AS_LOGGED).reverse():
        stored = as_engine_event(row)
        if not differing(stored, event):
            return row
        is_related = not set(spec.modes_of(stored) or [""]).isdisjoint(spec.modes_of(event) or [""])
        if is_related and _DIRECTION.get(stored.kind, 0) * _DIRECTION.get(event.kind, 0) < 0:
            return None
    return None


def _spec_before_lock(well: Well) -> engine.Well | None:
    """None where there is no model, or an edit came between two of its queries."""
    try:
        return spec_of(well)
    except (InputError, ValueError):
        return None


def log_event(actor: Actor, well: Well, document: Any) -> tuple[Event, bool]:
    """The flag is false when this very event was stored before."""
    # Loading takes half of the time, and SQLite's one write lock need not wait for it.
    event, spec = engine.Event.parse(document), _spec_before_lock(well)
    with transaction.atomic():
        locked = lock_well(actor, well)
        if spec is None or locked.revision != well.revision:
            spec = spec_of(locked)
        if stored := _stored_under_its_id(locked, event) if event.external_id else _stored_alike(locked, spec, event):
            return stored, False
        return append(actor, [(locked, spec, with_events(spec, [event]).events[-1])])[0], True


def group_test_events(
    spec: engine.Well, test: dict[str, Any], failed: Sequence[str], measured: dict[str, dict[str, Any]]
) -> list[engine.Event]:
    """A group test, a failure for each mode that it newly found failed, and a test for each other that was measured."""
    passed = engine.Event.parse(test | {"kind": "test"})
    if strangers := set(failed) - set(spec.modes_of(passed)):
        raise InputError(f"'{min(strangers)}' is not in this test group.", "failed")
    known = open_failures(spec, spec.history(passed.at))
    found = [mode for mode in dict.fromkeys(failed) if mode not in known]
    shared = {"at": passed.at, "note": passed.note, "work_order": passed.work_order}
    kinds = dict.fromkeys(measured, "test") | dict.fromkeys(found, "failure")
    return [
        passed,
        *(
            engine.Event.parse(shared | {"kind": kind, "failure_mode": mode} | measured.get(mode, {}))
            for mode, kind in kinds.items()
        ),
    ]


def mark_void(actor: Actor, entry: LogEntry, reason: str) -> None:
    voided = {"voided_at": timezone.now(), "voided_by": actor.user, "void_reason": reason}
    if not type(entry)._default_manager.filter(pk=entry.pk, voided_at=None).update(**voided):
        raise ConflictError("This event is void already.")


def _check_is_no_gap(event: Event) -> None:
    """A gap's failure stands and falls with the removal that made it."""
    removals = event.well.operations.filter(at=event.at, voided_at=None).values_list("event_ids", flat=True)
    if event.kind == "failure" and any(event.pk in ids for ids in removals):
        raise InputError("This is the gap that a removal left. Void that change, or log the equipment that closed it.")


def without(spec: engine.Well, voided: Sequence[Event]) -> engine.Well:
    """The well as it would be with these events void."""
    kept = list(spec.events)
    for row in voided:
        if (event := as_engine_event(row)) in kept:
            kept.remove(event)
    return spec.replace(events=tuple(kept))


def _void(actor: Actor, spec: engine.Well, event: Event, reason: str) -> None:
    mark_void(actor, event, reason)
    actor.record("event.voided", described(spec, as_engine_event(event)), well=event.well, reason=reason)


def _store_in_place_of(actor: Actor, spec: engine.Well, old: Event, new: engine.Event) -> Event:
    (stored,) = _store(*rows_for(actor, [(old.well, spec, new)], old.corrects_id or old.pk))
    old.attachments.update(event=stored)
    return stored


@transaction.atomic
def void_event(actor: Actor, event: Event, document: Any) -> None:
    well = lock_well(actor, event.well)
    if event.kind == "failure":
        spec = spec_of(well)
        for _, message in tests_left_unexplained(spec, without(spec, [event])):
            raise InputError(message)
    store_voiding(actor, well, event, Voiding.parse(document).reason)
    reinstate_repeats(actor, {well: event.at})


def store_voiding(actor: Actor, well: Well, event: Event, reason: str) -> None:
    """The caller has locked the well, and ends with ``reinstate_repeats``."""
    _check_is_no_gap(event)
    mark_void(actor, event, reason)
    spec = spec_of(well)
    for _, problem in history_problems(spec):
        raise InputError(f"Without this event, {problem.message} Correct it instead, or void the later failure.")
    actor.record("event.voided", described(spec, as_engine_event(event)), well=well, reason=reason)
    event_voided.send(None, event=event, correction=None)
    mark_changed([well.pk])


def with_correction(spec: engine.Well, row: Event, new: engine.Event) -> tuple[engine.Well, engine.Event]:
    """The well with an event put right, in its old place in the log; and that event as it would be stored."""
    _check_is_no_gap(row)
    old = as_engine_event(row)
    if old not in spec.events or Event.objects.filter(pk=row.pk).exclude(voided_at=None).exists():
        raise ConflictError("This event is void already.")
    (new,) = with_limits(spec, [new.model_copy(update={"external_id": new.external_id or old.external_id})])
    if new == old:
        raise InputError("Nothing differs from the event on record.")
    events = list(spec.events)
    events[events.index(old)] = new
    corrected = spec.replace(events=tuple(events))
    found = [*history_problems(corrected, timezone.now())]
    found = found or [*measurement_problems(corrected, [new]), *problems_of_place(spec, [new])]
    problems = [problem for _, problem in found]
    if new.external_id and sum(event.external_id == new.external_id for event in events) > 1:
        problems.append(Problem("external_id", f"'{new.external_id}' is already the id of a different event."))
    if problems:
        raise InputError(problems)
    return corrected, new


@transaction.atomic
def correct_event(actor: Actor, event: Event, document: dict[str, Any]) -> Event:
    """Voids an event and logs its correction, which takes over its id in other systems and its files."""
    well, values = lock_well(actor, event.well), dict(document)
    reason = Voiding.parse({"reason": values.pop("reason", None)}).reason
    stored = store_correction(actor, well, event, engine.Event.parse(values), reason)
    reinstate_repeats(actor, {well: min(event.at, stored.at)})
    return stored


def store_correction(actor: Actor, well: Well, event: Event, new: engine.Event, reason: str) -> Event:
    """The caller has locked the well, and ends with ``reinstate_repeats``."""
    spec, new = with_correction(spec_of(well), event, new)
    _void(actor, spec, event, reason)
    stored = _store_in_place_of(actor, spec, event, new)
    event_voided.send(None, event=event, correction=stored)
    return stored
