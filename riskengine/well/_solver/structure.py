"""The cavity graph that is in force at one time, compiled once and shared by every well that has it.

Failure modes that open exactly the same connections are one Boolean variable, a link. A link is open when any of its
modes is failed, so its exposure H and its rate λ (per hour) are the sums of theirs. The structure function φ of the
links is true when some route leads from a reservoir to the environment.
"""

from collections import deque
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property, lru_cache
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from riskengine._diagram import Array, Diagram, Flags
from riskengine.well._model.dated import LATEST, connections_at
from riskengine.well._model.schema import Well
from riskengine.well._solver.reachability import leak_diagram
from riskengine.well._solver.sweep import END, START, Step

Pair = tuple[str, str]


class Way(NamedTuple):
    """A connection, reduced to what decides a structure. With no openers it is always open."""

    source: str
    target: str
    both_ways: bool
    openers: tuple[str, ...]


@dataclass(frozen=True)
class Arc:
    """One direction of a connection, opened by one link, or always open."""

    source: str
    target: str
    link: int | None


class Structure:
    """``links`` lists each link's modes, by their rows in ``modes``."""

    def __init__(
        self,
        kinds: tuple[tuple[str, str | None], ...],
        modes: tuple[str, ...],
        connections: tuple[Way, ...],
    ) -> None:
        self.modes = modes
        self.reservoirs = [cavity for cavity, kind in kinds if kind == "reservoir"]
        self.environments = {cavity for cavity, kind in kinds if kind == "environment"}
        self._rank = _narrow_order(self.reservoirs, self.environments, connections)
        opens, always_open = self._directions(connections)
        members: dict[tuple[Pair, ...], list[int]] = {}
        for index, mode in enumerate(modes):
            if mode in opens:
                members.setdefault(tuple(sorted(opens[mode])), []).append(index)
        ordered = sorted(members, key=lambda pairs: min(map(self._position, pairs)))
        self._pairs = ordered
        self.links = [members[pairs] for pairs in ordered]
        self.link_of = {modes[index]: link for link, indices in enumerate(self.links) for index in indices}
        self.arcs = [Arc(*pair, None) for pair in sorted(always_open)]
        self.arcs += [Arc(*pair, link) for link, pairs in enumerate(ordered) for pair in pairs]
        self.leaving: dict[str, list[Arc]] = {cavity: [] for cavity, _ in kinds}
        for arc in self.arcs:
            self.leaving[arc.source].append(arc)
        self.membership = np.zeros((len(self.links), len(modes)))
        for link, rows in enumerate(self.links):
            self.membership[link, rows] = 1

    def _directions(self, connections: tuple[Way, ...]) -> tuple[dict[str, set[Pair]], set[Pair]]:
        """Those that each mode opens, and those always open. None leaves the environment or enters a reservoir."""
        opens: dict[str, set[Pair]] = {}
        always_open: set[Pair] = set()
        for way in connections:
            directions = {(way.source, way.target), *[(way.target, way.source)] * way.both_ways}
            useful = {(a, b) for a, b in directions if a not in self.environments and b not in self.reservoirs}
            if not way.openers:
                always_open |= useful
            for mode in way.openers if useful else ():
                opens.setdefault(mode, set()).update(useful)
        return opens, always_open

    def _position(self, pair: Pair) -> list[int]:
        # The environment touches cavities everywhere; an outlet belongs beside its own cavity.
        ranks = [self._rank.get(cavity, len(self._rank)) for cavity in pair if cavity not in self.environments]
        return [max(ranks), min(ranks)]

    @cached_property
    def diagram(self) -> Diagram:
        ends = dict.fromkeys(self.reservoirs, START) | dict.fromkeys(self.environments, END)
        groups: dict[int | Arc, list[Arc]] = {}
        for arc in self.arcs:
            if arc.source in self._rank and arc.source != arc.target:
                groups.setdefault(arc if arc.link is None else arc.link, []).append(arc)
        # A stable sort of the links' own order, which puts what is always open among them.
        places: dict[int | None, list[int]] = {
            link: min(self._position(pair) for pair in pairs) for link, pairs in enumerate(self._pairs)
        }
        ordered = sorted(
            groups.values(),
            key=lambda arcs: places.get(arcs[0].link) or self._position((arcs[0].source, arcs[0].target)),
        )
        steps = [
            Step(arcs[0].link, tuple((ends.get(a.source, a.source), ends.get(a.target, a.target)) for a in arcs))
            for arcs in ordered
        ]
        return leak_diagram(steps, [cavity for cavity in self._rank if cavity not in ends], len(self.links))

    def per_link(self, per_mode: Array | Flags) -> Array:
        """Exposures and rates of modes in parallel add up."""
        return self.membership @ per_mode

    def links_of(self, modes: Iterable[str]) -> frozenset[int]:
        return frozenset(self.link_of[mode] for mode in modes if mode in self.link_of)

    def reached(self, open_links: Collection[int]) -> dict[str, str | None]:
        """Each cavity that fluid reaches, nearest first, with the cavity it came from."""
        came_from: dict[str, str | None] = dict.fromkeys(self.reservoirs)
        queue = deque(came_from)
        while queue:
            for arc in self.leaving[queue.popleft()]:
                if arc.target not in came_from and (arc.link is None or arc.link in open_links):
                    came_from[arc.target] = arc.source
                    queue.append(arc.target)
        return came_from

    def route(self, open_links: Collection[int]) -> tuple[str, ...] | None:
        """The shortest open route from reservoir to environment."""
        came_from = self.reached(open_links)
        cavity = next((cavity for cavity in came_from if cavity in self.environments), None)
        route = []
        while cavity is not None:
            route.append(cavity)
            cavity = came_from[cavity]
        return tuple(reversed(route)) or None

    def minimal(self, links: Iterable[int], already_open: frozenset[int]) -> frozenset[int]:
        """Drop links that the leak does not need."""
        needed = set(links) - already_open
        for link in sorted(needed):
            if self.route((needed - {link}) | already_open):
                needed.remove(link)
        return frozenset(needed)


