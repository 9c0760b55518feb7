"""A well's frequency for many sets of rates at once, and cheap bounds on it.

A factor on a mode's hazard multiplies its exposure and its rate alike, so one timeline serves every draw. Factors have
a row for each mode and a column for each draw.
"""

import numpy as np
from numpy.polynomial import chebyshev

from riskengine._diagram import Array, Flags, Indices
from riskengine.well._solver.panels import FIT, FIT_INTEGRAL, ORDER
from riskengine.well._solver.structure import Structure
from riskengine.well._solver.timeline import CERTAIN
from riskengine.well._solver.trajectory import Trajectory

_STATES_AT_ONCE = 100_000
_GAUSS_NODES = np.array([-1, 1]) / np.sqrt(3)
_AT_GAUSS_NODES = FIT @ chebyshev.chebvander(_GAUSS_NODES, ORDER - 1).T
_GAUSS_TOLERANCE = 1e-6
# Of all modes together within one piece. The error of Gauss's rule grows as its fourth power, over 4,320.
_MOST_GAIN = 0.2


def _per_link(structure: Structure, per_mode: Array, factors: Array) -> Array:
    """A row for each link, and a column for each draw at each instant."""
    shares = structure.membership[:, None, :] * per_mode.T
    return (shares.reshape(-1, len(factors)) @ factors).reshape(len(shares), per_mode.shape[1], factors.shape[1])


def drawn_frequency(trajectory: Trajectory, pieces: Indices, offsets: Array, factors: Array) -> Array:
    """A row for each draw and a column for each instant."""
    modes, draws = factors.shape
    result = np.zeros((draws, len(pieces)))
    for leak, positions in trajectory.logic.split(pieces):
        links = len(leak.structure.links)
        step = max(_STATES_AT_ONCE // max(links * max(draws, modes), 1), 1)
        for start in range(0, len(positions) if links and draws else 0, step):
            block = positions[start : start + step]
            exposure, rate = trajectory.timeline.state(pieces[block], offsets[block])
            drawn_exposure, drawn_rate = (_per_link(leak.structure, one, factors) for one in (exposure, rate))
            drawn_exposure[leak.structure.per_link(exposure >= CERTAIN) > 0] = CERTAIN
            hazard = leak.diagram.hazard(drawn_exposure.reshape(links, -1), drawn_rate.reshape(links, -1))[1]
            result[:, block] = hazard.reshape(-1, draws).T
    return result


class Screen:
    """What one or two instants of a piece tell of all of it. Results have a row for each draw."""

    def __init__(self, trajectory: Trajectory) -> None:
        self._trajectory, timeline = trajectory, trajectory.timeline
        self._lengths, pieces = timeline.lengths, np.arange(len(timeline.starts))
        (exposed, rate), (exposed_at_end, rate_at_end) = (timeline.state(pieces, x * self._lengths) for x in (0, 1))
        self._gain = exposed_at_end - exposed
        self._fall = np.maximum(rate / np.maximum(rate_at_end, 1e-20), 1).max(axis=0, initial=1)

        panels = trajectory.panels
        exact = (trajectory.values @ FIT_INTEGRAL).sum(axis=1)
        misses = np.abs((trajectory.values @ _AT_GAUSS_NODES).sum(axis=1) - exact) > _GAUSS_TOLERANCE * exact
        self._is_smooth = (np.bincount(panels.pieces, 1 + misses) == 1) & (panels.powers == 1)

    def may_reach(self, line: float, pieces: Indices, factors: Array) -> Flags:
        """False only for draws whose frequency stays under a line throughout these pieces.

        From any instant to its piece's end, no mode fails with probability exp(−gain), and no rate falls by more than
        ``fall``. So the frequency is never above that at the end times both.
        """
        pieces = pieces[self._trajectory.counted[pieces]]
        at_end = drawn_frequency(self._trajectory, pieces, self._lengths[pieces], factors)
        return (at_end >= line * np.exp(-factors.T @ self._gain[:, pieces]) / self._fall[pieces]).any(axis=1)

    def is_smooth(self, pieces: Indices, factors: Array) -> Flags:
        """Whether ``risk`` may be trusted: it is right at the stated rates, and the draw's are not much faster."""
        return (factors.T @ self._gain[:, pieces] < _MOST_GAIN).all(axis=1) & self._is_smooth[pieces].all()

    def risk(self, pieces: Indices, factors: Array) -> Array:
        """The integral of the frequency over each piece, by Gauss's rule of two points."""
        live = self._trajectory.counted[pieces]
        halves = self._lengths[pieces[live]] / 2
        offsets = (halves[:, None] * (_GAUSS_NODES + 1)).ravel()
        found = drawn_frequency(self._trajectory, pieces[live].repeat(2), offsets, factors)
        risk = np.zeros((factors.shape[1], len(pieces)))
        risk[:, live] = (found[:, ::2] + found[:, 1::2]) * halves
        return risk
