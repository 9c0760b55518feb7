"""The size and symbol of each node. canvas/network/shapes.js draws the same while a model is edited."""

from dataclasses import dataclass
from functools import cached_property

WIDTH, HEAD, LINE, SYMBOL, COLUMN, OUTCOME = 150, 30, 17, 30, 58, 140
MOST_STATES, MOST_BRANCHES = 16, 64
# An event tree's first branch lies this far below its top, and each of the others one row lower.
TRUNK, ROW = HEAD + 34, 22
STEPS = ("holds", "fails", "any")

_OR = "M0 0V4Q12 10 12 27Q0 19-12 27Q-12 10 0 4ZM0 23V30"
# After IEC 61025. Each hangs from the middle of its box's lower edge, or is turned to stand at its left.
SYMBOLS = {
    "basic": "M0 0V5a10 10 0 0 1 0 20a10 10 0 0 1 0-20Z",
    "house": "M0 0V5L10 13V25H-10V13L0 5Z",
    "and": "M0 0V4a11 11 0 0 1 11 11V26H-11V15A11 11 0 0 1 0 4ZM0 26V30",
    "or": _OR,
    "xor": "M0 0V4Q12 10 12 27Q0 19-12 27Q-12 10 0 4ZM-12 27L0 4L12 27L0 4M0 23V30",
    "atleast": _OR,
    "noisy_or": _OR,
    "not": "M0 0V3a3 3 0 0 1 0 6a3 3 0 0 1 0-6M0 9L10 26H-10ZM0 26V30",
}
CONSTANTS = {
    "WIDTH": WIDTH,
    "HEAD": HEAD,
    "LINE": LINE,
    "SYMBOL": SYMBOL,
    "COLUMN": COLUMN,
    "OUTCOME": OUTCOME,
    "TRUNK": TRUNK,
    "ROW": ROW,
    "MOST_STATES": MOST_STATES,
    "MOST_BRANCHES": MOST_BRANCHES,
    "SYMBOLS": SYMBOLS,
}

Point = tuple[float, float]


@dataclass(frozen=True)
class Shape:
    """What the drawing needs of a node, which may be half typed."""

    id: str
    kind: str
    inputs: tuple[str, ...] = ()
    states: tuple[str, ...] = ("true", "false")
    sequences: tuple[tuple[str, tuple[str, ...]], ...] = ()
    position: Point | None = None

    @property
    def has_branches(self) -> bool:
        return self.kind == "event_tree" and 0 < len(self.sequences) <= MOST_BRANCHES

    @property
    def is_paired(self) -> bool:
        """True and false share a line, which keeps a tree of 100 nodes short."""
        return self.states == ("true", "false")

    @cached_property
    def width(self) -> int:
        return 12 + COLUMN * len(self.inputs) + OUTCOME if self.has_branches else WIDTH

    @cached_property
    def height(self) -> int:
        if self.has_branches:
            return TRUNK + ROW * len(self.sequences) - 6
        return HEAD + LINE * (1 if self.is_paired else min(len(self.states), MOST_STATES))

    @property
    def branches(self) -> list[tuple[str, tuple[str, ...]]]:
        """The sequences from top to bottom, each with a step for every barrier."""
        count = len(self.inputs)
        whole = [(name, (*path, *["any"] * count)[:count]) for name, path in self.sequences]
        return sorted(whole, key=lambda branch: [STEPS.index(step) for step in branch[1]])
