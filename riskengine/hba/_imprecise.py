"""Gates whose links and leak are known only within bounds.

Each node that they reach becomes one ordinary node for each state, true when that state is *possible*. A node is
unknown when both its states are possible, and the bounds are the chances of "certainly" and of "possibly".
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from riskengine._diagram import Array
from riskengine._errors import Problem
from riskengine.network._inference import Inference
from riskengine.network._junction import ImpossibleEvidenceError
from riskengine.network._nodes import GATES, Node, node_states
from riskengine.support.graphs import graph_of, inputs_first, reached_from
from riskengine.support.schema import Id, Probability, Schema, unknown

# The nodes that say a two-state node may be true, and may be false.
Pair = tuple[str, str]
_TRUE = np.array([1.0, 0.0])


class ImpreciseGate(Schema):
    """Links left out are the gate's own, or 1. With no ``leak_max``, the leak is its own too.

    ``leak`` is the best estimate, and midway if left out.
    """

    node: Id
    links_min: tuple[Probability, ...] = ()
    links_max: tuple[Probability, ...] = ()
    leak_min: Probability = 0
    leak_max: Probability = 0
    leak: Probability | None = None


def _in_order(nodes: Sequence[Node]) -> list[Node]:
    by_id = {node.id: node for node in nodes}
    return [by_id[key] for key in inputs_first({node.id: node.inputs for node in nodes})]


def _reached(nodes: Sequence[Node], gates: Sequence[ImpreciseGate]) -> set[str]:
    return set(reached_from(graph_of({node.id: node.inputs for node in nodes}), (gate.node for gate in gates)))


def _links(node: Node, gate: ImpreciseGate) -> list[tuple[float, float]]:
    own = node.links or (1.0,) * len(node.inputs)
    return list(zip(gate.links_min or own, gate.links_max or own, strict=False))


def with_own_leak(node: Node, gate: ImpreciseGate) -> ImpreciseGate:
    """A noisy gate whose leak is given no bounds keeps the one it has."""
    return (
        gate if gate.leak_max else gate.model_copy(update={"leak_min": node.leak, "leak_max": node.leak, "leak": None})
    )


def pinned(node: Node, gate: ImpreciseGate, at: str) -> ImpreciseGate:
    """The gate with every link and its leak at the ``least``, ``best`` or ``greatest`` value."""

    def value(least: float, most: float, best: float | None = None) -> float:
        return {"least": least, "best": (least + most) / 2 if best is None else best, "greatest": most}[at]

    links, leak = tuple(value(*link) for link in _links(node, gate)), value(gate.leak_min, gate.leak_max, gate.leak)
    return ImpreciseGate(node=gate.node, links_min=links, links_max=links, leak_min=leak, leak_max=leak)


def imprecise_problems(nodes: Sequence[Node], gates: Sequence[ImpreciseGate]) -> Iterator[Problem]:
    usable = {node.id: node for node in nodes if node.kind in (*GATES, "noisy_or")}
    for index, gate in enumerate(gates):
        place = f"imprecise[{index}]"
        yield from unknown(f"{place}.node", gate.node, usable, "gate")
        if gate.leak_min > gate.leak_max:
            yield Problem(f"{place}.leak_max", "Must not be below the least leak.")
        elif gate.leak is not None and not gate.leak_min <= gate.leak <= gate.leak_max:
            yield Problem(f"{place}.leak", "Must lie between the least and the greatest leak.")
        if node := usable.get(gate.node):
            for key in ("links_min", "links_max"):
                if len(getattr(gate, key)) not in (0, len(node.inputs)):
                    yield Problem(
                        f"{place}.{key}", f"Needs one for each input of '{node.id}': {', '.join(node.inputs)}."
                    )
            if any(least > most for least, most in _links(node, gate)):
                yield Problem(f"{place}.links_max", "No link's greatest value may be below its least.")
    reached = _reached(nodes, [gate for gate in gates if gate.node in usable])
    trees = reached & {node.id for node in nodes if node.kind == "event_tree"}
    for index, node in enumerate(nodes):
        if node.id in reached and (node.kind in ("table", "noisy_max") or trees.intersection(node.inputs)):
            yield Problem(
                f"nodes[{index}].inputs",
                f"An interval reaches '{node.id}', and only passes through gates and into an event tree.",
            )


class _Possibilities:
    """Nodes downstream see a ``forced`` node in that state alone, which is how a condition narrows them."""

    def __init__(self, nodes: Sequence[Node], gates: Sequence[ImpreciseGate], forced: Mapping[str, str]) -> None:
        reached, bounds = _reached(nodes, gates), {gate.node: gate for gate in gates}
        self._nodes = [node for node in nodes if node.id not in reached]
        self.may: dict[str, dict[str, str]] = {}
        self.must: dict[str, dict[str, str]] = {}
        seen: dict[str, Pair] = {}
        for node in (node for node in _in_order(nodes) if node.id in reached):
            inputs = [seen.get(key) or (key, self._add("not", key)) for key in node.inputs]
            if node.kind == "event_tree":
                may = self._consequences(node, inputs)
            else:
                gate = bounds.get(node.id) or with_own_leak(node, ImpreciseGate(node=node.id))
                seen[node.id] = self._gate(node, gate, inputs)
                may = dict(zip(node_states(node), seen[node.id], strict=True))
                if node.id in forced:
                    seen[node.id] = self._chance(*[float(forced[node.id] == "true")] * 2)
            self.may[node.id] = may
            self.must[node.id] = {
                state: self._add("not", self._add("or", *(may[o] for o in may if o != state))) for state in may
            }
        self.inference = Inference(self._nodes)

    def _add(self, kind: str, *inputs: str, **more: Any) -> str:
        key = f"\0{len(self._nodes)}"
        if not inputs and kind != "basic":
            kind, more = "house", {"probability": float(kind == "and")}
        self._nodes.append(Node.model_construct(id=key, kind=kind, inputs=tuple(dict.fromkeys(inputs)), **more))  # type: ignore[arg-type]
        return key

    def _chance(self, least: float, most: float) -> Pair:
        sure = possible = self._add("basic", probability=least)
        if most > least:
            possible = self._add("or", sure, self._add("basic", probability=(most - least) / (1 - least)))
        return possible, self._add("not", sure)

    def _join(self, kind: str, pairs: Sequence[Pair]) -> Pair:
        trues, falses = ([pair[side] for pair in pairs] for side in (0, 1))
        return self._add(kind, *trues), self._add("or" if kind == "and" else "and", *falses)

    def _gate(self, node: Node, gate: ImpreciseGate, inputs: list[Pair]) -> Pair:
        pairs = [
            pair if link[0] == 1 else self._join("and", [pair, self._chance(*link)])
            for pair, link in zip(inputs, _links(node, gate), strict=True)
        ]
        if node.kind == "atleast" and node.k:
            trues, falses = zip(*pairs, strict=True)
            own = self._add("atleast", *trues, k=node.k), self._add("atleast", *falses, k=len(pairs) - node.k + 1)
        elif node.kind in ("not", "xor"):
            # Nodes of its own: were they its input's, two such gates would count as one.
            own = self._join("or", [pairs[0][::-1] if node.kind == "not" else pairs[0]])
            for other in pairs[1:]:
                own = self._join("or", [self._join("and", [own, other[::-1]]), self._join("and", [own[::-1], other])])
        else:
            own = self._join("and" if node.kind == "and" else "or", pairs)
        return self._join("or", [own, self._chance(gate.leak_min, gate.leak_max)]) if gate.leak_max else own

    def _consequences(self, node: Node, inputs: list[Pair]) -> dict[str, str]:
        ways: dict[str, list[str]] = {state: [] for state in node_states(node)}
        for sequence in node.sequences:
            steps = (pair[step == "holds"] for pair, step in zip(inputs, sequence.path, strict=False) if step != "any")
            ways[sequence.consequence].append(self._add("and", *steps))
        return {state: self._add("or", *own) for state, own in ways.items()}

    def joint(self, evidence: Mapping[str, str], certainly: bool) -> dict[str, Array]:
        """The probability of each node's states together with the evidence being certain, or being possible."""
        rails = self.must if certainly else self.may
        weights = dict(
            (rails[key][state], _TRUE) if key in rails else (key, self.inference.certainly(key, state))
            for key, state in evidence.items()
        )
        try:
            found = self.inference.beliefs(weights)
        except ImpossibleEvidenceError:
            return {key: np.zeros(len(states)) for key, states in self.inference.states.items()}
        return {key: own * math.exp(found.log_evidence) for key, own in found.marginals.items()}


