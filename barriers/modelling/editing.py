"""Creates and changes wells' models."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from barriers.modelling import operation_log
from barriers.modelling.loading import spec_of
from barriers.modelling.storing import write_models
from barriers.models import Event
from riskengine import InputError, Problem
from riskengine import well as engine
from riskengine.doors.well_history import history_problems
from riskengine.support.schema import Text, iso
from riskengine.support.spelling import spoken
from wells.actors import Actor, differences
from wells.models import Role, Well
from wells.policy.inheritance import check_lines, inherited_policy, lock_policy
from wells.register.details import RegisterEntry, details_of, save_details
from wells.revisions import lock_well, mark_changed

MODEL_KEYS = ("cavities", "test_groups", "elements", "connections")


class WellChange(RegisterEntry):
    """`version`, if given, must be the one that you read."""

    version: int | None = None
    reason: Text = ""


def check_solvable(spec: engine.Well) -> None:
    """Refuse at the door a model that is past the engine's limits."""
    engine.assess(spec, engine.current_as_of(spec, timezone.now()))


def log_problems(well: Well, before: engine.Well, after: engine.Well) -> Iterator[Problem]:
    """What the event log could no longer say under the new model. Voided events count: they stay on record."""
    logged = Event.objects.filter(well=well)
    for target, place, kept in (
        ("failure_mode", "elements", set(after.modes)),
        ("element", "elements", {element.id for element in after.elements}),
        ("test_group", "test_groups", {group.id for group in after.test_groups}),
    ):
        for key in sorted(
            set(logged.filter(**{f"{target}__isnull": False}).values_list(f"{target}__key", flat=True)) - kept
        ):
            yield Problem(
                place,
                f"'{key}' has logged events, so it cannot be removed or given another id. Its name can change.",
            )
    touched = {event.element for event in before.events}
    for mode in sorted(before.modes.keys() & after.modes.keys()):
        old, new = before.element_of[mode].id, after.element_of[mode].id
        if old != new and touched & {old, new}:
            yield Problem(
                "elements",
                f"Moving '{mode}' from '{old}' to '{new}' would change what their logged events did.",
            )
    for index, problem in history_problems(after):
        if not problem.message.startswith("Unknown"):
            event = after.events[index]
            yield Problem(
                "events",
                f"The {event.kind} logged for {spoken(event.at)} would be impossible: {problem.message}",
            )


def proposed_spec(well: Well, model: dict[str, Any], before: engine.Well | None) -> engine.Well:
    """The well as it would be with this model, its events and policy unchanged."""
    if well.production_start is None:
        raise InputError("Give the well a production start before it gets a model.", "production_start")
    if extra := sorted(set(model) - set(MODEL_KEYS)):
        raise InputError(Problem(key, f"Unknown key. A model has {', '.join(MODEL_KEYS)}.") for key in extra)
    spec = engine.Well.parse({"format": 1, **details_of(well), **model})
    if before is None:
        return spec
    spec = spec.replace(
        **{
            key: getattr(before, key)
            for key in ("events", "rate_adjustments", "policy", "construction", "earlier_constructions")
        }
    )
    if problems := [*log_problems(well, before, spec), *operation_log.edit_problems(well, spec)]:
        raise InputError(problems)
    return spec


def model_of(spec: engine.Well) -> dict[str, Any]:
    document = spec.replace(events=()).to_dict()
    return {key: document.get(key, []) for key in MODEL_KEYS}


def logged_ids(well: Well) -> set[str]:
    """The parts of its model that its events name, void or not."""
    named = well.events.values_list("test_group__key", "element__key", "failure_mode__key").distinct()
    return {key for keys in named for key in keys if key}


def model_differences(before: engine.Well | None, after: engine.Well) -> dict[str, list[Any]]:
    return differences(_flattened(before), _flattened(after))


def _flattened(spec: engine.Well | None) -> dict[str, Any]:
    if spec is None:
        return {}
    parts: list[tuple[str, Any]] = [
        ("cavity", spec.cavities),
        ("test group", spec.test_groups),
        ("element", spec.elements),
        ("mode", spec.modes.values()),
    ]
    flat = {
        f"{noun} {part.id}, {key}": value
        for noun, items in parts
        for part in items
        for key, value in part.to_dict().items()
        if key != "failure_modes"
    }
    flat |= {f"mode {mode}, element": element.id for mode, element in spec.element_of.items()}
    for c in spec.connections:
        key = f"connection {c.source} {'↔' if c.both_ways else '→'} {c.target}"
        key += "".join(f" {word} {iso(at)}" for word, at in (("since", c.since), ("until", c.until)) if at)
        flat.setdefault(key, []).extend(c.opened_by or ["always open"])
    return flat


def replace_model(actor: Actor, well: Well, model: dict[str, Any], version: int, reason: str = "") -> None:
    def proposal() -> tuple[Well, engine.Well | None, engine.Well]:
        locked = lock_well(actor, well, version)
        before = spec_of(locked) if locked.modelled else None
        return locked, before, proposed_spec(locked, model, before)

    with transaction.atomic():
        *_, spec = proposal()
    # With no lock held: a large model takes seconds, and on SQLite would hold up every other write.
    check_solvable(spec)
    with transaction.atomic():
        locked, before, spec = proposal()
        write_models([(locked, spec)])
        changes = model_differences(before, spec)
        actor.record("model.changed", f"Model of {locked}", well=locked, reason=reason, changes=changes)


@transaction.atomic
def update_well(actor: Actor, well: Well, document: dict[str, Any]) -> Well:
    lock_policy()
    well = lock_well(actor, well)
    before = details_of(well, RegisterEntry)
    change = WellChange.parse(before | document)
    lock_well(actor, well, change.version)
    spec = spec_of(well) if well.modelled else None
    if spec and change.production_start is None:
        raise InputError("A well with a model needs a production start.", "production_start")
    policy = inherited_policy(well)
    save_details(actor, well, change)
    if inherited_policy(well) != policy and not actor.has_role(Role.MANAGER):
        raise PermissionDenied("That field has another policy, so only a manager may move the well there.")
    check_lines(well)
    if spec:
        check_solvable(proposed_spec(well, model_of(spec), spec))
    changes = differences(before, details_of(well, RegisterEntry))
    actor.record("well.changed", f"Well {well}", well=well, reason=change.reason, changes=changes)
    mark_changed([well.pk], edited=True)
    well.refresh_from_db()
    return well
