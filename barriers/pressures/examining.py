"""Sums new readings up by day, and searches the latest days for patterns.

It runs after the readings are committed, so it holds up no write. What a crash leaves undone, the sweep finds.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from django.db import transaction
from django.db.models import Avg, Count, DateField, F, Func, Max, Min, Value
from django.db.models.functions import Coalesce, Least
from django.utils import timezone

from barriers.models import TUBING, Annulus, Element, Event, PressureDay
from barriers.pressures.classing import class_by_new_readings
from barriers.pressures.news import tell_of_change
from barriers.pressures.patterns import midnight, open_pattern
from riskengine.pressures import DailyPressure, Pattern, find_patterns
from wells.models import Well
from wells.revisions import batches, current_import

# A pattern that ended longer before the latest reading is history, and opens nothing.
_NEWS = timedelta(90)
_LOOK_BACK = timedelta(200)
_AT_ONCE, _MOST_IN_A_SWEEP = 25, 200


def examine_later(first_new: Mapping[int, datetime]) -> None:
    """Call it in the transaction that changed these annuli's readings from these times on."""
    by_day = defaultdict(list)
    for pk, at in first_new.items():
        by_day[midnight(at.date())].append(pk)
    for day, ids in by_day.items():
        for some in batches(ids):
            earliest = Least(Coalesce("unexamined_from", Value(day)), Value(day))
            Annulus.objects.filter(pk__in=some).update(unexamined_from=earliest, intakes=F("intakes") + 1)
    of_import = current_import.get()
    transaction.on_commit(lambda: _examine_for(of_import, list(first_new)), robust=True)


def _examine_for(of_import: int | None, annuli: list[int]) -> None:
    """The alerts of an import's patterns belong in its summary."""
    outer = current_import.set(of_import)
    try:
        wells = {
            well
            for ids in batches(annuli)
            for well in Annulus.objects.filter(pk__in=ids).values_list("well", flat=True)
        }
        for some in batches(sorted(wells), _AT_ONCE):
            examine(some)
    finally:
        current_import.reset(outer)


def examine_what_is_left() -> None:
    waiting = Annulus.objects.exclude(unexamined_from=None).order_by("well").values_list("well", flat=True).distinct()
    for some in batches(list(waiting[:_MOST_IN_A_SWEEP]), _AT_ONCE):
        examine(some)


@dataclass
class _Gauge:
    annulus: Annulus
    new_days: list[PressureDay]
    days: list[DailyPressure]
    found: list[Pattern] = field(default_factory=list)


def _gauge(annulus: Annulus, first_new: datetime) -> _Gauge:
    new, stored = [], annulus.days.filter(day__gte=first_new.date() - _LOOK_BACK)
    if annulus.unexamined_from:
        # The database's own function, since Django's calls back into Python for each row of SQLite.
        by_day = annulus.readings.filter(at__gte=annulus.unexamined_from).values(
            day=Func("at", function="DATE", output_field=DateField())
        )
        totals = by_day.annotate(count=Count("*"), mean=Avg("bar"), lowest=Min("bar"), highest=Max("bar")).order_by(
            "day"
        )
        new, stored = (
            [PressureDay(annulus=annulus, **row) for row in totals],
            stored.filter(day__lt=annulus.unexamined_from.date()),
        )
    days = [DailyPressure(*row) for row in stored.order_by("day").values_list(*DailyPressure._fields)]
    days += [DailyPressure(one.day, one.mean, one.lowest, one.highest) for one in new]
    return _Gauge(annulus, new, [one for one in days if one.day >= days[-1].day - _NEWS - _LOOK_BACK])


def _are_neighbours(one: str, other: str) -> bool:
    return len(one) == len(other) == 1 and abs(ord(one) - ord(other)) == 1


def _search(gauges: Sequence[_Gauge], flow_changes: Collection[date], is_lifted: bool) -> None:
    by_name = {gauge.annulus.name: gauge.days for gauge in gauges}
    for gauge in (gauge for gauge in gauges if gauge.days and gauge.annulus.unexamined_from):
        annulus, first_new = gauge.annulus, gauge.new_days[0].day if gauge.new_days else date.max
        bled = annulus.bleed_downs.filter(voided_at=None, at__gte=midnight(gauge.days[0].day))
        gauge.found = find_patterns(
            gauge.days,
            tubing=by_name.get(TUBING, ()),
            neighbours={name: days for name, days in by_name.items() if _are_neighbours(name, annulus.name)},
            limit_bar=annulus.limit_bar,
            flow_changes=flow_changes,
            bleed_downs=[at.date() for at in bled.values_list("at", flat=True)],
            is_applied=annulus.name == TUBING or (is_lifted and annulus.name == "A"),
            # A reading can complete a pattern that ends just before it.
            since=max(min(first_new, gauge.days[-1].day) - timedelta(14), gauge.days[-1].day - _NEWS),
        )


def _store(gauge: _Gauge) -> None:
    annulus = gauge.annulus
    if not annulus.unexamined_from:
        return
    # If more readings came meanwhile, their own turn follows.
    if (
        Annulus.objects.filter(pk=annulus.pk, intakes=annulus.intakes)
        .exclude(unexamined_from=None)
        .update(unexamined_from=None)
    ):
        annulus.days.filter(day__gte=annulus.unexamined_from.date()).delete()
        PressureDay.objects.bulk_create(gauge.new_days, 2000)
        for pattern in gauge.found:
            open_pattern(annulus, pattern)
        class_by_new_readings(annulus, annulus.unexamined_from)


def examine(wells: Sequence[int]) -> None:
    annuli, flow_changes = defaultdict(list), defaultdict(list)
    for annulus in Annulus.objects.filter(well__in=wells):
        annuli[annulus.well_id].append(annulus)
    turns = Event.objects.filter(well__in=wells, kind__in=("shut_in", "restart"), voided_at=None)
    for well, at in turns.values_list("well", "at"):
        flow_changes[well].append(at.date())
    lifted = set(
        Element.objects.filter(well__in=wells, equipment_class="Gas-lift valve").values_list("well", flat=True)
    )
    lifted |= set(Well.objects.filter(pk__in=wells, well_type__iregex=r"gas.?lift").values_list("pk", flat=True))
    gauges = []
    for well, own in annuli.items():
        if first_new := min(filter(None, (annulus.unexamined_from for annulus in own)), default=None):
            gauges += (of_well := [_gauge(annulus, first_new) for annulus in own])
            _search(of_well, flow_changes[well], well in lifted)
    with transaction.atomic():
        list(Well.objects.filter(pk__in=wells).order_by("pk").select_for_update(no_key=True).values_list("pk"))
        for gauge in gauges:
            _store(gauge)
        today = midnight(timezone.now().date())
        backdated = {gauge.annulus.well_id for gauge in gauges if (gauge.annulus.unexamined_from or today) < today}
        tell_of_change(backdated, alters_past=True)
        tell_of_change({gauge.annulus.well_id for gauge in gauges} - backdated)
