"""Every way through an event tree, as the nodes that must be true and false for it to be taken."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from xml.etree.ElementTree import Element

from riskengine._errors import TooLargeError
from riskengine.network._open_psa.definitions import Definition, Definitions, content, is_true, only
from riskengine.network._open_psa.formulas import Formulas
from riskengine.network._open_psa.values import Quantity, Values, combined
from riskengine.network._xml import line_of

MAX_WAYS = 1024
_MOST_PATHS = 50
_MOST_DEPTH = 100
_MOST_STEPS = 100_000
_FAILURES = ("failure", "failed", "fails", "fail", "f", "no", "false")
Condition = tuple[str, bool]


@dataclass(frozen=True)
class Way:
    tree: Definition
    conditions: tuple[Condition, ...] = ()
    houses: dict[str, bool] = field(default_factory=dict)
    states: dict[str, str] = field(default_factory=dict)
    # What <collect-expression> has gathered since the last fork.
    weight: Quantity | None = None
    is_weighted: bool = False
    link: Definition | None = None
    sequence: str = ""
    depth: int = 0

    def deeper(self) -> "Way":
        if self.depth >= _MOST_DEPTH:
            raise ValueError(f"Its branches, rules or links form a cycle, or are nested more than {_MOST_DEPTH} deep.")
        return replace(self, depth=self.depth + 1)

    def given(self, *conditions: Condition) -> "Way":
        return replace(self, conditions=tuple(dict.fromkeys((*self.conditions, *conditions))), weight=None)


class Walker:
    def __init__(self, definitions: Definitions, values: Values, formulas: Formulas) -> None:
        self._definitions, self._values, self._formulas = definitions, values, formulas
        self._parts: dict[Definition, dict[tuple[str, str], Element]] = {}
        self._events: dict[tuple[object, ...], str] = {}
        self._steps = 0
        self._start = ""
        self.walked: set[Definition] = set()

    def ways(self, start: str, tree: Definition) -> list[Way]:
        self._start, found = start, []
        for way in self._tree(Way(tree)):
            found.append(way)
            self._count(len(way.conditions))
            if len(found) > MAX_WAYS:
                raise TooLargeError(f"An event tree may have {MAX_WAYS:,} ways through it, and this has more.")
        return found

    def _part(self, tree: Definition, tag: str, name: str) -> Element:
        if tree not in self._parts:
            self._parts[tree] = {}
            for part in content(tree.element):
                if part.tag not in ("define-functional-event", "define-sequence", "define-branch", "initial-state"):
                    raise ValueError(f"<{part.tag[:40]}> at line {line_of(part)} is not supported in an event tree.")
                if self._parts[tree].setdefault((part.tag, part.get("name", "")), part) is not part:
                    raise ValueError(f"<{part.tag}> at line {line_of(part)} repeats an earlier one.")
        if (tag, name) not in self._parts[tree]:
            raise ValueError(f"'{tree.name[:100]}' has no <{tag}>" + f" named '{name[:100]}'" * bool(name) + ".")
        return self._parts[tree][tag, name]

    def _tree(self, way: Way) -> Iterator[Way]:
        self.walked.add(way.tree)
        yield from self._onwards(*self._branch(self._part(way.tree, "initial-state", ""), way))

    def _branch(self, branch: Element, way: Way) -> tuple[Element, Way]:
        """Follows instructions and named branches, up to a fork or a sequence."""
        *instructions, end = content(branch) or [branch]
        if end.tag not in ("fork", "sequence", "branch"):
            raise ValueError(f"The branch at line {line_of(branch)} must end in a <fork>, <sequence> or <branch>.")
        way = self._follow(instructions, way.deeper())
        if way.link:
            raise ValueError(f"The branch at line {line_of(branch)} links to a tree, which only a sequence may do.")
        if end.tag == "branch":
            return self._branch(self._part(way.tree, "define-branch", end.get("name", "")), way)
        if end.tag == "sequence":
            way = self._follow(content(self._part(way.tree, "define-sequence", end.get("name", ""))), way)
        return end, way

    def _onwards(self, end: Element, way: Way) -> Iterator[Way]:
        if way.weight is not None:
            way = way.given((self._event(way.tree, "factor", way.weight, len(way.conditions)), True))
        if end.tag == "fork":
            yield from self._fork(end, way)
        elif way.link:
            yield from self._tree(replace(way, tree=way.link, link=None))
        else:
            yield replace(way, sequence=end.get("name", ""))

    def _fork(self, fork: Element, way: Way) -> Iterator[Way]:
        name, states = fork.get("functional-event", ""), [path.get("state", "") for path in fork]
        self._part(way.tree, "define-functional-event", name)
        if not states or len(set(states)) < len(states) or any(path.tag != "path" for path in fork):
            raise ValueError(f"The fork at line {line_of(fork)} needs paths, each with a state of its own.")
        if len(states) > _MOST_PATHS:
            raise TooLargeError(f"The fork at line {line_of(fork)} has more than {_MOST_PATHS} paths.")
        paths = {
            state: self._branch(path, replace(way, states=way.states | {name: state}))
            for state, path in zip(states, fork, strict=True)
        }
        weights = {state: own.weight or Quantity(1) for state, (_, own) in paths.items()}
        total = math.fsum(weight.value for weight in weights.values())
        is_choice = len(paths) > 1 and total < 1 + 1e-12 and any(own.weight for _, own in paths.values())
        choices = self._choices(way, name, weights, total > 1 - 1e-12) if is_choice else {}
        for state, (end, own) in paths.items():
            yield from self._onwards(end, own.given(*choices[state]) if choices else own)

    def _choices(self, way: Way, name: str, weights: dict[str, Quantity], is_whole: bool) -> dict[str, list[Condition]]:
        """Paths that exclude each other: each has a basic event, which counts if none of those before it happened."""
        # The event of a two-way fork is its failure: the path so named, or else the last.
        order = sorted(weights, key=lambda state: state.lower() in _FAILURES)[::-1]
        choices, passed, left = dict[str, list[Condition]](), list[Condition](), Quantity(1)
        for state in order:
            if weights[state].value < 0:
                raise ValueError(f"The path '{state[:100]}' of '{name[:100]}' has a probability below 0.")
            if is_whole and state == order[-1]:
                return choices | {state: passed}
            chance = weights[state]
            if passed:
                chance = combined("min", Quantity(1), combined("div", chance, left)) if left.value > 0 else Quantity(0)
            key = self._event(way.tree, f"{name}.{state}", chance, len(way.conditions))
            choices[state], passed = [*passed, (key, True)], [*passed, (key, False)]
            left = combined("sub", Quantity(1), *(weights[own] for own in choices))
        return choices

    def _event(self, tree: Definition, name: str, chance: Quantity, position: int) -> str:
        """Ways share an event only at the same position, so that none meets it twice."""
        if (shape := (self._start, tree, name, chance, position)) not in self._events:
            key = self._definitions.new_id(f"{self._start[:40]}.{name[:50]}")
            if chance.value > 1:
                raise ValueError(f"It collects {chance.value:g}, and only probabilities are supported.")
            node = {"kind": "basic", "probability": self._values.probability(key, chance)}
            self._events[shape] = self._formulas.add(key, node)
        return self._events[shape]

    def _value(self, expression: Element, way: Way) -> Quantity:
        def test(element: Element) -> bool:
            if element.tag == "test-initiating-event":
                return element.get("name") == self._start
            return way.states.get(element.get("name", "")) == element.get("state", "")

        return self._values.of(expression, (), test)

    def _follow(self, instructions: list[Element], way: Way) -> Way:
        self._count(1)
        for instruction in instructions:
            self._count(sum(1 for _ in instruction.iter()) + len(way.conditions) // 20)
            way = replace(self._obey(instruction, way.deeper()), depth=way.depth)
        return way

    def _count(self, steps: int) -> None:
        self._steps += steps
        if self._steps > _MOST_STEPS:
            raise TooLargeError(f"The event trees take more than {_MOST_STEPS:,} steps to follow.")

    def _obey(self, instruction: Element, way: Way) -> Way:
        name, parts = instruction.get("name", ""), list(instruction)
        match instruction.tag:
            case "collect-formula":
                formula, truth = only(instruction, "formula"), True
                while formula.tag == "not":
                    formula, truth = only(formula, "formula"), not truth
                key = self._formulas.switched(self._formulas.key_of(self._start, formula, ()), way.houses)
                return replace(way.given((key, truth)), weight=way.weight)
            case "collect-expression":
                weight = self._value(only(instruction, "expression"), way)
                return replace(
                    way, weight=combined("mul", way.weight, weight) if way.weight else weight, is_weighted=True
                )
            case "set-house-event" if instruction.get("direction", "forward") == "forward":
                house = self._definitions.find("house-event", name)
                if house.kind != "house-event":
                    raise ValueError(f"It sets '{name[:100]}', which is no house event.")
                return replace(way, houses=way.houses | {house.id: is_true(only(instruction, "constant"))})
            case "block":
                return self._follow(parts, way)
            case "rule":
                return self._follow(content(self._definitions.find("rule", name).element), way)
            case "if" if len(parts) in (2, 3):
                if (condition := self._value(parts[0], way)).random is not None:
                    raise ValueError(
                        f"The <if> at line {line_of(instruction)} tests a deviate, which is not supported."
                    )
                return self._follow(parts[1:2] if condition.value else parts[2:], way)
            case "event-tree" if not way.link:
                return replace(way, link=self._definitions.find("event-tree", name))
        raise ValueError(
            f"The instruction <{instruction.tag[:40]}> at line {line_of(instruction)} is not supported as written."
        )