def _narrow_order(reservoirs: list[str], environments: set[str], connections: tuple[Way, ...]) -> dict[str, int]:
    """Order cavities so that few are half finished at any point: the diagram grows with that number."""
    neighbours: dict[str, set[str]] = {reservoir: set() for reservoir in reservoirs}
    for source, target, _, _ in connections:
        if not environments & {source, target}:
            neighbours.setdefault(source, set()).add(target)
            neighbours.setdefault(target, set()).add(source)
    rank = {reservoir: index for index, reservoir in enumerate(reservoirs)}
    waiting = {cavity: around - set(rank) for cavity, around in neighbours.items()}

    def cost(cavity: str) -> tuple[int, int, int, str]:
        placed = [other for other in neighbours[cavity] if other in rank]
        finished = sum(waiting[other] == {cavity} for other in placed)
        return (
            bool(waiting[cavity]) - finished,
            min(map(rank.__getitem__, placed)),
            len(waiting[cavity]),
            cavity,
        )

    while candidates := {cavity for placed in rank for cavity in waiting[placed]}:
        chosen = min(candidates, key=cost)
        rank[chosen] = len(rank)
        for other in neighbours[chosen]:
            waiting[other].discard(chosen)
    return rank


@lru_cache(maxsize=256)
def _shared_structure(
    kinds: tuple[tuple[str, str | None], ...], modes: tuple[str, ...], ways: tuple[tuple[Any, ...], ...]
) -> Structure:
    return Structure(kinds, modes, tuple(map(Way._make, ways)))


def structure_of(well: Well, at: datetime = LATEST) -> Structure:
    """The graph in force at a time; by default, after the well's last change."""
    return _shared_structure(
        tuple(map(attrgetter("id", "kind"), well.cavities)),
        tuple(well.modes),
        tuple(map(attrgetter("source", "target", "both_ways", "opened_by"), connections_at(well, at))),
    )
