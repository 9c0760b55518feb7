"""How each barrier of an event tree depends on those before it, read from the network.

A barrier's own failure probability θ is that of its most favourable situation. In any other, what came before defeats
it with a fixed chance d, so that it fails with d + (1 − d) θ.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from riskengine._errors import TooLargeError
from riskengine.network import Network, Node
from riskengine.network._inference import Inference, with_ancestors
from riskengine.network._junction import ImpossibleEvidenceError
from riskengine.network._nodes import worst_state

# Earlier barriers, each with "holds" or "fails".
Situation = tuple[tuple[str, str], ...]
_MOST_PATHS = 4096


@dataclass(frozen=True)
class Demand:
    """One barrier on one path. It fails with ``defeat`` + ``scale`` × θ."""

    barrier: str
    fails: bool
    after: Situation
    defeat: float = 0
    scale: float = 1

    def chance(self, own: float) -> float:
        if self.fails:
            return self.defeat + self.scale * own
        return self.scale * (1 - own) if self.scale else 1 - self.defeat


def earlier_relatives(nodes: Sequence[Node], barriers: Sequence[str]) -> dict[str, list[str]]:
    """For each barrier, the earlier ones that share a cause with it, directly or through another barrier."""
    families: list[set[str]] = []
    for key in barriers:
        own = {node.id for node in with_ancestors(nodes, [key])}
        families = [other for other in families if not other & own] + [own.union(*(f for f in families if f & own))]
    family = {key: next(own for own in families if key in own) for key in barriers}
    return {key: [other for other in barriers[:at] if other in family[key]] for at, key in enumerate(barriers)}


class Dependence:
    def __init__(self, network: Network, tree: Node) -> None:
        self._network, self._barriers = network, tree.inputs
        self.relatives = earlier_relatives(network.nodes, tree.inputs)
        found = network.marginals(targets=tree.inputs)
        self.overall = {key: found[key][worst_state(network.node(key))] for key in tree.inputs}
        self._inferences: dict[str, Inference] = {}
        self._chances: dict[tuple[str, Situation], float | None] = {}
        every = ((s.consequence, path) for s in tree.sequences for path in self._spelled_out(s.path))
        paths = list(itertools.islice(every, _MOST_PATHS + 1))
        if len(paths) > _MOST_PATHS:
            raise TooLargeError(f"Barriers that depend on each other may give at most {_MOST_PATHS:,} paths.", "nodes")
        # By barrier: its own probability in the network, and the situation in which it has it.
        self.own: dict[str, tuple[float, Situation]] = {}
        for key, _, after in (step for _, path in paths for step in self._steps(path)):
            if (chance := self.failing(key, after)) and chance < self.own.get(key, (1, ()))[0]:
                self.own[key] = (chance, after)
        self.own = {key: self.own.get(key, (self.overall[key], ())) for key in tree.inputs}
        self.paths = [(name, self.demands(path)) for name, path in paths]

    def _spelled_out(self, path: Sequence[str]) -> Iterator[Sequence[str]]:
        """A barrier that a sequence passes over still matters where a later one depends on it."""
        steps = dict(zip(self._barriers, path, strict=False))
        needed = {other for key, step in steps.items() if step != "any" for other in self.relatives[key]}
        return itertools.product(
            *(("holds", "fails") if step == "any" and key in needed else (step,) for key, step in steps.items())
        )

    def _steps(self, path: Sequence[str]) -> Iterator[tuple[str, bool, Situation]]:
        met = {key: step for key, step in zip(self._barriers, path, strict=False) if step != "any"}
        for key, step in met.items():
            yield key, step == "fails", tuple((other, met[other]) for other in self.relatives[key] if other in met)

    def states(self, situation: Situation) -> dict[str, str]:
        found = {}
        for key, step in situation:
            failed = worst_state(self._network.node(key))
            found[key] = next(s for s in self._network.states_of(key) if (s == failed) == (step == "fails"))
        return found

    def failing(self, key: str, after: Situation) -> float | None:
        """The network's probability that the barrier fails there. None if the network never gets there."""
        if not after:
            return self.overall[key]
        if (key, after) not in self._chances:
            if key not in self._inferences:
                self._inferences[key] = Inference(with_ancestors(self._network.nodes, [key, *self.relatives[key]]))
            inference = self._inferences[key]
            weights = {other: inference.certainly(other, state) for other, state in self.states(after).items()}
            try:
                found = inference.named(inference.beliefs(weights), [key])
                self._chances[key, after] = found[key][worst_state(self._network.node(key))]
            except ImpossibleEvidenceError:
                self._chances[key, after] = None
        return self._chances[key, after]

    def demands(self, path: Sequence[str]) -> list[Demand]:
        found = []
        for key, fails, after in self._steps(path):
            chance, own = self.failing(key, after), self.own[key][0]
            if chance is None or own == 1 or math.isclose(chance, own, rel_tol=1e-9):
                found.append(Demand(key, fails, after))
            else:
                defeat = max((chance - own) / (1 - own), 0)
                found.append(Demand(key, fails, after, defeat, 1 - defeat if chance else 0))
        return found
