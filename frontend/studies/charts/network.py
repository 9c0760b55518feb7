"""A network's drawing for a page, with its probabilities on the nodes and a link on each name and state."""

from typing import Any
from xml.etree.ElementTree import tostring

from django.utils.safestring import SafeString

from assessments.studies.drawing.svg import Picture
from frontend.studies.evidence import Address
from riskengine.support.graphs import graph_of, reached_from

_MOST_NODES, _MOST_EDGES = 400, 900


def _nearest(nodes: dict[str, Any], centre: str) -> dict[str, Any]:
    if len(nodes) <= _MOST_NODES and sum(len(node.inputs) for node in nodes.values()) <= _MOST_EDGES:
        return nodes
    around = graph_of({key: node.inputs for key, node in nodes.items()})
    around.add_edges_from([(target, source) for source, target in around.edges])
    nearest = set(reached_from(around, [centre])[:125])
    return {key: node for key, node in nodes.items() if key in nearest}


def drawing(
    network: Any,
    marginals: dict[str, dict[str, Any]],
    chosen: str,
    address: Address,
    cut_sets: dict[str, Any] | None = None,
) -> dict[str, Any]:
    nodes = _nearest({node.id: node for node in network.nodes}, chosen)
    marks = cut_sets["marks"] if cut_sets else {}
    picture = Picture(list(nodes.values()), marginals, network.evidence, marks, chosen, address)
    root = picture.svg()
    root.attrib |= {
        "style": f"max-width: {picture.width}px; min-width: {round(picture.width * 0.75)}px",
        "role": "group",
        "aria-label": "The network, with its probabilities",
    }
    # ElementTree has escaped every name.
    svg = SafeString(tostring(root, "unicode"))
    return {"svg": svg, "left_out": len(network.nodes) - len(nodes), "cut_sets": cut_sets}
