"""Previews, approves and undoes links, and tells whether each still stands."""

import hashlib
import json
from dataclasses import dataclass
from typing import Annotated, Any

import pydantic
from django.db import transaction
from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone

from assessments.catalogue import previews
from assessments.links.catalogue_rate import CatalogueRate
from assessments.links.field_counts import FieldCounts
from assessments.links.kind import Link, Values
from assessments.links.mode_probability import ModeProbability
from assessments.links.rif_reviews import RifReviews
from assessments.models import Study, StudyLink
from riskengine import InputError
from riskengine.support.schema import Name, Schema, Text
from wells.actors import COMMAND_LINE, Actor, ConflictError, Voiding, differences
from wells.jobs.awaiting import LONGEST_WAIT_SECONDS
from wells.jobs.running import Run
from wells.models import Role, User, Well

KINDS: dict[str, type[Link]] = {
    "catalogue_rate": CatalogueRate,
    "mode_probability": ModeProbability,
    "rif_reviews": RifReviews,
    "field_counts": FieldCounts,
}


class Approving(Schema):
    """`stamp` comes from the preview of the same `link`."""

    link: dict[str, Any]
    stamp: Name
    reason: Annotated[Text, pydantic.Field(min_length=1)]


@dataclass(frozen=True)
class LinkPreview(previews.Preview):
    now: str = ""
    then: str = ""


def _link(actor: Actor, study: Study, options: Any) -> Link:
    suited = [name for name, kind in KINDS.items() if study.kind in kind.study_kinds]
    if options.get("kind") not in suited:
        raise InputError(f"Must be {' or '.join(suited)}." if suited else "This study gives no probability.", "kind")
    kind = KINDS[options["kind"]]
    return kind(actor, study, kind.options_class.parse(options))


def _require(actor: Actor, link: Link, role: str) -> None:
    (actor.require_company_wide if link.is_company_wide else actor.require)(role)


@transaction.atomic
def _stamped(link: Link) -> tuple[str, Values, Values]:
    state, before, after = link.lock(), link.in_use(), link.offered()
    return hashlib.sha256(json.dumps([state, before, after], sort_keys=True).encode()).hexdigest()[:20], before, after


def _effects(link: Link, report: previews.Progress = lambda share: None) -> previews.Preview:
    stamp, _, after = _stamped(link)
    return previews.Preview(stamp, link.effects(after, report), 0)


def run_preview(job: Run) -> None:
    study = get_object_or_404(Study.objects.visible_to(job.actor.user), pk=job.arguments["study"])
    previews.finish(job, _effects(_link(job.actor, study, job.arguments["link"]), job.report))


def preview(actor: Actor, study: Study, options: Any, seconds: float = LONGEST_WAIT_SECONDS) -> LinkPreview:
    link = _link(actor, study, options)
    _require(actor, link, Role.ENGINEER)
    words = {"now": link.described(link.in_use()), "then": link.described(link.offered())}
    arguments = {"name": study.name, "study": study.pk, "link": options}
    found = previews.from_job(actor, "link_preview", arguments, seconds) if link.is_heavy else _effects(link)
    return LinkPreview(found.stamp, found.effects, 0, **words)


def _record(actor: Actor, row: StudyLink, action: str, reason: str, before: Values, after: Values) -> None:
    summary, changes = f"Study '{row.study}': {row.summary}", differences(before, after)
    actor.record(action, summary, well=row.well, field=row.field, reason=reason, changes=changes)


@transaction.atomic
def approve(actor: Actor, study: Study, document: Any) -> StudyLink:
    asked = Approving.parse(document)
    link = _link(actor, study, asked.link)
    _require(actor, link, Role.MANAGER)
    stamp, before, after = _stamped(link)
    if stamp != asked.stamp:
        raise ConflictError("The study or the wells have changed since the preview. Preview again.", "version")
    link.put(after, asked.reason)
    row = study.links.create(
        study_version=study.version,
        kind=asked.link["kind"],
        options=link.options.to_dict(),
        target=link.target,
        well=link.well,
        field=link.field,
        summary=link.described(after),
        before=before,
        after=after,
        reason=asked.reason,
        approved_by=actor.user,
    )
    _record(actor, row, "link.approved", asked.reason, before, after)
    return row


def visible_to(user: User) -> QuerySet[StudyLink]:
    links = StudyLink.objects.filter(study__in=Study.objects.visible_to(user)).select_related("study", "approved_by")
    return links.filter(Q(well=None) | Q(well__in=Well.objects.visible_to(user)))


def _is_latest(row: StudyLink) -> bool:
    return StudyLink.objects.filter(target=row.target, undone_at=None).first() == row


def _is_in_use(link: Link, values: Values) -> bool:
    try:
        return link.in_use() == values
    except InputError:
        # Its target has left the well's model.
        return False


def state_of(row: StudyLink) -> tuple[str, str]:
    """``in_force``, ``source_moved``, ``overwritten``, ``superseded`` or ``undone``; and what the source gives instead."""
    if row.undone_at or not _is_latest(row):
        return "undone" if row.undone_at else "superseded", ""
    try:
        link = _link(COMMAND_LINE, row.study, row.options)
        if not _is_in_use(link, row.after):
            return "overwritten", ""
        offered = link.offered()
    except InputError as error:
        return "source_moved", error.problems[0].message
    return ("in_force", "") if offered == row.after else ("source_moved", link.described(offered))


def _is_behind(row: StudyLink) -> bool:
    """Its study gives other values now, or would with the counts that the log now holds."""
    if (state := state_of(row)[0]) != "in_force":
        return state == "source_moved"
    counts = row.study.links.filter(kind="field_counts", undone_at=None).first()
    return counts is not None and state_of(counts)[0] == "source_moved"


def moved_under(well: Well) -> list[StudyLink]:
    """The links that a well's figures rest on, whose studies now say otherwise."""
    entries = {
        f"entry/{key}"
        for key in well.failuremode_set.filter(follows_catalogue=True).values_list("catalogue", flat=True)
    }
    rows = StudyLink.objects.filter(Q(well=well) | Q(target__in=entries), undone_at=None).select_related("study")
    return [row for row in rows if _is_behind(row)]


@transaction.atomic
def undo(actor: Actor, row: StudyLink, document: Any) -> None:
    link, reason = _link(actor, row.study, row.options), Voiding.parse(document).reason
    _require(actor, link, Role.MANAGER)
    link.lock()
    if not _is_latest(row) or link.in_use() != row.after:
        raise ConflictError("These values are no longer the ones in use, so they cannot be undone.")
    restored = link.restored(row.before)
    link.put(restored, reason)
    StudyLink.objects.filter(pk=row.pk).update(undone_at=timezone.now())
    _record(actor, row, "link.undone", reason, row.after, restored)
