"""A barrier that is gone is no better than a failed one: its gap is an open failure, with a clock."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime

from riskengine.support.spelling import in_sentence
from riskengine.well._changes.rewiring import Rewiring, arcs_of, opened_by
from riskengine.well._model.dated import absent_modes
from riskengine.well._model.history import open_failures
from riskengine.well._model.schema import GAP, Connection, Element, Event, FailureMode, Well
from riskengine.well._model.status import built_barrier, gaps_at, reservoirs_of, way_in


def is_gap_of(gap: Element, element_id: str) -> bool:
    """A second gap of one element is numbered."""
    key = f"{element_id[:80]}-gap"
    return gap.equipment_class == GAP and (gap.id == key or gap.id.startswith(f"{key}-"))


def _gap_in_place_of(element: Element) -> Element:
    key = element.id[:80]
    return Element(
        id=f"{key}-gap",
        name=f"Gap in place of {in_sentence(element.name or element.id)}"[:190],
        equipment_class=GAP,
        barrier=element.barrier,
        workover=element.workover,
        failure_modes=(FailureMode(id=f"{key}-gone", name="Nothing closes it", type="fixed", probability=1),),
    )


def _new_gap(edit: Rewiring, element: Element) -> str:
    """Installs it, logs it as failed, and returns its mode."""
    (mode,) = edit.install(_gap_in_place_of(element)).failure_modes
    found = Event(at=edit.at, kind="failure", failure_mode=mode.id)
    edit.well = edit.well.replace(events=(*edit.well.events, found))
    return mode.id


def take_out(edit: Rewiring, element: Element, left_open: Collection[str]) -> None:
    """Leaves a gap on each open way that a barrier was built to hold, and on any other where this one had failed."""
    own = {mode.id for mode in element.failure_modes}
    failed = own.intersection(open_failures(edit.well, edit.well.history(edit.at)))
    breached = [
        way
        for way, _ in _barrier_ways(edit.well, edit.at, failed)
        if element.barrier != "none" and not built_barrier(edit.well, way) and set(left_open) & set(way.opened_by)
    ]
    if breached:
        mode = _new_gap(edit, element)
        for way in breached:
            edit.swap(way, opened_by(way, [mode]))
    edit.take_out(own, left_open)
    _mark_built_ways(edit)


def _mark_built_ways(edit: Rewiring) -> None:
    ways_of: dict[Element, list[Connection]] = {}
    for connection, element in gaps_at(edit.well, edit.at):
        if connection.since == edit.at:
            ways_of.setdefault(element, []).append(connection)
    for element, ways in ways_of.items():
        mode = _new_gap(edit, element)
        for way in ways:
            edit.swap(way, opened_by(way, [mode]))


def _directions(way: Connection) -> list[tuple[str, str]]:
    return [(way.source, way.target), (way.target, way.source)] if way.both_ways else [(way.source, way.target)]


def _route(ways: Sequence[Connection], source: str, target: str) -> list[Connection]:
    """A shortest one. Empty if there is none."""
    routes: dict[str, list[Connection]] = {source: []}
    steps = [(start, end, way) for way in ways for start, end in _directions(way)]
    while more := {end: [*routes[start], way] for start, end, way in steps if start in routes and end not in routes}:
        routes |= more
    return routes.get(target, [])


def _opening(edit: Rewiring, source: str, target: str) -> list[Connection]:
    """The connections by which this edit lets fluid pass freely from one cavity to another."""
    well, reservoirs = edit.well, reservoirs_of(edit.well)
    # A plug in the bore is no stand-in for a barrier above it, so the bore counts as open.
    bore = [c for c in well.connections if c.since is None and c.source in reservoirs]
    route = _route([c for c in (*bore, *edit.in_force) if c.always_open], source, target)
    if not any(c.since == edit.at for c in route):
        return []
    # The way into the bore is meant to be open.
    inlets = way_in(well, edit.at)
    return [c for c in route if c.since and c not in inlets]


def _barrier_ways(well: Well, at: datetime, failed: set[str]) -> Iterator[tuple[Connection, Element]]:
    """Each connection that a barrier element was built to hold, with that element.

    One that was fitted later on another way counts only if it goes while failed, and a plug or kill fluid never.
    """
    inlets = way_in(well, at)
    for way in well.connections:
        holders = [well.element_of[mode] for mode in way.opened_by if well.element_of[mode].barrier != "none"]
        if built_barrier(well, way):
            counts = way.since is None
        else:
            counts = way.in_force(at) and way not in inlets and not failed.isdisjoint(way.opened_by)
        if holders and counts:
            yield way, holders[0]


def _part_again(edit: Rewiring, held: Sequence[Connection], way: Connection) -> None:
    """Where the cavities on both sides of a way were made one, makes them two with that way open, to hold a gap."""
    in_use = {cavity for c in edit.in_force for cavity in (c.source, c.target)}
    if (way.source in in_use) == (way.target in in_use):
        return
    kept, gone = (way.source, way.target) if way.source in in_use else (way.target, way.source)
    present, moved = {arc for c in edit.in_force for arc in arcs_of(c)}, {}
    for old in held:
        now = old.model_copy(update={end: kept for end in ("source", "target") if getattr(old, end) == gone})
        if now != old and present.issuperset(arcs_of(now)):
            moved[old] = arcs_of(now)
    for old, arcs in moved.items():
        for twin in edit.in_force:
            if twin.since == edit.at and set(arcs).issuperset(arcs_of(twin)):
                edit.end(twin)
        edit.begin(old)
    if moved:
        edit.begin(opened_by(way, ()))


def _gap_for(edit: Rewiring, held: Sequence[Connection], element: Element) -> str:
    """The mode of the gap that the element has left already, or else of a new one."""
    if element.equipment_class == GAP:
        return element.failure_modes[0].id
    modes = (mode for c in (*held, *edit.in_force) for mode in c.opened_by)
    return next((m for m in modes if is_gap_of(edit.well.element_of[m], element.id)), None) or _new_gap(edit, element)


def _mark_way(edit: Rewiring, held: Sequence[Connection], way: Connection, element: Element) -> None:
    for source, target in _directions(way):
        while opening := _opening(edit, source, target):
            mode = _gap_for(edit, held, element)
            for connection in opening:
                edit.swap(connection, opened_by(connection, [mode]))
            # Only a gap between the barrier's own cavities carries on its breach. Kill fluid has moved a packer's.
            own = next((c for c in held if c.target == way.target and set(c.opened_by) & set(way.opened_by)), way)
            ends = (own.source if source == way.source else source, target)
            if not any(mode in c.opened_by and ends in _directions(c) for c in edit.in_force):
                edit.begin(opened_by(way, [mode]), source=ends[0], target=target, both_ways=False)


def with_gaps(edit: Rewiring, before: Well) -> Well:
    """The well after an edit of its whole model, which can open a barrier's way by any connections."""
    held = [c for c in before.connections if c.in_force(edit.at)]
    gone = absent_modes(edit.well, edit.at) - absent_modes(before, edit.at)
    failed = gone.intersection(open_failures(before, before.history(edit.at)))
    # One opening can bypass several barriers. It is the gap of the one that left, and first of one that had failed.
    ways = sorted(
        _barrier_ways(before, edit.at, failed),
        key=lambda one: (failed.isdisjoint(one[0].opened_by), gone.isdisjoint(one[0].opened_by)),
    )
    for way, element in ways:
        if failed.intersection(way.opened_by):
            _part_again(edit, held, way)
        _mark_way(edit, held, way, element)
    return edit.finished(before)
