from typing import Any, Literal

from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema
from pydantic import BaseModel
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.models import SavedScenario
from assessments.results import shapes, verdicts
from assessments.results.api import AS_OF, RiskResource
from assessments.what_if import scenarios
from barriers.modelling.loading import spec_of
from riskengine import well as engine

Measure = float | Literal["infinite", "-infinite", "undefined"]
_SECURING = ("shut_in", "plug")


class ScenarioFigures(shapes.Figures):
    curves: dict[str, Any]


class Outcome(BaseModel):
    region: str
    frequency_per_hour: Measure | None
    days_to_limit: int | None
    limit_date: str | None
    limit_cause: str | None
    risk_ahead: Measure


class _Ranked(BaseModel):
    rank: int
    target: str
    description: str
    workover: Literal["light", "heavy", "none"]
    scenario: dict[str, Any]
    outcome: Outcome
    days_gained: int
    risk_removed: Measure
    stops_production: bool


class Action(_Ranked):
    kind: Literal["test", "halve_interval", "repair", "replacement"]


class SecuringAction(_Ranked):
    kind: Literal["shut_in", "plug"]


class Actions(BaseModel):
    now: Outcome
    needed: bool
    only_a_workover_helps: bool
    verdict: str
    actions: list[Action]
    securing_actions: list[SecuringAction]


class NextFailure(BaseModel):
    failure_mode: str
    name: str
    outcome: Outcome
    probability_within_year: float | None
    probability_failed_unseen: float


class NextFailures(BaseModel):
    failures: list[NextFailure]


class Importance(BaseModel):
    kind: Literal["failure_mode", "element"]
    id: str
    name: str
    failed: bool
    share: Measure
    birnbaum: Measure
    risk_achievement_worth: Measure
    risk_reduction_worth: Measure


class Importances(BaseModel):
    importance: list[Importance]


class SavedScenarioSerializer(serializers.ModelSerializer[SavedScenario]):
    scenario = serializers.JSONField(source="document")
    created_by = serializers.CharField(source="created_by.username", allow_null=True)

    class Meta:
        model = SavedScenario
        fields = ["id", "well", "name", "scenario", "created_by", "created_at"]


class ScenarioResource(RiskResource):
    queryset = SavedScenario.objects.none()
    serializer_class = SavedScenarioSerializer

    def get_queryset(self) -> QuerySet[SavedScenario]:
        return self.well.scenarios.select_related("created_by")

    def figures_of(self, scenario: Any) -> Response:
        assessment = scenarios.assess_scenario(spec_of(self.well), scenario, self.query.as_of)
        return Response(
            verdicts.figures_of(self.well, assessment, not self.query.as_of) | {"curves": assessment.curves()}
        )


class WhatIf(ScenarioResource):
    only_computes = True

    @extend_schema(parameters=[AS_OF], request=engine.Scenario, responses=ScenarioFigures)
    def post(self, request: Request, id: int) -> Response:
        """The well's figures under a scenario. Nothing is stored."""
        return self.figures_of(self.body)


class Scenarios(ScenarioResource, ListAPIView[SavedScenario]):
    @extend_schema(request=scenarios.NamedScenario, responses={201: SavedScenarioSerializer})
    def post(self, request: Request, id: int) -> Response:
        return self.show(scenarios.save_scenario(self.actor, self.well, self.body), 201)


class OneScenario(ScenarioResource):
    def get(self, request: Request, id: int, scenario_id: int) -> Response:
        return self.show(self.find("scenario_id"))

    def delete(self, request: Request, id: int, scenario_id: int) -> Response:
        scenarios.delete_scenario(self.actor, self.find("scenario_id"))
        return Response(status=204)


class ScenarioRisk(ScenarioResource):
    @extend_schema(parameters=[AS_OF], responses=ScenarioFigures)
    def get(self, request: Request, id: int, scenario_id: int) -> Response:
        """A saved scenario's figures, on the well as it now stands."""
        return self.figures_of(self.find("scenario_id").document)


class BestActions(RiskResource):
    @extend_schema(parameters=[AS_OF], responses=Actions)
    def get(self, request: Request, id: int) -> Response:
        """Every single action, ranked by days gained and then by risk removed. `rank` runs through both lists."""
        found = scenarios.best_actions(self.assess()).to_dict()
        ranked = [action | {"rank": rank} for rank, action in enumerate(found["actions"], 1)]
        # A client generated for 1.0 refuses a list that holds a kind it does not know.
        found["actions"] = [action for action in ranked if action["kind"] not in _SECURING]
        found["securing_actions"] = [action for action in ranked if action["kind"] in _SECURING]
        return Response(found)


class FailureMatrix(RiskResource):
    @extend_schema(parameters=[AS_OF], responses=NextFailures)
    def get(self, request: Request, id: int) -> Response:
        """What each working mode's failure would do, worst first."""
        return Response({"failures": [row.to_dict() for row in engine.next_failures(self.assess())]})


class ImportanceOfParts(RiskResource):
    @extend_schema(parameters=[AS_OF], responses=Importances)
    def get(self, request: Request, id: int) -> Response:
        return Response({"importance": [row.to_dict() for row in engine.importance(self.assess())]})


urlpatterns = [
    path("wells/<row:id>/what-if/", WhatIf.as_view()),
    path("wells/<row:id>/scenarios/", Scenarios.as_view()),
    path("wells/<row:id>/scenarios/<row:scenario_id>/", OneScenario.as_view()),
    path("wells/<row:id>/scenarios/<row:scenario_id>/risk/", ScenarioRisk.as_view()),
    path("wells/<row:id>/actions/", BestActions.as_view()),
    path("wells/<row:id>/next-failure/", FailureMatrix.as_view()),
    path("wells/<row:id>/importance/", ImportanceOfParts.as_view()),
]
