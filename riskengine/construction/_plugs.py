"""A well whose tubing is out: cement plugs in the innermost casing, and the cement behind it."""

from riskengine.construction._builder import Builder, Place, mode, numbered
from riskengine.construction._casings import cap_rock_cement, cement_place, pipe_place, shallow_zones, surface_cement
from riskengine.construction._parts import Equipment

# A plug that begins this near the wellhead is the surface plug, if there is a deeper one.
_SURFACE_M = 300


def _place(plug: Equipment) -> Place:
    return Place("plug", None, plug.md_m or 0, plug.bottom_md_m or 0)


def _deep_plug(b: Builder, number: int, plug: Equipment) -> list[str]:
    key = ("primary-plug", "secondary-plug")[number - 1] if number < 3 else f"plug-{number}"
    name = ("Primary cement plug", "Secondary cement plug")[number - 1] if number < 3 else f"Cement plug {number}"
    modes = [mode(f"{key}-defect", "Channel left at placement", "fixed", "plug-defect")] * (number == 1)
    modes.append(mode(f"{key}-leak", "Loses its seal", "untested", "plug-leak"))
    return b.element(
        key, name, "Cement plug", ("primary", "secondary", "none")[min(number, 3) - 1], "heavy", _place(plug), *modes
    )


def add_plugs(b: Builder) -> None:
    steel, casing = b.steel, b.steel.casings[0]
    # One below the top of the deepest reservoir closes nothing off.
    floor = max((one.top_md_m for one in b.built.reservoirs), default=float("inf"))
    plugs = [plug for plug in reversed(steel.all_of("plug")) if (plug.md_m or 0) < floor]
    surface = plugs.pop() if len(plugs) > 1 and (plugs[-1].md_m or 0) < steel.wellhead_m + _SURFACE_M else None
    annulus = b.cavity("annulus-b", "Annulus B")
    top = b.cavity("above-plugs", "Above the secondary plug" if len(plugs) == 2 else "Above the plugs")
    inside = behind = "reservoir"
    for number, plug in enumerate(plugs, 1):
        is_last, depth = number == len(plugs), plug.md_m or 0
        suffix = f" {number}" if number > 1 else ""
        if is_last:
            above, outer = top, annulus
        else:
            above = b.cavity(numbered("between-plugs", number), f"Between the deep plugs{suffix}")
            outer = b.cavity(numbered("annulus-lower", number), f"Behind the casing, between the plugs{suffix}")
        b.connect(inside, above, _deep_plug(b, number, plug), "The plug closes the casing's bore.")
        if number == 1:
            b.connect(
                behind,
                outer,
                cap_rock_cement(b, casing, max(depth, casing.cement_top_m)),
                "Cement behind the casing keeps the reservoir from rising outside it.",
            )
        elif casing.cement_top_m <= depth:
            key = numbered("secondary-cement", number - 1)
            name = "Cement behind the secondary plug" if number == 2 else f"Cement behind plug {number}"
            leak = mode(f"{key}-leak", "Loses its seal", "untested", "liner-cement-leak")
            place = cement_place(casing, casing.cement_top_m if is_last else depth, plugs[number - 2].md_m)
            ids = b.element(key, name, "Casing cement", "secondary" if number == 2 else "none", "heavy", place, leak)
            b.connect(behind, outer, ids, "The casing is cemented beside this plug.")
        else:
            b.connect(
                behind,
                outer,
                [],
                "The casing is not cemented along this plug, so the way behind it is open.",
                both_ways=True,
            )
        if not is_last:
            key = numbered("lower-casing", number)
            leak = mode(f"{key}-leak", "Leaks", "untested", "lower-casing-leak")
            place = pipe_place(casing, plugs[number].md_m, casing.shoe_m if number == 1 else depth)
            ids = b.element(
                key,
                f"Production casing across the plugs{suffix}",
                "Production casing",
                "primary" if number == 1 else "none",
                "heavy",
                place,
                leak,
            )
            b.connect(
                above,
                outer,
                ids,
                "Between two plugs, the casing's wall parts its bore from what is behind it.",
                both_ways=True,
            )
        inside, behind = above, outer
    if not plugs:
        b.connect("reservoir", top, [], "No plug lies above the reservoir.")
        b.connect(
            "reservoir",
            annulus,
            cap_rock_cement(b, casing),
            "Cement behind the casing keeps the reservoir from rising outside it.",
        )
    place = pipe_place(casing, bottom=plugs[-1].md_m if len(plugs) > 1 else None)
    ids = b.element(
        "casing",
        "Production casing above the plugs",
        "Production casing",
        "none",
        "heavy",
        place,
        mode("casing-leak", "Leaks to annulus B", "untested"),
    )
    b.connect(top, annulus, ids, "Above the plugs, the casing's wall parts its bore from annulus B.", both_ways=True)
    if surface:
        ids = b.element(
            "surface-plug",
            "Surface plug",
            "Cement plug",
            "none",
            "heavy",
            _place(surface),
            mode("surface-plug-leak", "Loses its seal", "untested"),
        )
        b.leak(top, ids, "The surface plug closes the top of the well.")
    else:
        b.leak(top, [], "There is no surface plug.")
    surface_cement(b, annulus)
    shallow_zones(b, floor)
