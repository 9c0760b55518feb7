"""What has changed since a day, and why."""

from datetime import date, timedelta
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from assessments.models import VerdictChange
from riskengine.support.schema import Instant, Schema, to_instant
from wells.models import Well


class _Since(Schema):
    since: Instant | None = None


def since_in(query: Any) -> date:
    """By default, a week ago."""
    since = _Since.parse({"since": query.get("since") or None}).since
    return (since or timezone.now() - timedelta(7)).date()


def changes_since(wells: QuerySet[Well], day: date) -> QuerySet[VerdictChange]:
    """A failure that is logged late is news on the day that it is logged."""
    return VerdictChange.objects.filter(well__in=wells.order_by(), at__gte=to_instant(day)).select_related(
        "well__field"
    )
