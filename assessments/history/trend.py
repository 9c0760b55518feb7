"""How many wells had each verdict at the end of each month."""

from datetime import date, timedelta
from typing import Any

from django.db.models import Count, QuerySet
from django.utils import timezone

from assessments.fleet import listing
from assessments.fleet.indicators import Period, is_filled
from assessments.models import VerdictSpell
from assessments.results.wording import VERDICTS
from wells.models import Well


def _month_ends(period: Period) -> list[date]:
    days, month = [], period.start.replace(day=1)
    while month <= period.end:
        month = (month + timedelta(31)).replace(day=1)
        days.append(min(month - timedelta(1), period.end))
    return days


def trend(wells: QuerySet[Well], period: Period) -> dict[str, Any]:
    """Today has the dashboard's counts. On earlier days, a well whose past is not worked out yet is ``unknown``."""
    wells = wells.order_by()
    spells = VerdictSpell.objects.filter(well__in=wells.filter(is_filled()))
    begun = list(spells.values_list("since", "rank").annotate(Count("pk")))
    ended = list(spells.exclude(until=None).values_list("until", "rank").annotate(Count("pk")))
    steps = [*begun, *((day, rank, -count) for day, rank, count in ended)]
    not_filled, months = wells.exclude(is_filled()).count(), []
    for end in _month_ends(period):
        counts = dict.fromkeys(VERDICTS, 0) | {"unknown": not_filled}
        if end == timezone.now().date():
            counts |= listing.verdict_counts(wells) | {"unknown": 0}
        else:
            for day, rank, count in steps:
                counts[list(VERDICTS)[rank]] += count * (day <= end)
        months.append({"day": end, **counts})
    return {"months": months, "not_filled": not_filled}
