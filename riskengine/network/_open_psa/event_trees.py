"""An event tree's ways as nodes: one node whose states are the sequences if that can be, and else a gate for each."""

import itertools
from collections import defaultdict

from riskengine.network._open_psa.definitions import Definition, Definitions
from riskengine.network._open_psa.formulas import Entry, Formulas
from riskengine.network._open_psa.walking import Way


def _masks(ways: list[Way]) -> tuple[list[str], list[tuple[int, int]]]:
    """The nodes that decide, in the order they are met; and for each way, those true and those false, as bits."""
    latest: dict[str, int] = defaultdict(int)
    for way in ways:
        for position, (key, _) in enumerate(way.conditions):
            latest[key] = max(latest[key], position)
    bits = {key: 1 << index for index, key in enumerate(sorted(latest, key=latest.__getitem__))}

    def mask(way: Way, wanted: bool) -> int:
        return sum(bits[key] for key, truth in way.conditions if truth == wanted)

    return list(bits), [(mask(way, True), mask(way, False)) for way in ways]


def _sequence_names(ways: list[Way]) -> list[str]:
    """Linked trees may use the same name for different sequences."""
    trees = defaultdict(set)
    for way in ways:
        trees[way.sequence].add(way.tree)
    return [f"{way.tree.name}.{way.sequence}" if len(trees[way.sequence]) > 1 else way.sequence for way in ways]


def as_one_node(ways: list[Way]) -> Entry | None:
    """If exactly one way is taken in every case."""
    (barriers, masks), names = _masks(ways), _sequence_names(ways)
    is_partition = True
    for (one, (true, false)), (other, (other_true, other_false)) in itertools.combinations(enumerate(masks), 2):
        if not (true | other_true) & (false | other_false):
            is_partition = False
            if names[one] == names[other] and (ways[one].is_weighted or ways[other].is_weighted):
                raise ValueError(
                    f"Two ways to the sequence '{names[one][:100]}' do not exclude each other. "
                    "Give every path of a fork a probability, summing to at most 1."
                )
    cases = sum(1 << (len(barriers) - (true | false).bit_count()) for true, false in masks)
    if not barriers or not is_partition or cases != 1 << len(barriers) or any(true & false for true, false in masks):
        return None
    steps = {True: "fails", False: "holds", None: "any"}
    sequences = []
    for name, way, (true, false) in zip(names, ways, masks, strict=True):
        truths = dict(way.conditions)
        path = [steps[truths.get(key)] for key in barriers[: (true | false).bit_length()]]
        sequences.append({"consequence": name, "path": path})
    return {"kind": "event_tree", "inputs": barriers, "sequences": sequences}


def add_as_gates(start: Definition, ways: list[Way], definitions: Definitions, formulas: Formulas) -> None:
    def gate(way: Way) -> Entry:
        inputs = [
            key if truth else formulas.helper(key, {"kind": "not", "inputs": [key]}) for key, truth in way.conditions
        ]
        return {"kind": "and", "inputs": list(dict.fromkeys(inputs))} if inputs else {"kind": "house", "probability": 1}

    gates = defaultdict(list)
    for name, way in zip(_sequence_names(ways), ways, strict=True):
        gates[name].append(gate(way))
    for name, own in gates.items():
        key = definitions.new_id(f"{start.name}.{name}")
        if len(own) > 1:
            own = [{"kind": "or", "inputs": list(dict.fromkeys(formulas.helper(key, one) for one in own))}]
        formulas.add(key, own[0])
