"""Fault trees as Open-PSA, with their common-cause groups and distributions."""

from collections.abc import Mapping
from xml.etree.ElementTree import Element, SubElement

from riskengine._errors import InputError, Problem
from riskengine.network._common_causes import CommonCause
from riskengine.network._distributions import factor_id, stated_values
from riskengine.network._expressions.trees import Expression, from_text, names_in
from riskengine.network._fault_tree import is_fault_tree
from riskengine.network._model import Network
from riskengine.network._nodes import Node
from riskengine.network._open_psa.groups import MODELS, first_level
from riskengine.network._xml import safe_names, written

_NAME = r"[A-Za-z]\w*(-\w+)*"


def _write_formula(parent: Element, node: Node, references: list[Element]) -> None:
    """SCRAM wants two inputs or more, exactly two for xor, and a k strictly between 1 and all."""
    kind: str = node.kind
    if kind == "atleast" and node.k in (1, len(references)):
        kind = "or" if node.k == 1 else "and"
    if len(references) == 1 and kind != "not":
        parent.append(references[0])
    elif kind == "xor":
        half, formula = len(references) // 2, SubElement(parent, kind)
        _write_formula(formula, node, references[:half])
        _write_formula(formula, node, references[half:])
    else:
        SubElement(parent, kind, {"min": str(node.k)} if kind == "atleast" else {}).extend(references)


def _element(expression: Expression, names: Mapping[str, str]) -> Element:
    if isinstance(expression, str):
        return Element("parameter", name=names[expression])
    if not isinstance(expression, tuple):
        return Element("float", value=repr(expression))
    element, parts = Element(expression[0]), [_element(part, names) for part in expression[1:]]
    if element.tag == "histogram":
        element.append(parts.pop(0))
    while element.tag in ("histogram", "switch") and len(parts) > 1:
        SubElement(element, "bin" if element.tag == "histogram" else "case").extend([parts.pop(0), parts.pop(0)])
    element.extend(parts)
    return element


def _write_group(parent: Element, group: CommonCause, names: Mapping[str, str], values: Mapping[str, Element]) -> None:
    model = next(name for name, own in MODELS.items() if own == group.model)
    element = SubElement(parent, "define-CCF-group", name=names[group.id], model=model)
    SubElement(element, "members").extend([Element("basic-event", name=names[key]) for key in group.members])
    SubElement(element, "distribution").append(values[group.id])
    factors, first = SubElement(element, "factors"), first_level(group.model, len(group.members))
    for index in range(len(group.factors)):
        SubElement(factors, "factor", level=str(first + index)).append(values[factor_id(group.id, index)])


def dumps_open_psa(network: Network) -> str:
    """Only a pure fault tree can be written. Evidence is not, nor are the names of a group's members."""
    groups = network.common_causes
    nodes = network.nodes if groups else network.as_network().nodes
    if others := [node for node in nodes if not is_fault_tree([node])]:
        raise InputError(
            Problem(f"node '{node.id}'", f"Open-PSA's fault trees have no {node.kind} node.") for node in others
        )
    expressions = {one.id: from_text(one.expression) for one in network.distributions}
    parameters = dict.fromkeys(name for own in expressions.values() for name in names_in(own))
    names = safe_names(dict.fromkeys([*(one.id for one in nodes), *(one.id for one in groups), *parameters]), _NAME)
    values = {
        key: _element(key if key in parameters else expressions.get(key, value), names)
        for key, value in stated_values(nodes, groups).items()
    }
    tags = {node.id: {"basic": "basic-event", "house": "house-event"}.get(node.kind, "gate") for node in nodes}
    members = {member for group in groups for member in group.members}
    root = Element("opsa-mef")
    tree, data = SubElement(root, "define-fault-tree", name="tree"), SubElement(root, "model-data")
    for node in (node for node in nodes if node.id not in members):
        element = SubElement(tree if node.inputs else data, f"define-{tags[node.id]}", name=names[node.id])
        if node.name or names[node.id] != node.id:
            SubElement(element, "label").text = node.name or node.id
        if node.kind == "basic":
            element.append(values[node.id])
        elif node.kind == "house":
            SubElement(element, "constant", value="true" if node.probability else "false")
        else:
            _write_formula(element, node, [Element(tags[key], name=names[key]) for key in node.inputs])
    for group in groups:
        _write_group(root, group, names, values)
    for key in parameters:
        SubElement(data, "define-parameter", name=names[key]).append(_element(expressions[key], names))
    return written(root)
