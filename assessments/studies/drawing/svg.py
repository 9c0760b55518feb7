"""A network as SVG, for its page and for a file. It carries its own style, so that both look alike."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol
from xml.etree.ElementTree import Element, SubElement

from assessments.studies.drawing.layout import placed
from assessments.studies.drawing.links import Links
from assessments.studies.drawing.shapes import (
    COLUMN,
    HEAD,
    LINE,
    MOST_STATES,
    OUTCOME,
    ROW,
    SYMBOL,
    SYMBOLS,
    TRUNK,
    WIDTH,
    Shape,
)
from riskengine.doors.study_editing import node_states
from riskengine.network import Evidence, Node
from riskengine.support.spelling import significant

STYLE = """
.network { font: 11px "Source Sans", "Source Sans Pro", "Segoe UI", Arial, "Liberation Sans", sans-serif; }
.network text { fill: #1c2733; }
.network .end { text-anchor: end; }
.network .middle { text-anchor: middle; }
.network .quiet { fill: #5b6875; font-size: 9.5px; }
.network .strong { font-weight: 600; }
.network .link { fill: none; stroke: #8d99a6; stroke-width: 1.2; }
.network .link.chosen { stroke: #1c2733; stroke-width: 1.8; }
.network .paper { fill: #fff; }
.network .head rect { fill: #eef1f4; }
.network .head.gate rect { fill: #d9dfe6; }
.network .symbol { fill: #fff; stroke: #1c2733; stroke-width: 1.3; stroke-linejoin: round; }
.network .symbol.noisy_or { stroke-dasharray: 3 2; }
.network .symbol.dominant { fill: #f6d28b; }
.network .branch { fill: none; stroke: #1c2733; stroke-width: 1.3; }
.network .rule { fill: none; stroke: #e1e5ea; }
.network .state rect { fill: #fff; stroke: #e1e5ea; stroke-width: .5; }
.network .state .bar { fill: #dce3ea; stroke: none; }
.network .state.bare rect { fill: #f6f7f9; stroke: #b4bdc7; }
.network .state.bare text { fill: #5b6875; font-size: 9.5px; }
.network .state.observed rect { fill: #1c2733; }
.network .state.observed text { fill: #fff; }
.network .frame { fill: none; stroke: #8d99a6; pointer-events: none; }
.network .chosen > .frame, .network .observed > .frame, .network .top > .frame { stroke: #1c2733; stroke-width: 2; }
"""
Chances = Mapping[str, float | list[float]]


class Addresses(Protocol):
    def to(self, **changes: str) -> str: ...

    def toggling(self, node: str, state: str) -> str: ...


def spelled(chance: float | list[float]) -> str:
    """A probability, or the interval that holds it."""
    bounds = chance if isinstance(chance, list) else [chance]
    if len(set(map(significant, bounds))) == 1:
        return significant(bounds[0])
    return "–".join(f"{bound:.3g}".replace("e-0", "e-") for bound in bounds)


def share(chance: float | list[float]) -> float:
    return chance[0] if isinstance(chance, list) else chance


def _label(key: str, name: str) -> str:
    """An id that only repeats its name, as GeNIe's do, is left out."""
    if name in ("", key):
        return key
    own, named = ("".join(filter(str.isalnum, words.lower())) for words in (key, name))
    return name if len(own) > 3 and named.startswith(own) else f"{key}: {name}"


def _cut(text: str, letters: int) -> str:
    return text if len(text) <= letters else text[: letters - 1] + "…"


def add(parent: Element, tag: str, style: str = "", text: str | None = None, **attributes: Any) -> Element:
    named = {key.replace("_", "-"): str(value) for key, value in attributes.items()}
    element = SubElement(parent, tag, named | ({"class": style.strip()} if style.strip() else {}))
    element.text = text
    return element


@dataclass
class Picture:
    """Inputs that are not among the nodes are left undrawn. With an address, names and states are links."""

    nodes: Sequence[Node]
    marginals: Mapping[str, Chances]
    evidence: Sequence[Evidence] = ()
    cut_set_marks: Mapping[str, list[int]] = field(default_factory=dict)
    chosen: str = ""
    address: Addresses | None = None

    def __post_init__(self) -> None:
        self._names = {node.id: node.name for node in self.nodes}
        self._observed = {one.node: one.state for one in self.evidence if one.state}
        self._soft = {one.node for one in self.evidence if not one.state}
        self._shapes = {node.id: self._shape(node) for node in self.nodes}
        self._top_events = {shape.inputs[0] for shape in self._shapes.values() if shape.has_branches}
        layout = placed(self._shapes)
        self._places, self._links = layout.places, Links(self._shapes, layout)
        corners = [(x, y, x + self._shapes[k].width, y + self._shapes[k].height) for k, (x, y) in self._places.items()]
        left, top, right, bottom = zip(*corners, strict=True)
        self.left, self.top = round(min(left)) - SYMBOL - 6, round(min(top)) - 16
        self.width, self.height = round(max(right)) + 8 - self.left, round(max(bottom)) + SYMBOL + 6 - self.top

    def _shape(self, node: Node) -> Shape:
        states = tuple(self.marginals.get(node.id) or node_states(node))
        sequences = tuple((one.consequence, tuple(one.path)) for one in node.sequences)
        return Shape(node.id, node.kind, tuple(dict.fromkeys(node.inputs)), states, sequences, node.position)

    def svg(self) -> Element:
        root = Element("svg", {"class": "network", "viewBox": f"{self.left} {self.top} {self.width} {self.height}"})
        add(root, "style", text=STYLE)
        size = {"markerWidth": 8, "markerHeight": 8, "markerUnits": "userSpaceOnUse"}
        arrow = add(root, "marker", "", None, id="link-arrow", refX=8, refY=4, orient="auto", **size)
        add(arrow, "path", d="M0 0L8 4L0 8z", fill="#5b6875")
        for pair in self._links.pairs:
            link = add(root, "path", "link " + "chosen" * (self.chosen in pair), d=self._links.path(*pair))
            if self._links.has_arrow(pair[1]):
                link.set("marker-end", "url(#link-arrow)")
        for node in self.nodes:
            self._node(root, node, self._shapes[node.id])
        return root

    def _node(self, root: Element, node: Node, shape: Shape) -> None:
        key, (x, y) = node.id, self._places[node.id]
        is_top = key in self._top_events and bool(node.inputs)
        marked = {"chosen": key == self.chosen, "observed": key in self._observed or key in self._soft, "top": is_top}
        style = " ".join(["node", *(name for name, holds in marked.items() if holds)])
        group = add(root, "g", style, transform=f"translate({x:.10g} {y:.10g})", data_node=key)
        add(group, "rect", "paper", width=shape.width, height=shape.height)
        if notes := ["Top event"] * is_top + ["Soft evidence"] * (key in self._soft):
            add(group, "text", "quiet strong", ", ".join(notes), y=-3)
        if node.kind in SYMBOLS:
            self._symbol(group, node, shape)
        label = _label(key, node.name)
        head = self._link(
            group, "head " + "gate" * bool(node.inputs), label, self.address.to(node=key) if self.address else None
        )
        add(head, "rect", width=shape.width, height=HEAD)
        lines = textwrap.wrap(label, 27 * shape.width // WIDTH, max_lines=2, placeholder="…")
        for index, line in enumerate(lines):
            text = add(head, "text", "strong", line, x=5, y=(19, 13)[len(lines) - 1] + 12 * index)
            # Capitals are wide, and so may be the font that a file is shown in.
            length, room = sum(7 if letter.isupper() else 5 for letter in line), shape.width - 10
            if length > room * (1 if self.address else 0.7):
                text.attrib |= {"textLength": str(min(length, room)), "lengthAdjust": "spacingAndGlyphs"}
        if shape.has_branches:
            self._branches(group, shape)
        elif shape.is_paired:
            self._state(group, key, "true", (0, HEAD, WIDTH - 36))
            self._state(group, key, "false", (WIDTH - 36, HEAD, 36), figure="")
        else:
            for line_number, state in enumerate(shape.states[:MOST_STATES]):
                self._state(group, key, state, (0, HEAD + LINE * line_number, WIDTH))
        add(group, "rect", "frame", width=shape.width, height=shape.height, rx=2)

    def _link(self, parent: Element, style: str, title: str, href: str | None) -> Element:
        element = add(parent, "a", style, href=href, data_swap="") if href else add(parent, "g", style)
        add(element, "title", text=title)
        return element

    def _symbol(self, group: Element, node: Node, shape: Shape) -> None:
        turned, ranks = node.id in self._links.turned, self.cut_set_marks.get(node.id, [])
        x, y = (0, shape.height / 2) if turned else (shape.width / 2, shape.height)
        style = f"symbol {node.kind} " + "dominant" * bool(ranks)
        add(group, "path", style, d=SYMBOLS[node.kind], transform=f"translate({x} {y}) rotate({90 * turned})")
        if words := str(node.k) if node.kind == "atleast" else ",".join(map(str, ranks)):
            add(group, "text", "middle strong", words, x=x - 15 * turned, y=y + (4 if turned else 19))

    def _state(
        self, group: Element, key: str, state: str, box: tuple[int, int, int], figure: str | None = None, sign: str = ""
    ) -> None:
        (x, y, width), observed = box, self._observed.get(key) == state
        title = f"{'Clear' if observed else 'Set'} {key} = {state}" if self.address else state
        style = "state " + "bare " * (figure == "") + "observed" * observed
        cell = self._link(group, style, title, self.address.toggling(key, state) if self.address else None)
        add(cell, "rect", x=x, y=y, width=width, height=LINE)
        if figure is None and (chance := self.marginals.get(key, {}).get(state)) is not None:
            add(cell, "rect", "bar", x=x, y=y, width=round(width * share(chance), 1), height=LINE)
            figure = sign + spelled(chance)
        add(cell, "text", "", _cut(state, max(width // 5 - 2 - len(figure or ""), 5)), x=x + 5, y=y + 12.5)
        if figure:
            add(cell, "text", "end", figure, x=x + width - 5, y=y + 12.5)

    def _branches(self, group: Element, shape: Shape) -> None:
        """Holding goes straight on, and failing steps down. A consequence of several branches has its sum on the first."""
        end, branches = shape.width - OUTCOME, shape.branches
        for column, key in enumerate(shape.inputs):
            add(group, "path", "rule", d=f"M{12 + COLUMN * column} {HEAD}V{shape.height}")
            heading = add(group, "text", "middle strong", _cut(key, 10), x=12 + COLUMN * (column + 0.5), y=HEAD + 14)
            add(heading, "title", text=self._names.get(key) or key)
        names, first_rows = [name for name, _ in branches], dict[tuple[str, ...], int]()
        for row, (name, path) in enumerate(branches):
            y = TRUNK + ROW * row
            shared = max((depth for depth in range(len(path) + 1) if path[:depth] in first_rows), default=0)
            start = f"M{12 + COLUMN * shared} {TRUNK + ROW * first_rows[path[:shared]]}V{y}" if row else f"M0 {y}"
            add(group, "path", "branch", d=f"{start}H{end}")
            for depth in range(len(path) + 1):
                first_rows.setdefault(path[:depth], row)
            for depth, step in enumerate(path):
                if depth >= shared and step != "any":
                    add(group, "text", "middle quiet", step, x=12 + COLUMN * (depth + 0.5), y=y - 3)
            figure = "see above" if name in names[:row] else None
            self._state(group, shape.id, name, (end, y - 9, OUTCOME - 4), figure, "Σ " * (names.count(name) > 1))
