"""How each field and platform keeps up with its tests and repairs. Each number has a filter that finds its wells."""

from collections import defaultdict
from datetime import date, timedelta
from statistics import median
from typing import Any, Self

from django.conf import settings
from django.db.models import Count, F, Q, QuerySet
from django.utils import timezone

from assessments.models import Dispensation, FailurePeriod, TestDeadline
from barriers.models import Anomaly
from riskengine import InputError, __version__
from riskengine.support.schema import Instant, Schema
from riskengine.support.spelling import spoken
from wells.models import Well

INDICATORS = {
    "tests_on_time": "Tests done on time",
    "tests_late": "Tests late or missed",
    "open_failures": "Open failures",
    "repairs": "Repairs",
    "anomalies": "Anomalies",
    "open_anomalies": "Open anomalies",
    "dispensations": "Dispensations",
}


def history_begins() -> date:
    today = timezone.now().date()
    return date(today.year - settings.HISTORY_YEARS, today.month, 1)


def is_filled() -> Q:
    """Of wells whose past, as it is stored, follows their log as it now stands."""
    return Q(
        filling__isnull=False,
        filling__revision=F("revision"),
        filling__engine_version=__version__,
        filling__refill_on__gt=timezone.now().date(),
        filling__failed=False,
        filling__since__isnull=False,
        filling__since__lte=history_begins(),
    )


class _Days(Schema):
    start: Instant | None = None
    end: Instant | None = None


class Period:
    """Both days count. By default, the year up to today."""

    def __init__(self, start: date | None = None, end: date | None = None) -> None:
        today = timezone.now().date()
        self.end = end or today
        self.start = start or max(self.end - timedelta(365), history_begins())
        if self.end > today:
            raise InputError("Must not be in the future.", "end")
        for place, day in (("end", self.end), ("start", self.start)):
            if day < history_begins():
                raise InputError(f"The fleet's history is kept from {spoken(history_begins())}.", place)
        if self.start > self.end:
            raise InputError("Must not be after the end.", "start")

    @classmethod
    def asked_in(cls, query: Any) -> Self:
        days = _Days.parse({key: query.get(key) or None for key in ("start", "end")})
        return cls(days.start and days.start.date(), days.end and days.end.date())

    def __str__(self) -> str:
        return f"{spoken(self.start)} to {spoken(self.end)}"


def _rows(indicator: str, period: Period) -> tuple[QuerySet[Any], str]:
    """What an indicator counts, and the way from there to the well. What is open is so at the period's end."""
    days, end = (period.start, period.end), period.end
    tests = TestDeadline.objects.filter(day__lte=end, stands_until__gte=period.start)
    anomalies = Anomaly.objects.filter(first_at__date__lte=end)
    granted = Dispensation.objects.filter(approved_at__date__lte=end, ends__gte=period.start)
    rows: dict[str, QuerySet[Any]] = {
        "tests_on_time": tests.filter(on_time=True),
        # A test that is due today is not late yet.
        "tests_late": tests.filter(on_time=False, day__lt=timezone.now().date()),
        "open_failures": FailurePeriod.objects.filter(found__lte=end).exclude(ended__lte=end),
        "repairs": FailurePeriod.objects.filter(repaired=True, ended__range=days),
        "anomalies": anomalies.filter(first_at__date__gte=period.start),
        "open_anomalies": anomalies.exclude(closed_at__date__lte=end),
        "dispensations": granted.exclude(ended_at__date__lt=period.start),
    }
    return rows[indicator].order_by(), "annulus__well" if "anomalies" in indicator else "well"


def wells_behind(wells: QuerySet[Well], indicator: str, period: Period) -> QuerySet[Well]:
    rows, to_well = _rows(indicator, period)
    return wells.filter(pk__in=rows.values(to_well))


def _line(wells: int, counts: dict[str, int], ages: list[int], repair_days: list[int]) -> dict[str, Any]:
    tests = counts["tests_on_time"] + counts["tests_late"]
    return {
        "wells": wells,
        **{indicator: counts[indicator] for indicator in INDICATORS},
        "share_on_time": counts["tests_on_time"] / tests if tests else None,
        "median_open_days": median(ages) if ages else None,
        "oldest_open_days": max(ages, default=None),
        "median_repair_days": median(repair_days) if repair_days else None,
    }


def indicators(wells: QuerySet[Well], period: Period) -> dict[str, Any]:
    """A line for all the wells, each field and each named platform. ``not_filled`` wells may be counted as they were."""
    wells = wells.order_by()
    names: dict[int, str] = {}
    sizes: dict[tuple[Any, ...], int] = defaultdict(int)
    counts: dict[tuple[Any, ...], dict[str, int]] = defaultdict(lambda: defaultdict(int))
    days: dict[str, dict[tuple[Any, ...], list[int]]] = {key: defaultdict(list) for key in ("open_failures", "repairs")}

    def lines_of(field: int, platform: str) -> list[tuple[Any, ...]]:
        return [(), (field,), *[(field, platform)] * bool(platform)]

    for field, name, platform, size in wells.values_list("field", "field__name", "platform").annotate(Count("pk")):
        names[field] = name
        for key in lines_of(field, platform):
            sizes[key] += size
    for indicator in INDICATORS:
        rows, to_well = _rows(indicator, period)
        columns = [f"{to_well}__field", f"{to_well}__platform", *(["found", "ended"] if indicator in days else [])]
        grouped = rows.filter(**{f"{to_well}__in": wells}).values_list(*columns).annotate(Count("pk"))
        for field, platform, *dates, count in grouped:
            for key in lines_of(field, platform):
                counts[key][indicator] += count
                if dates:
                    days[indicator][key] += [(min(dates[1] or period.end, period.end) - dates[0]).days] * count

    def line(key: tuple[Any, ...]) -> dict[str, Any]:
        return _line(sizes[key], counts[key], days["open_failures"][key], days["repairs"][key])

    places = sorted(filter(None, sizes), key=lambda key: (names[key[0]].casefold(), *key))
    return {
        "start": period.start,
        "end": period.end,
        "not_filled": wells.filter(modelled=True).exclude(is_filled()).count(),
        "total": line(()),
        "places": [
            {"field_id": key[0], "field": names[key[0]], "platform": key[1] if key[1:] else None} | line(key)
            for key in places
        ],
    }
