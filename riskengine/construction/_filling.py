"""Fills in what a casing tally lacks, from a typical well, and marks all of it as assumed.

Nothing is filled in that would raise a limit by itself: no leak-off, no rating of equipment, and no cement top.
"""

from itertools import pairwise
from typing import Any

from riskengine.construction._parts import ALL
from riskengine.construction._schema import Construction
from riskengine.construction._sizes import STANDARD_WALLS
from riskengine.construction._steel import ANNULUS_NAMES

Document = dict[str, Any]
_CASING_SIZES = (9.625, 13.375, 20, 26, 30, 36, 42)
_TUBING_SIZES = (5.5, 4.5, 3.5, 2.875, 2.375)
_WIDEST_PRODUCTION_IN, _CLEARANCE_IN, _LINER_LAP_M = 14, 2, 100


def _assume(part: Document, **values: Any) -> None:
    new = {key: value for key, value in values.items() if part.get(key) is None and value is not None}
    part.update(new)
    if new and ALL not in part.get("assumed", ()):
        part["assumed"] = [*part.get("assumed", ()), *new]


def _of(strings: list[Document], *kinds: str) -> list[Document]:
    """From the narrowest out."""
    return sorted(
        (one for one in strings if one["kind"] in kinds and not one.get("continues")), key=lambda one: one["od_in"]
    )


def _added(kind: str, od_in: float, shoe_md_m: float) -> Document:
    return {"kind": kind, "od_in": od_in, "shoe_md_m": round(shoe_md_m), "assumed": [ALL]}


def _add_casings(strings: list[Document]) -> None:
    """Until there is one to produce through, one around it, and one for each liner to hang in."""
    pipes = _of(strings, "casing", "liner")
    if not pipes or pipes[0]["od_in"] > _WIDEST_PRODUCTION_IN:
        strings.append(_added("casing", 9.625, max(one["shoe_md_m"] for one in strings) + 500))
    while len(_of(strings, "casing")) < 2 or _of(strings, "casing", "liner")[-1]["kind"] == "liner":
        widest = _of(strings, "casing", "liner")[-1]
        size = next((size for size in _CASING_SIZES if size > widest["od_in"] + _CLEARANCE_IN), widest["od_in"] + 6)
        above = max((one["shoe_md_m"] for one in _of(strings, "conductor")), default=0)
        top = widest.get("top_md_m") if widest["kind"] == "liner" else None
        shoe = top + min(_LINER_LAP_M, (widest["shoe_md_m"] - top) / 2) if top else (above + widest["shoe_md_m"]) / 2
        strings.append(_added("casing", size, shoe))


def _hang_liners(strings: list[Document]) -> None:
    pipes = _of(strings, "casing", "liner")
    for pipe, around in pairwise(pipes):
        if pipe["kind"] == "liner":
            _assume(pipe, top_md_m=max(around["shoe_md_m"] - _LINER_LAP_M, 0.9 * around["shoe_md_m"]))


def _add_tubing(strings: list[Document], equipment: list[Document], typical: Construction) -> None:
    casing, usual = _of(strings, "casing")[0], next(one for one in typical.strings if one.kind == "tubing")
    liner_tops = [one["top_md_m"] for one in _of(strings, "liner") if one["od_in"] < casing["od_in"]]
    deepest = max((one.get("md_m") or 0 for one in equipment if one["kind"] != "plug"), default=0)
    shoe = max(0.95 * min([casing["shoe_md_m"], *liner_tops]), deepest + 10 if deepest else 0)
    narrowest = min(one["od_in"] for one in _of(strings, "casing", "liner") if (one.get("top_md_m") or 0) < shoe)
    size = next((size for size in _TUBING_SIZES if size <= min(usual.od_in, narrowest - _CLEARANCE_IN)), 1.9)
    strings.append(_added("tubing", size, shoe))


def _add_equipment(strings: list[Document], equipment: list[Document], typical: Construction) -> None:
    """At the typical well's share of the depth to the packer, and its safety valves no deeper than there."""
    given = {one["kind"] for one in equipment}
    shoe = max(one["shoe_md_m"] for one in strings if one["kind"] == "tubing")
    packer = min((one["md_m"] for one in equipment if one["kind"] == "packer" and one.get("md_m")), default=0.98 * shoe)
    usual_packer = next((one.md_m or 1 for one in typical.equipment if one.kind == "packer"), shoe)
    valve = next((one.get("md_m") for one in equipment if one["kind"] == "dhsv"), None)
    for usual in typical.equipment:
        if usual.kind not in (*given, "wellhead", "plug", "rupture_disc") and usual.bore == 1:
            depth = (usual.md_m or 0) * packer / usual_packer
            if usual.kind in ("dhsv", "annulus_safety_valve"):
                depth = valve or min(depth, usual.md_m or 0)
            equipment.append({"kind": usual.kind, "md_m": round(depth, 1), "assumed": [ALL]})


def _fill_pipe(pipe: Document, typical: Construction) -> None:
    alike = [one for one in typical.strings if (one.kind == "tubing") == (pipe["kind"] == "tubing")] or list(
        typical.strings
    )
    nearest = min(alike, key=lambda one: abs(one.od_in - pipe["od_in"]))
    lightest = min((weight for od, weight in STANDARD_WALLS if od == pipe["od_in"]), default=None)
    if not pipe.get("wall_in"):
        _assume(pipe, weight_lb_ft=nearest.weight_lb_ft if nearest.od_in == pipe["od_in"] else lightest)
    _assume(pipe, grade=nearest.grade or None)


def filled_in(tally: Document, typical: Construction | None) -> Document:
    """A construction as the well file spells it. With no typical well, nothing is added but the tops of liners."""
    document: Document = tally | {key: [dict(part) for part in tally.get(key, ())] for key in ("strings", "equipment")}
    strings, equipment = document["strings"], document["equipment"]
    is_plugged = any(one["kind"] == "plug" for one in equipment) and not _of(strings, "tubing")
    if typical:
        _add_casings(strings)
    _hang_liners(strings)
    if typical is None:
        return document
    if not is_plugged:
        if not _of(strings, "tubing"):
            _add_tubing(strings, equipment, typical)
        _add_equipment(strings, equipment, typical)
    for pipe in strings:
        if pipe["kind"] != "conductor":
            _fill_pipe(pipe, typical)
    document.setdefault("location", typical.location)
    document.setdefault("service", typical.service)
    _assume(document, backup_sg=typical.backup_sg, tubing_fluid_sg=typical.tubing_fluid_sg, tree=sorted(typical.valves))
    fluids = [fluid.fluid_sg for fluid in typical.annuli.values()] or [None]
    names = ANNULUS_NAMES[: len(_of(strings, "casing"))]
    document["annuli"] = {name: dict(tally.get("annuli", {}).get(name, {})) for name in names}
    for number, name in enumerate(names):
        _assume(document["annuli"][name], fluid_sg=fluids[min(number, len(fluids) - 1)])
    return document


def all_assumed(typical: Construction) -> Construction:
    """A typical well, as a start for one of which nothing is known yet."""
    document = typical.to_dict()
    for part in (*document["strings"], *document.get("equipment", ()), *document.get("annuli", {}).values(), document):
        part["assumed"] = [ALL]
    return Construction.parse(document)
