"""A preventer study as its dynamic network: the stack at the first test and at a later one."""

from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, QueryDict

from assessments.studies.drawing.networks import AS_FINDING, node_id, stack_at
from frontend.shared.pages import whole_number
from frontend.studies.charts.network import drawing
from frontend.studies.screen import Document
from riskengine import InputError
from riskengine.bop import Bop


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
        new = f"{test}:{AS_FINDING.get(state, state)}:{component}"
        others = [tried for tried in before if tried.split(":", 2)[::2] != [str(test), component]]
        return self.to(**{"try": others if new in before else [*others, new]})


def network_context(study: Bop, result: Document, request: HttpRequest) -> Document:
    later = min(whole_number(request.GET.get("test")) or study.intervals, study.intervals)
    tests = sorted({1, later})
    network, marginals = stack_at(study, result, tests)
    links: Any = _Tries(
        request, {node_id(part.id, test): (test, part.id) for part in study.components for test in tests}
    )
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
