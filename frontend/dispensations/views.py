from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.views.decorators.http import require_POST

from assessments.dispensations import deciding
from assessments.models.dispensation import LIVE, Dispensation
from assessments.results import reading
from frontend.actions.forms import owner_choices
from frontend.shared.forms import DayField, Form, ReasonForm
from frontend.shared.pages import actor_of, form_page, needs, posted, refusals_shown, user_of, well_of
from frontend.shared.well_frame import well_page
from wells.models import Role, User, Well

_MEASURES = 5


class RequestForm(Form):
    until = DayField(label="Last day")
    reason = forms.CharField(
        label="Why it should keep running", max_length=5000, widget=forms.Textarea(attrs={"rows": 3})
    )


class MeasureForm(Form):
    title = forms.CharField(label="Measure", max_length=500, widget=forms.TextInput({"placeholder": "Optional"}))
    due = DayField(label="Due", required=False)

    def __init__(self, *arguments: Any, owners: list[tuple[str, str]], **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["owner"] = forms.ChoiceField(choices=[("", "Me"), *owners], required=False)


def _measure_forms(request: HttpRequest, well: Well) -> list[MeasureForm]:
    options: dict[str, Any] = {"owners": owner_choices(well), "empty_permitted": True, "use_required_attribute": False}
    return [MeasureForm(posted(request), prefix=f"measure{index}", **options) for index in range(_MEASURES)]


def _ending(one: Dispensation, user: User) -> str:
    return "Withdraw" if one.requested_by == user else "Reject" if one.state == "requested" else "Revoke"


def _card(one: Dispensation, user: User, found: reading.Reading) -> dict[str, Any]:
    """How a dispensation looks, and the words on the buttons that this user gets."""
    is_live, is_own = one.state in LIVE, one.requested_by == user
    may_approve = user.can_manage and not is_own and one.status not in ("approved", "expired") and not found.stale
    approval = "Confirm on today's figures" if one.state == "approved" else "Approve"
    return {
        "is_live": is_live,
        "is_outgrown": bool(found.summary) and deciding.is_outgrown(one, found.summary),
        "tone": "acceptable" if one.status == "approved" else "warn" if is_live else "unknown",
        "approval": approval if may_approve else "",
        "ending": _ending(one, user) if is_own or user.can_manage else "",
    }


@needs(Role.ENGINEER, only_to_write=True)
def dispensations_tab(request: HttpRequest, pk: int) -> HttpResponse:
    well, form = well_of(request, pk), RequestForm(posted(request))
    measures = _measure_forms(request, well)
    if all([one.is_valid() for one in (form, *measures)]):  # noqa: C419  Each shows its own errors.
        with form.catching():
            planned = [
                {key: value or None for key, value in one.cleaned_data.items()} for one in measures if one.cleaned_data
            ]
            deciding.request_dispensation(
                actor_of(request), well, form.cleaned_data | {"compensating_measures": planned}
            )
            messages.success(request, "The request awaits a manager other than you.")
            return redirect("well-dispensations", pk)
    found, rows = reading.read(well, only_summary=True), deciding.visible_to(None).filter(well=well)[:50]
    cards = [(one, _card(one, user_of(request), found)) for one in rows]
    context = {"form": form, "measures": measures, "reading": found, "dispensations": cards}
    if found.summary:
        context["latest_end"] = deciding.latest_end(well, found.summary)
    return well_page(request, well, "dispensations/dispensations.html", context, 400 if form.is_bound else 200)


@require_POST
@needs(Role.MANAGER)
def approve(request: HttpRequest, dispensation_pk: int) -> HttpResponse:
    one = get_object_or_404(deciding.visible_to(user_of(request)), pk=dispensation_pk)
    with refusals_shown(request):
        deciding.approve(actor_of(request), one, {key: request.POST.get(key) for key in ("note", "revision")})
    return redirect("well-dispensations", one.well_id)


@needs(Role.ENGINEER)
def end(request: HttpRequest, dispensation_pk: int) -> HttpResponse:
    one = get_object_or_404(deciding.visible_to(user_of(request)), pk=dispensation_pk)
    form, back = ReasonForm(posted(request)), reverse("well-dispensations", args=[one.well_id])
    if form.is_valid():
        with form.catching():
            deciding.end(actor_of(request), one, form.cleaned_data)
            return redirect(back)
    verb = _ending(one, user_of(request))
    return form_page(request, form, f"{verb} the dispensation of {one.well}", verb, back)


urlpatterns = [
    path("wells/<row:pk>/dispensations/", dispensations_tab, name="well-dispensations"),
    path("dispensations/<row:dispensation_pk>/approve/", approve, name="dispensation-approve"),
    path("dispensations/<row:dispensation_pk>/end/", end, name="dispensation-end"),
]
