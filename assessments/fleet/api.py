from collections.abc import Callable
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.fleet import exports, listing, saved_views
from assessments.fleet import shapes as fleet_shapes
from assessments.fleet.filters import FleetFilter
from assessments.fleet.indicators import Period, indicators
from assessments.fleet.marks import marks
from assessments.fleet.outlook import outlook
from assessments.fleet.overview import Overview
from assessments.fleet.rows import Row, rows_now
from assessments.history import as_of
from assessments.models import SavedView
from assessments.results import shapes
from assessments.results.wording import VERDICTS
from riskengine import InputError
from wells.api.base import Resource
from wells.models import Role, Well
from wells.tables import CONTENT_TYPES


class FleetRowSerializer(serializers.Serializer[Row]):
    well = serializers.IntegerField(source="well.pk")
    name = serializers.CharField(source="well.name")
    field = serializers.CharField(source="well.field.name", allow_blank=True)
    platform = serializers.CharField(source="well.platform", allow_blank=True)
    verdict = serializers.ChoiceField(list(VERDICTS), source="verdict.name")
    verdict_reasons = serializers.ListField(child=serializers.CharField(), source="verdict.reasons")
    well_status = serializers.SerializerMethodField()
    secured_by = serializers.ListField(child=serializers.CharField(), source="verdict.secured_by")
    status = serializers.CharField()
    stale = serializers.BooleanField()
    region = serializers.SerializerMethodField()
    category = serializers.SerializerMethodField()
    frequency_per_hour = serializers.FloatField(source="standing.frequency_per_hour", allow_null=True)
    days_to_limit = serializers.IntegerField(source="standing.days_to_limit", allow_null=True)
    limit_date = serializers.DateField(source="standing.limit_date", allow_null=True)
    limit_description = serializers.CharField(source="standing.limit_cause", allow_null=True, allow_blank=True)
    open_failure_count = serializers.IntegerField(source="standing.open_failures", allow_null=True)
    overdue_test_count = serializers.IntegerField(source="standing.tests_overdue", allow_null=True)
    computed_at = serializers.DateTimeField(source="standing.computed_at", allow_null=True)

    def get_well_status(self, row: Row) -> str | None:
        return row.verdict.well_status or None

    def get_category(self, row: Row) -> str | None:
        return row.verdict.category if row.standing else None

    def get_region(self, row: Row) -> str | None:
        return row.standing.region if row.standing else None


ON_A_DAY = OpenApiParameter(
    "as_of",
    str,
    description="An earlier day, by the log as it now stands. Of the results, only `verdict` can filter it.",
)
TABLE_EXPORT = extend_schema(
    parameters=[OpenApiParameter("format", str, enum=list(CONTENT_TYPES), default="csv")],
    responses={(200, kind): OpenApiTypes.BINARY for kind in CONTENT_TYPES.values()},
    filters=True,
)


def table_response(request: Request, name: str, write: Callable[[Any, str], bytes], rows: Any) -> HttpResponse:
    if (format := request.query_params.get("format", "csv")) not in CONTENT_TYPES:
        raise InputError(f"Must be {' or '.join(CONTENT_TYPES)}.", "format")
    headers = {"Content-Disposition": f'attachment; filename="{name}.{format}"'}
    return HttpResponse(write(rows, format), CONTENT_TYPES[format], headers=headers)


class FleetResource(Resource):
    queryset = Well.objects.none()
    serializer_class = FleetRowSerializer
    filterset_class = FleetFilter

    def get_queryset(self) -> QuerySet[Well]:
        return listing.ordered(self.wells.select_related("standing"))


class DatedFleetResource(FleetResource):
    @cached_property
    def earlier(self) -> as_of.FleetOn | None:
        """None for today."""
        return as_of.asked_in(self.request.query_params, self.wells)


