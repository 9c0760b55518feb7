from typing import Any

from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import BaseModel, Field
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.fleet.api import FleetResource
from assessments.fleet.indicators import Period
from assessments.history.changes import changes_since, since_in
from assessments.history.trend import trend
from assessments.models import VerdictChange


class MonthOfVerdicts(BaseModel):
    day: str = Field(description="The month's last day, or the period's.")
    act: int
    plan: int
    verify: int
    sound: int
    unknown: int


class Trend(BaseModel):
    months: list[MonthOfVerdicts]
    not_filled: int = Field(description="Wells whose past is still being worked out.")


class FleetTrend(FleetResource):
    @extend_schema(responses=Trend, filters=True)
    def get(self, request: Request) -> Response:
        """Verdicts month by month, by the log as it now stands."""
        return Response(trend(self.filter_queryset(self.wells), Period.asked_in(request.query_params)))


class VerdictChangeSerializer(serializers.ModelSerializer[VerdictChange]):
    name = serializers.CharField(source="well.name")

    class Meta:
        model = VerdictChange
        fields = ["well", "name", "at", "before", "after", "reason", "cause", "from_log"]


@extend_schema(parameters=[OpenApiParameter("since", str, description="ISO date (default a week ago).")])
class FleetChanges(FleetResource, ListAPIView[Any]):
    """Each change of verdict, newest first."""

    serializer_class = VerdictChangeSerializer  # type: ignore[assignment]

    def filter_queryset(self, queryset: Any) -> Any:
        return changes_since(super().filter_queryset(queryset), since_in(self.request.query_params))


urlpatterns = [
    path("fleet/trend/", FleetTrend.as_view()),
    path("fleet/changes/", FleetChanges.as_view()),
]
