"""The schematic of a well that has a construction: every string, cement top and element at its depth."""

from collections.abc import Iterable, Iterator, Sequence

from barriers.catalogue.equipment import class_of
from barriers.construction.alarms import TypedLimits
from barriers.schematic._axis import Axis, Mark
from barriers.schematic._downhole import Downhole, Drawn
from barriers.schematic._labels import column_of_labels, extent
from barriers.schematic._shapes import (
    FAINT,
    Part,
    Point,
    Schematic,
    Shape,
    Stroke,
    Words,
    box,
    crossed,
    marked,
    strokes_of,
)
from barriers.schematic._surface import Surface
from riskengine import well as engine
from riskengine.construction import AnnulusLimits, Construction, annulus_limits, derive_model
from riskengine.doors.construction import ALL, EQUIPMENT_NAMES, Place, Steel, places_of
from riskengine.support import units

_HALF_WIDTH, _LABELS_AT, _AXIS_AT, _ROCK = 400, 186, -154, 146
_GOVERNS, _STEEL, _CEMENT = "#7a3fb5", ("#5f6b78", "#d9dee4"), ("#b4bcc6", "#e6e9ed")
_SHORT_NAMES = {"dhsv": "Safety valve"}
_TREE_PLACES = {
    "Lower master valve": "lmv",
    "Kill wing valve": "kwv",
    "Annulus wing valve": "awv",
    "Outer wing valve": "check",
}


def _star(assumed: Sequence[str], key: str) -> str:
    return "*" * (ALL in assumed or key in assumed)


def _marks(steel: Steel) -> Iterator[Mark]:
    yield Mark(steel.wellhead_m, "Wellhead")
    for run in steel.runs:
        name, assumed = run.first.name, run.first.pipe.assumed
        for one in run.sections:
            end = "crossover" if one is not run.sections[-1] else "end" if run in steel.tubings else "shoe"
            yield Mark(one.bottom_m, f"{one.name} {end}{_star(one.pipe.assumed, 'shoe_md_m')}")
        if run.top_m != steel.wellhead_m:
            yield Mark(run.top_m, f"{name} top{_star(assumed, 'top_md_m')}")
        if steel.wellhead_m < run.cement_top_m < run.shoe_m:
            yield Mark(run.cement_top_m, f"{name.rpartition(' ')[0]} cement top{_star(assumed, 'cement_top_md_m')}")
    for part in steel.built.equipment:
        name = _SHORT_NAMES.get(part.kind, EQUIPMENT_NAMES[part.kind])
        if part.kind != "wellhead":
            yield Mark(part.md_m or 0, name + _star(part.assumed, "md_m"))
        if part.bottom_md_m:
            yield Mark(part.bottom_md_m, "Bottom of the plug")
    for zone in steel.built.reservoirs:
        yield Mark(zone.top_md_m, f"Top of {zone.name[:10] or 'reservoir'}")


def _typed_governs(limits: AnnulusLimits, typed: TypedLimits) -> bool:
    return limits.name in typed and (limits.limit_bar is None or typed[limits.name] <= limits.limit_bar)


def _limit_marks(
    steel: Steel, annuli: Iterable[AnnulusLimits], typed: TypedLimits | None, pressure: units.Unit
) -> Iterator[Mark]:
    """The lowest of each annulus's MAASP, MAWOP and typed MAASP, which is the one that its alarms use."""

    def figure(bar: float) -> str:
        return f"{pressure.from_base(bar):,.0f} {pressure.name}"

    for one in annuli:
        if typed and _typed_governs(one, typed):
            yield Mark(steel.wellhead_m, f"MAASP {one.name}: {figure(typed[one.name])}, typed", _GOVERNS)
        elif one.lowest and one.limit_bar is not None:
            kind = "MAASP" if one.lowest is one.governing else "MAWOP"
            words = f"Weakest point of {one.name}" if typed is None else f"{kind} {one.name}: {figure(one.limit_bar)}"
            yield Mark(one.lowest.md_m, words + "*" * bool(one.assumed or one.missing), _GOVERNS)


def _governing(downhole: Downhole, annuli: Iterable[AnnulusLimits], typed: TypedLimits) -> Part:
    strokes = []
    for one in annuli:
        if one.lowest and not _typed_governs(one, typed):
            casing = downhole.steel.casings[downhole.steel.annuli.index(one.name)]
            x, y = 7 - downhole.x(casing.first), downhole.y(one.lowest.md_m)
            strokes.append(Stroke(((x - 7, y), (x, y - 7), (x + 7, y), (x, y + 7)), "#ffffff", 1.2, _GOVERNS))
    return Part(None, strokes, [])


