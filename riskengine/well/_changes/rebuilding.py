"""A workover that leaves the well with another model."""

from datetime import datetime

from riskengine.well._changes.rewiring import Rewiring, check_is_producing, checked, opened_by
from riskengine.well._model.schema import Connection, Element, Well

Arc = tuple[str, str, bool, str]


def _arcs(connection: Connection) -> list[Arc]:
    return [(connection.source, connection.target, connection.both_ways, mode) for mode in connection.opened_by or [""]]


def _elements(before: Well, rebuilt: Well, at: datetime) -> tuple[Element, ...]:
    """What was in the well keeps its age, rates and history. What is new is new from that date."""
    theirs = {element.id: element for element in rebuilt.elements}
    elements = []
    for element in before.elements:
        other = theirs.pop(element.id, element)
        added = tuple(mode for mode in other.failure_modes if mode.id not in before.modes)
        elements.append(element.model_copy(update={"failure_modes": element.failure_modes + added}))
    return (*elements, *(element.model_copy(update={"installed": at}) for element in theirs.values()))


def rebuilt_from(before: Well, rebuilt: Well, at: datetime) -> Well:
    """A well that is ``before`` up to a date, and has the connections of ``rebuilt`` from then on."""
    check_is_producing(before, at)
    cavities, groups = {one.id for one in before.cavities}, {one.id for one in before.test_groups}
    merged = before.replace(
        cavities=(*before.cavities, *(one for one in rebuilt.cavities if one.id not in cavities)),
        test_groups=(*before.test_groups, *(one for one in rebuilt.test_groups if one.id not in groups)),
        elements=_elements(before, rebuilt, at),
    )
    edit = Rewiring(merged, at)
    wanted, present = {arc for way in rebuilt.connections for arc in _arcs(way)}, set[Arc]()
    for way in edit.in_force:
        kept = [arc for arc in _arcs(way) if arc in wanted]
        present.update(kept)
        if not kept:
            edit.end(way)
        elif kept != _arcs(way):
            edit.swap(way, opened_by(way, (mode for *_, mode in kept)))
    for way in rebuilt.connections:
        if new := [arc for arc in _arcs(way) if arc not in present]:
            edit.begin(opened_by(way, (mode for *_, mode in new if mode)))
    return checked(edit.well)
