"""The time to the first detected failure that calls for a light or a heavy workover.

S(t) = exp(−X(t)) is the chance that none has been detected. X grows with ∫λ of the monitored modes, and jumps at each
test by the exposure that it reveals. The mean is ∫S from as-of to the end of life. Times are hours, and results days.
"""

import math
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal

import numpy as np

from riskengine._diagram import Array, Indices
from riskengine.well._results import curves
from riskengine.well._solver.timeline import CERTAIN, Timeline

WorkoverClass = Literal["light", "heavy"]
CLASSES: tuple[WorkoverClass, ...] = ("light", "heavy")

_AGEING_STEPS = 400
_CURVE_STEPS = 120


class TimeToWorkover:
    """One class of workover, from as-of to the end of life. Get one from ``Assessment.workover``."""

    def __init__(self, timeline: Timeline, kind: WorkoverClass) -> None:
        self._timeline, well = timeline, timeline.ahead
        self._first = timeline.piece_now
        pieces = np.arange(self._first, timeline.piece_at(timeline.life_end) + 1)
        self._starts = timeline.starts[pieces]
        types = np.array([mode.type for mode in well.modes.values()], dtype=str)
        in_class = np.array([well.element_of[mode].workover == kind for mode in well.modes], dtype=bool)
        self._monitored = (in_class & (types == "monitored"))[:, None] & timeline.in_well
        watched = self._monitored[:, pieces].any(axis=1)
        ages = any(mode.weibull for mode, used in zip(well.modes.values(), watched, strict=True) if used)

        # A test reveals all the exposure since the one before, even what was gained before as-of.
        revealed = timeline.revealed()[in_class & (types == "tested")][:, pieces[1:]].sum(axis=0)
        # One on the last day of life calls for no workover.
        revealed[-1:] = 0
        # A scenario's failure is a detected one, whatever the mode's type.
        failed = timeline.failed[in_class][:, pieces]
        supposed = (failed[:, 1:] & ~failed[:, :-1]).any(axis=0)
        self._jumps = np.r_[0, np.where(supposed, CERTAIN, revealed)]
        self._worn = np.r_[0, np.cumsum(self._watched_wear(pieces, timeline.lengths[pieces]))[:-1]]
        self._found = np.cumsum(self._jumps)

        self.probability_by_end_of_life = -math.expm1(-(self._worn[-1] + self._found[-1]))
        self.mean_days = (self._area_with_ageing() if ages else self._area(self._starts)) / 24

    def _watched_wear(self, pieces: Indices, offsets: Array) -> Array:
        return (self._timeline.growth(pieces, offsets)[0] * self._monitored[:, pieces]).sum(axis=0)

    def _wear(self, times: Array) -> tuple[Indices, Array]:
        """Each time's piece, and the monitored modes' rate integrated from as-of to it."""
        pieces, offsets = self._timeline.locate(times)
        gained = self._watched_wear(pieces, offsets)
        return pieces - self._first, self._worn[pieces - self._first] + gained

    def passed(self, times: Array) -> Array:
        """The workovers that were expected from as-of to each time, which must all come before the next test."""
        return self._wear(times)[1]

    def _area(self, times: Array) -> float:
        """Exact where rates are constant between the times, which must include every piece's start."""
        pieces, worn = self._wear(times)
        rise = np.maximum(np.diff(worn), 1e-300)
        survival = np.exp(-worn - self._found[pieces])[:-1]
        return float(survival * np.diff(times) @ (-np.expm1(-rise) / rise))

    def _area_with_ageing(self) -> float:
        """Steps crowd towards as-of, where a rate may be infinite, and Richardson's rule removes their error."""
        now, end = self._starts[0], self._starts[-1]
        shares = np.r_[np.geomspace(1e-8, 1, _AGEING_STEPS), np.linspace(0, 1, _AGEING_STEPS // 4)]
        coarse = np.union1d(self._starts, np.minimum(now + (end - now) * shares, end))
        fine = np.union1d(coarse, (coarse[1:] + coarse[:-1]) / 2)
        return (4 * self._area(fine) - self._area(coarse)) / 3

    def curve(self) -> dict[str, list[Any]]:
        """The probability that no such failure has been detected yet. A time appears twice at a drop."""
        times = np.union1d(self._starts, np.linspace(self._starts[0], self._starts[-1], _CURVE_STEPS + 1))
        pieces, worn = self._wear(times)
        drops = np.flatnonzero(self._jumps)
        times = np.r_[self._starts[drops], times]
        exposure = np.r_[self._worn[drops] + self._found[drops - 1], worn + self._found[pieces]]
        order = np.argsort(times, kind="stable")
        return {
            "at": curves.stamps(self._timeline, times[order]),
            "survival": curves.rounded(np.exp(-exposure[order])),
        }

    def expected_by_year(self) -> dict[int, float]:
        """Workovers from as-of on, if each failure found is repaired at once, as good as old.

        Failures that are found at the same moment share one workover.
        """
        years, edges = curves.year_edges(self._timeline)
        now = self._timeline.now
        monitored = np.diff(self._wear(np.maximum(edges, now))[1])
        year_of_piece = np.searchsorted(edges[1:-1], self._starts, side="right")
        counts = monitored + np.bincount(year_of_piece, -np.expm1(-self._jumps), len(years))
        ahead = edges[1:] > np.maximum(edges[:-1], now)
        return {year: count for year, count, kept in zip(years, counts.tolist(), ahead, strict=True) if kept}

    def to_dict(self) -> dict[str, float]:
        return {"mean_days": self.mean_days, "probability_by_end_of_life": self.probability_by_end_of_life}


@dataclass(frozen=True)
class OwedWorkover:
    """One job for a well. With no ``limit_date`` it has no deadline."""

    workover: WorkoverClass
    limit_date: date | None
    failure_modes: tuple[str, ...] = ()
