"""Hands a construction's limits to the annuli that are watched. A typed MAASP stays beside them."""

from collections.abc import Mapping, Sequence

from barriers.models import Annulus
from barriers.pressures.readings import hold_against_readings, new_annulus
from riskengine.construction import AnnulusLimits, Construction, annulus_limits
from wells.actors import Actor, differences
from wells.models import AuditEntry, Well
from wells.revisions import batches

Limits = dict[str, AnnulusLimits]
# The typed MAASP of each annulus that has one, in bar.
TypedLimits = Mapping[str, float]


def limits_of(built: Construction | None) -> Limits:
    return annulus_limits(built) if built else {}


def typed_limits(well: Well) -> TypedLimits:
    return {name: bar for name, bar in well.annuli.values_list("name", "typed_maasp_bar") if bar is not None}


def doubt_about(limits: AnnulusLimits) -> str:
    doubts = (("It lacks", limits.missing), ("It assumes", limits.assumed))
    return " ".join(f"{opening} {', '.join(what)}." for opening, what in doubts if what)


def _figures(annulus: Annulus) -> dict[str, float | None]:
    return {"limit from the construction, bar": annulus.derived_bar, "MAASP in force, bar": annulus.maasp_bar}


def _take(annulus: Annulus, limits: AnnulusLimits | None) -> None:
    bar = limits.limit_bar if limits else None
    annulus.derived_bar = None if bar is None else round(bar, 3)
    annulus.derived_doubt = doubt_about(limits) if limits else ""
    annulus.settle_maasp()


def set_derived_limits(actor: Actor, wells: Sequence[tuple[Well, Limits]]) -> None:
    """The wells are locked. A new annulus awaits no reading until it has had one: many cannot be read at all."""
    for some in batches(wells):
        stored: dict[int, dict[str, Annulus]] = {well.pk: {} for well, _ in some}
        for annulus in Annulus.objects.filter(well__in=stored):
            stored[annulus.well_id][annulus.name] = annulus
        new, trail = list[Annulus](), list[AuditEntry]()
        for well, limits in some:
            known = [name for name, one in limits.items() if one.limit_bar is not None]
            for annulus in ({name: new_annulus(well, name, "bar") for name in known} | stored[well.pk]).values():
                before, doubt, had_limit = _figures(annulus), annulus.derived_doubt, annulus.limit_bar is not None
                _take(annulus, limits.get(annulus.name))
                changes = differences(before, _figures(annulus))
                if annulus.pk is None:
                    new.append(annulus)
                elif changes or doubt != annulus.derived_doubt:
                    annulus.save()
                    hold_against_readings(annulus, not had_limit)
                if changes:
                    trail.append(
                        actor.entry("annulus.changed", f"{annulus}, from the construction", well=well, changes=changes)
                    )
        Annulus.objects.bulk_create(new, 500)
        AuditEntry.objects.bulk_create(trail, 500)
