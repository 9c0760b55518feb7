"""What the canvas asks of the server: places for the nodes as they are typed, and the figures to show on them."""

import math
from contextlib import suppress
from typing import Any

from assessments.studies.drawing import layout
from assessments.studies.drawing.cut_sets import dominant_cut_sets
from assessments.studies.drawing.shapes import CONSTANTS, Point, Shape
from assessments.studies.drawing.svg import STYLE, share, spelled
from frontend.studies.editor import Editor
from frontend.studies.screen import Document

MOST_NODES = 1000
# An APPM study keeps its second level of nodes in a table of its own.
_DRAWN = ("nodes", "systems", "sequences")


def _position(words: list[str]) -> Point | None:
    with suppress(ValueError):
        x, y = map(float, words)
        return (x, y) if math.hypot(x, y) <= 2e6 else None
    return None


def _shapes(editor: Editor) -> dict[str, Shape]:
    """Whatever can be read of the tables, however unfinished the model is."""
    records = {grid.name: grid.records([]) for grid in editor.grids if grid.name in _DRAWN}
    nodes = records["nodes"] + records.get("systems", [])
    sequences: dict[str, list[tuple[str, tuple[str, ...]]]] = {}
    for one in records["sequences"]:
        sequences.setdefault(one.get("node", ""), []).append((one.get("consequence", ""), ()))
    shapes: dict[str, Shape] = {}
    for node in nodes if len(nodes) <= MOST_NODES else ():
        key, kind = node.get("id"), node.get("kind", "basic")
        if key and key not in shapes:
            own = tuple(sequences.get(key, ()))
            states = node.get("states", ()) if kind in ("table", "noisy_max") else ("true", "false")
            states = dict.fromkeys(name for name, _ in own) if kind == "event_tree" else states
            inputs = tuple(dict.fromkeys(node.get("inputs", ())))
            shapes[key] = Shape(key, kind, inputs, tuple(states), own, _position(node.get("position", [])))
    return shapes


def arrangement(editor: Editor, direction: str) -> Document:
    return {"places": list(layout.arranged(_shapes(editor), direction).places.items())}


def news(editor: Editor, model: Any = None, result: Document | None = None) -> Document:
    """Lists of pairs, since an id may be any word, even one that means something to JavaScript."""
    found: Document = {"places": list(layout.placed(_shapes(editor)).places.items()), "problems": editor.problems}
    if result and "target" in result:
        network = model.as_network()
        cut_sets = dominant_cut_sets(network, result)
        # An APPM study's reviews are evidence too, though they are not in that table.
        found["implied"] = [(one.node, one.state or "") for one in network.evidence if one not in model.evidence]
        found["cut_sets"] = cut_sets and cut_sets | {"marks": list(cut_sets["marks"].items())}
        found["target"] = result["target"]
        found["chances"] = [
            (key, [(state, (spelled(chance), share(chance))) for state, chance in own.items()])
            for key, own in result["marginals"].items()
        ]
    return found


def opening(editor: Editor) -> Document:
    return news(editor) | {"constants": CONSTANTS, "style": STYLE, "most_nodes": MOST_NODES}
