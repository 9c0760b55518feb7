from collections.abc import Iterable

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse

from assessments.actions import keeping, listing
from assessments.fleet.rows import rows_now
from assessments.models import Action
from assessments.my_work.listing import TESTS_WITHIN_DAYS, work_of
from assessments.results import staleness
from assessments.results.verdicts import Verdict
from frontend.actions.forms import ChangeActionForm, NewActionForm
from frontend.shared.fleet_frame import fleet_page, fleet_stamp
from frontend.shared.pages import (
    actor_of,
    filtered,
    form_page,
    needs,
    page_of,
    posted,
    refusals_shown,
    table_download,
    user_of,
    well_of,
    wells_of,
)
from frontend.shared.well_frame import well_page
from riskengine.support.spelling import spoken
from wells.models import Role

_TESTS_SHOWN = 15


def _verdicts(actions: Iterable[Action]) -> dict[int, Verdict]:
    return {row.well.pk: row.verdict for row in rows_now({action.well for action in actions})}


def my_work(request: HttpRequest) -> HttpResponse:
    stamp, work = fleet_stamp(wells_of(request)), work_of(user_of(request))
    page, tests = page_of(request, work.actions), page_of(request, work.tests, _TESTS_SHOWN, "tests")
    context = {
        "stamp": stamp,
        "approvals": work.approvals[:50],
        "page": page,
        "verdicts": _verdicts(page),
        "tests": tests,
        "stale_wells": {test.well_id for test in tests if staleness.status_of(test.well) != "current"},
        "within": TESTS_WITHIN_DAYS,
    }
    return fleet_page(request, "actions/my_work.html", context)


def all_actions(request: HttpRequest) -> HttpResponse:
    stamp, query = fleet_stamp(wells_of(request)), {"state": "open"} | request.GET.dict()
    actions = filtered(request, listing.ActionFilter, keeping.visible_to(user_of(request)), query)
    if export := table_download(request, "actions", listing.actions_table, actions):
        return export
    page = page_of(request, actions)
    context = {"stamp": stamp, "page": page, "verdicts": _verdicts(page), "states": listing.STATES, "query": query}
    return fleet_page(request, "actions/actions.html", context)


def actions_tab(request: HttpRequest, pk: int) -> HttpResponse:
    well = well_of(request, pk)
    actions = keeping.visible_to(None).filter(well=well).order_by("-closed_at", "due")
    context = {"page": actions.filter(state="open"), "closed": actions.exclude(state="open")[:50]}
    return well_page(request, well, "actions/of_well.html", context)


@needs(Role.ENGINEER)
def new_action(request: HttpRequest, pk: int) -> HttpResponse:
    well, back, query = well_of(request, pk), reverse("well-actions", args=[pk]), request.GET
    work = {"kind": query["kind"], "target": query.get("target", "")} if "kind" in query else None
    with refusals_shown(request):
        draft = keeping.draft(well, query.get("reason", ""), keeping.Work.parse(work) if work else None)
        form = NewActionForm(
            posted(request), well, {"title": draft.title, "due": draft.due, "owner": str(request.user)}
        )
        if draft.limit_date:
            form.fields["due"].help_text = f"Its limit is on {spoken(draft.limit_date)}."
        if form.is_valid():
            with form.catching():
                document = form.cleaned_data | {"reason": query.get("reason"), "work": work}
                return redirect("action", keeping.create_action(actor_of(request), well, document).pk)
        lead = "It closes by itself when the log settles it." * bool(draft.reasons or draft.awaits)
        return form_page(request, form, f"New action for {well}", "Create action", back, lead=lead)
    return redirect(back)


@needs(Role.ENGINEER, only_to_write=True)
def one_action(request: HttpRequest, action_pk: int) -> HttpResponse:
    action, actor = get_object_or_404(keeping.visible_to(user_of(request)), pk=action_pk), actor_of(request)
    doing, words = request.POST.get("do"), request.POST.get("text", "")
    initial = vars(action) | {"owner": action.owner.username}
    form = ChangeActionForm(posted(request) if doing == "change" else None, action.well, initial)
    if form.is_valid():
        with form.catching():
            keeping.change_action(actor, action, form.cleaned_data)
            messages.success(request, "The action is saved.")
            return redirect("action", action_pk)
    elif doing in ("note", "done", "cancelled"):
        with refusals_shown(request):
            if doing == "note":
                keeping.add_note(actor, action, {"text": words})
            else:
                keeping.close_action(actor, action, {"state": doing, "outcome": words})
            return redirect("action", action_pk)
    context = {"action": action, "form": form, "notes": action.notes.select_related("by"), "words": words}
    return well_page(request, action.well, "actions/action.html", context, status=400 if doing else 200)


urlpatterns = [
    path("work/", my_work, name="my-work"),
    path("actions/", all_actions, name="actions"),
    path("actions/<row:action_pk>/", one_action, name="action"),
    path("wells/<row:pk>/actions/", actions_tab, name="well-actions"),
    path("wells/<row:pk>/actions/new/", new_action, name="action-new"),
]
