import json
from argparse import Namespace
from dataclasses import asdict

from riskengine import InputError
from riskengine.construction import AnnulusLimits, annulus_limits, pipe_rating
from riskengine.doors.construction import inches_from
from riskengine.support.plain import plain
from riskengine.support.units import BAR_PER_PSI
from riskengine.well import load_well


def pipe(options: Namespace) -> None:
    try:
        od_in = inches_from(options.od) or float(options.od)
    except ValueError:
        raise InputError(f"'{options.od}' is not a diameter in inches, such as 9.625 or '9 5/8'.", "OD") from None
    rating = pipe_rating(od_in, options.weight, options.grade, options.wall)
    if options.json:
        print(json.dumps(asdict(rating)))
        return
    print(f"Wall      {rating.wall_in:.3f} in")
    for name, psi in (("Burst", rating.burst_psi), ("Collapse", rating.collapse_psi)):
        print(f"{name:<10}{round(psi, -1):,.0f} psi ({psi * BAR_PER_PSI:,.0f} bar)")


def _bar(value: float | None) -> str:
    return "not checked" if value is None else f"{value:,.1f} bar"


def _as_text(annulus: AnnulusLimits) -> str:
    lines = [f"Annulus {annulus.name}: MAASP {_bar(annulus.maasp_bar)}, MAWOP {_bar(annulus.mawop_bar)}"]
    for point in annulus.points:
        lines.append(
            f"  {point.name:<44}{point.md_m:>8,.0f} m {_bar(point.limit_bar):>14}{'  governs' * (point is annulus.governing)}"
        )
    lines += [
        f"  {what}: {', '.join(names)}."
        for what, names in (("Incomplete, for want of", annulus.missing), ("Assumed", annulus.assumed))
        if names
    ]
    return "\n".join([*lines, *(f"  {note}" for note in annulus.notes)])


def limits(options: Namespace) -> None:
    well = load_well(options.file)
    if well.construction is None:
        raise InputError("The well file has no construction.", "construction")
    annuli, losses = annulus_limits(well.construction), well.wall_losses(well.construction)
    if options.json:
        found = {
            "annuli": {name: one.to_dict() for name, one in annuli.items()},
            "wall_loss": list(map(asdict, losses)),
        }
        print(json.dumps(plain({"name": well.name, **found}), allow_nan=False))
        return
    print("\n".join(map(_as_text, annuli.values())) or "The well has no tubing, and so no annulus limits.")
    for loss in losses:
        life = (
            "no end in sight"
            if loss.remaining_years is None
            else f"{loss.remaining_years:.1f} years left at its last log"
        )
        print(f"The {loss.name} has a wall of {loss.least_wall_in:.3f} in: {life}.")
