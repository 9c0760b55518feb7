"""An expression is a number, a name, or an operation followed by its arguments. As text: ``mul(2, rate)``."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator

from riskengine.network._expressions.deviates import Deviate
from riskengine.network._expressions.laws import Value
from riskengine.network._expressions.operations import check_arguments, operation

Expression = float | str | tuple[Any, ...]
MAX_NESTING = 40


def number(text: str) -> float:
    if not re.fullmatch(r"\s*[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?\s*", text) or not math.isfinite(float(text)):
        raise ValueError(f"'{text[:40]}' is not a number, such as 0.05 or 2e-7.")
    return float(text)


def at_means(name: str, values: Sequence[float]) -> float:
    """One operation's value, which for a deviate is its mean."""
    found = operation(name, len(values))
    check_arguments(name, values)
    with np.errstate(all="ignore"):
        value = float((found.mean if isinstance(found, Deviate) else found)(*map(np.float64, values)))
    if not math.isfinite(value):
        raise ValueError(f"Its <{name}> cannot be worked out.")
    return value


def point_value(expression: Expression, known: Mapping[str, float]) -> float:
    if isinstance(expression, tuple):
        return at_means(expression[0], [point_value(part, known) for part in expression[1:]])
    return known[expression] if isinstance(expression, str) else expression


def drawn(expression: Expression, known: Mapping[str, Value], random: Generator, size: int) -> Value:
    if not isinstance(expression, tuple):
        return known[expression] if isinstance(expression, str) else np.float64(expression)
    found = operation(expression[0], len(expression) - 1)
    values = [drawn(part, known, random, size) for part in expression[1:]]
    with np.errstate(all="ignore"):
        return np.asarray(found.draw(random, size, *values) if isinstance(found, Deviate) else found(*values), float)


def names_in(expression: Expression) -> Iterator[str]:
    if isinstance(expression, str):
        yield expression
    elif isinstance(expression, tuple):
        for part in expression[1:]:
            yield from names_in(part)


def as_text(expression: Expression) -> str:
    if isinstance(expression, tuple):
        return f"{expression[0]}({', '.join(map(as_text, expression[1:]))})"
    return expression if isinstance(expression, str) else repr(expression).removesuffix(".0")


def from_text(text: str) -> Expression:
    words = ["", *re.findall(r"[(),]|[^\s(),]+", text)[::-1]]
    malformed = ValueError("Write it as in: exponential(lognormal-deviate(2e-6, 3, 0.95), 8760).")

    def next_one(depth: int) -> Expression:
        if depth > MAX_NESTING:
            raise ValueError(f"It is nested more than {MAX_NESTING} levels deep.")
        if (word := words.pop()) in ("", "(", ")", ","):
            raise malformed
        if words[-1] != "(":
            return number(word) if word[0] in "+-.0123456789" else word
        words.pop()
        parts: list[Expression] = []
        while words[-1] != ")":
            if parts and words.pop() != ",":
                raise malformed
            parts.append(next_one(depth + 1))
        words.pop()
        return (word, *parts)

    found = next_one(0)
    if words != [""]:
        raise malformed
    return found
