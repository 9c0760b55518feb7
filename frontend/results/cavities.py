"""The cavity graph, from the reservoir at the bottom to the environment at the top."""

import itertools
import textwrap
from collections.abc import Collection, Sequence
from typing import Any

from riskengine import well as engine
from riskengine.support.graphs import reached_from
from riskengine.support.layers import lay_out

_WIDTH, _HEIGHT, _STEP, _LANE = 104, 36, 70, 16


def _ranks(spec: engine.Well) -> dict[str, int]:
    reservoirs = [cavity.id for cavity in spec.cavities if cavity.kind == "reservoir"]
    outside = {cavity.id for cavity in spec.cavities if cavity.kind == "environment"}
    graph = engine.cavity_graph(spec)
    graph.remove_nodes_from(outside)
    order = reached_from(graph, reservoirs)
    order += [cavity.id for cavity in spec.cavities if cavity.id not in order and cavity.id not in outside]
    ranks: dict[str, int] = {}
    for cavity in [*order, *sorted(outside)]:
        joined = [end for c in spec.connections if cavity in (c.source, c.target) for end in (c.source, c.target)]
        ranks[cavity] = 1 + max(
            (ranks[end] for end in (ranks if cavity in outside else joined) if end in ranks), default=-1
        )
    return ranks


def cavity_graph(spec: engine.Well, failed: Collection[str], dominant: Sequence[str]) -> dict[str, Any]:
    ranks = _ranks(spec)
    top = max(ranks.values())
    joins: dict[tuple[str, str], list[engine.Connection]] = {}
    for c in spec.connections:
        low, high = sorted((c.source, c.target), key=ranks.__getitem__)
        joins.setdefault((low, high), []).append(c)
    # The topmost environment spans the drawing, so that each outlet rises straight into it.
    bar = max(ranks, key=ranks.__getitem__)
    places, routes, breadth = lay_out(ranks, list(joins), dict.fromkeys(ranks, _WIDTH + 10), _LANE)

    def middle(rank: int) -> float:
        return (top - rank) * _STEP + _HEIGHT / 2 + 2

    links = []
    for ((low, high), connections), route in zip(joins.items(), routes, strict=True):
        xs = [x for _, x in route]
        spread = _WIDTH / 2 - 8
        xs[0] += max(-spread, min(spread, (xs[1] - xs[0]) / 4))
        xs[-1] = xs[-2] if high == bar else xs[-1] + max(-spread, min(spread, (xs[-2] - xs[-1]) / 4))
        path = f"M{xs[0]:.1f} {middle(route[0][0]) - _HEIGHT / 2}"
        for step, (before, after) in enumerate(itertools.pairwise(xs), 1):
            y = middle(route[step][0]) + _HEIGHT / 2
            turn = y + (_STEP - _HEIGHT) / 2
            path += f"C{before:.1f} {turn} {after:.1f} {turn} {after:.1f} {y}" + f"v-{_HEIGHT}" * (step < len(xs) - 1)
        modes = list(dict.fromkeys(mode for c in connections for mode in c.opened_by))
        always, broken = any(c.always_open for c in connections), any(mode in failed for mode in modes)
        words = [spec.label(mode) + " (failed)" * (mode in failed) for mode in modes] + ["Always open"] * always
        links.append(
            {
                "path": path,
                "state": "failed" if broken else "open" if always else "",
                "dominant": not {(low, high), (high, low)}.isdisjoint(itertools.pairwise(dominant)),
                "up": any(c.both_ways or c.target == high for c in connections),
                "down": any(c.both_ways or c.target == low for c in connections),
                "title": f"{' – '.join(spec.cavity_names([low, high]))}\n" + "\n".join(words),
                "mark": (round((xs[0] + xs[1]) / 2, 1), middle(route[0][0]) - _STEP / 2),
            }
        )
    nodes = []
    for cavity in spec.cavities:
        rank, x = places[cavity.id]
        x, width = (breadth / 2, breadth - 10) if cavity.id == bar else (x, _WIDTH)
        lines = textwrap.wrap(cavity.name or cavity.id, 17, max_lines=2, placeholder="…")
        baselines = [middle(rank) + 4 + 13 * (index - (len(lines) - 1) / 2) for index in range(len(lines))]
        box = (x - width / 2, middle(rank) - _HEIGHT / 2, width, _HEIGHT)
        nodes.append({"cavity": cavity, "x": x, "box": box, "lines": list(zip(lines, baselines, strict=True))})
    return {"width": breadth, "height": top * _STEP + _HEIGHT + 4, "links": links, "nodes": nodes}


def assessed_graph(assessment: engine.Assessment) -> dict[str, Any]:
    dominant = assessment.open_path or next((path.cavities for path in assessment.leak_paths), ())
    present = engine.model_on(assessment.well, assessment.as_of)
    return cavity_graph(present, {failure.failure_mode for failure in assessment.open_failures}, dominant)
