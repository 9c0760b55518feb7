"""XML read within limits, and written with names that other tools accept."""

import io
import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, indent, tostring

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, iterparse

from riskengine._errors import InputError, TooLargeError
from riskengine.support.documents import MAX_DOCUMENT_BYTES, MAX_VALUES, decode, unicode_encoding

MAX_XML_DEPTH = 60


def _text(content: bytes | str) -> str:
    """An editor may change the encoding and leave the declaration, so that counts only where the bytes are not Unicode."""
    if isinstance(content, bytes) and len(content) <= MAX_DOCUMENT_BYTES and not unicode_encoding(content):
        declared = re.match(rb"""\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", content, re.IGNORECASE)
        if declared:
            try:
                return content.decode(declared[1].decode())
            except (LookupError, ValueError) as error:
                raise InputError("The file is not in the encoding that it declares. Save it as UTF-8.") from error
    return decode(content)


class _Placed(Element):
    __slots__ = ("line",)
    line: int


def line_of(element: Element) -> int:
    return getattr(element, "line", 0)


def read_xml(content: bytes | str) -> Element:
    depth, root, whole = 0, Element(""), _text(content)
    text = whole.lstrip()
    skipped = whole.count("\n", 0, len(whole) - len(text))

    def placed(tag: str, attributes: dict[str, str]) -> Element:
        element = _Placed(tag, attributes)
        element.line = skipped + parser.parser.CurrentLineNumber
        return element

    parser = DefusedXMLParser(target=TreeBuilder(placed))
    try:
        for count, (event, root) in enumerate(iterparse(io.StringIO(text), ("start", "end"), parser)):
            depth += 1 if event == "start" else -1
            root.tag = root.tag.rpartition("}")[2]
            if depth > MAX_XML_DEPTH:
                raise TooLargeError(f"The file is nested more than {MAX_XML_DEPTH} levels deep.")
            if count > MAX_VALUES:
                raise TooLargeError(f"The file holds more than {MAX_VALUES // 2:,} elements.")
    except DefusedXmlException as error:
        raise InputError("The file declares XML entities, which are not read. Remove its DOCTYPE.") from error
    except ParseError as error:
        line, column = error.position
        raise InputError(
            f"Not valid XML: {str(error).partition(': line')[0]}.", f"line {skipped + line}, column {column + 1}"
        ) from error
    return root


def written(root: Element) -> str:
    indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, "unicode") + "\n"


def safe_names(names: Iterable[str], allowed: str) -> dict[str, str]:
    """A distinct name for each, whatever its case. One that matches ``allowed`` is kept if it can be."""
    safe, taken = {}, set()
    for name in sorted(names, key=lambda name: not re.fullmatch(allowed, name, re.ASCII)):
        stem = name if re.fullmatch(allowed, name, re.ASCII) else re.sub(r"\W", "_", name, flags=re.ASCII)
        stem = chosen = stem if stem[0].isalpha() else f"x{stem}"
        number = 1
        while chosen.lower() in taken:
            number += 1
            chosen = f"{stem}_{number}"
        taken.add(chosen.lower())
        safe[name] = chosen
    return safe
