"""An edit of a whole model, taken as something that happened to the well on a date."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import TypeVar

from riskengine._errors import InputError, Problem
from riskengine.support.spelling import spoken
from riskengine.well._changes.openings import with_gaps
from riskengine.well._changes.rewiring import Rewiring, check_is_producing, checked
from riskengine.well._model.schema import Cavity, Element, FailureMode, TestGroup, Well

Part = TypeVar("Part", bound=Cavity | TestGroup | Element | FailureMode)
# What changes no figure, and so needs no date.
_WORDS = {"name", "source", "failure_modes"}


def _undatable(place: str, before: Sequence[Part], edited: Sequence[Part]) -> Iterator[Problem]:
    known = {part.id: part for part in before}
    for part in edited:
        old = known.get(part.id, part)
        for key in (key for key in type(part).model_fields if key not in _WORDS):
            if getattr(part, key) != getattr(old, key):
                yield Problem(
                    place,
                    f"The {key.replace('_', ' ')} of '{part.id}' cannot change from a date. Save that as a correction, "
                    "log a degradation or a replacement, or put a new element in its place.",
                )


def _with_removed(before: Sequence[Part], edited: Sequence[Part]) -> tuple[Part, ...]:
    """What leaves the well stays in its model, for the time in which it was there."""
    ids = {part.id for part in edited}
    return (*edited, *(part for part in before if part.id not in ids))


def _elements(before: Well, edited: Well, at: datetime) -> Iterator[Element]:
    known = {element.id: element for element in before.elements}
    for element in _with_removed(before.elements, edited.elements):
        if old := known.get(element.id):
            yield element.model_copy(update={"failure_modes": _with_removed(old.failure_modes, element.failure_modes)})
        else:
            yield element.model_copy(update={"installed": element.installed or at})


def dated_edit(before: Well, edited: Well, at: datetime) -> Well:
    """A well that is ``before`` up to a date, and ``edited`` from then on. A barrier whose way this opens leaves a gap."""
    check_is_producing(before, at)
    problems = [
        *_undatable("cavities", before.cavities, edited.cavities),
        *_undatable("test_groups", before.test_groups, edited.test_groups),
        *_undatable("elements", before.elements, edited.elements),
        *_undatable("elements", list(before.modes.values()), list(edited.modes.values())),
    ]
    old_elements = {element.id for element in before.elements}
    for mode in edited.modes.keys() - before.modes.keys():
        if edited.element_of[mode].id in old_elements:
            message = (
                f"'{mode}' would have the age and history of its element. Give it a new element, or save a correction."
            )
            problems.append(Problem("elements", message))
    for element in edited.elements:
        if element.id not in old_elements and element.installed and element.installed > at:
            message = f"'{element.id}' is installed after the date of the change. Add it by a change of its own date."
            problems.append(Problem("elements", message))
    added = list((Counter(edited.connections) - Counter(before.connections)).elements())
    removed = list((Counter(before.connections) - Counter(edited.connections)).elements())
    # An edited row keeps the date since which the old one held.
    kept_dates = {None, *(connection.since for connection in removed)}
    if any(connection.until or connection.since not in kept_dates for connection in added):
        problems.append(Problem("connections", "Leave Since and Until alone: the date of the change fills them in."))
    removed = [connection for connection in removed if connection.until is None or connection.until > at]
    if later := [connection.since for connection in removed if connection.since and connection.since > at]:
        problems.append(Problem("at", f"This changes a connection that only began on {spoken(max(later))}."))
    if not problems and not added and not removed:
        problems.append(
            Problem("connections", "No connection changes, so nothing can be dated. Save it as a correction.")
        )
    if problems:
        raise InputError(problems)
    merged = before.replace(
        cavities=_with_removed(before.cavities, edited.cavities),
        test_groups=_with_removed(before.test_groups, edited.test_groups),
        elements=tuple(_elements(before, edited, at)),
    )
    edit = Rewiring(merged, at)
    for connection in removed:
        edit.end(connection)
    for connection in added:
        edit.begin(connection)
    return checked(with_gaps(edit, before))
