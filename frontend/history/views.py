from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.urls import path, reverse

from assessments.fleet.indicators import Period, history_begins, indicators
from assessments.history.changes import changes_since, since_in
from assessments.history.trend import trend
from assessments.results.wording import VERDICT_COLOURS, VERDICTS
from frontend.shared.figure import Figure, figure
from frontend.shared.fleet_frame import fleet_page, fleet_stamp, in_scope
from frontend.shared.pages import page_of, refusals_shown, wells_of
from riskengine.support.spelling import spoken


def _scope(request: HttpRequest) -> dict[str, str]:
    return {key: request.GET[key] for key in ("field_id", "platform") if request.GET.get(key)}


def trend_chart(months: Sequence[dict[str, Any]], scope: dict[str, str], is_large: bool) -> Figure:
    """Each bar opens its wells on its day."""
    bars = [
        {
            "type": "bar",
            "name": label,
            "x": [month["day"].replace(day=1) for month in months],
            "y": [month[verdict] for month in months],
            "hovertext": [f"{month[verdict]:,} {label}, {spoken(month['day'])}" for month in months],
            "hoverinfo": "text",
            "marker": {"color": VERDICT_COLOURS.get(verdict, "#c5ccd4"), "line": {"color": "#fff", "width": 1}},
            "meta": {
                "links": [
                    f"{reverse('fleet')}?{urlencode(scope | {'as_of': month['day'], 'verdict': verdict})}"
                    for month in months
                    if verdict in VERDICTS
                ]
            },
        }
        for verdict, label in (VERDICTS | {"unknown": "Not worked out yet"}).items()
        if verdict in VERDICTS or any(month[verdict] for month in months)
    ]
    look: Figure = {"barmode": "stack", "bargap": 0.15, "dragmode": False, "showlegend": is_large, "margin": {"t": 6}}
    axes: Figure = {
        "xaxis": {"tickformat": "%b %Y", "tickangle": 0, "nticks": 0 if is_large else 3},
        "legend": {"traceorder": "normal"},
    }
    return figure(bars, "Wells" * is_large, **look, **axes)


def trend_card(request: HttpRequest) -> HttpResponse:
    found = trend(in_scope(request), Period())
    context = found | {"chart": trend_chart(found["months"], _scope(request), False)}
    return fleet_page(request, "history/trend_card.html", context)


def trend_page(request: HttpRequest) -> HttpResponse:
    stamp, wells, period = fleet_stamp(wells_of(request)), in_scope(request), Period()
    with refusals_shown(request):
        period = Period.asked_in(request.GET)
    months, found, scope = trend(wells, period)["months"], indicators(wells, period), _scope(request)
    found["total"]["query"] = urlencode(scope)
    for place in found["places"]:
        place["query"] = urlencode(
            {"field_id": place["field_id"], "platform": place["platform"] or scope.get("platform", "")}
        )
    context = {
        "stamp": stamp,
        "period": period,
        "days": urlencode({"start": period.start, "end": period.end}),
        "earliest": history_begins(),
        "chart": trend_chart(months, scope, True),
        "months": months,
        "verdicts": VERDICTS,
    }
    return fleet_page(request, "history/trend.html", found | context)


def changes_page(request: HttpRequest) -> HttpResponse:
    stamp, since = fleet_stamp(wells_of(request)), since_in({})
    with refusals_shown(request):
        since = since_in(request.GET)
    page = page_of(request, changes_since(in_scope(request), since))
    return fleet_page(request, "history/changes.html", {"stamp": stamp, "since": since, "page": page})


urlpatterns = [
    path("fleet/trend/", trend_page, name="fleet-trend"),
    path("fleet/trend/card/", trend_card, name="fleet-trend-card"),
    path("fleet/changes/", changes_page, name="fleet-changes"),
]
