"""The two conjugate families. Both are placed by x, the log of the mean (or of its odds), and y, the log of the shape."""

import numpy as np
import scipy

from riskengine._diagram import Array


def _log_rising(base: Array, count: Array) -> Array:
    """log Γ(base + count) − log Γ(base). For a huge base that difference has no digits left, so Stirling's is used."""
    large = np.maximum(base, 1e4)
    series = (
        (large - 0.5) * np.log1p(count / large)
        + count * (np.log(large + count) - 1)
        - count / (12 * large * (large + count))
    )
    return np.where(base < 1e4, scipy.special.gammaln(base + count) - scipy.special.gammaln(base), series)


class Gamma:
    """Rates: Poisson counts and exponential lifetimes have the same likelihood."""

    def parameters(self, x: Array, y: Array) -> tuple[Array, Array]:
        return np.exp(y), np.exp(y - x)

    def log_evidence(self, a: Array, b: Array, failures: Array, exposure: Array) -> Array:
        return _log_rising(a, failures) - a * np.log1p(exposure / b) - failures * np.log(b + exposure)

    def updated(self, a: Array, b: Array, failures: float, exposure: float) -> tuple[Array, Array]:
        return a + failures, b + exposure

    def mean(self, a: Array, b: Array) -> Array:
        return a / b

    def log_moments(self, a: Array, b: Array) -> tuple[Array, Array]:
        """Roughly, the mean and variance on the scale of x."""
        return np.log(a / b), 1 / a

    def value(self, x: Array) -> Array:
        return np.exp(x)

    def place(self, value: float) -> float:
        return np.log(value)

    def below(self, a: Array, b: Array, x: Array) -> Array:
        return scipy.special.gammainc(a, b * np.exp(x))

    def density(self, a: Array, b: Array, x: Array) -> Array:
        """Of x."""
        scaled = x + np.log(b)
        return np.exp(np.minimum(a * scaled - np.exp(scaled) - scipy.special.gammaln(a), 50))


class Beta(Gamma):
    """Probabilities of failure on demand."""

    def parameters(self, x: Array, y: Array) -> tuple[Array, Array]:
        return np.exp(y) * (1 + np.exp(x)), np.exp(y) * (1 + np.exp(-x))

    def log_evidence(self, a: Array, b: Array, failures: Array, exposure: Array) -> Array:
        # The smaller count is taken out of the other two terms, which would otherwise cancel to noise.
        is_rare = 2 * failures <= exposure
        few, own, other = np.minimum(failures, exposure - failures), np.where(is_rare, a, b), np.where(is_rare, b, a)
        many = exposure - few
        by_count = _log_rising(other, many) - _log_rising(other + own, many)
        by_shape = _log_rising(other, own) - _log_rising(other + many, own)
        return _log_rising(own, few) - _log_rising(a + b + many, few) + np.where(own < many, by_shape, by_count)

    def updated(self, a: Array, b: Array, failures: float, exposure: float) -> tuple[Array, Array]:
        return a + failures, b + (exposure - failures)

    def mean(self, a: Array, b: Array) -> Array:
        return a / (a + b)

    def log_moments(self, a: Array, b: Array) -> tuple[Array, Array]:
        return np.log(a / b), 1 / a + 1 / b

    def value(self, x: Array) -> Array:
        return scipy.special.expit(x)

    def place(self, value: float) -> float:
        return scipy.special.logit(value)

    def below(self, a: Array, b: Array, x: Array) -> Array:
        return scipy.special.betainc(a, b, scipy.special.expit(x))

    def density(self, a: Array, b: Array, x: Array) -> Array:
        return np.exp(
            np.minimum(
                a * scipy.special.log_expit(x) + b * scipy.special.log_expit(-x) - scipy.special.betaln(a, b), 50
            )
        )
