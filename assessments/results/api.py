from typing import Annotated, Any

import pydantic
from django.db.models import QuerySet
from django.http import HttpResponse
from django.urls import path
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.models import Result
from assessments.results import reading, shapes, verdicts
from assessments.results.details import STORED_CUT_SETS, STORED_PATHS
from barriers.events import log, repeats
from barriers.modelling import editing, operation_log
from barriers.modelling.api import ModelEdit, WellModel
from barriers.modelling.loading import spec_of
from barriers.operations import performing
from riskengine import well as engine
from riskengine.support.schema import Number, Schema
from wells.api.base import WellResource
from wells.models import Well

AS_OF = OpenApiParameter("as_of", str, description="ISO date or time. Computed on request from the present log.")
GRAPHML = "application/graphml+xml"
_NO_FIGURES = dict.fromkeys(shapes.Figures.model_fields)


class RiskQuery(Schema):
    as_of: str = ""
    step_days: Number | None = None
    paths: Annotated[int, pydantic.Field(ge=1, le=3000)] | None = None
    cut_sets: Annotated[int, pydantic.Field(ge=0, le=100_000)] | None = None


def risk_of(well: Well, found: reading.Reading) -> dict[str, Any]:
    figures = found.summary or (found.verdict.laid_over({}) if found.verdict else {})
    return {"well": well.pk, **_NO_FIGURES, **figures, "name": well.name, **found.currency}


class RiskResource(WellResource):
    @property
    def query(self) -> RiskQuery:
        given = self.request.query_params
        return RiskQuery.parse({key: given.get(key) or None for key in RiskQuery.model_fields})

    def assess(self) -> engine.Assessment:
        return reading.assess_now(spec_of(self.well), self.query.as_of)

    def computed_now(self, figures: dict[str, Any]) -> Response:
        return Response(figures | reading.Reading("current", self.well.revision, timezone.now()).currency)


class Risk(RiskResource):
    @extend_schema(parameters=[AS_OF], responses=shapes.Risk)
    def get(self, request: Request, id: int) -> Response:
        """The keys of `leakpath assess`, and whether they are current."""
        return Response(risk_of(self.well, reading.read(self.well, self.query.as_of, only_summary=True)))


class Curves(RiskResource):
    @extend_schema(
        parameters=[
            AS_OF,
            OpenApiParameter("step_days", float, description="Only the frequency, at even steps."),
        ],
        responses=shapes.Curves,
    )
    def get(self, request: Request, id: int) -> Response:
        if self.query.step_days is not None:
            return self.computed_now(self.assess().curve(self.query.step_days))
        found = reading.read(self.well, self.query.as_of)
        return Response(found.curves | found.currency)


class LeakPaths(RiskResource):
    @extend_schema(
        parameters=[
            AS_OF,
            OpenApiParameter("paths", int, description="How many paths (default 12)."),
            OpenApiParameter("cut_sets", int, description="How many cut sets of each (default 6)."),
        ],
        responses=shapes.LeakPaths,
    )
    def get(self, request: Request, id: int) -> Response:
        """Greatest first. `count` and `cut_set_count` say how many there are in all, or unless `complete`, were found."""
        query = self.query
        if query.paths is not None or query.cut_sets is not None:
            cut_sets = STORED_CUT_SETS if query.cut_sets is None else query.cut_sets
            return self.computed_now(self.assess().leak_paths_dict(query.paths or STORED_PATHS, cut_sets))
        found = reading.read(self.well, query.as_of)
        return Response(found.leak_paths | found.currency)


class Graph(RiskResource):
    @extend_schema(parameters=[AS_OF], responses={(200, GRAPHML): OpenApiTypes.STR})
    def get(self, request: Request, id: int) -> HttpResponse:
        """The cavity graph as GraphML, with its failed modes marked."""
        return HttpResponse(engine.dumps_graphml(spec_of(self.well), self.query.as_of or timezone.now()), GRAPHML)


