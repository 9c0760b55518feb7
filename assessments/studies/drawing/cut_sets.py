"""The few cut sets that a drawing marks."""

from typing import Any

from riskengine import InputError
from riskengine.doors.study_editing import is_fault_tree
from riskengine.network import Network
from riskengine.support.graphs import graph_of, reached_from
from riskengine.support.spelling import significant

_MARKED, _MOST_NODES = 3, 400


def dominant_cut_sets(network: Network, result: dict[str, Any], chosen: str = "") -> dict[str, Any] | None:
    """Those of the chosen gate, or else of the target, or of a bow-tie's top event. None if they take long to find."""
    if "target" not in result:
        return None
    nodes, target = {node.id: node for node in network.nodes}, result["target"]["node"]
    key = chosen if chosen in nodes and nodes[chosen].inputs else target
    key = nodes[key].inputs[0] if nodes[key].kind == "event_tree" else key
    found = result.get("cut_sets") if key == target else None
    if not found:
        towards_inputs = graph_of({node.id: node.inputs for node in network.nodes}).reverse(copy=False)
        behind = [nodes[other] for other in reached_from(towards_inputs, [key])]
        if not 1 < len(behind) <= _MOST_NODES or not is_fault_tree(behind):
            return None
        try:
            if Network.model_construct(nodes=tuple(behind)).is_heavy:
                return None
            found = network.cut_sets(key, _MARKED)
        except InputError:
            return None
    sets = [one for one in found["sets"][:_MARKED] if one["events"]]
    marks: dict[str, list[int]] = {}
    for rank, one in enumerate(sets, 1):
        for event in one["events"]:
            marks.setdefault(event, []).append(rank)
    lines = [f"{' · '.join(one['events'])}: {significant(one['probability'])}" for one in sets]
    title = f"Dominant cut sets of {key}" + ", before evidence" * bool(network.evidence)
    return {"title": title, "lines": lines, "marks": marks} if sets else None
