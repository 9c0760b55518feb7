"""The fleet as lists see it: what is urgent, and the flags that filter it."""

from typing import Any

from django.db import connection
from django.db.models import Case, F, IntegerField, Q, QuerySet, Value, When
from django.db.models.functions import Coalesce, Collate

from assessments.results import verdicts
from assessments.results.staleness import stale_condition
from assessments.results.standings import NOT_MODELLED, UNKNOWN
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
SORTS = {
    "name": "key",
    "field": "field__key",
    "frequency": "standing__frequency_per_hour",
    "failures": "standing__open_failures",
    "days": "standing__days_to_limit",
}


def flagged(wells: QuerySet[Well], flag: str) -> QuerySet[Well]:
    return wells.filter(stale_condition() if flag == "stale" else FLAGS[flag][1])


def urgency_keys() -> tuple[Case, Coalesce, Case]:
    """What the default order sorts by, before the days to limit and the frequency."""
    urgency = Case(
        When(Q(standing__region="leak_path_open"), then=Value(0)),
        When(above_limit(), then=Value(1)),
        When(modelled=False, register_status__in=NOT_PRODUCING, then=Value(NOT_MODELLED + 2)),
        When(modelled=False, then=Value(NOT_MODELLED)),
        default=Coalesce("standing__urgency", Value(UNKNOWN), output_field=IntegerField()),
    )
    return verdicts.rank(), Coalesce("standing__is_secured", Value(False)), urgency


def ordered(wells: QuerySet[Well], sort: str = "") -> QuerySet[Well]:
    """By verdict and then urgency, or by a column of ``SORTS``; a leading minus reverses it."""
    if column := SORTS.get(sort.removeprefix("-")):
        direction: Any = F(column).desc if sort.startswith("-") else F(column).asc
        return wells.order_by(direction(nulls_last=True), "key", "pk")
    rank, is_secured, urgency = urgency_keys()
    return wells.order_by(
        rank,
        is_secured,
        urgency,
        F("standing__days_to_limit").asc(nulls_last=True),
        F("standing__frequency_per_hour").desc(nulls_last=True),
        # By code point, as ``overview`` sorts them.
        Collate("key", "C" if connection.vendor == "postgresql" else "BINARY"),
        "pk",
    )
