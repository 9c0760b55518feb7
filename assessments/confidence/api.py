from typing import Literal

from django.urls import path
from drf_spectacular.utils import extend_schema
from pydantic import BaseModel, Field
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.confidence import bands
from riskengine.well import ConfidenceBand
from wells.api.base import WellResource


class ConfidenceReading(BaseModel):
    status: Literal["current", "queued", "running", "failed", "not_modelled"]
    revision: int | None
    progress: float
    error: str | None
    band: ConfidenceBand | None = Field(description="Null unless the status is current.")
    job: int | None = Field(description="The job that computes it, if you started it and so may cancel it.")
    estimate: ConfidenceBand | None = Field(description="A rough band from the first draws, while it is running.")


class Confidence(WellResource):
    @extend_schema(responses=ConfidenceReading)
    def get(self, request: Request, id: int) -> Response:
        """The 5–95% band. Asking starts the work if need be: ask again while the status is queued or running."""
        return Response(vars(bands.read(self.well, self.user)))


urlpatterns = [
    path("wells/<row:id>/confidence/", Confidence.as_view()),
]
