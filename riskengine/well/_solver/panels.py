"""Polynomials over stretches of time.

A piece's time runs as length × s^power for s from 0 to 1. The power is 1, except where a Weibull mode starts at age
zero: there it makes the integrand smooth. A panel is a range of s, and x runs over it from −1 to 1. A function is known
at the panel's Chebyshev nodes, and ``values @ FIT`` gives the coefficients of the polynomial through them.
"""

from collections.abc import Sequence

import numpy as np
from numpy.polynomial import chebyshev

from riskengine._diagram import Array, Flags, Indices
from riskengine.well._solver.timeline import Timeline

ORDER = 13
NODES = -np.cos(np.linspace(0, np.pi, ORDER))
FIT = np.linalg.inv(chebyshev.chebvander(NODES, ORDER - 1)).T
FIT_INTEGRAL = chebyshev.chebint(FIT, lbnd=-1, axis=1)
# Row k holds the Chebyshev polynomial of degree k, in powers of x.
_IN_POWERS = np.array([np.pad(chebyshev.cheb2poly([0] * k + [1]), (0, ORDER - k)) for k in range(ORDER + 1)])
NEGLIGIBLE_RISK = 1e-18
MOST_HALVINGS = 30


class Panels:
    """Arrays have a row for each panel and a column for each node. ``powers`` has an entry for each piece."""

    def __init__(self, timeline: Timeline, powers: Array, pieces: Indices, low: Array, high: Array) -> None:
        self.timeline, self.powers, self.pieces, self.low, self.high = timeline, powers, pieces, low, high
        self.starts = timeline.starts[pieces]
        half, power = (high - low)[:, None] / 2, powers[pieces, None]
        s, length = low[:, None] + half * (NODES + 1), timeline.lengths[pieces, None]
        # Hours into the piece, then dt/ds and dt/dx.
        self.offsets = length * s**power
        self.stretch = length * power * s ** (power - 1)
        self.weights = self.stretch * half

    @classmethod
    def first_cut(cls, timeline: Timeline, powers: Array) -> "Panels":
        """A panel for each piece. One with a power above 1 would need halving anyway, so it starts as two."""
        is_halved = powers > 1
        pieces = np.arange(len(powers)).repeat(1 + is_halved)
        is_second = np.zeros(len(pieces), dtype=bool)
        is_second[1:] = pieces[1:] == pieces[:-1]
        low = 0.5 * is_second
        return cls(timeline, powers, pieces, low, low + np.where(is_halved, 0.5, 1)[pieces])

    @classmethod
    def joined(cls, parts: Sequence[tuple["Panels", Flags]]) -> tuple["Panels", Indices]:
        """The chosen panels of each part in order of time, and the order that sorts them so."""
        first = parts[0][0]
        if len(parts) == 1:
            return first, np.arange(len(first.pieces))
        pieces = np.concatenate([panels.pieces[chosen] for panels, chosen in parts])
        low = np.concatenate([panels.low[chosen] for panels, chosen in parts])
        high = np.concatenate([panels.high[chosen] for panels, chosen in parts])
        order = np.lexsort((low, pieces))
        return cls(first.timeline, first.powers, pieces[order], low[order], high[order]), order

    def halves(self, chosen: Flags) -> "Panels":
        low, high = self.low[chosen], self.high[chosen]
        middle = (low + high) / 2
        pieces = np.tile(self.pieces[chosen], 2)
        return Panels(self.timeline, self.powers, pieces, np.concatenate([low, middle]), np.concatenate([middle, high]))

    @property
    def times(self) -> Array:
        return self.starts[:, None] + self.offsets

    def offset_at(self, panel: Indices | int, x: Array | float) -> Array:
        s = self.low[panel] + (self.high[panel] - self.low[panel]) * (x + 1) / 2
        piece = self.pieces[panel]
        return self.timeline.lengths[piece] * s ** self.powers[piece]

    def locate(self, times: Array) -> tuple[Indices, Array]:
        """The panel of each time, and its x."""
        pieces, offsets = self.timeline.locate(times)
        s = self._s(pieces, offsets)
        panels = (self.pieces + self.low).searchsorted(pieces + s, side="right") - 1
        return panels, (s - self.low[panels]) * (2 / (self.high - self.low))[panels] - 1

    def share_out(self, pieces: Indices, offsets: Array) -> tuple[Indices, Array]:
        """For offsets into pieces, in order of time: how many fall in each panel, and the x of each."""
        s = self._s(pieces, offsets)
        counts = counts_from(self.pieces + self.low, pieces + s)
        return counts, (s - self.low.repeat(counts)) * (2 / (self.high - self.low)).repeat(counts) - 1

    def _s(self, pieces: Indices, offsets: Array) -> Array:
        s = offsets / np.maximum(self.timeline.lengths, 1e-300).take(pieces)
        s.clip(0, 1 - 1e-11, out=s)
        if (warped := (self.powers > 1).take(pieces).nonzero()[0]).size:
            s[warped] = np.minimum(s[warped] ** (1 / self.powers[pieces[warped]]), 1 - 1e-11)
        return s

    def stretch_at(self, panels: Indices, x: Array) -> Array:
        """dt/ds."""
        pieces = self.pieces[panels]
        s, power = self.low[panels] + (self.high - self.low)[panels] * (x + 1) / 2, self.powers[pieces]
        return self.timeline.lengths[pieces] * power * s ** (power - 1)


class Polynomials:
    """One for each panel, from its row of Chebyshev coefficients."""

    def __init__(self, coefficients: Array) -> None:
        terms = coefficients.shape[1]
        self._by_power = _IN_POWERS[:terms, :terms].T @ coefficients.T

    def at(self, panels: Indices | slice, x: Array) -> Array:
        """By Horner's rule."""
        highest, *lower = self._by_power[::-1, panels]
        result = highest.copy()
        for coefficients in lower:
            result *= x
            result += coefficients
        return result

    def in_turn(self, counts: Indices, x: Array) -> Array:
        """The same where the panels take so many points each, in turn. Repeating is thrice as fast as indexing."""
        result = self._by_power[-1].repeat(counts)
        for coefficients in self._by_power[-2::-1]:
            result *= x
            result += coefficients.repeat(counts)
        return result


def counts_from(starts: Array, points: Array) -> Indices:
    """How many of the ascending points lie from each start up to the next. Earlier ones count to the first."""
    edges = np.empty(len(starts) + 1, dtype=np.intp)
    edges[0], edges[1:-1], edges[-1] = 0, points.searchsorted(starts[1:]), len(points)
    return edges[1:] - edges[:-1]


def misfit(integrand: Array) -> Array:
    """The last two coefficients of each panel's polynomial, which measure what it leaves out."""
    return np.abs(integrand @ FIT[:, -2:]).sum(axis=-1)


class Integral:
    """The running integral over time of a function known at the nodes."""

    def __init__(self, panels: Panels, values: Array) -> None:
        self._panels = panels
        coefficients = (values * panels.weights) @ FIT_INTEGRAL
        self._within = Polynomials(coefficients)
        self._before = np.zeros(len(coefficients))
        coefficients[:-1].sum(axis=1).cumsum(out=self._before[1:])

    def at(self, times: Array) -> Array:
        panels, x = self._panels.locate(times)
        return self._before[panels] + np.maximum(self._within.at(panels, x), 0) * (x > -1)
