"""The rules between a network's entries."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeVar

from pydantic import ValidationError

from riskengine._errors import Problem
from riskengine.network._nodes import Evidence, Node, node_states
from riskengine.support.graphs import a_cycle
from riskengine.support.schema import Schema, entries, ids, raw_id, repeated_ids, unknown

States = Mapping[str, tuple[str, ...]]
Entry = TypeVar("Entry", bound=Schema)

_NEEDED = {
    "basic": ("probability",),
    "house": ("probability",),
    "atleast": ("inputs", "k"),
    "noisy_or": (),
    "noisy_max": ("states", "table"),
    "table": ("states", "table"),
    "event_tree": ("inputs", "sequences"),
}
_OPTIONAL = {
    "noisy_or": ("inputs", "links", "leak"),
    "noisy_max": ("inputs",),
    "table": ("inputs",),
    "event_tree": ("frequency_per_year", "starts_from_well"),
}
_DEFAULTS = {
    key: field.default for key, field in Node.model_fields.items() if key not in ("id", "name", "kind", "position")
}


def network_problems(document: dict[str, Any]) -> Iterator[Problem]:
    nodes = list(_readable(Node, document, "nodes"))
    raw = entries(document, "nodes")
    known = ids(raw) | {node.id for _, node in nodes}
    states = {node.id: found for _, node in nodes if (found := node_states(node))}
    yield from repeated_ids(raw)
    for place, node in nodes:
        for index, name in enumerate(node.inputs):
            yield from unknown(f"{place}.inputs[{index}]", name, known, "node")
        yield from _node_problems(place, node, states)
    yield from cycle_problems({node.id: (f"{place}.inputs", node.inputs) for place, node in nodes})
    yield from evidence_problems(_readable(Evidence, document, "evidence"), states, known)
    target, state = raw_id(document.get("target")), document.get("target_state")
    yield from unknown("target", target, known, "node")
    if state is not None and not target:
        yield Problem("target_state", "Name the target too.")
    elif target and target in states:
        yield from _unknown_state(
            "target_state", str(state).lower() if isinstance(state, bool) else state, states[target]
        )


def evidence_problems(evidence: Iterable[tuple[str, Evidence]], states: States, known: Any) -> Iterator[Problem]:
    first: dict[str, str] = {}
    for place, item in evidence:
        yield from unknown(f"{place}.node", item.node, known, "node")
        # Several reports on one node multiply, but it has one observed state or one posterior.
        if not item.likelihoods and first.setdefault(item.node, place) != place:
            yield Problem(f"{place}.node", f"'{item.node}' already has evidence, at {first[item.node]}.")
        if sum(map(bool, (item.state, item.probabilities, item.likelihoods))) != 1:
            yield Problem(place, "Give exactly one of state, probabilities and likelihoods.")
        elif own := states.get(item.node):
            yield from _unknown_state(f"{place}.state", item.state, own)
            if item.probabilities:
                yield from _row(
                    f"{place}.probabilities", item.probabilities, len(own), f"The evidence on '{item.node}'"
                )
            if item.likelihoods and len(item.likelihoods) != len(own):
                yield Problem(f"{place}.likelihoods", f"Give one for each of the {len(own)} states of '{item.node}'.")
            elif item.likelihoods and not any(item.likelihoods):
                yield Problem(f"{place}.likelihoods", "At least one must be above 0.")


def _unknown_state(place: str, state: Any, states: tuple[str, ...]) -> Iterator[Problem]:
    for problem in unknown(place, state, states, "state"):
        yield Problem(place, f"{problem.message} There are {', '.join(states[:20])}{', …' * (len(states) > 20)}.")


def _readable(schema: type[Entry], document: dict[str, Any], key: str) -> Iterator[tuple[str, Entry]]:
    items = document.get(key)
    for index, item in enumerate(items if isinstance(items, list | tuple) else ()):
        try:
            yield f"{key}[{index}]", schema.model_validate(item)
        except ValidationError:
            continue


def cycle_problems(graph: Mapping[str, tuple[str, Sequence[str]]]) -> Iterator[Problem]:
    """``graph`` gives the place of each node's inputs, and those inputs."""
    if cycle := a_cycle({key: inputs for key, (_, inputs) in graph.items()}):
        shown = cycle if len(cycle) <= 40 else [*cycle[:20], "…", *cycle[-20:]]
        yield Problem(graph[cycle[0]][0], f"These form a cycle: {' → '.join(shown)}.")


