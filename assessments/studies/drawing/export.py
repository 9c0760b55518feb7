"""A study's drawing as an SVG file."""

import re
from typing import Any
from xml.etree.ElementTree import tostring

from assessments.studies.drawing.cut_sets import dominant_cut_sets
from assessments.studies.drawing.networks import stack_at, with_rifs
from assessments.studies.drawing.svg import Picture, add
from assessments.studies.solved_nodes import as_solved
from riskengine import InputError, TooLargeError
from riskengine.appm import Appm
from riskengine.bop import Bop
from riskengine.network import Network

_MOST_NODES, _MOST_LINKS, _LINE = 2000, 6000, 15


def _input_counts(model: Network | Bop) -> list[int]:
    """For each node of the drawing. Nothing is solved or fitted to find them."""
    if isinstance(model, Bop):
        groups = [len(group.members) for group in model.groups]
        first, last = [0] * len(model.components) + groups, [1] * len(model.components) + groups
        return first + last if model.intervals > 1 else first
    if isinstance(model, Appm):
        return [len(node.inputs) for node in with_rifs(model, {}).nodes]
    return [len(node.inputs) for node in (model.as_network() if model.common_causes else model).nodes]


def check_drawable(model: Network | Bop) -> None:
    counts = _input_counts(model)
    if len(counts) > _MOST_NODES or sum(counts) > _MOST_LINKS:
        raise TooLargeError(f"A drawing holds up to {_MOST_NODES:,} nodes and {_MOST_LINKS:,} links.")


def drawing_file(name: str, model: Network | Bop, result: dict[str, Any] | None) -> str:
    """Every node, with the probabilities that the saved evidence gives. A preventer shows its first and last test."""
    check_drawable(model)
    marginals, cut_sets = result.get("marginals", {}) if result else {}, None
    if isinstance(model, Bop):
        if not result:
            raise InputError("A preventer is drawn from its results, which are not ready. Ask again shortly.")
        network, marginals = stack_at(model, result, sorted({1, model.intervals}))
    elif isinstance(model, Appm) and result:
        network = with_rifs(model, result["findings"])
    else:
        network = as_solved(model, result) if result and type(model) is Network else model.as_network()
        cut_sets = dominant_cut_sets(network, result) if result else None
    picture = Picture(network.nodes, marginals, network.evidence, cut_sets["marks"] if cut_sets else {})
    caption = [name] if result else [name, "This model has no results yet, so its figures are left out."]
    if cut_sets:
        caption += [cut_sets["title"], *(f"{rank}. {line}" for rank, line in enumerate(cut_sets["lines"], 1))]
    width = max(picture.width, 6 * max(map(len, caption)) + 12)
    height = picture.height + _LINE * (len(caption) + 1)
    root = picture.svg()
    root.attrib |= {
        "xmlns": "http://www.w3.org/2000/svg",
        "viewBox": f"{picture.left} {picture.top} {width} {height}",
        "width": str(width),
        "height": str(height),
        "style": "background: #fff",
    }
    for index, line in enumerate(caption):
        y = picture.top + picture.height + _LINE * (index + 1)
        add(root, "text", "" if index else "strong", line, x=picture.left + 6, y=y)
    # Names may hold the two characters that XML has no spelling for.
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + re.sub("[\ufffe\uffff]", "\ufffd", tostring(root, "unicode"))
