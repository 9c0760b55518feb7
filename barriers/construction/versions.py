"""The constructions that wells have now."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.http import Http404

from barriers.modelling.loading import constructions_of, spec_of
from riskengine.construction import Construction, WallLoss, wall_losses
from wells.models import Well
from wells.revisions import batches


def current_constructions(wells: Iterable[int]) -> dict[int, Construction]:
    stored = {well: built for ids in batches(list(wells)) for well, built in constructions_of(list(ids)).items()}
    return {well: Construction.model_validate(built[-1]) for well, built in stored.items()}


def construction_of(well: Well) -> Construction | None:
    return current_constructions([well.pk]).get(well.pk)


def construction_or_404(well: Well) -> Construction:
    if built := construction_of(well):
        return built
    raise Http404(f"{well.name} has no construction yet.")


def dated(built: Construction, since: datetime | None) -> Construction:
    return built.model_copy(update={"since": since})


def losses_of(well: Well, built: Construction) -> list[WallLoss]:
    if well.modelled and any(pipe.wall_logs for pipe in built.strings):
        return spec_of(well).wall_losses(built)
    return wall_losses(built, well.production_start) if well.production_start else []


def flattened(built: Construction | None) -> dict[str, Any]:
    """Each value under a name of its own, for the audit trail."""
    document = built.to_dict() if built else {}
    parts = {f"annulus {name}": fluid for name, fluid in document.pop("annuli", {}).items()}
    for key, noun in (("strings", "string"), ("equipment", "equipment"), ("reservoirs", "reservoir")):
        parts |= {f"{noun} {number}": part for number, part in enumerate(document.pop(key, ()), 1)}
    return document | {f"{name}, {key}": value for name, part in parts.items() for key, value in part.items()}
