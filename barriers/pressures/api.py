from typing import Any

from django.db.models import QuerySet
from django.urls import path
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from pydantic import BaseModel
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from barriers.models import Annulus, Anomaly, PressureReading
from barriers.pressures import anomalies, readings
from riskengine import well as engine
from wells.actors import Voiding
from wells.api.base import Resource, WellResource
from wells.api.filters import IdFilter


class Added(BaseModel):
    new: int
    known: int


class AnnulusSerializer(serializers.ModelSerializer[Annulus]):
    readings_missing = serializers.BooleanField(help_text="A reading is overdue, or its feed has stopped.")

    class Meta:
        model = Annulus
        fields = [
            "name",
            "unit",
            "maasp_bar",
            "typed_maasp_bar",
            "derived_bar",
            "derived_doubt",
            "cavity",
            "zero_bar",
            "rebuild_bar",
            "upper_bar",
            "lower_bar",
            "reading_interval_days",
            "reading_due",
            "readings_missing",
        ]


class PressureSerializer(serializers.ModelSerializer[PressureReading]):
    annulus = serializers.CharField(source="annulus.name")
    pressure_bar = serializers.FloatField(source="bar")

    class Meta:
        model = PressureReading
        fields = ["id", "annulus", "at", "pressure_bar"]


class AnomalySerializer(serializers.ModelSerializer[Anomaly]):
    well = serializers.IntegerField(source="annulus.well_id")
    annulus = serializers.CharField(source="annulus.name")
    state = serializers.ChoiceField(["open", "dismissed", "confirmed"])

    class Meta:
        model = Anomaly
        fields = [
            "id",
            "well",
            "annulus",
            "state",
            "side",
            "pattern",
            "finding",
            "evidence",
            "above_maasp",
            "first_at",
            "last_at",
            "worst_bar",
            "limit_bar",
            "closed_at",
            "reason",
            "event",
        ]


class PressureFilter(filters.FilterSet):
    annulus = filters.CharFilter(field_name="annulus__name", lookup_expr="iexact")
    since = filters.DateFilter(field_name="at", lookup_expr="date__gte")
    until = filters.DateFilter(field_name="at", lookup_expr="date__lte")


class AnomalyFilter(filters.FilterSet):
    well = IdFilter(field_name="annulus__well_id")
    open = filters.BooleanFilter(field_name="closed_at", lookup_expr="isnull")


class Annuli(WellResource, ListAPIView[Annulus]):
    queryset = Annulus.objects.none()
    serializer_class = AnnulusSerializer

    def get_queryset(self) -> QuerySet[Annulus]:
        return self.well.annuli.select_related("feed_tag")

    @extend_schema(request=readings.AnnulusSettings, responses=AnnulusSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Set all the limits of the annulus of this name, in `unit`."""
        return self.show(readings.set_annulus(self.actor, self.well, self.body))


class PressureResource(WellResource):
    queryset = PressureReading.objects.none()
    serializer_class = PressureSerializer

    def get_queryset(self) -> QuerySet[PressureReading]:
        return (
            PressureReading.objects.filter(annulus__well=self.well)
            .select_related("annulus")
            .order_by("at", "annulus__name")
        )


class Pressures(PressureResource, ListAPIView[PressureReading]):
    filterset_class = PressureFilter

    @extend_schema(request=readings.Readings, responses={200: Added, 201: Added})
    def post(self, request: Request, id: int) -> Response:
        """Add up to 100,000 readings: all, or none. Sending one again adds nothing."""
        intake = readings.add_readings(self.actor, self.well, self.body)
        return Response({"new": intake.count, "known": intake.known}, 201 if intake.count else 200)


class RemoveReading(PressureResource):
    @extend_schema(request=Voiding, responses={204: None})
    def post(self, request: Request, id: int, reading_id: int) -> Response:
        readings.remove_reading(self.actor, self.find("reading_id"), self.body)
        return Response(status=204)


class AnomalyResource(Resource):
    queryset = Anomaly.objects.none()
    serializer_class = AnomalySerializer

    def get_queryset(self) -> QuerySet[Any]:
        return anomalies.visible_to(self.user)


class Anomalies(AnomalyResource, ListAPIView[Anomaly]):
    filterset_class = AnomalyFilter


class Dismiss(AnomalyResource):
    @extend_schema(request=Voiding)
    def post(self, request: Request, id: int) -> Response:
        anomalies.dismiss(self.actor, self.find(), self.body)
        return self.show(self.find())


class Confirm(AnomalyResource):
    @extend_schema(request=engine.Event)
    def post(self, request: Request, id: int) -> Response:
        """Log the failure or degradation that explains it."""
        anomalies.confirm(self.actor, self.find(), engine.Event.parse(self.body))
        return self.show(self.find())


urlpatterns = [
    path("wells/<row:id>/annuli/", Annuli.as_view()),
    path("wells/<row:id>/pressures/", Pressures.as_view()),
    path("wells/<row:id>/pressures/<row:reading_id>/remove/", RemoveReading.as_view()),
    path("anomalies/", Anomalies.as_view()),
    path("anomalies/<row:id>/dismiss/", Dismiss.as_view()),
    path("anomalies/<row:id>/confirm/", Confirm.as_view()),
]
