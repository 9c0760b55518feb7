"""When a well reaches its limit, for many sets of rates at once.

The life is walked a few pieces at a time. Each stretch is screened at one or two instants a piece, and only the draws
that come near a limit in it are followed in full. A draw that has reached its limit goes no further.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from riskengine._diagram import Array, Flags, Indices
from riskengine._errors import TooLargeError
from riskengine.well._decisions.drawn import Screen, drawn_frequency
from riskengine.well._results.assessment import Assessment
from riskengine.well._solver.panels import (
    FIT,
    FIT_INTEGRAL,
    MOST_HALVINGS,
    NEGLIGIBLE_RISK,
    ORDER,
    Panels,
    Polynomials,
    misfit,
)
from riskengine.well._solver.trajectory import Trajectory

# In steps: one node of the diagram, or one mode, at one instant of one draw.
MAX_WORK = 5_000_000_000
_STEPS_OF_ANY_INSTANT = 100
_TOLERANCE = 1e-6
_PIECES_AT_ONCE = 4
_MOST_VALUES = 2_000_000
_SCAN = np.linspace(-1, 1, 33)


def _first_roots(panels: Panels, coefficients: Array, searched: Flags) -> Array:
    """For each draw, when its polynomials first reach zero in the searched panels; infinity if never."""
    if not searched.any():
        return np.full(len(coefficients), np.inf)
    scanned = coefficients @ chebyshev.chebvander(_SCAN, coefficients.shape[2] - 1).T
    reached = ((scanned >= 0) & searched[:, None]).reshape(len(scanned), -1)
    panel, step = np.divmod(reached.argmax(axis=1), len(_SCAN))
    own = Polynomials(coefficients[np.arange(len(panel)), panel])
    before, after = _SCAN[np.maximum(step - 1, 0)], _SCAN[step]
    for _ in range(30 if reached.any() else 0):
        middle = (before + after) / 2
        above = own.at(slice(None), middle) >= 0
        before, after = np.where(above, before, middle), np.where(above, middle, after)
    return np.where(reached.any(axis=1), panels.starts[panel] + panels.offset_at(panel, after), np.inf)


class Draws:
    """Factors have a row for each mode and a column for each draw. The sides are the well, then each ICR's own curve."""

    def __init__(self, assessment: Assessment, count: int) -> None:
        self.assessment, self.timeline, self._clocks = assessment, assessment._timeline, assessment._clocks
        actual = assessment._trajectory
        # With a path open the limit is now, whatever the ICR.
        self._failures = [] if assessment.open_path else self._clocks.failures
        # Each ICR counts until the last of its failures ends.
        ordered = sorted(self._failures, key=self._clocks.end_of)
        self._ends = {self._clocks.governing(failure): self._clocks.end_of(failure) for failure in ordered}
        self._increments = list(self._ends)
        self._sides = [actual, *(increment.own for increment in self._increments)]
        powers = np.max([side.panels.powers for side in self._sides], axis=0)
        self.panels = Panels(self.timeline, powers, actual.panels.pieces, actual.panels.low, actual.panels.high)
        self._screens = [Screen(side) for side in self._sides]
        self._work = 0
        each = sum(ORDER * self._steps(side) * int(side.counted[self.panels.pieces].sum()) for side in self._sides)
        each = max(each, self.panels.offsets.size * _STEPS_OF_ANY_INSTANT)
        if each * count > MAX_WORK:
            raise TooLargeError(
                f"A band of {count:,} draws is too much work for this well, whose size, tests and open failures "
                f"allow at most {MAX_WORK // each:,}."
            )
        starts = self.timeline.starts
        unbounded = [time for time in starts[actual.youngest_shapes < 1] if actual.frequency_at(time) == math.inf]
        # No factor closes an open path, makes an infinite frequency finite, or moves a time limit.
        certain = [time for time in (*starts[actual.path_open], *unbounded) if time >= self.timeline.now]
        certain += [self._clocks.time_limits.get(failure, math.inf) for failure in self._failures]
        certain += [one.opened for one, end in self._ends.items() if one.opened <= end]
        self._certain_limit = min(certain, default=math.inf)

    def _steps(self, side: Trajectory) -> int:
        return side.logic.largest + len(self.timeline.row) + _STEPS_OF_ANY_INSTANT

    def _at_nodes(self, panels: Panels, factors: Array) -> Array:
        """By side, draw, panel and node."""
        values = np.zeros((len(self._sides), factors.shape[1], *panels.offsets.shape))
        for found, side in zip(values, self._sides, strict=True):
            live = side.counted[panels.pieces]
            pieces = np.repeat(panels.pieces[live], ORDER)
            self._work += len(pieces) * len(found) * self._steps(side)
            if self._work > 3 * MAX_WORK:
                raise TooLargeError("The draws differ so widely that following them all is too much work.")
            flat = drawn_frequency(side, pieces, panels.offsets[live].ravel(), factors)
            found[:, live] = flat.reshape(len(found), -1, ORDER)
        return values

    def _refined(self, panels: Panels, factors: Array) -> tuple[Panels, Array] | None:
        """Halves panels until the polynomials of every draw fit. None if that takes too much memory."""
        values, first = self._at_nodes(panels, factors), panels.pieces[0]
        settled, settled_values, held = [], [], 0
        scale = np.zeros((*values.shape[:2], _PIECES_AT_ONCE))
        np.add.at(scale.T, panels.pieces - first, 2 * (values * panels.weights).mean(axis=3).T)
        for halvings in range(MOST_HALVINGS + 1):
            integrand = values * panels.stretch
            allowed = _TOLERANCE * np.maximum(scale[:, :, panels.pieces - first], integrand.mean(axis=3))
            rough = (misfit(integrand) > allowed + NEGLIGIBLE_RISK).any(axis=(0, 1)) & (halvings < MOST_HALVINGS)
            settled.append((panels, ~rough))
            settled_values.append(values[:, :, ~rough])
            if not rough.any():
                break
            held += 2 * values[:, :, rough].size
            if held > _MOST_VALUES:
                return None
            panels = panels.halves(rough)
            values = self._at_nodes(panels, factors)
        panels, order = Panels.joined(settled)
        return panels, np.concatenate(settled_values, axis=2)[:, :, order]

    def limits(self, factors: Array, between_steps: Callable[[], None]) -> Array:
        """The time of each draw's limit; infinity if none."""
        limits = np.full(factors.shape[1], self._certain_limit)
        icr = np.zeros((len(self._increments), len(limits)))
        starts = self.timeline.starts
        begin = min([self.timeline.now, *(increment.since for increment in self._increments)])
        for first in range(self.timeline.piece_at(begin), len(starts), _PIECES_AT_ONCE):
            going = np.flatnonzero(limits > starts[first])
            if not going.size:
                break
            between_steps()
            pieces = np.arange(first, min(first + _PIECES_AT_ONCE, len(starts)))
            is_near, gained = self._screened(pieces, factors[:, going], icr[:, going])
            if (near := going[is_near]).size:
                reached, gained[:, is_near] = self._followed(pieces, factors[:, near], icr[:, near])
                limits[near] = np.minimum(limits[near], reached)
            icr[:, going] += gained
        return limits

    def _screened(self, pieces: Indices, factors: Array, icr: Array) -> tuple[Flags, Array]:
        """Which draws may reach a limit in these pieces, and what the others add to each ICR."""
        starts, gained = self.timeline.starts[pieces], np.zeros(icr.shape)
        whole, line = self._screens[0], self.assessment.policy["upper_line_per_hour"]
        is_near = whole.may_reach(line, pieces[starts >= self.timeline.now], factors)
        for row, (increment, own) in enumerate(zip(self._increments, self._screens[1:], strict=True)):
            if not (counted := pieces[starts >= increment.since]).size or starts[0] > self._ends[increment]:
                continue
            screens = (own, whole) if increment.is_a_difference else (own,)
            for screen in screens:
                is_near |= ~screen.is_smooth(counted, factors)
            risks = [screen.risk(counted, factors[:, ~is_near]) for screen in screens]
            added = increment.integrand(risks[-1], risks[0])
            gained[row, ~is_near] = added.sum(axis=1)
            is_near[~is_near] = icr[row, ~is_near] + 1.01 * np.abs(added).sum(axis=1) >= self.assessment.icr_limit
        return is_near, gained

    def _followed(self, pieces: Indices, factors: Array, icr: Array) -> tuple[Array, Array]:
        """Each draw's first limit in these pieces, and what they add to each ICR."""
        every = self.panels
        chosen = slice(*every.pieces.searchsorted([pieces[0], pieces[-1] + 1]))
        panels = Panels(self.timeline, every.powers, every.pieces[chosen], every.low[chosen], every.high[chosen])
        if refined := self._refined(panels, factors):
            return self._limits(*refined, icr)
        if factors.shape[1] == 1:
            raise TooLargeError("A draw's frequency changes too abruptly to be followed.")
        halves = np.array_split(np.arange(factors.shape[1]), 2)
        limits, gained = zip(*(self._followed(pieces, factors[:, half], icr[:, half]) for half in halves), strict=True)
        return np.concatenate(limits), np.concatenate(gained, axis=1)

    def _limits(self, panels: Panels, values: Array, icr_before: Array) -> tuple[Array, Array]:
        excess = values[0] @ FIT
        excess[:, :, 0] -= self.assessment.policy["upper_line_per_hour"]
        limits = _first_roots(panels, excess, panels.starts >= self.timeline.now)
        gained = np.zeros(icr_before.shape)
        for row, (increment, own) in enumerate(zip(self._increments, values[1:], strict=True)):
            since = panels.starts >= increment.since
            icr = (increment.integrand(values[0], own) * panels.weights * since[:, None]) @ FIT_INTEGRAL
            totals = icr.sum(axis=2)
            gained[row] = totals.sum(axis=1)
            icr[:, :, 0] += icr_before[row, :, None] + np.cumsum(totals, axis=1) - totals - self.assessment.icr_limit
            times = _first_roots(panels, icr, since)
            limits = np.minimum(limits, np.where(times > self._ends[increment], np.inf, times))
        return limits, gained
