"""Edits to a well's graph that hold from one date on, and leave all earlier time as it was."""

from collections.abc import Collection, Iterable
from datetime import datetime

from riskengine._errors import InputError
from riskengine.support.spelling import spoken
from riskengine.well._model.schema import GAP, Cavity, Connection, Element, Well
from riskengine.well._model.status import later_cavities

Arc = tuple[str, str, bool, str]


def arcs_of(connection: Connection) -> list[Arc]:
    """One for each mode that opens it. That of a connection that is always open has an empty mode."""
    return [(connection.source, connection.target, connection.both_ways, mode) for mode in connection.opened_by or [""]]


def opened_by(connection: Connection, modes: Iterable[str]) -> Connection:
    """The same way between two cavities, closed by other modes; with none, always open."""
    openers = tuple(modes)
    return connection.model_copy(update={"opened_by": openers, "always_open": not openers})


def check_is_producing(well: Well, at: datetime) -> None:
    if at < well.production_start:
        raise InputError(f"{spoken(at)} is before production began, on {spoken(well.production_start)}.", "at")


def checked(well: Well) -> Well:
    """By the same rules as a file's model: ids, test groups and limits of size."""
    Well.parse(well.replace(events=()).to_dict())
    return well


class Rewiring:
    def __init__(self, well: Well, at: datetime) -> None:
        self.well, self.at = well, at

    @property
    def in_force(self) -> list[Connection]:
        return [connection for connection in self.well.connections if connection.in_force(self.at)]

    def end(self, connection: Connection) -> None:
        if connection.until:
            message = f"This part of the well was changed again on {spoken(connection.until)}. Void that change first."
            raise InputError(message, "at")
        connections = list(self.well.connections)
        connections[connections.index(connection)] = connection.model_copy(update={"until": self.at})
        self.well = self.well.replace(connections=tuple(connections))

    def begin(self, connection: Connection, **changes: object) -> None:
        dated = connection.model_copy(update={**changes, "since": self.at, "until": None})
        self.well = self.well.replace(connections=(*self.well.connections, dated))

    def swap(self, old: Connection, new: Connection, **changes: object) -> None:
        self.end(old)
        self.begin(new, **changes)

    def install(self, element: Element) -> Element:
        """Numbered, if the well has had one of that id before: each plug has a history of its own."""
        taken = {one.id for one in self.well.elements} | self.well.modes.keys()
        ids = [element.id, *(mode.id for mode in element.failure_modes)]
        number = 1
        while not taken.isdisjoint(key if number == 1 else f"{key}-{number}" for key in ids):
            number += 1
        changes: dict[str, object] = {"installed": self.at}
        if number > 1:
            modes = tuple(mode.model_copy(update={"id": f"{mode.id}-{number}"}) for mode in element.failure_modes)
            name = element.name and f"{element.name} {number}"
            changes |= {"id": f"{element.id}-{number}", "name": name, "failure_modes": modes}
        installed = element.model_copy(update=changes)
        self.well = self.well.replace(elements=(*self.well.elements, installed))
        return installed

    def new_cavity(self, key: str, name: str) -> str:
        """One that an earlier change made is used again once it is free, so that years of work do not fill the model."""
        busy = {
            cavity
            for c in self.well.connections
            if c.until is None or c.until > self.at or c.since is None
            for cavity in (c.source, c.target)
        }
        named = {cavity.id: cavity for cavity in self.well.cavities}
        chosen, number = key, 1
        while chosen in busy or (chosen in named and named[chosen] != Cavity(id=chosen, name=name)):
            number += 1
            chosen = f"{key}-{number}"
        if chosen not in named:
            self.well = self.well.replace(cavities=(*self.well.cavities, Cavity(id=chosen, name=name)))
        return chosen

    def put_behind(self, connection: Connection, element: Element) -> None:
        """Fluid that passes the connection must now pass the element too."""
        modes = [mode.id for mode in element.failure_modes]
        if connection.always_open or all(self.well.element_of[m].equipment_class == GAP for m in connection.opened_by):
            self.swap(connection, opened_by(connection, modes))
            return
        between = self.new_cavity(f"before-{element.id}"[:90], f"Upstream of {element.name or element.id}"[:200])
        self.swap(connection, connection, target=between)
        self.begin(opened_by(connection, modes), source=between)

    def take_out(self, modes: Collection[str], left_open: Collection[str]) -> None:
        """The connections of the modes in ``left_open`` stay open, and the other modes can no longer open theirs."""
        for connection in self.in_force:
            if not any(mode in modes for mode in connection.opened_by):
                continue
            rest = [mode for mode in connection.opened_by if mode not in modes]
            self.end(connection)
            if any(mode in left_open for mode in connection.opened_by):
                self.begin(opened_by(connection, ()))
            elif rest:
                self.begin(opened_by(connection, rest))
        self._merge_spare_cavities()

    def _merge_spare_cavities(self) -> None:
        """A cavity that was made for a barrier goes with it, so that the graph is again what it was."""
        for cavity in sorted(later_cavities(self.well)):
            inlets = [c for c in self.in_force if c.target == cavity]
            outlets = [c for c in self.in_force if c.source == cavity]
            if len(inlets) != 1 or not outlets or any(c.until for c in (*inlets, *outlets)):
                continue
            (inlet,) = inlets
            if any(outlet.target == inlet.source or outlet.both_ways > inlet.both_ways for outlet in outlets):
                continue
            if inlet.always_open and inlet.since == self.at:
                self.end(inlet)
                for outlet in outlets:
                    self.swap(outlet, outlet, source=inlet.source)
            elif len(outlets) == 1 and outlets[0].always_open and outlets[0].since == self.at:
                self.end(outlets[0])
                self.swap(inlet, inlet, target=outlets[0].target)

    def finished(self, before: Well) -> Well:
        """Without the connections that this edit itself both began and ended."""
        count = len(before.connections)
        added = [c for c in self.well.connections[count:] if c.since != c.until]
        return self.well.replace(connections=(*self.well.connections[:count], *added))
