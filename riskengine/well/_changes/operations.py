"""What is done to a well on a date, such as setting a plug, written as dated connections."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from riskengine._errors import InputError, Problem
from riskengine.support.schema import AnyCase, Id, Instant, Name, Schema, Text, unknown
from riskengine.support.spelling import spoken
from riskengine.well._changes.gaps import take_out
from riskengine.well._changes.rewiring import Rewiring, check_is_producing, checked, opened_by
from riskengine.well._model.dated import model_on
from riskengine.well._model.history import shut_in_since
from riskengine.well._model.schema import GAP, Connection, Element, Event, FailureMode, Weibull, Well
from riskengine.well._model.status import CEMENT_PLUG, bore_of, built_barrier, reservoirs_of, seals_at, way_in

KILL_FLUID, TUBING_PLUG, INSERT_VALVE = "Kill fluid", "Tubing plug", "Insert safety valve"
OperationKind = Annotated[
    Literal["set_plug", "pull_plug", "kill", "unload", "insert_valve", "add_equipment", "remove_equipment"], AnyCase
]
# What each kind takes, besides its date and notes.
_KEYS = {
    "set_plug": {"equipment", "permanent"},
    "pull_plug": {"element"},
    "kill": {"equipment"},
    "unload": {"element"},
    "insert_valve": {"equipment", "element"},
    "add_equipment": {"equipment", "source", "target", "in_series", "both_ways"},
    "remove_equipment": {"element", "opens", "restores"},
}
_REQUIRED = {"add_equipment": ("equipment", "source", "target"), "remove_equipment": ("element",)}


class Operation(Schema):
    """``equipment`` is what goes in, by default a typical one. ``element`` is what comes out or is bypassed."""

    at: Instant
    kind: OperationKind
    element: Id | None = None
    equipment: Element | None = None
    permanent: bool = False
    source: Id | None = Field(None, alias="from")
    target: Id | None = Field(None, alias="to")
    in_series: bool = False
    both_ways: bool = False
    opens: tuple[Id, ...] | None = None
    restores: bool = False
    work_order: Name = ""
    note: Text = ""

    def _problems(self) -> Iterator[Problem]:
        for key in sorted(set().union(*_KEYS.values())):
            field = Operation.model_fields[key]
            is_given = getattr(self, key) != field.default
            if is_given and key not in _KEYS[self.kind]:
                yield Problem(field.alias or key, f"Not a key of {self.kind}.")
            elif not is_given and key in _REQUIRED.get(self.kind, ()):
                yield Problem(field.alias or key, "Required.")
        if self.equipment and not self.equipment.failure_modes:
            yield Problem("equipment", "Needs at least one failure mode.")


def _typical(key: str, name: str, equipment_class: str, workover: str, *modes: dict[str, object]) -> Element:
    shared = {"type": "untested", "error_factor": 5, "illustrative": True}
    return Element.model_validate(
        {
            "id": key,
            "name": name,
            "equipment_class": equipment_class,
            "barrier": "primary",
            "workover": workover,
            "failure_modes": [shared | mode for mode in modes],
        }
    )


def typical_equipment(well: Well, operation: Operation) -> Element | None:
    """With illustrative rates, each named after its entry in the shipped catalogue."""
    if operation.kind == "set_plug" and operation.permanent:
        ageing = Weibull(shape=1.5, scale_hours=3e6)
        defect = {"id": "cement-plug-defect", "name": "Channel left at placement", "catalogue": "plug-defect"}
        seal = {"id": "cement-plug-leak", "name": "Loses its seal", "catalogue": "plug-leak"}
        laws = ({"type": "fixed", "probability": 0.005, "error_factor": 10}, {"weibull": ageing, "error_factor": 10})
        return _typical("cement-plug", "Cement plug", CEMENT_PLUG, "heavy", defect | laws[0], seal | laws[1])
    if operation.kind == "set_plug":
        leak = {"id": "plug-leak", "name": "Leaks", "catalogue": "tubing-plug-leak", "rate_per_hour": 1e-6}
        return _typical("plug", "Deep-set plug", TUBING_PLUG, "light", leak)
    if operation.kind == "kill":
        loss = {"id": "kill-fluid-loss", "name": "Loses its overbalance", "catalogue": "kill-fluid-loss"}
        return _typical("kill-fluid", "Kill fluid", KILL_FLUID, "none", loss | {"rate_per_hour": 2e-5})
    if operation.kind == "insert_valve":
        # It is tested with the valve that it stands in for.
        closing = [*closing_modes(_valve_of(well, operation)), *(m for m in well.modes.values() if m.on_demand)]
        group = next((mode.test_group for mode in closing if mode.test_group), None)
        tested = {"type": "tested", "test_group": group} if group else {}
        close = {"id": "insert-ftc", "name": "Fails to close", "catalogue": "insert-ftc", "on_demand": True}
        leak = {"id": "insert-lcp", "name": "Leaks in closed position", "catalogue": "insert-lcp"}
        modes = (close | tested | {"rate_per_hour": 3e-6}, leak | tested | {"rate_per_hour": 5e-6})
        return _typical("insert", "Insert safety valve", INSERT_VALVE, "light", *modes)
    return None


def closing_modes(valve: Element) -> list[FailureMode]:
    """Those that open the way through a valve: its failures to close, or failing that its first mode."""
    return [mode for mode in valve.failure_modes if mode.on_demand] or list(valve.failure_modes[:1])


def candidates(well: Well, operation: Operation) -> list[Element]:
    """The elements that an operation could take out or bypass on its date."""
    present = [element for element in model_on(well, operation.at).elements if element.failure_modes]
    if operation.kind in ("pull_plug", "unload"):
        seals = {seal.id for seal in seals_at(well, operation.at)}
        is_fluid = operation.kind == "unload"
        return [e for e in present if e.id in seals and (e.equipment_class == KILL_FLUID) == is_fluid]
    if operation.kind == "insert_valve":
        words = ("downhole safety valve", "subsurface safety valve", "dhsv", "sssv")
        valves = [e for e in present if any(word in f"{e.id} {e.name} {e.equipment_class}".lower() for word in words)]
        # Tubing is often named after the valve that it lies above or below.
        valves = [e for e in valves if "tubing" not in f"{e.id} {e.equipment_class}".lower()]
        whole = {element.id: element for element in well.elements}
        return [e for e in valves if closing_modes(whole[e.id])[0] in e.failure_modes] or valves or present
    return [element for element in present if element.equipment_class != GAP]


def _chosen(well: Well, operation: Operation) -> Element:
    found, day = candidates(well, operation), spoken(operation.at)
    noun = {"pull_plug": "plug", "unload": "kill fluid", "insert_valve": "safety valve"}.get(operation.kind, "element")
    if operation.element is None:
        if len(found) == 1:
            return found[0]
        raise InputError(f"Say which {noun}." if found else f"The well has no {noun} on {day}.", "element")
    if problems := list(unknown("element", operation.element, {element.id for element in well.elements}, "element")):
        raise InputError(problems)
    for element in model_on(well, operation.at).elements if operation.kind == "insert_valve" else found:
        if element.id == operation.element and element.failure_modes:
            return element
    raise InputError(f"The well has no {noun} '{operation.element}' on {day}.", "element")


def _valve_of(well: Well, operation: Operation) -> Element:
    valve = _chosen(well, operation)
    whole = next(element for element in well.elements if element.id == valve.id)
    if closing_modes(whole)[0] not in valve.failure_modes:
        raise InputError(f"'{valve.name or valve.id}' is locked out already on {spoken(operation.at)}.", "element")
    return valve


def ways_through(well: Well, element: Element, operation: Operation) -> list[str]:
    """The modes whose connections an element leaves open by default: all but its leaks to the environment."""
    outside = {cavity.id for cavity in well.cavities if cavity.kind == "environment"}
    inward = {m for c in well.connections if c.in_force(operation.at) and c.target not in outside for m in c.opened_by}
    modes = [mode.id for mode in element.failure_modes]
    return [mode for mode in modes if mode in inward] or modes


def _inlets(edit: Rewiring) -> list[Connection]:
    if not (inlets := way_in(edit.well, edit.at)):
        raise InputError(
            "The model has no always-open connection from the reservoir, so it does not say where the bore begins. "
            "Add the barrier as equipment instead."
        )
    return inlets


def _plug_the_bore(edit: Rewiring, plug: Element) -> None:
    """Set in the tubing's tail, it does nothing for the packer or the cement."""
    bore = bore_of(edit.well)
    for inlet in _inlets(edit):
        if inlet.target in bore:
            edit.put_behind(inlet, plug)