@extend_schema(parameters=[ON_A_DAY])
class FleetRisk(DatedFleetResource, ListAPIView[Well]):
    """Every well's standing, by verdict and then urgency."""

    def get_queryset(self) -> QuerySet[Well]:
        return self.wells

    def filter_queryset(self, queryset: Any) -> Any:
        chosen = super().filter_queryset(queryset)
        return self.earlier.listed if self.earlier else Overview(chosen, self.request.query_params.get("sort", ""))

    def paginate_queryset(self, queryset: Any) -> list[Any]:
        wells = list(super().paginate_queryset(queryset) or ())
        return as_of.rows_on(wells, self.earlier.day) if self.earlier else rows_now(wells)


class FleetExport(DatedFleetResource):
    @extend_schema(parameters=[ON_A_DAY])
    @TABLE_EXPORT
    def get(self, request: Request) -> HttpResponse:
        """The same list as a spreadsheet. Figures that are not current are left empty."""
        chosen = self.filter_queryset(self.get_queryset())
        if self.earlier:
            return table_response(request, "fleet", exports.rows_table, self.earlier.rows())
        return table_response(request, "fleet", exports.fleet_table, chosen)


class FleetOutlook(FleetResource):
    @extend_schema(responses=shapes.Outlook, filters=True)
    def get(self, request: Request) -> Response:
        """Expected leaks by calendar year, and the wells that contribute most."""
        return Response(outlook(self.filter_queryset(self.wells)))


class FleetCounts(Resource):
    @extend_schema(
        parameters=[ON_A_DAY], responses={200: {"type": "object", "additionalProperties": {"type": "integer"}}}
    )
    def get(self, request: Request) -> Response:
        """The dashboard's counts. For an earlier day, those of the verdicts alone."""
        earlier = as_of.asked_in(request.query_params, self.wells)
        return Response(earlier.counts() if earlier else Overview(self.wells).counts)


class FleetMap(DatedFleetResource):
    @extend_schema(parameters=[ON_A_DAY], responses=fleet_shapes.Map, filters=True)
    def get(self, request: Request) -> Response:
        """A mark for each platform or lone well, worst first. Past 600 marks, one for each square of a grid."""
        chosen = self.filter_queryset(self.wells)
        return Response(marks(self.earlier.listed, self.earlier.rank) if self.earlier else marks(chosen))


class FleetIndicators(FleetResource):
    @extend_schema(responses=fleet_shapes.Indicators, filters=True)
    def get(self, request: Request) -> Response:
        """For all, each field and each platform. `fleet/risk/?indicator=` lists the wells behind a number."""
        return Response(indicators(self.filter_queryset(self.wells), Period.asked_in(request.query_params)))


class SavedViewSerializer(serializers.ModelSerializer[SavedView]):
    class Meta:
        model = SavedView
        fields = ["id", "name", "query"]


class ViewResource(Resource):
    queryset = SavedView.objects.none()
    serializer_class = SavedViewSerializer
    write_role = Role.VIEWER

    def get_queryset(self) -> QuerySet[SavedView]:
        return self.user.views.all()


class Views(ViewResource, ListAPIView[SavedView]):
    """Your own saved views of the fleet."""

    @extend_schema(request=saved_views.View, responses={201: SavedViewSerializer})
    def post(self, request: Request) -> Response:
        return self.show(saved_views.save_view(self.actor, self.body), 201)


class OneView(ViewResource):
    def delete(self, request: Request, id: int) -> Response:
        saved_views.remove_view(self.actor, self.find())
        return Response(status=204)


urlpatterns = [
    path("fleet/risk/", FleetRisk.as_view()),
    path("fleet/export/", FleetExport.as_view()),
    path("fleet/outlook/", FleetOutlook.as_view()),
    path("fleet/counts/", FleetCounts.as_view()),
    path("fleet/map/", FleetMap.as_view()),
    path("fleet/indicators/", FleetIndicators.as_view()),
    path("fleet/views/", Views.as_view()),
    path("fleet/views/<row:id>/", OneView.as_view()),
]
