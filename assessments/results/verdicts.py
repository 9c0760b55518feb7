"""A well's one verdict: what the engine found, what its annuli say, and whether the figures are current.

The annuli are read afresh each time, so a reading counts at once, with or without a model. ``judge`` does this for a
few wells and ``rank`` does the same in SQL; a test holds them equal.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from django.db.models import Case, F, Q, Value, When
from django.utils import timezone

from assessments.results import staleness, wording
from assessments.results.wording import STATUSES, VERDICTS
from barriers.pressures import findings as pressures
from riskengine import well as engine
from riskengine.doors.well_definitions import end_of_life, horizon
from riskengine.doors.well_results import CATEGORIES, verdict_of, worst_first
from wells.models import Well

_NO_FIGURE = {
    "not_modelled": "The well has no model, so nothing is known of its risk.",
    "pending": "The well has not been computed yet.",
    "stale": "There is no current figure: the well or the day has changed since the last one.",
    "failed": "There is no current figure: the latest computation failed.",
}
# The best category that a well can have with each of these findings.
_CATEGORY_AT_BEST = {"annulus_above_limit": "orange", "anomaly_above_maasp": "orange", "anomaly_high": "yellow"}


def key_of(finding: engine.Finding) -> str:
    """Names a reason for as long as it holds, though its words change."""
    return f"{finding.code}/{finding.subject}"


@dataclass(frozen=True)
class Verdict:
    """``category`` and ``well_status`` are empty where the well has no result."""

    findings: list[engine.Finding]
    category: str = ""
    well_status: str = ""
    secured_by: Sequence[str] = ()

    @property
    def name(self) -> str:
        return verdict_of(self.findings)

    @property
    def label(self) -> str:
        return VERDICTS[self.name]

    @property
    def reasons(self) -> list[str]:
        return [finding.message for finding in self.findings]

    @property
    def rank(self) -> int:
        return list(VERDICTS).index(self.name)

    @property
    def by_key(self) -> dict[str, engine.Finding]:
        return {key_of(finding): finding for finding in self.findings}

    @property
    def status_label(self) -> str:
        return STATUSES.get(self.well_status, "")

    def laid_over(self, summary: dict[str, Any]) -> dict[str, Any]:
        """The engine's figures, with the keys that the annuli have a say in."""
        merged = summary | {
            "verdict": self.name,
            "verdict_reasons": self.reasons,
            "findings": [vars(finding) for finding in self.findings],
        }
        if summary and self.category != summary["category"]:
            cause = next(finding.message for finding in self.findings if finding.code in _CATEGORY_AT_BEST)
            merged |= {"category": self.category, "category_reason": f"{summary['category_reason']} {cause}"}
        return merged


def combined(figures: dict[str, Any], status: str, of_annuli: list[engine.Finding]) -> Verdict:
    findings = [engine.Finding(**finding) for finding in figures.get("findings", ())]
    if status != "current":
        # A well that needed action must not look better for want of a new result.
        findings = [replace(one, message=f"When last computed: {one.message}") for one in findings]
        findings.insert(0, engine.Finding("verify", status, _NO_FIGURE[status]))
    category = figures.get("category", "")
    if category:
        caps = [_CATEGORY_AT_BEST[finding.code] for finding in of_annuli if finding.code in _CATEGORY_AT_BEST]
        category = min([category, *caps], key=CATEGORIES.index)
    # Within a verdict, what the engine found leads, but for a measured pressure above its limit.
    measured = [finding for finding in of_annuli if finding.verdict == "act"]
    leaking = [finding for finding in findings if finding.code == "leak_path_open"]
    ordered = worst_first(dict.fromkeys([*leaking, *measured, *findings, *of_annuli]))
    return Verdict(ordered, category, figures.get("well_status", ""), figures.get("secured_by", ()))


def judge(wells: Iterable[Well]) -> dict[int, Verdict]:
    """From the wells' stored results, in two queries. Each must have been fetched with its standing."""
    wells = list(wells)
    of_annuli, verdicts = pressures.findings_now([well.pk for well in wells]), {}
    for well in wells:
        standing = staleness.standing_of(well)
        verdicts[well.pk] = combined(vars(standing) if standing else {}, staleness.status_of(well), of_annuli[well.pk])
    return verdicts


def of_figures(well: Well, summary: dict[str, Any], as_of: datetime | None = None) -> Verdict:
    """For figures computed just now: of today, or of the date given."""
    of_annuli = pressures.findings_on(well.pk, as_of) if as_of else pressures.findings_now([well.pk])[well.pk]
    return combined(summary, "current", of_annuli)


def figures_of(well: Well, assessment: engine.Assessment, is_today: bool = True) -> dict[str, Any]:
    summary = assessment.to_dict()
    return of_figures(well, summary, None if is_today else assessment.as_of).laid_over(summary)


def rank() -> Case:
    """Each well's position in ``VERDICTS``."""
    unknown = Q(modelled=False) | staleness.stale_condition()
    return Case(
        When(Q(standing__verdict="act") | pressures.above_limit(), then=Value(0)),
        When(Q(standing__verdict="plan") | pressures.unexplained(), then=Value(1)),
        When(Q(standing__verdict="verify") | unknown | pressures.unwatched(), then=Value(2)),
        default=Value(3),
    )


def category() -> Case:
    past_limit = pressures.above_limit() | pressures.unexplained(above_maasp=True)
    return Case(
        When(Q(standing__category__in=["yellow", "green"]) & past_limit, then=Value("orange")),
        When(Q(standing__category="green") & pressures.unexplained(side="high"), then=Value("yellow")),
        default=F("standing__category"),
    )


def looked_at(well: Well, as_of: datetime | None = None) -> str:
    """How far a well's clocks look, to follow "not within"."""
    if well.production_start is None:
        return "the well's life"
    life_ends = end_of_life(well.production_start, well.design_life_years)
    return wording.looked_at(life_ends, horizon(life_ends, as_of or timezone.now()))
