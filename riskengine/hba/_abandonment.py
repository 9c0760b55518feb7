from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import Field

from riskengine._errors import InputError, Problem
from riskengine.hba._fit import Fit, Hyperprior, Positive
from riskengine.hba._imprecise import ImpreciseGate, imprecise_problems, intervals, pinned, with_own_leak
from riskengine.hba._model import MAX_ROWS, BlankMeaning, Likelihood, Source, row_problems, totals, weighted_count
from riskengine.network import Network, Node
from riskengine.network._junction import ImpossibleEvidenceError
from riskengine.network._model import Given
from riskengine.network._nodes import worst_state
from riskengine.support.schema import AnyCase, Id, entries, raw_id, repeated_ids, unknown


class Record(Source):
    node: Id


class Abandonment(Network):
    """A basic event without a ``probability`` gets one from its ``records``: that of a failure within ``mission``.

    Where it has both, ``prefer`` says which is used.
    """

    records: Annotated[tuple[Record, ...], Field(max_length=MAX_ROWS)] = ()
    likelihood: Likelihood = "poisson"
    mission: Positive = 1
    prefer: Annotated[Literal["typed", "records"], AnyCase] = "typed"
    blank_means: BlankMeaning | None = None
    hyperprior: Hyperprior = Field(default_factory=Hyperprior)
    imprecise: Annotated[tuple[ImpreciseGate, ...], Field(max_length=100)] = ()

    @classmethod
    def _cross_check(cls, document: dict[str, Any]) -> Iterator[Problem]:
        recorded = {raw_id(record.get("node")) for _, record in entries(document, "records")}
        nodes = [
            {"probability": 0} | node if raw_id(node.get("id")) in recorded else node
            for _, node in entries(document, "nodes")
        ]
        yield from super()._cross_check(document | {"nodes": nodes})
        yield from repeated_ids(entries(document, "imprecise"), "node")

    def _problems(self) -> Iterator[Problem]:
        basics = {node.id for node in self.nodes if node.kind == "basic"}
        for index, record in enumerate(self.records):
            yield from unknown(f"records[{index}].node", record.node, basics, "basic event")
        yield from row_problems(
            ((f"records[{index}]", row) for index, row in enumerate(self.records)), self.likelihood, self.blank_means
        )
        yield from self.hyperprior.problems(self.likelihood == "binomial")
        yield from imprecise_problems(self.nodes, self.imprecise)
        if self.imprecise and not all(one.state for one in self.evidence):
            yield Problem("evidence", "With imprecise gates, evidence must be an observed state.")

    def _estimate(self, key: str) -> dict[str, Any]:
        data = list(totals((row for row in self.records if row.node == key), self.blank_means).values())
        row = {
            "node": key,
            "sources": len(data),
            "typed": self.node(key).probability,
            "weighted_count": weighted_count(data) if data else None,
        }
        try:
            if not data:
                raise InputError("No source has a recorded count.")
            # With few sources of a rare failure, the binomial default's mean is hundreds of times their rate.
            prior = Hyperprior(kind="pooled") if self.hyperprior.kind == "default" else self.hyperprior
            fit = Fit(self.likelihood == "binomial", data, prior)
            predictive = fit.summary() | {"curve": fit.curve(), "notes": list(fit.cautions())}
            return row | {"hierarchical": fit.chance_within(self.mission), "predictive": predictive, "problem": None}
        except InputError as error:
            return row | {"hierarchical": None, "predictive": None, "problem": error.problems[0].message}

    @cached_property
    def _estimates(self) -> dict[str, dict[str, Any]]:
        return {key: self._estimate(key) for key in dict.fromkeys(row.node for row in self.records)}

    def _network(self, prefer: str) -> Network:
        nodes, recorded = list(self.nodes), {row.node for row in self.records}
        for index, node in enumerate(nodes):
            if node.id not in recorded or (prefer == "typed" and node.probability is not None):
                continue
            if not (estimate := self._estimates[node.id])["problem"]:
                nodes[index] = node.model_copy(update={"probability": estimate["hierarchical"]})
            elif node.probability is None:
                raise InputError(
                    f"The records give '{node.id}' no probability. {estimate['problem']}", f"nodes[{index}].probability"
                )
        values: dict[str, Any] = {key: getattr(self, key) for key in Network.model_fields} | {"nodes": tuple(nodes)}
        return Network.model_construct(**values)

    @cached_property
    def _plain(self) -> Network:
        return self._network(self.prefer)

    @property
    def _gates(self) -> list[ImpreciseGate]:
        return [with_own_leak(self.node(gate.node), gate) for gate in self.imprecise]

    def as_network(self) -> Network:
        """Without the imprecision, which no plain network can hold."""
        return self._plain

    def marginals(self, evidence: Given = None, targets: Iterable[str] | None = None) -> dict[str, dict[str, Any]]:
        """With imprecise gates, every probability is a list of its least and greatest value."""
        if not self.imprecise:
            return super().marginals(evidence, targets)
        given = self.parse(self.to_dict() | {"evidence": [one.to_dict() for one in self._joined(evidence)]}).evidence
        found = intervals(self._plain.nodes, self._gates, {one.node: one.state or "" for one in given})
        return found if targets is None else {key: found[self.node(key).id] for key in targets}

    @property
    def is_heavy(self) -> bool:
        return (
            len(self.records) > 1000
            or len({row.node for row in self.records}) > 40
            or len(self.imprecise) * len(self.nodes) > 200
            or super().is_heavy
        )

    def _changes(
        self, nodes: Iterable[Node], priors: dict[str, Any], posteriors: dict[str, Any]
    ) -> list[dict[str, Any]]:
        """Ranked by |posterior / prior − 1|."""
        rows = []
        for node in nodes:
            state = worst_state(node)
            prior: Any = node.probability if node.kind == "basic" else priors[node.id][state]
            posterior = posteriors[node.id][state]
            before, after = (value if isinstance(value, list) else [value] for value in (prior, posterior))
            if not before[0]:
                continue
            changes = [after[0] / before[-1] - 1, after[-1] / before[0] - 1]
            sizes = sorted(0.0 if abs(change) < 1e-12 else abs(change) for change in changes)
            variation = [0.0 if changes[0] < 0 < changes[1] else sizes[0], sizes[1]] if self.imprecise else sizes[0]
            rows.append((sizes[1], {"node": node.id, "prior": prior, "posterior": posterior, "variation": variation}))
        return [row for _, row in sorted(rows, key=lambda pair: -pair[0])]

    def _outcomes(self, network: Network, gates: Sequence[ImpreciseGate]) -> dict[str, dict[str, Any]]:
        """The target and the event trees, before any evidence."""
        keys = list(dict.fromkeys([self._target().id, *(n.id for n in self.nodes if n.kind == "event_tree")]))
        found = (
            intervals(network.nodes, gates, {}) if gates else Network.model_construct(nodes=network.nodes).marginals()
        )
        return {key: found[key] for key in keys}

    def _by_basis(self) -> dict[str, Any] | None:
        if not any(None not in (row["typed"], row["hierarchical"]) for row in self._estimates.values()):
            return None
        return {prefer: self._outcomes(self._network(prefer), self._gates) for prefer in ("typed", "records")}

    def _by_leak(self) -> dict[str, Any] | None:
        cases = {}
        for at in ("least", "best", "greatest") if self.imprecise else ():
            found = self._outcomes(self._plain, [pinned(self.node(gate.node), gate, at) for gate in self._gates])
            cases[at] = {key: {state: bounds[0] for state, bounds in own.items()} for key, own in found.items()}
        return cases or None

    def _cautions(self) -> Iterator[str]:
        """About the events that should take their probability from their records."""
        for key, row in self._estimates.items():
            if self.prefer == "typed" and row["typed"] is not None:
                continue
            if row["problem"]:
                yield f"'{key}' keeps its typed probability, since its records give none. {row['problem']}"
            else:
                yield from (f"'{key}': {note}" for note in row["predictive"]["notes"])

    def solve(self) -> dict[str, Any]:
        if self.imprecise:
            target, priors = self._target(), intervals(self._plain.nodes, self._gates, {})
            result: dict[str, Any] = {
                "marginals": self.marginals() if self.evidence else priors,
                "priors": priors,
                "target": {"node": target.id, "state": self.target_state or worst_state(target)},
                **dict.fromkeys(("evidence_probability", "explanation", "cut_sets")),
                "sensitivity": [],
                "notes": [],
            }
        else:
            result = super().solve()
        try:
            backward = (
                result["marginals"]
                if self.evidence
                else self.marginals({result["target"]["node"]: result["target"]["state"]})
            )
        except ImpossibleEvidenceError:
            backward = {}
        nodes = self._plain.nodes if backward else ()
        gates = (node for node in nodes if node.inputs and node.kind != "event_tree")
        return result | {
            "causes": self._changes((node for node in nodes if node.kind == "basic"), result["priors"], backward),
            "gates": self._changes(gates, result["priors"], backward),
            "estimates": deepcopy(list(self._estimates.values())),
            "by_basis": self._by_basis(),
            "by_leak": self._by_leak(),
            "notes": [*result["notes"], *self._cautions()],
        }
