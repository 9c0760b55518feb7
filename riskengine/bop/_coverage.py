"""The coverage factor's distribution, from experts' opinions. By quadrature, so that it repeats exactly."""

from collections.abc import Callable, Sequence
from typing import Annotated

import numpy as np
import scipy
from numpy.polynomial.hermite_e import hermegauss
from numpy.polynomial.legendre import leggauss
from pydantic import Field

from riskengine._diagram import Array
from riskengine.support.schema import Name, Number, Schema

# From levels between 0 and 1 to the coverage factor at those levels.
Quantiles = Callable[[Array], Array]


class Opinion(Schema):
    name: Name = ""
    estimate: Annotated[Number, Field(gt=0, lt=1)]
    error_factor: Annotated[Number, Field(gt=1, le=1000)]


class _Mixture:
    """Of normal laws. Its probit is close to a straight line, so that is what is interpolated."""

    def __init__(self, weights: Array, means: Array, deviations: Array) -> None:
        weights = weights / weights.sum()
        centre, spread = weights @ means, np.exp(weights @ np.log(deviations))
        reach = np.arcsinh(np.max(np.abs(means - centre) + 7 * deviations) / spread)
        self._values = centre + spread * np.sinh(np.linspace(-reach, reach, 801))
        levels = scipy.special.ndtr((self._values[:, None] - means) / deviations) @ weights
        self._probits = scipy.special.ndtri(np.clip(levels, 1e-15, 1 - 1e-15))

    def level(self, value: float) -> float:
        return scipy.special.ndtr(np.interp(value, self._values, self._probits))

    def value(self, levels: Array) -> Array:
        return np.interp(scipy.special.ndtri(levels), self._probits, self._values)


def _variances(opinions: Sequence[Opinion]) -> Array:
    return np.maximum(np.log([opinion.error_factor for opinion in opinions]) / 1.645, 1e-6) ** 2


def _hierarchical(opinions: Sequence[Opinion]) -> Quantiles:
    """log(1 − c) is normal. Its centre has a flat prior and integrates out; its spread is half-normal with scale 1."""
    logs, spread = np.log1p(-np.array([opinion.estimate for opinion in opinions])), np.geomspace(1e-7, 12, 400)
    precisions = 1 / (_variances(opinions) + spread[:, None] ** 2)
    total = precisions.sum(axis=1)
    centre = precisions @ logs / total
    misfit = (precisions * (logs - centre[:, None]) ** 2 - np.log(precisions)).sum(axis=1)
    log_weights = np.log(spread) - (spread**2 + np.log(total) + misfit) / 2
    mixture = _Mixture(np.exp(log_weights - log_weights.max()), centre, np.sqrt(1 / total + spread**2))
    below_one = mixture.level(0)
    # Only the upper half is cut at 1 and scaled up again, so that the median stays among the opinions.
    return lambda levels: -np.expm1(mixture.value(np.interp(1 - levels, [0, 0.5, 1], [0, 0.5, below_one])))


def _published(opinions: Sequence[Opinion]) -> Quantiles:
    """log c is normal and below 0. Its centre has the prior N(0.87, 0.1) below 0; the log of its error factor is N(5, 0.2)."""
    precisions = 1 / _variances(opinions)
    deviation = (10 + precisions.sum()) ** -0.5
    mean = (8.7 + precisions @ np.log([opinion.estimate for opinion in opinions])) * deviation**2
    (points, weights), (normals, their_weights) = leggauss(48), hermegauss(9)
    centres = mean + deviation * scipy.special.ndtri((points + 1) / 2 * scipy.special.ndtr(-mean / deviation))
    spreads = (5 + normals / 5**0.5) / 1.654
    mixture = _Mixture(np.outer(weights, their_weights).ravel(), np.repeat(centres, 9), np.tile(spreads, 48))
    return lambda levels: np.exp(mixture.value(levels * mixture.level(0)))


MODELS: dict[str, Callable[[Sequence[Opinion]], Quantiles]] = {"hierarchical": _hierarchical, "published": _published}
