"""What is believed of a barrier's own failure probability θ."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from riskengine._diagram import Array


@dataclass(frozen=True)
class BetaLaw:
    a: float
    b: float

    @property
    def mean(self) -> float:
        return self.a / (self.a + self.b)

    @property
    def mean_log(self) -> float:
        return scipy.special.digamma(self.a) - scipy.special.digamma(self.a + self.b)

    def mirrored(self) -> "BetaLaw":
        """The law of 1 − θ."""
        return BetaLaw(self.b, self.a)

    def below(self, values: Array) -> Array:
        return scipy.special.betainc(self.a, self.b, values)

    def quantiles(self, levels: Sequence[float]) -> Array:
        return scipy.special.betaincinv(self.a, self.b, levels)


class GridLaw:
    """A law by its weights on a grid of logits. ``a`` and ``b`` are those of the Beta law of equal mean and variance."""

    def __init__(self, logits: Array, weights: Array) -> None:
        self._logits, self._weights = logits, weights / weights.sum()
        self._levels = np.cumsum(self._weights) - self._weights / 2
        values = scipy.special.expit(logits)
        self.mean = float(self._weights @ values)
        self.mean_log = float(self._weights @ scipy.special.log_expit(logits))
        size = self.mean * (1 - self.mean) / max(float(self._weights @ (values - self.mean) ** 2), 1e-300) - 1
        self.a, self.b = self.mean * size, (1 - self.mean) * size

    def mirrored(self) -> "GridLaw":
        return GridLaw(-self._logits[::-1], self._weights[::-1])

    def below(self, values: Array) -> Array:
        return np.interp(scipy.special.logit(values), self._logits, self._levels, 0, 1)

    def quantiles(self, levels: Sequence[float]) -> Array:
        return scipy.special.expit(np.interp(levels, self._levels, self._logits))


Law = BetaLaw | GridLaw


def posterior(a: float, b: float, doubtful: Mapping[float, int]) -> Law:
    """Beta(a, b), times (d + (1 − d) θ)ⁿ for the n failures that came where it is defeated anyway with chance d."""
    if not doubtful:
        return BetaLaw(a, b)
    defeats, counts = np.array(list(doubtful)), np.array(list(doubtful.values()), dtype=float)

    def pulls(own: float) -> Array:
        return (1 - defeats) / (defeats + (1 - defeats) * own)

    # The logit's density has one peak, so bisection finds it.
    low, high = -200.0, 200.0
    for _ in range(70):
        peak = (low + high) / 2
        own, rest = scipy.special.expit(peak), scipy.special.expit(-peak)
        low, high = (peak, high) if a / own - b / rest + counts @ pulls(own) > 0 else (low, peak)
    width = (a * rest**2 + b * own**2 + counts @ (own * rest * pulls(own)) ** 2) ** -0.5
    step = min(width, 1)
    along = np.linspace(-1, 1, 4001) * np.arcsinh((40 * width + 40 / min(a, b)) / step)
    logits = peak + step * np.sinh(along)
    logs = a * scipy.special.log_expit(logits) + b * scipy.special.log_expit(-logits)
    logs += np.log(defeats + np.outer(scipy.special.expit(logits), 1 - defeats)) @ counts
    return GridLaw(logits, np.exp(logs - logs.max()) * np.cosh(along))
