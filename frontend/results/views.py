from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils import timezone

from assessments.diagnosis.suspects import provisional_clocks
from assessments.links.approving import moved_under
from assessments.results import reading
from barriers.events import log
from barriers.modelling.loading import spec_of
from frontend.results import charts as risk
from frontend.results.cavities import assessed_graph
from frontend.results.gauge import gauge
from frontend.shared.pages import download, well_of
from frontend.shared.well_frame import assessed_on, chosen_day, mode_labels, stamp_of, well_page
from riskengine import InputError
from riskengine.support.schema import to_instant
from riskengine.well import dumps_graphml

_MOST_PATHS, _LEAST_SHARE = 150, 0.001


def pulse(request: HttpRequest, pk: int) -> JsonResponse:
    return JsonResponse({"stamp": stamp_of(well_of(request, pk))})


def _notices(summary: dict[str, Any]) -> list[str]:
    """The warnings that are not among the verdict's reasons already."""
    told = {finding["code"] for finding in summary["findings"]}
    notices = [notice["message"] for notice in summary["warnings"] if notice["code"] not in told]
    return notices + ["Its failure rates are illustrative. Put in your own before deciding."] * summary["illustrative"]


def risk_tab(request: HttpRequest, pk: int) -> HttpResponse:
    well = well_of(request, pk)
    as_of = chosen_day(request, well)
    try:
        found = reading.read(well, as_of)
    except InputError as error:
        found = reading.Reading("failed", error=str(error))
    context: dict[str, Any] = {"reading": found, "summary": found.summary, "as_of": as_of}
    if found.verdict:
        context["verdict"] = found.verdict
    if found.summary:
        as_of_then = to_instant(found.summary["as_of"])
        done = list(well.operations.filter(voided_at=None, at__lte=as_of_then).order_by("-at", "-pk"))
        logged = well.events.filter(voided_at=None, at__lte=as_of_then)
        history = list(logged.select_related(*log.WITH_TARGETS).order_by("-at", "-pk")[:500])
        context |= {
            "gauge": gauge(found.summary),
            "frequency_chart": risk.frequency_chart(found.summary, found.curves, history, done),
            "cumulative_chart": risk.cumulative_chart(found.summary, found.curves),
            "icr_chart": risk.icr_chart(found.summary, found.curves),
            "labels": mode_labels(well),
            "events": sorted([*done[:6], *history[:6]], key=lambda entry: entry.at, reverse=True)[:6],
            "provisional": [] if as_of else provisional_clocks(well),
            "notices": _notices(found.summary)
            + [f"Study {link.study_id} has moved on since it gave {link.summary}." for link in moved_under(well)],
        }
    if as_of:
        context["known_then"] = well.results.filter(computed_at__date__lte=as_of[:10]).first()
    return well_page(request, well, "results/risk.html", context)


def paths_tab(request: HttpRequest, pk: int) -> HttpResponse:
    well = well_of(request, pk)
    context: dict[str, Any] = {"as_of": chosen_day(request, well)}
    if well.modelled:
        context |= assessed_on(well, context["as_of"])
        assessment = context["assessment"]
        listed = assessment.leak_paths_dict(_MOST_PATHS, 25)
        if "all" not in request.GET:
            greatest = [one for one in listed["paths"] if one["share"] is None or one["share"] >= _LEAST_SHARE][:20]
            greatest = greatest or listed["paths"][:20]
            context["minor_paths"], listed["paths"] = len(listed["paths"]) - len(greatest), greatest
        context |= {
            "leak_paths": listed,
            "graph": assessed_graph(assessment),
            "labels": mode_labels(well),
        }
    return well_page(request, well, "results/paths.html", context)


def graph_file(request: HttpRequest, pk: int) -> HttpResponse:
    well = well_of(request, pk)
    if not well.modelled:
        return redirect("well", pk)
    content = dumps_graphml(spec_of(well), chosen_day(request, well) or timezone.now())
    return download(content, f"{well.name}.graphml", "application/graphml+xml")


urlpatterns = [
    path("wells/<row:pk>/graph/", graph_file, name="graph-file"),
    path("wells/<row:pk>/", risk_tab, name="well"),
    path("wells/<row:pk>/pulse/", pulse, name="well-pulse"),
    path("wells/<row:pk>/leak-paths/", paths_tab, name="well-paths"),
]
