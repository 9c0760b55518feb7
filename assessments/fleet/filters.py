"""The filters of the fleet's lists, which pages, exports and REST share."""

from django.db.models import Q, QuerySet
from django_filters import rest_framework as filters

from assessments.fleet import indicators, listing, marks
from assessments.results import verdicts
from assessments.results.wording import REGIONS, STATUSES, VERDICTS
from riskengine.doors.well_results import CATEGORIES
from wells.api.filters import IdFilter
from wells.models import Well
from wells.register.api import WellFilter


class FleetFilter(WellFilter):
    field_id = IdFilter(label="The field's id")
    region = filters.ChoiceFilter(field_name="standing__region", choices=list(REGIONS.items()))
    verdict = filters.ChoiceFilter(method="by_verdict", choices=list(VERDICTS.items()))
    well_status = filters.ChoiceFilter(method="by_status", choices=list(STATUSES.items()))
    category = filters.ChoiceFilter(method="by_category", choices=[(key, key) for key in CATEGORIES])
    flag = filters.ChoiceFilter(method="by_flag", choices=[(flag, flag) for flag in (*listing.FLAGS, "stale")])
    platform = filters.CharFilter(label="The platform's name")
    box = filters.CharFilter(method="by_box", label="Degrees: south,west,north,east")
    indicator = filters.ChoiceFilter(method="by_indicator", choices=list(indicators.INDICATORS.items()))
    start = filters.DateFilter(method="for_indicator", label="The period's first day (default a year before its end)")
    end = filters.DateFilter(method="for_indicator", label="The period's last day (default today)")
    sort = filters.ChoiceFilter(
        method="in_order", choices=[(sign + key, sign + key) for key in listing.SORTS for sign in ("", "-")]
    )

    def by_verdict(self, wells: QuerySet[Well], _: str, verdict: str) -> QuerySet[Well]:
        return wells.alias(rank=verdicts.rank()).filter(rank=list(VERDICTS).index(verdict))

    def by_status(self, wells: QuerySet[Well], _: str, status: str) -> QuerySet[Well]:
        return wells.filter(Q(standing__well_status=status) | Q(modelled=False, register_status=status))

    def by_category(self, wells: QuerySet[Well], _: str, category: str) -> QuerySet[Well]:
        return wells.alias(category=verdicts.category()).filter(category=category)

    def by_flag(self, wells: QuerySet[Well], _: str, flag: str) -> QuerySet[Well]:
        return listing.flagged(wells, flag)

    def by_box(self, wells: QuerySet[Well], _: str, box: str) -> QuerySet[Well]:
        return marks.within(wells, box)

    def by_indicator(self, wells: QuerySet[Well], _: str, indicator: str) -> QuerySet[Well]:
        period = indicators.Period(*(self.form.cleaned_data.get(key) for key in ("start", "end")))
        return indicators.wells_behind(wells, indicator, period)

    def for_indicator(self, wells: QuerySet[Well], *_: object) -> QuerySet[Well]:
        return wells

    def in_order(self, wells: QuerySet[Well], _: str, sort: str) -> QuerySet[Well]:
        return listing.ordered(wells, sort)


# The filters that ask nothing of today's results, and so hold on any day.
OF_ANY_DAY = ("search", "name", "field", "field_id", "modelled", "platform", "box")
