from django.db.models import QuerySet
from django.http import HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.fleet.api import FleetResource
from assessments.fleet.indicators import Period
from assessments.models import IssuedReport
from assessments.reports import issuing
from wells.api.base import Resource, WellResource

_PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}


class WellReport(WellResource):
    @extend_schema(responses=_PDF)
    def get(self, request: Request, id: int) -> HttpResponse:
        from assessments.reports.well import well_report

        return HttpResponse(well_report(self.well, self.user).content, "application/pdf")


class FleetReport(FleetResource):
    @extend_schema(responses=_PDF, filters=True)
    def get(self, request: Request) -> HttpResponse:
        from assessments.reports.fleet import fleet_report

        wells, period = self.filter_queryset(self.get_queryset()), Period.asked_in(request.query_params)
        return HttpResponse(fleet_report(wells, self.user, period).content, "application/pdf")


class IssuedReportSerializer(serializers.ModelSerializer[IssuedReport]):
    issued_by = serializers.CharField(source="issued_by.username", allow_null=True)

    class Meta:
        model = IssuedReport
        exclude = ["content", "basis"]


class ReportWithBasisSerializer(IssuedReportSerializer):
    class Meta:
        model = IssuedReport
        exclude = ["content"]


class IssuedResource(Resource):
    queryset = IssuedReport.objects.none()
    serializer_class: type[IssuedReportSerializer] = IssuedReportSerializer

    def get_queryset(self) -> QuerySet[IssuedReport]:
        return issuing.issued(self.user)


class Reports(IssuedResource, ListAPIView[IssuedReport]):
    """The reports that were issued, newest first."""

    def get_queryset(self) -> QuerySet[IssuedReport]:
        return super().get_queryset().defer("basis")

    @extend_schema(request=issuing.ReportOrder, responses={201: IssuedReportSerializer})
    def post(self, request: Request) -> Response:
        """Issue a report: it is numbered and kept."""
        return self.show(issuing.issue(self.actor, self.body), 201)


class OneReport(IssuedResource):
    serializer_class = ReportWithBasisSerializer

    def get(self, request: Request, id: int) -> Response:
        """`basis` holds the engine, the policy and each well's revision; for one well, its whole file."""
        return self.show(self.find())


class ReportFile(IssuedResource):
    @extend_schema(responses=_PDF)
    def get(self, request: Request, id: int) -> HttpResponse:
        return HttpResponse(bytes(self.find().content), "application/pdf")


urlpatterns = [
    path("reports/", Reports.as_view()),
    path("reports/<row:id>/", OneReport.as_view()),
    path("reports/<row:id>/file/", ReportFile.as_view()),
    path("wells/<row:id>/report/", WellReport.as_view()),
    path("fleet/report/", FleetReport.as_view()),
]
