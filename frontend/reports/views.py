from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.utils import timezone

from assessments.fleet.filters import FleetFilter
from assessments.fleet.indicators import Period
from assessments.reports import issuing
from frontend.shared.fleet_frame import fleet_page
from frontend.shared.pages import actor_of, download, needs, page_of, refusals_shown, user_of, well_of, wells_of
from frontend.shared.well_frame import well_page
from wells.models import Role

_PDF = "application/pdf"


def well_draft(request: HttpRequest, pk: int) -> HttpResponse:
    from assessments.reports.well import well_report

    well = well_of(request, pk)
    with refusals_shown(request):
        return download(well_report(well, user_of(request)).content, f"{well.name} {timezone.now().date()}.pdf", _PDF)
    return redirect("well", pk)


def fleet_draft(request: HttpRequest) -> HttpResponse:
    from assessments.reports.fleet import fleet_report

    with refusals_shown(request):
        query = request.POST or request.GET
        period, wells = Period.asked_in(query), FleetFilter({"field_id": query.get("field_id")}, wells_of(request)).qs
        return download(fleet_report(wells, user_of(request), period).content, f"fleet-{period.end}.pdf", _PDF)
    return redirect("fleet-reports")


def _issue(request: HttpRequest, order: dict[str, Any]) -> None:
    with refusals_shown(request):
        messages.success(request, f"Report {issuing.issue(actor_of(request), order).pk} is issued, and kept below.")


@needs(Role.ENGINEER, only_to_write=True)
def fleet_reports(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        order = {key: request.POST.get(key) or None for key in ("field_id", "start", "end")}
        _issue(request, order)
        return redirect("fleet-reports")
    page = page_of(request, issuing.issued(user_of(request)).defer("basis"))
    return fleet_page(request, "reports/fleet.html", {"page": page, "period": Period()})


@needs(Role.ENGINEER, only_to_write=True)
def well_reports(request: HttpRequest, pk: int) -> HttpResponse:
    well = well_of(request, pk)
    if request.method == "POST":
        _issue(request, {"well": pk})
        return redirect("well-reports", pk)
    page = page_of(request, issuing.issued(user_of(request)).filter(well=well).defer("basis"))
    return well_page(request, well, "reports/well.html", {"page": page})


def issued_file(request: HttpRequest, report_pk: int) -> HttpResponse:
    report = get_object_or_404(issuing.issued(user_of(request)), pk=report_pk)
    if "basis" in request.GET:
        return download(JsonResponse(report.basis).content, f"report-{report.pk}.json", "application/json")
    return download(bytes(report.content), f"report-{report.pk}.pdf", _PDF)


urlpatterns = [
    path("fleet/report/", fleet_draft, name="fleet-report"),
    path("reports/", fleet_reports, name="fleet-reports"),
    path("reports/<row:report_pk>/file/", issued_file, name="fleet-report-file"),
    path("wells/<row:pk>/report/", well_draft, name="well-report"),
    path("wells/<row:pk>/reports/", well_reports, name="well-reports"),
]
