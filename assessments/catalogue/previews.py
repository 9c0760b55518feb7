"""What a change to a catalogue entry would do to the wells that follow it. Stores nothing."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

import pydantic
from django.db.models import Q, QuerySet
from django.utils import timezone

from assessments.results import staleness
from barriers.catalogue import entries
from barriers.modelling.loading import specs_of
from barriers.models import FailureMode
from barriers.models.rate import as_in_file
from riskengine import InputError
from riskengine import well as engine
from wells.actors import Actor
from wells.jobs import awaiting, running
from wells.models import Role, Well, name_key

Progress = Callable[[float], None]
# So many wells take about a second.
_MOST_IN_A_REQUEST = 25


@dataclass(frozen=True)
class Figures:
    # An open leak path has an infinite frequency, which plain JSON lacks.
    __pydantic_config__ = pydantic.ConfigDict(ser_json_inf_nan="strings")

    region: str
    frequency_per_hour: float | None
    limit_date: date | None


@dataclass(frozen=True)
class Effect:
    """Figures that cannot be computed are None, and `error` says why."""

    well_id: int
    name: str
    field: str
    before: Figures | None
    after: Figures | None
    error: str = ""

    @property
    def changes_region(self) -> bool:
        return bool(self.before and self.after and self.before.region != self.after.region)

    @property
    def changes_limit_date(self) -> bool:
        return bool(self.before and self.after and self.before.limit_date != self.after.limit_date)


@dataclass(frozen=True)
class Preview:
    """`effects` has every well that follows the entry, those that change region first."""

    stamp: str
    effects: list[Effect]
    overriding_wells: int

    @property
    def region_changes(self) -> int:
        return sum(effect.changes_region for effect in self.effects)

    @property
    def limit_date_changes(self) -> int:
        return sum(effect.changes_limit_date for effect in self.effects)


def _figures(spec: engine.Well, now: datetime) -> Figures:
    assessment = engine.assess(spec, engine.current_as_of(spec, now))
    limit = assessment.limit
    return Figures(assessment.region, assessment.frequency_per_hour, limit.date if limit else None)


def _with_values(spec: engine.Well, values: dict[str, dict[str, Any]]) -> engine.Well:
    def changed(mode: engine.FailureMode) -> engine.FailureMode:
        return engine.FailureMode.model_validate(mode.to_dict() | values[mode.id]) if mode.id in values else mode

    elements = (e.model_copy(update={"failure_modes": tuple(map(changed, e.failure_modes))}) for e in spec.elements)
    return spec.replace(elements=tuple(elements))


def effect_of(well: Well, spec: engine.Well, proposed: engine.Well, now: datetime) -> Effect:
    standing, before = staleness.standing_of(well), None
    try:
        if standing and not staleness.is_stale(well, standing):
            before = Figures(standing.region, standing.frequency_per_hour, standing.limit_date)
        else:
            before = _figures(spec, now)
        return Effect(well.pk, well.name, well.field.name, before, _figures(proposed, now))
    except InputError as error:
        return Effect(well.pk, well.name, well.field.name, before, None, str(error))


def effects_on(*changes: tuple[QuerySet[FailureMode], dict[str, Any]], report: Progress) -> list[Effect]:
    """Each change is some modes, and their new values as the well file spells them."""
    values: dict[int, dict[str, dict[str, Any]]] = defaultdict(lambda: defaultdict(dict))
    reached, now = Q(pk=None), timezone.now()
    for modes, new in changes:
        reached |= Q(pk__in=modes.values("well_id"))
        for well_id, mode in modes.values_list("well_id", "key"):
            values[well_id][mode] |= new
    wells = list(Well.objects.filter(reached).select_related("field", "standing"))
    effects = []
    for well, spec in specs_of(wells):
        effects.append(effect_of(well, spec, _with_values(spec, values[well.pk]), now))
        report(len(effects) / len(wells))
    return sorted(
        effects, key=lambda e: (not e.error, not e.changes_region, not e.changes_limit_date, name_key(e.name))
    )


def is_heavy(modes: QuerySet[FailureMode]) -> bool:
    return modes.values("well_id").distinct().count() > _MOST_IN_A_REQUEST


def from_job(actor: Actor, kind: str, arguments: dict[str, Any], seconds: float) -> Preview:
    kept = awaiting.result_of(actor, kind, arguments, running.PREVIEWS, seconds)
    return pydantic.TypeAdapter(Preview).validate_json(kept["preview"])


def finish(job: running.Run, preview: Preview) -> None:
    job.finish({"preview": pydantic.TypeAdapter(Preview).dump_json(preview).decode()})


def preview_change(
    actor: Actor, key: str, document: dict[str, Any], seconds: float = awaiting.LONGEST_WAIT_SECONDS
) -> Preview:
    """Takes what `barriers.catalogue.change_entry` takes, but needs no reason yet."""
    actor.require_company_wide(Role.MANAGER)
    change = entries.checked_change(actor, entries.entry_at(key), document | {"reason": "Preview"})
    if is_heavy(entries.linked_modes(None).filter(catalogue=key)):
        return from_job(actor, "catalogue_preview", {"name": key, "change": change.to_dict()}, seconds)
    return _preview(actor, key, document)


def run(job: running.Run) -> None:
    finish(job, _preview(job.actor, job.arguments["name"], job.arguments["change"], job.report))


def _preview(actor: Actor, key: str, document: dict[str, Any], report: Progress = lambda share: None) -> Preview:
    entry = entries.entry_at(key)
    change = entries.checked_change(actor, entry, document | {"reason": "Preview"})
    # Taken first, so that a well which changes during the computation makes the preview stale.
    stamp = entries.stamp_of(entry, change)
    changes = [(entries.following_modes(key), as_in_file(change.rate_columns))]
    if change.test_coverage not in (None, entry.test_coverage):
        changes.append((entries.covered_modes(entry), {"test_coverage": change.test_coverage}))
    effects = effects_on(*changes, report=report)
    overrides = entries.linked_modes(None).filter(catalogue=key, follows_catalogue=False)
    return Preview(stamp, effects, overrides.values("well_id").distinct().count())
