from typing import Any

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from barriers.importing import background, layouts
from barriers.importing.kind import Options
from barriers.importing.kinds import KINDS
from barriers.importing.running import export_table
from barriers.importing.well_file import import_well
from barriers.modelling.api import FileResource
from barriers.models import Layout
from riskengine import InputError
from riskengine import well as engine
from riskengine.support.schema import Schema
from wells.api.base import Resource
from wells.jobs.api import JobSerializer
from wells.models import Role
from wells.register.api import WellSerializer
from wells.tables import CONTENT_TYPES, MAX_BYTES, CellError, answers_from, columns_from

_FILE = {"type": "string", "format": "binary"}
_FLAGS = ("dry_run", "background", "valid_only", "update", "ask_all")
_SETTINGS = [
    *(OpenApiParameter(name, bool) for name in _FLAGS),
    *(OpenApiParameter(name, str) for name in Options.model_fields if name not in (*_FLAGS, "columns", "answers")),
    OpenApiParameter("map", str, many=True, description="FIELD=COLUMN"),
    OpenApiParameter("answer", str, many=True, description="KEY=ANSWER, for a question whose `by_answer` is true"),
]


class ImportRequest(Options):
    dry_run: bool = False
    background: bool = False


class RowError(Schema):
    row: int | None
    column: str | None
    message: str


class ImportReport(Schema):
    stored: bool
    counts: dict[str, int]
    rows: list[dict[str, Any]]
    errors: list[RowError]
    changes: list[RowError]
    questions: list[dict[str, Any]]
    offers: list[dict[str, Any]]
    notes: list[str]
    sheet: str
    header_row: int | None
    counted: str
    columns: dict[str, str]
    unused: list[str]
    layout: str


class ImportTable(Resource):
    parser_classes = [MultiPartParser]
    kind = ""

    def _sent(self) -> tuple[str, bytes, ImportRequest]:
        request, settings = self.request, dict(self.request.query_params.lists())
        if (request.content_type or "").startswith("multipart/"):
            if "file" not in request.FILES:
                raise InputError("Send the file as the part named 'file'.", "file")
            file = request.FILES.getlist("file")[0]
            name, content = file.name or "", background.content_of(file)
            settings |= dict(request.POST.lists())
        else:
            name, content = "", request.stream.read(MAX_BYTES + 1) if request.stream else b""
        chosen = {"columns": columns_from(settings.pop("map", [])), "answers": answers_from(settings.pop("answer", []))}
        return (
            name,
            content,
            ImportRequest.parse({key: sent[-1] for key, sent in settings.items()} | chosen),
        )

    @extend_schema(
        parameters=_SETTINGS,
        request={"multipart/form-data": {"type": "object", "properties": {"file": _FILE}}, "text/csv": _FILE},
        responses={200: ImportReport, 201: ImportReport, 202: JobSerializer},
    )
    def post(self, request: Request) -> Response:
        """Import a CSV, TSV or XLSX table: every row, or none. `rows` is filled in a dry run only."""
        name, content, asked = self._sent()
        kind, options = KINDS[self.kind], Options.parse(asked.model_dump(exclude={"dry_run", "background"}))
        if asked.background:
            job = background.start(self.actor, background.keep(self.actor, kind, name, content), options, asked.dry_run)
            return Response(JobSerializer(job).data, 202)
        report = background.report_of(self.actor, kind, name, content, options, asked.dry_run)
        if asked.dry_run or report["stored"]:
            return Response(report, 201 if report["stored"] and report["counts"]["new"] else 200)
        # Every refusal of this API has a detail, and a place for each error.
        errors = [CellError(**error) for error in report["errors"]]
        report["errors"] = [vars(error) | {"place": error.place} for error in errors]
        return Response({"detail": f"Nothing was stored. {errors[0]}", **report}, 400)


class ExportTable(Resource):
    kind = extension = ""

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    def get(self, request: Request) -> HttpResponse:
        """A table that imports back unchanged. Voided events are left out."""
        content = export_table(self.actor, KINDS[self.kind], self.extension)
        disposition = f'attachment; filename="{self.kind}.{self.extension}"'
        return HttpResponse(content, CONTENT_TYPES[self.extension], headers={"Content-Disposition": disposition})


class LayoutSerializer(serializers.ModelSerializer[Layout]):
    class Meta:
        model = Layout
        fields = ["id", "name", "kind", "options", "saved_at"]


class LayoutResource(Resource):
    queryset = Layout.objects.all()
    serializer_class = LayoutSerializer
    read_role = Role.ENGINEER


class Layouts(LayoutResource, ListAPIView[Layout]):
    """Save one with an import's `save_layout`."""


class OneLayout(LayoutResource):
    def delete(self, request: Request, id: int) -> Response:
        layouts.delete(self.actor, self.find())
        return Response(status=204)


class ImportWell(FileResource):
    serializer_class = WellSerializer

    @extend_schema(request={"application/json": engine.Well}, responses={201: WellSerializer})
    def post(self, request: Request) -> Response:
        """Store a well file (JSON or YAML) with its events: all of it, or nothing."""
        return self.show(import_well(self.actor, self.document), 201)


urlpatterns = [
    *(path(f"imports/{kind}/", ImportTable.as_view(kind=kind)) for kind in KINDS),
    *(
        path(f"exports/{kind}/{extension}/", ExportTable.as_view(kind=kind, extension=extension))
        for kind in KINDS
        for extension in CONTENT_TYPES
    ),
    path("layouts/", Layouts.as_view()),
    path("layouts/<row:id>/", OneLayout.as_view()),
    path("wells/import/", ImportWell.as_view()),
]
