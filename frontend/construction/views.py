from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path

from assessments.results.reading import assess_now
from assessments.results.wording import sentence
from barriers.construction import saving
from barriers.construction.alarms import typed_limits
from barriers.construction.reasons import connection_reasons
from barriers.construction.versions import construction_of
from barriers.modelling.loading import spec_of
from barriers.schematic import draw_from_depths, draw_schematic, key_of
from frontend.construction import figures
from frontend.construction.forms import ConstructionTables, suggestions
from frontend.modelling.forms import EditForm
from frontend.shared.grid import located
from frontend.shared.pages import actor_of, needs, well_of, wells_of, whole_number
from frontend.shared.units import CHOICES, ShownUnits, shown_units
from frontend.shared.well_frame import well_page
from riskengine import InputError
from riskengine import well as engine
from riskengine.construction import Construction
from riskengine.doors.construction import TYPICAL, all_assumed, typical_construction
from wells.actors import ConflictError
from wells.models import Role, Well

_MOST_SISTERS = 200


def _shown(well: Well, built: Construction, spec: engine.Well | None, shown: ShownUnits) -> dict[str, Any]:
    units, typed = (shown.length.name, shown.pressure.name), typed_limits(well)
    context: dict[str, Any] = {
        "limits": figures.limit_rows(well, built, shown),
        "losses": figures.loss_rows(well, spec, built, shown),
    }
    if spec is None:
        schematic = draw_from_depths(built, (), (), *units, typed)
    else:
        assessment = assess_now(spec)
        schematic = draw_schematic(spec, assessment.elements, None, *units, typed)
        context |= {
            "reasons": connection_reasons(spec, built, assessment.as_of),
            "sentence": sentence(assessment.to_dict()),
        }
    return context | {"schematic": schematic, "key": key_of(schematic)}


def _change(request: HttpRequest, tables: ConstructionTables) -> dict[str, Any]:
    return {
        "construction": tables.bind(request.POST).document(),
        "since": EditForm(request.POST).date,
        "keep_model": bool(request.POST.get("keep_model")),
        "reason": request.POST.get("reason", ""),
    }


def _preview(well: Well, change: dict[str, Any], tables: ConstructionTables) -> dict[str, Any]:
    proposal = saving.proposal_for(well, change)
    return _shown(well, proposal.construction, proposal.spec, tables.shown) | {"proposal": proposal, "is_preview": True}


def _problems(error: InputError, tables: ConstructionTables) -> dict[str, Any]:
    return {"problems": located(tables.placed(error), tables.grids)}


@needs(Role.ENGINEER)
def check(request: HttpRequest, pk: int) -> HttpResponse:
    well = well_of(request, pk)
    tables = ConstructionTables(shown_units(request), construction_of(well))
    try:
        context = _preview(well, _change(request, tables), tables)
    except InputError as error:
        context = _problems(error, tables)
    return render(request, "construction/beside.html", context | {"well": well})


def _copied(request: HttpRequest) -> Construction | None:
    """A sister well's construction without its wall logs, or a typical one, which is all assumed."""
    source = request.GET.get("copy", "")
    if source in TYPICAL:
        return all_assumed(typical_construction(source))
    sister = wells_of(request).filter(pk=whole_number(source)).first() if source else None
    if not (built := sister and construction_of(sister)):
        return None
    strings = tuple(pipe.model_copy(update={"wall_logs": ()}) for pipe in built.strings)
    return built.model_copy(update={"since": None, "strings": strings})


def _opened(
    request: HttpRequest, well: Well, stored: Construction | None, tables: ConstructionTables
) -> dict[str, Any]:
    if copied := _copied(request):
        tables.fill(copied, with_logs=False)
        try:
            return _preview(well, {"construction": copied.to_dict()}, tables) | {"unsaved": True}
        except InputError as error:
            return _problems(error, tables) | {"unsaved": True}
    return _shown(well, stored, spec_of(well) if well.modelled else None, tables.shown) if stored else {}


@needs(Role.ENGINEER, only_to_write=True)
def construction_tab(request: HttpRequest, pk: int) -> HttpResponse:
    well = well_of(request, pk)
    stored = construction_of(well)
    tables = ConstructionTables(shown_units(request), stored)
    sisters = wells_of(request).filter(field=well.field, construction_versions__isnull=False).exclude(pk=pk).distinct()
    context = {
        "tables": tables,
        "stored": stored,
        "version": well.version,
        "suggestions": suggestions(),
        "unit_choices": CHOICES,
        "typical": TYPICAL,
        "sisters": sisters.order_by("key")[:_MOST_SISTERS],
        "versions": well.construction_versions.select_related("saved_by", "operation").order_by("-pk")[:50],
    }
    if request.method != "POST":
        return well_page(request, well, "construction/tab.html", context | _opened(request, well, stored, tables))
    version = whole_number(request.POST.get("overwrite") or request.POST.get("version"))
    context |= {"version": version, "unsaved": True, "edit": request.POST}
    try:
        proposal = saving.save_construction(actor_of(request), well, _change(request, tables) | {"version": version})
    except InputError as error:
        context |= _problems(error, tables) | {"conflict": isinstance(error, ConflictError)}
        status = 409 if context["conflict"] else 400
        return well_page(request, well, "construction/tab.html", context, status)
    messages.success(
        request,
        f"The construction is saved. {proposal.why_kept}".strip() if proposal.is_news else "Nothing has changed.",
    )
    return redirect("well-construction", pk)


urlpatterns = [
    path("wells/<row:pk>/construction/", construction_tab, name="well-construction"),
    path("wells/<row:pk>/construction/check/", check, name="well-construction-check"),
]
