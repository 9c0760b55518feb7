"""Boolean formulas as nodes. A formula inside another becomes a helper gate."""

from collections import Counter
from collections.abc import Mapping
from typing import Any
from xml.etree.ElementTree import Element

from riskengine._errors import TooLargeError
from riskengine.network._model import MAX_NODES
from riskengine.network._nodes import GATES
from riskengine.network._open_psa.definitions import EVENTS, Definitions, is_true
from riskengine.support.graphs import graph_of, inputs_first, reached_from

Entry = dict[str, Any]
REFERENCES = (*EVENTS, "event")


def _bound(element: Element, key: str) -> int:
    text = element.get(key, "").strip()
    if not (text.isascii() and text.isdecimal() and len(text) < 9):
        raise ValueError(f"<{element.tag}> needs a whole number as its {key}, not '{text[:40]}'.")
    return int(text)


class Formulas:
    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self.nodes: dict[str, Entry] = {}
        self._helpers: dict[tuple[Any, ...], str] = {}
        self._counts = Counter[str]()
        self._switched: dict[tuple[Any, ...], str] = {}
        self._visits = 0

    def add(self, key: str, node: Entry) -> str:
        if len(self.nodes) >= MAX_NODES:
            raise TooLargeError(f"The model needs more than {MAX_NODES:,} nodes.")
        self.nodes[key] = {"id": key, **node}
        return key

    def helper(self, owner: str, node: Entry) -> str:
        """The same formula is the same helper."""
        shape = (node["kind"], node.get("k"), node.get("probability"), *node.get("inputs", ()))
        if shape not in self._helpers:
            self._counts[owner] += 1
            self._helpers[shape] = self.add(self._definitions.new_id(f"{owner[:80]}.{self._counts[owner]}"), node)
        return self._helpers[shape]

    def key_of(self, owner: str, element: Element, scope: tuple[str, ...]) -> str:
        if element.tag not in REFERENCES:
            return self.helper(owner, self.node_of(owner, element, scope))
        if len(element):
            raise ValueError(f"<{element.tag}> must be empty.")
        kind = element.get("type", "") if element.tag == "event" else element.tag
        return self._definitions.find(kind if kind in EVENTS else "event", element.get("name", ""), scope).id

    def node_of(self, owner: str, element: Element, scope: tuple[str, ...]) -> Entry:
        def gate(kind: str, *inputs: str, k: int | None = None) -> Entry:
            # Naming an input twice changes nothing in these two, and is refused in the others.
            return {"kind": kind, "inputs": list(dict.fromkeys(inputs) if kind in ("and", "or") else inputs), "k": k}

        def negated(node: Entry) -> Entry:
            return gate("not", self.helper(owner, node))

        def at_least(k: int) -> Entry:
            return gate("atleast", *inputs, k=k) if k else {"kind": "house", "probability": 1}

        tag = element.tag
        if tag == "constant":
            return {"kind": "house", "probability": int(is_true(element))}
        if tag in REFERENCES:
            return gate("or", self.key_of(owner, element, scope))
        if tag not in (*GATES, "nand", "nor", "iff", "imply", "cardinality"):
            raise ValueError(f"The connective <{tag[:40]}> is not supported.")
        inputs, last = [], dict[str, str]()
        for child in element:
            key = self.key_of(owner, child, scope)
            if child.tag not in REFERENCES and tag not in ("and", "or"):
                # Equal formulas share a helper, and here each must count.
                last[key] = self.helper(owner, gate("or", last[key])) if key in last else key
                key = last[key]
            inputs.append(key)
        if len(inputs) != {"not": 1, "iff": 2, "imply": 2}.get(tag, len(inputs) or 1):
            raise ValueError(f"<{tag}> cannot have {len(inputs)} inputs.")
        if tag in ("nand", "nor", "iff"):
            return negated(gate("xor" if tag == "iff" else tag[1:], *inputs))
        if tag == "imply":
            return gate("or", self.helper(owner, gate("not", inputs[0])), inputs[1])
        if tag == "cardinality" and _bound(element, "max") < len(inputs):
            sides = at_least(_bound(element, "min")), negated(at_least(_bound(element, "max") + 1))
            return gate("and", *(self.helper(owner, side) for side in sides))
        return at_least(_bound(element, "min")) if tag in ("atleast", "cardinality") else gate(tag, *inputs)

    def behind(self, keys: list[str]) -> dict[str, list[str]]:
        """The inputs of these nodes, and of all that they depend on."""
        found: dict[str, list[str]] = {}
        waiting = list(keys)
        while waiting:
            if (key := waiting.pop()) not in found:
                found[key] = self.nodes[key].get("inputs", [])
                waiting += found[key]
        self._visits += sum(map(len, found.values())) + len(found)
        if self._visits > 100 * MAX_NODES:
            raise TooLargeError("Its event trees use too many large fault trees, under too many settings.")
        return found

    def switched(self, key: str, houses: Mapping[str, bool]) -> str:
        """A copy of a formula with some house events set otherwise. Only the gates above those are copied."""
        changed = {house: state for house, state in houses.items() if state != self.nodes[house]["probability"]}
        setting = (key, *sorted(changed))
        if changed and setting not in self._switched:
            inputs = self.behind([key])
            above = set(reached_from(graph_of(inputs), [house for house in changed if house in inputs]))
            copies: dict[str, str] = {}
            for old in (old for old in inputs_first(inputs) if old in above):
                own = [copies.get(other, other) for other in inputs[old]]
                if (shape := ("", old, *own)) not in self._switched:
                    change = {"probability": int(changed[old])} if old in changed else {"inputs": own}
                    new = self._definitions.new_id(old)
                    self._switched[shape] = self.add(new, self.nodes[old] | change | {"id": new})
                copies[old] = self._switched[shape]
            self._switched[setting] = copies.get(key, key)
        return self._switched.get(setting, key)
