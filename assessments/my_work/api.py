from typing import Any

from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.actions.api import WellActionSerializer
from assessments.dispensations.api import DispensationSerializer
from assessments.my_work.listing import work_of
from assessments.tests_due.api import DueTestSerializer
from wells.api.base import Resource

_MOST = 500


class MyWorkSerializer(serializers.Serializer[Any]):
    actions = WellActionSerializer(many=True)
    approvals = DispensationSerializer(many=True)
    tests = DueTestSerializer(many=True)
    counts = serializers.DictField(child=serializers.IntegerField())


class Mine(Resource):
    serializer_class = MyWorkSerializer

    def get(self, request: Request) -> Response:
        """Your open actions, what awaits your approval, and your fields' tests due within 14 days: 500 of each at most."""
        work = work_of(self.user)
        lists: dict[str, Any] = {
            "actions": work.actions.prefetch_related("notes__by"),
            "approvals": work.approvals.select_related("well__standing"),
            "tests": work.tests,
        }
        counts = {name: rows.count() for name, rows in lists.items()}
        return self.show({name: rows[:_MOST] for name, rows in lists.items()} | {"counts": counts})


urlpatterns = [path("me/work/", Mine.as_view())]
