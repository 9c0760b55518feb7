import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Annotated, Any

import scipy
from pydantic import Field

from riskengine._errors import InputError, Problem
from riskengine.network import Network, Node
from riskengine.network._inference import with_ancestors
from riskengine.network._nodes import node_states
from riskengine.precursor._dependence import Demand, Dependence, earlier_relatives
from riskengine.precursor._laws import Law, posterior
from riskengine.precursor._products import Term, product_quantiles
from riskengine.support.schema import Count, Id, Number, Schema, entries, repeated_ids, unknown
from riskengine.support.spelling import counted, significant

_LEVELS = (0.025, 0.5, 0.975)
_BANDS = ("low", "median", "high")
# Counts less likely than this, whatever the barrier's own probability, contradict a dependence.
_CONTRADICTING = 1e-3
# The demands that each consequence made of one barrier.
_Demands = Sequence[tuple[str, Demand]]


class BarrierPrior(Schema):
    """Of its own failure probability, apart from what earlier barriers do to it. With no ``mean``, the network's."""

    node: Id
    mean: Annotated[Number, Field(gt=0, lt=1)] | None = None
    variance: Annotated[Number, Field(ge=1e-30)]


class Period(Schema):
    name: Id
    counts: dict[Id, Count] = Field(default_factory=dict)


class Precursors(Network):
    """A network with one event tree, a Beta prior for each of its barriers, and the consequences counted."""

    barriers: tuple[BarrierPrior, ...]
    periods: Annotated[tuple[Period, ...], Field(max_length=500)] = ()
    cumulative: bool = False

    @classmethod
    def _cross_check(cls, document: dict[str, Any]) -> Iterator[Problem]:
        yield from super()._cross_check(document)
        yield from repeated_ids(entries(document, "barriers"), "node")
        yield from repeated_ids(entries(document, "periods"), "name")

    @property
    def event_tree(self) -> Node:
        return next(node for node in self.nodes if node.kind == "event_tree")

    def _problems(self) -> Iterator[Problem]:
        if sum(node.kind == "event_tree" for node in self.nodes) != 1:
            yield Problem("nodes", "Precursor updating needs exactly one event tree.")
            return
        if self.evidence:
            yield Problem("evidence", "Precursor updating takes counts, not evidence.")
        tree = self.event_tree
        for index, barrier in enumerate(self.barriers):
            yield from unknown(f"barriers[{index}].node", barrier.node, tree.inputs, "barrier")
        if missing := [key for key in tree.inputs if key not in {barrier.node for barrier in self.barriers}]:
            yield Problem("barriers", f"Give a prior for {', '.join(missing)}.")
        ways, before = Counter(sequence.consequence for sequence in tree.sequences), dict[str, int]()
        for index, period in enumerate(self.periods):
            for key in before | period.counts:
                place, count = f"periods[{index}].counts.{key}", period.counts.get(key, 0)
                yield from unknown(place, key, ways, "consequence")
                if count and ways[key] > 1:
                    yield Problem(
                        place,
                        f"Several sequences end in '{key}', so its count does not tell which barriers failed. Name each apart.",
                    )
                if self.cumulative and count < before.get(key, 0):
                    yield Problem(
                        place, f"A cumulative count cannot fall, and '{key}' goes from {before[key]} to {count}."
                    )
            before = period.counts

    @property
    def is_heavy(self) -> bool:
        tree = self.event_tree
        if super().is_heavy or len(self.periods) * len(tree.sequences) * len(self.barriers) > 2000:
            return True
        most = max(map(len, earlier_relatives(self.nodes, tree.inputs).values()), default=0)
        return 2**most * len(self.nodes) > 2000

    def _prior(self, index: int, dependence: Dependence) -> tuple[float, float]:
        barrier = self.barriers[index]
        mean = barrier.mean or dependence.overall[barrier.node]
        if barrier.variance >= mean * (1 - mean):
            message = f"With a mean of {mean:.3g}, the variance must be below {mean * (1 - mean):.3g}."
            raise InputError(message, f"barriers[{index}].variance")
        weight, own = mean * (1 - mean) / barrier.variance - 1, barrier.mean or dependence.own[barrier.node][0]
        return own * weight, (1 - own) * weight

    def _totals(self) -> list[Counter[str]]:
        """The counts so far: before the first period, then after each."""
        totals = [Counter[str]()]
        for period in self.periods:
            totals.append(Counter(period.counts) + (Counter() if self.cumulative else totals[-1]))
        return totals

    def _factors(self, key: str, dependence: Dependence, history: list[dict[str, float]]) -> Iterator[dict[str, Any]]:
        """A cause that an earlier barrier shares is listed there."""
        listed = {key, *(node.id for node in with_ancestors(self.nodes, dependence.relatives[key]))}
        causes = [n.id for n in with_ancestors(self.nodes, [key]) if n.kind == "basic" and n.id not in listed]
        own, after = dependence.own[key]
        if not causes or own in (0, 1):
            return
        failed, held = (self.marginals(dependence.states((*after, (key, step))), causes) for step in ("fails", "holds"))
        for cause in causes:
            if_failed, if_held = failed[cause]["true"], held[cause]["true"]
            rows = [sorted(row[band] * if_failed + (1 - row[band]) * if_held for band in _BANDS) for row in history]
            yield {"node": cause, "barrier": key, "history": [dict(zip(_BANDS, row, strict=True)) for row in rows]}

    def solve(self) -> dict[str, Any]:
        """Every ``history`` begins with the prior, then has a row for each period."""
        tree, totals = self.event_tree, self._totals()
        dependence = Dependence(self, tree)
        priors = {barrier.node: self._prior(index, dependence) for index, barrier in enumerate(self.barriers)}
        made = [(s.consequence, demand) for s in tree.sequences for demand in dependence.demands(s.path)]
        demands = {key: [pair for pair in made if pair[1].barrier == key] for key in tree.inputs}
        laws = [{key: _updated(priors[key], demands[key], counts) for key in tree.inputs} for counts in totals]
        rows = [
            {key: _barrier(own[key], demands[key], counts) for key in tree.inputs}
            for own, counts in zip(laws, totals, strict=True)
        ]
        histories = {key: [row[key] for row in rows] for key in tree.inputs}
        consequences = {}
        for name in node_states(tree):
            paths = [path for consequence, path in dependence.paths if consequence == name]
            consequences[name] = [_consequence(paths, *period) for period in zip(laws, rows, strict=True)]
        dependences = _dependences(made, totals[-1], rows[-1])
        return {
            "periods": [period.name for period in self.periods],
            "barriers": [{"node": key, "history": history} for key, history in histories.items()],
            "consequences": [{"name": name, "history": history} for name, history in consequences.items()],
            "factors": [row for key in tree.inputs for row in self._factors(key, dependence, histories[key])],
            "marginals": {tree.id: {name: history[-1]["mean"] for name, history in consequences.items()}},
            "dependences": dependences,
            "notes": [_contradiction(row) for row in dependences if row["contradicted"]],
        }


