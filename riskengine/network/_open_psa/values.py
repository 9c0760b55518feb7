"""Expressions as numbers. What is random is also kept as an expression, to be sampled on request."""

from collections.abc import Callable
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from riskengine._errors import TooLargeError
from riskengine.network._expressions.operations import DEVIATES, LAWS, NAMES
from riskengine.network._expressions.trees import Expression, as_text, at_means, names_in, number
from riskengine.network._open_psa.definitions import Definition, Definitions, RefusalError, is_true, only, within

_MOST_DEPTH = 100
_MOST_LAWS = 20_000
_TIME_SCALES = {"hours": "hours", "hours-1": "hours", "years": "years", "years-1": "years", "fit": "fit"}
# Answers <test-initiating-event> and <test-functional-event> on one way through an event tree.
Tests = Callable[[Element], bool] | None


@dataclass(frozen=True)
class Quantity:
    value: float
    random: Expression | None = None

    @property
    def expression(self) -> Expression:
        return self.value if self.random is None else self.random


def combined(name: str, *parts: Quantity) -> Quantity:
    value = at_means(name, [part.value for part in parts])
    is_random = name in DEVIATES or any(part.random is not None for part in parts)
    return Quantity(value, (name, *(part.expression for part in parts)) if is_random else None)


def _arguments(element: Element) -> list[Element]:
    """With the pairs of a histogram or a switch laid in line."""
    children = list(element)
    if element.tag not in ("histogram", "switch"):
        return children
    pair, pairs = ("bin", children[1:]) if element.tag == "histogram" else ("case", children[:-1])
    if any(child.tag != pair or len(child) != 2 for child in pairs):
        raise ValueError(f"Each <{pair}> of <{element.tag}> needs two expressions.")
    inner = [part for child in pairs for part in child]
    return children[:1] + inner if element.tag == "histogram" else inner + children[-1:]


class Values:
    def __init__(self, definitions: Definitions, mission_time: float) -> None:
        self._definitions, self._mission_time = definitions, mission_time
        self._known: dict[Definition, Quantity | RefusalError] = {}
        self._open: set[Definition] = set()
        self._random_parameters: dict[str, Expression] = {}
        self._random_values: dict[str, Expression] = {}
        self._laws = 0
        self.uses_mission_time = False

    def of(self, element: Element, scope: tuple[str, ...], tests: Tests = None, depth: int = 0) -> Quantity:
        tag = element.tag
        if depth > _MOST_DEPTH:
            raise ValueError(f"Its expressions and parameters are nested more than {_MOST_DEPTH} levels deep.")
        if len(element) and tag in ("float", "int", "bool", "parameter", "system-mission-time"):
            raise ValueError(f"<{tag}> must be empty.")
        if tag in ("float", "int"):
            return Quantity(number(element.get("value", "")))
        if tag == "bool":
            return Quantity(float(is_true(element)))
        if tag == "system-mission-time":
            if element.get("unit", "hours") != "hours":
                raise ValueError("The mission time is in hours, and no unit is converted.")
            self.uses_mission_time = True
            return Quantity(self._mission_time)
        if tag == "parameter":
            return self._parameter(element, scope, depth)
        if tag in ("test-initiating-event", "test-functional-event"):
            if tests is None:
                raise ValueError(f"<{tag}> is supported only within an event tree's instructions.")
            return Quantity(float(tests(element)))
        if tag not in NAMES:
            raise ValueError(f"The expression <{tag[:40]}> is not supported.")
        if tag in LAWS:
            self._check_units(element, scope)
            self._laws += 1
            if self._laws > _MOST_LAWS:
                raise TooLargeError(f"The model holds more than {_MOST_LAWS:,} laws.")
        return combined(tag, *(self.of(child, scope, tests, depth + 1) for child in _arguments(element)))

    def _check_units(self, law: Element, scope: tuple[str, ...]) -> None:
        units = {"hours" for child in law if child.tag == "system-mission-time"}
        for child in law.iterfind("parameter"):
            units.add(self._definitions.find("parameter", child.get("name", ""), scope).element.get("unit", ""))
        if len({_TIME_SCALES[unit] for unit in units if unit in _TIME_SCALES}) > 1:
            listed = " and ".join(sorted(units & set(_TIME_SCALES)))
            raise ValueError(f"Its <{law.tag}> mixes {listed}, and no unit is converted. Give them all in hours.")

    def _parameter(self, reference: Element, scope: tuple[str, ...], depth: int) -> Quantity:
        one = self._definitions.find("parameter", reference.get("name", ""), scope)
        if len(units := {reference.get("unit"), one.element.get("unit")} - {None}) > 1:
            listed = " and in ".join(sorted(str(unit)[:40] for unit in units))
            raise ValueError(f"The parameter '{one.name[:100]}' is given in {listed}, and no unit is converted.")
        if one in self._open:
            raise ValueError(f"The parameter '{one.name[:100]}' is part of a cycle.")
        if one not in self._known:
            self._open.add(one)
            try:
                with within(one):
                    found = self.of(only(one.element, "expression"), one.scope, None, depth + 1)
                self._known[one] = found if found.random is None else Quantity(found.value, one.id)
                self._random_parameters[one.id] = found.expression
            except RefusalError as refusal:
                self._known[one] = refusal
            self._open.remove(one)
        if isinstance(known := self._known[one], RefusalError):
            raise RefusalError(known.problem)
        return known

    def probability(self, key: str, quantity: Quantity, what: str = "probability") -> float:
        """The value that the model states for ``key``."""
        if not 0 <= quantity.value <= 1:
            raise ValueError(f"Its {what} must be from 0 to 1, not {quantity.value:g}.")
        if quantity.random is not None:
            self._random_values[key] = quantity.random
        return quantity.value

    def distributions(self) -> list[dict[str, str]]:
        kept, waiting = dict(self._random_values), list(self._random_values.values())
        while waiting:
            for name in names_in(waiting.pop()):
                if name not in kept:
                    kept[name] = self._random_parameters[name]
                    waiting.append(kept[name])
        return [{"id": key, "expression": as_text(expression)} for key, expression in kept.items()]
