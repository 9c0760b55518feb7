"""Binary decision diagrams: built once with OxiDD, then evaluated as flat arrays for many cases at a time.

A node on variable x with children "high" (x true) and "low" has Q = P Q_high + (1 − P) Q_low. Its intensity, the rate
per hour at which it turns true, is W = P W_high + (1 − P) W_low + w (Q_high − Q_low), where w = (1 − P) λ.
"""

import itertools
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from numpy.typing import NDArray
from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from riskengine._errors import TooLargeError

Array = NDArray[np.floating]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

# Setting up a large manager costs more than a whole ordinary well, so a small one is tried first.
_CAPACITIES = (1 << 16, 1 << 20, 1 << 22, 1 << 25)
_CACHE_VALUES = 1 << 17
_LOG_ZERO = -1e30
_STACK_BYTES = 16 << 20


@dataclass(frozen=True)
class Level:
    variable: int
    nodes: slice
    high: Indices
    low: Indices


@dataclass(frozen=True)
class Diagram:
    """Node 0 is false and node 1 is true. Levels run from the leaves to the root.

    Inputs have one row for each variable and one column for each case.
    """

    levels: tuple[Level, ...]
    root: int
    size: int

    def _blocks(self, cases: int) -> Iterator[slice]:
        width = max(_CACHE_VALUES // self.size, 16)
        return (slice(start, min(start + width, cases)) for start in range(0, cases, width))

    def holds(self, true: Sequence[bool]) -> bool:
        """The function's value in one state of the variables."""
        node = self.root
        for level in reversed(self.levels):
            if level.nodes.start <= node < level.nodes.stop:
                node = (level.high if true[level.variable] else level.low).item(node - level.nodes.start)
        return node == 1

    def probability(self, true: Array) -> Array:
        result = np.empty(true.shape[1])
        for block in self._blocks(len(result)):
            values = np.empty((self.size, block.stop - block.start))
            values[0], values[1] = 0, 1
            for level in self.levels:
                p = true[level.variable, block]
                values[level.nodes] = p * values[level.high] + (1 - p) * values[level.low]
            result[block] = values[self.root]
        return result

    def hazard(self, exposure: Array, rate: Array) -> tuple[Array, Array]:
        """The probability Q and hazard W / (1 − Q) of a monotone function.

        Each variable is true with probability 1 − exp(−exposure) and turns true at ``rate``.
        """
        probability, hazard = np.empty((2, exposure.shape[1]))
        for block in self._blocks(len(hazard)):
            probability[block], hazard[block] = self._with_intensity(exposure[:, block], rate[:, block])
        hazard /= np.maximum(1 - probability, 0.01)
        likely = (probability > 0.99).nonzero()[0]
        for block in self._blocks(len(likely)):
            columns = likely[block]
            hazard[columns] = self._hazard_in_logs(exposure[:, columns], rate[:, columns])
        return probability, np.maximum(hazard, 0)

    def _with_intensity(self, exposure: Array, rate: Array) -> Array:
        """W is the derivative of Q along the variables' intensities, so one pass carries both."""
        true, false = -np.expm1(-exposure), np.exp(-exposure)
        intensity = false * rate
        values = np.empty((self.size, 2, exposure.shape[1]))
        values[:2] = 0
        values[1, 0] = 1
        for level in self.levels:
            high, low = values.take(level.high, 0), values.take(level.low, 0)
            gained = high[:, 0] - low[:, 0]
            gained *= intensity[level.variable]
            high *= true[level.variable]
            low *= false[level.variable]
            high[:, 1] += gained
            np.add(high, low, out=values[level.nodes])
        return values[self.root]

    def _hazard_in_logs(self, exposure: Array, rate: Array) -> Array:
        """Near Q = 1 the quotient loses every digit, so carry log(1 − Q) and the hazard itself."""
        log_true = np.log(-np.expm1(-exposure), out=np.full_like(exposure, _LOG_ZERO), where=exposure > 0)
        log_survival, hazard = np.zeros((2, self.size, exposure.shape[1]))
        log_survival[1] = _LOG_ZERO
        for level in self.levels:
            high, low = log_survival[level.high], log_survival[level.low]
            via_low, via_high = low - exposure[level.variable], high + log_true[level.variable]
            total = log_survival[level.nodes] = np.logaddexp(via_low, via_high)
            own = -np.expm1(np.minimum(high - low, 0)) * rate[level.variable]
            hazard[level.nodes] = (
                np.exp(via_low - total) * (own + hazard[level.low]) + np.exp(via_high - total) * hazard[level.high]
            )
        return hazard[self.root]


def new_manager(capacity: int, variables: int) -> BDDManager:
    # OxiDD would reserve 1 GiB for each manager's thread. It recurses once for each variable, which needs far less.
    os.environ.setdefault("OXIDD_STACK_SIZE", str(_STACK_BYTES))
    manager = BDDManager(capacity, min(capacity, 1 << 22), 1)
    manager.add_vars(variables)
    return manager


def build_diagram(variables: int, build: Callable[[BDDManager], BDDFunction], max_nodes: int, what: str) -> Diagram:
    """Compile what ``build`` makes of a manager whose variables are in their final order."""
    return build_forest(variables, lambda manager: [build(manager)], max_nodes, what)[0]


def build_forest(
    variables: int, build: Callable[[BDDManager], list[BDDFunction]], max_nodes: int, what: str
) -> tuple[Diagram, list[int]]:
    """Several functions in one diagram, whose root is the first; and the root of each."""
    for capacity in _CAPACITIES:
        manager = new_manager(capacity, variables)
        try:
            functions = build(manager)
        except DDMemoryError:
            if capacity > 2 * max_nodes:
                break
            continue
        manager.gc()
        if manager.num_inner_nodes() <= max_nodes:
            return _flatten(manager, functions)
        break
    raise TooLargeError(
        f"{what} is too interconnected to solve exactly: its decision diagram passes {max_nodes:,} nodes."
    )


def _flatten(manager: BDDManager, functions: list[BDDFunction]) -> tuple[Diagram, list[int]]:
    """Through the library's export, which is many times faster than walking the nodes from Python."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "diagram")
        manager.export_dddmp(path, [manager.false(), manager.true(), *functions], ascii=True)
        head, _, body = path.read_bytes().partition(b".nodes\n")
    fields = {key: values for key, *values in map(bytes.split, head.splitlines())}
    variables, roots = (np.array(fields[key], dtype=np.intp) for key in (b".ids", b".rootids"))
    rows = np.fromstring(body.split(b"\n", 2)[2].removesuffix(b".end\n"), dtype=np.int32, sep=" ").reshape(-1, 4)
    rows = rows[np.argsort(-rows[:, 1], kind="stable")]
    index = np.zeros(len(rows) + 3, dtype=np.intp)
    index[roots[1]], index[rows[:, 0]] = 1, np.arange(2, len(rows) + 2)
    edges = [*np.flatnonzero(np.diff(rows[:, 1], prepend=-1)).tolist(), len(rows)]
    levels = tuple(
        Level(int(variables[rows[a, 1]]), slice(a + 2, b + 2), index[rows[a:b, 2]], index[rows[a:b, 3]])
        for a, b in itertools.pairwise(edges)
    )
    placed = index[roots[2:]].tolist()
    return Diagram(levels, placed[0] if placed else 0, len(rows) + 2), placed
