from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import path

from assessments.confidence import bands
from assessments.results import reading
from frontend.confidence.charts import band_chart
from frontend.shared.pages import user_of, well_of
from frontend.shared.well_frame import mode_labels, well_page
from wells.policy.inheritance import policy_of


def page(request: HttpRequest, pk: int) -> HttpResponse:
    well = well_of(request, pk)
    found = bands.read(well, user_of(request))
    band = found.band or found.estimate
    context: dict[str, Any] = {"found": found, "band": band, "refusal": found.error}
    if band:
        context |= {
            "chart": band_chart(band, policy_of(well)),
            "labels": mode_labels(well),
            "reading": reading.read(well, only_summary=True),
        }
    response = well_page(request, well, "confidence/confidence.html", context)
    has_more = found.status not in ("queued", "running") or (found.estimate and "estimated" not in request.GET)
    if "HX-Request" in request.headers and has_more:
        response["HX-Refresh"] = "true"
    return response


urlpatterns = [
    path("wells/<row:pk>/what-if/confidence/", page, name="what-if-confidence"),
]
