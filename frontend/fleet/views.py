from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from assessments.fleet import exports, listing, saved_views
from assessments.fleet.filters import FleetFilter
from assessments.fleet.indicators import INDICATORS
from assessments.fleet.outlook import outlook
from assessments.fleet.overview import Overview
from assessments.fleet.rows import Row, by_urgency, rows_now
from assessments.history import as_of
from assessments.models import Action, Dispensation, StandingDetail
from assessments.models.action import LIMIT_COMES_FIRST
from assessments.models.dispensation import LIVE
from assessments.my_work.listing import work_of
from assessments.results.wording import STATUSES, VERDICTS
from frontend.fleet.charts import sparkline, yearly_chart
from frontend.fleet.columns import COLUMNS, chosen_columns
from frontend.shared.fleet_frame import earlier_fleet, fleet_page, fleet_stamp, in_scope
from frontend.shared.pages import (
    actor_of,
    filtered,
    page_of,
    refusals_shown,
    table_download,
    user_of,
    wells_of,
    whole_number,
)
from riskengine.doors.well_results import CATEGORIES

# Each row of an earlier day costs an assessment.
_EARLIER_ROWS = 25
_WITHOUT_A_CONTROL = ("as_of", "verdict", "sort", "platform", "box", "indicator", "start", "end")


def pulse(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"stamp": fleet_stamp(wells_of(request))})


def _sparkline(row: Row, trend: list[float | None] | None) -> str:
    """A result that was rolled forward has the trend of the day that it was solved, and today's frequency ends it."""
    return sparkline([*trend[:-1], row.standing.frequency_per_hour] if trend and row.standing else [])


def _with_work(rows: Sequence[Row], columns: Sequence[str]) -> list[dict[str, Any]]:
    ids = [row.well.pk for row in rows]
    trends = dict(StandingDetail.objects.filter(pk__in=ids).values_list("pk", "trend")) if "trend" in columns else {}
    live = Dispensation.objects.filter(well__in=ids, state__in=LIVE).defer("assessment", "assessment_at_request")
    dispensations = {one.well_id: one for one in live}
    actions = Action.objects.filter(well__in=ids, state="open").select_related("owner").order_by("-due", "-pk")
    soonest = {one.well_id: one for one in actions} if "action" in columns else {}
    return [
        vars(row)
        | {"dispensation": dispensations.get(pk), "action": soonest.get(pk), "trend": _sparkline(row, trends.get(pk))}
        for pk, row in zip(ids, rows, strict=True)
    ]


def _waiting(request: HttpRequest) -> dict[str, Any]:
    work, late = work_of(user_of(request)), Q(due__lt=timezone.now().date()) | LIMIT_COMES_FIRST
    approvals = list(work.approvals.defer("assessment", "assessment_at_request")[:4])
    return {"approvals": approvals, **work.actions.aggregate(mine=Count("pk"), late=Count("pk", filter=late))}


def _narrowed_by(query: QueryDict) -> list[tuple[str, str]]:
    """Each filter whose control is out of sight, in words, with the address that takes it off."""
    names = {
        "verdict": VERDICTS,
        "flag": {flag: label for flag, (label, _) in listing.FLAGS.items()} | {"stale": "No current result"},
        "well_status": STATUSES,
        "indicator": INDICATORS,
    }
    found = []
    for key in ("platform", "box", "category", *names):
        if value := query.get(key):
            label = "Part of the map" if key == "box" else names.get(key, {}).get(value, value)
            rest = [(other, values) for other, values in query.lists() if other not in (key, "page")]
            found.append((label, urlencode(rest, doseq=True)))
    return found


def _today(request: HttpRequest, columns: Sequence[str]) -> dict[str, Any]:
    # Read first, so that a change made while the page is built shows up at the next pulse.
    listed = covered = whole = Overview(wells_of(request))
    if any(request.GET.get(key) for key in FleetFilter.base_filters):
        listed = Overview(filtered(request, FleetFilter, wells_of(request)), request.GET.get("sort", ""))
    if request.GET.get("field_id") or request.GET.get("platform"):
        covered = Overview(in_scope(request))
    page, counts = page_of(request, listed), covered.counts
    return {
        "stamp": whole.stamp,
        "page": page,
        "rows": _with_work(rows_now(page), columns),
        "counts": counts,
        "flags": [(flag, label, counts[flag]) for flag, (label, _) in listing.FLAGS.items() if counts[flag]],
        "waiting": _waiting(request),
    }


def _earlier(request: HttpRequest, fleet: as_of.FleetOn) -> dict[str, Any]:
    page = page_of(request, fleet.listed, _EARLIER_ROWS)
    rows = list(map(vars, by_urgency(as_of.rows_on(list(page), fleet.day))))
    return {"as_of": str(fleet.day), "page": page, "rows": rows, "counts": fleet.counts()}


def _export(request: HttpRequest, earlier: as_of.FleetOn | None) -> HttpResponse | None:
    with refusals_shown(request):
        if earlier:
            return table_download(request, f"fleet-as-of-{earlier.day}-printed", exports.rows_table, earlier.rows())
        wells = filtered(request, FleetFilter, listing.ordered(wells_of(request)))
        return table_download(request, "fleet", exports.fleet_table, wells)
    return None


def dashboard(request: HttpRequest) -> HttpResponse:
    earlier, columns = earlier_fleet(request), chosen_columns(request.GET)
    if "export" in request.GET and (export := _export(request, earlier)):
        return export
    if earlier:
        columns = [key for key in columns if key not in ("trend", "action")]
    context = _earlier(request, earlier) if earlier else _today(request, columns)
    context |= {
        "tiles": [(verdict, label, context["counts"][verdict]) for verdict, label in VERDICTS.items()],
        "statuses": STATUSES,
        "categories": CATEGORIES,
        "columns": columns,
        "all_columns": COLUMNS,
        "narrowed_by": _narrowed_by(request.GET),
        "kept": [(key, request.GET[key]) for key in _WITHOUT_A_CONTROL if request.GET.get(key)],
        "views": user_of(request).views.all(),
    }
    return fleet_page(request, "fleet/dashboard.html", context)


def expected_leaks(request: HttpRequest) -> HttpResponse:
    totals = outlook(in_scope(request))
    return render(request, "fleet/outlook.html", {"outlook": totals, "chart": yearly_chart(totals["by_year"])})


@require_POST
def change_views(request: HttpRequest) -> HttpResponse:
    actor, query = actor_of(request), ""
    with refusals_shown(request):
        if "remove" in request.POST:
            view = get_object_or_404(user_of(request).views, pk=whole_number(request.POST["remove"]))
            saved_views.remove_view(actor, view)
        else:
            query = saved_views.save_view(actor, {key: request.POST.get(key) for key in ("name", "query")}).query
    return redirect(f"{reverse('fleet')}?{query}")


urlpatterns = [
    path("", dashboard, name="fleet"),
    path("fleet/pulse/", pulse, name="fleet-pulse"),
    path("fleet/outlook/", expected_leaks, name="fleet-outlook"),
    path("fleet/views/", change_views, name="fleet-views"),
]
