"""Lists of studies, and the ways to start one."""

from dataclasses import replace
from pathlib import PurePath
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.views.decorators.http import require_POST

from assessments.models import Study
from assessments.results.reading import assess_now
from assessments.studies import library, study_files
from barriers.modelling.loading import spec_of
from frontend.shared.pages import actor_of, download, form_page, needs, page_of, posted, user_of, well_of, whole_number
from frontend.shared.well_frame import chosen_day, well_page
from frontend.studies.forms import NewStudyForm, StudyFileForm
from frontend.studies.screen import TABS, screens
from riskengine import InputError
from riskengine import studies as files
from riskengine.doors.study_files import model_class
from riskengine.support.file_sets import read_together
from wells.models import Role


def listing(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    well, known = well_of(request, pk) if pk else None, screens()
    tab = request.GET["tab"] if request.GET.get("tab") in TABS else "bn"
    kinds = {kind: screen for kind, screen in known.items() if screen.tab == tab}
    rows = Study.objects.visible_to(user_of(request)).filter(kind__in=kinds, archived="archived" in request.GET)
    examples = {key: files.example(key) for key in files.example_names()}
    context: dict[str, Any] = {
        "page": page_of(request, (rows.filter(well=well) if well else rows).select_related("well", "field")),
        "method_tabs": TABS,
        "tab": tab,
        "screens": known,
        "starts": [
            (kind, screen, {k: e for k, e in examples.items() if e.kind == kind}) for kind, screen in kinds.items()
        ],
    }
    return (
        well_page(request, well, "studies/of_well.html", context)
        if well
        else render(request, "studies/all.html", context)
    )


@needs(Role.ENGINEER)
def new(request: HttpRequest) -> HttpResponse:
    if (key := request.GET.get("example")) in files.example_names():
        start = files.example(key)
    elif screen := screens().get(kind := request.GET.get("kind", "network")):
        start = files.Study(kind, "", model_class(kind).parse(screen.blank))
    else:
        raise Http404("There is no such kind of study.")
    initial = {"name": start.name, "well": whole_number(request.GET.get("well"))}
    form = NewStudyForm(user_of(request), posted(request), initial=initial)
    if form.is_valid():
        with form.catching():
            study = library.create_study(
                actor_of(request), replace(start, name=form.cleaned_data["name"]), form.chosen_home
            )
            return redirect("study" if start.name else "study-edit", study.pk)
    title = f"New study: {screens()[start.kind].title}"
    return form_page(request, form, title, "Create study", reverse("studies"), lead=start.notes)


@needs(Role.ENGINEER)
def upload(request: HttpRequest) -> HttpResponse:
    initial = {"well": whole_number(request.GET.get("well"))}
    form = StudyFileForm(user_of(request), posted(request), request.FILES or None, initial)
    if form.is_valid():
        with form.catching():
            sent = read_together((one.name, one) for one in form.cleaned_data["file"])
            name = min((PurePath(name).stem for name in sent), key=len)
            file = files.loads_study(sent, name, mission_time=form.cleaned_data["mission_time"])
            return redirect("study", library.create_study(actor_of(request), file, form.chosen_home).pk)
    return form_page(request, form, "Open a file as a study", "Open", reverse("studies"))


def fault_tree(request: HttpRequest, pk: int) -> HttpResponse:
    well = well_of(request, pk)
    try:
        tree = study_files.well_as_study(assess_now(spec_of(well), chosen_day(request, well)))
        content, extension, content_type = study_files.written(tree, "open-psa")
    except InputError as error:
        messages.error(request, error.problems[0].message)
        return redirect("well-studies", pk)
    return download(content, f"{tree.name}.{extension}", content_type)


@require_POST
@needs(Role.ENGINEER)
def fault_tree_study(request: HttpRequest, pk: int) -> HttpResponse:
    well = well_of(request, pk)
    try:
        tree = study_files.well_as_study(assess_now(spec_of(well)))
        return redirect("study", library.create_study(actor_of(request), tree, {"well": pk}).pk)
    except InputError as error:
        messages.error(request, error.problems[0].message)
        return redirect("well-studies", pk)


urlpatterns = [
    path("studies/", listing, name="studies"),
    path("studies/new/", new, name="study-new"),
    path("studies/upload/", upload, name="study-upload"),
    path("wells/<row:pk>/assessments/", listing, name="well-studies"),
    path("wells/<row:pk>/fault-tree/", fault_tree, name="fault-tree"),
    path("wells/<row:pk>/fault-tree/study/", fault_tree_study, name="fault-tree-study"),
]