def _interval(sure: float, possible: float, sure_not: float, possible_not: float) -> list[float]:
    bounds = (
        sure / (sure + possible_not) if possible_not else 1.0,
        possible / (possible + sure_not) if possible else 0.0,
    )
    return sorted(map(float, bounds))


def intervals(
    nodes: Sequence[Node], gates: Sequence[ImpreciseGate], evidence: Mapping[str, str]
) -> dict[str, dict[str, list[float]]]:
    net = _Possibilities(nodes, gates, evidence)
    sure, possible = (net.joint(evidence, certainly) for certainly in (True, False))
    if not next(iter(possible.values())).any():
        raise ImpossibleEvidenceError
    found = {}
    for node in nodes:
        key, states = node.id, node_states(node)
        if key in evidence:
            cases = [[1.0, 1.0, 0.0, 0.0] if state == evidence[key] else [0.0, 0.0, 1.0, 1.0] for state in states]
        elif key not in net.may:
            cases = [
                [sure[key][at], possible[key][at], np.delete(sure[key], at).sum(), np.delete(possible[key], at).sum()]
                for at in range(len(states))
            ]
        else:
            may, must = net.may[key], net.must[key]
            cases = [[sure[must[s]][0], possible[may[s]][0], sure[may[s]][1], possible[must[s]][1]] for s in states]
            if node.kind != "event_tree" and evidence.keys() & net.may.keys():
                for at, state in enumerate(states):
                    narrowed = _Possibilities(nodes, gates, {**evidence, key: state})
                    cases[at][1] = cases[1 - at][3] = narrowed.joint(evidence, False)[narrowed.may[key][state]][0]
        found[key] = {state: _interval(*case) for state, case in zip(states, cases, strict=True)}
    return found
