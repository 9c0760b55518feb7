"""Takes over a change to the model that a well was made from, and keeps the well's own edits.

There are three models, as the well file spells them: the ``base`` that the well took, the well's ``own``, and the ``new``.
Whatever differs between base and own is an edit. Where both have changed a thing, the edit stays.
"""

from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Any

from riskengine import InputError
from riskengine.support.graphs import graph_of, reached_from

Document = dict[str, Any]
Way = tuple[str, str, bool]
# Each group makes sense only as a whole.
_TOGETHER = (
    ("rate_per_hour", "weibull", "probability", "error_factor", "source", "illustrative", "catalogue"),
    ("type", "test_group", "test_coverage"),
)


@dataclass
class Merger:
    """``logged`` are the ids that events name, which cannot go. ``taken`` and ``kept`` say in words what was done.

    ``is_dated`` where the change holds from a date. What it takes out then goes even if it is edited, since the model
    keeps it for the time before.
    """

    logged: Collection[str]
    is_dated: bool = False
    taken: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)

    def _part(self, base: Document, own: Document, new: Document) -> Document:
        merged, name = dict(own), own.get("name") or own["id"]
        alone = (base | own | new).keys() - {"failure_modes", *(key for keys in _TOGETHER for key in keys)}
        for keys in (*_TOGETHER, *((key,) for key in sorted(alone))):
            was, ours, theirs = ({key: part[key] for key in keys if key in part} for part in (base, own, new))
            what = f"{'rate' if keys == _TOGETHER[0] else keys[0].replace('_', ' ')} of '{name}'"
            if theirs not in (was, ours) and ours == was:
                merged = {key: value for key, value in merged.items() if key not in keys} | theirs
                self.taken.append(f"The {what} changes.")
            elif theirs not in (was, ours):
                self.kept.append(f"The well keeps its own {what}.")
        if "failure_modes" in own:
            merged["failure_modes"] = self.parts(base["failure_modes"], own["failure_modes"], new["failure_modes"])
        return merged

    def parts(self, base: list[Document], own: list[Document], new: list[Document]) -> list[Document]:
        was, ours, theirs = ({part["id"]: part for part in parts} for parts in (base, own, new))
        merged = []
        for key, part in ours.items():
            name, ids = part.get("name") or key, {key, *(mode["id"] for mode in part.get("failure_modes", ()))}
            if key in theirs:
                merged.append(self._part(was.get(key, {"failure_modes": []}), part, theirs[key]))
            elif key in was and (self.is_dated or part == was[key]) and ids.isdisjoint(self.logged):
                self.taken.append(f"'{name}' goes.")
            else:
                merged.append(part)
                self.kept += [f"'{name}' stays, since it is edited or has events."] * (key in was)
        for key, part in theirs.items():
            if key not in ours and key not in was:
                merged.append(part)
                self.taken.append(f"'{part.get('name') or key}' is added.")
        return merged

    def connections(self, base: Document, own: Document, new: Document, modes: Collection[str]) -> list[Document]:
        """Mode by mode. One that an operation has touched stays where the operation left it."""
        dated = [way for way in own["connections"] if "since" in way or "until" in way]
        was, ours, theirs = (_ways(model["connections"]) for model in (base, own, new))
        frozen = _ways(dated).keys()
        moved = {}
        for opener in was | ours | theirs:
            is_gone = not opener.startswith("\0") and opener not in modes
            is_ours = opener in frozen or ours[opener] != was[opener] or (opener in modes and not theirs[opener])
            if is_gone or (not is_ours and theirs[opener] != ours[opener]):
                moved[opener] = set() if is_gone else theirs[opener]
            elif theirs[opener] not in (was[opener], ours[opener], set()):
                self.kept.append(f"The well keeps its own connections of '{opener.strip(chr(0))}'.")
        self.taken += [f"'{opener}' opens other connections." for opener in moved if opener in modes and ours[opener]]
        merged = [
            way
            for old in own["connections"]
            if (way := old if old in dated else _only(old, lambda key: key not in moved))
        ]
        return merged + [way for old in new["connections"] if (way := _only(old, lambda key: bool(moved.get(key))))]


def _openers(way: Document) -> list[str]:
    """A connection that is always open stands for itself."""
    return way.get("opened_by") or [f"\0{way['from']} to {way['to']}"]


def _ways(connections: list[Document]) -> dict[str, set[Way]]:
    ways = defaultdict(set)
    for way in connections:
        for opener in _openers(way):
            ways[opener].add((way["from"], way["to"], way.get("both_ways", False)))
    return ways


def _only(way: Document, is_wanted: Callable[[str], bool]) -> Document | None:
    if not (openers := [opener for opener in _openers(way) if is_wanted(opener)]):
        return None
    return way | {"opened_by": openers} if way.get("opened_by") else way


def _on_a_route(model: Document) -> set[str]:
    """The modes that lie on some way from a reservoir to the environment."""
    inputs: dict[str, list[str]] = {cavity["id"]: [] for cavity in model["cavities"]}
    for way in model["connections"]:
        inputs.setdefault(way["to"], []).append(way["from"])
        inputs.setdefault(way["from"], []).extend([way["to"]] * way.get("both_ways", False))
    graph = graph_of(inputs)
    ends = {
        kind: [cavity["id"] for cavity in model["cavities"] if cavity.get("kind") == kind]
        for kind in ("reservoir", "environment")
    }
    between = set(reached_from(graph, ends["reservoir"])) & set(reached_from(graph.reverse(), ends["environment"]))
    return {
        mode for way in model["connections"] if {way["from"], way["to"]} <= between for mode in way.get("opened_by", ())
    }


def merged_model(base: Document, own: Document, new: Document, merger: Merger) -> Document:
    model = {"elements": merger.parts(base["elements"], own["elements"], new["elements"])}
    modes = {mode["id"]: mode for element in model["elements"] for mode in element["failure_modes"]}
    model["connections"] = merger.connections(base, own, new, modes)
    in_use = {way[end] for way in model["connections"] for end in ("from", "to")}
    in_use |= {mode.get("test_group") for mode in modes.values()}
    for key in ("cavities", "test_groups"):
        quiet = Merger({*merger.logged, *in_use})
        model[key] = quiet.parts(base[key], own[key], new[key])
        present = {part["id"] for part in model[key]}
        model[key] += [part for part in new[key] if part["id"] in in_use - present]
        if key == "test_groups":
            merger.taken += quiet.taken
            merger.kept += quiet.kept
    # A mixture of two graphs can cut a route that both have, and the well would look the better for it.
    if cut := (_on_a_route(own) | _on_a_route(new)) & modes.keys() - _on_a_route(model):
        raise InputError(
            f"With the well's own connections, '{min(cut)}' would lie on no leak path. Change its model by hand."
        )
    return model
