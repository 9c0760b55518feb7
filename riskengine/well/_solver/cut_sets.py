"""Minimal cut sets at one instant, and the leak paths that they rank.

With P and w (per hour) for each mode, a cut set's term is Σ w_n Π_{m≠n} P_m / (1 − Π P_m), per hour. A leak path's
figure is the sum of its cut sets' terms. They overlap, so their sum overstates the exact frequency: it only ranks.
"""

import heapq
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from riskengine._diagram import Array, Indices
from riskengine.well._solver.route_search import greatest_link_sets, intensity_of
from riskengine.well._solver.structure import Structure

MAX_CUT_SETS = 100_000
_MOST_ROUTES = 3000
_MOST_STEPS = 30_000
_TOP_LINK_SETS = 30
_TOP_SETS_EACH = 50

Route = tuple[str, ...]


@dataclass(frozen=True)
class CutSet:
    failure_modes: tuple[str, ...]
    frequency_per_hour: float


class LeakPath:
    """A route of cavities, with the sum of its cut sets' terms in the cut-set form."""

    __slots__ = ("_ranking", "cavities", "frequency_per_hour")

    def __init__(self, cavities: Route, frequency_per_hour: float, ranking: "Ranking") -> None:
        self.cavities, self.frequency_per_hour, self._ranking = cavities, frequency_per_hour, ranking

    def __repr__(self) -> str:
        return f"LeakPath(cavities={self.cavities!r}, frequency_per_hour={self.frequency_per_hour!r})"

    @property
    def cut_set_count(self) -> int:
        return self._ranking.count_along(self.cavities)

    def cut_sets(self, most: int | None = None) -> list[CutSet]:
        """Greatest first. In a list that was cut short, there may be fewer than ``cut_set_count``."""
        return self._ranking.cut_sets_along(self.cavities, most)


class _Listing:
    """Cut sets as rows of mode indices, padded with −1, with those of one route together.

    ``unlisted`` holds the number and the summed terms of a route's further cut sets.
    """

    def __init__(self, by_route: dict[Route, list[tuple[int, ...]]], unlisted: dict[Route, tuple[int, float]]) -> None:
        self.unlisted = unlisted
        rows = [row for sets in by_route.values() for row in sets]
        width = max(map(len, rows), default=0)
        padded = [row + (-1,) * (width - len(row)) for row in rows]
        self.members = np.array(padded, dtype=np.intp).reshape(len(rows), width)
        ends = list(itertools.accumulate(map(len, by_route.values())))
        self.spans = dict(zip(by_route, itertools.starmap(slice, itertools.pairwise([0, *ends])), strict=True))
        self.columns = self.members.T.copy()
        self.routes = list(by_route)
        self.route_of_row = np.arange(len(ends)).repeat([len(sets) for sets in by_route.values()])
        self.route_lengths = np.array([len(route) for route in by_route])
        self.unlisted_terms = np.array([unlisted.get(route, (0, 0.0))[1] for route in by_route])


class Ranking:
    """Leak paths at one instant. Where cut sets are too many to list, only the greatest are found."""

    def __init__(self, structure: Structure, open_links: frozenset[int], exposure: Array, rate: Array) -> None:
        self._structure = structure
        listing = _complete_listing(structure, open_links)
        self.complete = listing is not None
        self._listing = listing or _top_listing(structure, open_links, exposure, rate)
        self._terms = _terms(self._listing.columns, exposure, rate)
        self.count = len(self._terms) if self.complete else None
        self.frequency_per_hour = float(self._terms.sum()) if self.complete else None

    @cached_property
    def paths(self) -> list[LeakPath]:
        listing = self._listing
        totals = np.bincount(listing.route_of_row, self._terms) + listing.unlisted_terms
        order = np.lexsort((listing.route_lengths, -totals))
        ranked = zip(order.tolist(), totals[order].tolist(), strict=True)
        return [LeakPath(listing.routes[index], total, self) for index, total in ranked]

    def count_along(self, route: Route) -> int:
        span = self._listing.spans[route]
        return span.stop - span.start + self._listing.unlisted.get(route, (0, 0.0))[0]

    def cut_sets_along(self, route: Route, most: int | None) -> list[CutSet]:
        span, modes = self._listing.spans[route], self._structure.modes
        order = span.start + (-self._terms[span]).argsort(kind="stable")[:most]
        return [
            CutSet(tuple([modes[row] for row in rows if row >= 0]), term)
            for rows, term in zip(self._listing.members[order].tolist(), self._terms[order].tolist(), strict=True)
        ]