def _cover_the_reservoir(edit: Rewiring, barrier: Element) -> None:
    """Kill fluid or cement across the reservoir also shields the packer, but not the cement behind the casing."""
    well, inlets = edit.well, _inlets(edit)
    reservoirs = reservoirs_of(well)

    def is_under_packer(connection: Connection) -> bool:
        built = built_barrier(well, connection)
        return built is not None and (built.equipment_class == "Production packer" or built.id == "packer")

    covered = [c for c in edit.in_force if c.source in reservoirs and (c in inlets or is_under_packer(c))]
    above = edit.new_cavity("below-packer", "Well below the packer")
    for connection in covered:
        edit.swap(connection, connection, source=above)
    for reservoir in sorted({connection.source for connection in covered}):
        way = Connection.model_validate({"from": reservoir, "to": above})
        edit.begin(opened_by(way, (mode.id for mode in barrier.failure_modes)))


def _bypass(edit: Rewiring, valve: Element, insert: Element) -> None:
    """The valve is locked open, and the insert closes the way in its place."""
    closing, own = {mode.id for mode in closing_modes(valve)}, {mode.id for mode in valve.failure_modes}
    ways = [connection for connection in edit.in_force if closing.intersection(connection.opened_by)]
    if not ways:
        raise InputError(f"'{valve.name or valve.id}' closes no connection.", "element")
    for way in ways:
        others = [mode for mode in way.opened_by if mode not in own]
        edit.swap(way, opened_by(way, [*others, *(mode.id for mode in insert.failure_modes)]))


