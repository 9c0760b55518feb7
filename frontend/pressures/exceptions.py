"""Today's exceptions, across the fleet."""

from django.http import HttpRequest, HttpResponse
from django.urls import path

from barriers.models import Annulus
from barriers.pressures import anomalies
from barriers.pressures.readings import limits_in_force
from barriers.pressures.units import from_bar
from frontend.pressures.units import in_readers_unit
from frontend.shared.fleet_frame import fleet_page
from frontend.shared.pages import page_of, user_of, wells_of


def exceptions(request: HttpRequest) -> HttpResponse:
    annuli = (
        Annulus.objects.filter(well__in=wells_of(request))
        .select_related("well", "feed_tag")
        .order_by("well__key", "name")
    )
    above = page_of(request, annuli.above_limit(), key="above")
    unexplained = (
        anomalies.visible_to(user_of(request)).filter(closed_at=None).order_by("-above_maasp", "-last_at", "pk")
    )
    context = {
        "above": above,
        "above_rows": [
            (one, from_bar(one.latest_bar or 0, one.unit), limits_in_force(one)) for one in in_readers_unit(above)
        ],
        "unexplained": page_of(request, unexplained, key="unexplained"),
        "silent": page_of(request, annuli.silent(), key="silent"),
    }
    return fleet_page(request, "pressures/exceptions.html", context)


urlpatterns = [path("pressures/", exceptions, name="exceptions")]
