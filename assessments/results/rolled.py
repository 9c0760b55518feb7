"""Today's figures from a result that was solved on an earlier day and has been rolled forward since."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import Any

from django.utils import timezone

from assessments.results.details import records_by_entry
from riskengine.doors.well_future import QuietDays
from riskengine.well import Assessment

Records = dict[str, list[Any]]


def _exposures(records: Records) -> Counter[tuple[str, float, str]]:
    totals: Counter[Any] = Counter()
    for entry, own in records.items():
        for shape, hours, _, _, calendar_hours in own:
            totals.update({(entry, shape, "hours"): hours, (entry, shape, "calendar"): calendar_hours})
    return totals


def days_ahead(assessment: Assessment, quiet: QuietDays, records: Records) -> dict[str, Any]:
    """The columns of ``DaysAhead``. Exposure is spread evenly over the days, which is exact for constant rates."""
    days, per_day = len(quiet.frequency_per_hour), Records()
    gained = _exposures(records_by_entry(assessment.well, assessment.as_of + timedelta(days))) if days else Counter()
    gained -= _exposures(records)
    for (entry, shape, kind), hours in gained.items():
        if kind == "hours":
            per_day.setdefault(entry, []).append([shape, hours / days, gained[entry, shape, "calendar"] / days])
    return {
        "frequency_per_hour": quiet.frequency_per_hour,
        "risk_past_life": quiet.risk_past_life,
        "workovers_passed": quiet.workovers_passed,
        "records_per_day": per_day,
    }


def _days_since(solved_on: date | None) -> int:
    return (timezone.now().date() - solved_on).days if solved_on else 0


def _by_year(solved_on: date | None, daily: Sequence[float] | None) -> dict[str, float]:
    totals: dict[str, float] = defaultdict(float)
    for day, value in enumerate((daily or ())[: _days_since(solved_on)]):
        assert solved_on
        totals[str((solved_on + timedelta(day)).year)] += value
    return totals


def risk_by_year(
    solved: Mapping[str, float], solved_on: date | None, daily: Sequence[float] | None
) -> Mapping[str, float]:
    """Past its design life, a well's risk is counted up to today."""
    if not daily:
        return solved
    added = _by_year(solved_on, daily)
    return {year: solved.get(year, 0) + added[year] for year in {*solved, *added}}


def workovers(
    solved: dict[str, Any], solved_on: date | None, passed: Mapping[str, Sequence[float]] | None, region: str
) -> dict[str, Any]:
    if not _days_since(solved_on):
        return solved
    today, by_year, owed = timezone.now().date(), {}, solved["owed"]
    for kind, years in solved["by_year"].items():
        gone = _by_year(solved_on, (passed or {}).get(kind))
        by_year[kind] = {year: count - gone[year] for year, count in years.items() if int(year) >= today.year}
    if owed and region in ("leak_path_open", "unacceptable") and owed["limit_date"] == str(solved_on):
        owed = owed | {"limit_date": str(today)}
    return {"by_year": by_year, "owed": owed}


def records(solved: Records, solved_on: date | None, per_day: Records | None) -> Records:
    if not (days := _days_since(solved_on)):
        return solved
    return solved | {
        entry: [
            *solved.get(entry, ()),
            *([shape, hours * days, 0, [], calendar * days] for shape, hours, calendar in own),
        ]
        for entry, own in (per_day or {}).items()
    }
