from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse

from barriers.events import log as events
from barriers.modelling import operation_log
from barriers.modelling.loading import spec_of
from barriers.operations import performing
from frontend.events.previews import Proposal, preview_of, with_repeats
from frontend.operations.forms import KINDS, OperationForm
from frontend.shared.forms import ReasonForm
from frontend.shared.pages import actor_of, form_page, needs, posted, well_of
from riskengine import well as engine
from riskengine.support.spelling import spoken
from wells.models import Role

_NOTHING_ON_DEMAND = "No failure mode of this model is marked on demand, so a shut-in changes no figure."


@needs(Role.ENGINEER)
def log_operation(request: HttpRequest, pk: int) -> HttpResponse:
    well = well_of(request, pk)
    if not well.modelled:
        return redirect("well", pk)
    form = OperationForm(spec_of(well), posted(request) or request.GET, request.method == "POST", well.field.zone)
    if form.is_valid():
        with form.catching():
            log = events.log_event if form.is_event else performing.log_operation
            log(actor_of(request), well, form.document())
            messages.success(request, f"Logged: {KINDS[form.chosen_kind].lower()}, {spoken(form.instant)}.")
            return redirect("well", pk)
    template = "operations/form.html" if "HX-Request" in request.headers else "operations/page.html"
    return render(request, template, {"well": well, "form": form}, status=400 if form.errors else 200)


@needs(Role.ENGINEER)
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    well = well_of(request, pk)
    if not well.modelled:
        return redirect("well", pk)
    spec = spec_of(well)
    form = OperationForm(spec, request.POST, bound=True, zone=well.field.zone)

    def propose() -> Proposal:
        if form.is_event:
            is_moot = not any(mode.on_demand for mode in spec.modes.values())
            return events.with_events(spec, [engine.Event.parse(form.document())]), [_NOTHING_ON_DEMAND] * is_moot
        after = performing.with_operation(spec, engine.Operation.parse(form.document()))
        effects = operation_log.effects(spec, after, form.instant)
        after, repeated = with_repeats(well, after, form.instant)
        return after, [*effects, *repeated]

    return preview_of(request, well, spec, form, propose)


@needs(Role.ENGINEER)
def void_operation(request: HttpRequest, pk: int, operation_pk: int) -> HttpResponse:
    done, back = get_object_or_404(well_of(request, pk).operations, pk=operation_pk), reverse("well-history", args=[pk])
    form = ReasonForm(posted(request))
    if form.is_valid():
        with form.catching():
            performing.void_operation(actor_of(request), done, form.cleaned_data)
            messages.success(request, "The change is void. It stays on record, and the well is as it was without it.")
            return redirect(back)
    also = " The events that came with it are voided too." * bool(done.event_ids)
    lead = f"{done.kind_name}, {spoken(done.at)}. Void it only if it never happened, or not on that date.{also}"
    return form_page(request, form, f"Void a change of {done.well}", "Void change", back, lead=lead)


urlpatterns = [
    path("wells/<row:pk>/operations/new/", log_operation, name="operation-new"),
    path("wells/<row:pk>/operations/preview/", preview, name="operation-preview"),
    path("wells/<row:pk>/operations/<row:operation_pk>/void/", void_operation, name="operation-void"),
]
