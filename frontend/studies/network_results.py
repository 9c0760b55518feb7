"""What the results of any network show: the drawing, the evidence, and prior beside posterior."""

import math
from functools import cache
from typing import Any

from django.http import HttpRequest

from assessments.studies.drawing.cut_sets import dominant_cut_sets
from frontend.studies.charts.network import drawing
from frontend.studies.charts.tornado import tornado
from frontend.studies.evidence import Address
from frontend.studies.network_tables import KINDS
from frontend.studies.screen import Document

_MOST_ROWS = 400


def _ratio(posterior: float, prior: float) -> float:
    return posterior / prior if prior else math.nan


def _changes(network: Any, result: Document) -> list[Document]:
    """Causes come first, by how much the evidence moves them."""
    rows, observed = [], {one.node for one in network.evidence}
    for node in network.nodes:
        priors = result["priors"][node.id]
        for state in ["true"] if set(priors) == {"true", "false"} else priors:
            prior, posterior = priors[state], result["marginals"][node.id][state]
            ratio = None if isinstance(prior, list) or isinstance(posterior, list) else _ratio(posterior, prior)
            rows.append({"node": node, "state": state, "prior": prior, "posterior": posterior, "ratio": ratio})
    if observed:
        rows.sort(
            key=lambda row: (
                row["node"].id in observed,
                bool(row["node"].inputs),
                -(row["ratio"] if (row["ratio"] or 0) > 0 else 0),
            )
        )
    return rows


def _parameter(row: Document) -> str:
    state = "" if row["state"] == "true" else f" = {row['state']}"
    return f"{row['node']}{state}" + (f" given {', '.join(row['given'])}" if row["given"] else "")


def network_context(network: Any, result: Document, request: HttpRequest) -> Document:
    address, nodes = Address(request, network), {node.id: node for node in network.nodes}
    target = result["target"]
    chosen = nodes.get(request.GET.get("node", "")) or nodes[target["node"]]
    changes, explanation = _changes(network, result), result.get("explanation")
    base = result["marginals"][target["node"]][target["state"]]
    bars = [
        (_parameter(row), row["low"], row["high"])
        for row in result.get("sensitivity") or ()
        if row["low"] != row["high"]
    ]
    plain = network.as_network()
    return {
        # A template calls this only if it shows the drawing, which the editor's preview does not.
        "drawing": cache(
            lambda: drawing(plain, result["marginals"], chosen.id, address, dominant_cut_sets(plain, result, chosen.id))
        ),
        "address": address,
        "evidence": [(one, address.to(clear=one.node)) for one in network.evidence],
        "no_evidence": address.to(evidence="[]"),
        "chosen": chosen,
        "chosen_kind": KINDS.get(chosen.kind, chosen.kind),
        "chosen_states": [
            {
                "state": state,
                "prior": result["priors"][chosen.id][state],
                "posterior": posterior,
                "toggle": address.toggling(chosen.id, state),
                "aim": address.to(target=chosen.id, target_state=state),
            }
            for state, posterior in result["marginals"][chosen.id].items()
        ],
        "changes": changes[:_MOST_ROWS],
        "changes_left_out": max(len(changes) - _MOST_ROWS, 0),
        "tornado": tornado(bars[:15], base, "Parameter −10%", "Parameter +10%") if bars else None,
        "explained": [(nodes[key], state) for key, state in explanation["states"].items() if state != "false"]
        if explanation
        else [],
        "has_event_tree": any(node.kind == "event_tree" for node in network.nodes),
        "with_cut_sets": address.to(cut_sets="1"),
        "with_uncertainty": address.to(uncertainty="1"),
        "names": {key: node.name for key, node in nodes.items()},
    }
