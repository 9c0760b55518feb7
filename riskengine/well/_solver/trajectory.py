"""A leak frequency over a well's life: Λ(t) = W / (1 − Q), per hour, and its integral.

Q is the probability of the leak, and W = Σ w ∂Q/∂P the rate at which it begins. Λ is evaluated exactly at the nodes of
panels, which are halved until a polynomial fits each. Integrals and crossings are read from those polynomials, so no
figure depends on how a chart is sampled. Time in which the leak is certain has no frequency and adds nothing.
"""

import math
from functools import cached_property

import numpy as np
from numpy.polynomial import chebyshev

from riskengine._diagram import Array, Flags, Indices
from riskengine._errors import TooLargeError
from riskengine.well._solver.logic import Logic, of_whole_well
from riskengine.well._solver.panels import (
    FIT,
    MOST_HALVINGS,
    NEGLIGIBLE_RISK,
    NODES,
    ORDER,
    Integral,
    Panels,
    Polynomials,
    counts_from,
    misfit,
)
from riskengine.well._solver.timeline import Timeline

_TOLERANCE = 1e-8
# A value is read from its panel's polynomial where that is true to this share of it, and else worked out.
_POINT_TOLERANCE = 5e-7
_MOST_PANELS = 60_000
_STATES_AT_ONCE = 250_000
# A few seconds' work. Failures' own curves do not count: logging a failure must never make a well too large.
MAX_NODE_PIECES = 30_000_000


