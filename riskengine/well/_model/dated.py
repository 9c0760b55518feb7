"""A well that changes: which connections and failure modes it has on a date."""

from bisect import bisect_right
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime

from riskengine.well._model.schema import Connection, Element, Well

# After every date that a well file may hold.
LATEST = datetime.fromisoformat("2201-01-01T00:00Z")


@dataclass(frozen=True)
class Change:
    """What came into the well on a date and what left it, by name."""

    at: datetime
    added: tuple[str, ...]
    removed: tuple[str, ...]


def _not_installed(well: Well, at: datetime) -> set[str]:
    at = max(at, well.production_start)
    return {mode.id for e in well.elements if e.installed and e.installed > at for mode in e.failure_modes}


def _open_where_missing(connection: Connection, missing: Collection[str]) -> Connection:
    if any(mode in missing for mode in connection.opened_by):
        return connection.model_copy(update={"always_open": True, "opened_by": ()})
    return connection


def connections_at(well: Well, at: datetime) -> tuple[Connection, ...]:
    """Those in force. An element is no barrier before it is installed, so what it would close is open."""
    if not well.change_dates:
        return well.connections
    missing = _not_installed(well, at)
    return tuple(_open_where_missing(c, missing) for c in well.connections if c.in_force(at))


def absent_modes(well: Well, at: datetime) -> set[str]:
    """Modes that are not installed yet, or whose connections are all out of force."""
    if not well.change_dates:
        return set()
    connected = {mode for c in well.connections for mode in c.opened_by}
    in_force = {mode for c in well.connections if c.in_force(at) for mode in c.opened_by}
    return (connected - in_force) | _not_installed(well, at)


class Absences:
    """``absent_modes`` for many times, worked out once between any two changes."""

    def __init__(self, well: Well) -> None:
        self._well, self.dates = well, well.change_dates
        self._by_era: dict[int, set[str]] = {}

    def at(self, at: datetime) -> set[str]:
        era = bisect_right(self.dates, at)
        if era not in self._by_era:
            self._by_era[era] = absent_modes(self._well, at)
        return self._by_era[era]


def elements_without(well: Well, modes: Collection[str]) -> tuple[Element, ...]:
    """An element goes with the last of its modes."""
    elements = []
    for element in well.elements:
        kept = tuple(mode for mode in element.failure_modes if mode.id not in modes)
        if len(kept) == len(element.failure_modes):
            elements.append(element)
        elif kept:
            elements.append(element.model_copy(update={"failure_modes": kept}))
    return tuple(elements)


def _with_connections(well: Well, connections: Collection[Connection], without_modes: Collection[str]) -> Well:
    """The well with these connections, less the cavities that only its other connections touch."""
    touched = {cavity for c in connections for cavity in (c.source, c.target)}
    gone = {cavity for c in well.connections for cavity in (c.source, c.target)} - touched
    return well.replace(
        cavities=tuple(cavity for cavity in well.cavities if cavity.kind or cavity.id not in gone),
        elements=elements_without(well, without_modes),
        connections=tuple(connections),
    )


def known_at(well: Well, as_of: datetime) -> Well:
    """The well as an observer at as-of knows it. Nothing dated later is left in it, so nothing later can count."""
    if not well.change_dates or well.change_dates[-1] <= as_of:
        return well
    missing = _not_installed(well, as_of)
    begun = [c for c in well.connections if c.since is None or c.since <= as_of]
    to_come = {mode for c in well.connections for mode in c.opened_by} - {m for c in begun for m in c.opened_by}
    connections = [
        _open_where_missing(c.model_copy(update={"until": None}) if c.until and c.until > as_of else c, missing)
        for c in begun
    ]
    known = _with_connections(well, connections, missing | to_come)
    elements = {element.id for element in known.elements}
    events = [
        event
        for event in well.history(as_of)
        if (event.failure_mode is None or event.failure_mode in known.modes)
        and (event.element is None or event.element in elements)
    ]
    adjustments = [one for one in well.rate_adjustments if one.failure_mode in known.modes]
    return known.replace(events=tuple(events), rate_adjustments=tuple(adjustments))


def model_on(well: Well, at: datetime) -> Well:
    """The model that is in force at one time, with no dates on its connections and no events."""
    undated = [c.model_copy(update={"since": None, "until": None}) for c in connections_at(well, at)]
    return _with_connections(well, undated, absent_modes(well, at)).replace(events=(), rate_adjustments=())


def _names(well: Well, modes: Collection[str]) -> tuple[str, ...]:
    """An element's name where all its modes are meant, and else each mode's own."""
    names: list[str] = []
    for element in well.elements:
        own = [mode.id for mode in element.failure_modes if mode.id in modes]
        whole = own and len(own) == len(element.failure_modes)
        names += [element.name or element.id] if whole else map(well.label, own)
    return tuple(names)


def changes_of(well: Well) -> list[Change]:
    changes = []
    before = absent_modes(well, min(well.production_start, *well.change_dates, LATEST) - datetime.resolution)
    for at in well.change_dates:
        after = absent_modes(well, at)
        lasting = any(at in (c.since, c.until) and c.since != c.until for c in well.connections)
        if lasting or before != after:
            changes.append(Change(at, _names(well, before - after), _names(well, after - before)))
        before = after
    return changes
