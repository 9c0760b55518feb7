"""Exact inference on a pure fault tree, through decision diagrams."""

import itertools
import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, reduce

import numpy as np
from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from riskengine._diagram import Array, Diagram, build_forest, new_manager
from riskengine.network._junction import Beliefs, ImpossibleEvidenceError, Weights
from riskengine.network._nodes import GATES, Node
from riskengine.support.graphs import inputs_first

MAX_DIAGRAM_NODES = 8_000_000
Functions = dict[str, BDDFunction]


def is_fault_tree(nodes: Iterable[Node]) -> bool:
    return all(node.kind in ("basic", "house", *GATES) for node in nodes)


def _gate(node: Node, inputs: list[BDDFunction], manager: BDDManager) -> BDDFunction:
    if node.kind == "not":
        return ~inputs[0]
    # From the deepest up, each step adds nodes near the root, which is cheap.
    inputs = sorted(inputs, key=lambda function: -(function.node_level() or 0))
    if node.kind != "atleast":
        return reduce(
            {"and": BDDFunction.__and__, "or": BDDFunction.__or__, "xor": BDDFunction.__xor__}[node.kind], inputs
        )
    at_least = [manager.true()] + [manager.false()] * (node.k or 1)
    for function in inputs:
        at_least[1:] = [function.ite(fewer, same) for fewer, same in itertools.pairwise(at_least)]
    return at_least[-1]


class FaultTree:
    def __init__(self, nodes: Sequence[Node], trial_nodes: int = 1 << 20) -> None:
        self._nodes = {node.id: node for node in nodes}
        self._order = inputs_first({node.id: node.inputs for node in nodes})
        self.events, self.fits_trial = self._best_order(trial_nodes)
        self.probabilities = np.array([self._nodes[key].probability for key in self.events], dtype=float)

    def _depth_first_orders(self) -> Iterator[list[str]]:
        """Events that share a gate stay together. Inputs go greatest first, then as listed, then smallest first."""
        under: dict[str, int] = {}
        for position, key in enumerate(self._order):
            under[key] = reduce(int.__or__, (under[other] for other in self._nodes[key].inputs), 0) or 1 << position
        size = {key: mask.bit_count() for key, mask in under.items()}
        for sign in (1, 0, -1):
            stack, seen = sorted(self._order, key=size.__getitem__), dict[str, None]()
            while stack:
                if (key := stack.pop()) not in seen:
                    seen[key] = None
                    stack += sorted(self._nodes[key].inputs, key=lambda other: -sign * size[other])[::-1]
            yield [key for key in seen if self._nodes[key].kind == "basic"]

    def _best_order(self, space: int) -> tuple[list[str], bool]:
        """No one order suits every tree, so each is tried in a small space, and the one that gets furthest is kept."""
        furthest: tuple[int, list[str]] = (-1, [])
        for events in self._depth_first_orders():
            manager, functions = new_manager(space, len(events)), Functions()
            with suppress(DDMemoryError):
                self._build(functions, manager, events, 0)
                return events, True
            furthest = max(furthest, (len(functions), events), key=lambda trial: trial[0])
        return furthest[1], False

    def _build(self, functions: Functions, manager: BDDManager, events: list[str], extra: int) -> Functions:
        functions.update((key, manager.var(extra + index)) for index, key in enumerate(events))
        for node in map(self._nodes.__getitem__, self._order):
            if node.kind == "house":
                functions[node.id] = manager.true() if node.probability else manager.false()
            elif node.inputs:
                functions[node.id] = _gate(node, [functions[key] for key in node.inputs], manager)
        return functions

    def _forest(
        self, pick: Callable[[Functions, BDDManager], list[BDDFunction]], extra: int = 0
    ) -> tuple[Diagram, list[int]]:
        def build(manager: BDDManager) -> list[BDDFunction]:
            return pick(self._build({}, manager, self.events, extra), manager)

        return build_forest(extra + len(self.events), build, MAX_DIAGRAM_NODES, "The fault tree")

    def diagram_of(self, key: str) -> Diagram:
        return self._forest(lambda functions, _: [functions[key]])[0]

    def diagrams_of(self, keys: Sequence[str]) -> list[Diagram]:
        forest, roots = self._forest(lambda functions, _: [functions[key] for key in keys])
        return [replace(forest, root=root) for root in roots]

    @cached_property
    def _gates(self) -> list[str]:
        return [key for key, node in self._nodes.items() if node.kind != "basic"]

    @cached_property
    def _plain(self) -> tuple[Diagram, list[int]]:
        return self._forest(lambda functions, _: [functions[key] for key in self._gates])

    def _given(self, weights: Weights, with_gates: bool) -> tuple[Diagram, list[int], Array, float]:
        """The diagram of the evidence, the roots of each gate true and false with it, the variables' chances, and a log scale."""
        chances = np.column_stack([self.probabilities, 1 - self.probabilities])
        for index, key in enumerate(self.events):
            chances[index] *= weights.get(key, 1)
        on_gates = [(key, weights[key]) for key in self._gates if key in weights]
        scales = np.r_[chances.sum(axis=1), [weight.max() for _, weight in on_gates]]
        if not scales.all():
            raise ImpossibleEvidenceError
        # A report on a gate is one more variable, which lets the less likely state through that often.
        reports = np.array([(w.min() / w.max(), 1 - w.min() / w.max()) for _, w in on_gates]).reshape(-1, 2)
        chances = np.r_[reports, chances / chances.sum(axis=1, keepdims=True)]

        def pick(functions: Functions, manager: BDDManager) -> list[BDDFunction]:
            evidence = manager.true()
            for index, (key, weight) in enumerate(on_gates):
                favoured = functions[key] if weight[0] >= weight[1] else ~functions[key]
                evidence &= favoured | manager.var(index) if weight.min() else favoured
            sides = (
                (evidence & functions[key], functions[key].imp_strict(evidence)) for key in self._gates if with_gates
            )
            return [evidence, *(side for pair in sides for side in pair)]

        diagram, roots = self._forest(pick, len(on_gates)) if on_gates else (Diagram((), 1, 2), [1])
        return diagram, roots[1:], chances, float(np.log(scales).sum())

    def beliefs(self, weights: Weights, causes_only: bool = False) -> Beliefs:
        diagram, roots, chances, log_scale = self._given(weights, not causes_only)
        values = _upward(diagram, chances, (0, 1), np.add)
        if not (total := values[diagram.root]):
            raise ImpossibleEvidenceError
        joint = _with_each_variable(diagram, chances, values)[len(chances) - len(self.events) :]
        marginals = dict(zip(self.events, joint / joint.sum(axis=1, keepdims=True), strict=True))
        cells = dict[Hashable, Array](marginals.items())
        if not causes_only:
            pairs = values[roots].reshape(-1, 2)
            if not roots:
                plain, roots = self._plain
                pairs = np.column_stack([_upward(plain, chances, ends, np.add)[roots] for ends in ((0, 1), (1, 0))])
            marginals.update(zip(self._gates, pairs / pairs.sum(axis=1, keepdims=True), strict=True))
        return Beliefs(log_scale + math.log(total), marginals, cells)

    def likeliest(self, weights: Weights) -> tuple[dict[str, int], float]:
        diagram, _, chances, log_scale = self._given(weights, False)
        reports = len(chances) - len(self.events)
        chances[:reports, 1] = 1
        best = chances.max(axis=1)
        relative = chances / best[:, None]
        values = _upward(diagram, relative, (0, 1), np.maximum)
        is_true, at = chances[:, 0] > chances[:, 1], diagram.root
        for level in reversed(diagram.levels):
            if level.nodes.start <= at < level.nodes.stop:
                high, low = level.high[at - level.nodes.start], level.low[at - level.nodes.start]
                if_true, if_false = relative[level.variable] * values[[high, low]]
                is_true[level.variable], at = if_true > if_false, high if if_true > if_false else low
        truth = dict(zip(self.events, is_true[reports:].tolist(), strict=True))
        for node in map(self._nodes.__getitem__, self._order):
            if node.id not in truth:
                truth[node.id] = _holds(node, sum(truth[key] for key in node.inputs))
        log_weight = log_scale + float(np.log(best).sum()) + math.log(values[diagram.root])
        return {key: int(not true) for key, true in truth.items()}, log_weight


