from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.actions import keeping, listing
from assessments.models import Action, ActionNote
from riskengine.support.schema import Count
from wells.api.base import Resource


class ActionOnWell(keeping.NewAction):
    __doc__ = keeping.NewAction.__doc__

    well: Count


class NoteSerializer(serializers.ModelSerializer[ActionNote]):
    by = serializers.CharField(source="by.username", allow_null=True, help_text="Null where the product wrote it.")

    class Meta:
        model = ActionNote
        fields = ["at", "by", "text"]


class WellActionSerializer(serializers.ModelSerializer[Action]):
    well_name = serializers.CharField(source="well.name")
    owner = serializers.CharField(source="owner.username")
    created_by = serializers.CharField(source="created_by.username", allow_null=True)
    closed_by = serializers.CharField(source="closed_by.username", allow_null=True)
    overdue = serializers.BooleanField()
    limit_comes_first = serializers.BooleanField(help_text="Its clock runs out before its due date.")
    stale = serializers.SerializerMethodField(help_text="True until it has been held against the well's latest change.")
    notes = NoteSerializer(many=True)

    class Meta:
        model = Action
        fields = "__all__"

    def get_stale(self, action: Action) -> bool:
        return listing.is_stale(action)


class ActionResource(Resource):
    queryset = Action.objects.none()
    serializer_class = WellActionSerializer

    def get_queryset(self) -> QuerySet[Action]:
        return keeping.visible_to(self.user).prefetch_related("notes__by")


class Actions(ActionResource, ListAPIView[Action]):
    """The soonest due first."""

    filterset_class = listing.ActionFilter

    @extend_schema(request=ActionOnWell, responses={201: WellActionSerializer})
    def post(self, request: Request) -> Response:
        asked = self.body
        well = get_object_or_404(self.wells, pk=ActionOnWell.parse(asked).well)
        del asked["well"]
        return self.show(keeping.create_action(self.actor, well, asked), 201)


class OneAction(ActionResource):
    def get(self, request: Request, id: int) -> Response:
        return self.show(self.find())

    @extend_schema(request=keeping.ActionChange)
    def patch(self, request: Request, id: int) -> Response:
        keeping.change_action(self.actor, self.find(), self.body)
        return self.show(self.find())


class Close(ActionResource):
    @extend_schema(request=keeping.ActionClosing)
    def post(self, request: Request, id: int) -> Response:
        keeping.close_action(self.actor, self.find(), self.body)
        return self.show(self.find())


class Notes(ActionResource):
    @extend_schema(request=keeping.NewNote, responses={201: WellActionSerializer})
    def post(self, request: Request, id: int) -> Response:
        keeping.add_note(self.actor, self.find(), self.body)
        return self.show(self.find(), 201)


urlpatterns = [
    path("actions/", Actions.as_view()),
    path("actions/<row:id>/", OneAction.as_view()),
    path("actions/<row:id>/close/", Close.as_view()),
    path("actions/<row:id>/notes/", Notes.as_view()),
]