class Trajectory:
    """Of the whole well, unless ``logic`` says what else counts as a leak. Only ``wanted`` pieces are integrated."""

    def __init__(self, timeline: Timeline, logic: Logic | None = None, wanted: Flags | None = None) -> None:
        self.timeline, self.logic = timeline, logic or of_whole_well(timeline)
        count = len(timeline.starts)
        if self.logic.largest * count > MAX_NODE_PIECES:
            raise TooLargeError(
                f"A cavity graph this interconnected can be solved for at most {MAX_NODE_PIECES // self.logic.largest:,} "
                f"dates of events and scheduled tests, and this well has {count:,}. "
                "Lengthen the shortest test interval, or merge cavities."
            )
        self.path_open = np.zeros(count, dtype=bool)
        for leak, pieces in self.logic.split(np.arange(count)):
            self.path_open[pieces] = leak.is_open(timeline.certain[:, pieces])
        self.counted = ~self.path_open & (self.logic.of_piece >= 0)
        if wanted is not None:
            self.counted &= wanted
        self.youngest_shapes = timeline.youngest_shapes()
        self.panels, (self._probability, self.values) = self._fitted()

    def exact(self, pieces: Indices, offsets: Array) -> Array:
        """Q in the first row and Λ in the second."""
        result = np.zeros((2, len(pieces)))
        step = _STATES_AT_ONCE // max(len(self.timeline.row), 1)
        for leak, positions in self.logic.split(pieces):
            for start in range(0, len(positions), step):
                block = positions[start : start + step]
                result[:, block] = leak.hazard(*self.timeline.state(pieces[block], offsets[block]))
        return result

    def _at_nodes(self, panels: Panels) -> Array:
        values = np.zeros((2, *panels.offsets.shape))
        live = self.counted[panels.pieces]
        found = self.exact(panels.pieces[live].repeat(ORDER), panels.offsets[live].ravel())
        values[:, live] = found.reshape(2, -1, ORDER)
        return values

    def _fitted(self) -> tuple[Panels, Array]:
        """Panels on which Λ is smooth, with Q and Λ at their nodes."""
        shapes = self.youngest_shapes
        powers = np.where(np.isfinite(shapes), np.maximum(np.ceil(4 / shapes), 2), 1)
        panels = Panels.first_cut(self.timeline, powers)
        values = self._at_nodes(panels)
        risk_of_piece = np.bincount(panels.pieces, (values[1] * panels.weights).sum(axis=1)) * (2 / ORDER)
        settled: list[tuple[Panels, Flags]] = []
        settled_values = []
        for halvings in range(MOST_HALVINGS + 1):
            integrand = values[1] * panels.stretch
            allowed = (
                _TOLERANCE * np.maximum(risk_of_piece[panels.pieces], integrand.sum(axis=1) / ORDER) + NEGLIGIBLE_RISK
            )
            rough = misfit(integrand) > allowed
            if not settled and not rough.any():
                return panels, values
            if halvings == MOST_HALVINGS or rough.sum() > _MOST_PANELS:
                rough[:] = False
            settled.append((panels, ~rough))
            settled_values.append(values[:, ~rough])
            if not rough.any():
                break
            panels = panels.halves(rough)
            values = self._at_nodes(panels)
        panels, order = Panels.joined(settled)
        return panels, np.concatenate(settled_values, axis=1)[:, order]

    @cached_property
    def _risk(self) -> Integral:
        return Integral(self.panels, self.values)

    def cumulative(self, times: Array) -> Array:
        """∫Λ from production start, over the counted pieces."""
        return self._risk.at(times)

    def cumulative_at(self, time: float) -> float:
        return float(self.cumulative(np.array([time]))[0])

    def expected_failures(self, time: float) -> float:
        """∫W from production start."""
        return float(Integral(self.panels, self.values * (1 - self._probability)).at(np.array([time]))[0])

    def frequency_at(self, time: float) -> float:
        """Exact, and infinite at the very instant that a Weibull shape below 1 makes it so."""
        pieces, offsets = self.timeline.locate(np.array([time]))
        if offsets[0] == 0 and self.youngest_shapes[pieces[0]] < 1:
            soon, sooner = self.exact(np.repeat(pieces, 2), np.array([1e-120, 1e-240]))[1]
            return math.inf if sooner > soon * (1 + 1e-9) else float(sooner)
        if offsets[0] == 0 and self.counted[pieces[0]]:
            return float(self.values[np.searchsorted(self.panels.pieces, pieces[0]), 0])
        return float(self.exact(pieces, offsets)[1][0])

    def frequency(self, times: Array) -> Array:
        """At ascending times. NaN where a leak path is open."""
        starts = self.timeline.starts
        counts = counts_from(starts, times)
        offsets = times - starts.repeat(counts)
        result = self.along(np.arange(len(starts)).repeat(counts), offsets)
        for index in ((offsets == 0) & (self.youngest_shapes < 1).repeat(counts)).nonzero()[0]:
            result[index] = self.frequency_at(times[index])
        result[self.path_open.repeat(counts)] = np.nan
        return result

    def along(self, pieces: Indices, offsets: Array) -> Array:
        """Λ at many offsets into pieces, in order of time, at a fraction of the cost of ``exact``."""
        panels = self.panels
        is_warped = panels.powers[panels.pieces] > 1
        smooth = np.where(is_warped[:, None], self.values * panels.stretch, self.values)
        least_trusted = (misfit(smooth) + 1e-14 * smooth.max(axis=1)) / _POINT_TOLERANCE
        counts, x = panels.share_out(pieces, offsets)
        chosen = np.arange(len(counts)).repeat(counts)
        result = Polynomials(smooth @ FIT).in_turn(counts, x)
        doubtful = result <= least_trusted.repeat(counts)
        warped = (is_warped.repeat(counts) & ~doubtful).nonzero()[0]
        result[warped] /= np.maximum(panels.stretch_at(chosen[warped], x[warped]), 1e-300)
        at_node = (x == -1).nonzero()[0]
        result[at_node], doubtful[at_node] = self.values[chosen[at_node], 0], ~self.counted[pieces[at_node]]
        if doubtful.any():
            result[doubtful] = self.exact(pieces[doubtful], offsets[doubtful])[1]
        return result

    def first_reaching(self, line: float) -> float | None:
        """The first time from as-of on at which the frequency reaches a line, or a path opens."""
        panels = self.panels
        excess = self.values @ FIT
        excess[:, 0] -= line
        may_reach = excess[:, 0] + np.abs(excess[:, 1:]).sum(axis=1) >= 0
        may_jump = (panels.low == 0) & (self.youngest_shapes[panels.pieces] < 1)
        is_open = self.path_open[panels.pieces]
        for panel in np.flatnonzero((panels.starts >= self.timeline.now) & (may_reach | may_jump | is_open)).tolist():
            start = panels.starts[panel]
            if is_open[panel] or (self.frequency_at(start) if may_jump[panel] else self.values[panel, 0]) >= line:
                return float(start + panels.offsets[panel, 0])
            if (x := _first_root(excess[panel], self.values[panel] - line)) is not None:
                return float(start + panels.offset_at(panel, x))
        return None


def _first_root(coefficients: Array, at_nodes: Array) -> float | None:
    roots = chebyshev.chebroots(chebyshev.chebtrim(coefficients, np.abs(coefficients).max() * 1e-13))
    inside = roots.real[(np.abs(roots.imag) < 1e-9) & (np.abs(roots.real) <= 1)]
    return min([*inside.tolist(), *NODES[at_nodes >= 0].tolist()], default=None)