def _updated(prior: tuple[float, float], demands: _Demands, counts: Counter[str]) -> Law:
    (a, b), doubtful = prior, Counter[float]()
    failures = successes = 0
    for name, demand in demands:
        if demand.fails and demand.defeat:
            doubtful[demand.defeat] += counts[name] * (demand.defeat < 1)
        elif demand.fails:
            failures += counts[name]
        elif demand.scale or demand.defeat:
            # Where it cannot fail, holding says nothing.
            successes += counts[name]
    return posterior(a + failures, b + successes, +doubtful)


def _barrier(law: Law, demands: _Demands, counts: Counter[str]) -> dict[str, float]:
    failures, successes = (sum(counts[name] for name, d in demands if d.fails == fails) for fails in (True, False))
    bands = dict(zip(_BANDS, law.quantiles(_LEVELS).tolist(), strict=True))
    return {"failures": failures, "successes": successes, "a": law.a, "b": law.b, "mean": law.mean, **bands}


def _term(demand: Demand, law: Law) -> Term:
    if demand.fails:
        return Term(law, demand.defeat, demand.scale)
    return Term(law.mirrored(), 0 if demand.scale else 1 - demand.defeat, demand.scale)


def _consequence(
    paths: Sequence[Sequence[Demand]], laws: dict[str, Law], barriers: dict[str, dict[str, float]]
) -> dict[str, float | None]:
    terms = [_term(demand, laws[demand.barrier]) for demand in paths[0]]
    bands = product_quantiles(terms, _LEVELS) if len(paths) == 1 else [None] * 3
    points = {
        figure: sum(math.prod(demand.chance(barriers[demand.barrier][key]) for demand in path) for path in paths)
        for figure, key in (("mean", "mean"), ("at_medians", "median"))
    }
    return {**points, **dict(zip(_BANDS, bands, strict=True))}


def _dependences(made: _Demands, counts: Counter[str], barriers: dict[str, dict[str, float]]) -> list[dict[str, Any]]:
    """Each situation that changes a barrier's chances, with what was counted there."""
    seen: dict[Demand, Counter[bool]] = {}
    for name, demand in made:
        if demand.scale != 1:
            seen.setdefault(replace(demand, fails=True), Counter())[demand.fails] += counts[name]
    found = []
    for demand, own in seen.items():
        failures, successes = own[True], own[False]
        if demand.defeat:
            # The chance of holding at least so often, were it never to fail of itself.
            likelihood = scipy.special.betainc(successes, failures + 1, 1 - demand.defeat) if successes else 1
        else:
            likelihood = 0 if failures and not demand.scale else 1
        found.append(
            {
                "node": demand.barrier,
                "after": dict(demand.after),
                "defeat": demand.defeat,
                "mean": demand.chance(barriers[demand.barrier]["mean"]),
                "failures": failures,
                "successes": successes,
                "contradicted": bool(likelihood < _CONTRADICTING),
            }
        )
    return found


def _contradiction(row: dict[str, Any]) -> str:
    situation = " and ".join(f"{key} {step}" for key, step in row["after"].items())
    return (
        f"The counts contradict the network. Where {situation}, it has {row['node']} fail with {significant(row['mean'])}, "
        f"yet that held {counted(row['successes'], 'time')} and failed {counted(row['failures'], 'time')}. "
        "The consequences follow the network: check its table, or the counts."
    )
