"""What a reader must know before trusting a figure."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from riskengine.construction._parts import ALL, EQUIPMENT_NAMES
from riskengine.construction._sizes import inches_text
from riskengine.support.spelling import counted, spoken
from riskengine.well._model.adjustments import factor_changes
from riskengine.well._model.assumed import logged
from riskengine.well._model.history import shut_in_since
from riskengine.well._model.schema import Element, Event, Well
from riskengine.well._model.testing import TestDue
from riskengine.well._solver.structure import Structure
from riskengine.well._solver.trajectory import Trajectory

_MOST_FIXED_SETS = 5
_BARRIERS = ("dhsv", "packer", "annulus_safety_valve", "plug")


@dataclass(frozen=True)
class Notice:
    """``code`` is stable for programs; ``subjects`` are the ids it speaks of."""

    code: str
    message: str
    subjects: tuple[str, ...] = ()


def model_warnings(well: Well, structure: Structure) -> Iterator[Notice]:
    if not structure.route(range(len(structure.links))):
        yield Notice(
            "no_route",
            "No route leads from the reservoir to the environment, so the frequency is zero by "
            "construction. Check the model's connections.",
        )
    latent = structure.links_of(mode.id for mode in well.modes.values() if mode.type != "monitored")
    watched = frozenset(range(len(structure.links))) - latent
    if structure.route(watched) and len(links := structure.minimal(watched, frozenset())) > 1:
        modes = tuple(mode for mode, link in structure.link_of.items() if link in links)
        message = (
            f"A leak path is held only by monitored modes: {', '.join(repr(well.label(mode)) for mode in modes)}. "
            "It adds nothing to the frequency until a failure among them is logged, so log one at once."
        )
        yield Notice("monitored_only_cut_set", message, modes)
    connected = {mode for connection in well.connections for mode in connection.opened_by}
    for mode in well.modes:
        if mode not in connected:
            message = f"'{well.label(mode)}' is on no connection, so its failure changes no figure."
            yield Notice("unconnected_mode", message, (mode,))


def fixed_only_warnings(
    well: Well, structure: Structure, open_links: frozenset[int], failed: Collection[str]
) -> Iterator[Notice]:
    fixed = [mode.id for mode in well.modes.values() if mode.probability and mode.id not in failed]
    found: list[frozenset[int]] = []
    pools = [structure.links_of(fixed) - open_links]
    for _ in range(10 * _MOST_FIXED_SETS):
        if not pools or len(found) == _MOST_FIXED_SETS:
            break
        pool = pools.pop(0)
        if structure.route(pool | open_links) and (links := structure.minimal(pool, open_links)) not in found:
            found.append(links)
            pools += [pool - {link} for link in links]
    for links in found:
        choices = [[mode for mode in fixed if structure.link_of.get(mode) == link] for link in sorted(links)]
        names = " and ".join(" or ".join(f"'{well.label(mode)}'" for mode in modes) for modes in choices)
        yield Notice(
            "fixed_only_cut_set",
            f"A leak path is held only by the fixed probability of {names}. That cut set has no "
            "frequency, so the figures understate the risk: the path may be open already.",
            tuple(mode for modes in choices for mode in modes),
        )


def installation_warnings(well: Well, as_of: datetime) -> Iterator[Notice]:
    """Elements whose connections were in force before they were installed."""
    for element in well.elements:
        if not element.installed or element.installed <= well.production_start:
            continue
        modes = {mode.id for mode in element.failure_modes}
        begun = [c.since or well.production_start for c in well.connections if modes.intersection(c.opened_by)]
        if any(since < element.installed and since <= as_of for since in begun):
            message = (
                f"'{element.name or element.id}' is no barrier before its installation on {spoken(element.installed)}: "
                "until then its connections are open. If it replaced another, log a replacement instead."
            )
            yield Notice("installed_after_start", message, (element.id,))


def assumption_warnings(well: Well, history: Sequence[Event]) -> Iterator[Notice]:
    if well.log_complete_from and (count := len(history) - len(logged(history))):
        message = (
            f"The log is complete only from {spoken(well.log_complete_from)}. "
            f"Before that, the figures assume {counted(count, 'test')} passed on schedule."
        )
        yield Notice("tests_assumed", message)


def construction_warnings(well: Well, as_of: datetime) -> Iterator[Notice]:
    if not (built := well.construction_at(as_of)):
        return
    names = [
        EQUIPMENT_NAMES[one.kind].lower() for one in built.equipment if ALL in one.assumed and one.kind in _BARRIERS
    ]
    names += [f"{inches_text(one.od_in)} in {one.kind}" for one in built.strings if ALL in one.assumed]
    if names:
        yield Notice(
            "construction_assumed", f"The model credits what the well is only assumed to have: {', '.join(names)}."
        )
    for loss in well.wall_losses(built):
        if loss.life_ends and loss.life_ends < well.horizon(as_of):
            is_over = loss.life_ends <= as_of
            message = f"The wall of the {loss.name} {'fell' if is_over else 'falls'} to what its pressure needs by {spoken(loss.life_ends)}."
            yield Notice("wall_too_thin" if is_over else "wall_wearing", message)


def sealing_warnings(well: Well, history: Sequence[Event], seals: Sequence[Element]) -> Iterator[Notice]:
    """A well cannot flow through its plug, so the log or the model is wrong."""
    if not seals or shut_in_since(history):
        return
    sealed = min(seal.installed or well.production_start for seal in seals)
    if restarts := [event.at for event in history if event.kind == "restart" and event.at > sealed]:
        message = (
            f"The well was restarted on {spoken(restarts[-1])}, but '{seals[0].name or seals[0].id}' is still in its "
            "model and earns credit. Log when it was taken out."
        )
        yield Notice("restarted_while_sealed", message, tuple(seal.id for seal in seals))


def history_warnings(well: Well, as_of: datetime, tests: Sequence[TestDue], trajectory: Trajectory) -> Iterator[Notice]:
    for test in tests:
        if test.days_overdue:
            days = counted(test.days_overdue, "day")
            message = f"'{test.name}' was due on {spoken(test.due)} and is {days} overdue. It earns no credit."
            yield Notice("test_overdue", message, (test.test_group,))
        elif test.due <= as_of:
            message = f"'{test.name}' is due today. Until it is logged, the clocks count it as missed."
            yield Notice("test_due", message, (test.test_group,))
    if as_of >= well.end_of_life:
        yield Notice("past_design_life", f"The design life ended on {spoken(well.end_of_life)}.")
    factors = {mode: factor for _, mode, factor in factor_changes(well, as_of)}
    if adjusted := {mode: factor for mode, factor in factors.items() if factor != 1}:
        span = " to ".join(dict.fromkeys(f"{pick(adjusted.values()):.3g}" for pick in (min, max)))
        message = f"The rates of {counted(len(adjusted), 'failure mode')} are adjusted by a factor of {span}."
        yield Notice("rates_adjusted", message, tuple(adjusted))
    timeline = trajectory.timeline
    changes = timeline.starts[np.flatnonzero(np.diff(trajectory.path_open, prepend=False))].tolist()
    for opened, closed in zip(changes[::2], changes[1::2], strict=False):
        if closed <= timeline.now:
            yield Notice(
                "path_was_open",
                f"A leak path was open from {spoken(timeline.instant(opened))} to {spoken(timeline.instant(closed))}. "
                "The cumulative risk and ICR leave that time out.",
            )
