"""A model as tables. They follow its schema, so that no input is left out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, product
from typing import Any

from assessments.reports.study.sections import Section, exact
from riskengine.support.schema import Schema

_LABELS = {"r": "R", "d": "D", "rifs": "RIFs", "rif_table": "RIF table", "imprecise": "Imprecise gates", "k": "k"}
_NAMING = ("id", "node", "name")
# These have tables of their own, or only place a node on the drawing.
_APART = {"table", "sequences", "matrix", "counts", "position"}


def _label(key: str) -> str:
    return _LABELS.get(key) or key.replace("_", " ").capitalize()


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, Schema):
        value = dict(value)
    if isinstance(value, dict):
        return "; ".join(f"{key}: {_cell(item)}" for key, item in value.items())
    if isinstance(value, tuple):
        return ", ".join(exact(item) if isinstance(item, float) else str(_cell(item)) for item in value)
    return value


def _settings(model: Schema, within: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in model:
        if isinstance(value, Schema):
            yield from _settings(value, f"{_label(key)}: ")
        elif not _is_table(value) and value not in (None, "", ()):
            yield within + (_label(key).lower() if within else _label(key)), _cell(value)


def _is_table(value: Any) -> bool:
    return isinstance(value, tuple) and bool(value) and isinstance(value[0], Schema)


def _table(key: str, rows: Sequence[Schema]) -> Section:
    used = {name for row in rows for name in row.to_dict()} - _APART
    columns = [name for name in dict.fromkeys([*_NAMING, *type(rows[0]).model_fields]) if name in used]
    # Where most rows leave a column at zero or no, it has no meaning for them.
    cells = [
        [_cell(getattr(row, name)) if name in row.model_fields_set or getattr(row, name) else None for name in columns]
        for row in rows
    ]
    return Section(_label(key), list(map(_label, columns)), cells)


def _of_nodes(model: Any) -> Iterator[Section]:
    rows = []
    for node in (node for node in model.nodes if node.table):
        inputs = [[f"{key} = {state}" for state in model.states_of(key)] for key in node.inputs]
        # A noisy-max node has a row for each state of each input, and then one for its leak.
        given = map(", ".join, product(*inputs)) if node.kind == "table" else chain(*inputs, ["The leak"])
        for case, chances in zip(given, node.table, strict=True):
            rows += [(node.id, case, state, chance) for state, chance in zip(node.states, chances, strict=True)]
    yield Section("Node tables", ["Node", "Given", "State", "Probability"], rows)
    paths = [
        (
            node.id,
            one.consequence,
            ", ".join(f"{key} {step}" for key, step in zip(node.inputs, one.path, strict=False) if step != "any"),
        )
        for node in model.nodes
        for one in node.sequences
    ]
    yield Section("Sequences", ["Event tree", "Consequence", "Path"], paths)


def _scores(model: Any) -> Section:
    names = [factor.name for factor in model.factors]
    rows = [
        (expert.name, name, *row) for expert in model.experts for name, row in zip(names, expert.matrix, strict=True)
    ]
    return Section("Scores", ["Expert", "Factor", *names], rows, "How strongly each row acts on each column.", keys=2)


def _counts(model: Any) -> Section:
    names = model.states_of(model.event_tree.id)
    rows = [(period.name, *(period.counts.get(name, 0) for name in names)) for period in model.periods]
    return Section("Counts", ["Period", *names], rows)


def input_sections(kind: str, model: Any) -> list[Section]:
    sections = [Section("Settings", ["Setting", "Value"], list(_settings(model)))]
    for key, value in model:
        if _is_table(value):
            sections.append(_counts(model) if key == "periods" else _table(key, value))
        if key == "nodes":
            sections += _of_nodes(model)
    if kind == "dematel":
        sections.append(_scores(model))
    return [replace(section, spelled=exact, may_fold=True) for section in sections if section.rows]
