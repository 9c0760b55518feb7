"""The one network model: fault trees, event trees and Bayesian networks."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Annotated, Any

from pydantic import Field

from riskengine._errors import InputError, Problem, TooLargeError
from riskengine._study_model import StudyModel
from riskengine.network._checks import evidence_problems, network_problems
from riskengine.network._common_causes import CommonCause, expanded, group_problems, with_group_events
from riskengine.network._cut_sets import minimal_cut_sets
from riskengine.network._distributions import MAX_SAMPLES, Distribution, distribution_problems, sampled
from riskengine.network._fault_tree import FaultTree, is_fault_tree
from riskengine.network._inference import Inference, with_ancestors
from riskengine.network._junction import JunctionTree
from riskengine.network._nodes import Evidence, Node, State, node_states, worst_state
from riskengine.network._sensitivity import sensitivities
from riskengine.support.graphs import graph_of, reached_from
from riskengine.support.schema import Id, entries, repeated_ids, unknown

MAX_NODES = 10_000
HEAVY_NODES, _HEAVY_CELLS = 400, 3_000_000
Given = Mapping[str, str] | Iterable[Evidence] | None


def is_heavy_as_junction_tree(nodes: Sequence[Node]) -> bool:
    """Raises ``TooLargeError`` where a junction tree cannot solve them at all."""
    return len(nodes) > HEAVY_NODES or JunctionTree(Inference(nodes).tables).cells > _HEAVY_CELLS


class Network(StudyModel):
    """Discrete nodes, the evidence on them, and the target that the analyses are about."""

    nodes: Annotated[tuple[Node, ...], Field(min_length=1, max_length=MAX_NODES)]
    evidence: Annotated[tuple[Evidence, ...], Field(max_length=MAX_NODES)] = ()
    target: Id | None = None
    target_state: State | None = None
    list_cut_sets: bool = False
    common_causes: Annotated[tuple[CommonCause, ...], Field(max_length=MAX_NODES // 5)] = ()
    distributions: Annotated[tuple[Distribution, ...], Field(max_length=2 * MAX_NODES)] = ()
    uncertainty_samples: Annotated[int, Field(ge=100, le=MAX_SAMPLES)] | None = None

    @classmethod
    def _cross_check(cls, document: dict[str, Any]) -> Iterator[Problem]:
        yield from network_problems(with_group_events(document))
        yield from repeated_ids(entries(document, "distributions"))
        for key in ("common_causes", "distributions", "uncertainty_samples"):
            if cls is not Network and document.get(key):
                yield Problem(key, "Only a study of kind network has this.")

    def _problems(self) -> Iterator[Problem]:
        if problems := list(group_problems(self.nodes, self.common_causes, MAX_NODES)):
            yield from problems
        elif self.distributions:
            yield from distribution_problems(self.nodes, self.common_causes, self.distributions)

    def node(self, id: str) -> Node:
        for node in (*self.nodes, *(self.as_network().nodes if self.common_causes and id.endswith("]") else ())):
            if node.id == id:
                return node
        raise InputError(unknown("", id or " ", [node.id for node in self.nodes], "node"))

    def states_of(self, id: str) -> tuple[str, ...]:
        return node_states(self.node(id))

    def as_network(self) -> "Network":
        """The plain network that is solved, with whatever a method adds to it."""
        if not self.common_causes:
            return self
        nodes = expanded(self.nodes, self.common_causes)
        return self.model_copy(update={"nodes": nodes, "common_causes": (), "distributions": ()})

    def _joined(self, given: Given) -> list[Evidence]:
        if isinstance(given, Mapping):
            given = [Evidence.parse({"node": key, "state": state}) for key, state in given.items()]
        added = list(given or ())
        replaced = {one.node for one in added}
        return [*(one for one in self.evidence if one.node not in replaced), *added]

    def marginals(self, evidence: Given = None, targets: Iterable[str] | None = None) -> dict[str, dict[str, Any]]:
        """Each state's probability. ``evidence`` joins the model's own, and replaces it on the same node."""
        network = self.as_network()
        given, states = network._joined(evidence), {node.id: node_states(node) for node in network.nodes}
        if problems := list(evidence_problems(((f"entry {n}", one) for n, one in enumerate(given, 1)), states, states)):
            raise InputError(Problem("evidence", problem.message) for problem in problems)

        def solved(keys: list[str]) -> dict[str, dict[str, Any]]:
            inference = Inference(with_ancestors(network.nodes, [*keys, *(one.node for one in given)]))
            return inference.named(inference.beliefs(inference.weights(given)), keys)

        if targets is None:
            return solved([node.id for node in network.nodes])
        keys = [network.node(key).id for key in targets]
        try:
            return solved(keys)
        except TooLargeError:
            if len(keys) == 1:
                raise
        # Each depends on less than all do together.
        return {key: solved([key])[key] for key in keys}

    def _target(self) -> Node:
        """Unless one is named: of the nodes that nothing uses, the one with the most behind it."""
        if self.target:
            return self.node(self.target)
        used = {key for node in self.nodes for key in node.inputs}
        ends = [node for node in self.nodes if node.id not in used][:50]
        towards_inputs = graph_of({node.id: node.inputs for node in self.nodes}).reverse(copy=False)
        return max(ends, key=lambda node: len(reached_from(towards_inputs, [node.id])))

    def _aim(self, target: str | None) -> str:
        """With none asked for, the node that ``solve`` is about."""
        return (self.node(target) if target else self.as_network()._target()).id

    def cut_sets(self, target: str | None = None, most: int = 1000) -> dict[str, Any]:
        """The ``count`` of a gate's minimal cut sets, and the greatest ``sets``. Evidence plays no part."""
        key = self._aim(target)
        nodes = with_ancestors(self.as_network().nodes, [key])
        if other := next((node for node in nodes if not is_fault_tree([node])), None):
            raise InputError(f"Cut sets need a fault tree, and '{other.id}' is of kind {other.kind}.")
        return minimal_cut_sets(nodes, key, most)

    def uncertainty(self, target: str | None = None, samples: int = 10_000) -> dict[str, Any]:
        """How each state's probability varies over draws from ``distributions``. Evidence plays no part."""
        if not 100 <= samples <= MAX_SAMPLES:
            raise InputError(f"Ask for 100 to {MAX_SAMPLES:,} samples.")
        return sampled(self.nodes, self.common_causes, self.distributions, self._aim(target), samples)

    @property
    def _solves_in_part(self) -> bool:
        """The methods built on a network need all of it."""
        return type(self) is Network

    @property
    def is_heavy(self) -> bool:
        nodes = self.as_network().nodes
        if (self.uncertainty_samples or 0) * (len(nodes) + len(self.distributions)) > 1_000_000:
            return True
        if is_fault_tree(nodes):
            return len(nodes) > 1000 or not FaultTree(nodes, trial_nodes=1 << 16).fits_trial
        try:
            return is_heavy_as_junction_tree(nodes)
        except TooLargeError:
            if self._solves_in_part:
                return True
            raise

    def solve(self) -> dict[str, Any]:
        """Too dense to solve whole, it gives the target, the evidence and what those depend on."""
        network = self.as_network()
        try:
            return self._solved(network)
        except TooLargeError as error:
            if not self._solves_in_part:
                raise
            if not self.target:
                raise TooLargeError(f"{error} Name a target: then only what it depends on is solved.") from None
            part = with_ancestors(network.nodes, [self.target, *(one.node for one in self.evidence)])
            if len(part) == len(network.nodes):
                raise
        result = self._solved(network.model_copy(update={"nodes": tuple(part)}))
        note = (
            f"The network is too dense to solve whole. These results cover {len(part):,} of its {len(network.nodes):,}"
        )
        result["notes"].insert(0, f"{note} nodes: the target, the evidence and what those depend on.")
        return result

    def _solved(self, network: "Network") -> dict[str, Any]:
        inference, target = Inference(network.nodes), network._target()
        state = self.target_state or worst_state(target)
        weights, priors = inference.weights(network.evidence), inference.beliefs({})
        found = inference.beliefs(weights) if weights else priors
        is_hard = all(one.state for one in network.evidence)
        result: dict[str, Any] = {
            "marginals": inference.named(found),
            "priors": inference.named(priors),
            "evidence_probability": min(math.exp(found.log_evidence), 1) if is_hard else None,
            "target": {"node": target.id, "state": state},
            "sensitivity": sensitivities(inference, weights, found, target.id, state),
            "explanation": None,
            "cut_sets": None,
            "notes": [],
        }
        if any(one.probabilities for one in network.evidence):
            result["notes"].append("The tornado holds soft evidence at the likelihoods that give its probabilities.")
        try:
            chosen, log_weight = inference.likeliest(weights)
            states = {key: own[chosen[key]] for key, own in inference.states.items()}
            result["explanation"] = {"states": states, "probability": min(math.exp(log_weight - found.log_evidence), 1)}
        except TooLargeError as error:
            result["notes"].append(f"There is no most probable explanation. {error}")
        if self.list_cut_sets:
            try:
                result["cut_sets"] = network.cut_sets(target.id)
            except InputError as error:
                result["notes"].append(str(error))
        if self.uncertainty_samples:
            try:
                result["uncertainty"] = self.uncertainty(target.id, self.uncertainty_samples)
            except InputError as error:
                result["notes"].append(str(error))
        return result
