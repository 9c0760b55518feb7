"""The workovers that a fleet can expect and those it owes, from its wells' current results."""

from collections import Counter
from collections.abc import Mapping
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from assessments.results import rolled, staleness
from assessments.results.details import owed_of
from riskengine.doors.well_results import CLASSES
from riskengine.support.plain import plain
from riskengine.well import Assessment, OwedWorkover, RigPlan, schedule_workovers
from wells.models import Well
from wells.tables import write_table

DEFAULT_PLAN = {"rigs": 1, "light_days": 10, "heavy_days": 30, "priority": "earliest_limit"}

_STORED = ("detail__workovers", "standing__solved_on", "ahead__workovers_passed")
_COLUMNS = {
    "name": "Well",
    "field": "Field",
    "workover": "Workover",
    "failures": "Open failures",
    "limit_date": "Limit date",
    "rig": "Rig",
    "start": "Start",
    "finish": "Finish",
    "days_late": "Days late",
}


def workovers_of(assessment: Assessment) -> dict[str, Any]:
    classes = {
        kind: time.to_dict() | {"curve": time.curve(), "expected_by_year": time.expected_by_year()}
        for kind, time in assessment.workover.items()
    }
    return plain({"as_of": assessment.as_of, "owed": owed_of(assessment)} | classes)


def default_plan() -> dict[str, Any]:
    return DEFAULT_PLAN | {"start": timezone.now().date()}


def plan_of(query: Mapping[str, Any]) -> RigPlan:
    given = {key: query[key] for key in RigPlan.model_fields if query.get(key) not in (None, "")}
    return RigPlan.parse(default_plan() | given)


def workovers(wells: QuerySet[Well]) -> dict[str, Any]:
    """The wells counted are those with a current result; ``left_out`` counts the others by reason."""
    modelled = wells.filter(modelled=True)
    current = modelled.exclude(staleness.stale_condition()).order_by("key", "pk")
    rows = list(current.values_list("pk", "name", "field__name", "standing__region", *_STORED))
    totals: dict[str, Counter[str]] = {kind: Counter() for kind in CLASSES}
    queue = []
    for pk, name, field, region, solved, solved_on, passed in rows:
        stored = rolled.workovers(solved, solved_on, passed, region)
        for kind in CLASSES:
            totals[kind].update(stored["by_year"][kind])
        if owed := stored["owed"]:
            limit = owed["limit_date"] and date.fromisoformat(owed["limit_date"])
            queue.append({"well": pk, "name": name, "field": field, "region": region, **owed, "limit_date": limit})
    return {
        "wells": len(rows),
        "left_out": {"not_current": modelled.count() - len(rows), "not_modelled": wells.filter(modelled=False).count()},
        "by_year": [
            {"year": int(year), **{kind: totals[kind][year] for kind in CLASSES}} for year in sorted(totals["light"])
        ],
        "queue": sorted(queue, key=_urgency),
    }


def _urgency(job: dict[str, Any]) -> tuple[bool, bool, date]:
    return job["region"] != "leak_path_open", job["region"] != "unacceptable", job["limit_date"] or date.max


def schedule(found: dict[str, Any], plan: RigPlan) -> dict[str, Any]:
    """Books the queue that ``workovers`` found."""
    queue = found["queue"]
    booked = schedule_workovers([OwedWorkover(job["workover"], job["limit_date"]) for job in queue], plan)
    return {
        "plan": plan.model_dump(mode="json"),
        "left_out": found["left_out"],
        "missed": booked.missed,
        "fewest_missed": booked.fewest_missed,
        "optimal": booked.optimal,
        "jobs": [
            queue[booking.job] | {key: value for key, value in vars(booking).items() if key != "job"}
            for booking in booked.bookings
        ],
    }


def schedule_table(wells: QuerySet[Well], plan: RigPlan, format: str) -> bytes:
    """Wells with no current result follow the jobs, so that the file does not pass for complete."""
    jobs = [job | {"failures": "; ".join(job["failures"])} for job in schedule(workovers(wells), plan)["jobs"]]
    unknown = wells.filter(staleness.stale_condition()).order_by("key").values_list("name", "field__name")
    jobs += [{"name": name, "field": field, "workover": "unknown: no current result"} for name, field in unknown]
    return write_table(tuple(_COLUMNS.values()), ([job.get(key) for key in _COLUMNS] for job in jobs), format)
