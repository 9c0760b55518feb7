"""What counts as a leak in each piece of a timeline: a Boolean function of the links, as a decision diagram.

For the whole well it is φ, "some route is open", of the graph then in force. For a breach it is the union of those
minimal cut sets of φ that hold one of the breach's failed modes.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from oxidd.bdd import BDDFunction, BDDManager

from riskengine._diagram import Array, Diagram, Flags, Indices, build_diagram
from riskengine._errors import TooLargeError
from riskengine.well._solver.structure import Structure
from riskengine.well._solver.sweep import MAX_DIAGRAM_NODES
from riskengine.well._solver.timeline import Timeline

# Nodes visited while a breach's diagram is built: about two seconds' work.
_MOST_NODE_VISITS = 5_000_000


@dataclass(frozen=True, eq=False)
class Leak:
    structure: Structure
    diagram: Diagram

    def hazard(self, exposure: Array, rate: Array) -> tuple[Array, Array]:
        """Q and W / (1 − Q), from each mode's H and λ."""
        return self.diagram.hazard(self.structure.per_link(exposure), self.structure.per_link(rate))

    def is_open(self, certain: Flags) -> Flags:
        """For each column of modes that are certainly failed. Neighbours are mostly alike, and are decided once."""
        result = np.empty(certain.shape[1], dtype=bool)
        changes = (certain[:, 1:] != certain[:, :-1]).any(axis=0).nonzero()[0] + 1
        for first, last in itertools.pairwise([0, *changes.tolist(), len(result)]):
            result[first:last] = self.diagram.holds((self.structure.per_link(certain[:, first]) > 0).tolist())
        return result


@dataclass(frozen=True)
class Logic:
    """``of_piece`` is each piece's position in ``leaks``, or −1 where nothing counts."""

    leaks: Sequence[Leak]
    of_piece: Indices

    @property
    def largest(self) -> int:
        return max((leak.diagram.size for leak in self.leaks), default=0)

    def split(self, pieces: Indices) -> Iterator[tuple[Leak, Indices]]:
        """Each leak with the positions in ``pieces`` at which it holds."""
        chosen = self.of_piece[pieces]
        for number, leak in enumerate(self.leaks):
            if (positions := (chosen == number).nonzero()[0]).size:
                yield leak, positions


def of_whole_well(timeline: Timeline) -> Logic:
    first = int(timeline.eras[0])
    structures = timeline.structures[first : timeline.eras[-1] + 1]
    return Logic([Leak(structure, structure.diagram) for structure in structures], timeline.eras - first)


def through_modes(timeline: Timeline, failed: Sequence[frozenset[str]], most_nodes: int) -> tuple[Logic, bool]:
    """``failed`` holds the breach's failed modes in each piece. The flag is false where φ itself had to stand in."""
    leaks: list[Leak] = []
    numbers: dict[tuple[int, frozenset[str]], int] = {}
    of_piece, is_exact = np.full(len(failed), -1), True
    for piece, (era, modes) in enumerate(zip(timeline.eras.tolist(), failed, strict=True)):
        if (era, modes) not in numbers:
            structure = timeline.structures[era]
            numbers[era, modes] = -1
            if links := structure.links_of(modes):
                diagram = _through_links(structure, links)
                if diagram is None or diagram.size > max(most_nodes, structure.diagram.size):
                    diagram, is_exact = structure.diagram, False
                numbers[era, modes] = len(leaks)
                leaks.append(Leak(structure, diagram))
        of_piece[piece] = numbers[era, modes]
    return Logic(leaks, of_piece), is_exact


@lru_cache(maxsize=512)
def _through_links(structure: Structure, links: frozenset[int]) -> Diagram | None:
    """The minimal cut sets that hold one of these failed links. None if that is too large.

    A link is critical in the states "φ with it failed, and not φ with it working". The least of those states are the
    minimal cut sets that hold it, so their union is the upward closure of the critical states.
    """

    def build(manager: BDDManager) -> BDDFunction:
        critical = manager.false()
        for link in sorted(links):
            if_failed, if_working = (_given(structure.diagram, link, state, manager) for state in (True, False))
            critical |= if_failed & ~if_working
        return _upward_closure(critical, len(structure.links), manager)

    try:
        return build_diagram(len(structure.links), build, MAX_DIAGRAM_NODES, "The breach")
    except TooLargeError:
        return None


def _given(diagram: Diagram, link: int, failed: bool, manager: BDDManager) -> BDDFunction:
    nodes = [manager.false(), manager.true()]
    for level in diagram.levels:
        variable = nodes[failed] if level.variable == link else manager.var(level.variable)
        children = zip(level.high.tolist(), level.low.tolist(), strict=True)
        nodes += [variable.ite(nodes[high], nodes[low]) for high, low in children]
    return nodes[diagram.root]


def _upward_closure(states: BDDFunction, links: int, manager: BDDManager) -> BDDFunction:
    """Every state that has at least the failures of one of these."""
    visits = 0
    for link in reversed(range(links)):
        visits += states.node_count()
        if visits > _MOST_NODE_VISITS:
            raise TooLargeError("The breach is too interconnected.")
        failed = manager.var(link)
        states |= failed & states.exists(failed)
    return states
