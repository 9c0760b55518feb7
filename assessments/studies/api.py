from typing import Annotated, Any, Literal

import pydantic
from django.db.models import QuerySet
from django.http import HttpResponse
from django.urls import path
from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.parsers import BaseParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.models import Study, StudyVersion
from assessments.results.api import AS_OF, RiskResource
from assessments.studies import library, solving, study_files
from assessments.studies.rif_scenarios import Overlay, save_rif_scenario
from assessments.what_if.api import SavedScenarioSerializer
from riskengine import InputError
from riskengine import studies as files
from riskengine.doors.study_files import StudyFile
from riskengine.support.documents import MAX_DOCUMENT_BYTES
from riskengine.support.file_sets import read_together
from riskengine.support.schema import Id, NotNegative, Schema
from wells.api.base import Resource
from wells.api.filters import IdFilter

VERSION = OpenApiParameter("version", int, description="An earlier version's number.")
MISSION_TIME = OpenApiParameter("mission_time", float, description="In hours, for Open-PSA. 8,760 unless given.")
HOME = [OpenApiParameter(key, int, description=f"The id of the {key} that it belongs to.") for key in ("well", "field")]


class StudyQuery(Schema):
    version: Annotated[int, pydantic.Field(ge=1, lt=2**31)] | None = None
    format: str = "json"


class ImportQuery(Schema):
    mission_time: NotNegative | None = None


class FromExample(library.Home):
    example: Id


class Solved(pydantic.BaseModel):
    status: Literal["solved", "pending", "failed"]
    version: int
    result: dict[str, Any] | None
    error: str | None
    consequence_frequencies: list[dict[str, Any]]


class Examples(pydantic.BaseModel):
    examples: list[dict[str, str]]


class StudySerializer(serializers.ModelSerializer[Study]):
    class Meta:
        model = Study
        fields = ["id", "kind", "name", "notes", "well", "field", "version", "archived", "updated_at"]


class VersionSerializer(serializers.ModelSerializer[StudyVersion]):
    created_by = serializers.CharField(source="created_by.username", allow_null=True)

    class Meta:
        model = StudyVersion
        fields = ["number", "reason", "created_by", "created_at"]


class StudyFilter(filters.FilterSet):
    well = IdFilter(field_name="well_id")
    kind = filters.CharFilter()
    archived = filters.BooleanFilter()


class BytesParser(BaseParser):
    media_type = "*/*"

    def parse(self, stream: Any, media_type: str | None = None, parser_context: Any = None) -> Any:
        return {"content": stream.read(MAX_DOCUMENT_BYTES + 1)}


class StudyResource(Resource):
    queryset = Study.objects.none()
    serializer_class: Any = StudySerializer

    def get_queryset(self) -> QuerySet[Any]:
        return Study.objects.visible_to(self.user)

    @property
    def query(self) -> StudyQuery:
        return StudyQuery.parse({key: self.request.query_params.get(key) or None for key in StudyQuery.model_fields})

    @property
    def version(self) -> StudyVersion:
        return library.version_of(self.find(), self.query.version)


class Studies(StudyResource, ListAPIView[Study]):
    filterset_class = StudyFilter

    @extend_schema(request=FromExample, responses={201: StudySerializer})
    def post(self, request: Request) -> Response:
        """Start a study from a built-in example."""
        new = FromExample.parse(self.body)
        home = {"well": new.well, "field": new.field}
        return self.show(library.create_study(self.actor, files.example(new.example), home), 201)


class ExampleList(Resource):
    @extend_schema(responses=Examples)
    def get(self, request: Request) -> Response:
        found = {key: files.example(key) for key in files.example_names()}
        return Response({"examples": [{"example": key, "kind": s.kind, "name": s.name} for key, s in found.items()]})


class ImportStudy(StudyResource):
    parser_classes = [MultiPartParser, BytesParser]

    @extend_schema(
        parameters=[*HOME, MISSION_TIME], request={"application/json": StudyFile}, responses={201: StudySerializer}
    )
    def post(self, request: Request) -> Response:
        """Store a study file, or an XDSL, BIF or Open-PSA file: as the body, or as the part named `file`.

        An Open-PSA model may come as several parts of that name.
        """
        sent = read_together((file.name or "", file) for file in request.FILES.getlist("file"))
        if others := sorted(set(request.FILES) - {"file"}):
            raise InputError(f"Name every part 'file', not '{others[0][:40]}'.", "file")
        if not sent and not isinstance(self.body.get("content"), bytes):
            raise InputError("Send the file as the body, or as the part named 'file'.", "file")
        home = {key: request.query_params.get(key) or None for key in library.Home.model_fields}
        given = request.query_params.get("mission_time") or self.body.get("mission_time") or None
        hours = ImportQuery.parse({"mission_time": given}).mission_time
        file = files.loads_study(sent or self.body["content"], mission_time=hours)
        return self.show(library.create_study(self.actor, file, home), 201)


