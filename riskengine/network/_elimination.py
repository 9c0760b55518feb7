"""The order in which variables are summed out, and what that will cost, found before any table is multiplied."""

import heapq
import math
from collections.abc import Sequence

from riskengine._errors import TooLargeError

MAX_CLIQUE_CELLS = 1 << 24
MAX_TOTAL_CELLS = 100_000_000


def plan_cliques(scopes: Sequence[Sequence[int]], sizes: Sequence[int]) -> list[tuple[int, ...]]:
    """Each variable, in the order of least fill-in, followed by those it is joined to when its turn comes."""
    around: list[set[int]] = [set() for _ in sizes]
    for scope in scopes:
        for variable in scope:
            around[variable].update(other for other in scope if other != variable)

    def cost(variable: int) -> tuple[float, float]:
        others = around[variable]
        if len(others) > 60 or (cells := sizes[variable] * math.prod(sizes[o] for o in others)) > MAX_CLIQUE_CELLS:
            return math.inf, math.inf
        return sum(len(others - around[other]) - 1 for other in others), cells

    costs = {variable: cost(variable) for variable in range(len(sizes))}
    heap = sorted((own, variable) for variable, own in costs.items())
    order, total = [], 0.0
    while heap:
        own, variable = heapq.heappop(heap)
        if costs.get(variable) != own:
            continue
        total += own[1]
        if total > MAX_TOTAL_CELLS:
            raise TooLargeError(
                f"The network is too dense to solve exactly: it needs a table of over {MAX_CLIQUE_CELLS:,} cells, "
                f"or over {MAX_TOTAL_CELLS:,} in all."
            )
        del costs[variable]
        order.append(variable)
        others = around[variable]
        affected = set(others)
        for other in others:
            around[other].discard(variable)
            for joined in others - around[other] - {other}:
                affected |= around[other] & around[joined]
                around[other].add(joined)
        for other in affected - {variable}:
            costs[other] = cost(other)
            heapq.heappush(heap, (costs[other], other))
    turn = {variable: position for position, variable in enumerate(order)}
    return [(variable, *sorted(around[variable], key=turn.__getitem__)) for variable in order]
