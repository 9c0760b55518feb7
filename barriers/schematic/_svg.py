"""A schematic as a file that stands alone."""

import textwrap
from xml.etree.ElementTree import Element, SubElement, tostring

from barriers.schematic._shapes import INK, Schematic

_HEADING, _LINE = 30, 15


def key_of(schematic: Schematic) -> str:
    key = "The primary barrier is blue and the secondary red. An element with no mark is sound."
    if schematic.is_from_depths:
        key += (
            " Depths are measured, and the axis is cut where it is broken. A diamond is the load point that governs an"
            " annulus's limit, unless a typed MAASP does. * rests on assumed or missing data."
        )
    return key + f" Not drawn: {', '.join(element.name for element in schematic.unplaced)}." * bool(schematic.unplaced)


def _text(parent: Element, text: str, x: float, y: float, look: dict[str, str]) -> None:
    SubElement(parent, "text", {"x": f"{x:g}", "y": f"{y:g}", "fill": INK} | look).text = "".join(
        filter(str.isprintable, text)
    )


def as_svg(schematic: Schematic, title: str) -> bytes:
    left, top, key = -schematic.half_width, schematic.top - _HEADING, textwrap.wrap(key_of(schematic), 115)
    frame = {
        "width": str(2 * schematic.half_width),
        "height": str(_HEADING + schematic.height + _LINE * (len(key) + 1)),
    }
    look = {"font-family": "Helvetica, Arial, sans-serif", "font-size": "11", "stroke-linejoin": "round"}
    view = {"xmlns": "http://www.w3.org/2000/svg", "viewBox": f"{left} {top} {frame['width']} {frame['height']}"}
    svg = Element("svg", view | frame | look)
    SubElement(svg, "rect", {"x": str(left), "y": str(top), "fill": "#ffffff"} | frame)
    _text(svg, title, left + 12, top + 22, {"font-size": "15", "font-weight": "650"})
    for part in schematic.parts:
        group = SubElement(svg, "g")
        for stroke in part.strokes:
            paint = {"fill": stroke.fill or "none", "stroke": stroke.colour, "stroke-width": f"{stroke.width:g}"}
            SubElement(group, "path", {"d": stroke.path} | paint)
        for words in part.words:
            _text(
                group,
                words.text,
                *words.at,
                {"text-anchor": words.anchor, "fill": words.colour, "font-weight": str(words.weight)},
            )
    for number, line in enumerate(key, 1):
        _text(svg, line, left + 12, schematic.top + schematic.height + _LINE * number, {})
    return bytes(tostring(svg, encoding="utf-8", xml_declaration=True))
