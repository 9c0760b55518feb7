"""A summary of figures, as the narrow row that lists sort and count by."""

from datetime import date, datetime
from typing import Any

from assessments.models import Standing
from assessments.results.wording import limit_cause
from riskengine import __version__
from riskengine.doors.well_results import SOON_DAYS
from wells.models import Well

# The urgencies of wells with no figure, on the ladder of ``urgency_of``. The last has no model and does not produce.
UNKNOWN, NOT_MODELLED, NOT_IN_USE = 3, 7, 9
_DOUBTS = {"fixed_only_cut_set", "no_route"}


def day_of(stamp: str | None) -> date | None:
    return date.fromisoformat(stamp[:10]) if stamp else None


def urgency_of(standing: Standing) -> int:
    """Within a verdict, lower comes first. A well with no trustworthy figure ranks above every well that merely needs watching."""
    days = standing.days_to_limit
    ladder = {
        0: standing.region == "leak_path_open",
        1: standing.region == "unacceptable",
        2: days is not None and days < 0,
        4: days is not None and days <= SOON_DAYS,
        5: standing.region == "tolerable" or standing.open_failures > 0 or standing.doubtful,
        6: standing.tests_overdue > 0,
    }
    return next((rank for rank, applies in ladder.items() if applies), NOT_MODELLED + 1)


def standing_from(well: Well, summary: dict[str, Any], now: datetime) -> Standing:
    standing = Standing(
        well_id=well.pk,
        revision=well.revision,
        day=now.date(),
        solved_on=now.date(),
        engine_version=__version__,
        computed_at=now,
        verdict=summary["verdict"],
        findings=summary["findings"],
        well_status=summary["well_status"],
        secured_by=summary["secured_by"],
        is_secured=bool(summary["secured_by"]),
        region=summary["region"],
        category=summary["category"],
        frequency_per_hour=summary["frequency_per_hour"],
        days_to_limit=summary["days_to_limit"],
        limit_date=day_of(summary["limit_date"]),
        limit_cause=limit_cause(summary),
        open_failures=len(summary["open_failures"]),
        tests_overdue=sum(test["days_overdue"] > 0 for test in summary["tests"]),
        doubtful=any(notice["code"] in _DOUBTS for notice in summary["warnings"]),
    )
    standing.urgency = urgency_of(standing)
    return standing
