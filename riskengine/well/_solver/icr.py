"""The incremental cumulative risk (ICR) of a failure, in two ways. Both are pure numbers: frequency times hours.

Through the barrier:  ∫ Λ_b from the breach's first failure, where Λ_b is the frequency of the cut sets that hold one of
                      its failed modes. Nothing is subtracted, so nothing that makes the well worse can lower it.
As published:         ∫ (Λ − Λ_0) from the failure, where Λ_0 is the frequency without it and every later failure.
"""

import math
from abc import ABC, abstractmethod

import numpy as np

from riskengine._diagram import Array
from riskengine.well._solver.breaches import Breach
from riskengine.well._solver.logic import through_modes
from riskengine.well._solver.timeline import Timeline
from riskengine.well._solver.trajectory import MAX_NODE_PIECES, Trajectory

_ROUNDING = 1e-10


class Increment(ABC):
    """``since`` is when it starts, and ``opened`` when its limit is reached at the latest. ``own`` is Λ_b or Λ_0."""

    since: float
    own: Trajectory
    opened = math.inf
    is_a_difference = False

    @abstractmethod
    def at(self, times: Array) -> Array: ...

    @abstractmethod
    def integrand(self, whole_well: Array, own: Array) -> Array: ...

    def _node_times(self) -> Array:
        return self.own.panels.times.ravel()

    def first_reaching(self, limit: float) -> float | None:
        crossing = min(self._crossing(limit), self.opened)
        return None if crossing == math.inf else crossing

    def _crossing(self, limit: float) -> float:
        """Between the two nodes that straddle it, narrowed twice and then interpolated."""
        times = np.unique(self._node_times())
        times = times[times >= self.since]
        excess = self.at(times) - limit
        if not (excess >= 0).any():
            return math.inf
        for _ in range(2):
            after = max(int(np.argmax(excess >= 0)), 1)
            times = np.linspace(times[after - 1], times[after], 65)
            excess = self.at(times) - limit
        after = max(int(np.argmax(excess >= 0)), 1)
        return float(np.interp(0, excess[after - 1 : after + 1], times[after - 1 : after + 1]))


class ThroughBarrier(Increment):
    """Unless ``is_exact``, the whole well's frequency stands in for some of the time, as the cautious bound."""

    def __init__(self, timeline: Timeline, breach: Breach) -> None:
        self.since = max(timeline.hours(breach[0].found), 0.0)
        failed = [frozenset[str]()] * len(timeline.starts)
        for failure in breach:
            for span in failure.spans:
                first, last = np.searchsorted(timeline.starts, [timeline.hours(span.start), timeline.hours(span.end)])
                failed[first:last] = [modes | {failure.mode} for modes in failed[first:last]]
        logic, self.is_exact = through_modes(timeline, failed, MAX_NODE_PIECES // len(failed))
        self.own = Trajectory(timeline, logic)
        self.opened = float(min(timeline.starts[self.own.path_open], default=math.inf))

    def at(self, times: Array) -> Array:
        return self.own.cumulative(times)

    def integrand(self, whole_well: Array, own: Array) -> Array:
        return own


class Published(Increment):
    is_a_difference = True

    def __init__(self, actual: Trajectory, found: float) -> None:
        timeline = actual.timeline
        self._actual, self.since = actual, max(found, 0.0)
        # Sharing the pieces lets time with a path open drop out of both sides alike.
        wanted = actual.counted & (timeline.starts >= self.since)
        self.own = Trajectory(timeline.without_failures_from(found), actual.logic, wanted)
        self.risk_before = actual.cumulative_at(self.since)

    def at(self, times: Array) -> Array:
        total = self._actual.cumulative(times)
        added = total - self.risk_before - self.own.cumulative(times)
        return np.where(np.abs(added) > _ROUNDING * total, added, 0.0)

    def integrand(self, whole_well: Array, own: Array) -> Array:
        return whole_well - own

    def _node_times(self) -> Array:
        return np.r_[self._actual.panels.times.ravel(), super()._node_times()]
