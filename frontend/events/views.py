from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse

from barriers.events import attachments, log
from barriers.modelling.loading import spec_of
from barriers.models import Anomaly
from barriers.pressures import anomalies
from frontend.events.forms import CorrectionForm, EventForm
from frontend.events.previews import Proposal, preview_of, with_repeats
from frontend.shared.forms import ReasonForm
from frontend.shared.pages import actor_of, form_page, needs, page_of, posted, well_of
from frontend.shared.well_frame import well_page
from riskengine import well as engine
from riskengine.support.spelling import spoken
from wells.models import Role


@needs(Role.ENGINEER)
def log_event(request: HttpRequest, pk: int) -> HttpResponse:
    """In a dialog where scripts run, and as a page of its own where they do not."""
    well = well_of(request, pk)
    if not well.modelled:
        return redirect("well", pk)
    spec = spec_of(well)
    form = EventForm(spec, posted(request) or request.GET, request.method == "POST", well.field.zone, request.FILES)
    if form.is_valid():
        with form.catching(), transaction.atomic():
            actor, new = actor_of(request), form.events()
            if anomaly := form.cleaned_data["anomaly"]:
                stored = anomalies.confirm(actor, get_object_or_404(Anomaly, pk=anomaly, annulus__well=well), new[0])
            else:
                # A test's files belong with what it found.
                stored = max(
                    log.log_events(actor, well, new, form.disproved(well.events.all()), form.failed_again()),
                    key=lambda event: (event.kind == "failure", event.leak_rate is not None),
                )
            attachments.attach(actor, stored, form.cleaned_data["attached"] or [])
            messages.success(request, f"Logged: {'; '.join(log.described(spec, event) for event in new)}.")
            return redirect("well", pk)
    if request.FILES and form.errors:
        form.add_error("attached", "Choose the files again: a browser forgets them when a form is refused.")
    template = "events/form.html" if "HX-Request" in request.headers else "events/page.html"
    return render(request, template, {"well": well, "form": form}, status=400 if form.errors else 200)


@needs(Role.ENGINEER)
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    well = well_of(request, pk)
    if not well.modelled:
        return redirect("well", pk)
    spec = spec_of(well)
    form = EventForm(spec, request.POST, bound=True, zone=well.field.zone)

    def propose() -> Proposal:
        disproved = form.disproved(well.events.all())
        since = min([form.instant, *(event.at for event in disproved)])
        return with_repeats(well, log.with_events(log.without(spec, disproved), form.events()), since)

    return preview_of(request, well, spec, form, propose)


@needs(Role.ENGINEER)
def correct_event(request: HttpRequest, pk: int, event_pk: int) -> HttpResponse:
    well = well_of(request, pk)
    event = get_object_or_404(well.events, pk=event_pk)
    form = CorrectionForm(spec_of(well), posted(request), log.as_engine_event(event), well.field.zone)
    if form.is_valid():
        with form.catching():
            log.correct_event(actor_of(request), event, form.document() | {"reason": form.cleaned_data["reason"]})
            messages.success(request, "The event is corrected. Its first version stays on record, struck out.")
            return redirect("well-history", pk)
    context = {"well": well, "event": event, "form": form}
    return render(request, "events/correction.html", context, status=400 if form.errors else 200)


@needs(Role.ENGINEER)
def preview_correction(request: HttpRequest, pk: int, event_pk: int) -> HttpResponse:
    well = well_of(request, pk)
    event, spec = get_object_or_404(well.events, pk=event_pk), spec_of(well)
    form = CorrectionForm(spec, request.POST, log.as_engine_event(event), well.field.zone)
    del form.fields["reason"]

    def propose() -> Proposal:
        corrected, new = log.with_correction(spec, event, engine.Event.parse(form.document()))
        return with_repeats(well, corrected, min(event.at, new.at))

    if not form.has_changed():
        return render(request, "events/preview.html")
    return preview_of(request, well, spec, form, propose)


@needs(Role.ENGINEER)
def void_event(request: HttpRequest, pk: int, event_pk: int) -> HttpResponse:
    event = get_object_or_404(well_of(request, pk).events, pk=event_pk)
    form = ReasonForm(posted(request))
    if form.is_valid():
        with form.catching():
            log.void_event(actor_of(request), event, form.cleaned_data)
            messages.success(request, "The event is void. It stays on record, and no longer counts.")
            return redirect("well-history", pk)
    lead = f"{event.kind_name} of {event.target_label}, {spoken(event.at)}. It will stay on record, struck out. This cannot be undone."
    return form_page(
        request,
        form,
        f"Void an event of {event.well}",
        "Void event",
        reverse("well-history", args=[pk]),
        lead=lead,
    )


def history_tab(request: HttpRequest, pk: int) -> HttpResponse:
    well = well_of(request, pk)
    logged = well.events.select_related(*log.WITH_TARGETS).prefetch_related(attachments.listed())
    done = well.operations.select_related("logged_by", "voided_by")
    lines = [(*line, False) for line in well.events.values_list("at", "logged_at", "pk")]
    lines += [(*line, True) for line in done.values_list("at", "logged_at", "pk")]
    page = page_of(request, sorted(lines, reverse=True))
    rows = {
        is_operation: rows.in_bulk([pk for *_, pk, flag in page if flag == is_operation])
        for is_operation, rows in ((False, logged), (True, done))
    }
    entries = [(rows[is_operation][pk], is_operation) for *_, pk, is_operation in page]
    context = {"page": page, "entries": entries, "results": well.results.all()[:30]}
    return well_page(request, well, "events/history.html", context)


urlpatterns = [
    path("wells/<row:pk>/history/", history_tab, name="well-history"),
    path("wells/<row:pk>/events/new/", log_event, name="event-new"),
    path("wells/<row:pk>/events/preview/", preview, name="event-preview"),
    path("wells/<row:pk>/events/<row:event_pk>/void/", void_event, name="event-void"),
    path("wells/<row:pk>/events/<row:event_pk>/correct/", correct_event, name="event-correct"),
    path("wells/<row:pk>/events/<row:event_pk>/correct/preview/", preview_correction, name="event-correct-preview"),
]