def _frame(downhole: Downhole, surface: Surface, axis: Axis) -> Part:
    """The rock, and all the steel and cement, whether or not it is a barrier element."""
    steel, bottom = downhole.steel, axis.bottom + 14
    layers = [(0.0, bottom, "#f1eee6")]
    layers += [
        (axis.y(zone.top_md_m), min(axis.y(zone.top_md_m) + 18, bottom), "#ecdfbf") for zone in steel.built.reservoirs
    ]
    strokes = [Stroke(box(-_ROCK, _ROCK, top, base).points, fill, 0, fill) for top, base, fill in layers]
    strokes += [Stroke(hole.points, "#ffffff", 0, "#ffffff") for hole in downhole.holes()]
    for run in steel.runs:
        if run not in steel.tubings:
            strokes += strokes_of(downhole.cement(run, run.cement_top_m, run.shoe_m), _CEMENT)
    for run in steel.runs:
        strokes += strokes_of(downhole.pipe(run, run.top_m, run.shoe_m), _STEEL)
    for part in steel.built.equipment:
        found = downhole.drawn(Place(part.kind, None, part.md_m or 0, part.bottom_md_m or 0, part.bore))
        strokes += strokes_of(found[1], _STEEL) if found else ()
    return Part(None, [*strokes, *strokes_of(surface.pipework(), FAINT)], [])


def _usual_place(element: engine.Element, steel: Steel, earlier: int) -> Place | None:
    """For what an operation put in, or an import added. ``earlier`` of its class have a place already."""
    kind, valve = class_of(element), steel.first_of("dhsv")
    if not steel.tubings:
        return None
    top, shoe = steel.wellhead_m, steel.tubings[0].shoe_m
    if kind == "Kill fluid":
        return Place("tubing-fluid", None, top, shoe)
    if kind == "Insert safety valve" and valve and not earlier:
        return Place("in-tubing", None, valve.md_m or 0)
    if kind in ("Tubing plug", "Cement plug"):
        return Place("in-tubing", None, top + (steel.bottom_of(0) - top) / 4**earlier)
    return Place(_TREE_PLACES[kind]) if kind in _TREE_PLACES and not earlier else None


def _places(built: Construction, steel: Steel, elements: Sequence[engine.Element]) -> dict[str, Place]:
    """By id, and for a model with ids of its own, by equipment class."""
    derived, own = places_of(built), {element.id for element in elements}
    places, spare = {key: place for key, place in derived.items() if key in own}, []
    if own - places.keys() and built.is_completed:
        spare = [element for element in derive_model(built).model["elements"] if element["id"] not in own]
    classes: list[str] = []
    for element in (element for element in elements if element.id not in places):
        alike = [one for one in spare if one["equipment_class"] == class_of(element)]
        if twin := min(alike, key=lambda one: one["barrier"] != element.barrier, default=None):
            spare.remove(twin)
            places[element.id] = derived[twin["id"]]
        elif place := _usual_place(element, steel, classes.count(class_of(element))):
            classes.append(class_of(element))
            places[element.id] = place
    return places


def _beneath(number: int, top: float) -> Drawn:
    y = top + 22 * number
    return (136, y), crossed(120, 136, y - 6, y + 6)


def draw_from_depths(
    built: Construction,
    elements: Sequence[engine.Element],
    states: Sequence[engine.ElementState],
    length: str,
    pressure: str,
    typed: TypedLimits | None = None,
) -> Schematic:
    """Without ``typed`` it gives no limit a figure, since a typed MAASP may be lower than any that is derived."""
    steel, annuli = Steel(built), annulus_limits(built).values()
    axis = Axis([*_marks(steel), *_limit_marks(steel, annuli, typed, units.unit_named(pressure, "pressure"))])
    downhole = Downhole(steel, axis)
    surface, places = Surface(downhole), _places(built, steel, elements)
    parts = [_frame(downhole, surface, axis), axis.drawn(_AXIS_AT, -_ROCK, length)]
    anchors: list[tuple[engine.ElementState, Point]] = []
    shapes: list[tuple[engine.ElementState, tuple[Shape, ...]]] = []
    loose = 0
    for state in states:
        place = places.get(state.element)
        if not (found := place and (downhole.drawn(place) or surface.drawn(place))):
            found, loose = _beneath(loose, axis.bottom + 40), loose + 1
        anchors.append((state, found[0]))
        shapes.append((state, found[1]))
    # Fluid and cement lie behind the steel, and what has failed lies in front.
    shapes.sort(key=lambda one: (one[1][0].look not in ("fluid", "cement"), one[0].state != "sound"))
    parts += [Part(state, marked(own, state), []) for state, own in shapes]
    parts.append(_governing(downhole, annuli, typed or {}))
    if loose:
        parts.append(Part(None, [], [Words((110, axis.bottom + 44), "Not placed by the construction:", "end")]))
    above, below = [one for one in anchors if one[1][1] < 0], [one for one in anchors if one[1][1] >= 0]
    parts += column_of_labels([one for one in above if one[1][0] < 0], -_LABELS_AT, upward_from=0)
    parts += column_of_labels([one for one in above if one[1][0] >= 0], _LABELS_AT, upward_from=4)
    parts += column_of_labels(below, _LABELS_AT)
    return Schematic(parts, [], *extent(parts), half_width=_HALF_WIDTH, is_from_depths=True)
