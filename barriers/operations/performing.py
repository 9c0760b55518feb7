"""The one way by which a well is changed from a date: plugs, kills, insert valves, workovers and dated edits."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.dispatch import Signal
from django.utils import timezone

from barriers.catalogue import entries as catalogue
from barriers.events import log
from barriers.modelling import operation_log
from barriers.modelling.editing import check_solvable, model_differences, proposed_spec
from barriers.modelling.loading import spec_of
from barriers.modelling.storing import write_models
from barriers.models import Operation
from riskengine import InputError
from riskengine import well as engine
from riskengine.doors.well_changes import dated_edit, typical_equipment
from riskengine.doors.well_definitions import GAP
from riskengine.support.spelling import spoken
from wells.actors import Actor, Voiding
from wells.models import Well
from wells.revisions import lock_well

# Sent inside the transaction.
operation_voided = Signal()


def check_is_past(at: datetime) -> None:
    if at > timezone.now():
        raise InputError(f"{spoken(at)} is in the future (times are UTC). Try a plan as a scenario.", "at")


def hiding_nothing(before: engine.Well, after: engine.Well) -> engine.Well:
    """A backdated change must not make a later failure count for nothing."""
    bad_news = [event for event in after.events if event.kind in ("failure", "degradation") and event in before.events]
    # A gap may be closed on the day that it was left.
    bad_news = [event for event in bad_news if before.element_of[event.failure_mode or ""].equipment_class != GAP]
    hidden = dict(log.problems_of_place(after, bad_news)).keys() - dict(log.problems_of_place(before, bad_news))
    for event in (bad_news[index] for index in sorted(hidden)):
        what = f"The {event.kind} of '{before.target_label(event)}' on {spoken(event.at)}"
        raise InputError(f"{what} would then be of something out of service. Correct or void that event first.")
    return after


def with_catalogue_rates(spec: engine.Well, operation: engine.Operation) -> engine.Operation:
    """Typical equipment, and modes that name an entry and no rate, take the catalogue's present values."""
    equipment = operation.equipment or typical_equipment(spec, operation)
    if equipment is None:
        return operation
    entries, modes = catalogue.entries(), []
    for mode in (mode.to_dict() for mode in equipment.failure_modes):
        if operation.equipment is None:
            mode = {key: value for key, value in mode.items() if key not in {*catalogue.LAW_KEYS, "illustrative"}}
        entry = entries.get(mode.get("catalogue", ""))
        modes.append(catalogue.with_values(mode, entry) if entry else mode)
    rated = engine.Element.parse(equipment.to_dict() | {"failure_modes": modes})
    return operation.model_copy(update={"equipment": rated})


def with_operation(spec: engine.Well, operation: engine.Operation) -> engine.Well:
    check_is_past(operation.at)
    return hiding_nothing(spec, engine.apply_operation(spec, with_catalogue_rates(spec, operation)))


def with_dated_edit(well: Well, spec: engine.Well, model: dict[str, Any], at: datetime) -> engine.Well:
    check_is_past(at)
    return hiding_nothing(spec, dated_edit(spec, proposed_spec(well, model, None), at))


def _described(row: Operation) -> str:
    return f"{row.kind_name}{row.subject and ': '}{row.subject}, {spoken(row.at)}"


def record_operation(actor: Actor, well: Well, before: engine.Well, after: engine.Well, **columns: Any) -> Operation:
    """The well is locked."""
    write_models([(well, after)])
    row = operation_log.row_of(before, after, well=well, logged_by=actor.user, **columns)
    logged = log.append(actor, [(well, after, event) for event in after.events[len(before.events) :]])
    row.event_ids = [event.pk for event in logged]
    row.save()
    changes = model_differences(before, after)
    actor.record("operation.logged", _described(row), well=well, reason=row.note, changes=changes)
    return row


def _store(
    actor: Actor, well: Well, change: Callable[[engine.Well], engine.Well], version: int | None, **columns: Any
) -> tuple[Operation, bool]:
    def stored_before() -> Operation | None:
        # Only the last counts: a plug can be set, pulled and set again in one day.
        last = lock_well(actor, well).operations.filter(at=columns["at"], voided_at=None).order_by("pk").last()
        return last if last and last.request and last.request == columns.get("request") else None

    with transaction.atomic():
        if row := stored_before():
            return row, False
        proposal = change(spec_of(lock_well(actor, well, version)))
    # With no lock held, as for any other change of a model.
    check_solvable(proposal)
    with transaction.atomic():
        if row := stored_before():
            return row, False
        locked = lock_well(actor, well, version)
        before = spec_of(locked)
        return record_operation(actor, locked, before, change(before), **columns), True


def log_operation(actor: Actor, well: Well, document: Any) -> tuple[Operation, bool]:
    """The flag is false when the very same operation is on record already."""
    operation = engine.Operation.parse(document)
    columns = {key: getattr(operation, key) for key in ("at", "kind", "note", "work_order")}
    return _store(
        actor, well, lambda spec: with_operation(spec, operation), None, request=operation.to_dict(), **columns
    )


def change_model_from(actor: Actor, well: Well, model: dict[str, Any], version: int, at: datetime, reason: str) -> None:
    """As ``modelling.replace_model``, but all earlier time keeps the model that it had."""

    def change(spec: engine.Well) -> engine.Well:
        return with_dated_edit(well, spec, model, at)

    _store(actor, well, change, version, at=at, kind="model_change", note=reason)


@transaction.atomic
def void_operation(actor: Actor, row: Operation, document: Any) -> None:
    """Also voids the events that came with it."""
    well, reason = lock_well(actor, row.well), Voiding.parse(document).reason
    log.mark_void(actor, row, reason)
    for event in well.events.filter(Q(pk__in=row.event_ids) | Q(corrects__in=row.event_ids), voided_at=None):
        log.void_event(actor, event, document)
    before = spec_of(well)
    after = hiding_nothing(before, operation_log.undone(before, row))
    write_models([(well, after)])
    actor.record(
        "operation.voided", _described(row), well=well, reason=reason, changes=model_differences(before, after)
    )
    operation_voided.send(None, actor=actor, row=row)
