"""A component's four states, from test to test."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from riskengine._diagram import Array
from riskengine._errors import Problem
from riskengine.support.schema import AnyCase, Id, Name, NotNegative, Probability, Schema

STATES = ("sound", "degraded_1", "degraded_2", "failed")
REPAIRS = ("perfect", "imperfect", "none")
MAX_INTERVALS = 500
Repair = Annotated[Literal["perfect", "imperfect", "none"], AnyCase]


class Component(Schema):
    """It has either rates, or its probability of being failed at each test."""

    id: Id
    name: Name = ""
    failure_rate_per_hour: Probability | None = None
    repair_rate_per_hour: NotNegative | None = None
    probabilities: Annotated[tuple[Probability, ...], Field(max_length=MAX_INTERVALS)] = ()


class Transitions(Schema):
    """Where a component goes once it leaves a state, and how fast it leaves the degraded ones, as shares of λ."""

    from_sound: tuple[Probability, ...] = (0.3, 0.6, 0.1)
    from_degraded_1: tuple[Probability, ...] = (1 / 3, 2 / 3)
    after_repair: tuple[Probability, ...] = (0.7, 0.2, 0.1)
    degraded_1_rate_factor: Annotated[NotNegative, Field(le=1e6)] = 0.9
    degraded_2_rate_factor: Annotated[NotNegative, Field(le=1e6)] = 0.3

    def _problems(self) -> Iterator[Problem]:
        for key, size in (("from_sound", 3), ("from_degraded_1", 2), ("after_repair", 3)):
            split = getattr(self, key)
            if len(split) != size:
                yield Problem(f"transitions.{key}", f"Needs {size} shares, and has {len(split)}.")
            elif abs(math.fsum(split) - 1) > 1.5e-3:
                yield Problem(f"transitions.{key}", f"The shares sum to {math.fsum(split):.6g}, not 1.")

    def wear_per_failure(self, repair: str) -> float:
        """λ times the mean time from a repair to the next failure. Most wear only degrades, so it is above 1."""

        def onward(shares: Sequence[float], times: Sequence[float]) -> float:
            return sum(share * time for share, time in zip(shares, times, strict=True) if share) / sum(shares)

        first, second = (1 / f if f else math.inf for f in (self.degraded_1_rate_factor, self.degraded_2_rate_factor))
        first += onward(self.from_degraded_1, (second, 0))
        sound = 1 + onward(self.from_sound, (first, second, 0))
        return onward(self.after_repair, (sound, first, second)) if repair == "imperfect" else sound

    def matrix(self, component: Component, days: float, repair: str) -> Array:
        wear, mending = component.failure_rate_per_hour or 0, (component.repair_rate_per_hour or 0) * (repair != "none")
        exposure = (
            24
            * days
            * np.array([wear, wear * self.degraded_1_rate_factor, wear * self.degraded_2_rate_factor, mending])
        )
        mended = (1, 0, 0) if repair == "perfect" else self.after_repair
        onward = np.array(
            [(0, *self.from_sound), (0, 0, *self.from_degraded_1), (0, 0, 0, 1), (*mended, 0)], dtype=float
        )
        return np.diag(np.exp(-exposure)) - np.expm1(-exposure)[:, None] * onward / onward.sum(axis=1, keepdims=True)


def _implied_matrix(before: float, after: float) -> Array:
    """The least change of state that takes one stated probability of failure to the next."""
    fails = (after - before) / (1 - before) if after > before else 0
    mends = (before - after) / before if after < before else 0
    return np.array([[1 - fails, 0, 0, fails], [0, 1, 0, 0], [0, 0, 1, 0], [mends, 0, 0, 1 - mends]])


def states_over(
    component: Component, transitions: Transitions, days: Sequence[float], repair: str, found: Mapping[int, str]
) -> Array:
    """A row of four probabilities for each test. What a test found replaces that row, and so changes those after it."""
    stated, state, rows = (0, *component.probabilities), np.eye(4)[0], []
    for index, length in enumerate(days):
        step = (
            _implied_matrix(*stated[index : index + 2])
            if component.probabilities
            else transitions.matrix(component, length, repair)
        )
        state = np.eye(4)[STATES.index(found[index + 1])] if index + 1 in found else state @ step
        rows.append(state)
    return np.array(rows)
