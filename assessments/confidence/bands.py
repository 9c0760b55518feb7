"""A well's confidence band: computed in the background when first asked for, and given out only while current."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db import transaction
from django.utils import timezone

from assessments.models import Band
from barriers.modelling.loading import spec_of
from riskengine import __version__
from riskengine import well as engine
from riskengine.well import confidence_band
from wells.actors import Actor
from wells.jobs import running
from wells.models import User, Well

ESTIMATE_DRAWS = 100


@dataclass(frozen=True)
class BandReading:
    """``status`` is ``current``, ``queued``, ``running``, ``failed`` or ``not_modelled``."""

    status: str
    revision: int | None = None
    progress: float = 0
    error: str | None = None
    band: dict[str, Any] | None = None
    job: int | None = None
    estimate: dict[str, Any] | None = None


def _basis(revision: int, day: date) -> dict[str, Any]:
    return {"revision": revision, "day": day, "engine_version": __version__}


def _current(well: Well) -> tuple[Band | None, dict[str, Any]]:
    basis = _basis(Well.objects.values_list("revision", flat=True).get(pk=well.pk), timezone.now().date())
    band = Band.objects.select_related("job").filter(well=well, **basis).first()
    return band if band and (band.result or (band.job and not band.job.cancelled)) else None, basis


@transaction.atomic
def _queue(well: Well, user: User | None) -> Band:
    Band.objects.bulk_create([Band(well_id=well.pk)], ignore_conflicts=True)
    # Readers who come at once wait here, and then find the first one's job.
    Band.objects.select_for_update().get(well=well)
    band, basis = _current(well)
    if band is None:
        band = Band(
            well_id=well.pk, job=running.start(Actor(user, "background"), "confidence", {"well": well.pk}), **basis
        )
        band.save()
    return band


def read(well: Well, user: User | None = None) -> BandReading:
    """Queues the work, once, if there is no band for the well's present revision, day and engine."""
    if not well.modelled:
        return BandReading("not_modelled")
    try:
        band = _current(well)[0] or _queue(well, user)
    except running.TooManyJobsError:
        # It is started by a later asking, once the user's other jobs have made room.
        return BandReading("queued", well.revision)
    if band.result:
        return BandReading("current", band.revision, 1, band=band.result)
    assert band.job
    return BandReading(
        band.job.state,
        band.revision,
        running.progress_of(band.job),
        band.job.error or None,
        job=band.job_id if user and band.job.user_id == user.pk else None,
        estimate=band.estimate if band.job.state == "running" else None,
    )


def run(job: running.Run) -> None:
    waiting = Band.objects.filter(well_id=job.arguments["well"], job_id=job.id)
    if not waiting.exists():
        job.finish(None)
        return
    # The revision is read before the model, so a change in between leaves a band that is never current.
    well, now = Well.objects.select_related("field").get(pk=job.arguments["well"]), timezone.now()
    spec = spec_of(well)
    assessment = engine.assess(spec, engine.current_as_of(spec, now))
    waiting.update(estimate=confidence_band(assessment, ESTIMATE_DRAWS).to_dict(), **_basis(well.revision, now.date()))
    band = confidence_band(assessment, progress=job.report)
    with transaction.atomic():
        waiting.update(result=band.to_dict(), estimate=None, **_basis(well.revision, now.date()))
        job.finish(None)
