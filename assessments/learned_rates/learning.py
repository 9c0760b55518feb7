"""Failure rates learned from the fleet's own log, with the catalogue as the prior. Changes nothing."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone

from assessments.learned_rates.pooling import pooled_from, pooled_model, pooled_rate
from assessments.models import Adoption, Study, StudyLink
from assessments.results import rolled, staleness
from assessments.results.details import records_by_entry
from barriers.catalogue import entries as catalogue
from barriers.modelling.loading import specs_of
from barriers.models import CatalogueEntry
from riskengine import well as engine
from riskengine.doors.rate_learning import contradicts
from riskengine.doors.well_definitions import reference_rate, scale_for
from riskengine.hba import Hba, LearnedRate, learn_rate
from riskengine.well import FailureRecord
from wells.models import Field, User, Well


@dataclass(frozen=True)
class Lesson:
    """For one field, or with none for all that the reader may see. ``learned`` is None where the prior allows no doubt."""

    entry: CatalogueEntry
    field: Field | None
    wells: int
    record: FailureRecord
    prior: dict[str, float]
    in_use: float
    learned: LearnedRate | None
    contradicted: bool
    # The hierarchical model of all fields that a field's rate comes from, where several have a record.
    pool: Hba | None = None

    @property
    def evidence(self) -> dict[str, Any]:
        counts = {
            "wells": self.wells,
            "hours_survived": self.record.calendar_hours,
            "weighted_hours": self.record.hours,
            "failures": self.record.failures,
        }
        return counts | {
            "windows_hours": self.record.windows_hours,
            "prior": self.prior,
            "fields_pooled": len(self.pool.sources) if self.pool else 1,
            "learned": self.learned and asdict(self.learned),
        }


def rate_of(values: dict[str, Any]) -> float:
    """Of a law as the well file spells it: its constant rate, or that of a Weibull law at the reference age."""
    return reference_rate(**values["weibull"]) if values.get("weibull") else values.get("rate_per_hour") or 0


def three_figures(value: float) -> float:
    return float(f"{value:.3g}")


def law_with(entry: CatalogueEntry, rate_per_hour: float) -> dict[str, Any]:
    """The entry's kind of law, rounded, for which ``rate_of`` gives this rate."""
    if shape := entry.weibull_shape:
        return {"weibull": {"shape": shape, "scale_hours": round(scale_for(shape, rate_per_hour))}}
    return {"rate_per_hour": three_figures(rate_per_hour)}


def _stored_records(wells: QuerySet[Well]) -> Iterator[tuple[int, dict[str, Any]]]:
    """A stale result's record is never used: that well's log is read afresh."""
    current = wells.exclude(staleness.stale_condition())
    rows = current.values_list("pk", "field_id", "detail__records", "standing__solved_on", "ahead__records_per_day")
    fresh = {pk: (field, rolled.records(solved, on, per_day)) for pk, field, solved, on, per_day in rows}
    yield from fresh.values()
    left = [pk for pk in wells.values_list("pk", flat=True) if pk not in fresh]
    for well, spec in specs_of(list(wells.select_related("field").in_bulk(left).values())):
        yield well.field_id, records_by_entry(spec, engine.current_as_of(spec, timezone.now()))


def in_force(key: str | None = None) -> dict[tuple[str, int | None], Adoption]:
    """The latest adoption that is not undone, by entry and field."""
    rows = Adoption.objects.filter(undone_at=None, **({"entry": key} if key else {})).order_by("pk")
    return {(adoption.entry, adoption.field_id): adoption for adoption in rows}


def _pooled_links(key: str) -> QuerySet[StudyLink]:
    """Those that gave an entry a rate from a study of its own record, latest first."""
    mark = pooled_from(key)
    pooled = Study.objects.filter(Q(versions__reason=mark) | Q(notes__contains=mark))
    return StudyLink.objects.filter(target=f"entry/{key}", undone_at=None, study__in=pooled.values("pk"))


def _prior(entry: CatalogueEntry, adoption: Adoption | None) -> dict[str, float]:
    """A rate that was adopted, or linked from the pooled record, already holds the record.

    So learning starts again from what it replaced.
    """
    values, adopted = catalogue.values_in_file(entry), rate_of(adoption.after) if adoption else None
    for link in _pooled_links(entry.key):
        if rate_of(link.after) == rate_of(values) != adopted:
            values = link.before
    if adoption and rate_of(values) == adopted:
        return adoption.evidence["prior"]
    return {"rate_per_hour": rate_of(values), "error_factor": values.get("error_factor") or 1}


def _gathered(wells: QuerySet[Well], entries: dict[str, CatalogueEntry]) -> dict[str, dict[int, list[FailureRecord]]]:
    """By entry and field, a record for each well."""
    gathered: dict[str, dict[int, list[FailureRecord]]] = defaultdict(lambda: defaultdict(list))
    for field, records in _stored_records(wells.filter(modelled=True).order_by("pk")):
        for name in records.keys() & entries.keys():
            # A mode that ages by another shape says nothing of this entry's law.
            shape = entries[name].weibull_shape or 1
            if alike := [FailureRecord(*values) for own_shape, *values in records[name] if own_shape == shape]:
                gathered[name][field].append(FailureRecord.total(alike))
    return gathered


def _lesson(
    entry: CatalogueEntry,
    field: Field | None,
    parts: list[FailureRecord],
    prior: dict[str, float],
    adoptions: dict[tuple[str, int | None], Adoption],
    pool: Hba | None = None,
) -> Lesson:
    record = FailureRecord.total(parts)
    adopted = adoptions.get((entry.key, field.pk)) if field else None
    in_use = rate_of(adopted.after if adopted else catalogue.values_in_file(entry))
    learned = pooled_rate(pool, field) if pool and field else None
    if not learned and prior["rate_per_hour"] and prior["error_factor"] > 1:
        learned = learn_rate(record, **prior)
    return Lesson(entry, field, len(parts), record, prior, in_use, learned, contradicts(record, in_use), pool)


def lessons(user: User | None, key: str | None = None) -> list[Lesson]:
    """For every entry with a record; or for one entry, followed by each of its fields.

    A field's rate is pooled with all the others, seen or not, so that it does not depend on who asks.
    """
    entries = {
        name: entry for name, entry in catalogue.entries().items() if entry.probability is None and key in (None, name)
    }
    fields, seen = Field.objects.in_bulk(), set(Field.objects.visible_to(user).values_list("pk", flat=True))
    adoptions, found = in_force(key), []
    for name, by_field in _gathered(Well.objects.visible_to(None if key else user), entries).items():
        own = {field: parts for field, parts in by_field.items() if field in seen}
        if not own:
            continue
        entry, prior = entries[name], _prior(entries[name], adoptions.get((name, None)))
        found.append(_lesson(entry, None, [part for parts in own.values() for part in parts], prior, adoptions))
        if key:
            records = {fields[field]: FailureRecord.total(parts) for field, parts in by_field.items()}
            pool = pooled_model(records, prior)
            found += [_lesson(entry, fields[field], parts, prior, adoptions, pool) for field, parts in own.items()]
    if key:
        return sorted(found, key=lambda lesson: (lesson.field is not None, str(lesson.field)))
    return sorted(found, key=lambda lesson: (not lesson.contradicted, -lesson.record.failures, str(lesson.entry)))
