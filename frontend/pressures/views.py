from datetime import datetime, timedelta
from typing import Any

from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse

from barriers.bleed_downs.records import totals_of
from barriers.events import log
from barriers.models import TUBING, Annulus, BleedDown, PressureReading
from barriers.pressures import anomalies, readings
from barriers.pressures.classing import judged
from barriers.pressures.patterns import midnight
from barriers.pressures.series import series_of
from barriers.pressures.units import from_bar
from frontend.pressures.charts import Panel, pressure_chart
from frontend.pressures.forms import AnnulusForm, ReadingForm, SpanForm
from frontend.pressures.units import in_readers_unit
from frontend.shared.forms import ReasonForm
from frontend.shared.pages import actor_of, form_page, needs, posted, user_of, well_of
from frontend.shared.units import pressure_unit_or
from frontend.shared.well_frame import well_page
from riskengine import InputError, Problem
from wells.models import Cavity, Role


def _period(span: SpanForm) -> tuple[datetime | None, datetime | None]:
    """From the start of its first day to the end of its last."""
    span.is_valid()
    first, last = (
        midnight(day) if (day := span.cleaned_data.get(key)) and day.year < 9999 else None for key in ("since", "until")
    )
    return first, last + timedelta(1) if last else None


def _before_and_after(record: BleedDown, unit: str) -> str:
    return " → ".join(f"{from_bar(bar, unit):,.5g}" for bar in (record.start_bar, record.end_bar))


def _shown(annulus: Annulus, since: datetime | None, until: datetime | None) -> dict[str, Any]:
    begun, not_ended = Q(at__gte=since) if since else Q(), Q(at__lt=until) if until else Q()
    series, latest = series_of(annulus, since, until), annulus.readings.filter(not_ended).order_by("-at")[:24]
    bled = list(annulus.bleed_downs.filter(begun, not_ended, voided_at=None).order_by("at"))
    return {
        "annulus": annulus,
        "limits": readings.limits_in_force(annulus),
        "typed": readings.settings_of(annulus)["maasp"],
        "series": series,
        "panel": Panel(annulus, series, list(annulus.anomalies.filter(closed_at=None)), bled),
        "bleed_totals": totals_of(annulus) if bled else [],
        "bleed_downs": [(one, judged(one), _before_and_after(one, annulus.unit)) for one in reversed(bled[-10:])],
        "longest_gap": max(series.gaps, key=lambda gap: gap[1] - gap[0], default=None),
        "latest": [(one, f"{from_bar(one.bar, annulus.unit):,.6g}") for one in latest],
    }


@needs(Role.ENGINEER, only_to_write=True)
def pressures_tab(request: HttpRequest, pk: int) -> HttpResponse:
    well, span = well_of(request, pk), SpanForm(request.GET)
    annuli = in_readers_unit(well.annuli.select_related("feed_tag"))
    # Someone who reads the chart in psi types in psi too.
    initial = {"unit": pressure_unit_or("")} | ({"annulus": annuli[0].name} if annuli else {})
    form = ReadingForm(posted(request), initial=initial, zone=well.field.zone)
    if form.is_valid():
        with form.catching():
            reading = {key: form.cleaned_data[key] for key in ("annulus", "pressure")} | {
                "at": form.instant,
                "unit": form.cleaned_data["unit"] or None,
            }
            try:
                readings.add_readings(actor_of(request), well, {"readings": [reading]})
            except InputError as error:
                raise InputError(Problem(p.place.rpartition(".")[2], p.message) for p in error.problems) from error
            return redirect("well-pressures", pk)
    since, until = _period(span)
    of_well = anomalies.visible_to(None).filter(annulus__well=well)
    history = list(well.events.filter(voided_at=None).select_related(*log.WITH_TARGETS).order_by("-at")[:500])
    shown = [_shown(annulus, since, until) for annulus in sorted(annuli, key=lambda annulus: annulus.name != TUBING)]
    panels = [one["panel"] for one in shown if one["series"].points]
    context = {
        "chart": pressure_chart(panels, history, well.field.zone) if panels else None,
        "form": form,
        "span": span,
        "annuli": shown,
        "comments": well.pressure_comments.order_by("-at")[:30],
        "until": until,
        "open_anomalies": of_well.filter(closed_at=None),
        "anomalies": of_well[:30],
    }
    return well_page(request, well, "pressures/pressures.html", context, 400 if form.errors else 200)


@needs(Role.ENGINEER)
def limits(request: HttpRequest, pk: int) -> HttpResponse:
    well, back = well_of(request, pk), reverse("well-pressures", args=[pk])
    annulus = well.annuli.filter(name=request.GET.get("annulus")).first()
    taken = set(well.annuli.values_list("name", flat=True))
    form = AnnulusForm(
        posted(request),
        initial=readings.settings_of(annulus) | readings.evidence_settings(annulus)
        if annulus
        else {"name": next((name for name in "ABCD" if name not in taken), "")},
    )
    form.offer_cavities(Cavity.objects.filter(well=well, kind="").order_by("position").values_list("key", "name"))
    form.fields["name"].disabled = annulus is not None
    if form.is_valid():
        with form.catching():
            if annulus is None and readings.AnnulusSettings.parse(form.cleaned_data).name in taken:
                raise InputError("The well has this annulus already. Use Set limits beside its chart.", "name")
            readings.set_annulus(actor_of(request), well, form.cleaned_data)
            return redirect(back)
    return form_page(
        request,
        form,
        f"Annulus limits of {well}",
        "Save limits",
        back,
        lead="Gauge pressures. A reading beyond a limit opens an anomaly.",
    )


@needs(Role.ENGINEER)
def remove_reading(request: HttpRequest, pk: int, reading_pk: int) -> HttpResponse:
    reading = get_object_or_404(PressureReading, pk=reading_pk, annulus__well=well_of(request, pk))
    form, back = ReasonForm(posted(request)), reverse("well-pressures", args=[pk])
    if form.is_valid():
        readings.remove_reading(actor_of(request), reading, form.cleaned_data)
        return redirect(back)
    return form_page(
        request, form, "Remove a reading", "Remove", back, lead="The audit trail keeps it, with your reason."
    )


@needs(Role.ENGINEER)
def dismiss(request: HttpRequest, anomaly_pk: int) -> HttpResponse:
    anomaly = get_object_or_404(anomalies.visible_to(user_of(request)), pk=anomaly_pk)
    form, back = ReasonForm(posted(request)), reverse("well-pressures", args=[anomaly.annulus.well_id])
    if form.is_valid():
        with form.catching():
            anomalies.dismiss(actor_of(request), anomaly, form.cleaned_data)
            messages.success(request, "The anomaly is dismissed.")
            return redirect(back)
    return form_page(request, form, "Dismiss an anomaly", "Dismiss", back, lead=anomalies.described(anomaly))


urlpatterns = [
    path("wells/<row:pk>/pressures/", pressures_tab, name="well-pressures"),
    path("wells/<row:pk>/annulus/", limits, name="annulus"),
    path("wells/<row:pk>/pressures/<row:reading_pk>/remove/", remove_reading, name="reading-remove"),
    path("anomalies/<row:anomaly_pk>/dismiss/", dismiss, name="anomaly-dismiss"),
]
