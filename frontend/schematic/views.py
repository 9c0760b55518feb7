from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils import timezone
from django.utils.text import slugify

from barriers.construction.alarms import typed_limits
from barriers.schematic import as_svg, draw_schematic, key_of, schematic_of
from barriers.valve_tests.trends import trends_of
from frontend.shared.pages import download, well_of
from frontend.shared.units import shown_units
from frontend.shared.well_frame import assessed_on, chosen_day, well_page
from riskengine import InputError

_STATES = ("failed", "degraded", "overdue", "sound")


def _unit_names(request: HttpRequest) -> tuple[str, str]:
    shown = shown_units(request)
    return shown.length.name, shown.pressure.name


def barriers_tab(request: HttpRequest, pk: int) -> HttpResponse:
    well = well_of(request, pk)
    context: dict[str, Any] = {"as_of": chosen_day(request, well)}
    try:
        if well.modelled:
            context |= assessed_on(well, context["as_of"])
            assessment = context["assessment"]
            elements = sorted(
                assessment.elements,
                key=lambda e: (_STATES.index(e.state), ("primary", "secondary", "none").index(e.barrier)),
            )
            schematic = draw_schematic(
                assessment.well, assessment.elements, assessment.as_of, *_unit_names(request), typed_limits(well)
            )
            context |= {"elements": elements, "schematic": schematic, "key": key_of(schematic)}
            if not context["as_of"]:
                context["valve_warnings"] = [
                    one for one in trends_of(assessment.well, timezone.now()) if one.is_warning
                ]
    except InputError as error:
        messages.error(request, str(error))
    return well_page(request, well, "schematic/barriers.html", context)


def schematic_file(request: HttpRequest, pk: int) -> HttpResponse:
    well = well_of(request, pk)
    drawing = as_svg(*schematic_of(well, chosen_day(request, well), *_unit_names(request)))
    return download(drawing, f"{slugify(well.name) or 'well'}-schematic.svg", "image/svg+xml")


urlpatterns = [
    path("wells/<row:pk>/schematic.svg", schematic_file, name="well-schematic"),
    path("wells/<row:pk>/barriers/", barriers_tab, name="well-barriers"),
]
