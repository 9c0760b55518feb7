"""The map's marks. A platform's wells share one, and in a crowded view so do all the wells of a square."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby, islice
from operator import itemgetter
from typing import Any

from django.db.models import Case, Count, F, FloatField, Max, Min, Q, QuerySet, Sum, Value, When
from django.db.models.functions import Floor

from assessments.fleet.remembering import block_of, raw_rows, remembered
from assessments.results import verdicts
from assessments.results.wording import VERDICTS
from riskengine import InputError
from wells.models import Well

MOST_MARKS = 600
_SQUARES_ACROSS = 24
# In degrees, about 100 m. Many registers name no platform, and give each slot its own position.
_SAME_PLACE = 0.001
PLACED = Q(latitude__isnull=False, longitude__isnull=False)


def within(wells: QuerySet[Well], box: str) -> QuerySet[Well]:
    try:
        south, west, north, east = edges = list(map(float, box.split(",")))
    except ValueError:
        edges = [math.nan]
    if not all(map(math.isfinite, edges)):
        raise InputError("Must be four numbers of degrees: south,west,north,east.", "box")
    return wells.filter(latitude__range=(south, north), longitude__range=(west, east))


Group = dict[str, Any]

_TOTALS: dict[str, tuple[Any, Callable[[Any], Any]]] = {
    "wells": (Count("pk"), sum),
    "first_well": (Min("pk"), min),
    "first_name": (Min("name"), min),
    "south": (Min("latitude"), min),
    "north": (Max("latitude"), max),
    "west": (Min("longitude"), min),
    "east": (Max("longitude"), max),
    "latitudes": (Sum("latitude"), sum),
    "longitudes": (Sum("longitude"), sum),
}


def _joined(parts: Sequence[Group]) -> Group:
    if len(parts) == 1:
        return parts[0]
    totals = {name: combine([part[name] for part in parts]) for name, (_, combine) in _TOTALS.items()}
    return parts[0] | totals | {verdict: sum(part[verdict] for part in parts) for verdict in VERDICTS}


def _read_groups(keys: dict[str, Any], rank: Any, wells: QuerySet[Well]) -> dict[int, dict[tuple[Any, ...], Group]]:
    """For each block of wells, its groups by their keys."""
    # Grouped by rank too: counting each verdict in a column would have the database judge every well four times.
    parts = wells.filter(PLACED).annotate(block=block_of(), rank=rank, **keys).values("block", "rank", *keys)
    blocks: dict[int, dict[tuple[Any, ...], list[Group]]] = defaultdict(lambda: defaultdict(list))
    for part in parts.annotate(**{name: total for name, (total, _) in _TOTALS.items()}):
        part |= {verdict: part["wells"] if part["rank"] == index else 0 for index, verdict in enumerate(VERDICTS)}
        blocks[part["block"]][tuple(part[key] for key in keys)].append(part)
    return {block: {key: _joined(own) for key, own in groups.items()} for block, groups in blocks.items()}


def _merged(blocks: Iterable[dict[tuple[Any, ...], Group]]) -> list[Group]:
    parts = defaultdict(list)
    for groups in blocks:
        for key, group in groups.items():
            parts[key].append(group)
    return list(map(_joined, parts.values()))


@dataclass(frozen=True)
class _Extent:
    """``places`` holds the platforms and the lone wells' coordinates, but no more than are too many."""

    places: frozenset[tuple[Any, ...]]
    corners: list[tuple[float, float]]
    without_coordinates: int


def _read_extents(wells: QuerySet[Well]) -> dict[int, _Extent]:
    extents = {}
    rows = raw_rows(wells, "field", "platform", "latitude", "longitude")
    for block, group in groupby(rows, itemgetter(0)):
        own = list(group)
        placed = [row[1:] for row in own if None not in row[3:]]
        places = {
            (field, platform) if platform else (field, *(math.floor(one / _SAME_PLACE) for one in where))
            for field, platform, *where in placed
        }
        latitudes, longitudes = [row[2] for row in placed], [row[3] for row in placed]
        corners = [(pick(latitudes), pick(longitudes)) for pick in (min, max) if placed]
        extents[block] = _Extent(frozenset(islice(places, MOST_MARKS + 1)), corners, len(own) - len(placed))
    return extents


def _square_side(extents: Sequence[_Extent]) -> float | None:
    """In degrees; None where every place can have its own mark."""
    places: set[tuple[Any, ...]] = set()
    for extent in extents:
        places |= extent.places
        if len(places) > MOST_MARKS:
            axes = zip(*(corner for one in extents for corner in one.corners), strict=True)
            return max(1e-6, *(max(axis) - min(axis) for axis in axes)) / _SQUARES_ACROSS
    return None


def _keys(side: float | None) -> dict[str, Any]:
    if side:
        return {"row": Floor(F("latitude") / side), "column": Floor(F("longitude") / side)}
    own_place = {
        f"own_{axis}": Case(
            When(platform="", then=Floor(F(axis) / _SAME_PLACE)), default=Value(0.0), output_field=FloatField()
        )
        for axis in ("latitude", "longitude")
    }
    return {"in_field": F("field"), "on_platform": F("platform"), **own_place}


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
    extents = remembered("extent", wells, _read_extents)
    side = _square_side(extents)
    if rank is None:
        blocks = remembered(("marks", side), wells, lambda some: _read_groups(_keys(side), verdicts.rank(), some))
    else:
        blocks = list(_read_groups(_keys(side), rank, wells.order_by()).values())
    found = sorted(map(_mark, _merged(blocks)), key=lambda mark: (list(VERDICTS).index(mark["verdict"]), mark["name"]))
    return {"marks": found, "without_coordinates": sum(extent.without_coordinates for extent in extents)}
