"""A well's figures as a reader gets them: always with whether they are current."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from django.core.cache import cache
from django.utils import timezone

from assessments.results import staleness, verdicts
from assessments.results.details import shown_of
from assessments.results.wording import sentence
from barriers.modelling.loading import spec_of
from riskengine import well as engine
from wells.models import Well

_FOR_THE_FLEET = ("risk_by_year", "trend", "workovers", "records")


@dataclass(frozen=True)
class Reading:
    """``status`` is ``current``, ``stale``, ``pending`` (never computed), ``failed`` or ``not_modelled``."""

    status: str
    revision: int | None = None
    computed_at: datetime | None = None
    error: str = ""
    summary: dict[str, Any] = field(default_factory=dict)
    curves: dict[str, Any] = field(default_factory=dict)
    leak_paths: dict[str, Any] = field(default_factory=dict)
    verdict: verdicts.Verdict | None = None

    @property
    def stale(self) -> bool:
        return self.status in ("stale", "pending", "failed")

    @property
    def sentence(self) -> str:
        return sentence(self.summary) if self.summary else ""

    @property
    def currency(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "stale": self.stale,
            "error": self.error or None,
            "revision": self.revision,
            "computed_at": self.computed_at,
        }


def figures_of_today(well: Well) -> dict[str, Any]:
    """Only the columns of lists are rolled forward. The rest is solved when someone first asks for it that day."""
    now = timezone.now()

    def solve() -> dict[str, Any]:
        spec = spec_of(well)
        return shown_of(engine.assess(spec, engine.current_as_of(spec, now))) | {"computed_at": now}

    return (
        cache.get_or_set(f"figures/{well.pk}/{well.revision}/{well.changed_at.timestamp()}/{now.date()}", solve, 3600)
        or {}
    )


def _stored_reading(well: Well) -> Reading:
    """``well`` must have been fetched with its standing and detail, so that all three are of one moment."""
    standing, detail = staleness.standing_of(well), getattr(well, "detail", None)
    status, verdict = staleness.status_of(well), verdicts.judge([well])[well.pk]
    if standing is None or detail is None:
        return Reading(status, error=standing.error if standing else "", verdict=verdict)
    figures = figures_of_today(well) if status == "current" and standing.is_rolled else vars(detail)
    return Reading(
        status,
        standing.revision,
        figures.get("computed_at", standing.computed_at),
        standing.error,
        verdict.laid_over(figures["summary"]),
        figures.get("curves", {}),
        figures.get("leak_paths", {}),
        verdict,
    )


def read(well: Well, as_of: str | None = None, only_summary: bool = False) -> Reading:
    """The stored result, or for another date one computed now from the present log.

    The stored curves and leak paths are most of the work, and are not fetched for ``only_summary``.
    """
    if not as_of or not well.modelled:
        unread = (*_FOR_THE_FLEET, "curves", "leak_paths") if only_summary else _FOR_THE_FLEET
        wells = Well.objects.select_related("field", "standing", "detail")
        return _stored_reading(wells.defer(*(f"detail__{column}" for column in unread)).get(pk=well.pk))
    assessment = engine.assess(spec_of(well), as_of)
    detail = shown_of(assessment)
    verdict = verdicts.of_figures(well, detail["summary"], assessment.as_of)
    summary = verdict.laid_over(detail["summary"])
    return Reading(
        "current", well.revision, timezone.now(), "", summary, detail["curves"], detail["leak_paths"], verdict
    )


def assess_now(spec: engine.Well, as_of: str | None = None) -> engine.Assessment:
    return engine.assess(spec, as_of or engine.current_as_of(spec, timezone.now()))
