"""The fleet as lists see it: what is urgent, and the flags that filter it."""

from typing import Any

from django.db import connection
from django.db.models import Case, F, FloatField, IntegerField, Q, QuerySet, Value, When
from django.db.models.functions import Coalesce, Collate

from assessments.results import verdicts
from assessments.results.staleness import stale_condition
from assessments.results.standings import NOT_IN_USE, NOT_MODELLED, UNKNOWN
from barriers.pressures.findings import above_limit
from barriers.well_templates.templating import NOT_PRODUCING
from riskengine.doors.well_results import SOON_DAYS
from wells.models import Well

FLAGS = {
    "leak_path_open": ("Leak path open", Q(standing__region="leak_path_open")),
    "unacceptable": ("Unacceptable", Q(standing__region="unacceptable")),
    "limit_passed": ("Limit passed", Q(standing__days_to_limit__lt=0)),
    "limit_soon": (
        f"Limit within {SOON_DAYS} days",
        Q(standing__days_to_limit__range=(0, SOON_DAYS), standing__region__in=["acceptable", "tolerable"]),
    ),
    "tolerable": ("Tolerable", Q(standing__region="tolerable")),
    "tests_overdue": ("Tests overdue", Q(standing__tests_overdue__gt=0)),
    "not_modelled": ("Not modelled", Q(modelled=False)),
}
# Stand for infinity, which SQLite cannot spell.
_NEVER, _UNBOUNDED = 10**9, 1e300
# A result has no frequency while a path is open or the frequency is infinite, and is then the worst of all.
_FREQUENCY = Case(
    When(standing__frequency_per_hour=None, standing__region__gt="", then=Value(_UNBOUNDED)),
    default=F("standing__frequency_per_hour"),
    output_field=FloatField(),
)
SORTS: dict[str, Any] = {
    "name": F("key"),
    "field": F("field__key"),
    "frequency": _FREQUENCY,
    "failures": F("standing__open_failures"),
    "days": F("standing__days_to_limit"),
}


def flagged(wells: QuerySet[Well], flag: str) -> QuerySet[Well]:
    return wells.filter(stale_condition() if flag == "stale" else FLAGS[flag][1])


def urgency_keys() -> list[Any]:
    """The default order, from the verdict's rank to the well's id.

    Each key ascends and is never null, so Python sorts their values just as the database does.
    """
    urgency = Case(
        When(Q(standing__region="leak_path_open"), then=Value(0)),
        When(above_limit(), then=Value(1)),
        When(modelled=False, register_status__in=NOT_PRODUCING, then=Value(NOT_IN_USE)),
        When(modelled=False, then=Value(NOT_MODELLED)),
        default=Coalesce("standing__urgency", Value(UNKNOWN), output_field=IntegerField()),
    )
    by_code_point = "C" if connection.vendor == "postgresql" else "BINARY"
    return [
        verdicts.rank(),
        Coalesce("standing__is_secured", Value(False)),
        urgency,
        Coalesce("standing__days_to_limit", Value(_NEVER)),
        -Coalesce(_FREQUENCY, Value(0.0)),
        Collate("key", by_code_point),
        F("pk"),
    ]


def ordered(wells: QuerySet[Well], sort: str = "") -> QuerySet[Well]:
    """By verdict and then urgency, or by a column of ``SORTS``; a leading minus reverses it."""
    if column := SORTS.get(sort.removeprefix("-")):
        direction = column.desc if sort.startswith("-") else column.asc
        return wells.order_by(direction(nulls_last=True), "key", "pk")
    return wells.order_by(*urgency_keys())
