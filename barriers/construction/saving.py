"""The one way by which constructions are stored, with the models and limits that follow from them."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils import timezone

from barriers.construction.alarms import limits_of, set_derived_limits
from barriers.construction.proposals import Proposal, Proposer
from barriers.construction.versions import construction_of, dated, flattened
from barriers.modelling.copying import copy_model
from barriers.modelling.editing import model_differences
from barriers.modelling.loading import spec_of
from barriers.modelling.storing import write_models
from barriers.models import AppliedTemplate, ConstructionVersion, Operation
from barriers.operations.performing import record_operation
from barriers.well_templates.templating import log_register_status
from riskengine import InputError, Problem
from riskengine import well as engine
from riskengine.construction import Construction
from riskengine.support.schema import Instant, Schema, Text
from riskengine.support.spelling import spoken
from wells.actors import Actor, ConflictError, differences
from wells.models import AuditEntry, Role, Well
from wells.revisions import batches, lock_well, lock_wells, mark_changed


class ConstructionChange(Schema):
    """With `since`, a workover changed the well on that date. Without, this corrects the construction that it has now.

    `version`, if given, must be the one that you read. With `keep_model`, only the drawing and the limits follow.
    """

    construction: Construction
    since: Instant | None = None
    version: int | None = None
    reason: Text = ""
    keep_model: bool = False


def _checked(document: Any) -> ConstructionChange:
    change = ConstructionChange.parse(document)
    try:
        Construction.parse(change.construction.to_dict())
    except InputError as error:
        raise InputError(Problem(f"construction.{one.place}", one.message) for one in error.problems) from error
    for number, pipe in enumerate(change.construction.strings):
        if any(log.at > timezone.now() for log in pipe.wall_logs):
            raise InputError("A wall log cannot lie in the future.", f"construction.strings[{number}].wall_logs")
    return change


def proposal_for(well: Well, document: Any) -> Proposal:
    return _proposal(well, _checked(document))


def _proposal(well: Well, change: ConstructionChange) -> Proposal:
    previous = construction_of(well)
    since = change.since or change.construction.since or (previous.since if previous else None)
    before = spec_of(well) if well.modelled else None
    return Proposer().propose(well, dated(change.construction, since), previous, before, change.keep_model)


def _write_first_models(actor: Actor, proposals: Sequence[Proposal]) -> None:
    alike: dict[int, list[Proposal]] = defaultdict(list)
    for proposal in proposals:
        alike[id(proposal.after)].append(proposal)
    for first, *others in alike.values():
        assert first.after
        write_models([(first.well, first.after)])
        copy_model(first.well, [other.well for other in others])
        log_register_status(actor, [one.well for one in (first, *others)], first.after)


def _workover(actor: Actor, proposal: Proposal, reason: str) -> Operation | None:
    """The line in the well's history whose voiding takes this version back."""
    well, since, before = proposal.well, proposal.construction.since, proposal.before
    if not (since and before):
        return None
    if proposal.is_workover or proposal.after:
        return record_operation(
            actor, well, before, proposal.after or before, at=since, kind="model_change", note=reason
        )
    return well.construction_versions.filter(since=since, operation__voided_at=None).latest("pk").operation


def store_proposals(actor: Actor, proposals: Sequence[Proposal], reason: str) -> None:
    """Call it in a transaction. Raises ``ConflictError`` if a well has changed since its proposal."""
    revisions = {proposal.well.pk: proposal.well.revision for proposal in proposals}
    for well in lock_wells(actor, revisions):
        if well.revision != revisions[well.pk]:
            raise ConflictError(f"Someone changed {well.name} meanwhile, so nothing was saved.", "version")
    _write_first_models(actor, [one for one in proposals if one.after and not one.before])
    corrected = [(one.well, one.after) for one in proposals if one.after and one.before and not one.construction.since]
    for some in batches(corrected, 50):
        write_models(some)
    versions, trail = [], []
    for one in proposals:
        built, operation = one.construction, _workover(actor, one, reason)
        columns = {"has_model": one.is_derived, "operation": operation, "reason": reason, "saved_by": actor.user}
        versions.append(ConstructionVersion(well=one.well, since=built.since, document=built.to_dict(), **columns))
        changes = differences(flattened(one.previous), flattened(built)) if one.previous else {}
        changes |= model_differences(one.before, one.after) if one.before and one.after and not built.since else {}
        summary = f"Construction of {one.well}" + (f", from {spoken(built.since)}" if built.since else "")
        trail.append(actor.entry("construction.changed", summary, well=one.well, reason=reason, changes=changes))
    ConstructionVersion.objects.bulk_create(versions, 200)
    AuditEntry.objects.bulk_create(trail, 200)
    for ids in batches([one.well.pk for one in proposals if one.is_derived]):
        # A change of the template must no longer reach a model that follows the steel.
        AppliedTemplate.objects.filter(well__in=ids).delete()
    set_derived_limits(actor, [(one.well, one.limits) for one in proposals])
    mark_changed(revisions, edited=True)


def save_construction(actor: Actor, well: Well, document: Any) -> Proposal:
    """The very same construction is not stored twice."""
    actor.require(Role.ENGINEER)
    change = _checked(document)
    with transaction.atomic():
        well = lock_well(actor, well)
    # With no lock held, since it solves the model.
    proposal = _proposal(well, change)
    if proposal.is_news:
        with transaction.atomic():
            lock_well(actor, well, change.version)
            store_proposals(actor, [proposal], change.reason)
    return proposal


def store_from_file(actor: Actor, well: Well, spec: engine.Well) -> None:
    """The well is locked, and has the file's model and operations."""
    for built in spec.constructions:
        operation = None
        if built.since:
            line = {"at": built.since, "kind": "model_change"}
            operation = well.operations.filter(**line).first() or well.operations.create(logged_by=actor.user, **line)
        columns = {"has_model": True, "operation": operation, "reason": "From a well file", "saved_by": actor.user}
        well.construction_versions.create(since=built.since, document=built.to_dict(), **columns)
    if spec.construction:
        set_derived_limits(actor, [(well, limits_of(spec.construction))])


def _wall_logs(built: Construction | None) -> set[tuple[datetime, float]]:
    return {(log.at, log.wall_in) for pipe in built.strings for log in pipe.wall_logs} if built else set()


def on_operation_voided(actor: Actor, row: Operation, **_: Any) -> None:
    versions = row.well.construction_versions
    if not (own := list(versions.filter(operation=row).order_by("pk"))):
        return
    if versions.filter(pk__gt=own[0].pk, since__gte=row.at, operation__voided_at=None).exists():
        raise InputError("A later change of the construction builds on this one. Void that first.")
    restored = construction_of(row.well)
    # A measurement that went unnoticed with the workover would raise the limits again.
    if lost := _wall_logs(Construction.model_validate(own[-1].document)) - _wall_logs(restored):
        raise InputError(
            f"The wall log of {spoken(min(lost)[0])} would go with this change. "
            "Take it out of the construction first, and enter it again afterwards."
        )
    set_derived_limits(actor, [(row.well, limits_of(restored))])
