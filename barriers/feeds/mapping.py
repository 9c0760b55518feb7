"""Which tag is which annulus. A pattern is only a quick way to write the table."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta
from typing import Annotated, Any

import pydantic
from django.db import IntegrityError, transaction
from django.utils import timezone

from barriers.feeds.connecting import locked
from barriers.models import Annulus, Feed, FeedTag
from barriers.pressures.readings import set_annulus
from barriers.pressures.units import AnnulusName, Unit
from riskengine import InputError, Problem
from riskengine.support.schema import Name, Schema, Text
from wells.actors import Actor, ConflictError
from wells.models import AuditEntry, Field, Role, Well
from wells.models.well import name_key
from wells.revisions import lock_wells
from wells.touches import touch

TagName = Annotated[Text, pydantic.Field(min_length=1, max_length=400)]
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")


class TagRow(Schema):
    """The field is needed only where two wells share a name."""

    tag: TagName
    well: Name
    annulus: AnnulusName
    unit: Unit
    field: Name | None = None


class TagTable(Schema):
    tags: Annotated[tuple[TagRow, ...], pydantic.Field(min_length=1, max_length=10_000)]


class TagPattern(Schema):
    """Without annuli, it covers those that each well has."""

    pattern: TagName
    unit: Unit
    field: Name | None = None
    annuli: Annotated[tuple[AnnulusName, ...], pydantic.Field(max_length=12)] = ()

    def _problems(self) -> Iterator[Problem]:
        used = set(_PLACEHOLDER.findall(self.pattern))
        if "well" not in used or used - {"well", "annulus", "field"}:
            yield Problem("pattern", "Must hold {well}, and may hold {annulus} and {field}.")
        elif "annulus" not in used and len(self.annuli) != 1:
            yield Problem("annuli", "Name one annulus, or put {annulus} in the pattern.")


def _filled(pattern: str, well: Well, annulus: str) -> str:
    words = {"well": well.name, "annulus": annulus, "field": well.field.name}
    return _PLACEHOLDER.sub(lambda found: words[found[1]], pattern)


def rows_of_pattern(actor: Actor, document: Any) -> list[dict[str, str]]:
    """A row for each annulus that has no tag yet. Nothing is stored."""
    actor.require_company_wide(Role.ADMIN)
    asked = TagPattern.parse(document)
    wells = Well.objects.select_related("field").prefetch_related("annuli").order_by("field__key", "key")
    if asked.field is not None:
        if not Field.objects.filter(key=name_key(asked.field)).exists():
            raise InputError(f"There is no field '{asked.field}'.", "field")
        wells = wells.filter(field__key=name_key(asked.field))
    mapped = set(FeedTag.objects.values_list("annulus__well", "annulus__name"))
    rows = [
        {
            "tag": _filled(asked.pattern, well, name),
            "well": well.name,
            "annulus": name,
            "unit": asked.unit,
            "field": well.field.name,
        }
        for well in wells
        for name in dict.fromkeys(asked.annuli or [annulus.name for annulus in well.annuli.all()])
        if (well.pk, name) not in mapped
    ]
    if not rows:
        raise InputError("No annulus is left without a tag. If the wells have none yet, name them.", "annuli")
    return rows


def _wells_of(feed: Feed, rows: tuple[TagRow, ...]) -> list[Well]:
    """Each row's well, or every problem of the table."""
    by_name = defaultdict(list)
    for well in Well.objects.select_related("field"):
        by_name[well.key].append(well)
    fed = set(FeedTag.objects.values_list("annulus__well", "annulus__name"))
    taken, wells, problems = set(feed.tags.values_list("name", flat=True)), [], []
    for index, row in enumerate(rows):
        found = [
            one for one in by_name[name_key(row.well)] if row.field is None or one.field.key == name_key(row.field)
        ]
        if len(found) != 1:
            unknown = f"Unknown well '{row.well}'" + ("." if row.field is None else f" in field '{row.field}'.")
            why = f"Several wells are named '{row.well}'. Give the field." if found else unknown
            problems.append(Problem(f"tags[{index}].well", why))
            continue
        if (found[0].pk, row.annulus) in fed:
            problems.append(Problem(f"tags[{index}].annulus", f"{row.annulus} of {row.well} has a tag already."))
        elif row.tag in taken:
            problems.append(Problem(f"tags[{index}].tag", f"'{row.tag}' is mapped to another annulus."))
        fed.add((found[0].pk, row.annulus))
        taken.add(row.tag)
        wells.append(found[0])
    if problems:
        raise InputError(problems)
    return wells


def _entry(actor: Actor, action: str, tag: FeedTag, well: Well) -> AuditEntry:
    return actor.entry(action, f"{tag.annulus}: {tag.name} in {tag.unit}, from {tag.feed.name}", well=well)


@transaction.atomic
def map_tags(actor: Actor, feed: Feed, document: Any) -> int:
    """All or nothing. An annulus that a well lacks is added."""
    feed, rows, now = locked(actor, feed), TagTable.parse(document).tags, timezone.now()
    wells = _wells_of(feed, rows)
    lock_wells(actor, (well.pk for well in wells))
    annuli = {(annulus.well_id, annulus.name): annulus for annulus in Annulus.objects.all()}
    tags = [
        FeedTag(
            feed=feed,
            annulus=annuli.get((well.pk, row.annulus))
            or set_annulus(actor, well, {"name": row.annulus, "unit": row.unit}),
            name=row.tag,
            unit=row.unit,
            read_to=now - timedelta(feed.backfill_days),
            stops_at=now + timedelta(minutes=feed.stopped_after_minutes),
        )
        for row, well in zip(rows, wells, strict=True)
    ]
    try:
        FeedTag.objects.bulk_create(tags, 500)
    except IntegrityError:
        raise ConflictError("Someone has just mapped one of these annuli, so nothing was saved.") from None
    trail = [_entry(actor, "feed.mapped", tag, well) for tag, well in zip(tags, wells, strict=True)]
    AuditEntry.objects.bulk_create(trail, 500)
    Feed.objects.filter(pk=feed.pk).update(next_poll=now)
    touch(well.pk for well in wells)
    return len(tags)


@transaction.atomic
def unmap_tag(actor: Actor, tag: FeedTag) -> None:
    """Its readings stay."""
    actor.require_company_wide(Role.ADMIN)
    _entry(actor, "feed.unmapped", tag, tag.annulus.well).save()
    tag.delete()
    touch([tag.annulus.well_id])
