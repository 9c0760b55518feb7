"""The line from each input to its node. canvas/network/shapes.js draws the same while a model is edited."""

import itertools
from collections.abc import Mapping
from typing import NamedTuple

from assessments.studies.drawing.layout import Layout
from assessments.studies.drawing.shapes import COLUMN, SYMBOL, SYMBOLS, TRUNK, WIDTH, Point, Shape


def _spelled(*parts: str | float) -> str:
    return " ".join(part if isinstance(part, str) else str(int((part + 0.5) // 1)) for part in parts)


class _Rail(NamedTuple):
    gate: str
    turned: bool
    at: float
    low: float
    high: float


class Links:
    def __init__(self, shapes: Mapping[str, Shape], layout: Layout) -> None:
        self._shapes, self._at, self._lanes = shapes, layout.places, layout.lanes
        self.pairs = [(other, key) for key, shape in shapes.items() for other in shape.inputs if other in shapes]
        self._users: dict[str, list[str]] = {key: [] for key in shapes}
        for source, target in self.pairs:
            self._users[source].append(target)
        self.turned = {key for key in shapes if self._is_turned(key)}
        self._tangled = self._with_shared_rails()

    def _with_shared_rails(self) -> set[str]:
        """A gate's inputs meet on one rail. Where two rails would run together, nobody could tell whose input is whose."""
        rails: list[_Rail] = []
        for key, shape in self._shapes.items():
            own = [other for other in shape.inputs if len(self._users.get(other, ())) == 1]
            if own and shape.kind in SYMBOLS:
                turned = key in self.turned
                stops = [self._middle(other)[turned] for other in (key, *own)]
                at = self._at[key][0] if turned else self._at[key][1] + shape.height
                rails.append(_Rail(key, turned, at, min(stops), max(stops)))
        return {
            key
            for a, b in itertools.combinations(rails, 2)
            if a.turned == b.turned and abs(a.at - b.at) < 8 and a.low <= b.high and b.low <= a.high
            for key in (a.gate, b.gate)
        }

    def _is_left(self, source: str, target: str) -> bool:
        return self._at[source][0] + self._shapes[source].width + SYMBOL <= self._at[target][0]

    def _is_fed_from_left(self, key: str) -> bool:
        return all(self._is_left(other, key) for other in self._shapes[key].inputs if other in self._shapes)

    def _is_turned(self, key: str) -> bool:
        """A symbol faces its inputs. One with none follows what uses it."""
        if any(other in self._shapes for other in self._shapes[key].inputs):
            return self._is_fed_from_left(key)
        return any(self._shapes[user].kind not in SYMBOLS or self._is_fed_from_left(user) for user in self._users[key])

    def _middle(self, key: str) -> Point:
        return self._at[key][0] + self._shapes[key].width / 2, self._at[key][1] + self._shapes[key].height / 2

    def _edge(self, key: str, towards: str) -> Point:
        (x, y), (far_x, far_y), shape = self._middle(key), self._middle(towards), self._shapes[key]
        reach = max(abs(far_x - x) / shape.width, abs(far_y - y) / shape.height, 0.5) * 2
        return x + (far_x - x) / reach, y + (far_y - y) / reach

    def has_arrow(self, target: str) -> bool:
        return self._shapes[target].kind not in SYMBOLS

    def path(self, source: str, target: str) -> str:
        shape, (left, top) = self._shapes[target], self._at[target]
        x, y = self._at[source][0] + self._shapes[source].width, self._middle(source)[1]
        is_gate, is_curved = shape.kind in SYMBOLS, len(self._users[source]) > 1 or target in self._tangled
        if shape.has_branches:
            column = shape.inputs.index(source)
            end, bottom = left + 12 + COLUMN * (column + 0.5), top + shape.height
            if self._at[source][1] > bottom + 20 and not self._is_left(source, target):
                x, y = self._middle(source)[0], self._at[source][1]
                return _spelled("M", x, y, "V", bottom + 14 + 4 * column, "H", end, "V", bottom)
            if column == 0:
                return _spelled("M", x, y, "H", left - 14, "V", top + TRUNK, "H", left)
            if y < top - 10 or y > bottom + 10:
                return _spelled("M", x, y, "H", end, "V", top if y < top else bottom)
            return _spelled(
                "M", x, y, "H", left - 14 - 4 * column, "V", bottom + 10 + 4 * column, "H", end, "V", bottom
            )
        if is_gate and target not in self.turned:
            x, y = self._middle(source)[0], self._at[source][1]
            end, foot = self._middle(target)[0], top + shape.height + SYMBOL
            if is_curved or y < foot + 10:
                return _spelled("M", x, y, "C", x, y - 30, end, foot + 30, end, foot)
            return _spelled("M", x, y, "V", foot + 10, "H", end, "V", foot)
        if not self._is_left(source, target):
            return _spelled("M", *self._edge(source, target), "L", *self._edge(target, source))
        end, level = left - SYMBOL * is_gate, self._middle(target)[1]
        lanes = self._lanes.get((source, target), [])
        if is_gate and not is_curved and not lanes:
            return _spelled("M", x, y, "H", end - 10, "V", level, "H", end)
        path = _spelled("M", x, y)
        for lane_x, lane_y in lanes:
            turn = (x + lane_x) / 2
            path += " " + _spelled("C", turn, y, turn, lane_y, lane_x, lane_y, "H", lane_x + WIDTH)
            x, y = lane_x + WIDTH, lane_y
        return path + " " + _spelled("C", (x + end) / 2, y, (x + end) / 2, level, end, level)
