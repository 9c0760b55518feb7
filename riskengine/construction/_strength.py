"""What a section of pipe holds, in bar: as rated, as typed, and as worn."""

from dataclasses import dataclass

from riskengine.construction._parts import ALL
from riskengine.construction._pipe import WALL_TOLERANCE, burst_psi, collapse_psi, yield_psi
from riskengine.construction._steel import Section
from riskengine.support.units import BAR_PER_PSI


@dataclass(frozen=True)
class Strength:
    burst_bar: float | None
    collapse_bar: float | None
    assumed: tuple[str, ...]


def least_wall_in(section: Section) -> float | None:
    return min((log.wall_in for log in section.pipe.wall_logs), default=None)


def _assumed(section: Section) -> tuple[str, ...]:
    pipe = section.pipe
    if ALL in pipe.assumed:
        return (f"the {section.name}",)
    if pipe.burst_bar and pipe.collapse_bar:
        return ()
    words = [word for key, word in (("weight_lb_ft", "weight"), ("grade", "grade")) if key in pipe.assumed]
    if section.wall_in != section.known_wall_in:
        words.append("wall")
    return (f"the {' and '.join(words)} of the {section.name}",) if words else ()


def _by_the_measured_wall(section: Section, least_in: float, steel_psi: float | None) -> Strength:
    """Of a pipe with no nominal wall, so that the share lost cannot be told. Typed ratings still cap it."""
    pipe = section.pipe
    if not steel_psi:
        return Strength(pipe.burst_bar, pipe.collapse_bar, (f"the strength of the worn {section.name}",))
    burst = burst_psi(pipe.od_in, least_in, steel_psi) * BAR_PER_PSI
    collapse = collapse_psi(pipe.od_in, least_in, steel_psi) * BAR_PER_PSI
    return Strength(
        min(burst, pipe.burst_bar or burst), min(collapse, pipe.collapse_bar or collapse), _assumed(section)
    )


def strength_of(section: Section, as_worn: bool = True) -> Strength:
    """A measured wall lowers a rating, typed or not, and never raises one."""
    pipe, wall, steel = section.pipe, section.wall_in, yield_psi(section.pipe.grade)
    burst, collapse = pipe.burst_bar, pipe.collapse_bar
    if wall and steel:
        burst = burst or WALL_TOLERANCE * burst_psi(pipe.od_in, wall, steel) * BAR_PER_PSI
        collapse = collapse or collapse_psi(pipe.od_in, wall, steel) * BAR_PER_PSI
    if as_worn and (least := least_wall_in(section)):
        if not wall:
            return _by_the_measured_wall(section, least, steel)
        # Of all grades, collapse falls fastest with the wall in the strongest.
        kept = collapse_psi(pipe.od_in, least, steel or 150_000) / collapse_psi(pipe.od_in, wall, steel or 150_000)
        burst = burst and burst * min(least / (WALL_TOLERANCE * wall), 1)
        collapse = collapse and collapse * min(kept, 1)
    return Strength(burst, collapse, _assumed(section))
