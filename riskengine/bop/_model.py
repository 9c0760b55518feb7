import itertools
import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Annotated, Any, Literal

import numpy as np
from numpy.polynomial.legendre import leggauss
from pydantic import Field

from riskengine._diagram import Array, Diagram
from riskengine._errors import InputError, Problem
from riskengine._study_model import StudyModel
from riskengine.bop._components import MAX_INTERVALS, REPAIRS, STATES, Component, Repair, Transitions, states_over
from riskengine.bop._coverage import MODELS, Opinion, Quantiles
from riskengine.bop._records import TestRecord, learned_rate
from riskengine.network._checks import cycle_problems
from riskengine.network._fault_tree import FaultTree
from riskengine.network._nodes import Node
from riskengine.support.schema import (
    AnyCase,
    Id,
    Name,
    Number,
    Probability,
    Schema,
    Text,
    entries,
    ids,
    repeated_ids,
    unknown,
)

Days = Annotated[Number, Field(ge=0.5, le=3650)]
_MOST_DISTRIBUTIONS = 6


class Group(Schema):
    """A redundant group survives each failure with the coverage factor, while a member is left."""

    id: Id
    name: Name = ""
    kind: Annotated[Literal["series", "redundant"], AnyCase]
    members: Annotated[tuple[Id, ...], Field(min_length=1, max_length=100)]
    coverage: Probability | None = None


class Finding(Schema):
    """What the test at the end of an interval found. The first interval is 1."""

    interval: Annotated[int, Field(ge=1)]
    component: Id
    state: Annotated[Literal["sound", "degraded_1", "degraded_2", "failed"], AnyCase]
    note: Text = ""


