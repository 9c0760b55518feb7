"""What the event log says of a well, before any probability is computed."""

from collections.abc import Iterable, Iterator
from datetime import datetime, time

from riskengine._errors import Problem
from riskengine.support.schema import to_instant
from riskengine.support.spelling import spoken
from riskengine.well._model import rules
from riskengine.well._model.schema import GAP, Event, Well

RESTORING = ("repair", "replacement")


def dated_news(well: Well) -> Iterator[datetime]:
    """Every time at which something is logged of the well or changes in it, in no order."""
    yield from (event.at for event in well.events)
    yield from (adjustment.since for adjustment in well.rate_adjustments)
    yield from well.change_dates
    for built in well.constructions:
        yield from filter(None, [built.since])
        yield from (log.at for pipe in built.strings for log in pipe.wall_logs)


def current_as_of(well: Well, now: datetime) -> datetime:
    """The start of today, or the latest news of today, so that a day's figures repeat exactly."""
    now = to_instant(now)
    today = datetime.combine(now.date(), time(), now.tzinfo)
    return max([today, well.production_start, *(at for at in dated_news(well) if at <= now)])


def open_failures(well: Well, history: Iterable[Event]) -> dict[str, Event]:
    """Each failure that has not been put right, whether or not its mode is still in the well."""
    failed: dict[str, Event] = {}
    for event in history:
        if event.kind == "failure":
            failed.setdefault(event.failure_mode or "", event)
        elif event.kind in RESTORING:
            for mode in well.modes_of(event):
                failed.pop(mode, None)
    return failed


def shut_in_since(history: Iterable[Event]) -> datetime | None:
    """None while the well flows."""
    since = None
    for event in history:
        if event.kind == "shut_in":
            since = since or event.at
        elif event.kind == "restart":
            since = None
    return since


def degradations(well: Well, history: Iterable[Event]) -> dict[str, float]:
    factors: dict[str, float] = {}
    for event in history:
        if event.failure_mode and event.rate_factor:
            factors[event.failure_mode] = factors.get(event.failure_mode, 1) * event.rate_factor
        elif event.kind in RESTORING:
            for mode in well.modes_of(event):
                factors.pop(mode, None)
    return factors


def history_problems(well: Well, now: datetime | None = None) -> Iterator[tuple[int, Problem]]:
    """Events that cannot have happened, each with its position in ``well.events``."""
    known = {
        "test_group": {group.id for group in well.test_groups},
        "element": {element.id for element in well.elements},
        "failure_mode": set(well.modes),
    }
    failed: dict[str, Event] = {}
    for index, event in sorted(enumerate(well.events), key=lambda pair: pair[1].at):
        if problems := list(rules.target_problems(vars(event), "", known)):
            yield index, problems[0]
            continue
        modes = well.modes_of(event)
        installed = min(map(well.installed, modes), default=well.production_start)
        if now and event.at > now:
            yield index, Problem("at", f"{spoken(event.at)} is in the future (times are UTC).")
        elif event.kind in ("shut_in", "restart") and event.at < installed:
            yield index, Problem("at", f"{spoken(event.at)} is before production began, on {spoken(installed)}.")
        elif event.at < installed:
            yield (
                index,
                Problem("at", f"{spoken(event.at)} is before the installation, on {spoken(installed)}."),
            )
        elif event.kind in RESTORING and any(well.element_of[mode].equipment_class == GAP for mode in modes):
            yield index, Problem("kind", "A missing barrier cannot be mended. Log the equipment that closes its way.")
        elif event.kind == "degradation" and well.modes[modes[0]].type == "fixed":
            yield index, Problem("failure_mode", "A fixed-probability mode has no rate to degrade.")
        elif event.kind == "failure" and modes[0] in failed:
            since = spoken(failed[modes[0]].at)
            message = f"'{well.label(modes[0])}' is already failed on {spoken(event.at)}, since {since}."
            yield index, Problem("failure_mode", message)
        elif event.kind == "failure":
            failed[modes[0]] = event
        elif event.kind in RESTORING:
            for mode in modes:
                failed.pop(mode, None)
