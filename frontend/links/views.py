import json
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.views.decorators.http import require_POST

from assessments.links import approving
from assessments.links.kind import solved
from assessments.links.learned_study import open_as_study
from assessments.models import Study
from frontend.catalogue.views import MOST_SHOWN
from frontend.jobs import views as jobs
from frontend.links.forms import FORMS, LinkForm
from frontend.shared.forms import ReasonForm
from frontend.shared.pages import actor_of, form_page, needs, posted, refusals_shown, user_of, whole_number
from frontend.studies.views.study import study_of, study_page
from riskengine.support.documents import read_document
from wells.models import Role


def _forms(request: HttpRequest, study: Study) -> dict[str, LinkForm]:
    with refusals_shown(request):
        solution = solved(actor_of(request), study)
        return {
            kind: form(request.POST if request.POST.get("kind") == kind else None, user_of(request), study, *solution)
            for kind, form in FORMS.items()
            if study.kind in approving.KINDS[kind].study_kinds
        }
    return {}


def _previewed(request: HttpRequest, study: Study, options: dict[str, Any]) -> dict[str, Any]:
    preview = approving.preview(actor_of(request), study, options, jobs.PATIENCE_SECONDS)
    return {"preview": preview, "effects": preview.effects[:MOST_SHOWN], "link": json.dumps(options)}


@needs(Role.ENGINEER, only_to_write=True)
@jobs.may_wait
def links_tab(request: HttpRequest, study_pk: int) -> HttpResponse:
    study, context = study_of(request, study_pk), dict[str, Any]()
    rows, forms = approving.visible_to(user_of(request)).filter(study=study), _forms(request, study)
    if "stamp" in request.POST:
        with refusals_shown(request):
            approval = {key: request.POST.get(key) for key in ("stamp", "reason")}
            link = read_document(request.POST.get("link", "").encode())
            approving.approve(actor_of(request), study, approval | {"link": link})
            messages.success(request, "The link is in force.")
        return redirect("study-links", study_pk)
    if "again" in request.POST:
        with refusals_shown(request):
            context = _previewed(
                request, study, get_object_or_404(rows, pk=whole_number(request.POST["again"])).options
            )
    for kind, form in forms.items():
        if form.is_valid():
            with form.catching():
                context = _previewed(request, study, {"kind": kind} | form.options)
    context |= {"forms": forms, "links": [(row, *approving.state_of(row)) for row in rows[:50]]}
    return study_page(request, study, "links/tab.html", context, 400 if any(f.errors for f in forms.values()) else 200)


@needs(Role.MANAGER)
def undo(request: HttpRequest, link_pk: int) -> HttpResponse:
    row, form = get_object_or_404(approving.visible_to(user_of(request)), pk=link_pk), ReasonForm(posted(request))
    back = reverse("study-links", args=[row.study_id])
    if form.is_valid():
        with form.catching():
            approving.undo(actor_of(request), row, form.cleaned_data)
            messages.success(request, "The earlier values are back in use.")
            return redirect(back)
    return form_page(request, form, "Undo a link", "Undo", back, lead=row.summary)


@require_POST
@needs(Role.ENGINEER)
def pooled_study(request: HttpRequest, key: str) -> HttpResponse:
    with refusals_shown(request):
        return redirect("study", open_as_study(actor_of(request), key).pk)
    return redirect("catalogue-learned", key)


urlpatterns = [
    path("studies/<row:study_pk>/links/", links_tab, name="study-links"),
    path("links/<row:link_pk>/undo/", undo, name="study-links-undo"),
    path("catalogue/entries/<slug:key>/learned/study/", pooled_study, name="catalogue-learned-study"),
]
