"""A study's drawing as an SVG file."""

import re
from xml.etree.ElementTree import tostring

from assessments.studies.drawing.cut_sets import dominant_cut_sets
from assessments.studies.drawing.svg import Picture, add
from riskengine import TooLargeError
from riskengine.network import Network

_MOST_NODES, _MOST_LINKS, _LINE = 2000, 6000, 15


def drawing_file(name: str, model: Network) -> str:
    """Every node, with the probabilities that the saved evidence gives."""
    network = model.as_network()
    if len(network.nodes) > _MOST_NODES or sum(len(node.inputs) for node in network.nodes) > _MOST_LINKS:
        raise TooLargeError(f"A drawing holds up to {_MOST_NODES:,} nodes and {_MOST_LINKS:,} links.")
    result = None if model.is_heavy else model.solve()
    cut_sets = dominant_cut_sets(network, result) if result else None
    picture = Picture(
        network.nodes, result["marginals"] if result else {}, network.evidence, cut_sets["marks"] if cut_sets else {}
    )
    caption = [name] if result else [name, "This model is solved in the background, so its figures are left out."]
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
