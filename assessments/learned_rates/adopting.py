"""A manager previews a learned rate, puts it in use, and can take it back. Nothing else does."""

import hashlib
from typing import Annotated, Any

import pydantic
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from assessments.catalogue import previews
from assessments.catalogue.previews import Preview, effects_on
from assessments.learned_rates import learning
from assessments.models import Adoption
from barriers.catalogue import entries
from barriers.models import CatalogueEntry, FailureMode
from barriers.models.rate import LAW_COLUMNS, as_in_file, rate_columns_of
from riskengine import InputError
from riskengine import well as engine
from riskengine.support.schema import Name, Schema, Text
from riskengine.support.spelling import counted, spoken
from wells.actors import Actor, ConflictError, Voiding, differences
from wells.jobs.awaiting import LONGEST_WAIT_SECONDS
from wells.jobs.running import Run
from wells.models import AuditEntry, Role
from wells.people.accounts import RowId
from wells.revisions import lock_wells, mark_changed


class Scope(Schema):
    """Without a field, the whole company."""

    field: RowId | None = None


class Adopting(Scope):
    """`stamp` comes from the preview."""

    stamp: Name
    reason: Annotated[Text, pydantic.Field(min_length=1)]


def _require(actor: Actor, field: int | None) -> None:
    (actor.require if field else actor.require_company_wide)(Role.MANAGER)


def _columns(rate: dict[str, Any]) -> dict[str, Any]:
    return rate_columns_of(engine.FailureMode.parse({"id": "any", "type": "monitored", **rate}))


def _modes(key: str, field: int | None) -> QuerySet[FailureMode]:
    """Those that an adoption reaches. A well's own override is left alone."""
    if field is None:
        return entries.following_modes(key)
    earlier = learning.in_force(key).get((key, field))
    adopted = (
        Q(**{name: value for name, value in _columns(earlier.after).items() if name in LAW_COLUMNS})
        if earlier
        else Q(pk=None)
    )
    return FailureMode.objects.filter(Q(follows_catalogue=True) | adopted, catalogue=key, well__field=field)


def _proposal(actor: Actor, key: str, field: int | None) -> tuple[learning.Lesson, dict[str, Any], str]:
    _require(actor, field)
    entry = entries.entry_at(key)
    lesson = next((one for one in learning.lessons(actor.user, key) if (one.field and one.field.pk) == field), None)
    if lesson is None or lesson.learned is None:
        raise InputError("Nothing has been learned here: there is no record, or the entry allows no doubt.")
    failures, in_wells = counted(lesson.record.failures, "failure"), counted(lesson.wells, "well")
    rate = learning.law_with(entry, min(lesson.learned.mean, 1)) | {
        "error_factor": learning.three_figures(min(lesson.learned.error_factor, 1000)),
        "source": f"Learned from {failures} in {in_wells}, to {spoken(timezone.now())}",
        "illustrative": entry.illustrative,
    }
    wells = sorted(set(_modes(key, field).values_list("well_id", "well__revision")))
    return lesson, rate, hashlib.sha256(repr((entry.version, field, rate, wells)).encode()).hexdigest()[:20]


def preview(actor: Actor, key: str, document: Any, seconds: float = LONGEST_WAIT_SECONDS) -> Preview:
    field = Scope.parse(document).field
    _require(actor, field)
    # The lesson is drawn from every well that is linked to the entry.
    if previews.is_heavy(entries.linked_modes(actor.user).filter(catalogue=entries.entry_at(key).key)):
        return previews.from_job(actor, "adoption_preview", {"name": key, "field": field}, seconds)
    return _preview(actor, key, field)


def run_preview(job: Run) -> None:
    previews.finish(job, _preview(job.actor, job.arguments["name"], job.arguments["field"], job.report))


def _preview(actor: Actor, key: str, field: int | None, report: previews.Progress = lambda share: None) -> Preview:
    _, rate, stamp = _proposal(actor, key, field)
    others = entries.linked_modes(actor.user).filter(catalogue=key, **({"well__field": field} if field else {}))
    return Preview(
        stamp,
        effects_on((_modes(key, field), as_in_file(_columns(rate))), report=report),
        others.exclude(pk__in=_modes(key, field)).values("well_id").distinct().count(),
    )


def _put_in_use(actor: Actor, entry: CatalogueEntry, adoption: Adoption, rate: dict[str, Any], reason: str) -> None:
    if adoption.field_id is None:
        names = {"equipment_class": entry.equipment_class, "failure_mode": entry.failure_mode}
        entries.change_entry(actor, entry.key, names | rate | {"version": entry.version, "reason": reason})
        return
    modes = _modes(entry.key, adoption.field_id)
    wells = lock_wells(actor, modes.values_list("well_id", flat=True))
    modes.update(follows_catalogue=entry.has_law_of(_columns(rate)), **_columns(rate))
    AuditEntry.objects.bulk_create(
        actor.entry(
            "model.rate_changed", f"Learned rate of {entry}", well=well, reason=reason, changes=differences({}, rate)
        )
        for well in wells
    )
    mark_changed([well.pk for well in wells], edited=True)


def _locked_entry(actor: Actor, key: str, field: int | None) -> CatalogueEntry:
    _require(actor, field)
    lock_wells(actor, _modes(key, field).values_list("well_id", flat=True))
    return entries.entry_at(key, lock=True)


@transaction.atomic
def adopt(actor: Actor, key: str, document: Any) -> Adoption:
    asked = Adopting.parse(document)
    entry = _locked_entry(actor, key, asked.field)
    lesson, rate, stamp = _proposal(actor, key, asked.field)
    if stamp != asked.stamp:
        raise ConflictError("The record or the wells have changed since the preview. Preview again.", "version")
    earlier = learning.in_force(key).get((key, asked.field)) if asked.field else None
    before = earlier.after if earlier else entries.values_in_file(entry)
    adoption = Adoption(
        entry=key,
        field=lesson.field,
        before=before,
        after=rate,
        evidence=lesson.evidence,
        reason=asked.reason,
        adopted_by=actor.user,
    )
    _put_in_use(actor, entry, adoption, rate, asked.reason)
    adoption.save()
    actor.record(
        "rate.adopted",
        f"Learned rate of {entry}",
        field=lesson.field,
        reason=asked.reason,
        changes=differences(before, rate) | differences({}, lesson.evidence),
    )
    return adoption


@transaction.atomic
def undo(actor: Actor, adoption: Adoption, document: Any) -> None:
    key, field = adoption.entry, adoption.field_id
    entry, reason = _locked_entry(actor, key, field), Voiding.parse(document).reason
    if learning.in_force(key).get((key, field)) != adoption or (
        field is None and not entry.has_law_of(_columns(adoption.after))
    ):
        raise ConflictError("This rate is no longer the one in use, so it cannot be undone.")
    is_first_of_field = field and Adoption.objects.filter(entry=key, field=field, undone_at=None).count() == 1
    rate = entries.values_in_file(entry) if is_first_of_field else adoption.before
    _put_in_use(actor, entry, adoption, rate, reason)
    Adoption.objects.filter(pk=adoption.pk).update(undone_at=timezone.now())
    actor.record(
        "rate.undone",
        f"Learned rate of {entry}",
        field=adoption.field,
        reason=reason,
        changes=differences(adoption.after, rate),
    )


def adoptions(actor: Actor) -> QuerySet[Adoption]:
    rows = Adoption.objects.select_related("field", "adopted_by")
    return rows if actor.user is None or actor.sees_all_fields else rows.filter(field__in=actor.user.fields.all())
