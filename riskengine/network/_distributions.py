"""What is uncertain about a network's probabilities, and how far that moves a result."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from riskengine._diagram import Array
from riskengine._errors import InputError, Problem
from riskengine.network._checks import cycle_problems
from riskengine.network._common_causes import CommonCause, events_of, expanded, shares
from riskengine.network._expressions.trees import Expression, drawn, from_text, names_in, point_value
from riskengine.network._fault_tree import FaultTree, is_fault_tree
from riskengine.network._inference import with_ancestors
from riskengine.network._nodes import Node, node_states
from riskengine.support.graphs import graph_of, inputs_first, reached_from
from riskengine.support.schema import Id, Schema, unknown

MAX_SAMPLES = 1_000_000
_BLOCK = 2000


class Distribution(Schema):
    """Of a basic event, of a group's members, of a group's factor (``pumps.factor1``), or of a name that others use."""

    id: Id
    expression: Annotated[str, Field(min_length=1, max_length=20_000)]


def factor_id(group: str, index: int) -> str:
    return f"{group}.factor{index + 1}"


def stated_values(nodes: Sequence[Node], groups: Sequence[CommonCause]) -> dict[str, float]:
    """Everything that may be given a distribution, with the value that the model states for it."""
    stated = {node.id: node.probability or 0.0 for node in nodes if node.kind == "basic"}
    for group in groups:
        for member in group.members:
            stated[group.id] = stated.pop(member)
        stated |= {factor_id(group.id, index): factor for index, factor in enumerate(group.factors)}
    return stated


def _in_order(expressions: Mapping[str, Expression]) -> list[str]:
    return inputs_first({key: names_in(expression) for key, expression in expressions.items()})


def distribution_problems(
    nodes: Sequence[Node], groups: Sequence[CommonCause], distributions: Sequence[Distribution]
) -> list[Problem]:
    places = {one.id: f"distributions[{index}]" for index, one in enumerate(distributions)}
    stated, expressions, problems = stated_values(nodes, groups), dict[str, Expression](), list[Problem]()
    for one in distributions:
        try:
            expressions[one.id] = from_text(one.expression)
        except ValueError as error:
            problems.append(Problem(f"{places[one.id]}.expression", str(error)))
    if problems:
        return problems
    uses = {key: (f"{places[key]}.expression", list(names_in(own))) for key, own in expressions.items()}
    used = {name for _, names in uses.values() for name in names}
    group_of = {member: group.id for group in groups for member in group.members}
    for key, (place, names) in uses.items():
        problems += (problem for name in names for problem in unknown(place, name, places, "name"))
        if key in group_of:
            problems.append(Problem(f"{places[key]}.id", f"Give the distribution to its group, '{group_of[key]}'."))
        elif key not in used:
            problems += unknown(f"{places[key]}.id", key, stated, "basic event")
    if problems := problems or list(cycle_problems(uses)):
        return problems
    values: dict[str, float] = {}
    for key in _in_order(expressions):
        try:
            values[key] = point_value(expressions[key], values)
        except ValueError as error:
            return [*problems, Problem(uses[key][0], str(error))]
        if key in stated and not math.isclose(values[key], stated[key], rel_tol=1e-5):
            message = f"At its means this gives {values[key]:.6g}, and '{key}' has {stated[key]:.6g}. Make them agree."
            problems.append(Problem(uses[key][0], message))
    return problems


def _state_gates(node: Node) -> Iterator[Node]:
    """A gate for each state, under an id that no node can have."""

    def gate(key: str, kind: Any, inputs: Sequence[str]) -> Node:
        return Node.model_construct(id=f"\0{key}", kind=kind, inputs=tuple(inputs))

    if node.kind != "event_tree":
        yield from (gate("=true", "or", [node.id]), gate("=false", "not", [node.id]))
        return
    yield from (gate(f"holds {key}", "not", [key]) for key in node.inputs)
    yield Node.model_construct(id="\0always", kind="house", probability=1)
    ways: dict[str, list[str]] = {}
    for index, sequence in enumerate(node.sequences):
        steps = zip(node.inputs, sequence.path, strict=False)
        inputs = [key if step == "fails" else f"\0holds {key}" for key, step in steps if step != "any"]
        yield gate(str(index), "and", inputs or ["\0always"])
        ways.setdefault(sequence.consequence, []).append(f"\0{index}")
    yield from (gate(f"={state}", "or", own) for state, own in ways.items())


def _summary(samples: Array) -> dict[str, float]:
    percentiles = np.quantile(samples, (0.05, 0.5, 0.95)).tolist()
    moments = {"mean": float(samples.mean()), "standard_deviation": float(samples.std(ddof=1))}
    return moments | dict(zip(("p5", "median", "p95"), percentiles, strict=True))


def sampled(
    nodes: Sequence[Node], groups: Sequence[CommonCause], distributions: Sequence[Distribution], target: str, count: int
) -> dict[str, Any]:
    """Every draw is solved exactly, on one decision diagram for each state."""
    if not distributions:
        raise InputError("Nothing in this model has a distribution, so there is no uncertainty to sample.")
    behind = with_ancestors(expanded(nodes, groups), [target])
    aim = next(node for node in behind if node.id == target)
    behind = [node for node in behind if node is not aim or node.kind != "event_tree"]
    if other := next((node for node in behind if not is_fault_tree([node])), None):
        raise InputError(f"Uncertainty is sampled through fault trees, and '{other.id}' is of kind {other.kind}.")
    states = node_states(aim)
    if count * len(states) > 20 * MAX_SAMPLES:
        raise InputError(f"With {len(states)} states, at most {20 * MAX_SAMPLES // len(states):,} samples are drawn.")
    tree = FaultTree([*behind, *_state_gates(aim)])
    diagrams = tree.diagrams_of([f"\0={state}" for state in states])
    events, expressions = set(tree.events), {one.id: from_text(one.expression) for one in distributions}
    groups = [group for group in groups if any(key in events for key, _ in events_of(group))]
    stated = {key: value for key, value in stated_values(nodes, ()).items() if key in events}
    stated |= stated_values([node for node in nodes if any(node.id in group.members for group in groups)], groups)
    towards_names = graph_of({key: names_in(own) for key, own in expressions.items()}).reverse(copy=False)
    needed = set(reached_from(towards_names, [key for key in expressions if key in stated]))
    order = [key for key in _in_order(expressions) if key in needed]
    random, results, clipped = np.random.default_rng(0), np.empty((len(states), count)), 0
    for start in range(0, count, _BLOCK):
        size, draws = min(_BLOCK, count - start), dict[str, Any]()
        for key in order:
            try:
                draws[key] = np.broadcast_to(drawn(expressions[key], draws, random, size), size)
            except (ValueError, OverflowError):
                draws[key] = np.nan
            if not np.isfinite(draws[key]).all():
                raise InputError(f"Some draws of '{key}' cannot be worked out: an argument leaves its range.")
        values = {key: np.clip(draws.get(key, np.full(size, value)), 0, 1) for key, value in stated.items()}
        clipped += int(np.any([values[key] != draws[key] for key in order if key in stated], axis=0).sum())
        for group in groups:
            with np.errstate(invalid="ignore"):
                share = shares(group, [values[factor_id(group.id, index)] for index in range(len(group.factors))])
            if not np.isfinite(share[1]).all():
                raise InputError(f"In some draws every alpha factor of '{group.id}' is 0.")
            values |= {key: values[group.id] * share[len(members)] for key, members in events_of(group)}
        chances = np.array([values[key] for key in tree.events]).reshape(-1, size)
        results[:, start : start + size] = [diagram.probability(chances) for diagram in diagrams]
    summaries = dict(zip(states, map(_summary, results), strict=True))
    return {"node": target, "samples": count, "clipped": clipped, "states": summaries}
