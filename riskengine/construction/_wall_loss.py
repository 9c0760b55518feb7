"""What caliper and thickness logs say of a pipe's remaining life.

The wall that is needed is 1.15 P D / 2Y, after California's rule for gas storage wells, at the greatest operating
pressure P. The life is the time until the least wall falls to it, at the greater of the latest and the lifetime rate.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby

from riskengine.construction._limits import limits_in
from riskengine.construction._parts import Description
from riskengine.construction._pipe import yield_psi
from riskengine.construction._steel import Section, Steel
from riskengine.construction._strength import strength_of
from riskengine.support.units import BAR_PER_PSI

_SAFETY_FACTOR = 1.15
_YEAR = timedelta(days=365.25)
_MOST_FACTOR, _MOST_YEARS = 100.0, 200


@dataclass(frozen=True)
class WallLoss:
    """``string`` is a position among the construction's strings. What cannot be worked out is None.

    ``remaining_years`` count from the last log, and are None too where nothing is being lost.
    ``rate_factor`` is how many times its margin over the needed wall has shrunk: the degradation that the loss implies.
    """

    string: int
    name: str
    measured_at: datetime
    nominal_wall_in: float | None
    least_wall_in: float
    loss_in_per_year: float
    pressure_bar: float | None
    needed_wall_in: float | None
    remaining_years: float | None
    life_ends: datetime | None
    burst_bar: float | None
    collapse_bar: float | None
    rate_factor: float


def _loss_rate(section: Section, installed: datetime) -> float:
    # Logs of one day are one survey, and tell nothing of a rate between them.
    by_day = groupby(sorted(section.pipe.wall_logs, key=lambda log: log.at), key=lambda log: log.at.date())
    logs = [min(survey, key=lambda log: log.wall_in) for _, survey in by_day]
    points = [(installed, section.wall_in)] if section.wall_in else []
    points += [(log.at, log.wall_in) for log in logs]
    thinnest = min(logs, key=lambda log: log.wall_in)
    # A later, thicker reading has missed the worst spot. It does not make the earlier loss slower.
    spans = [(points[0], (thinnest.at, thinnest.wall_in)), (points[max(len(points) - 2, 0)], points[-1])]
    rates = [(before - after) / ((end - start) / _YEAR) for (start, before), (end, after) in spans if end > start]
    return max([0, *rates])


def _pressures(steel: Steel) -> dict[int, float | None]:
    """Where none is given: for a casing the limit of its annulus when new, and for tubing the pressure below the packer."""
    packer, limits = steel.first_of("packer"), limits_in(steel, as_worn=False)
    found = {one.index: packer.pressure_below_bar if packer else None for run in steel.tubings for one in run.sections}
    for number, name in enumerate(steel.annuli):
        found |= {
            one.index: limits[name].limit_bar for run in steel.wall(number) for one in run.sections if name in limits
        }
    return found


def _loss(section: Section, installed: datetime, pressure: float | None) -> WallLoss:
    pipe, nominal, steel = section.pipe, section.wall_in, yield_psi(section.pipe.grade)
    least, last = min(log.wall_in for log in pipe.wall_logs), max(log.at for log in pipe.wall_logs)
    rate, strength = _loss_rate(section, installed), strength_of(section)
    needed = _SAFETY_FACTOR * pressure / BAR_PER_PSI * pipe.od_in / (2 * steel) if pressure and steel else None
    margin = least - (needed or 0)
    years = None if needed is None or (margin > 0 and not rate) else max(margin, 0) / (rate or 1)
    factor = ((nominal or least) - (needed or 0)) / margin if margin > 0 else _MOST_FACTOR
    ends = last + years * _YEAR if years is not None and years < _MOST_YEARS else None
    return WallLoss(
        string=section.index,
        name=section.name,
        measured_at=last,
        nominal_wall_in=nominal,
        least_wall_in=least,
        loss_in_per_year=rate,
        pressure_bar=pressure,
        needed_wall_in=needed,
        remaining_years=years,
        life_ends=ends,
        burst_bar=strength.burst_bar,
        collapse_bar=strength.collapse_bar,
        rate_factor=round(min(max(factor, 1), _MOST_FACTOR), 2),
    )


def wall_losses(construction: Description, installed: datetime) -> list[WallLoss]:
    """For each string that has been logged. ``installed`` is when its wall was nominal, such as production start."""
    return losses_since(construction, installed, {})


def losses_since(construction: Description, installed: datetime, run_later: Mapping[int, datetime]) -> list[WallLoss]:
    """``run_later`` has the date of each string, by its position, that came in after the others."""
    if not any(pipe.wall_logs for pipe in construction.strings):
        return []
    steel = Steel(construction)
    pressures = _pressures(steel)
    logged = [section for run in steel.runs for section in run.sections if section.pipe.wall_logs]
    return [
        _loss(one, run_later.get(one.index, installed), one.pipe.operating_pressure_bar or pressures.get(one.index))
        for one in logged
    ]
