"""A network as four tables, and back. A node's table rows and sequences lie in tables of their own."""

import itertools
import math
import re
from typing import Any

from django import forms

from frontend.shared.forms import Form
from frontend.shared.grid import Column, Grid
from frontend.studies.screen import Document
from riskengine import InputError, Problem

KINDS = {
    "basic": "Basic event",
    "house": "House event",
    "or": "OR",
    "and": "AND",
    "atleast": "At least k",
    "not": "NOT",
    "xor": "XOR",
    "noisy_or": "Noisy-OR",
    "noisy_max": "Noisy-max",
    "table": "Table",
    "event_tree": "Event tree",
}
_MOST_ROWS = 10_000
# Carries rows that fit no combination to the schema, which refuses them; laying the rows out again drops them.
_STRAYS = "stray_row"


class TargetForm(Form):
    target = forms.CharField(label="Target node (optional)", required=False, help_text="For the tornado and cut sets.")
    target_state = forms.CharField(label="Its state (optional)", required=False)
    list_cut_sets = forms.BooleanField(label="Always list its cut sets", required=False)


def grids() -> list[Grid]:
    node = Column("node", "Node", width=16, suggest="nodes.id")
    return [
        Grid(
            "nodes",
            "Nodes",
            [
                Column("id", "Id", width=14),
                Column("name", "Name", width=32),
                Column("kind", "Kind", width=15, choices=list(KINDS.items())),
                Column("probability", "Probability", "number", 11),
                Column("inputs", "Inputs", "list", 30, suggest="nodes.id"),
                Column("k", "k", "number", 5),
                Column("links", "Links", "numbers", 12),
                Column("leak", "Leak", "number", 8),
                Column("states", "States", "list", 16),
                Column("frequency_per_year", "Starts (/year)", "number", 9),
                Column("starts_from_well", "Starts from the well's leak", "flag", 12),
                Column("position", "Position", "numbers", 11),
            ],
            "Separate inputs and states with commas. A noisy-OR has a link for each input. A table or noisy-max has "
            "states, and rows below. An event tree's inputs are its barriers in order, and a frequency may start it.",
        ),
        Grid(
            "rows",
            "Table rows",
            [
                node,
                Column("given", "Given the inputs' states", "list", 36),
                Column("probabilities", "Probability of each state", "numbers", 50),
            ],
            "Lay out table rows makes a row for each case, and drops those that no longer fit. Separate numbers with spaces.",
        ),
        Grid(
            "sequences",
            "Event tree sequences",
            [node, Column("consequence", "Consequence", width=24), Column("path", "Each barrier in turn", "list", 50)],
            "Write holds, fails or any for each barrier, such as: fails, holds. A barrier fails when its node is true.",
        ),
        Grid(
            "evidence",
            "Evidence",
            [
                node,
                Column("state", "State", width=16),
                Column("probabilities", "Or its probabilities", "numbers", 24),
                Column("likelihoods", "Or likelihoods", "numbers", 24),
            ],
            "Saved with the study. To try evidence without saving it, click the drawing on the Results tab.",
        ),
    ]


def _states(node: Document) -> list[str]:
    if node.get("kind") == "event_tree":
        return list(dict.fromkeys(sequence.get("consequence", "") for sequence in node.get("sequences", ())))
    return list(node.get("states", ())) if node.get("kind") in ("table", "noisy_max") else ["true", "false"]


def _cases(node: Document, by_id: dict[Any, Document]) -> list[tuple[str, ...]]:
    """What each row of a node's table is given, in the table's order."""
    inputs = [(key, _states(by_id.get(key, {}))) for key in node.get("inputs", ())]
    if node.get("kind") == "noisy_max":
        return [*((key, state) for key, states in inputs for state in states), ("leak",)]
    if node.get("kind") != "table":
        return []
    if math.prod(len(states) for _, states in inputs) > _MOST_ROWS:
        raise InputError(f"The table of '{node.get('id')}' would pass {_MOST_ROWS:,} rows, too many to edit here.")
    return list(itertools.product(*(states for _, states in inputs)))


def to_tables(model: Document) -> Document:
    nodes = model.get("nodes", [])
    by_id = {node.get("id"): node for node in nodes}
    rows = [
        {"node": node.get("id"), "given": given, "probabilities": row}
        for node in nodes
        for given, row in zip(
            _cases(node, by_id), itertools.chain(node.get("table", ()), itertools.repeat(())), strict=False
        )
    ]
    sequences = [{"node": node.get("id"), **sequence} for node in nodes for sequence in node.get("sequences", ())]
    return model | {"rows": rows, "sequences": sequences}


def _nested(values: Document) -> tuple[list[Document], dict[str, str]]:
    """The nodes with their rows and sequences in them, and where in the tables each of those came from."""
    nodes, origins = [dict(node) for node in values.get("nodes", ())], {}
    position, by_id = (
        {node.get("id"): index for index, node in enumerate(nodes)},
        {node.get("id"): node for node in nodes},
    )
    problems = [
        Problem(f"{grid}[{row}].node", f"Unknown node '{record.get('node', '')}'.")
        for grid in ("rows", "sequences")
        for row, record in enumerate(values.get(grid, ()))
        if record.get("node") not in by_id
    ]
    if problems:
        raise InputError(problems)
    for row, record in enumerate(values.get("sequences", ())):
        own = by_id[record["node"]].setdefault("sequences", [])
        origins[f"nodes[{position[record['node']]}].sequences[{len(own)}]"] = f"sequences[{row}]"
        own.append({key: value for key, value in record.items() if key != "node"})
    free = {key: {case: index for index, case in enumerate(_cases(node, by_id))} for key, node in by_id.items()}
    for key, cases in free.items():
        if cases:
            by_id[key]["table"] = [[] for _ in cases]
    for row, record in enumerate(values.get("rows", ())):
        key, at = record["node"], f"nodes[{position[record['node']]}]"
        if (index := free[key].pop(tuple(record.get("given", ())), None)) is None:
            by_id[key][_STRAYS], origins[f"{at}.{_STRAYS}"] = True, f"rows[{row}].given"
        else:
            by_id[key]["table"][index] = record.get("probabilities", [])
            origins[f"{at}.table[{index}]"] = f"rows[{row}].probabilities"
    return nodes, origins


def from_tables(values: Document) -> Document:
    return {key: value for key, value in values.items() if key not in ("rows", "sequences")} | {
        "nodes": _nested(values)[0]
    }


def place(problem: Problem, values: Document) -> Problem:
    nested = re.match(rf"(nodes\[\d+\])\.(table\[\d+\]|sequences\[\d+\]|{_STRAYS})", problem.place)
    if not nested:
        return problem
    origin = _nested(values)[1].get(nested[0])
    if origin is None:
        return Problem(f"{nested[1]}.kind", "A row of its table is missing. Press 'Lay out table rows'.")
    if nested[2] == _STRAYS:
        return Problem(origin, "This row is repeated, or fits no case of the node's inputs.")
    return Problem(origin + problem.place.removeprefix(nested[0]), problem.message)
