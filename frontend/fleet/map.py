"""The map: a shape and a colour for each verdict."""

import math
from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse, QueryDict
from django.urls import path, reverse

from assessments.fleet.filters import FleetFilter
from assessments.fleet.marks import marks
from assessments.results.wording import VERDICT_COLOURS, VERDICTS
from frontend.shared.figure import INK, Figure, text
from frontend.shared.fleet_frame import earlier_fleet, fleet_page, fleet_stamp
from frontend.shared.pages import filtered, wells_of

Mark = dict[str, Any]

_SHAPES = {"act": "triangle-up", "plan": "diamond", "verify": "square", "sound": "circle"}
# At one size a triangle has the least ink, and the worst well would be the hardest to see.
_SCALES = {"act": 1.5, "plan": 1, "verify": 0.9, "sound": 0.9}
_MOST_LABELLED = 14


def _links(found: Sequence[Mark], query: QueryDict, is_large: bool) -> list[str]:
    """One well opens, and several filter the table. On the large map, those of a square are shown closer instead."""
    kept = {key: values for key, values in query.lists() if key != "page"}
    table, closer = reverse("fleet"), reverse("fleet-map" if is_large else "fleet")
    links = []
    for mark in found:
        if mark["well"]:
            links.append(
                reverse("well", args=[mark["well"]]) + f"?as_of={query.get('as_of')}" * bool(query.get("as_of"))
            )
            continue
        narrower = {"box": ",".join(map(repr, mark["box"]))}
        if mark["platform"]:
            narrower = {"field_id": mark["field_id"], "platform": mark["platform"]}
        page = closer if mark["field_id"] is None else table
        links.append(f"{page}?{urlencode(kept | narrower, doseq=True, safe=',')}")
    return links


def _position(latitude: float, longitude: float) -> str:
    return f"{abs(latitude):.2f}° {'NS'[latitude < 0]}, {abs(longitude):.2f}° {'EW'[longitude < 0]}"


def _corners(found: Sequence[Mark]) -> list[str]:
    """Far from a coast, nothing else says where the marks are."""
    latitudes, longitudes = ([mark[axis] for mark in found] for axis in ("latitude", "longitude"))
    return list(dict.fromkeys(_position(edge(latitudes), edge(longitudes)) for edge in (min, max))) if found else []


def _hover(mark: Mark) -> str:
    counts = [f"{count:,} {VERDICTS[verdict]}" for verdict, count in mark["counts"].items() if count]
    verdicts = [VERDICTS[mark["verdict"]]] if mark["well"] else counts
    return "<br>".join([f"<b>{text(mark['name'])}</b>", *verdicts, _position(mark["latitude"], mark["longitude"])])


def _span(values: Sequence[float], most: float) -> dict[str, list[float]]:
    """With a margin, and wide enough for a lone mark to have a coast in sight."""
    margin = max(0.18 * (max(values) - min(values)), 1.5 if len(values) == 1 else 0.02)
    return {"range": [max(min(values) - margin, -most), min(max(values) + margin, most)]}


def map_chart(found: Sequence[Mark], query: QueryDict, is_large: bool) -> Figure:
    traces = []
    # The worst are drawn last, on top.
    for verdict in reversed(VERDICTS):
        own = [mark for mark in found if mark["verdict"] == verdict]
        sizes = [_SCALES[verdict] * ((11 if is_large else 8) + min(3 * math.log10(mark["wells"]), 7)) for mark in own]
        style = {"symbol": _SHAPES[verdict], "color": VERDICT_COLOURS[verdict], "line": {"color": INK, "width": 0.7}}
        traces.append(
            {
                "type": "scattergeo",
                "name": VERDICTS[verdict],
                "lat": [mark["latitude"] for mark in own],
                "lon": [mark["longitude"] for mark in own],
                "mode": "markers+text" if is_large and len(found) <= _MOST_LABELLED else "markers",
                "text": [text(mark["name"]) for mark in own],
                "textposition": "middle right",
                "hovertext": list(map(_hover, own)),
                "hoverinfo": "text",
                "marker": style | {"size": sizes, "opacity": 1},
                "meta": {"links": _links(own, query, is_large)},
            }
        )
    look = {"showland": True, "landcolor": "#e9ecef", "showocean": True, "oceancolor": "#f4f8fb", "showlakes": False}
    lines = {"showcountries": True, "countrycolor": "#c5ccd4", "coastlinecolor": "#a3adb8", "showframe": False}
    geo = {"resolution": 50, "projection": {"type": "mercator"}}
    geo["lataxis"] = _span([mark["latitude"] for mark in found], 84)
    geo["lonaxis"] = _span([mark["longitude"] for mark in found], 180)
    layout = {"geo": geo | look | lines, "margin": {"l": 0, "r": 0, "t": 0, "b": 0}, "dragmode": is_large and "pan"}
    legend = {"traceorder": "reversed", "itemsizing": "constant", "entrywidth": 0, "itemwidth": 30}
    return {"data": traces, "layout": layout | {"showlegend": is_large, "legend": legend}}


def _context(request: HttpRequest, is_large: bool) -> dict[str, Any]:
    earlier = earlier_fleet(request)
    found = marks(earlier.listed, earlier.rank) if earlier else marks(filtered(request, FleetFilter, wells_of(request)))
    query = request.GET.copy()
    query.setlist("as_of", [str(earlier.day)] if earlier else [])
    chart = map_chart(found["marks"], query, is_large) if found["marks"] else None
    first = found["marks"][: 100 * is_large]
    listed = [mark | {"link": link} for mark, link in zip(first, _links(first, query, is_large), strict=True)]
    return found | {
        "chart": chart,
        "listed": listed,
        "corners": _corners(found["marks"]),
        "as_of": earlier and str(earlier.day),
    }


def map_page(request: HttpRequest) -> HttpResponse:
    stamp = fleet_stamp(wells_of(request))
    is_part = any(request.GET.get(key) for key in FleetFilter.base_filters.keys() - {"field_id", "verdict", "sort"})
    context = {"stamp": stamp, "verdicts": VERDICTS, "is_part": is_part}
    return fleet_page(request, "fleet/map.html", _context(request, True) | context)


def map_card(request: HttpRequest) -> HttpResponse:
    return fleet_page(request, "fleet/map_card.html", _context(request, False))


urlpatterns = [
    path("fleet/map/", map_page, name="fleet-map"),
    path("fleet/map/card/", map_card, name="fleet-map-card"),
]
