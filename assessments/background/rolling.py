"""Makes the results of wells with no news current, without solving them again."""

from collections import defaultdict
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Case, Exists, F, FloatField, OuterRef, QuerySet, Subquery, Value, When
from django.db.models.fields.json import KT
from django.db.models.functions import Cast
from django.utils import timezone

from assessments.models import Action, DaysAhead, Dispensation, Standing
from assessments.models.dispensation import LIVE
from riskengine import __version__
from wells.revisions import batches
from wells.touches import touch

# Each batch is a short transaction, so that an event logged meanwhile does not wait.
_AT_ONCE = 5000


def _quiet(today: date) -> QuerySet[Standing]:
    """A dispensation is held against each day's whole result, and so is an action whose limit moves with the day."""
    standings = Standing.objects.filter(
        day__lt=today, quiet_through__gte=today, revision=F("well__revision"), engine_version=__version__, error=""
    )
    standings = standings.filter(solved_on__lt=today)
    standings = standings.exclude(Exists(Dispensation.objects.filter(well=OuterRef("pk"), state__in=LIVE)))
    return standings.exclude(Exists(Action.objects.filter(well=OuterRef("pk"), state="open")), limit_is_now=True)


def _roll(ids: list[int], solved_on: date, day: date, today: date) -> None:
    on_the_curve = Cast(KT(f"frequency_per_hour__{(today - solved_on).days - 1}"), FloatField())
    Standing.objects.filter(pk__in=ids).update(
        day=today,
        frequency_per_hour=Case(
            When(frequency_per_hour=None, then=None),
            default=Subquery(DaysAhead.objects.filter(pk=OuterRef("pk")).values_list(on_the_curve)),
        ),
        days_to_limit=F("days_to_limit") - Case(When(limit_is_now=True, then=0), default=(today - day).days),
        limit_date=Case(When(limit_is_now=True, then=Value(today)), default=F("limit_date")),
    )


def roll_forward() -> None:
    """Whatever is left stale must be solved."""
    today = timezone.now().date()
    for batch in batches(list(_quiet(today).order_by("pk").values_list("pk", flat=True)), _AT_ONCE):
        with transaction.atomic():
            # Locked and read again, since a new result may have been stored meanwhile.
            free = (
                _quiet(today)
                .filter(pk__gte=batch[0], pk__lte=batch[-1])
                .select_for_update(of=["self"], skip_locked=True)
            )
            by_days: dict[tuple[Any, Any], list[int]] = defaultdict(list)
            for pk, solved_on, day in free.values_list("pk", "solved_on", "day"):
                by_days[solved_on, day].append(pk)
            for (solved_on, day), ids in by_days.items():
                _roll(ids, solved_on, day, today)
            touch(pk for ids in by_days.values() for pk in ids)
