"""A study as a PDF or a workbook, with whatever its page is trying."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path

from assessments.studies import library, solving
from frontend.shared.pages import actor_of, download, refusals_shown, user_of, whole_number
from frontend.studies.screen import screen_of
from frontend.studies.views.study import study_of


def export(request: HttpRequest, study_pk: int) -> HttpResponse:
    from assessments.reports.study.files import checked_format, study_report

    study = study_of(request, study_pk)
    version = library.version_of(study, whole_number(request.GET.get("version")))
    with refusals_shown(request):
        format = checked_format(request.GET.get("format"))
        found = solving.answer(actor_of(request), version, screen_of(study.kind).varied(request.GET, version.model))
        content, content_type = study_report(version, found, format, user_of(request))
        return download(content, f"{study.name} v{version.number}.{format}", content_type)
    return redirect("study", study_pk)


urlpatterns = [path("studies/<row:study_pk>/export/", export, name="study-export")]
