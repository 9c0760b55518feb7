"""Other tools' files. The content tells the format; the name does not."""

import math
import re
from collections.abc import Mapping
from os import PathLike
from typing import Any
from xml.etree.ElementTree import Element

from riskengine._errors import InputError, Problem
from riskengine.network._bif import read_bif
from riskengine.network._model import Network
from riskengine.network._open_psa.reader import read_open_psa
from riskengine.network._xdsl import read_xdsl
from riskengine.network._xml import read_xml
from riskengine.support.documents import decode, unicode_encoding
from riskengine.support.file_sets import check_size, read_files

# One file's content, or that of several by their names.
Contents = bytes | str | Mapping[str, bytes] | Mapping[str, str]


def _root(content: bytes | str) -> Element | None:
    head = content[:200]
    if isinstance(head, bytes):
        head = head.decode(unicode_encoding(head) or "latin-1", "replace")
    if not head.lstrip("\ufeff \t\r\n").startswith("<"):
        return None
    root = read_xml(content)
    if root.tag == "scram":
        named = ", ".join((file.text or "").strip()[:100] for file in root.findall("input-files/file")[:10])
        raise InputError(f"This holds SCRAM's settings, not a model. Give the files that it names instead: {named}.")
    if root.tag not in ("smile", "opsa-mef"):
        raise InputError(f"This XML is neither GeNIe's XDSL nor Open-PSA: it begins with <{root.tag[:40]}>.")
    return root


def _parts(files: Mapping[str, bytes | str]) -> dict[str, Element]:
    check_size(list(map(len, files.values())))
    roots = {}
    for name, content in files.items():
        try:
            root = _root(content)
        except InputError as error:
            raise type(error)(Problem(f"{name}, {p.place}".rstrip(", "), p.message) for p in error.problems) from None
        if root is None or root.tag != "opsa-mef":
            raise InputError("Only Open-PSA files can be given together, and this is not one.", name)
        roots[name] = root
    return roots


def read_network(content: Contents, mission_time: float | None = None) -> tuple[Network, list[str]]:
    """The network, and notes on how it was read."""
    if mission_time is not None and not 0 <= mission_time < math.inf:
        raise InputError("Must be a number of hours, 0 or more.", "mission_time")
    files: Mapping[str, bytes | str] = content if isinstance(content, Mapping) else {"": content}
    if len(files) != 1:
        return read_open_psa(_parts(files), mission_time)
    ((name, single),) = files.items()
    root = _root(single)
    if root is not None and root.tag == "opsa-mef":
        return read_open_psa({name: root}, mission_time)
    if mission_time is not None:
        raise InputError("Only an Open-PSA model has a mission time.", "mission_time")
    return _of_nodes(read_bif(decode(single)) if root is None else read_xdsl(root)), []


def _of_nodes(nodes: list[dict[str, Any]]) -> Network:
    if not nodes:
        raise InputError("The file holds no node.")
    try:
        return Network.parse({"nodes": nodes})
    except InputError as error:
        raise InputError(Problem(_by_name(p.place, nodes), p.message) for p in error.problems) from None


def _by_name(place: str, nodes: list[dict[str, str]]) -> str:
    found = re.match(r"nodes\[(\d+)\]", place)
    return f"node '{nodes[int(found[1])]['id'][:100]}'" if found else place


def loads_network(content: Contents, *, mission_time: float | None = None) -> Network:
    """Read a GeNIe (XDSL), BIF or Open-PSA file, or the files of one Open-PSA model by their names."""
    return read_network(content, mission_time)[0]


def load_network(path: str | PathLike[str], *more: str | PathLike[str], mission_time: float | None = None) -> Network:
    return loads_network(read_files((path, *more)), mission_time=mission_time)
