"""Whether a well's stored result is current: of its revision, of today, and of this engine."""

from datetime import date

from django.db.models import F, Q, QuerySet
from django.utils import timezone

from assessments.models import Standing
from riskengine import __version__
from wells.models import Well


def is_stale(well: Well, standing: Standing | None, today: date | None = None) -> bool:
    if not well.modelled:
        return False
    current = (well.revision, today or timezone.now().date(), __version__, "")
    return standing is None or (standing.revision, standing.day, standing.engine_version, standing.error) != current


def stale_condition() -> Q:
    current = Q(
        standing__isnull=False,
        standing__revision=F("revision"),
        standing__day__isnull=False,
        standing__day=timezone.now().date(),
        standing__engine_version=__version__,
        standing__error="",
    )
    return Q(modelled=True) & ~current


def stale_wells() -> QuerySet[Well]:
    return Well.objects.filter(stale_condition())


def awaited() -> QuerySet[Well]:
    """Stale wells whose results can be expected soon, which leaves out those that have failed."""
    return stale_wells().exclude(standing__error__gt="")


def standing_of(well: Well) -> Standing | None:
    return getattr(well, "standing", None)


def status_of(well: Well) -> str:
    """``current``, ``stale``, ``pending`` (never computed), ``failed`` or ``not_modelled``."""
    standing = standing_of(well)
    if not well.modelled:
        return "not_modelled"
    if standing and standing.error:
        return "failed"
    if not standing or not standing.region:
        return "pending"
    return "stale" if is_stale(well, standing) else "current"