class OneStudy(StudyResource):
    def get(self, request: Request, id: int) -> Response:
        return self.show(self.find())

    @extend_schema(request=library.StudyDetails)
    def patch(self, request: Request, id: int) -> Response:
        """Rename, attach or archive. Studies are never deleted."""
        return self.show(library.update_study(self.actor, self.find(), self.body))


class StudyModel(StudyResource):
    @extend_schema(parameters=[VERSION], responses=library.ModelEdit)
    def get(self, request: Request, id: int) -> Response:
        version = self.version
        return Response({"model": version.model, "version": version.number})

    @extend_schema(request=library.ModelEdit)
    def put(self, request: Request, id: int) -> Response:
        """Save the model as a new version. 409 means that someone saved in between."""
        return self.show(library.save_model(self.actor, self.find(), self.body))


class Versions(StudyResource, ListAPIView[StudyVersion]):
    serializer_class = VersionSerializer

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        page = self.paginate_queryset(self.find().versions.select_related("created_by").defer("model"))
        return self.get_paginated_response(self.get_serializer(page, many=True).data)


class Copy(StudyResource):
    @extend_schema(parameters=[VERSION], request=None, responses={201: StudySerializer})
    def post(self, request: Request, id: int) -> Response:
        return self.show(library.copy_study(self.actor, self.version), 201)


class Results(StudyResource):
    only_computes = True

    def answer(self, version: StudyVersion, varied: dict[str, Any]) -> Response:
        found = solving.answer(self.actor, version, varied)
        body = {"status": found.status, "version": version.number, "result": found.result, "error": found.error or None}
        frequencies = solving.consequence_frequencies(version.study, found)
        return Response(body | {"consequence_frequencies": frequencies}, 202 if found.status == "pending" else 200)

    @extend_schema(parameters=[VERSION], responses={200: Solved, 202: Solved})
    def get(self, request: Request, id: int) -> Response:
        """202 means that the worker is still solving it: ask again."""
        return self.answer(self.version, {})

    @extend_schema(parameters=[VERSION], request=OpenApiTypes.OBJECT, responses={200: Solved, 202: Solved})
    def post(self, request: Request, id: int) -> Response:
        """The results with these keys of the model replaced, such as `evidence`. The study does not change."""
        return self.answer(self.version, self.body)


class File(StudyResource):
    @extend_schema(
        parameters=[VERSION, OpenApiParameter("format", str, enum=list(study_files.FORMATS))],
        responses={
            (200, "application/json"): StudyFile,
            (200, "application/xml"): OpenApiTypes.STR,
            (200, "image/svg+xml"): OpenApiTypes.STR,
        },
    )
    def get(self, request: Request, id: int) -> HttpResponse:
        content, _, content_type = study_files.version_written(self.actor, self.version, self.query.format)
        return HttpResponse(content, content_type)


class RifScenario(StudyResource):
    serializer_class = SavedScenarioSerializer

    @extend_schema(request=Overlay, responses={201: SavedScenarioSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Save an APPM study's RIF scores as a what-if scenario of its well."""
        version = self.version
        return self.show(save_rif_scenario(self.actor, version.study, library.as_file(version).model, self.body), 201)


class FaultTree(RiskResource):
    @extend_schema(parameters=[AS_OF], responses={(200, "application/xml"): OpenApiTypes.STR})
    def get(self, request: Request, id: int) -> HttpResponse:
        """The well at its as-of date, as an Open-PSA fault tree."""
        content, _, content_type = study_files.written(study_files.well_as_study(self.assess()), "open-psa")
        return HttpResponse(content, content_type)


urlpatterns = [
    path("studies/", Studies.as_view()),
    path("studies/examples/", ExampleList.as_view()),
    path("studies/import/", ImportStudy.as_view()),
    path("studies/<row:id>/", OneStudy.as_view()),
    path("studies/<row:id>/model/", StudyModel.as_view()),
    path("studies/<row:id>/versions/", Versions.as_view()),
    path("studies/<row:id>/copy/", Copy.as_view()),
    path("studies/<row:id>/result/", Results.as_view()),
    path("studies/<row:id>/scenario/", RifScenario.as_view()),
    path("studies/<row:id>/file/", File.as_view()),
    path("wells/<row:id>/fault-tree/", FaultTree.as_view()),
]
