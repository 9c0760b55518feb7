"""Open-PSA files, given together, as one network."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from xml.etree.ElementTree import Element

from riskengine._errors import InputError, Problem, TooLargeError
from riskengine.network._model import HEAVY_NODES, Network, is_heavy_as_junction_tree
from riskengine.network._open_psa.definitions import (
    EVENTS,
    GIVE_TOGETHER,
    Definition,
    Definitions,
    RefusalError,
    content,
    is_true,
    only,
    within,
)
from riskengine.network._open_psa.event_trees import add_as_gates, as_one_node
from riskengine.network._open_psa.formulas import Entry, Formulas
from riskengine.network._open_psa.groups import read_group
from riskengine.network._open_psa.values import Values
from riskengine.network._open_psa.walking import Walker, Way
from riskengine.support.graphs import a_cycle

DEFAULT_MISSION_HOURS = 8760.0
_MOST_PROBLEMS = 200
_MOST_UNDEFINED = 5


def _is_light(network: Network) -> bool:
    try:
        return not is_heavy_as_junction_tree(network.as_network().nodes)
    except TooLargeError:
        return False


class _Reader:
    def __init__(self, files: Mapping[str, Element], mission_time: float) -> None:
        self.definitions = Definitions(files)
        self.values, self.formulas = Values(self.definitions, mission_time), Formulas(self.definitions)
        self.problems = dict.fromkeys(self.definitions.problems[:_MOST_PROBLEMS])
        self.groups: list[Entry] = []
        self.notes: list[str] = []
        self._places = {one.id: one.place for one in self.definitions.all if one.id}

    @contextmanager
    def _reading(self, definition: Definition) -> Iterator[None]:
        try:
            with within(definition):
                yield
        except RefusalError as refusal:
            self.problems[refusal.problem] = None
        if len(self.problems) > _MOST_PROBLEMS:
            self.stop_at_problems()

    def stop_at_problems(self) -> None:
        """One missing file would otherwise be reported at every gate."""
        more = [problem for problem in self.problems if problem.message.endswith(GIVE_TOGETHER)][_MOST_UNDEFINED:]
        listed = [problem for problem in self.problems if problem not in more]
        if listed:
            rest = Problem("", f"Other definitions that use a name that is not defined: at least {len(more)}.")
            raise InputError(listed + [rest] * bool(more))

    def _event(self, one: Definition) -> Entry:
        if one.kind == "gate":
            return self.formulas.node_of(one.id, only(one.element, "formula"), one.scope)
        if one.kind == "house-event":
            state = bool(content(one.element)) and is_true(only(one.element, "constant"))
            return {"kind": "house", "probability": int(state)}
        quantity = self.values.of(only(one.element, "probability"), one.scope)
        return {"kind": "basic", "probability": self.values.probability(one.id, quantity)}

    def read_fault_trees(self) -> None:
        members = defaultdict(list)
        for one in self.definitions.of_kind(*EVENTS):
            members[one.group].append(one)
        for one in members[None]:
            with self._reading(one):
                self.formulas.add(one.id, {"name": one.label, **self._event(one)})
        for group in self.definitions.of_kind("CCF-group"):
            with self._reading(group):
                entry, total = read_group(group, members[group], self.values)
                self.groups.append(entry)
                for member in members[group]:
                    self.formulas.add(member.id, {"kind": "basic", "probability": total})

    def read_event_trees(self) -> list[tuple[Definition, list[Way], Entry | None]]:
        """Each initiating event, then each tree that nothing starts or links to."""
        trees, starts = self.definitions.of_kind("event-tree"), self.definitions.of_kind("initiating-event")
        if trees and a_cycle({key: node.get("inputs", ()) for key, node in self.formulas.nodes.items()}):
            self.network({})
        walker, found = Walker(self.definitions, self.values, self.formulas), []
        linkers = self.definitions.of_kind("event-tree", "rule")
        linked = {link.get("name") for one in linkers for link in one.element.iter("event-tree")}
        for start in (*starts, *sorted(trees, key=lambda tree: tree.name in linked)):
            if start in walker.walked:
                continue
            with self._reading(start):
                tree = start if start.kind == "event-tree" else self._tree_of(start)
                with within(tree or start):
                    if tree:
                        ways = walker.ways(start.name, tree)
                        found.append((start, ways, as_one_node(ways)))
        return found

    def _tree_of(self, start: Definition) -> Definition | None:
        if content(start.element):
            raise ValueError("An initiating event's frequency is not supported. Remove it, and give it in the editor.")
        if "event-tree" in start.element.attrib:
            return self.definitions.find("event-tree", start.element.attrib["event-tree"])
        self.notes.append(f"The initiating event '{start.name[:100]}' starts no event tree, and is left out.")
        return None

    def network(self, more: dict[str, Entry]) -> Network:
        model = {
            "nodes": [*self.formulas.nodes.values(), *({"id": key, **node} for key, node in more.items())],
            "common_causes": self.groups,
            "distributions": self.values.distributions(),
        }
        if not model["nodes"]:
            raise InputError("The file holds no node.")

        def placed(problem: Problem) -> Problem:
            if not (found := re.match(r"(\w+)\[(\d+)\]", problem.place)):
                return problem
            key = model[found[1]][int(found[2])]["id"]
            owner = key if key in self._places else key.rpartition(".")[0]
            return Problem(self._places.get(owner) or f"node '{key}'", problem.message)

        try:
            return Network.parse(model)
        except InputError as error:
            raise InputError(dict.fromkeys(map(placed, error.problems))) from None

    def with_event_trees(self, trees: list[tuple[Definition, list[Way], Entry | None]]) -> Network:
        def as_gates(start: Definition, ways: list[Way], reason: str) -> None:
            add_as_gates(start, ways, self.definitions, self.formulas)
            for name in dict.fromkeys(way.sequence for way in ways if not way.conditions):
                self.notes.append(
                    f"A way to the sequence '{name[:100]}' collects nothing, so that sequence is certain."
                )
            self.notes.append(f"Each sequence of '{start.name[:100]}' is a gate of its own, since {reason}.")

        whole = {}
        for start, ways, node in trees:
            if node:
                whole[self.definitions.new_id(start.name)] = {"name": start.label, **node}
            else:
                as_gates(start, ways, "its paths do not cover every case exactly once")
        if not whole or (len(self.formulas.nodes) <= HEAVY_NODES and _is_light(self.network(whole))):
            return self.network(whole)
        # Gates alone are solved by decision diagrams, which reach much further.
        for start, ways, node in trees:
            if node:
                as_gates(start, ways, "the model is large")
        return self.network({})


def read_open_psa(files: Mapping[str, Element], mission_time: float | None) -> tuple[Network, list[str]]:
    """The network, and notes on how it was read."""
    hours = DEFAULT_MISSION_HOURS if mission_time is None else mission_time
    reader = _Reader(files, hours)
    reader.read_fault_trees()
    reader.stop_at_problems()
    trees = reader.read_event_trees()
    reader.stop_at_problems()
    network, notes = reader.with_event_trees(trees), []
    if reader.values.uses_mission_time:
        notes.append(f"Probabilities are those at a mission time of {hours:,.10g} hours.")
    elif mission_time is not None:
        notes.append("The model does not use the mission time.")
    if network.distributions:
        notes.append("Each deviate is taken at its mean, unless uncertainty is asked for.")
    return network, notes + reader.notes
