"""The gaps that an edit of a whole model leaves.

Such an edit does not say which barrier it takes out, and can open that barrier's way by any connections. So for each
guarded way, this looks for a route of always-open connections from one of its cavities to the other, and puts the
barrier's gap on the route.
"""

from collections.abc import Collection, Sequence

from riskengine.well._changes.gaps import guarded_ways, is_gap_of, new_gap
from riskengine.well._changes.rewiring import Arc, Rewiring, arcs_of, opened_by
from riskengine.well._model.dated import absent_modes
from riskengine.well._model.history import open_failures
from riskengine.well._model.schema import GAP, Connection, Element, Well
from riskengine.well._model.status import reservoirs_of, way_in


def _directions(way: Connection) -> list[tuple[str, str]]:
    return [(way.source, way.target), (way.target, way.source)] if way.both_ways else [(way.source, way.target)]


def _shortest_route(ways: Sequence[Connection], source: str, target: str) -> list[Connection]:
    """Empty if there is none."""
    routes: dict[str, list[Connection]] = {source: []}
    steps = [(start, end, way) for way in ways for start, end in _directions(way)]
    while more := {end: [*routes[start], way] for start, end, way in steps if start in routes and end not in routes}:
        routes |= more
    return routes.get(target, [])


def _renamed(way: Connection, old: str, new: str) -> Connection:
    """With one cavity in place of another."""
    return way.model_copy(update={end: new for end in ("source", "target") if getattr(way, end) == old})


class _Openings:
    def __init__(self, edit: Rewiring, before: Well) -> None:
        self.edit = edit
        self.earlier = [way for way in before.connections if way.in_force(edit.at)]

    def undo_merger(self, way: Connection) -> None:
        """Where the edit made one cavity of the two beside a way, makes them two again, with that way open.

        Otherwise its gap would have no connection to stand on.
        """
        edit = self.edit
        in_use = {cavity for c in edit.in_force for cavity in (c.source, c.target)}
        if (way.source in in_use) == (way.target in in_use):
            return
        kept, gone = (way.source, way.target) if way.source in in_use else (way.target, way.source)
        moved = self._moved(gone, kept)
        for original, arcs in moved.items():
            for stand_in in edit.in_force:
                if stand_in.since == edit.at and arcs.issuperset(arcs_of(stand_in)):
                    edit.end(stand_in)
            edit.begin(original)
        if moved:
            edit.begin(opened_by(way, ()))

    def _moved(self, gone: str, kept: str) -> dict[Connection, set[Arc]]:
        """The earlier connections of one cavity that the edit gave to the other, each with its arcs there."""
        present = {arc for way in self.edit.in_force for arc in arcs_of(way)}
        touching = [way for way in self.earlier if gone in (way.source, way.target)]
        arcs = {way: set(arcs_of(_renamed(way, gone, kept))) for way in touching}
        return {way: own for way, own in arcs.items() if own <= present}

    def mark(self, way: Connection, barrier: Element) -> None:
        """Puts the barrier's gap on every open route past its way."""
        edit = self.edit
        for source, target in _directions(way):
            # This ends, since each round closes at least one always-open connection and opens none.
            while opening := self._opening(source, target):
                gap = self._gap_of(barrier)
                for connection in opening:
                    edit.swap(connection, opened_by(connection, [gap]))
                self._carry_on_breach(way, gap, self._inlet_of(way) if source == way.source else source, target)

    def _opening(self, source: str, target: str) -> list[Connection]:
        """The dated connections of one open route between two cavities, if this edit had a part in opening it."""
        edit, reservoirs = self.edit, reservoirs_of(self.edit.well)
        # A plug in the bore is no stand-in for a barrier above it, so the bore counts as open.
        bore = [c for c in edit.well.connections if c.since is None and c.source in reservoirs]
        route = _shortest_route([c for c in (*bore, *edit.in_force) if c.always_open], source, target)
        if not any(c.since == edit.at for c in route):
            return []
        # The way into the bore is meant to be open.
        inlets = way_in(edit.well, edit.at)
        return [c for c in route if c.since and c not in inlets]

    def _gap_of(self, barrier: Element) -> str:
        """The mode of the gap that it is or has left already, or else of a new one."""
        if barrier.equipment_class == GAP:
            return barrier.failure_modes[0].id
        for way in (*self.earlier, *self.edit.in_force):
            for mode in way.opened_by:
                if is_gap_of(self.edit.well.element_of[mode], barrier.id):
                    return mode
        return new_gap(self.edit, barrier)

    def _inlet_of(self, way: Connection) -> str:
        """The cavity from which the way's barrier was last reached. Kill fluid moves that of a packer."""
        same = (c for c in self.earlier if c.target == way.target and set(c.opened_by) & set(way.opened_by))
        return next(same, way).source

    def _carry_on_breach(self, way: Connection, gap: str, source: str, target: str) -> None:
        """Failures form one breach only between the same two cavities, so the gap also needs a connection there."""
        if not any(gap in c.opened_by and (source, target) in _directions(c) for c in self.edit.in_force):
            self.edit.begin(opened_by(way, [gap]), source=source, target=target, both_ways=False)


def with_gaps(edit: Rewiring, before: Well, needless: Collection[str] = ()) -> Well:
    """The well after the edit, with its gaps. The elements whose ids are ``needless`` leave none."""
    gone = absent_modes(edit.well, edit.at) - absent_modes(before, edit.at)
    failed = gone.intersection(open_failures(before, before.history(edit.at)))

    def precedence(way: Connection) -> tuple[bool, bool]:
        """One opening can bypass several barriers. It is the gap of one that left, and first of one that had failed."""
        return failed.isdisjoint(way.opened_by), gone.isdisjoint(way.opened_by)

    guarded = [(way, barrier) for way, barrier in guarded_ways(before, edit.at, failed) if barrier.id not in needless]
    openings = _Openings(edit, before)
    for way, barrier in sorted(guarded, key=lambda pair: precedence(pair[0])):
        if failed.intersection(way.opened_by):
            openings.undo_merger(way)
        openings.mark(way, barrier)
    return edit.finished(before)
