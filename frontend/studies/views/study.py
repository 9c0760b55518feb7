"""One study: its results, versions and details."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse

from assessments.models import Study, StudyVersion
from assessments.studies import library, solving, study_files
from frontend.shared.pages import actor_of, download, form_page, needs, page_of, posted, user_of, whole_number
from frontend.shared.well_frame import stamp_of
from frontend.studies.forms import StudyDetailsForm
from frontend.studies.screen import TABS, Shown, screen_of
from riskengine import InputError
from wells.models import Role


def study_of(request: HttpRequest, pk: int) -> Study:
    return get_object_or_404(Study.objects.visible_to(user_of(request)).select_related("well", "field"), pk=pk)


def study_page(
    request: HttpRequest, study: Study, template: str, context: dict[str, Any], status: int = 200
) -> HttpResponse:
    screen = screen_of(study.kind)
    frame = {"study": study, "screen": screen, "method": TABS[screen.tab][0]}
    return render(request, template, frame | context, status=status)


def _chosen_version(request: HttpRequest, study: Study) -> StudyVersion:
    return library.version_of(study, whole_number(request.GET.get("version")))


@needs(Role.ENGINEER, only_to_write=True)
def results(request: HttpRequest, study_pk: int) -> HttpResponse:
    study = study_of(request, study_pk)
    screen, version, actor = screen_of(study.kind), _chosen_version(request, study), actor_of(request)
    context: dict[str, Any] = {"version": version, "here": request.get_full_path()}
    if study.well and any(node.get("starts_from_well") for node in version.model.get("nodes", ())):
        context["stamp"] = stamp_of(study.well)
    try:
        if request.method == "POST":
            return screen.act(request, study, version.model)
    except InputError as error:
        context["refusal"] = error
    try:
        found = solving.answer(actor, version, screen.varied(request.GET, version.model))
    except InputError as error:
        context["unsolved"] = error
    else:
        context |= {"answer": found, "trees": solving.consequence_frequencies(study, found)}
        context["formats"] = study_files.formats_of(found.model)
        if found.result is not None:
            context |= screen.context(Shown(request, study, found.model, found.result))
    template = "studies/results_part.html" if "HX-Request" in request.headers else "studies/results.html"
    return study_page(request, study, template, context, 400 if {"refusal", "unsolved"} & set(context) else 200)


@needs(Role.ENGINEER, only_to_write=True)
def versions(request: HttpRequest, study_pk: int) -> HttpResponse:
    study, actor = study_of(request, study_pk), actor_of(request)
    try:
        if "copy" in request.POST:
            return redirect(
                "study", library.copy_study(actor, library.version_of(study, whole_number(request.POST["copy"]))).pk
            )
        if "restore" in request.POST:
            old = library.version_of(study, whole_number(request.POST["restore"]))
            edit = {
                "model": old.model,
                "version": request.POST.get("version"),
                "reason": f"Restored version {old.number}",
            }
            return redirect("study", library.save_model(actor, study, edit).pk)
    except InputError as error:
        messages.error(request, error.problems[0].message)
    page = page_of(request, study.versions.select_related("created_by").defer("model"))
    return study_page(request, study, "studies/versions.html", {"page": page})


@needs(Role.ENGINEER)
def details(request: HttpRequest, study_pk: int) -> HttpResponse:
    study = study_of(request, study_pk)
    form = StudyDetailsForm(user_of(request), posted(request), initial=library.details_of(study))
    if form.is_valid():
        with form.catching():
            values = {key: form.cleaned_data[key] for key in ("name", "notes", "archived")}
            library.update_study(actor_of(request), study, values | form.chosen_home)
            return redirect("study", study_pk)
    return form_page(request, form, f"Details of {study}", "Save details", reverse("study", args=[study_pk]))


def file(request: HttpRequest, study_pk: int) -> HttpResponse:
    study = study_of(request, study_pk)
    try:
        written = study_files.version_written(
            actor_of(request), _chosen_version(request, study), request.GET.get("format", "json")
        )
    except InputError as error:
        messages.error(request, f"The study cannot be written in that form. {error}")
        return redirect("study", study_pk)
    content, extension, content_type = written
    return download(content, f"{study.name}.{extension}", content_type)


urlpatterns = [
    path("studies/<row:study_pk>/", results, name="study"),
    path("studies/<row:study_pk>/versions/", versions, name="study-versions"),
    path("studies/<row:study_pk>/details/", details, name="study-details"),
    path("studies/<row:study_pk>/file/", file, name="study-file"),
]
