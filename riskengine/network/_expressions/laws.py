"""The probability that a component is failed at a given time. Every argument may be an array of samples."""

from typing import Any

import numpy as np

Value = Any
_WORKING, _HIDDEN, _IN_REPAIR = range(3)
# Within this share of a period, a time is that of a test: 0.3 / 0.1 is not quite 3.
_SLACK = 1e-9


def exponential(rate: Value, time: Value) -> Value:
    return -np.expm1(-rate * time)


def glm(on_demand: Value, rate: Value, repair_rate: Value, time: Value) -> Value:
    both = rate + repair_rate
    return on_demand * np.exp(-both * time) + rate * time * _mean_decay(both * time)


def weibull(scale: Value, shape: Value, shift: Value, time: Value) -> Value:
    return -np.expm1(-((np.maximum(time - shift, 0) / scale) ** shape))


def _mean_decay(x: Value) -> Value:
    return np.where(x == 0, 1, -np.expm1(-x) / x)


def tested(rate: Value, interval: Value, first: Value, time: Value) -> Value:
    """Tests and repairs take no time. At the moment of a test, it has not yet been made."""
    earlier_intervals = np.maximum(np.ceil((time - first) / interval - _SLACK) - 1, 0)
    return exponential(rate, np.where(time <= first, time, time - first - earlier_intervals * interval))


def tested_and_repaired(rate: Value, repair_rate: Value, interval: Value, first: Value, time: Value) -> Value:
    return tested_imperfectly(rate, 0, repair_rate, interval, first, 0, 0, 1, 1, 0, time)


def tested_imperfectly(*arguments: Value) -> Value:
    """A Markov chain of working, failed unseen and in repair, taken through each test and the time after it."""
    rate, test_rate, repair_rate, interval, first, harm, duration, is_available, coverage, bad_restart, time = (
        np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in arguments))
    )

    def running(hours: Value) -> Value:
        step = np.zeros((*rate.shape, 3, 3))
        repaired_and_sound = repair_rate * hours * np.exp(-np.minimum(rate, repair_rate) * hours)
        repaired_and_sound *= _mean_decay(np.abs(rate - repair_rate) * hours) * (1 - bad_restart)
        step[..., _WORKING, _WORKING], step[..., _WORKING, _HIDDEN] = np.exp(-rate * hours), exponential(rate, hours)
        step[..., _HIDDEN, _HIDDEN] = 1
        step[..., _IN_REPAIR, _WORKING] = repaired_and_sound
        step[..., _IN_REPAIR, _HIDDEN] = np.maximum(exponential(repair_rate, hours) - repaired_and_sound, 0)
        step[..., _IN_REPAIR, _IN_REPAIR] = np.exp(-repair_rate * hours)
        return step

    def testing(hours: Value) -> Value:
        step, fails = running(hours), harm + (1 - harm) * exponential(test_rate, hours)
        outcomes = np.stack([0 * coverage, 1 - coverage, coverage], axis=-1)
        step[..., _HIDDEN, :], step[..., _WORKING, :] = outcomes, outcomes * fails[..., None]
        step[..., _WORKING, _WORKING] = 1 - fails
        return step

    elapsed = np.maximum(time - first, 0)
    periods = np.floor(elapsed / interval + _SLACK)
    rest = np.maximum(elapsed - periods * interval, 0)
    state, period = running(first)[..., :1, :], testing(duration) @ running(interval - duration)
    # By squaring, so that a million tests cost twenty steps.
    while (np.isfinite(periods) & (periods >= 1)).any():
        state = np.where((periods % 2 == 1)[..., None, None], state @ period, state)
        period, periods = period @ period, periods // 2
        period /= period.sum(axis=-1, keepdims=True)
    test = testing(np.minimum(rest, duration))
    off_line = np.where((rest <= duration) & (is_available == 0), state[..., 0, _WORKING] * test[..., 0, 0], 0)
    state = state @ test @ running(np.maximum(rest - duration, 0))
    failed = np.minimum(state[..., 0, _HIDDEN] + state[..., 0, _IN_REPAIR] + off_line, 1)
    return np.where(time <= first, exponential(rate, time), failed)