def _node_problems(place: str, node: Node, states: States) -> Iterator[Problem]:
    needed, count = _NEEDED.get(node.kind, ("inputs",)), len(node.inputs)
    for key, default in _DEFAULTS.items():
        given = getattr(node, key) != default
        if key in needed and not given:
            yield Problem(f"{place}.{key}", f"Required for '{node.id}', which is of kind {node.kind}.")
        elif given and key not in needed + _OPTIONAL.get(node.kind, ()):
            yield Problem(f"{place}.{key}", f"Does not apply to '{node.id}', which is of kind {node.kind}.")
    for key in ("inputs", "states"):
        for name, times in Counter(getattr(node, key)).items():
            if times > 1:
                yield Problem(f"{place}.{key}", f"'{node.id}' lists '{name}' more than once.")
    if node.kind in ("table", "noisy_max"):
        yield from _table_problems(place, node, states)
        return
    for index, name in enumerate(node.inputs):
        if name in states and len(states[name]) != 2:
            message = f"An input of '{node.id}' needs two states, and '{name}' has {len(states[name])}."
            yield Problem(f"{place}.inputs[{index}]", message)
    if node.kind == "house" and node.probability not in (None, 0, 1):
        yield Problem(f"{place}.probability", f"'{node.id}' is a house event, which is 0 or 1.")
    if node.kind == "not" and count > 1:
        yield Problem(f"{place}.inputs", f"'{node.id}' is a NOT gate, which takes one input.")
    if node.kind == "atleast" and node.k and node.k > count > 0:
        yield Problem(f"{place}.k", f"Must be at most {count}, the number of inputs of '{node.id}'.")
    if node.kind == "noisy_or" and len(node.links) != count:
        yield Problem(f"{place}.links", f"'{node.id}' needs one link for each input: {count}, not {len(node.links)}.")
    if node.kind == "event_tree" and node.inputs and node.sequences:
        yield from _sequence_problems(place, node)
    if node.starts_from_well and node.frequency_per_year is not None:
        yield Problem(f"{place}.frequency_per_year", "Give a frequency or start from the well, not both.")


def _table_problems(place: str, node: Node, states: States) -> Iterator[Problem]:
    if not node.states or not node.table:
        return
    if all(name in states for name in node.inputs):
        sizes = [len(states[name]) for name in node.inputs]
        rows, rule = math.prod(sizes), "one for each combination of its inputs' states"
        if node.kind == "noisy_max":
            rows, rule = sum(sizes) + 1, "one for each state of each input and one for the leak"
        if rows != len(node.table):
            shown = f"{rows:,}" if rows < 10**12 else "over 10¹²"
            yield Problem(f"{place}.table", f"'{node.id}' needs {shown} rows, {rule}, and has {len(node.table):,}.")
    for index, row in enumerate(node.table):
        yield from _row(f"{place}.table[{index}]", row, len(node.states), f"Row {index + 1} of '{node.id}'")


def _row(place: str, row: Sequence[float], size: int, what: str) -> Iterator[Problem]:
    total = math.fsum(row)
    if len(row) != size:
        yield Problem(place, f"{what} needs {size} probabilities, one for each state, and has {len(row)}.")
    elif abs(total - 1) > 1e-6 and abs(total - 1) > _rounding(row):
        yield Problem(place, f"{what} sums to {total:.8g}, not 1.")


def _rounding(row: Sequence[float]) -> float:
    """How far rounding can move a sum: half a unit in each entry's last place, its dropped zeros put back."""
    numbers = [Decimal(repr(value)).normalize() for value in row if value]
    digits = max((len(number.as_tuple().digits) for number in numbers), default=0)
    places = max((-int(number.as_tuple().exponent) for number in numbers), default=0)
    if places <= 2:
        return min(0.005 * (len(numbers) - 0.5), 0.0201) if places == 2 else 0
    slack = sum(0.5 * 10.0 ** -max(min(places, digits - 1 - number.adjusted()), 3) for number in numbers)
    return min(slack * 1.001, 0.0201)


def _sequence_problems(place: str, node: Node) -> Iterator[Problem]:
    count, problems = len(node.inputs), []
    cases: list[tuple[int, int, int]] = []
    for index, sequence in enumerate(node.sequences):
        here = f"{place}.sequences[{index}].path"
        if len(sequence.path) > count:
            problems.append(Problem(here, f"Has {len(sequence.path)} steps, and '{node.id}' has {count} barriers."))
            continue
        holds, fails = (sum(1 << i for i, s in enumerate(sequence.path) if s == step) for step in ("holds", "fails"))
        other = next((number for number, h, f in cases if not (holds & f or fails & h)), None)
        if other is not None:
            problems.append(Problem(here, f"Covers a case that sequence {other + 1} of '{node.id}' covers too."))
        cases.append((index, holds, fails))
    yield from problems

    def covered(some: list[tuple[int, int, int]], depth: int) -> bool:
        return sum(1 << (count - depth - ((h | f) >> depth).bit_count()) for _, h, f in some) == 1 << (count - depth)

    if problems or covered(cases, 0):
        return
    steps: list[str] = []
    while cases:
        depth = len(steps)
        holding = [case for case in cases if not case[2] >> depth & 1]
        failed = covered(holding, depth + 1)
        cases = [case for case in cases if not case[1] >> depth & 1] if failed else holding
        steps.append(f"{node.inputs[depth]} {'fails' if failed else 'holds'}")
    yield Problem(f"{place}.sequences", f"No sequence of '{node.id}' covers this case: {', '.join(steps)}.")
