"""The hierarchical model, fitted to each source's failures and exposure."""

import math
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal

import numpy as np
import scipy
from pydantic import Field

from riskengine._diagram import Array
from riskengine._errors import InputError, Problem
from riskengine.hba._families import Beta, Gamma
from riskengine.hba._grid import posterior_grid
from riskengine.support.schema import AnyCase, Number, Schema

LEVELS = np.array([0.025, 0.5, 0.975])
BANDS = ("low", "median", "high")
Positive = Annotated[Number, Field(ge=1e-20, le=1e20)]
_NEEDS = {
    "default": (),
    "pooled": (),
    "mean": ("mean", "error_factor"),
    "gamma": ("alpha_shape", "alpha_rate", "beta_shape", "beta_rate"),
}
_DEFAULT_ERROR_FACTOR = 100


class Hyperprior(Schema):
    kind: Annotated[Literal["default", "pooled", "mean", "gamma"], AnyCase] = "default"
    mean: Positive | None = None
    error_factor: Annotated[Number, Field(ge=1.01, le=1000)] | None = None
    alpha_shape: Positive | None = None
    alpha_rate: Positive | None = None
    beta_shape: Positive | None = None
    beta_rate: Positive | None = None

    def problems(self, is_binomial: bool) -> Iterator[Problem]:
        for key in (*_NEEDS["mean"], *_NEEDS["gamma"]):
            if (getattr(self, key) is None) == (key in _NEEDS[self.kind]):
                wanted = key in _NEEDS[self.kind]
                yield Problem(
                    f"hyperprior.{key}",
                    "Required for this kind of prior." if wanted else "This kind of prior does not use it.",
                )
        if is_binomial and (self.mean or 0) >= 1:
            yield Problem("hyperprior.mean", "A probability must be below 1.")


