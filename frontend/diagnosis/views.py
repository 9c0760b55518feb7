from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path

from assessments.diagnosis.suspects import cavity_of, diagnosis_of, first_seen
from assessments.results.reading import assess_now
from barriers.construction.alarms import typed_limits
from barriers.events import log
from barriers.modelling.loading import spec_of
from barriers.models import Anomaly
from barriers.pressures import anomalies
from barriers.schematic import draw_schematic
from frontend.shared.pages import actor_of, needs, user_of
from frontend.shared.well_frame import well_page
from riskengine import InputError
from riskengine import well as engine
from wells.models import Role

_LEAST_MARKED, _MOST_LISTED = 0.005, 12


def _marked(assessment: engine.Assessment, found: engine.Diagnosis) -> list[engine.ElementState]:
    """Each suspected element bears the probability of its likeliest mode."""
    chances = {one.element: one.probability for one in reversed(found.suspects) if one.probability >= _LEAST_MARKED}
    return [
        replace(one, name=f"{chances[one.element]:.0%} · {one.name}", state="suspect")
        if one.element in chances and one.state != "failed"
        else one
        for one in assessment.elements
    ]


def _shown(request: HttpRequest, anomaly: Anomaly) -> dict[str, Any]:
    assessment, quiet = assess_now(spec_of(anomaly.annulus.well)), request.GET.getlist("quiet")
    found, spec = diagnosis_of(anomaly, assessment, quiet), assessment.well
    others = [
        (one, cavity_of(one, spec))
        for one in anomaly.annulus.well.annuli.exclude(name="TUBING")
        if anomaly.side == "high"
    ]
    return {
        "found": found,
        "since": first_seen(anomaly),
        "suspects": [
            (one, "\t".join((one.failure_mode, *one.also_failed)), [spec.label(mode) for mode in one.also_failed])
            for one in found.suspects[:_MOST_LISTED]
        ],
        "official_days": assessment.days_to_limit,
        "best_test": next((one.name for one in assessment.elements if one.element == found.best_test), None),
        "others": [(one, cavity, cavity in quiet) for one, cavity in others if cavity not in (None, found.cavity)],
        "schematic": draw_schematic(
            spec, _marked(assessment, found), assessment.as_of, typed=typed_limits(anomaly.annulus.well)
        ),
        # The drawing's elements are no links here.
        "is_preview": True,
    }


def _log_cause(request: HttpRequest, anomaly: Anomaly) -> None:
    spec, modes = spec_of(anomaly.annulus.well), request.POST.get("cause", "").split("\t")
    if not spec.modes.keys() >= set(modes):
        raise InputError("Choose one of the suspects.")
    assessment, note = assess_now(spec), f"The cause of an anomaly. {anomalies.described(anomaly)}"
    first, *others = (
        engine.Event(
            at=engine.failed_since(assessment, mode, first_seen(anomaly)), kind="failure", failure_mode=mode, note=note
        )
        for mode in modes
    )
    with transaction.atomic():
        anomalies.confirm(actor_of(request), anomaly, first)
        for other in others:
            log.log_events(actor_of(request), anomaly.annulus.well, [other])
    messages.success(
        request, f"Logged as the cause: {'; '.join(map(spec.label, modes))}. It can be voided in the history."
    )


@needs(Role.ENGINEER, only_to_write=True)
def suspects(request: HttpRequest, anomaly_pk: int) -> HttpResponse:
    anomaly = get_object_or_404(anomalies.visible_to(user_of(request)), pk=anomaly_pk)
    context: dict[str, Any] = {"anomaly": anomaly}
    try:
        if request.method == "POST":
            _log_cause(request, anomaly)
            return redirect("well", anomaly.annulus.well_id)
        context |= _shown(request, anomaly)
    except InputError as error:
        context["refusal"] = error.problems[0].message
    return well_page(
        request, anomaly.annulus.well, "diagnosis/suspects.html", context, 400 if request.method == "POST" else 200
    )


urlpatterns = [path("anomalies/<row:anomaly_pk>/suspects/", suspects, name="well-pressures-suspects")]
