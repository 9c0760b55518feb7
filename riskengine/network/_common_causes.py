"""Common-cause groups, and the independent events that they stand for."""

import itertools
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Annotated, Any, Literal

from pydantic import Field

from riskengine._errors import InputError, Problem
from riskengine.network._nodes import Node
from riskengine.support.schema import AnyCase, Id, Probability, Schema, entries, ids, raw_id, unknown

MAX_MEMBERS = 100
# Every combination of ten members.
MAX_GROUP_EVENTS = 1023


class CommonCause(Schema):
    """Basic events of one total probability, part of which is that of several failing together."""

    id: Id
    model: Annotated[Literal["beta", "mgl", "alpha"], AnyCase]
    members: Annotated[tuple[Id, ...], Field(max_length=MAX_MEMBERS)]
    factors: Annotated[tuple[Probability, ...], Field(min_length=1, max_length=MAX_MEMBERS)]


def shares(group: CommonCause, factors: Sequence[Any]) -> dict[int, Any]:
    """By the number of members that fail together: one such event's share of a member's total probability."""
    size = len(group.members)
    if group.model == "beta":
        return {1: 1 - factors[0], size: factors[0]}
    if group.model == "alpha":
        weights = [count * factor for count, factor in enumerate(factors, 1)]
        weights = [weight / sum(weights) for weight in weights]
    else:
        letters = [1, *factors, 0]
        weights = [math.prod(letters[:count]) * (1 - letters[count]) for count in range(1, len(letters))]
    return {count: weight / math.comb(size - 1, count - 1) for count, weight in enumerate(weights, 1)}


def event_count(group: CommonCause) -> int:
    return sum(math.comb(len(group.members), count) for count in shares(group, group.factors))


def events_of(group: CommonCause) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each independent event's id, and the members that it fails."""
    for count in shares(group, group.factors):
        for places in itertools.combinations(range(len(group.members)), count):
            members = tuple(group.members[place] for place in places)
            if len(spelled := "+".join(members)) + len(group.id) > 98:
                spelled = "all" if count == len(group.members) else "+".join(str(place + 1) for place in places)
            yield f"{group.id}[{spelled}]", members


def expanded(nodes: Sequence[Node], groups: Sequence[CommonCause]) -> tuple[Node, ...]:
    """Each member becomes an OR gate of the events that fail it."""
    by_id = {node.id: node for node in nodes}
    for group in groups:
        total, share = by_id[group.members[0]].probability, shares(group, group.factors)
        causes: dict[str, list[str]] = {member: [] for member in group.members}
        for key, members in events_of(group):
            name = "Alone" if len(members) == 1 else "Common cause"
            name += "" if "+".join(members) in key else f": {', '.join(members)}"
            by_id[key] = Node.model_construct(
                id=key, name=name[:200], kind="basic", probability=total * share[len(members)]
            )
            for member in members:
                causes[member].append(key)
        for member, own in causes.items():
            by_id[member] = by_id[member].model_copy(update={"kind": "or", "probability": None, "inputs": tuple(own)})
    return tuple(by_id.values())


def _factor_problem(group: CommonCause) -> str:
    size, count = len(group.members), len(group.factors)
    if size < 2:
        return f"'{group.id}' needs two members or more."
    if group.model == "beta" and count != 1:
        return f"'{group.id}' takes one beta factor, not {count}."
    if group.model == "mgl" and count >= size:
        return f"'{group.id}' has {size} members, so it takes at most {size - 1} Greek letters, from beta on."
    if group.model == "alpha" and count > size:
        return f"'{group.id}' has {size} members, so it takes at most {size} alpha factors."
    if group.model == "alpha" and abs(math.fsum(group.factors) - 1) > 0.0101:
        return f"The alpha factors of '{group.id}' sum to {math.fsum(group.factors):.6g}, not 1. The first is for a member alone."
    if event_count(group) > MAX_GROUP_EVENTS:
        return (
            f"'{group.id}' would need more than {MAX_GROUP_EVENTS:,} events. Give fewer factors, or use a beta factor."
        )
    return ""


def group_problems(nodes: Sequence[Node], groups: Sequence[CommonCause], most_nodes: int) -> Iterator[Problem]:
    basics = {node.id: node.probability for node in nodes if node.kind == "basic"}
    taken, group_of, count = {node.id for node in nodes}, dict[str, str](), len(nodes)
    for index, group in enumerate(groups):
        place = f"common_causes[{index}]"
        if group.id in taken:
            yield Problem(f"{place}.id", f"'{group.id}' is already the id of a node or group.")
        taken.add(group.id)
        for member in group.members:
            yield from unknown(f"{place}.members", member, basics, "basic event")
            if member in group_of:
                yield Problem(f"{place}.members", f"'{member}' is already a member of '{group_of[member]}'.")
            group_of[member] = group.id
        if len(totals := {basics[member]: member for member in group.members if member in basics}) > 1:
            listed = " and ".join(f"'{member}' has {total}" for total, member in list(totals.items())[:2])
            yield Problem(f"{place}.members", f"The members of '{group.id}' need the same probability: {listed}.")
        if problem := _factor_problem(group):
            yield Problem(f"{place}.{'members' if len(group.members) < 2 else 'factors'}", problem)
        elif (count := count + event_count(group)) > most_nodes:
            yield Problem(place, f"With the events of '{group.id}', the network passes {most_nodes:,} nodes.")
            return
        else:
            for key, _ in events_of(group):
                if key in taken or len(key) > 100:
                    yield Problem(
                        f"{place}.id", f"Its event '{key}' needs an id that is free and shorter. Rename the group."
                    )
                    break
                taken.add(key)


def with_group_events(document: dict[str, Any]) -> dict[str, Any]:
    """A raw model, with a stand-in for each event of a group that its evidence or target names."""
    named = {raw_id(one.get("node")) for _, one in entries(document, "evidence")} | {raw_id(document.get("target"))}
    named = {key for key in named - ids(entries(document, "nodes")) if key and key.endswith("]")}
    stand_ins = []
    for _, raw in entries(document, "common_causes") if named and isinstance(document.get("nodes"), list) else ():
        with suppress(InputError):
            group = CommonCause.parse(raw)
            if any(str(key).startswith(f"{group.id}[") for key in named) and not _factor_problem(group):
                stand_ins += [
                    {"id": key, "kind": "basic", "probability": 0} for key, _ in events_of(group) if key in named
                ]
    return document | {"nodes": [*document["nodes"], *stand_ins]} if stand_ins else document
