"""The shapes of the map and the indicators, for the OpenAPI description."""

from typing import Literal

from pydantic import BaseModel, Field


class Mark(BaseModel):
    name: str
    well: int | None = Field(description="Where the mark is one well.")
    field_id: int | None
    platform: str | None
    latitude: float
    longitude: float
    box: list[float] = Field(description="South, west, north and east.")
    wells: int
    verdict: Literal["act", "plan", "verify", "sound"] = Field(description="The worst of its wells.")
    counts: dict[str, int]


class Map(BaseModel):
    marks: list[Mark]
    without_coordinates: int


class IndicatorLine(BaseModel):
    wells: int
    tests_on_time: int
    tests_late: int
    share_on_time: float | None
    open_failures: int
    median_open_days: float | None
    oldest_open_days: int | None
    repairs: int
    median_repair_days: float | None
    anomalies: int
    open_anomalies: int
    dispensations: int


class PlaceIndicators(IndicatorLine):
    field_id: int
    field: str
    platform: str | None = Field(description="Null for the whole field.")


class Indicators(BaseModel):
    start: str
    end: str
    not_filled: int = Field(description="Wells whose latest changes are not counted yet.")
    total: IndicatorLine
    places: list[PlaceIndicators]
