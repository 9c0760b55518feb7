from typing import Any, Literal

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import BaseModel, Field
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.fleet.api import TABLE_EXPORT, FleetResource, table_response
from assessments.planning import saved_plan, workovers
from assessments.results import shapes
from assessments.results.api import AS_OF, RiskResource
from riskengine.well import RigPlan
from wells.api.base import Resource

PLAN = [
    OpenApiParameter("rigs", int, default=workovers.DEFAULT_PLAN["rigs"]),
    OpenApiParameter("light_days", int, default=workovers.DEFAULT_PLAN["light_days"]),
    OpenApiParameter("heavy_days", int, default=workovers.DEFAULT_PLAN["heavy_days"]),
    OpenApiParameter("start", str, description="ISO date (default today)."),
    OpenApiParameter("priority", str, enum=["earliest_limit", "fewest_missed"], default="earliest_limit"),
]


class OwedWorkover(BaseModel):
    workover: Literal["light", "heavy"]
    limit_date: str | None = Field(description="Null if no limit falls before the clocks' horizon.")
    failure_modes: list[str]
    failures: list[str]


class SurvivalCurve(BaseModel):
    at: list[str] = Field(description="A time appears twice where the curve drops.")
    survival: list[float]


class WorkoverOutlook(shapes.TimeToWorkover):
    curve: SurvivalCurve
    expected_by_year: dict[str, float]


class WellWorkovers(shapes.Currency):
    as_of: str
    owed: OwedWorkover | None
    light: WorkoverOutlook
    heavy: WorkoverOutlook


class WellsLeftOut(BaseModel):
    not_current: int
    not_modelled: int


class YearOfWorkovers(BaseModel):
    year: int
    light: float
    heavy: float


class QueuedWorkover(OwedWorkover):
    well: int
    name: str
    field: str
    region: str


class FleetWorkovers(BaseModel):
    wells: int
    left_out: WellsLeftOut
    by_year: list[YearOfWorkovers] = Field(description="From today on. The queue is not counted in it.")
    queue: list[QueuedWorkover]


class BookedWorkover(QueuedWorkover):
    rig: int
    start: str
    finish: str
    days_late: int


class RigSchedule(BaseModel):
    plan: dict[str, Any]
    left_out: WellsLeftOut
    missed: int
    fewest_missed: int = Field(description="The least found, which `priority=fewest_missed` gives.")
    optimal: bool = Field(description="True when it is proved that no schedule misses fewer limits.")
    jobs: list[BookedWorkover]


class PlannedWorkover(BookedWorkover):
    action: int


class ChangeSincePlan(BaseModel):
    well: int
    name: str
    kind: Literal["new", "done", "scope", "limit", "misses_limit", "overdue", "action", "unknown"]
    message: str


class PlanInForce(BaseModel):
    id: int
    field_id: int | None
    saved_by: str | None
    saved_at: str
    plan: dict[str, Any]
    jobs: list[PlannedWorkover]
    changes: list[ChangeSincePlan]


class SavedPlan(BaseModel):
    saved: PlanInForce | None


class OfWell(RiskResource):
    @extend_schema(parameters=[AS_OF], responses=WellWorkovers)
    def get(self, request: Request, id: int) -> Response:
        """The time to a light and a heavy workover, with its curve, and the workover that is owed."""
        return self.computed_now(workovers.workovers_of(self.assess()))


class OfFleet(FleetResource):
    @extend_schema(responses=FleetWorkovers, filters=True)
    def get(self, request: Request) -> Response:
        """Expected workovers by calendar year, and the wells that owe one, the most urgent first."""
        return Response(workovers.workovers(self.filter_queryset(self.wells)))


class Planned(FleetResource):
    @property
    def plan(self) -> RigPlan:
        return workovers.plan_of(self.request.query_params)


class Schedule(Planned):
    @extend_schema(parameters=PLAN, responses=RigSchedule, filters=True)
    def get(self, request: Request) -> Response:
        """The owed workovers on rigs, with the limits that would be missed. Nothing is stored."""
        return Response(workovers.schedule(workovers.workovers(self.filter_queryset(self.wells)), self.plan))


class ScheduleExport(Planned):
    @extend_schema(parameters=PLAN)
    @TABLE_EXPORT
    def get(self, request: Request) -> HttpResponse:
        """The same schedule as a spreadsheet."""
        return table_response(
            request,
            "workovers",
            lambda wells, format: workovers.schedule_table(wells, self.plan, format),
            self.filter_queryset(self.wells),
        )


class ThePlan(Resource):
    @extend_schema(parameters=[OpenApiParameter("field_id", int)], responses=SavedPlan)
    def get(self, request: Request) -> Response:
        """The plan of a field, or of all fields, with what has changed since it was saved."""
        field = saved_plan.PlanToSave.parse({"field_id": request.query_params.get("field_id") or None}).field_id
        saved = saved_plan.plan_in_force(self.user, field)
        return Response({"saved": saved and saved_plan.described(saved)})

    @extend_schema(request=saved_plan.PlanToSave, responses={201: SavedPlan})
    def post(self, request: Request) -> Response:
        """Save today's schedule as the plan. Each job becomes an action, due on its finish."""
        return Response({"saved": saved_plan.described(saved_plan.save_plan(self.actor, self.body))}, 201)


urlpatterns = [
    path("fleet/workovers/plan/", ThePlan.as_view()),
    path("wells/<row:id>/workovers/", OfWell.as_view()),
    path("fleet/workovers/", OfFleet.as_view()),
    path("fleet/workovers/schedule/", Schedule.as_view()),
    path("fleet/workovers/schedule/export/", ScheduleExport.as_view()),
]
