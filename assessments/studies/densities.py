"""Densities to draw, from the distributions that a preventer study gives as percentiles."""

from typing import Any

import numpy as np

_NO_SPREAD = 1e-12


def density_of(distribution: dict[str, Any], key: str) -> tuple[list[float], list[float]]:
    values, levels = np.array(distribution[key]), np.array(distribution["cumulative"])
    density = np.diff(levels) / np.maximum(np.diff(values), _NO_SPREAD)
    return ((values[1:] + values[:-1]) / 2).tolist(), density.tolist()


def reliability_densities(uncertain: dict[str, Any]) -> list[tuple[int, list[float], list[float]]]:
    """By test. Where coverage makes no difference there is none."""
    return [
        (row["test"], *density_of(row, "reliability"))
        for row in uncertain["reliability_distributions"]
        if row["reliability"][-1] - row["reliability"][0] > _NO_SPREAD
    ]
