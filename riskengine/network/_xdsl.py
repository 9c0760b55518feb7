"""GeNIe's XDSL: table, deterministic and noisy-max nodes."""

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import Any
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from riskengine._errors import InputError, Problem, TooLargeError
from riskengine.network._model import Network
from riskengine.network._nodes import Node, node_states
from riskengine.network._tables import States, Table, family_cells, noisy_rows, tables_of, whole_table
from riskengine.network._xml import safe_names, written
from riskengine.support.documents import MAX_VALUES
from riskengine.support.graphs import inputs_first

_NAME = r"[A-Za-z]\w*"
_MOST_WHOLE_CELLS = 4096
# A node as we draw it: its width, and the height of its name and of each state.
_WIDTH, _HEAD, _LINE = 150, 30, 17
_GAP, _MOST_SPREAD, _MOST_COMPARED = 24, 3, 1000


def _words(element: Element, tag: str) -> list[str]:
    return (element.findtext(tag) or "").split()


def _rows(words: list[str], size: int) -> list[list[str]]:
    # A probability worked out as 1 − (the rest) can lie a hair outside 0 to 1.
    words = [re.sub(r"^-[\d.]+[eE]-0*(1[3-9]|[2-9]\d)$", "0", re.sub(r"^1\.0{13,}\d+$", "1", word)) for word in words]
    return [words[start : start + size] for start in range(0, len(words), size)]


def _in_state_order(element: Element, rows: list[list[str]], sizes: Sequence[int]) -> list[list[str]]:
    """``strengths`` tells, for each parent, which of its states each row is for."""
    strengths = _words(element, "strengths") or [str(index) for size in sizes for index in range(size)]
    if not len(strengths) == sum(sizes) == len(rows) - 1:
        raise ValueError("Its strengths and parameters do not fit its parents' states.")
    ordered, start = [], 0
    for size in sizes:
        own = strengths[start : start + size]
        if set(own) != set(map(str, range(size))):
            raise ValueError("Its strengths do not name each state of each parent once.")
        ordered += [rows[start + own.index(str(state))] for state in range(size)]
        start += size
    return [*ordered, rows[-1]]


def _node(element: Element, states: dict[str, list[str]]) -> dict[str, Any]:
    if element.tag not in ("cpt", "deterministic", "noisymax"):
        raise ValueError(
            f"It is of type {element.tag[:40]}. Only chance, deterministic and noisy-max nodes are supported."
        )
    if element.get("dynamic"):
        raise ValueError("It is a temporal node, which is not supported. Unroll the network in GeNIe first.")
    own, inputs = states[element.get("id", "")], _words(element, "parents")
    if not own:
        raise ValueError("It has no states.")
    node = {"kind": "table", "states": own, "inputs": inputs}
    if element.tag == "cpt":
        return node | {"table": _rows(_words(element, "probabilities"), len(own))}
    if element.tag == "deterministic":
        results = _words(element, "resultingstates")
        if strangers := set(results) - set(own):
            raise ValueError(f"It results in '{min(strangers)[:40]}', which is not one of its states.")
        if len(results) * len(own) > MAX_VALUES:
            raise ValueError(f"Its table would pass {MAX_VALUES:,} cells.")
        return node | {"table": [[int(state == result) for state in own] for result in results]}
    if missing := [key for key in inputs if key not in states]:
        raise ValueError(f"Its parent '{missing[0][:100]}' is not defined.")
    rows = _rows(_words(element, "parameters"), len(own))
    return node | {"kind": "noisy_max", "table": _in_state_order(element, rows, [len(states[key]) for key in inputs])}


def _positions(root: Element, states: dict[str, list[str]]) -> dict[str, list[int]]:
    """GeNIe's nodes are smaller than ours, so a drawing is spread as far as keeps them apart.

    A submodel is a sheet of its own, whose positions mean nothing on the main one.
    """
    boxes = {
        node.get("id", ""): list(map(int, words))
        for node in root.iterfind("extensions/genie/node")
        if node.get("id") in states
        and len(words := _words(node, "position")) == 4
        and all(re.fullmatch(r"-?[0-9]{1,6}", word) for word in words)
    }
    spread = 1.0
    if 1 < len(boxes) <= _MOST_COMPARED and any(right - left != _WIDTH for left, _, right, _ in boxes.values()):
        x, y = np.array(list(boxes.values())).T[:2]
        heights = np.array([_HEAD + _LINE * len(states[key]) + _GAP for key in boxes])
        # For each node and each that is no higher up: how much of the room they need they have, the better way.
        room = np.maximum(abs(x - x[:, None]) / (_WIDTH + _GAP), (y - y[:, None]) / heights[:, None])
        least = room[(y >= y[:, None]) & (room > 0)].min(initial=1)
        spread = min(1 / least, _MOST_SPREAD)
    scaled = {key: [round(value * spread) for value in box[:2]] for key, box in boxes.items()}
    return {key: corner for key, corner in scaled.items() if max(map(abs, corner)) <= 1e6}


