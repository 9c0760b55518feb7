"""The law of a sequence's probability, which is a product with a term for each barrier on its path."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from riskengine._diagram import Array
from riskengine.precursor._laws import Law

_CELLS = 2048
_TAIL = 1e-7


@dataclass(frozen=True)
class Term:
    """floor + scale × a variable of that law."""

    law: Law
    floor: float = 0
    scale: float = 1

    def quantiles(self, levels: Sequence[float]) -> Array:
        return self.floor + self.scale * self.law.quantiles(levels)

    def shares(self, edges: Array) -> Array:
        """The probability below the first edge, between each two, and above the last."""
        return np.diff(self.law.below(np.clip((edges - self.floor) / self.scale, 0, 1)), prepend=0, append=1)

    def mean_log(self, low: float, high: float) -> float:
        if not self.floor:
            return math.log(self.scale) + self.law.mean_log
        edges = np.linspace(low, high, _CELLS + 1)
        return float(self.shares(np.exp(edges[1:-1])) @ (edges[1:] + edges[:-1]) / 2)


def product_quantiles(terms: Sequence[Term], levels: Sequence[float]) -> list[float]:
    """Quantiles of a product of independent terms, by convolving the laws of their logarithms."""
    fixed = math.prod(term.floor for term in terms if not term.scale)
    terms = [term for term in terms if term.scale]
    if len(terms) < 2:
        return (fixed * (terms[0].quantiles(levels) if terms else np.ones(len(levels)))).tolist()
    ends = [np.log(np.maximum(term.quantiles([_TAIL, 1 - _TAIL]), 1e-300)) for term in terms]
    step = max(high - low for low, high in ends) / _CELLS or 1e-12
    total, mean = np.ones(1), 0.0
    for term, (low, high) in zip(terms, ends, strict=True):
        total = np.convolve(total, term.shares(np.exp(low + step * np.arange(1, int((high - low) / step) + 1))))
        mean += term.mean_log(low, high)
    # The cells are placed so that the mean is the exact one.
    edges = np.arange(len(total) + 1) - 0.5 - total @ np.arange(len(total))
    logs = np.minimum(mean + step * np.interp(levels, np.r_[0, np.cumsum(total)], edges), 0)
    return (fixed * np.exp(logs)).tolist()
