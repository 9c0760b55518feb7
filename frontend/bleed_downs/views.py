from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse

from barriers.bleed_downs import records
from barriers.pressures.classing import judged
from barriers.pressures.units import UNITS
from frontend.shared.forms import DatedForm, NumberField, ReasonForm
from frontend.shared.pages import actor_of, form_page, needs, posted, well_of
from wells.models import Role


class BleedDownForm(DatedForm):
    kind = forms.ChoiceField(choices=list(records.KINDS.items()), widget=forms.RadioSelect, initial="bleed_down")
    annulus = forms.CharField(max_length=20)
    unit = forms.ChoiceField(
        label="Unit of the pressures", choices=[("", "Choose…"), *((unit, unit) for unit in UNITS)]
    )
    start = NumberField(label="Pressure before")
    end = NumberField(label="Pressure after")
    minutes = NumberField(label="Minutes that it took", required=False)
    fluid = forms.CharField(required=False, max_length=200, help_text="Such as gas, oil or brine.")
    volume_l = NumberField(label="Volume, litres", required=False, help_text="Needed for a leak rate.")
    rebuilt = NumberField(
        label="Pressure later", required=False, help_text="If left empty, the next day's reading counts."
    )
    rebuilt_hours = NumberField(label="Hours later", required=False)
    stopped_early = forms.BooleanField(label="It was stopped above zero on purpose", required=False)
    neighbour_responded = forms.BooleanField(label="A neighbouring annulus or the tubing responded", required=False)
    field_order = [
        "kind",
        "annulus",
        "at",
        "time",
        "unit",
        "start",
        "end",
        "minutes",
        "fluid",
        "volume_l",
        "rebuilt",
        "rebuilt_hours",
        "stopped_early",
        "neighbour_responded",
    ]


@needs(Role.ENGINEER)
def record(request: HttpRequest, pk: int) -> HttpResponse:
    well, back = well_of(request, pk), reverse("well-pressures", args=[pk])
    annulus = well.annuli.filter(name=request.GET.get("annulus")).first()
    form = BleedDownForm(
        posted(request),
        initial={"annulus": annulus.name, "unit": annulus.unit} if annulus else {},
        zone=well.field.zone,
    )
    if form.is_valid():
        with form.catching():
            values = {key: value for key, value in form.cleaned_data.items() if key != "time"} | {"at": form.instant}
            stored, _ = records.log_bleed_down(actor_of(request), well, records.BleedDownEntry.parse(values))
            messages.success(request, f"Recorded. {judged(stored).name}.")
            return redirect(back)
    return form_page(request, form, f"Bleed-down or top-up of {well}", "Record", back)


@needs(Role.ENGINEER)
def void(request: HttpRequest, pk: int, bleed_down_pk: int) -> HttpResponse:
    stored = get_object_or_404(records.records_of(well_of(request, pk)), pk=bleed_down_pk)
    form, back = ReasonForm(posted(request)), reverse("well-pressures", args=[pk])
    if form.is_valid():
        with form.catching():
            records.void_bleed_down(actor_of(request), stored, form.cleaned_data)
            return redirect(back)
    return form_page(
        request,
        form,
        f"Void a {records.KINDS[stored.kind].lower()}",
        "Void",
        back,
        lead="Its pressures no longer count against the limits. An anomaly that its class opened stays open.",
    )


urlpatterns = [
    path("wells/<row:pk>/bleed-downs/new/", record, name="bleed-down-new"),
    path("wells/<row:pk>/bleed-downs/<row:bleed_down_pk>/void/", void, name="bleed-down-void"),
]
