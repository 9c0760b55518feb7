from typing import Any

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request

from assessments.reports.study import FORMATS
from assessments.studies import solving
from assessments.studies.api import VERSION, Results, Solved
from wells.tables import CONTENT_TYPES

_ASKED: dict[str, Any] = {
    "parameters": [VERSION, OpenApiParameter("format", str, enum=list(FORMATS), default="pdf")],
    "responses": {
        (200, "application/pdf"): OpenApiTypes.BINARY,
        (200, CONTENT_TYPES["xlsx"]): OpenApiTypes.BINARY,
        (202, "application/json"): Solved,
    },
}


class StudyExport(Results):
    def _file(self, varied: dict[str, Any]) -> Any:
        from assessments.reports.study.files import checked_format, study_report

        format, version = checked_format(self.request.query_params.get("format")), self.version
        found = solving.answer(self.actor, version, varied)
        if found.status == "pending":
            return self.answer(version, varied)
        return HttpResponse(*study_report(version, found, format, self.user))

    @extend_schema(**_ASKED)
    def get(self, request: Request, id: int) -> Any:
        """The inputs and results as a PDF or a workbook. 202 means that the worker is still solving it: ask again."""
        return self._file({})

    @extend_schema(request=OpenApiTypes.OBJECT, **_ASKED)
    def post(self, request: Request, id: int) -> Any:
        """The same with these keys of the model replaced, such as `evidence`. The study does not change."""
        return self._file(self.body)


urlpatterns = [path("studies/<row:id>/export/", StudyExport.as_view())]