class Preview(RiskResource):
    only_computes = True

    @extend_schema(request=engine.Event, responses=shapes.Figures)
    def post(self, request: Request, id: int) -> Response:
        """The figures that logging this event would give. Nothing is stored."""
        event = engine.Event.parse(self.body)
        spec, _ = repeats.foreseen(self.well.pk, log.with_events(spec_of(self.well), [event]), event.at)
        return Response(verdicts.figures_of(self.well, reading.assess_now(spec)))


class OperationPreview(RiskResource):
    only_computes = True

    @extend_schema(request=engine.Operation, responses=shapes.OperationPreview)
    def post(self, request: Request, id: int) -> Response:
        """What this operation would do to the model, and the figures that it would give. Nothing is stored."""
        before, operation = spec_of(self.well), engine.Operation.parse(self.body)
        after = performing.with_operation(before, operation)
        effects = operation_log.effects(before, after, operation.at)
        after, _ = repeats.foreseen(self.well.pk, after, operation.at)
        return Response(verdicts.figures_of(self.well, reading.assess_now(after)) | {"effects": effects})


class ModelCheck(RiskResource):
    only_computes = True

    @extend_schema(request=WellModel, responses=shapes.ModelCheck)
    def post(self, request: Request, id: int) -> Response:
        """Check a model as saving would, and say what looks wrong with it. Nothing is stored."""
        model = {key: value for key, value in self.body.items() if key not in ModelEdit.model_fields}
        if happened_on := ModelEdit.parse({"version": 0, "happened_on": self.body.get("happened_on")}).happened_on:
            spec = performing.with_dated_edit(self.well, spec_of(self.well), model, happened_on)
        else:
            spec = editing.proposed_spec(self.well, model, spec_of(self.well) if self.well.modelled else None)
        editing.check_solvable(spec)
        return Response({"warnings": [vars(notice) for notice in engine.check_model(spec)]})


class ResultSerializer(serializers.ModelSerializer[Result]):
    class Meta:
        model = Result
        fields = ["revision", "computed_at", "summary"]


class Results(WellResource, ListAPIView[Result]):
    """What was known when, newest first."""

    queryset = Result.objects.none()
    serializer_class = ResultSerializer

    def get_queryset(self) -> QuerySet[Result]:
        return self.well.results.all()


class ElementStateSerializer(serializers.Serializer[Any]):
    element, name, barrier = (serializers.CharField() for _ in range(3))
    state = serializers.ChoiceField(["sound", "degraded", "failed", "overdue"])
    last_test, next_test = (serializers.DateTimeField(allow_null=True) for _ in range(2))
    last_test_assumed = serializers.BooleanField()
    modes_out_of_service = serializers.ListField(child=serializers.CharField())


class BarriersSerializer(serializers.Serializer[Any]):
    verdict, category, category_reason = (serializers.CharField() for _ in range(3))
    verdict_reasons = serializers.ListField(child=serializers.CharField())
    elements = ElementStateSerializer(many=True)


class Barriers(RiskResource):
    serializer_class = BarriersSerializer

    @extend_schema(parameters=[AS_OF])
    def get(self, request: Request, id: int) -> Response:
        assessment = self.assess()
        figures = verdicts.figures_of(self.well, assessment, not self.query.as_of)
        return self.show(figures | {"elements": assessment.elements})


urlpatterns = [
    path("wells/<row:id>/barriers/", Barriers.as_view()),
    path("wells/<row:id>/risk/", Risk.as_view()),
    path("wells/<row:id>/curves/", Curves.as_view()),
    path("wells/<row:id>/leak-paths/", LeakPaths.as_view()),
    path("wells/<row:id>/graph/", Graph.as_view()),
    path("wells/<row:id>/results/", Results.as_view()),
    path("wells/<row:id>/operations/preview/", OperationPreview.as_view()),
    path("wells/<row:id>/events/preview/", Preview.as_view()),
    path("wells/<row:id>/model/check/", ModelCheck.as_view()),
]
