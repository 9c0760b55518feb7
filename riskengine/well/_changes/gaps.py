"""A barrier that is gone is no better than a failed one: its gap is an open failure, with a clock.

A gap is an element with one mode, which is certain and is logged as failed. It stands on the connections that the
barrier left open. This module makes gaps for a removal, and ``openings`` for an edit of the whole model.
"""

from collections.abc import Collection, Iterator
from datetime import datetime

from riskengine.support.spelling import in_sentence
from riskengine.well._changes.rewiring import Rewiring, opened_by
from riskengine.well._model.history import open_failures
from riskengine.well._model.schema import GAP, Connection, Element, Event, FailureMode, Well
from riskengine.well._model.status import built_barrier, gaps_at, way_in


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


def new_gap(edit: Rewiring, element: Element) -> str:
    """Installs it, logs it as failed, and returns its mode."""
    (mode,) = edit.install(_gap_in_place_of(element)).failure_modes
    found = Event(at=edit.at, kind="failure", failure_mode=mode.id)
    edit.well = edit.well.replace(events=(*edit.well.events, found))
    return mode.id


def _leave_gap(edit: Rewiring, element: Element, ways: Collection[Connection]) -> None:
    if ways:
        mode = new_gap(edit, element)
        for way in ways:
            edit.swap(way, opened_by(way, [mode]))


def guarded_ways(well: Well, at: datetime, failed: set[str]) -> Iterator[tuple[Connection, Element]]:
    """Each connection that leaves a gap if it is opened, with the barrier element that holds it.

    A way that a barrier was built to hold always does, and is given as it was built. One whose barrier was fitted later
    does only if that goes with a mode in ``failed``. The way into the bore never does: a plug is meant to be pulled.
    """
    inlets = way_in(well, at)
    for way in well.connections:
        holders = [well.element_of[mode] for mode in way.opened_by if well.element_of[mode].barrier != "none"]
        if built_barrier(well, way):
            is_guarded = way.since is None
        else:
            is_guarded = way.in_force(at) and way not in inlets and not failed.isdisjoint(way.opened_by)
        if holders and is_guarded:
            yield way, holders[0]


def _breached_retrofit(edit: Rewiring, element: Element, left_open: Collection[str]) -> list[Connection]:
    """The ways that a failed barrier leaves open, other than those that a barrier was built to hold."""
    if element.barrier == "none":
        return []
    well = edit.well
    failed = {mode.id for mode in element.failure_modes}.intersection(open_failures(well, well.history(edit.at)))
    ways = [way for way, _ in guarded_ways(well, edit.at, failed) if not built_barrier(well, way)]
    return [way for way in ways if any(mode in left_open for mode in way.opened_by)]


def take_out(edit: Rewiring, element: Element, left_open: Collection[str]) -> None:
    """Leaves a gap on each open way that a barrier was built to hold, and on any other where this one had failed."""
    _leave_gap(edit, element, _breached_retrofit(edit, element, left_open))
    edit.take_out({mode.id for mode in element.failure_modes}, left_open)
    opened: dict[Element, list[Connection]] = {}
    for way, barrier in gaps_at(edit.well, edit.at):
        if way.since == edit.at:
            opened.setdefault(barrier, []).append(way)
    for barrier, ways in opened.items():
        _leave_gap(edit, barrier, ways)