def _terms(columns: Indices, exposure: Array, rate: Array) -> Array:
    """Σ w_n Π_{m≠n} P_m / (1 − Π P_m) for each cut set. A column holds one member of each."""
    # The padding reads the last entry, a mode that is failed for certain.
    by_mode = np.zeros((3, len(exposure) + 1))
    exposure = np.minimum(exposure, 600)
    by_mode[:2, :-1], by_mode[0, -1] = (-np.expm1(-exposure), np.exp(-exposure)), 1
    by_mode[2, :-1] = by_mode[1, :-1] * rate
    all_failed, some_working, total = np.ones(columns.shape[1]), np.zeros(columns.shape[1]), np.zeros(columns.shape[1])
    for failed, working, intensity in zip(*by_mode.take(columns, 1), strict=True):
        total = total * failed + all_failed * intensity
        some_working += all_failed * working
        all_failed *= failed
    return total / some_working


def _routes(structure: Structure, open_links: frozenset[int]) -> Iterator[frozenset[int] | None]:
    """The links of every route, and None for every other step so that the caller can count the work."""
    stack = [(cavity, frozenset({cavity}), frozenset[int]()) for cavity in structure.reservoirs]
    while stack:
        cavity, visited, links = stack.pop()
        yield links if cavity in structure.environments else None
        for arc in structure.leaving[cavity]:
            if arc.target not in visited:
                needed = links if arc.link is None or arc.link in open_links else links | {arc.link}
                stack.append((arc.target, visited | {arc.target}, needed))


@lru_cache(maxsize=128)
def _complete_listing(structure: Structure, open_links: frozenset[int]) -> _Listing | None:
    found: set[frozenset[int]] = set()
    for step, links in enumerate(_routes(structure, open_links)):
        if links is not None:
            found.add(links)
        if step > _MOST_STEPS or len(found) > _MOST_ROUTES:
            return None
    minimal: dict[int, list[int]] = {}
    for ordered in sorted(map(sorted, found), key=lambda links: (len(links), links)):
        mask = sum(1 << link for link in ordered)
        if not any(smaller & mask == smaller for smaller in minimal):
            minimal[mask] = ordered
    if sum(math.prod(len(structure.links[link]) for link in links) for links in minimal.values()) > MAX_CUT_SETS:
        return None
    by_route: dict[Route, list[tuple[int, ...]]] = {}
    for ordered in minimal.values():
        route = structure.route(open_links.union(ordered)) or ()
        members = (structure.links[link] for link in _along(structure, route, ordered))
        by_route.setdefault(route, []).extend(itertools.product(*members))
    return _Listing(by_route, {})


def _along(structure: Structure, route: Route, links: list[int]) -> list[int]:
    """Links in the order that the fluid meets them."""
    met = [arc.link for a, b in itertools.pairwise(route) for arc in structure.leaving[a] if arc.target == b]
    return sorted(links, key=met.index)


def _top_listing(structure: Structure, open_links: frozenset[int], exposure: Array, rate: Array) -> _Listing:
    failed, intensity = -np.expm1(-exposure), np.exp(-exposure) * rate
    by_mode = list(zip(failed.tolist(), intensity.tolist(), strict=True))
    by_link = list(zip(structure.per_link(failed).tolist(), structure.per_link(intensity).tolist(), strict=True))
    by_route: dict[Route, list[tuple[int, ...]]] = {}
    unlisted: dict[Route, tuple[int, float]] = {}
    for links in greatest_link_sets(structure, open_links, by_link, _TOP_LINK_SETS):
        route = structure.route(open_links | links) or ()
        beam: list[tuple[float, float, tuple[int, ...]]] = [(0.0, 1.0, ())]
        for link in _along(structure, route, list(links)):
            grown = [
                (w * by_mode[row][0] + p * by_mode[row][1], p * by_mode[row][0], (*rows, row))
                for w, p, rows in beam
                for row in structure.links[link]
            ]
            beam = heapq.nlargest(_TOP_SETS_EACH, grown)
        by_route.setdefault(route, []).extend(rows for _, _, rows in beam)
        if more := math.prod(len(structure.links[link]) for link in links) - len(beam):
            # Summed in closed form, which leaves out their divisors 1 − Π P. Those are the nearest to 1.
            rest = max(intensity_of(links, by_link) - sum(w for w, _, _ in beam), 0.0)
            count, total = unlisted.get(route, (0, 0.0))
            unlisted[route] = count + more, total + rest
    return _Listing(by_route, unlisted)