def read_xdsl(root: Element) -> list[dict[str, Any]]:
    elements = root.findall("nodes/*")
    states = {
        element.get("id", ""): [state.get("id", "") for state in element.findall("state")] for element in elements
    }
    names = {node.get("id"): " ".join(_words(node, "name"))[:200] for node in root.iterfind("extensions//node")}
    nodes, problems, positions = list[dict[str, Any]](), [], _positions(root, states)
    for element in elements:
        key = element.get("id", "")
        try:
            nodes.append({"id": key, "name": names.get(key) if names.get(key) != key else "", **_node(element, states)})
            nodes[-1]["position"] = positions.get(key)
        except ValueError as error:
            problems.append(Problem(f"node '{key[:100]}'", str(error)))
    temporal = {element.get("id", "") for element in root.iterfind("dynamic/*")} - {
        e.get("id") for e in elements if e.get("dynamic")
    }
    problems += [
        Problem(f"node '{key[:100]}'", "It has temporal arcs, which are not supported.") for key in sorted(temporal)
    ]
    if problems:
        raise InputError(problems)
    return nodes


def _numbers(values: Iterable[Any]) -> str:
    return " ".join(repr(float(value)).removesuffix(".0") for value in values)


def _as_noisy_max(node: Node, states: States) -> dict[str, str] | None:
    """GeNIe needs each parent to have a state that causes nothing, and lists it last."""
    if node.kind not in ("noisy_or", "noisy_max") or not node.inputs:
        return None
    *effects, leak = noisy_rows(node, states)
    orders = [np.argsort(effect[:, -1] == 1, kind="stable") for effect in effects]
    if not all(effect[order[-1], -1] == 1 for effect, order in zip(effects, orders, strict=True)):
        return None
    rows = [effect[order] for effect, order in zip(effects, orders, strict=True)]
    return {"strengths": _numbers(np.concatenate(orders)), "parameters": _numbers(np.concatenate([*rows, leak]).flat)}


def dumps_xdsl(network: Network) -> str:
    """A gate too wide for one table is written as a chain of helper nodes. Evidence is not written."""
    by_id = {node.id: node for node in network.as_network().nodes}
    states = {key: node_states(node) for key, node in by_id.items()}
    parts: list[tuple[Table, dict[str, str] | None]] = []
    for key in inputs_first({key: node.inputs for key, node in by_id.items()}):
        node = by_id[key]
        if noisy := _as_noisy_max(node, states):
            parts.append((Table((*node.inputs, key), np.empty(len(states[key]))), noisy))
        elif family_cells(node, states) <= _MOST_WHOLE_CELLS:
            parts.append((whole_table(node, states), None))
        else:
            parts += [(table, None) for table in tables_of(node, states)]
    if sum(table.values.size for table, _ in parts) > MAX_VALUES:
        raise TooLargeError(f"Its tables would pass {MAX_VALUES:,} cells.")

    def spelled(variable: Hashable) -> str:
        return "\0".join(map(str, variable)) if isinstance(variable, tuple) else str(variable)

    ids = safe_names((spelled(table.variables[-1]) for table, _ in parts), _NAME)
    root = Element("smile", version="1.0", id="Network")
    nodes, genie = (
        SubElement(root, "nodes"),
        SubElement(SubElement(root, "extensions"), "genie", version="1.0", name="Network"),
    )
    columns: dict[str, int] = {}
    bottoms: dict[int, int] = {}
    positions = {node.id: node.position for node in network.nodes if node.position}
    # GeNIe's sheet has no room left of or above its corner. Nodes with no position go beneath the others.
    left, top = (min([0, *(position[axis] for position in positions.values())]) for axis in (0, 1))
    beneath = max((round(y - top) + 120 for _, y in positions.values()), default=20)
    for table, noisy in parts:
        *parents, key = map(spelled, table.variables)
        size = table.values.shape[-1]
        own = states.get(key) or [f"s{index}" for index in range(size)]
        labels = safe_names(own, _NAME)
        is_fixed = not noisy and bool(parents) and bool(np.isin(table.values, (0, 1)).all())
        element = SubElement(nodes, "noisymax" if noisy else "deterministic" if is_fixed else "cpt", id=ids[key])
        for state in own:
            SubElement(element, "state", id=labels[state])
        texts = {"parents": " ".join(ids[parent] for parent in parents)} if parents else {}
        if is_fixed:
            texts["resultingstates"] = " ".join(labels[own[index]] for index in table.values.argmax(axis=-1).flat)
        else:
            texts |= noisy or {"probabilities": _numbers(table.values.flat)}
        for tag, text in texts.items():
            SubElement(element, tag).text = text
        column = columns[key] = 1 + max((columns[parent] for parent in parents), default=-1)
        if key in positions:
            x, y = round(positions[key][0] - left), round(positions[key][1] - top)
        else:
            x, y = 20 + (_WIDTH + 60) * column, bottoms.get(column, beneath)
            bottoms[column] = y + _HEAD + _LINE * (size + 1)
        drawn = SubElement(genie, "node", id=ids[key])
        SubElement(drawn, "name").text = (by_id[key].name or key) if key in by_id else ids[key]
        SubElement(drawn, "interior", color="e5f6f7")
        SubElement(drawn, "outline", color="000080")
        SubElement(drawn, "font", color="000000", name="Arial", size="8")
        SubElement(drawn, "position").text = f"{x} {y} {x + _WIDTH} {y + 44}"
    return written(root)