def _holds(node: Node, true_inputs: int) -> bool:
    if node.kind in ("house", "not", "xor"):
        return {"house": bool(node.probability), "not": not true_inputs, "xor": true_inputs % 2 == 1}[node.kind]
    return true_inputs >= (len(node.inputs) if node.kind == "and" else node.k or 1)


def _upward(diagram: Diagram, chances: Array, ends: tuple[int, int], join: np.ufunc) -> Array:
    values = np.empty(diagram.size)
    values[:2] = ends
    for level in diagram.levels:
        true, false = chances[level.variable]
        values[level.nodes] = join(true * values[level.high], false * values[level.low])
    return values


def _with_each_variable(diagram: Diagram, chances: Array, values: Array) -> Array:
    """The probability of the root with each variable true, and with it false, in one pass from the top."""
    count = len(chances)
    depth, reach = np.full(diagram.size, count), np.zeros(diagram.size)
    for level in diagram.levels:
        depth[level.nodes] = level.variable
    # What the edges seen so far carry to each depth. Those that land deeper pass a variable by.
    landing, joint = np.zeros(count + 1), np.zeros((count, 2))
    reach[diagram.root], landing[depth[diagram.root]] = 1, values[diagram.root]
    levels = {level.variable: level for level in diagram.levels}
    for variable in range(count):
        joint[variable] = chances[variable] * landing[variable + 1 :].sum()
        if variable in levels:
            level = levels[variable]
            for side, children in enumerate((level.high, level.low)):
                flow = reach[level.nodes] * chances[variable, side]
                np.add.at(reach, children, flow)
                carried = flow * values[children]
                joint[variable, side] += carried.sum()
                landing += np.bincount(depth[children], carried, count + 1)
    return joint
