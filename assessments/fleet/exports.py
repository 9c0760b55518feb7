"""The fleet's lists as tables. A figure that is not current is left out, since a spreadsheet cannot grey it."""

from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet

from assessments.fleet.rows import Row, rows_now
from assessments.results import verdicts
from assessments.results.wording import REGIONS
from wells.models import Well
from wells.revisions import batches
from wells.tables import write_table

_REGISTER = ("Well", "Field", "Verdict", "Reasons", "Production start", "Design life (years)", "Result")
_FIGURES = (
    "Well status",
    "Region",
    "Category",
    "Leak frequency (/h)",
    "Open failures",
    "Tests overdue",
    "Days to limit",
    "Limit date",
    "Limit cause",
    "Has a warning",
    "As of",
)


def _cells(row: Row) -> list[Any]:
    well, verdict, standing = row.well, row.verdict, row.standing
    register: list[Any] = [well.name, well.field.name, verdict.label, " ".join(verdict.reasons)]
    register += [well.production_start, well.design_life_years, row.status.replace("_", " ")]
    if row.status != "current" or standing is None:
        return register + [None] * len(_FIGURES)
    return [
        *register,
        verdict.status_label + ", secured" * standing.is_secured,
        REGIONS[standing.region],
        verdict.category.capitalize(),
        standing.frequency_per_hour,
        standing.open_failures,
        standing.tests_overdue,
        standing.days_to_limit,
        standing.limit_date,
        standing.limit_cause or f"Not within {verdicts.looked_at(well)}",
        "yes" if standing.doubtful else "no",
        standing.day,
    ]


def rows_table(rows: Iterable[Row], format: str) -> bytes:
    return write_table(_REGISTER + _FIGURES, map(_cells, rows), format)


def fleet_table(wells: QuerySet[Well], format: str) -> bytes:
    every = list(wells.select_related("field", "standing"))
    return rows_table((row for batch in batches(every) for row in rows_now(batch)), format)
