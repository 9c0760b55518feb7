"""A workover that leaves the well with another model."""

from collections.abc import Collection
from datetime import datetime

from riskengine.well._changes.gaps import is_gap_of
from riskengine.well._changes.openings import with_gaps
from riskengine.well._changes.rewiring import Arc, Rewiring, arcs_of, check_is_producing, checked, opened_by
from riskengine.well._model.schema import Element, Well


def _elements(before: Well, rebuilt: Well, at: datetime) -> tuple[Element, ...]:
    """What was in the well keeps its age, rates and history. What is new is new from that date."""
    theirs = {element.id: element for element in rebuilt.elements}
    elements = []
    for element in before.elements:
        other = theirs.pop(element.id, element)
        added = tuple(mode for mode in other.failure_modes if mode.id not in before.modes)
        elements.append(element.model_copy(update={"failure_modes": element.failure_modes + added}))
    return (*elements, *(element.model_copy(update={"installed": at}) for element in theirs.values()))


def rebuilt_from(
    before: Well, rebuilt: Well, at: datetime, fitted: Collection[str] = (), needless: Collection[str] = ()
) -> Well:
    """A well that is ``before`` up to a date, and has the connections of ``rebuilt`` from then on.

    A barrier whose way this opens leaves a gap. ``fitted`` are the ids of elements that go in, and so end their gaps.
    ``needless`` are those that the well no longer calls for, and that leave none.
    """
    check_is_producing(before, at)
    cavities, groups = {one.id for one in before.cavities}, {one.id for one in before.test_groups}
    merged = before.replace(
        cavities=(*before.cavities, *(one for one in rebuilt.cavities if one.id not in cavities)),
        test_groups=(*before.test_groups, *(one for one in rebuilt.test_groups if one.id not in groups)),
        elements=_elements(before, rebuilt, at),
    )
    edit = Rewiring(merged, at)
    closed = {mode for mode, element in merged.element_of.items() if any(is_gap_of(element, key) for key in fitted)}
    ways = [way for way in rebuilt.connections if closed.isdisjoint(way.opened_by)]
    wanted, present = {arc for way in ways for arc in arcs_of(way)}, set[Arc]()
    for way in edit.in_force:
        kept = [arc for arc in arcs_of(way) if arc in wanted]
        present.update(kept)
        if not kept:
            edit.end(way)
        elif kept != arcs_of(way):
            edit.swap(way, opened_by(way, (mode for *_, mode in kept)))
    for way in ways:
        if new := [arc for arc in arcs_of(way) if arc not in present]:
            edit.begin(opened_by(way, (mode for *_, mode in new if mode)))
    return checked(with_gaps(edit, before, needless))
