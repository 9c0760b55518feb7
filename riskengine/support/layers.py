"""Lays a directed graph out in ranks, with few crossings. Positions run across a rank; drawings choose the axes."""

import itertools
from bisect import bisect_right, insort
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence

import numpy as np

Point = tuple[int, float]
Edge = tuple[str, str]
_SWEEPS = 8


def _crossings(ranks: list[list[Hashable]], onward: Mapping[Hashable, list[Hashable]]) -> int:
    count = 0
    for rank, following in itertools.pairwise(ranks):
        place, seen = {node: index for index, node in enumerate(following)}, list[int]()
        for node in rank:
            for end in sorted(place[other] for other in onward[node]):
                count += len(seen) - bisect_right(seen, end)
                insort(seen, end)
    return count


def _untangled(
    ranks: list[list[Hashable]], onward: Mapping[Hashable, list[Hashable]], back: Mapping[Hashable, list[Hashable]]
) -> list[list[Hashable]]:
    """Sorts each rank by where its neighbours stand, to and fro, and keeps the best order met."""
    orders = [[list(rank) for rank in ranks]]
    for sweep in range(_SWEEPS):
        neighbours, sequence = (back, ranks) if sweep % 2 else (onward, ranks[::-1])
        for settled, rank in itertools.pairwise(sequence):
            place = {node: index for index, node in enumerate(settled)}
            pull = {n: sum(place[o] for o in neighbours[n]) / len(neighbours[n]) for n in rank if neighbours[n]}
            moved = iter(sorted(pull, key=pull.__getitem__))
            rank[:] = [next(moved) if node in pull else node for node in rank]
        orders.append([list(rank) for rank in ranks])
    return min(orders, key=lambda order: _crossings(order, onward))


def lay_out(
    rank_of: Mapping[str, int], edges: Sequence[Edge], size: Mapping[str, float], lane: float
) -> tuple[dict[str, Point], list[list[Point]], float]:
    """Each node's place, each edge's points, and the breadth. Every edge must lead to a higher rank."""
    from scipy.optimize import isotonic_regression

    level: dict[Hashable, int] = dict(rank_of.items())
    onward, back = defaultdict[Hashable, list[Hashable]](list), defaultdict[Hashable, list[Hashable]](list)
    chains = []
    for index, (start, end) in enumerate(edges):
        bends = {(index, rank): rank for rank in range(rank_of[start] + 1, rank_of[end])}
        level.update(bends.items())
        chains.append([start, *bends, end])
        for a, b in itertools.pairwise(chains[-1]):
            onward[a].append(b)
            back[b].append(a)
    ranks: list[list[Hashable]] = [[] for _ in range(max(level.values(), default=0) + 1)]
    for node, rank in level.items():
        ranks[rank].append(node)
    ranks = [rank for rank in _untangled(ranks, onward, back) if rank]

    extent = dict.fromkeys(level, lane)
    extent.update(size.items())
    packed = [np.cumsum(sizes := np.array([extent[n] for n in rank])) - sizes / 2 for rank in ranks]
    across = {
        n: x - row[-1] / 2 for rank, row in zip(ranks, packed, strict=True) for n, x in zip(rank, row, strict=True)
    }
    for sweep in range(2 * _SWEEPS):
        for members, row in list(zip(ranks, packed, strict=True))[:: 1 if sweep % 2 else -1]:
            around = [back[node] + onward[node] or [node] for node in members]
            wanted = np.array([sum(across[other] for other in others) / len(others) for others in around])
            # The nearest positions that keep the order and the spacing.
            slack = isotonic_regression(wanted - row, weights=list(map(len, around))).x
            across.update(zip(members, (slack + row).tolist(), strict=True))
    low = min((across[node] - extent[node] / 2 for node in level), default=0)
    high = max((across[node] + extent[node] / 2 for node in level), default=0)
    point = {node: (level[node], round(across[node] - low, 1)) for node in level}
    return {node: point[node] for node in rank_of}, [[point[n] for n in chain] for chain in chains], round(high - low)
