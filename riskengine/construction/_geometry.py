"""Geometry that cannot be, each fault named in the engineer's words."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from riskengine._errors import Problem
from riskengine.construction._parts import EQUIPMENT_NAMES, Equipment
from riskengine.construction._steel import ANNULUS_NAMES, Run, Section, Steel

_ON_THE_TUBING = ("dhsv", "packer", "mandrel", "gas_lift_valve", "annulus_safety_valve")


def _at(section: Section, key: str, message: str) -> Problem:
    return Problem(f"strings[{section.index}].{key}", message)


def _of_string(run: Run) -> Iterator[Problem]:
    first = run.first
    if first.pipe.continues:
        yield _at(first, "continues", f"No string stands before the {first.name} for it to continue.")
    if first.pipe.kind == "liner" and first.pipe.top_md_m is None:
        yield _at(first, "top_md_m", f"The {first.name} needs the depth of its top.")
    for section in run.sections:
        pipe, name = section.pipe, section.name
        if pipe.kind != first.pipe.kind or pipe.bore != first.pipe.bore:
            yield _at(section, "continues", f"The {name} cannot continue the {first.name}.")
        if section.bottom_m <= section.top_m:
            yield _at(section, "shoe_md_m", f"The {name} ends above its own top.")
        if pipe.cement_top_md_m is not None and pipe.cement_top_md_m > run.shoe_m:
            yield _at(section, "cement_top_md_m", f"The cement top of the {name} lies below its shoe.")
        if pipe.bore == 2 and pipe.kind != "tubing":
            yield _at(section, "bore", "Only tubing can be a second string.")
        if (pipe.wall_in or 0) >= pipe.od_in / 2 or (pipe.weight_lb_ft and not section.wall_in):
            yield _at(section, "weight_lb_ft", f"The {name} would be solid steel.")
        for end in ("top", "shoe", "cement_top"):
            md, tvd = getattr(pipe, f"{end}_md_m"), getattr(pipe, f"{end}_tvd_m")
            if tvd is not None and (md is None or tvd > md):
                yield _at(
                    section, f"{end}_tvd_m", "A true vertical depth needs its measured depth, and cannot exceed it."
                )
        if any(log.wall_in > 1.5 * (section.wall_in or pipe.od_in / 3) for log in pipe.wall_logs):
            yield _at(
                section, "wall_logs", f"A measured wall of the {name} is far above its nominal one. Check the unit."
            )


def _too_wide(inner: Run, outer: Sequence[Run], beside: Run | None = None) -> Iterator[Problem]:
    for section in inner.sections:
        for around in (one for run in outer for one in run.sections if one.top_m < section.bottom_m):
            width = section.pipe.od_in
            if beside and around.top_m < beside.shoe_m:
                width += beside.od_in
            if width >= around.bore_in:
                together = f", beside the {beside.first.name}," * (width > section.pipe.od_in) if beside else ""
                yield _at(section, "od_in", f"The {section.name}{together} does not fit inside the {around.name}.")
                return


def _of_nesting(steel: Steel) -> Iterator[Problem]:
    for liner in steel.loose_liners:
        yield _at(liner.first, "od_in", f"No casing is wide enough for the {liner.first.name} to hang in.")
    if len(steel.casings) > len(ANNULUS_NAMES):
        yield Problem(
            "strings", f"A well may have at most {len(ANNULUS_NAMES)} casings, besides its conductor and liners."
        )
    walls = [*(steel.wall(number) for number in range(len(steel.casings))), *([run] for run in steel.conductors)]
    for (inner, *_), outer in pairwise(walls):
        yield from _too_wide(inner, outer)
        # A tie-back ends at the top of the liner that it extends, so only the outer casing itself must be passed.
        if inner.shoe_m <= outer[0].shoe_m:
            yield _at(
                inner.sections[-1],
                "shoe_md_m",
                f"The {inner.first.name} ends above the shoe of the {outer[0].first.name} around it.",
            )
    for above, liner in (pair for wall in walls for pair in pairwise(wall)):
        yield from _too_wide(liner, [above])
        if not above.top_m < liner.top_m <= above.shoe_m < liner.shoe_m:
            yield _at(
                liner.first,
                "top_md_m",
                f"The {liner.first.name} must hang inside the {above.first.name}, and reach below its shoe.",
            )


def _of_completion(steel: Steel) -> Iterator[Problem]:
    if not (steel.tubings or steel.all_of("plug")):
        return
    if len(steel.casings) < 2:
        yield Problem("strings", "A completed or plugged well needs at least two casings, besides its conductor.")
        return
    if [run.first.pipe.bore for run in steel.tubings] not in ([], [1], [1, 2]):
        yield _at(
            steel.tubings[-1].first,
            "bore",
            "There is one tubing, or a first and a second. A lower section continues the one above.",
        )
    for number, tubing in enumerate(steel.tubings):
        yield from _too_wide(tubing, steel.wall(0), steel.tubings[0] if number else None)
        if tubing.shoe_m > steel.wall(0)[-1].shoe_m:
            yield _at(tubing.sections[-1], "shoe_md_m", f"The {tubing.first.name} ends below the deepest shoe.")
    valves = steel.built.valves
    if steel.tubings and "master" not in valves:
        yield Problem("tree", "A tree needs its master valve.")
    if valves & {"annulus_swab", "crossover"} and steel.built.location != "subsea":
        yield Problem("tree", "Only a subsea tree has an annulus swab or a crossover valve.")


def _fault_of(one: Equipment, steel: Steel) -> tuple[str, str] | None:
    name = EQUIPMENT_NAMES[one.kind].lower()
    deepest = max(run.shoe_m for run in steel.runs if run not in steel.tubings or not steel.casings)
    first = steel.first_of(one.kind, one.bore if one.kind == "dhsv" else None)
    if one.kind in ("wellhead", "dhsv", "annulus_safety_valve") and one is not first:
        return "kind", f"There is a {name} already."
    if one.kind == "wellhead":
        return None
    if one.md_m is None:
        return "md_m", f"The {name} needs its depth."
    if one.tvd_m is not None and one.tvd_m > one.md_m:
        return "tvd_m", "A true vertical depth cannot exceed its measured depth."
    if not steel.wellhead_m <= one.md_m <= deepest:
        return "md_m", f"The {name} lies {'below the deepest shoe' if one.md_m > deepest else 'above the wellhead'}."
    if one.kind == "rupture_disc" and one.annulus.upper() not in tuple(steel.annuli):
        return "annulus", f"Say which annulus the rupture disc relieves: {', '.join(steel.annuli)}."
    if one.kind == "plug":
        return _fault_of_plug(one, one.md_m, steel)
    if one.kind in _ON_THE_TUBING:
        tubing = next((run for run in steel.tubings if run.first.pipe.bore == one.bore), None)
        packer = steel.first_of("packer")
        if tubing is None:
            return "bore", f"There is no {'second ' * (one.bore == 2)}tubing for the {name}."
        if one.md_m > tubing.shoe_m:
            return "md_m", f"The {name} lies below the end of the tubing."
        if one.kind != "packer" and packer and one.md_m >= (packer.md_m or 0):
            return "md_m", f"The {name} lies below the packer."
    return None


def _fault_of_plug(plug: Equipment, top: float, steel: Steel) -> tuple[str, str] | None:
    if plug.bottom_md_m is None or plug.bottom_md_m <= top:
        return "bottom_md_m", "A plug needs its bottom, which lies below its top."
    if any(run.shoe_m > top for run in steel.tubings):
        return "md_m", "The tubing runs through this plug. A plug set in the tubing is logged as a change to the well."
    if any(other is not plug and top <= (other.md_m or 0) < plug.bottom_md_m for other in steel.all_of("plug")):
        return "bottom_md_m", "This plug overlaps the next. Give them as one, or each its own depths."
    return None


def geometry_problems(steel: Steel) -> Iterator[Problem]:
    if problems := [problem for run in steel.runs for problem in _of_string(run)]:
        yield from problems
        return
    yield from _of_nesting(steel)
    yield from _of_completion(steel)
    for index, one in enumerate(steel.built.equipment):
        if fault := _fault_of(one, steel):
            yield Problem(f"equipment[{index}].{fault[0]}", fault[1])
    for name in sorted(steel.built.annuli.keys() - set(steel.annuli)):
        yield Problem(
            f"annuli.{name}", f"The casings make no annulus '{name}'. They make {', '.join(steel.annuli) or 'none'}."
        )
    for (md, tvd), (next_md, next_tvd) in pairwise(steel.surveyed):
        if abs(next_tvd - tvd) > next_md - md + 1:
            yield Problem(
                "strings",
                f"Between {md:g} and {next_md:g} m the true vertical depth changes by more than the measured one.",
            )
