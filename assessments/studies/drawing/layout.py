"""Where each node stands, unless someone has placed it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from assessments.studies.drawing.shapes import SYMBOL, SYMBOLS, TRUNK, WIDTH, Point, Shape
from riskengine.support.layers import lay_out

_ACROSS_STEP, _DOWN_STEP, _GAP = WIDTH + SYMBOL + 30, 110, 10
_MOST_LEAVES_DOWN, _MOST_BENDS = 8, 20_000
Inputs = dict[str, list[str]]


@dataclass
class Layout:
    """Top left corners, and the lanes in which long links pass between the nodes."""

    places: dict[str, Point]
    lanes: dict[tuple[str, str], list[Point]] = field(default_factory=dict)


def _without_cycles(shapes: Mapping[str, Shape]) -> Inputs:
    """Each node's known inputs, listed after those inputs. A model that is being typed may have cycles."""
    done: Inputs = {}
    entered = set()
    stack = [(key, False) for key in reversed(list(shapes))]
    while stack:
        key, leaving = stack.pop()
        if leaving:
            done[key] = [other for other in dict.fromkeys(shapes[key].inputs) if other in done]
        elif key not in entered:
            entered.add(key)
            stack += [(key, True), *((other, False) for other in reversed(shapes[key].inputs) if other in shapes)]
    return done


def _depths(inputs: Inputs) -> tuple[dict[str, int], dict[str, str]]:
    """How far each node is from the end that it leads to, and the deepest node that uses it."""
    depths, owners = dict.fromkeys(inputs, 0), {}
    for key in reversed(inputs):
        for other in inputs[key]:
            if depths[key] + 1 >= depths[other]:
                depths[other], owners[other] = depths[key] + 1, key
    for key, own in inputs.items():
        if own and key not in owners:
            # A side branch ends beside its inputs, not at the far end of the drawing.
            depths[key] = min(depths[other] for other in own) - 1
    return depths, owners


def _as_tree(
    shapes: Mapping[str, Shape], inputs: Inputs, owners: dict[str, str], sizes: dict[str, int]
) -> dict[str, float]:
    """Each node's start along its rank. Every branch has a band to itself, with its gate in the middle."""
    own = {key: [other for other in inputs[key] if owners[other] == key] for key in inputs}
    band, start, offset = dict[str, float](), dict[str, float](), dict[str, float]()
    for key, children in own.items():
        end, start[key] = 0.0, 0.0
        for child in children:
            offset[child] = end
            end += band[child]
            if shapes[key].has_branches and child == children[0]:
                # A bow-tie: the top event is level with the trunk, and the other barriers come in from below.
                start[key] = start[child] + sizes[child] / 2 - TRUNK
                end = max(end, start[key] + sizes[key])
        if children and not shapes[key].has_branches:
            middles = [offset[child] + start[child] + sizes[child] / 2 for child in (children[0], children[-1])]
            start[key] = sum(middles) / 2 - sizes[key] / 2
        overhang = max(-start[key], 0)
        for child in children:
            offset[child] += overhang
        start[key] += overhang
        band[key] = max(end + overhang, start[key] + sizes[key] + _GAP)
    end = 0
    for key in inputs:
        if key not in owners:
            offset[key], end = end, end + band[key]
    for key in reversed(inputs):
        offset[key] += offset[owners[key]] if key in owners else 0
    return {key: offset[key] + start[key] for key in inputs}


def arranged(shapes: Mapping[str, Shape], direction: str = "") -> Layout:
    """``down`` from the top event, or ``across`` from causes to effects. Unless told, a small fault tree goes down."""
    inputs = _without_cycles(shapes)
    depths, owners = _depths(inputs)
    is_small_tree = all(shape.kind in SYMBOLS for shape in shapes.values()) and (
        sum(not own for own in inputs.values()) <= _MOST_LEAVES_DOWN
    )
    down = direction == "down" or (direction != "across" and is_small_tree)
    deepest = max(depths.values(), default=0)
    ranks = {key: deepest - depth for key, depth in depths.items()}
    sizes = {key: shape.width if down else shape.height for key, shape in shapes.items()}
    thickness = [0] * (deepest + 1)
    for key, shape in shapes.items():
        own = shape.height + _DOWN_STEP - 47 if down else shape.width + _ACROSS_STEP - WIDTH
        thickness[ranks[key]] = max(thickness[ranks[key]], own)
    along = [sum(thickness[rank + 1 :] if down else thickness[:rank]) for rank in range(deepest + 1)]

    edges = [(other, key) for key in inputs for other in inputs[key]]
    lanes = {}
    if len(edges) <= 1.15 * len(shapes) or sum(ranks[b] - ranks[a] for a, b in edges) > _MOST_BENDS:
        starts = _as_tree(shapes, inputs, owners, sizes)
    else:
        middles, routes, _ = lay_out(ranks, edges, {key: size + _GAP for key, size in sizes.items()}, 7)
        starts = {key: middles[key][1] - sizes[key] / 2 for key in shapes}
        if not down:
            lanes = {
                edge: [(float(along[rank]), at) for rank, at in route[1:-1]]
                for edge, route in zip(edges, routes, strict=True)
            }
    places: dict[str, Point] = {key: (along[ranks[key]], round(starts[key])) for key in shapes}
    return Layout({key: (y, x) for key, (x, y) in places.items()} if down else places, lanes)


def placed(shapes: Mapping[str, Shape]) -> Layout:
    """Nodes keep their positions. Those without one are arranged beneath them."""
    fixed = {key: shape.position for key, shape in shapes.items() if shape.position}
    free = arranged({key: shape for key, shape in shapes.items() if key not in fixed})
    if not fixed:
        return free
    left = min(x for x, _ in fixed.values())
    top = max(y + shapes[key].height for key, (_, y) in fixed.items()) + 2 * SYMBOL
    return Layout(fixed | {key: (x + left, y + top) for key, (x, y) in free.places.items()})
