from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST
from django_htmx.http import HTMX_STOP_POLLING

from frontend.shared.pages import View, user_of
from wells.actors import ConflictError
from wells.jobs import running
from wells.jobs.awaiting import StillWorkingError
from wells.models import Job

# A page waits this long for its job, before it shows the job's progress instead.
PATIENCE_SECONDS = 1
_TITLES = {"import": "Import", "confidence": "Confidence band", "study": "Study"}


def listing(request: HttpRequest, refusal: str = "") -> HttpResponse:
    jobs = [
        (job, f"{_TITLES.get(job.kind, 'Preview')} {job.arguments.get('name', '')}")
        for job in running.unfinished(user_of(request)).order_by("pk")
    ]
    return render(request, "jobs/jobs.html", {"jobs": jobs, "refusal": refusal}, status=429 if refusal else 200)


def waiting_page(request: HttpRequest, job: Job, back: str) -> HttpResponse:
    """Stands in for the page that was asked for, and asks for it again when the job is over."""
    values = request.POST if request.method == "POST" else request.GET
    sent = [(name, value) for name, many in values.lists() for value in many if name != "csrfmiddlewaretoken"]
    context = {"job": job, "share": running.progress_of(job), "sent": sent, "back": back}
    return render(request, "jobs/waiting.html", context, status=202)


def may_wait(view: View) -> View:
    """For a page that shows the result of a job."""

    @wraps(view)
    def patient(request: HttpRequest, **arguments: Any) -> HttpResponse:
        try:
            return view(request, **arguments)
        except StillWorkingError as waiting:
            return waiting_page(request, waiting.job, request.path)
        except running.TooManyJobsError as error:
            return listing(request, str(error))

    return patient


def progress(request: HttpRequest, job_pk: int) -> HttpResponse:
    job = get_object_or_404(Job.objects.defer("result"), pk=job_pk, user=user_of(request))
    response = render(request, "jobs/progress.html", {"job": job, "share": running.progress_of(job)})
    if job.cancelled:
        response["HX-Redirect"] = reverse("jobs")
    elif job.is_over:
        # Taking the result removes the job, so a page that went on asking would be told of an error.
        response["HX-Trigger"], response.status_code = "job-over", HTMX_STOP_POLLING
    return response


@require_POST
def cancel(request: HttpRequest, job_pk: int) -> HttpResponse:
    try:
        running.cancel(get_object_or_404(Job, pk=job_pk, user=user_of(request)))
        messages.success(request, "Cancelled. Nothing was stored.")
    except ConflictError as error:
        messages.error(request, str(error))
    back = request.POST.get("back", "")
    return redirect(back if back.startswith("/") and url_has_allowed_host_and_scheme(back, None) else "jobs")


urlpatterns = [
    path("jobs/", listing, name="jobs"),
    path("jobs/<row:job_pk>/", progress, name="job-progress"),
    path("jobs/<row:job_pk>/cancel/", cancel, name="job-cancel"),
]