class Fit:
    def __init__(self, is_binomial: bool, data: Sequence[tuple[float, float]], prior: Hyperprior) -> None:
        self.family, self._prior, self._is_binomial = Beta() if is_binomial else Gamma(), prior, is_binomial
        distinct, self._repeats = np.unique(data, axis=0, return_counts=True)
        self._failures, self._exposure = distinct.T
        if prior.kind in ("default", "pooled"):
            self._check_data_suffice(len(data))
        failures, exposure = self._repeats @ distinct
        self._pooled = self.family.place((failures + 0.5) / (exposure + is_binomial))
        self._grid = posterior_grid(self._log_density, self._pooled)
        self._a, self._b = np.broadcast_arrays(*self.family.parameters(self._grid.x, self._grid.y[:, None]))
        x, y, self._weights = self._grid.smoothed()
        self._mixture = self.family.parameters(x, y)

    def _check_data_suffice(self, sources: int) -> None:
        if not self._failures.any():
            why = "No failure is recorded anywhere, so the data set no lower bound"
        elif sources == 1:
            why = "One source cannot show how sources vary"
        elif (
            self._prior.kind == "default"
            and self._is_binomial
            and not ((self._failures > 0) & (self._failures < self._exposure)).any()
        ):
            why = "No source has both failures and successes"
        else:
            return
        raise InputError(f"{why}. Give a prior: the mean that you expect, and its error factor.", "hyperprior")

    def _log_prior(self, x: Array, y: Array, a: Array, b: Array) -> Array:
        prior: Any = self._prior
        if prior.kind == "gamma":
            return (
                prior.alpha_shape * np.log(a)
                - prior.alpha_rate * a
                + prior.beta_shape * np.log(b)
                - prior.beta_rate * b
            )
        if prior.kind == "default" and self._is_binomial:
            return np.log(a) + np.log(b) - 2.5 * np.log(a + b)
        deviation = math.log(prior.error_factor or _DEFAULT_ERROR_FACTOR) / 1.645
        centre = self.family.place(prior.mean) - deviation**2 / 2 if prior.mean else self._pooled
        # The coefficient of variation, exp(−y / 2), is exponential with mean 1.
        return -(((x - centre) / deviation) ** 2) / 2 - y / 2 - np.exp(-y / 2)

    def _log_density(self, x: Array, y: Array) -> Array:
        a, b = self.family.parameters(x, y)
        total = self._log_prior(x, y, a, b)
        for start in range(0, len(self._repeats), 64):
            some = slice(start, start + 64)
            total = (
                total
                + self.family.log_evidence(a[..., None], b[..., None], self._failures[some], self._exposure[some])
                @ self._repeats[some]
            )
        return total

    def _expected(self, values: Array) -> float | None:
        """None where the grid's edges still add to it, since it then has no bound."""
        terms = self._grid.weights * values
        edges = terms[[0, -1]].sum() + terms[:, [0, -1]].sum()
        return float(terms.sum()) if edges < 1e-4 * terms.sum() else None

    def cautions(self) -> Iterator[str]:
        weights = self._grid.weights
        if weights[[0, -1]].sum() + weights[:, [0, -1]].sum() > 1e-4:
            yield "This prior is too vague for these data, so the figures are rough. Give a mean and an error factor."
        elif (self.mean() or 0) > 3 * ((self._failures + 1) / self._exposure).max():
            advice = (
                "For rare failures, choose the prior about the pooled rate."
                if self._is_binomial and self._prior.kind == "default"
                else "Read its median too."
            )
            yield f"The population's mean is far above every source's, and comes mostly from the prior. {advice}"

    def mean(self, failures: float = 0, exposure: float = 0) -> float | None:
        """Of a source with this record. With none, of the population."""
        values = self.family.mean(*self.family.updated(self._a, self._b, failures, exposure))
        return float((self._grid.weights * values).sum()) if exposure or self._is_binomial else self._expected(values)

    def chance_within(self, exposure: float) -> float:
        """That a new source fails at least once."""
        return float(
            -(
                self._grid.weights
                * np.expm1(self.family.log_evidence(self._a, self._b, np.zeros(1), np.array([exposure])))
            ).sum()
        )

    def _quantiles(self, a: Array, b: Array, levels: Array) -> Array:
        """On the scale of x, by Newton's method on the probit, within a shrinking bracket."""
        means, variances = self.family.log_moments(a, b)
        centre, aims = self._weights @ means, scipy.special.ndtri(levels)
        x = centre + aims * min(math.sqrt(self._weights @ (variances + (means - centre) ** 2)), 2)
        low, high = np.full_like(x, centre - 400), np.full_like(x, centre + 200)
        for _ in range(80):
            level = np.clip(self.family.below(a, b, x[:, None]) @ self._weights, 1e-300, 1 - 1e-16)
            probit, density = scipy.special.ndtri(level), self.family.density(a, b, x[:, None]) @ self._weights
            low, high = np.where(level < levels, x, low), np.where(level < levels, high, x)
            aim = x + (aims - probit) * np.exp(-(probit**2) / 2) / math.sqrt(2 * math.pi) / np.maximum(density, 1e-200)
            x = np.where((aim >= low) & (aim <= high), aim, (low + high) / 2)
            if (np.abs(aims - probit) < 3e-3).all():
                break
        return x

    def summary(self, failures: float = 0, exposure: float = 0) -> dict[str, Any]:
        bands = self.family.value(self._quantiles(*self.family.updated(*self._mixture, failures, exposure), LEVELS))
        return {"mean": self.mean(failures, exposure), **dict(zip(BANDS, bands.tolist(), strict=True))}

    def curve(self, failures: float = 0, exposure: float = 0) -> dict[str, list[float]]:
        """The density per tenfold step, as it looks on a log axis."""
        a, b = self.family.updated(*self._mixture, failures, exposure)
        low, middle, high = self._quantiles(a, b, np.array([0.003, 0.5, 0.997]))
        x = np.linspace(max(low, middle - 12), min(high, middle + 12), 100)
        density = self.family.density(a, b, x[:, None]) @ self._weights * math.log(10)
        return {
            "value": self.family.value(x).tolist(),
            "density": (density * (1 + self._is_binomial * np.exp(x))).tolist(),
        }

    def hyperparameters(self) -> dict[str, dict[str, float | None]]:
        found = {}
        for name, values in (("alpha", self._a), ("beta", self._b)):
            logs, cell = np.unique(np.log(values).round(9), return_inverse=True)
            weights = np.bincount(cell.ravel(), self._grid.weights.ravel())
            bands = np.exp(np.interp(LEVELS, np.cumsum(weights) - weights / 2, logs))
            found[name] = {"mean": self._expected(values), **dict(zip(BANDS, bands.tolist(), strict=True))}
        return found
