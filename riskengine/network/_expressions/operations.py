"""Each operation by its name and number of arguments, and the arguments that it accepts."""

import itertools
from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np

from riskengine.network._expressions import deviates, laws
from riskengine.network._expressions.deviates import Deviate
from riskengine.network._expressions.laws import Value

Operation = Callable[..., Value] | Deviate
_MOST_TESTS = 1_000_000

# An argument's name ends with the sign of its range.
_RANGES: dict[str, tuple[str, Callable[[float], bool]]] = {
    "*": ("", lambda value: True),
    "+": ("0 or more", lambda value: value >= 0),
    "!": ("above 0", lambda value: value > 0),
    "%": ("from 0 to 1", lambda value: 0 <= value <= 1),
    "^": ("1 or more", lambda value: value >= 1),
    "~": ("above 0.5 and below 1", lambda value: 0.5 < value < 1),
}
_NAMED: dict[str, dict[str, Operation]] = {
    "exponential": {"rate+, time+": laws.exponential},
    "GLM": {"probability on demand%, rate+, repair rate+, time+": laws.glm},
    "Weibull": {"scale!, shape!, shift+, time+": laws.weibull},
    "periodic-test": {
        "rate+, interval!, first test+, time+": laws.tested,
        "rate+, repair rate+, interval!, first test+, time+": laws.tested_and_repaired,
        "rate+, rate under test+, repair rate+, interval!, first test+, probability of failing by the test%, "
        "test duration+, availability under test*, test coverage%, probability of a bad restart%, time+": (
            laws.tested_imperfectly
        ),
    },
    "uniform-deviate": {"lower bound*, upper bound*": deviates.UNIFORM},
    "normal-deviate": {"mean*, standard deviation+": deviates.NORMAL},
    "lognormal-deviate": {
        "mu*, sigma+": deviates.LOGNORMAL,
        "mean!, error factor^, level~": deviates.LOGNORMAL_BY_ERROR_FACTOR,
    },
    "gamma-deviate": {"shape!, scale!": deviates.GAMMA},
    "beta-deviate": {"alpha!, beta!": deviates.BETA},
}
LAWS = ("exponential", "GLM", "Weibull", "periodic-test")
DEVIATES = (*(name for name in _NAMED if name not in LAWS), "histogram")


def _switch(*arguments: Value) -> Value:
    """Each condition is followed by its value, and the default comes last."""
    return np.select([np.not_equal(condition, 0) for condition in arguments[:-1:2]], arguments[1::2], arguments[-1])


def _folding(step: Callable[[Value, Value], Value]) -> Callable[..., Value]:
    return lambda *terms: reduce(step, terms)


_FIXED: dict[str, tuple[int, Callable[..., Value]]] = {
    "pi": (0, lambda: np.pi),
    **{name: (1, getattr(np, name)) for name in ("abs", "exp", "log", "log10", "sqrt", "ceil", "floor")},
    **{name: (1, getattr(np, name)) for name in ("cos", "sin", "tan", "cosh", "sinh", "tanh")},
    **{f"a{name}": (1, getattr(np, f"arc{name}")) for name in ("cos", "sin", "tan")},
    "neg": (1, np.negative),
    "not": (1, np.logical_not),
    "pow": (2, np.power),
    "mod": (2, lambda a, b: np.fmod(np.trunc(a), np.trunc(b))),
    "eq": (2, np.equal),
    "df": (2, np.not_equal),
    "lt": (2, np.less),
    "gt": (2, np.greater),
    "leq": (2, np.less_equal),
    "geq": (2, np.greater_equal),
    "ite": (3, _switch),
}
_ANY_NUMBER: dict[str, Operation] = {
    "add": _folding(np.add),
    "sub": _folding(np.subtract),
    "mul": _folding(np.multiply),
    "div": _folding(np.divide),
    "min": _folding(np.minimum),
    "max": _folding(np.maximum),
    "mean": lambda *terms: sum(terms) / len(terms),
    "and": lambda *terms: reduce(np.logical_and, terms, np.True_),
    "or": lambda *terms: reduce(np.logical_or, terms, np.False_),
    "switch": lambda *terms: _switch(*terms) if len(terms) > 1 else terms[0],
    "histogram": deviates.HISTOGRAM,
}
NAMES = frozenset((*_NAMED, *_FIXED, *_ANY_NUMBER))


def operation(name: str, count: int) -> Operation:
    if name not in NAMES:
        raise ValueError(f"The expression <{name[:40]}> is not supported.")
    if name in _ANY_NUMBER:
        if count < 1 + 2 * (name == "histogram") or (name in ("switch", "histogram") and count % 2 == 0):
            raise ValueError(f"<{name}> lacks an argument.")
        return _ANY_NUMBER[name]
    forms = {names.count(",") + 1: form for names, form in _NAMED.get(name, {}).items()} or dict([_FIXED[name]])
    if count not in forms:
        raise ValueError(f"<{name}> takes {' or '.join(map(str, forms))} arguments, not {count}.")
    return forms[count]


def check_arguments(name: str, values: Sequence[float]) -> None:
    for names in _NAMED.get(name, ()):
        if len(labels := names.split(", ")) == len(values):
            for label, value in zip(labels, values, strict=True):
                words, accepts = _RANGES[label[-1]]
                if not accepts(value):
                    raise ValueError(f"The {label[:-1]} of <{name}> must be {words}, not {value:g}.")
    if name == "periodic-test" and len(values) == 11 and values[6] > values[3]:
        raise ValueError("The test of <periodic-test> lasts longer than the interval between tests.")
    if name == "periodic-test" and values[-1] > _MOST_TESTS * values[{4: 1, 5: 2, 11: 3}[len(values)]]:
        raise ValueError(f"Its <periodic-test> makes more than {_MOST_TESTS:,} tests.")
    edges = [*values[:1], *values[1::2]]
    if name in ("uniform-deviate", "histogram") and any(low > high for low, high in itertools.pairwise(edges)):
        raise ValueError(f"The bounds of <{name}> must rise.")
    if name == "histogram" and (min(values[2::2]) < 0 or not any(values[2::2])):
        raise ValueError("The weights of <histogram> must be 0 or more, and not all 0.")