class Bop(StudyModel):
    interval_days: Days
    intervals: Annotated[int, Field(ge=1, le=MAX_INTERVALS)]
    coverage: Probability = 1
    repair: Repair = "imperfect"
    transitions: Transitions = Field(default_factory=Transitions)
    components: Annotated[tuple[Component, ...], Field(min_length=1, max_length=100)]
    groups: Annotated[tuple[Group, ...], Field(max_length=100)] = ()
    findings: Annotated[tuple[Finding, ...], Field(max_length=5000)] = ()
    records: Annotated[tuple[TestRecord, ...], Field(max_length=5000)] = ()
    records_count: Annotated[Literal["failures", "faults"], AnyCase] = "failures"
    experts: Annotated[tuple[Opinion, ...], Field(max_length=100)] = ()
    expert_model: Annotated[Literal["hierarchical", "published"], AnyCase] = "hierarchical"
    compare_interval_days: Annotated[tuple[Days, ...], Field(max_length=10)] = (7, 14, 21, 28)

    @classmethod
    def _cross_check(cls, document: dict[str, Any]) -> Iterator[Problem]:
        components = entries(document, "components")
        yield from repeated_ids(components + entries(document, "groups"))
        for place, row in entries(document, "findings") + entries(document, "records"):
            yield from unknown(f"{place}.component", row.get("component"), ids(components), "component")

    def _ends(self) -> list[str]:
        used = {member for group in self.groups for member in group.members}
        return [key for key in (*(c.id for c in self.components), *(g.id for g in self.groups)) if key not in used]

    def _problems(self) -> Iterator[Problem]:
        yield from self.transitions._problems()
        recorded = {record.component for record in self.records}
        for index, record in enumerate(self.records):
            yield from record.problems(f"records[{index}]")
        for index, part in enumerate(self.components):
            has_rate = part.failure_rate_per_hour is not None or part.id in recorded
            if part.probabilities and part.id in recorded:
                message = f"'{part.id}' has test records, which give it a rate. Remove these, or its records."
                yield Problem(f"components[{index}].probabilities", message)
            elif has_rate == bool(part.probabilities) or (part.probabilities and part.repair_rate_per_hour):
                yield Problem(
                    f"components[{index}].failure_rate_per_hour",
                    "Give either rates or a probability for each interval.",
                )
            elif part.probabilities and len(part.probabilities) < self.intervals:
                yield Problem(
                    f"components[{index}].probabilities",
                    f"Needs one for each of the {self.intervals} intervals, and has {len(part.probabilities)}.",
                )
            elif not part.probabilities and part.repair_rate_per_hour is None and self.repair != "none":
                yield Problem(f"components[{index}].repair_rate_per_hour", "Required. Write 0 if it is never repaired.")
        known = {part.id for part in self.components} | {group.id for group in self.groups}
        for index, group in enumerate(self.groups):
            for member in group.members:
                yield from unknown(f"groups[{index}].members", member, known, "component or group")
            if len(set(group.members)) < len(group.members):
                yield Problem(f"groups[{index}].members", "Names a member twice.")
            if group.kind == "series" and group.coverage is not None:
                yield Problem(f"groups[{index}].coverage", "Only a redundant group has a coverage factor.")
        yield from cycle_problems(
            {g.id: (f"groups[{index}].members", g.members) for index, g in enumerate(self.groups)}
        )
        if len(ends := self._ends()) > 1:
            yield Problem("groups", f"One group must hold the whole stack, and {', '.join(ends)} are in no group.")
        stated, seen = {part.id for part in self.components if part.probabilities}, set()
        for index, finding in enumerate(self.findings):
            if finding.interval > self.intervals:
                yield Problem(f"findings[{index}].interval", f"The campaign has {self.intervals} intervals.")
            if finding.component in stated and finding.state.startswith("degraded"):
                yield Problem(
                    f"findings[{index}].state",
                    f"'{finding.component}' has no rates, so it can only be sound or failed.",
                )
            if (finding.interval, finding.component) in seen:
                yield Problem(
                    f"findings[{index}].component", f"'{finding.component}' already has a finding in this interval."
                )
            seen.add((finding.interval, finding.component))

    @cached_property
    def _learned(self) -> dict[str, dict[str, Any]]:
        wear = self.transitions.wear_per_failure(self.repair) if self.records_count == "failures" else 1
        if self.records and math.isinf(wear):
            message = "A degraded state with a rate of 0 never fails, so no λ fits a record of failures."
            raise InputError(message, "records_count")
        return {
            part.id: learned_rate(own, part.failure_rate_per_hour, wear)
            for part in self.components
            if (own := [record for record in self.records if record.component == part.id])
        }

    @cached_property
    def _parts(self) -> list[Component]:
        """The components, with the rates that their records give."""
        return [
            part.model_copy(update={"failure_rate_per_hour": self._learned[part.id]["mean"]})
            if part.id in self._learned
            else part
            for part in self.components
        ]

    @cached_property
    def _stack(self) -> tuple[dict[str, Diagram], list[str], dict[str, Group]]:
        """The stack and each group as a fault tree, their events, and for each event "this failure is not covered" its group."""
        nodes, uncovered = [Node.model_construct(id=c.id, kind="basic", probability=0) for c in self.components], {}
        for group in self.groups:
            ways = list(group.members)
            if group.kind == "redundant":
                ways = [f"{group.id}\0{member}" for member in ("", *group.members)]
                nodes.append(Node.model_construct(id=ways[0], kind="and", inputs=group.members))
                for way, member in zip(ways[1:], group.members, strict=True):
                    uncovered[f"{way}\0"] = group
                    nodes.append(Node.model_construct(id=f"{way}\0", kind="basic", probability=0))
                    nodes.append(Node.model_construct(id=way, kind="and", inputs=(member, f"{way}\0")))
            nodes.append(Node.model_construct(id=group.id, kind="or", inputs=tuple(ways)))
        tree = FaultTree(nodes)
        keys = dict.fromkeys([*self._ends(), *(group.id for group in self.groups)])
        return {key: tree.diagram_of(key) for key in keys}, tree.events, uncovered

    def _states(self, days: Sequence[float], repair: str, findings: Sequence[Finding]) -> dict[str, Array]:
        return {
            part.id: states_over(
                part, self.transitions, days, repair, {f.interval: f.state for f in findings if f.component == part.id}
            )
            for part in self._parts
        }

    def _reliability(self, states: dict[str, Array], coverages: Array, everywhere: bool = False) -> Array:
        return 1 - self._failed(self._ends()[0], states, coverages, everywhere)

    def _failed(self, top: str, states: dict[str, Array], coverages: Array, everywhere: bool = False) -> Array:
        """A row for each coverage factor, and a column for each test."""
        diagrams, events, uncovered = self._stack
        shape = (len(coverages), len(next(iter(states.values()))))
        chances = np.empty((len(events), *shape))
        for index, key in enumerate(events):
            own = None if key in states or everywhere else uncovered[key].coverage
            chances[index] = states[key][:, 3] if key in states else 1 - (coverages[:, None] if own is None else own)
        return diagrams[top].probability(chances.reshape(len(events), -1)).reshape(shape)

    def reliability(self, coverage: float | None = None) -> list[float]:
        """The probability that the stack works at the end of each interval."""
        if coverage is not None and not 0 <= coverage <= 1:
            raise InputError("Must lie between 0 and 1.", "coverage")
        states = self._states([self.interval_days] * self.intervals, self.repair, self.findings)
        return self._reliability(states, np.array([self.coverage if coverage is None else coverage]))[0].tolist()

    def _uncertain(self, quantiles: Quantiles, states: dict[str, Array]) -> dict[str, Any]:
        points, weights = leggauss(96)
        coverages = quantiles(np.r_[0.025, 0.5, 0.975, (points + 1) / 2])

        def summary(values: Array) -> dict[str, float]:
            mean = float(values[3:] @ weights / 2)
            deviation = math.sqrt((values[3:] - mean) ** 2 @ weights / 2)
            return {
                "mean": mean,
                "deviation": deviation,
                **dict(zip(("low", "median", "high"), values[:3].tolist(), strict=True)),
            }

        levels = np.linspace(0.005, 0.995, 100)
        tests = np.unique(np.linspace(0, self.intervals - 1, _MOST_DISTRIBUTIONS).round().astype(int))
        spread = self._reliability({key: rows[tests] for key, rows in states.items()}, quantiles(levels))
        return {
            "coverage": summary(coverages),
            "distribution": {"coverage": quantiles(levels).tolist(), "cumulative": levels.tolist()},
            # Reliability never falls as coverage rises, so its percentiles are at those of the coverage.
            "reliability": [summary(column) for column in self._reliability(states, coverages).T],
            "reliability_distributions": [
                {"test": test + 1, "reliability": column, "cumulative": levels.tolist()}
                for test, column in zip(tests.tolist(), spread.T.tolist(), strict=True)
            ],
        }

    def _case(self, interval: float, repair: str) -> dict[str, Any]:
        """Whole intervals only: a short last one would look like a recovery."""
        ends = interval * np.arange(1, max(math.floor(self.interval_days * self.intervals / interval + 1e-9), 1) + 1)
        found = self._reliability(self._states([interval] * len(ends), repair, ()), np.array([self.coverage]))[0]
        return {
            "interval_days": interval,
            "repair": repair,
            "days": ends.tolist(),
            "reliability": found.tolist(),
            "lowest": float(found.min()),
        }

    @property
    def is_heavy(self) -> bool:
        return len(self.components) * self.intervals * self.interval_days > 100_000 or len(self.components) > 40

    def _cautions(self, by_interval: Sequence[dict[str, Any]]) -> Iterator[str]:
        if self.coverage == 1 and any(g.kind == "redundant" and g.coverage is None for g in self.groups):
            yield "The coverage factor is 1: redundancy is taken never to fail, so this reliability is an upper bound."
        if any(longer["lowest"] > shorter["lowest"] + 1e-12 for shorter, longer in itertools.pairwise(by_interval)):
            yield (
                "A longer test interval comes out more reliable here, which is no reason to test less often: "
                "the model lets a component make only one move in an interval, and counts whole intervals only."
            )

    def solve(self) -> dict[str, Any]:
        states = self._states([self.interval_days] * self.intervals, self.repair, self.findings)
        has_rates = not any(part.probabilities for part in self.components)
        lengths = sorted(
            {
                days
                for days in (self.interval_days, *self.compare_interval_days)
                if self.interval_days * self.intervals / days <= 10 * MAX_INTERVALS
            }
        )
        by_interval = [self._case(days, self.repair) for days in lengths] if has_rates else []
        return {
            "days": [self.interval_days * number for number in range(1, self.intervals + 1)],
            "coverage": self.coverage,
            "reliability": self.reliability(),
            "perfect_coverage": self._reliability(states, np.ones(1), everywhere=True)[0].tolist(),
            "uncertain_coverage": {name: self._uncertain(model(self.experts), states) for name, model in MODELS.items()}
            if self.experts
            else None,
            "components": [
                {"id": key, "states": dict(zip(STATES, rows.T.tolist(), strict=True))} for key, rows in states.items()
            ],
            "groups": [
                {"id": group.id, "failed": self._failed(group.id, states, np.array([self.coverage]))[0].tolist()}
                for group in self.groups
            ],
            "learned_rates": [{"id": key, **row} for key, row in self._learned.items()],
            "notes": list(self._cautions(by_interval)),
            "by_interval": by_interval,
            "by_repair": [self._case(self.interval_days, repair) for repair in REPAIRS] if has_rates else [],
        }
