"""The ways through casings and around their cement, from the reservoir outward."""

from riskengine.construction._builder import ANNULUS, Builder, Document, Place, mode, numbered
from riskengine.construction._steel import Run


def pipe_place(run: Run, top: float | None = None, bottom: float | None = None) -> Place:
    return Place("pipe", run.first.index, run.top_m if top is None else top, bottom or run.shoe_m, run.first.pipe.bore)


def cement_place(run: Run, top: float | None = None, bottom: float | None = None) -> Place:
    return Place("cement", run.first.index, run.cement_top_m if top is None else top, bottom or run.shoe_m)


def _missing(key: str) -> Document:
    return {"id": f"{key}-missing", "name": "There is none", "type": "fixed", "probability": 1.0}


def cement(b: Builder, key: str, name: str, barrier: str, place: Place, is_there: bool = True) -> list[str]:
    channel = mode(f"{key}-channel", "Channel in cement", "fixed", "liner-cement-channel")
    modes = [channel, mode(f"{key}-leak", "Loses its seal", "untested", "liner-cement-leak")]
    return b.element(key, name, "Casing cement", barrier, "heavy", place, *(modes if is_there else [_missing(key)]))


def cap_rock_cement(b: Builder, run: Run, top: float | None = None) -> list[str]:
    """Unless a reservoir's depth shows otherwise, the deepest cement is taken to cover it.

    It must cover every reservoir below the packer, and the deepest in any case. The others are ``shallow_zones``.
    """
    zones = [one.top_md_m for one in b.built.reservoirs]
    below_packer = [zone for zone in zones if b.steel.tubings and zone >= b.steel.bottom_of(0)]
    to_cover = min(below_packer, default=max(zones, default=None))
    tops = [one.cement_top_m for one in b.steel.wall(0) if one.given("cement_top_md_m") is not None]
    is_there = to_cover is None or len(tops) < len(b.steel.wall(0)) or min(tops) < to_cover
    return cement(b, "liner-cement", "Cement across the cap rock", "primary", cement_place(run, top), is_there)


def surface_cement(b: Builder, annulus: str) -> None:
    modes = [
        mode("surface-cement-channel", "Channel in cement", "fixed"),
        mode("surface-cement-leak", "Loses its seal", "untested"),
    ]
    ids = b.element(
        "surface-cement",
        "Surface casing and cement",
        "Surface casing cement",
        "none",
        "heavy",
        cement_place(b.steel.casings[-1]),
        *modes,
    )
    b.leak(
        annulus,
        ids,
        "The outermost casing and its cement are the last thing between this annulus and the surroundings.",
    )


def annulus_cavity(b: Builder, number: int) -> str:
    name = b.steel.annuli[number]
    return b.cavity(f"annulus-{name.lower()}", f"Annulus {name}")


def _is_lapped(b: Builder, number: int) -> bool:
    """The cement at the bottom of this annulus reaches up into the casing around it. The outermost earns nothing for that."""
    return 0 < number < len(b.steel.casings) - 1 and not b.steel.is_open_to_rock(number)


def _under_the_shoe(b: Builder, number: int) -> str:
    """What fluid reaches first, when it rises through the cement below an annulus."""
    name = b.steel.annuli[number]
    if not _is_lapped(b, number):
        return annulus_cavity(b, number)
    return b.cavity(f"rock-{name.lower()}", f"Rock below annulus {name}")


def _below_the_packer(b: Builder, annulus_a: str) -> None:
    steel, casing, packer = b.steel, b.steel.casings[0], b.steel.bottom_of(0)
    outside, liners = _under_the_shoe(b, 1), steel.liners[0]
    around = next((liner for liner in reversed(liners) if liner.top_m < packer), None)
    lowest = around or casing
    name = "Liner below the packer" if around else "Production casing below the packer"
    body = b.element(
        "lower-casing",
        name,
        "Production casing",
        "primary",
        "heavy",
        pipe_place(lowest, packer),
        mode("lower-casing-leak", "Leaks", "untested"),
    )
    for number, liner in enumerate((one for one in liners if one.top_m >= packer), 1):
        key = numbered("liner", number)
        body += b.element(
            key,
            "Liner" + f" {number}" * (number > 1),
            "Liner",
            "primary",
            "heavy",
            pipe_place(liner),
            mode(f"{key}-leak", "Leaks", "untested", "lower-casing-leak"),
        )
    lap_bottom = steel.wall(1)[-1].shoe_m if _is_lapped(b, 1) and not around else None
    sheath = cap_rock_cement(b, lowest, lap_bottom)
    if around:
        behind = b.cavity("behind-liner", "Behind the liner")
        seal = mode("liner-top-leak", "Seal or pipe leaks to annulus A", ANNULUS)
        top = b.element(
            "liner-top",
            "Liner top, above the packer",
            "Liner hanger",
            "secondary",
            "heavy",
            pipe_place(around, bottom=packer),
            seal,
        )
        b.connect(
            behind,
            annulus_a,
            top,
            "The packer is set in the liner, so the liner's top lies in annulus A.",
            both_ways=True,
        )
        shoe = cement(b, "shoe-cement", "Production casing cement", "secondary", cement_place(casing))
        b.connect(behind, outside, shoe, "From behind the liner, the production casing's cement closes the way up.")
        outside = behind
    b.connect(
        "reservoir", outside, sheath, "Cement behind the deepest pipe keeps the reservoir from rising outside it."
    )
    b.connect("reservoir", outside, body, "Below the packer, the pipe has the reservoir inside it.")


