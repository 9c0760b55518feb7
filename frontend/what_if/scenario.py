from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from assessments.results import verdicts
from assessments.results.reading import assess_now
from assessments.what_if import scenarios
from barriers.modelling.loading import spec_of
from frontend.shared.grid import located
from frontend.shared.pages import actor_of, needs, well_of, whole_number
from frontend.shared.well_frame import well_page
from frontend.what_if.charts import frequency_comparison, icr_comparison
from frontend.what_if.forms import ScenarioTables, fits_tables
from riskengine import InputError
from riskengine import well as engine
from riskengine.doors.well_results import outcome_of
from wells.models import Role, Well

_MOST_COMPARED = 5


def _case(well: Well, name: str, assessment: engine.Assessment, today: engine.Assessment) -> dict[str, Any]:
    days = (assessment.days_to_limit, today.days_to_limit)
    return {
        "name": name,
        "summary": verdicts.figures_of(well, assessment),
        "curves": assessment.curves(),
        "risk_ahead": outcome_of(assessment).risk_ahead,
        "moved": None if days[0] is None or days[1] is None else days[0] - days[1],
    }


def _comparison(well: Well, today: engine.Assessment, tables: ScenarioTables, compared: list[int]) -> dict[str, Any]:
    cases, problems = [_case(well, "As it is", today, today)], []
    if any(grid.rows for grid in tables.grids):
        try:
            cases.append(
                _case(well, "Scenario", scenarios.assess_scenario(today.well, tables.scenario(today.as_of)), today)
            )
        except InputError as error:
            problems = located(tables.placed(error), tables.grids)
    for saved in well.scenarios.filter(pk__in=compared[:_MOST_COMPARED]):
        try:
            cases.append(_case(well, saved.name, scenarios.assess_scenario(today.well, saved.document), today))
        except InputError as error:
            problems.append(
                {"place": saved.name, "message": f"It no longer fits the well. {error.problems[0].message}"}
            )
    known = cases[0]["summary"]["warnings"]
    return {
        "cases": cases,
        "problems": problems,
        "notices": [notice for case in cases[1:] for notice in case["summary"]["warnings"] if notice not in known],
        "frequency_chart": frequency_comparison(cases),
        "icr_chart": icr_comparison(cases),
        "link": "&".join([tables.query, *(f"compare={pk}" for pk in compared)]),
    }


@needs(Role.ENGINEER, only_to_write=True)
def scenario_tab(request: HttpRequest, pk: int, scenario_pk: int | None = None) -> HttpResponse:
    well = well_of(request, pk)
    saved = get_object_or_404(well.scenarios, pk=scenario_pk) if scenario_pk else None
    if not well.modelled:
        return well_page(request, well, "what_if/base.html", {})
    values = request.POST if request.method == "POST" else request.GET
    compared = [whole_number(key) for key in values.getlist("compare")]
    context: dict[str, Any] = {"saved": saved, "compared": compared, "name": values.get("name", "")}
    try:
        today = assess_now(spec_of(well))
        tables = ScenarioTables(today.well).bind(values)
    except InputError as error:
        return well_page(request, well, "what_if/base.html", {"refusal": str(error)}, 400)
    if saved and not values:
        if fits_tables(saved.document):
            tables.fill(saved.document)
        else:
            compared.append(saved.pk)
            context["beyond_tables"] = True
    if request.method == "POST":
        try:
            document = tables.scenario(today.as_of) | {"name": context["name"]}
            saved = scenarios.save_scenario(actor_of(request), well, document)
        except InputError as error:
            context["unsaved"] = located(tables.placed(error), tables.grids)
        else:
            messages.success(request, f"'{saved.name}' is saved. This page's address links to it.")
            return redirect("what-if-saved", pk, saved.pk)
    context |= _comparison(well, today, tables, compared) | {"tables": tables, "well": well}
    if "HX-Request" in request.headers:
        return render(request, "what_if/comparison.html", context)
    context["scenarios"] = well.scenarios.select_related("created_by")
    return well_page(request, well, "what_if/scenario.html", context, 400 if "unsaved" in context else 200)


@require_POST
@needs(Role.ENGINEER)
def delete_scenario(request: HttpRequest, pk: int, scenario_pk: int) -> HttpResponse:
    scenarios.delete_scenario(actor_of(request), get_object_or_404(well_of(request, pk).scenarios, pk=scenario_pk))
    messages.success(request, "The scenario is deleted.")
    return redirect("what-if", pk)


urlpatterns = [
    path("wells/<row:pk>/what-if/", scenario_tab, name="what-if"),
    path("wells/<row:pk>/scenarios/<row:scenario_pk>/", scenario_tab, name="what-if-saved"),
    path("wells/<row:pk>/scenarios/<row:scenario_pk>/delete/", delete_scenario, name="what-if-delete"),
]
