"""Evidence and the target, as an address spells them: the state so far, and one change to it."""

import json
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, QueryDict

from frontend.shared.forms import typed_number
from frontend.studies.screen import Document
from riskengine import InputError
from riskengine.support.documents import read_document


def varied_by(query: QueryDict, model: Document) -> Document:
    evidence = read_document(query.get("evidence") or "[]") if "evidence" in query else model.get("evidence", [])
    if not isinstance(evidence, list) or not all(isinstance(one, dict) for one in evidence):
        raise InputError("The evidence in this address cannot be read.")
    if changed := query.get("set") or query.get("clear"):
        evidence = [one for one in evidence if one.get("node") != changed]
    if "set" in query and "state" in query:
        evidence.append({"node": changed, "state": query["state"]})
    elif "set" in query:
        try:
            weights = list(map(typed_number, query.getlist("weight")))
        except ValueError as error:
            raise InputError(str(error)) from error
        evidence.append(
            {"node": changed, "likelihoods" if query.get("as") == "likelihoods" else "probabilities": weights}
        )
    varied: Document = {"evidence": evidence or None}
    if query.get("target"):
        varied |= {"target": query["target"], "target_state": query.get("target_state") or None}
    if query.get("uncertainty"):
        varied["uncertainty_samples"] = model.get("uncertainty_samples", 10_000)
    return varied | ({"list_cut_sets": True} if query.get("cut_sets") else {})


class Address:
    """Links that keep what is set, and change one thing."""

    def __init__(self, request: HttpRequest, network: Any) -> None:
        self._path = request.path
        self.kept = {
            key: request.GET.get(key, "")
            for key in ("version", "target", "target_state", "node", "prefer")
            if request.GET.get(key)
        }
        self.kept["evidence"] = json.dumps([one.to_dict() for one in network.evidence], separators=(",", ":"))
        self._hard = {one.node: one.state for one in network.evidence}

    def to(self, **changes: str) -> str:
        return f"{self._path}?{urlencode(self.kept | changes)}"

    def toggling(self, node: str, state: str) -> str:
        return self.to(clear=node) if self._hard.get(node) == state else self.to(set=node, state=state)