def _intermediate(b: Builder, number: int) -> None:
    """The casing around annulus ``number``, which is not the outermost."""
    steel, run = b.steel, b.steel.casings[number]
    inside, beyond, letter = annulus_cavity(b, number), annulus_cavity(b, number + 1), steel.annuli[number + 1]
    key, suffix = numbered("mid", number), f" {number}" * (number > 1)
    leak = mode(f"{key}-casing-leak", f"Leaks to annulus {letter}", "untested", "mid-casing-leak")
    body = b.element(
        f"{key}-casing", f"Intermediate casing{suffix}", "Intermediate casing", "none", "heavy", pipe_place(run), leak
    )
    b.connect(inside, beyond, body, "One casing lies between these two annuli.", both_ways=True)
    leak = mode(f"{key}-cement-leak", "Loses its seal", "untested", "mid-cement-leak")
    lap_bottom = steel.wall(number + 1)[-1].shoe_m if _is_lapped(b, number + 1) else None
    sheath = b.element(
        f"{key}-cement",
        f"Intermediate casing{suffix} cement",
        "Intermediate casing cement",
        "none",
        "heavy",
        cement_place(run, lap_bottom),
        leak,
    )
    reason = "Fluid below this casing's shoe can rise through the cement behind it."
    if _is_lapped(b, number):
        inner, name = steel.casings[number - 1], steel.annuli[number]
        place = cement_place(inner, bottom=steel.wall(number)[-1].shoe_m)
        lap = cement(b, f"lap-{name.lower()}", f"Cement in annulus {name}, above the shoe", "none", place)
        b.connect(
            _under_the_shoe(b, number),
            inside,
            lap,
            "The cement reaches above the outer shoe, and closes the annulus to the rock.",
            both_ways=True,
        )
    else:
        reason = "The cement top lies below this casing's shoe, so the annulus is open to the rock and to the cement behind it."
    b.connect(_under_the_shoe(b, number), _under_the_shoe(b, number + 1), sheath, reason)


def shallow_zones(b: Builder, above_m: float) -> None:
    """Each reservoir above that depth lies behind the outermost pipe that reaches it."""
    steel = b.steel
    for count, zone in enumerate((one for one in b.built.reservoirs if one.top_md_m < above_m), 1):
        number = max((n for n in range(len(steel.casings)) if steel.wall(n)[-1].shoe_m > zone.top_md_m), default=0)
        run = steel.casings[number]
        place = cement_place(run, min(run.cement_top_m, zone.top_md_m), zone.top_md_m)
        ids = cement(
            b,
            numbered("zone-cement", count),
            f"Cement above {zone.name or 'the upper reservoir'}"[:190],
            "primary",
            place,
            run.cement_top_m < zone.top_md_m,
        )
        if number + 1 == len(steel.casings):
            target = b.outside
        else:
            target = _under_the_shoe(b, number + 1) if steel.tubings else "annulus-b"
        b.connect(
            "reservoir",
            target,
            ids,
            "A shallower reservoir lies behind this casing, with only the cement above it to hold it.",
        )


def add_casings(b: Builder, lower_a: str, upper_a: str) -> None:
    """Annulus A is in two parts where it has a safety valve."""
    steel, annulus_b = b.steel, annulus_cavity(b, 1)
    _below_the_packer(b, lower_a)
    place = pipe_place(steel.casings[0], bottom=min(steel.bottom_of(0), steel.casings[0].shoe_m))
    body = b.element(
        "casing",
        "Production casing above the packer",
        "Production casing",
        "secondary",
        "heavy",
        place,
        mode("casing-leak", "Leaks to annulus B", ANNULUS),
    )
    b.connect(
        lower_a,
        annulus_b,
        body,
        "Above the packer, the production casing parts annulus A from annulus B.",
        both_ways=True,
    )
    seal = b.element(
        "pack-off",
        "Casing hanger pack-off",
        "Casing hanger pack-off",
        "secondary",
        "heavy",
        Place("pack-off"),
        mode("pack-off-leak", "Leaks", ANNULUS),
    )
    b.connect(
        upper_a,
        annulus_b,
        seal,
        "In the wellhead, the casing hanger's seal parts annulus A from annulus B.",
        both_ways=True,
    )
    for number in range(1, len(steel.casings) - 1):
        _intermediate(b, number)
    surface_cement(b, annulus_cavity(b, len(steel.casings) - 1))
    shallow_zones(b, steel.bottom_of(0))
