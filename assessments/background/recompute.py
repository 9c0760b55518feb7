"""Brings stored results up to date. Safe to run twice, at once, or out of order."""

import logging
from collections.abc import Sequence
from datetime import datetime

from django.utils import timezone

from assessments.alerts import catching_up, raising, summaries
from assessments.background.following import follow
from assessments.background.storing import Solved, store
from assessments.results import rolled, staleness
from assessments.results.details import detail_of
from barriers.modelling.loading import Document, load_documents
from riskengine import InputError
from riskengine import well as engine
from riskengine.doors.well_future import quiet_days
from wells.models import Well

logger = logging.getLogger(__name__)

BATCH = 25
# Up to twice as many, by the well's id, so that wells that were imported together do not all run out on one night.
_LEAST_DAYS_AHEAD = 45


def _solve(well: Well, document: Document, now: datetime) -> Solved:
    spec = engine.Well.model_validate(document)
    assessment = engine.assess(spec, engine.current_as_of(spec, now))
    detail = detail_of(assessment)
    # A well that has yet to start is assessed on its first day.
    most = _LEAST_DAYS_AHEAD + well.pk % _LEAST_DAYS_AHEAD if assessment.as_of <= now else 0
    quiet = quiet_days(assessment, most, raising.LIMIT_WARNINGS)
    ahead = rolled.days_ahead(assessment, quiet, detail["records"])
    return Solved(detail, ahead, quiet.limit_is_now, list(catching_up.missed_alerts(well, spec, detail["summary"])))


def recompute(ids: Sequence[int], in_bulk: bool = False) -> None:
    """One well's failure is stored as that well's error, and stops no other."""
    read = Well.objects.filter(pk__in=ids).select_related("field", "standing").order_by("pk")
    if not (wells := [well for well in read if staleness.is_stale(well, staleness.standing_of(well))]):
        return
    documents = load_documents(wells)
    now = timezone.now()
    outcomes: dict[int, Solved | str] = {}
    for well in wells:
        try:
            outcomes[well.pk] = _solve(well, documents[well.pk], now)
        except InputError as error:
            outcomes[well.pk] = str(error)
        except Exception as error:
            logger.exception("Assessing well %s failed", well.pk)
            outcomes[well.pk] = f"The computation failed ({type(error).__name__}). The server's log has the details."
    store(wells, outcomes, now, in_bulk)
    follow([well.pk for well in wells], in_bulk)
    if any(well.changed_in for well in wells):
        summaries.summarise()
