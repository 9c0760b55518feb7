"""A preventer study as its dynamic network: the stack at the first test and at a later one."""

from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, QueryDict

from frontend.shared.pages import whole_number
from frontend.studies.charts.network import drawing
from frontend.studies.screen import Document
from riskengine import InputError
from riskengine.bop import Bop
from riskengine.network import Evidence, Network, Node

_AS_FINDING = {"true": "failed", "false": "sound"}
_AS_STATE = {finding: state for state, finding in _AS_FINDING.items()}


def _id(key: str, test: int) -> str:
    return f"{key} ({test})"


def with_tried(query: QueryDict, model: Document) -> list[Document]:
    """The logged findings, and over them those that the address tries, each as ``test:state:component``."""
    findings = {(str(one["interval"]), one["component"]): one for one in model.get("findings", ())}
    for tried in query.getlist("try"):
        if tried.count(":") < 2:
            raise InputError("The finding in this address cannot be read.")
        test, state, component = tried.split(":", 2)
        findings[test, component] = {"interval": test, "component": component, "state": state, "note": "Only tried"}
    return list(findings.values())


class _Tries:
    """Links for the drawing. A component's state tries that finding; a group cannot be found in a state."""

    def __init__(self, request: HttpRequest, components: dict[str, tuple[int, str]]) -> None:
        self._request, self._components = request, components

    def to(self, **changes: Any) -> str:
        return f"{self._request.path}?{urlencode(dict(self._request.GET.lists()) | changes, doseq=True)}"

    def toggling(self, node: str, state: str) -> str:
        if node not in self._components:
            return self.to(node=node)
        (test, component), before = self._components[node], self._request.GET.getlist("try")
        new = f"{test}:{_AS_FINDING.get(state, state)}:{component}"
        others = [tried for tried in before if tried.split(":", 2)[::2] != [str(test), component]]
        return self.to(**{"try": others if new in before else [*others, new]})


def _slice(study: Bop, result: Document, test: int) -> list[tuple[Node, dict[str, float]]]:
    """The nodes are only drawn, so they need no tables."""

    def node(part: Any, kind: Any, inputs: list[str], chances: dict[str, float]) -> tuple[Node, dict[str, float]]:
        states = tuple(chances) if kind == "table" else ()
        made = Node.model_construct(
            id=_id(part.id, test), name=part.name, kind=kind, inputs=tuple(inputs), states=states
        )
        return made, chances

    found = []
    for part, row in zip(study.components, result["components"], strict=True):
        chances = {state: values[test - 1] for state, values in row["states"].items()}
        if part.probabilities:
            chances = {state: chances[finding] for state, finding in _AS_FINDING.items()}
        kind = "basic" if part.probabilities and test == 1 else "table"
        found.append(node(part, kind, [_id(part.id, 1)] if test > 1 else [], chances))
    for group, row in zip(study.groups, result["groups"], strict=True):
        coverage = study.coverage if group.coverage is None else group.coverage
        kind = "or" if group.kind == "series" else "and" if coverage == 1 else "table"
        failed = row["failed"][test - 1]
        found.append(
            node(group, kind, [_id(key, test) for key in group.members], {"true": failed, "false": 1 - failed})
        )
    return found


def network_context(study: Bop, result: Document, request: HttpRequest) -> Document:
    later = min(whole_number(request.GET.get("test")) or study.intervals, study.intervals)
    tests = sorted({1, later})
    pairs = [pair for test in tests for pair in _slice(study, result, test)]
    marginals = {node.id: chances for node, chances in pairs}
    evidence = [
        Evidence.model_construct(node=key, state=one.state if one.state in marginals[key] else _AS_STATE[one.state])
        for one in study.findings
        if (key := _id(one.component, one.interval)) in marginals
    ]
    network = Network.model_construct(nodes=tuple(node for node, _ in pairs), evidence=tuple(evidence))
    links: Any = _Tries(request, {_id(part.id, test): (test, part.id) for part in study.components for test in tests})
    chosen = next((node for node in network.nodes if node.id == request.GET.get("node")), network.nodes[-1])
    offered = sorted({*range(2, study.intervals + 1, study.intervals // 12 + 1), later, study.intervals} - {1})
    return {
        "drawing": drawing(network, marginals, chosen.id, links),
        "chosen": chosen,
        "later_test": later,
        "later_tests": [(test, links.to(test=test)) for test in offered],
        "tried": len(request.GET.getlist("try")),
        "none_tried": links.to(**{"try": []}),
    }
