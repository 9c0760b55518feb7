"""When a string was run, as far as a well's workovers and replacements tell."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import pairwise

from riskengine.construction._derive import places_of
from riskengine.construction._parts import ALL, PipeString
from riskengine.construction._schema import Construction
from riskengine.construction._steel import Steel

# What cannot change while a pipe stays in the well. A shoe can: a string may be cut short.
_OF_THE_PIPE = ("od_in", "weight_lb_ft", "grade", "wall_in")


def _may_be_same(one: PipeString, other: PipeString) -> bool:
    """A value that was missing or assumed may only have become known."""
    unsure = {*one.assumed, *other.assumed}
    values = [(getattr(one, key), getattr(other, key)) for key in _OF_THE_PIPE if unsure.isdisjoint({key, ALL})]
    return (one.kind, one.bore) == (other.kind, other.bore) and all(a == b for a, b in values if a and b)


def _workovers(pipe: PipeString, constructions: Sequence[Construction]) -> Iterator[datetime]:
    for before, after in pairwise(constructions):
        if after.since and not any(_may_be_same(pipe, other) for other in before.strings):
            yield after.since


def run_dates(
    constructions: Sequence[Construction], replacements: Sequence[tuple[str, datetime]]
) -> dict[int, datetime]:
    """For each logged string of the last construction, by position, when the pipe of its thinnest log was run.

    A string that is not known to have been run later than the well was built is left out. ``replacements`` each have
    an element's id. A log does not say where it found its wall, so that of any part of a string counts for all of it.
    """
    built, dates = constructions[-1], {}
    places = places_of(built) if replacements else {}
    for run in Steel(built).runs:
        elements = {key for key, place in places.items() if (place.kind, place.string) == ("pipe", run.first.index)}
        replaced = [at for element, at in replacements if element in elements]
        for section in (one for one in run.sections if one.pipe.wall_logs):
            thinnest = min(section.pipe.wall_logs, key=lambda log: (log.wall_in, log.at))
            # A log of the very day may be of the pipe that came out.
            known = [
                at for at in (*replaced, *_workovers(section.pipe, constructions)) if at.date() < thinnest.at.date()
            ]
            if known:
                dates[section.index] = max(known)
    return dates
