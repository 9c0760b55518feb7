from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path, reverse
from django.views.decorators.http import require_POST

from assessments.fleet.filters import FleetFilter
from assessments.models import SavedRigPlan
from assessments.planning import saved_plan, workovers
from assessments.results import reading
from barriers.modelling.loading import spec_of
from frontend.planning import charts
from frontend.shared.fleet_frame import fleet_page, fleet_stamp
from frontend.shared.forms import DayField, Form, NumberField
from frontend.shared.pages import (
    actor_of,
    filtered,
    needs,
    page_of,
    refusals_shown,
    table_download,
    user_of,
    well_of,
    wells_of,
    whole_number,
)
from frontend.shared.well_frame import well_page
from riskengine import InputError
from riskengine.support.spelling import counted
from wells.models import Field, Role

_NARROW = forms.TextInput(attrs={"inputmode": "numeric", "size": 6, "autocomplete": "off"})


class PlanForm(Form):
    rigs = NumberField(widget=_NARROW, label="Rigs")
    light_days = NumberField(widget=_NARROW, label="Days a light job")
    heavy_days = NumberField(widget=_NARROW, label="Days a heavy job")
    start = DayField(label="Start")
    priority = forms.ChoiceField(
        label="Order", choices=[("earliest_limit", "Earliest limit first"), ("fewest_missed", "Fewest missed limits")]
    )


@require_POST
@needs(Role.ENGINEER)
def save_plan(request: HttpRequest) -> HttpResponse:
    """The schedule in the address."""
    with refusals_shown(request):
        typed = {key: request.GET[key] for key in PlanForm.base_fields if request.GET.get(key)}
        saved = saved_plan.save_plan(
            actor_of(request), {"field_id": request.GET.get("field_id") or None, "plan": typed}
        )
        messages.success(request, f"The plan is saved, with {counted(len(saved.jobs), 'action')}.")
    return redirect(f"{reverse('planning')}?{request.GET.urlencode()}")


def _starting_values(saved: SavedRigPlan | None) -> dict[str, Any]:
    """Those of the saved plan, so that saving again does not change the number of rigs unasked."""
    default = workovers.default_plan()
    if not saved:
        return default
    return default | saved.plan | {"start": max(str(saved.plan["start"])[:10], str(default["start"]))}


def fleet_plan(request: HttpRequest) -> HttpResponse:
    stamp = fleet_stamp(wells_of(request))
    wells = filtered(request, FleetFilter, wells_of(request), {"field_id": request.GET.get("field_id")})
    typed = {key: value for key, value in request.GET.items() if value}
    saved = saved_plan.plan_in_force(user_of(request), whole_number(request.GET.get("field_id")))
    shown = _starting_values(saved) | typed
    form = PlanForm(shown)
    found = workovers.workovers(wells)
    context = {"form": form, "stamp": stamp, "found": found, "yearly_chart": charts.yearly(found["by_year"])}
    jobs = found["queue"]
    context["shown"] = urlencode({key: shown[key] for key in ("field_id", *PlanForm.base_fields) if key in shown})
    if "field_id" not in typed:
        context["fields_planned"] = Field.objects.visible_to(user_of(request)).filter(
            pk__in=SavedRigPlan.objects.values("field")
        )
    if saved:
        context["saved"] = saved_plan.described(saved, found)
    if form.is_valid():
        with form.catching():
            plan = workovers.plan_of(form.cleaned_data)
            if export := table_download(
                request, "workovers", lambda rows, format: workovers.schedule_table(rows, plan, format), wells
            ):
                return export
            context["schedule"] = schedule = workovers.schedule(found, plan)
            jobs = schedule["jobs"]
    context["page"] = page = page_of(request, jobs, charts.GANTT_ROWS)
    if "schedule" in context and jobs:
        context["gantt"] = charts.gantt(list(page))
    return fleet_page(request, "planning/planning.html", context, 400 if form.errors else 200)


def well_workovers(request: HttpRequest, pk: int) -> HttpResponse:
    well = well_of(request, pk)
    context: dict[str, Any] = {}
    if well.modelled:
        try:
            assessment = reading.assess_now(spec_of(well))
            found, spec = workovers.workovers_of(assessment), assessment.well
            context = {
                "owed": found["owed"],
                "classes": [
                    (kind, time, [element.name or element.id for element in spec.elements if element.workover == kind])
                    for kind, time in assessment.workover.items()
                ],
                "end_of_life": spec.end_of_life.date(),
                "life_over": assessment.as_of >= spec.end_of_life,
                "illustrative": any(mode.illustrative for mode in spec.modes.values()),
                "survival_chart": charts.survival(found),
            }
        except InputError as error:
            context = {"refusal": str(error)}
    return well_page(request, well, "planning/workovers.html", context)


urlpatterns = [
    path("planning/", fleet_plan, name="planning"),
    path("planning/save/", save_plan, name="planning-save"),
    path("wells/<row:pk>/what-if/workovers/", well_workovers, name="what-if-workovers"),
]
