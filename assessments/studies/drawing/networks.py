"""The networks of methods that have more to draw than the nodes that they solve."""

from collections.abc import Sequence
from typing import Any

from riskengine.appm import Appm
from riskengine.bop import Bop
from riskengine.doors.study_editing import SCORES
from riskengine.network import Evidence, Network, Node

Document = dict[str, Any]

AS_FINDING = {"true": "failed", "false": "sound"}
_AS_STATE = {finding: state for state, finding in AS_FINDING.items()}


def with_rifs(study: Appm, findings: dict[str, str]) -> Network:
    """Only to be drawn: each RIF is a child of the events that it acts on."""
    rifs = (
        Node.model_construct(id=r.id, name=r.name, kind="table", inputs=r.events, states=SCORES) for r in study.rifs
    )
    evidence = tuple(Evidence(node=key, state=state) for key, state in findings.items())
    return Network.model_construct(nodes=(*study.nodes, *rifs), evidence=evidence)


def node_id(key: str, test: int) -> str:
    return f"{key} ({test})"


def _slice(study: Bop, result: Document, test: int) -> list[tuple[Node, dict[str, float]]]:
    """The nodes are only drawn, so they need no tables."""

    def node(part: Any, kind: Any, inputs: list[str], chances: dict[str, float]) -> tuple[Node, dict[str, float]]:
        states = tuple(chances) if kind == "table" else ()
        made = Node.model_construct(
            id=node_id(part.id, test), name=part.name, kind=kind, inputs=tuple(inputs), states=states
        )
        return made, chances

    found = []
    for part, row in zip(study.components, result["components"], strict=True):
        chances = {state: values[test - 1] for state, values in row["states"].items()}
        if part.probabilities:
            chances = {state: chances[finding] for state, finding in AS_FINDING.items()}
        kind = "basic" if part.probabilities and test == 1 else "table"
        found.append(node(part, kind, [node_id(part.id, 1)] if test > 1 else [], chances))
    for group, row in zip(study.groups, result["groups"], strict=True):
        coverage = study.coverage if group.coverage is None else group.coverage
        kind = "or" if group.kind == "series" else "and" if coverage == 1 else "table"
        failed = row["failed"][test - 1]
        found.append(
            node(group, kind, [node_id(key, test) for key in group.members], {"true": failed, "false": 1 - failed})
        )
    return found


def stack_at(study: Bop, result: Document, tests: Sequence[int]) -> tuple[Network, dict[str, dict[str, float]]]:
    """A preventer's dynamic network at the first test and at most one other, and its nodes' probabilities."""
    pairs = [pair for test in tests for pair in _slice(study, result, test)]
    marginals = {node.id: chances for node, chances in pairs}
    evidence = [
        Evidence.model_construct(node=key, state=one.state if one.state in marginals[key] else _AS_STATE[one.state])
        for one in study.findings
        if (key := node_id(one.component, one.interval)) in marginals
    ]
    return Network.model_construct(nodes=tuple(node for node, _ in pairs), evidence=tuple(evidence)), marginals
