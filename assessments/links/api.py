from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.catalogue.api import CataloguePreviewSerializer
from assessments.links import approving
from assessments.links.learned_study import open_as_study
from assessments.models import Study, StudyLink
from assessments.studies.api import StudySerializer
from wells.actors import Voiding
from wells.api.base import Resource
from wells.models import Role

_ANY_LINK = PolymorphicProxySerializer(
    "AnyLink",
    [kind.options_class for kind in approving.KINDS.values()],  # type: ignore[misc]
    resource_type_field_name=None,
)


class StudyLinkSerializer(serializers.ModelSerializer[StudyLink]):
    approved_by = serializers.CharField(source="approved_by.username", allow_null=True)
    state = serializers.SerializerMethodField(help_text="in_force, source_moved, overwritten, superseded or undone.")

    class Meta:
        model = StudyLink
        exclude = ["target"]

    def get_state(self, row: StudyLink) -> str:
        return approving.state_of(row)[0]


class LinkPreviewSerializer(CataloguePreviewSerializer):
    now, then = serializers.CharField(), serializers.CharField()


class LinkResource(Resource):
    queryset = StudyLink.objects.none()
    serializer_class: type[serializers.Serializer[Any]] = StudyLinkSerializer
    write_role = Role.MANAGER

    @property
    def study(self) -> Study:
        return get_object_or_404(Study.objects.visible_to(self.user), pk=self.kwargs["id"])

    def get_queryset(self) -> QuerySet[StudyLink]:
        return approving.visible_to(self.user)


class Links(LinkResource, ListAPIView[StudyLink]):
    def get_queryset(self) -> QuerySet[StudyLink]:
        return super().get_queryset().filter(study=self.study)

    @extend_schema(request=approving.Approving, responses={201: StudyLinkSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Approve a link that was previewed, and put its values in use."""
        return self.show(approving.approve(self.actor, self.study, self.body), 201)


class Preview(LinkResource):
    serializer_class = LinkPreviewSerializer
    write_role = Role.ENGINEER

    @extend_schema(request=_ANY_LINK)
    def post(self, request: Request, id: int) -> Response:
        """What a link would change. Nothing is stored."""
        return self.show(approving.preview(self.actor, self.study, self.body))


class Undo(LinkResource):
    @extend_schema(request=Voiding)
    def post(self, request: Request, id: int) -> Response:
        approving.undo(self.actor, self.find(), self.body)
        return self.show(self.find())


class PooledStudy(Resource):
    serializer_class = StudySerializer

    @extend_schema(request=None, responses={201: StudySerializer})
    def post(self, request: Request, key: str) -> Response:
        """Open the fields' records of an entry as an HBA study."""
        return self.show(open_as_study(self.actor, key), 201)


urlpatterns = [
    path("studies/<row:id>/links/", Links.as_view()),
    path("studies/<row:id>/links/preview/", Preview.as_view()),
    path("links/<row:id>/undo/", Undo.as_view()),
    path("catalogue/<slug:key>/learned/study/", PooledStudy.as_view()),
]
