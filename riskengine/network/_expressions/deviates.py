"""Random deviates: the mean of each, and draws from it."""

from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.random import Generator

from riskengine.network._expressions.laws import Value


@dataclass(frozen=True)
class Deviate:
    mean: Callable[..., Value]
    # Takes a generator and the number of draws, then the deviate's own arguments.
    draw: Callable[..., Value]


def _by_error_factor(random: Generator, size: int, mean: Value, factor: Value, level: Value) -> Value:
    sigma = np.log(factor) / np.vectorize(NormalDist().inv_cdf)(level)
    return random.lognormal(np.log(mean) - sigma**2 / 2, sigma, size)


def _bins(arguments: tuple[Value, ...]) -> tuple[Value, Value]:
    """The edges and each bin's share, from a lower bound followed by each bin's upper bound and weight."""
    values = np.array(np.broadcast_arrays(*arguments))
    return np.concatenate([values[:1], values[1::2]]), values[2::2] / values[2::2].sum(axis=0)


def _histogram_mean(*arguments: Value) -> Value:
    edges, shares = _bins(arguments)
    return (shares * (edges[1:] + edges[:-1]) / 2).sum(axis=0)


def _histogram_draw(random: Generator, size: int, *arguments: Value) -> Value:
    edges, shares = (part.reshape(len(part), -1) for part in _bins(arguments))
    chosen = (random.random(size) >= shares.cumsum(axis=0)[:-1]).sum(axis=0)
    columns = np.arange(size) % edges.shape[1]
    return random.uniform(edges[chosen, columns], edges[chosen + 1, columns])


UNIFORM = Deviate(lambda low, high: (low + high) / 2, lambda random, size, *own: random.uniform(*own, size))
NORMAL = Deviate(lambda mean, _: mean, lambda random, size, *own: random.normal(*own, size))
LOGNORMAL = Deviate(
    lambda mu, sigma: np.exp(mu + sigma**2 / 2), lambda random, size, *own: random.lognormal(*own, size)
)
LOGNORMAL_BY_ERROR_FACTOR = Deviate(lambda mean, *_: mean, _by_error_factor)
GAMMA = Deviate(lambda shape, scale: shape * scale, lambda random, size, *own: random.gamma(*own, size))
BETA = Deviate(lambda a, b: a / (a + b), lambda random, size, *own: random.beta(*own, size))
HISTOGRAM = Deviate(_histogram_mean, _histogram_draw)
