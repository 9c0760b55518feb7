"""What the canvas asks of the server: places for the cavities as they are typed, and what to mark on the links."""

from typing import Any

from frontend.modelling.forms import ModelTables
from riskengine import well as engine
from riskengine.support.graphs import graph_of, reached_from
from riskengine.support.layers import lay_out

_MOST_CAVITIES, _MOST_BENDS, _BREADTH, _STEP = 300, 20_000, 150, 76


def layout(tables: ModelTables) -> dict[str, Any]:
    """From the reservoir at the bottom to the environment at the top, however unfinished the model is."""
    rows = {grid.name: grid.rows for grid in tables.grids}
    kinds = {row["id"]: row["kind"] for row in rows["cavities"][:_MOST_CAVITIES] if row["id"]}
    joined: dict[str, list[str]] = {key: [] for key in kinds}
    for row in rows["connections"]:
        if row["from"] in kinds and row["to"] in kinds and row["from"] != row["to"]:
            joined[row["from"]].append(row["to"])
            joined[row["to"]].append(row["from"])
    inner = [key for key in kinds if kinds[key] != "environment"]
    graph = graph_of({key: [other for other in joined[key] if kinds[other] != "environment"] for key in inner})
    ranks: dict[str, int] = {}
    for key in dict.fromkeys([*reached_from(graph, [key for key in inner if kinds[key] == "reservoir"]), *inner]):
        ranks[key] = 1 + max((ranks[other] for other in joined[key] if other in ranks), default=-1)
    # A blank model leaves room to draw in.
    top = max([2, *ranks.values()]) + 1
    ranks |= {key: top for key in kinds if key not in ranks}
    edges = sorted({(key, other) for key in kinds for other in joined[key] if ranks[key] < ranks[other]})
    if sum(ranks[high] - ranks[low] for low, high in edges) > _MOST_BENDS:
        edges = []
    places, routes, _ = lay_out(ranks, edges, dict.fromkeys(ranks, _BREADTH), 24)

    def corner(rank: int, x: float) -> tuple[int, int]:
        return round(x), (top - rank) * _STEP

    return {
        "places": [(key, corner(*place)) for key, place in places.items()],
        "lanes": [(*edge, [corner(*bend) for bend in route[1:-1]]) for edge, route in zip(edges, routes, strict=True)],
    }


def marks(assessment: engine.Assessment) -> dict[str, Any]:
    dominant = assessment.open_path or next((path.cavities for path in assessment.leak_paths), ())
    return {"failed": [failure.failure_mode for failure in assessment.open_failures], "dominant": list(dominant)}
