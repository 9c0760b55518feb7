from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils import timezone

from assessments.results.reading import assess_now
from assessments.results.wording import sentence
from barriers.modelling import editing
from barriers.modelling.loading import spec_of
from barriers.operations import performing
from frontend.modelling import canvas
from frontend.modelling.forms import EditForm, ModelTables
from frontend.shared.grid import located
from frontend.shared.pages import actor_of, needs, user_of, well_of, whole_number
from frontend.shared.well_frame import well_page
from riskengine import InputError
from riskengine import well as engine
from wells.actors import ConflictError
from wells.models import AuditEntry, Role, Well
from wells.policy.inheritance import policy_of


def _findings(spec: engine.Well) -> dict[str, Any]:
    assessment = assess_now(spec)
    summary = assessment.to_dict()
    return {
        "marks": canvas.marks(assessment),
        "checks": engine.check_model(spec),
        "summary": summary,
        "sentence": sentence(summary),
    }


def _checked(request: HttpRequest, well: Well, tables: ModelTables) -> dict[str, Any]:
    try:
        model, before = tables.bind(request.POST).model(), spec_of(well) if well.modelled else None
        if before and (date := EditForm(request.POST).date):
            spec = performing.with_dated_edit(well, before, model, date)
        else:
            spec = editing.proposed_spec(well, model, before)
        return _findings(spec.replace(policy=engine.Policy(**policy_of(well)))) | {"edited": True}
    except InputError as error:
        return {"problems": located(tables.placed(error), tables.grids)}


def _with_canvas(tables: ModelTables, context: dict[str, Any]) -> dict[str, Any]:
    news = {"problems": context.get("problems", []), "today": timezone.now().date(), **context.get("marks", {})}
    return context | {"canvas": canvas.layout(tables) | news}


def _page(request: HttpRequest, well: Well, context: dict[str, Any], status: int = 200) -> HttpResponse:
    return well_page(request, well, "modelling/model.html", _with_canvas(context["tables"], context), status)


@needs(Role.ENGINEER)
def check(request: HttpRequest, pk: int) -> HttpResponse:
    tables = ModelTables()
    context = _checked(request, well_of(request, pk), tables)
    return render(request, "modelling/model_check.html", _with_canvas(tables, context))


@needs(Role.ENGINEER, only_to_write=True)
def model_tab(request: HttpRequest, pk: int) -> HttpResponse:
    well, tables = well_of(request, pk), ModelTables()
    if request.method != "POST":
        spec = spec_of(well) if well.modelled else None
        context = {"tables": tables.fill(spec), "version": well.version, **(_findings(spec) if spec else {})}
        return _page(request, well, context)

    version, reason = (
        whole_number(request.POST.get("overwrite") or request.POST.get("version")),
        request.POST.get("reason", ""),
    )
    context = {"tables": tables, "version": version, "reason": reason, "unsaved": True, "edit": request.POST}
    try:
        model = tables.bind(request.POST).model()
        if date := EditForm(request.POST).date:
            performing.change_model_from(actor_of(request), well, model, version, date, reason)
        else:
            editing.replace_model(actor_of(request), well, model, version, reason)
    except ConflictError:
        edits = AuditEntry.objects.visible_to(user_of(request)).filter(well=well).exclude(action__startswith="event.")
        context |= {"conflict": True, "edits": edits.select_related("user")[: min(max(well.version - version, 1), 5)]}
        return _page(request, well, context | _checked(request, well, tables), 409)
    except InputError as error:
        return _page(request, well, context | {"problems": located(tables.placed(error), tables.grids)}, 400)
    messages.success(request, "The model is saved.")
    return redirect("well-model", pk)


urlpatterns = [
    path("wells/<row:pk>/model/", model_tab, name="well-model"),
    path("wells/<row:pk>/model/check/", check, name="well-model-check"),
]
