"""The map's marks. A platform's wells share one, and in a crowded view so do all the wells of a square."""

import math
from typing import Any

from django.db.models import Case, Count, F, FloatField, Max, Min, Q, QuerySet, Sum, Value, When
from django.db.models.functions import Floor

from assessments.results import verdicts
from assessments.results.wording import VERDICTS
from riskengine import InputError
from wells.models import Well

MOST_MARKS = 600
_SQUARES_ACROSS = 24
PLACED = Q(latitude__isnull=False, longitude__isnull=False)


def within(wells: QuerySet[Well], box: str) -> QuerySet[Well]:
    try:
        south, west, north, east = edges = list(map(float, box.split(",")))
    except ValueError:
        edges = [math.nan]
    if not all(map(math.isfinite, edges)):
        raise InputError("Must be four numbers of degrees: south,west,north,east.", "box")
    return wells.filter(latitude__range=(south, north), longitude__range=(west, east))


def _gathered(wells: QuerySet[Well], **keys: Any) -> list[dict[str, Any]]:
    """One more than can be shown, at most."""
    groups = wells.annotate(**keys).values(*keys)
    totals = groups.annotate(
        wells=Count("pk"),
        first_well=Min("pk"),
        first_name=Min("name"),
        south=Min("latitude"),
        north=Max("latitude"),
        west=Min("longitude"),
        east=Max("longitude"),
        latitudes=Sum("latitude"),
        longitudes=Sum("longitude"),
        **{verdict: Count("pk", filter=Q(rank=rank)) for rank, verdict in enumerate(VERDICTS)},
    )
    return list(totals.order_by()[: MOST_MARKS * 2 + 1])


def _mark(group: dict[str, Any]) -> dict[str, Any]:
    is_one, platform = group["wells"] == 1, group.get("on_platform") or None
    return {
        "name": group["first_name"] if is_one else platform or f"{group['wells']:,} wells",
        "well": group["first_well"] if is_one else None,
        "field_id": group.get("in_field"),
        "platform": platform,
        "latitude": group["latitudes"] / group["wells"],
        "longitude": group["longitudes"] / group["wells"],
        "box": [group[edge] for edge in ("south", "west", "north", "east")],
        "wells": group["wells"],
        "verdict": next(verdict for verdict in VERDICTS if group[verdict]),
        "counts": {verdict: group[verdict] for verdict in VERDICTS},
    }


def marks(wells: QuerySet[Well], rank: Any = None) -> dict[str, Any]:
    """Each mark takes the worst verdict of its wells. ``rank`` gives the verdicts of another day than today."""
    placed = wells.order_by().filter(PLACED)
    extent = wells.order_by().aggregate(
        total=Count("pk"),
        placed=Count("pk", filter=PLACED),
        south=Min("latitude"),
        north=Max("latitude"),
        west=Min("longitude"),
        east=Max("longitude"),
    )
    ranked = placed.alias(rank=verdicts.rank() if rank is None else rank)
    own_place = {
        f"own_{axis}": Case(When(platform="", then=F(axis)), default=Value(0.0), output_field=FloatField())
        for axis in ("latitude", "longitude")
    }
    groups = _gathered(ranked, in_field=F("field"), on_platform=F("platform"), **own_place)
    if len(groups) > MOST_MARKS:
        side = max(extent["north"] - extent["south"], extent["east"] - extent["west"], 1e-6) / _SQUARES_ACROSS
        groups = _gathered(ranked, row=Floor(F("latitude") / side), column=Floor(F("longitude") / side))
    found = sorted(map(_mark, groups), key=lambda mark: (list(VERDICTS).index(mark["verdict"]), mark["name"]))
    return {"marks": found, "without_coordinates": extent["total"] - extent["placed"]}