def _add(edit: Rewiring, element: Element, operation: Operation) -> None:
    cavities = {cavity.id for cavity in edit.well.cavities}
    ends = (("from", operation.source), ("to", operation.target))
    if problems := [problem for key, cavity in ends for problem in unknown(key, cavity, cavities, "cavity")]:
        raise InputError(problems)
    if operation.source == operation.target:
        raise InputError("A connection must join two different cavities.", "to")
    if not operation.in_series:
        way = Connection.model_validate(dict(ends) | {"both_ways": operation.both_ways})
        edit.begin(opened_by(way, (mode.id for mode in element.failure_modes)))
        return
    pair = (operation.source, operation.target)
    ways = [c for c in edit.in_force if (c.source, c.target) == pair or (c.both_ways and (c.target, c.source) == pair)]
    if not ways:
        raise InputError(f"Nothing leads between these cavities on {spoken(edit.at)}, so it backs up nothing.", "to")
    for way in ways:
        edit.put_behind(way, element)


def displaced(well: Well, element: Element, operation: Operation) -> list[tuple[Connection, Connection]]:
    """Each connection of an element that took the place of another barrier's, with that other."""
    modes = {mode.id for mode in element.failure_modes}
    own = [c for c in well.connections if c.since and c.in_force(operation.at) and modes.intersection(c.opened_by)]
    return [
        (new, old)
        for new in own
        for old in well.connections
        if old.opened_by
        and modes.isdisjoint(old.opened_by)
        and (old.source, old.target, old.until) == (new.source, new.target, new.since)
    ]


def _remove(edit: Rewiring, element: Element, operation: Operation) -> None:
    modes = [mode.id for mode in element.failure_modes]
    opens = ways_through(edit.well, element, operation) if operation.opens is None else operation.opens
    if problems := [problem for mode in opens for problem in unknown("opens", mode, modes, "mode of this element")]:
        raise InputError(problems)
    if operation.restores:
        if not (pairs := dict(displaced(edit.well, element, operation))):
            raise InputError(f"'{element.name or element.id}' took the place of nothing.", "restores")
        for new, old in pairs.items():
            edit.swap(new, old)
    take_out(edit, element, opens)


def apply_operation(well: Well, operation: Operation) -> Well:
    """The well with this done to it.

    It also logs what follows: the shut-in of a flowing well that is plugged or killed, and the failure that a removed
    barrier's gap is.
    """
    check_is_producing(well, operation.at)
    edit = Rewiring(well, operation.at)
    equipment = operation.equipment or typical_equipment(well, operation)
    if equipment is None:
        _remove(edit, _chosen(well, operation), operation)
    elif operation.kind == "insert_valve":
        _bypass(edit, _valve_of(well, operation), edit.install(equipment))
    elif operation.kind == "add_equipment":
        _add(edit, edit.install(equipment), operation)
    elif operation.kind == "kill" or operation.permanent:
        _cover_the_reservoir(edit, edit.install(equipment))
    else:
        _plug_the_bore(edit, edit.install(equipment))
    changed = checked(edit.finished(well))
    if changed.connections == well.connections:
        raise InputError("This element is on no connection, so nothing would change.", "element")
    if operation.kind in ("set_plug", "kill") and not shut_in_since(well.history(operation.at)):
        shut_in = Event(at=operation.at, kind="shut_in", work_order=operation.work_order)
        return changed.replace(events=(*changed.events, shut_in))
    return changed
