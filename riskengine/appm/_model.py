from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime
from statistics import fmean
from typing import Annotated, Any

from pydantic import Field

from riskengine._errors import InputError, Problem
from riskengine.appm._parts import (
    HEADLINES,
    SCORES,
    UNKNOWN,
    Action,
    Barrier,
    Findings,
    LevelledNode,
    Review,
    Rif,
    ScoreRow,
    score_table_problems,
)
from riskengine.appm._plan import Plan, Scorecard
from riskengine.network import Evidence, Network
from riskengine.network._model import MAX_NODES, Given
from riskengine.network._nodes import node_states, worst_state
from riskengine.support.schema import Id, Number, entries, ids, raw_id, repeated_ids, unknown

_PUBLISHED_TABLE = ((0.4, 0.1), (0.25, 0.25), (0.2, 0.275), (0.15, 0.375))


class Appm(Network):
    """``evidence`` may score a RIF. It is laid over the reviews, and is not part of their history."""

    nodes: Annotated[tuple[LevelledNode, ...], Field(min_length=1, max_length=MAX_NODES)]
    kick_node: Id = "kick"
    detection_node: Id = "detection"
    blowout_node: Id = "blowout"
    barriers: Annotated[tuple[Barrier, ...], Field(max_length=200)] = ()
    rifs: Annotated[tuple[Rif, ...], Field(max_length=200)] = ()
    rif_table: tuple[ScoreRow, ...] = Field(
        default=tuple(
            ScoreRow.model_construct(score=score, if_working=working, if_failed=failed)  # type: ignore[arg-type]
            for score, (working, failed) in zip(SCORES, _PUBLISHED_TABLE, strict=True)
        )
    )
    stop_criterion: Annotated[Number, Field(gt=0, le=1)] | None = None
    reviews: Annotated[tuple[Review, ...], Field(max_length=5000)] = ()
    actions: Annotated[tuple[Action, ...], Field(max_length=500)] = ()

    @classmethod
    def _cross_check(cls, document: dict[str, Any]) -> Iterator[Problem]:
        nodes, rifs = entries(document, "nodes"), entries(document, "rifs")
        plain = [{key: value for key, value in node.items() if key != "level"} for _, node in nodes]
        on_nodes = [
            one if raw_id(one.get("node")) not in ids(rifs) and one.get("state") != UNKNOWN else None
            for _, one in entries(document, "evidence")
        ]
        yield from super()._cross_check(document | {"nodes": plain, "evidence": on_nodes})
        yield from (problem for problem in repeated_ids(nodes + rifs) if problem.place.startswith("rifs"))
        yield from repeated_ids(entries(document, "barriers"), "node")
        for place, rif in rifs:
            if not rif.get("events"):
                yield Problem(f"{place}.events", f"'{rif.get('id', 'This RIF')}' acts on no event. Name at least one.")

    def _problems(self) -> Iterator[Problem]:
        two_state = {node.id for node in self.nodes if len(node_states(node)) == 2}
        named = [(f"{key}_node", getattr(self, f"{key}_node")) for key in HEADLINES]
        named += [(f"barriers[{index}].node", barrier.node) for index, barrier in enumerate(self.barriers)]
        named += [(f"rifs[{index}].events", key) for index, rif in enumerate(self.rifs) for key in rif.events]
        for place, key in named:
            yield from unknown(place, key, two_state, "event")
        yield from score_table_problems(self.rif_table)
        allowed = self._allowed()
        found = [
            (f"{key}[{index}]", "subject", "finding", one.subject, one.finding)
            for key in ("reviews", "actions")
            for index, one in enumerate(getattr(self, key))
        ]
        found += [
            (f"evidence[{index}]", "node", "state", one.node, one.state)
            for index, one in enumerate(self.evidence)
            if one.state or one.node in self._rif_ids
        ]
        for place, of, what, subject, finding in found:
            yield from unknown(f"{place}.{of}", subject, allowed, "RIF or node")
            if subject in allowed and finding not in (*allowed[subject], UNKNOWN):
                yield Problem(f"{place}.{what}", f"For '{subject}', give {', '.join(allowed[subject])} or {UNKNOWN}.")

    def _dates(self) -> Iterator[tuple[str, datetime]]:
        return ((f"reviews[{index}].date", review.date) for index, review in enumerate(self.reviews))

    @property
    def _rif_ids(self) -> list[str]:
        return [rif.id for rif in self.rifs]

    def _allowed(self) -> dict[str, tuple[str, ...]]:
        return {node.id: node_states(node) for node in self.nodes} | dict.fromkeys(self._rif_ids, SCORES)

    def states_of(self, id: str) -> tuple[str, ...]:
        return SCORES if id in self._rif_ids else super().states_of(id)

    @property
    def odds_factors(self) -> dict[str, float]:
        return {row.score: row.odds_factor for row in self.rif_table}

    def findings(self) -> Findings:
        """What is known now of each RIF and node: the latest review, or the evidence laid over it."""
        found = {review.subject: review.finding for review in sorted(self.reviews, key=lambda review: review.date)}
        found |= {one.node: one.state or UNKNOWN for one in self.evidence if not one.likelihoods}
        return {subject: finding for subject, finding in found.items() if finding != UNKNOWN}

    def _as_evidence(self, findings: Findings) -> list[Evidence]:
        rifs, evidence = {rif.id: rif for rif in self.rifs}, []
        for subject, finding in findings.items():
            if finding != UNKNOWN and subject not in rifs:
                evidence.append(Evidence(node=subject, state=finding))
            elif finding != UNKNOWN:
                for key in dict.fromkeys(rifs[subject].events):
                    failed = worst_state(node := self.node(key))
                    odds = tuple(self.odds_factors[finding] if state == failed else 1 for state in node_states(node))
                    evidence.append(Evidence(node=key, likelihoods=odds))
        return evidence

    def as_network(self) -> Network:
        evidence = (*self._as_evidence(self.findings()), *(one for one in self.evidence if not one.state))
        aim = {
            "target": self.target or self.blowout_node,
            "target_state": self.target_state,
            "list_cut_sets": self.list_cut_sets,
        }
        return Network.model_construct(None, nodes=self.nodes, evidence=evidence, **aim)  # type: ignore[arg-type]

    def _scores(self, marginals: Mapping[str, Mapping[str, float]]) -> dict[str, dict[str, float]]:
        """An unscored RIF's chances are those that its events lead one to expect, on average."""
        findings, scores = self.findings(), dict[str, Any]()
        for rif in self.rifs:
            failed = fmean(marginals[key][worst_state(self.node(key))] for key in rif.events)
            expected = {row.score: failed * row.if_failed + (1 - failed) * row.if_working for row in self.rif_table}
            scores[rif.id] = (
                {score: float(score == findings[rif.id]) for score in SCORES} if rif.id in findings else expected
            )
        return scores

    def marginals(self, evidence: Given = None, targets: Iterable[str] | None = None) -> dict[str, dict[str, Any]]:
        given = self.parse(self.to_dict() | {"evidence": [one.to_dict() for one in self._joined(evidence)]})
        found = given.as_network().marginals()
        found |= given._scores(found)
        return found if targets is None else {key: found[key] for key in targets if self.states_of(key)}

    def rate_factors(self, acts_on: Mapping[str, Iterable[str]]) -> dict[str, float]:
        """For each thing that RIFs act on, such as a well's failure mode, the product of their scores' odds factors."""
        if problems := [problem for key in acts_on for problem in unknown("acts_on", key, self._rif_ids, "RIF")]:
            raise InputError(problems)
        findings, factors = self.findings(), dict[str, float]()
        for key in acts_on.keys() & findings.keys():
            for thing in set(acts_on[key]):
                factors[thing] = factors.get(thing, 1) * self.odds_factors[findings[key]]
        return dict(sorted(factors.items()))

    @property
    def is_heavy(self) -> bool:
        runs = 3 * len(self.rifs) + len(self.barriers) + len(self.reviews) + len(self.actions)
        return super().is_heavy or runs * len(self.nodes) > 10_000

    def solve(self) -> dict[str, Any]:
        result = super().solve()
        result["marginals"] |= self._scores(result["marginals"])
        scorecard = Scorecard(
            nodes=self.nodes,
            headline_nodes={key: getattr(self, f"{key}_node") for key in HEADLINES},
            stop_criterion=self.stop_criterion,
            barriers=self.barriers,
            rifs=self.rifs,
            reviews=self.reviews,
            actions=self.actions,
            findings=self.findings(),
            soft_evidence=[one for one in self.evidence if not one.state],
            as_evidence=self._as_evidence,
        )
        return result | Plan(scorecard).figures(**result["target"])
