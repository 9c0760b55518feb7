from typing import Any

from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from wells.api.base import Resource
from wells.models import Company, Field, Role, Well
from wells.policy import inheritance


class PolicySerializer(serializers.Serializer[Any]):
    own = serializers.DictField(source="own_policy")
    effective = serializers.SerializerMethodField()
    own_caps = serializers.DictField(child=serializers.IntegerField(), help_text="On dispensations, in days.")
    effective_caps = serializers.SerializerMethodField()

    def get_effective_caps(self, holder: Company | Field | Well) -> dict[str, int]:
        return inheritance.caps_of(holder)

    def get_effective(self, holder: Company | Field | Well) -> dict[str, Any]:
        return inheritance.policy_of(holder)


class CompanyPolicy(Resource):
    serializer_class = PolicySerializer
    write_role = Role.MANAGER

    def holder(self) -> Company | Field | Well:
        return Company.get()

    def get(self, request: Request, **_: int) -> Response:
        """The values set here, and those in force after inheritance."""
        return self.show(self.holder())

    @extend_schema(request=inheritance.PolicyChange)
    def put(self, request: Request, **_: int) -> Response:
        """Replace the values set here, and recompute the wells under them."""
        inheritance.set_policy(self.actor, self.holder(), self.body)
        return self.show(self.holder())


class FieldPolicy(CompanyPolicy):
    queryset = Field.objects.none()

    def get_queryset(self) -> QuerySet[Field]:
        return Field.objects.visible_to(self.user)

    def holder(self) -> Field:
        return self.find()


class WellPolicy(CompanyPolicy):
    def holder(self) -> Well:
        return self.well


urlpatterns = [
    path("wells/<row:id>/policy/", WellPolicy.as_view()),
    path("fields/<row:id>/policy/", FieldPolicy.as_view()),
    path("policy/", CompanyPolicy.as_view()),
]
