"""The nodes that a network's result is about."""

from typing import Any

from riskengine.network import Network


def as_solved(model: Network, result: dict[str, Any]) -> Network:
    """With each group's events, and without the nodes that a dense network left unsolved."""
    if type(model) is not Network:
        return model
    whole = model.as_network()
    return whole.model_copy(update={"nodes": tuple(node for node in whole.nodes if node.id in result["marginals"])})
