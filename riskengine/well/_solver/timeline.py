"""Every failure mode's state through a well's life.

The life is cut into pieces at every event, change and scheduled test. Within a piece, a mode has

    λ(t)  its failure rate, per hour: constant or Weibull in its age, times its degradation and adjustments
    H(t)  its exposure: c × ∫λ since it was last shown to work + (1 − c) × ∫λ since it was last renewed,
          where c is its test coverage

and so P = 1 − exp(−H) of being failed unseen, and w = (1 − P) λ of failing now. A monitored mode keeps H = 0, a fixed
one has the H of its probability and λ = 0, and a known failure has H = CERTAIN and λ = 0. While the well is shut in,
a working on-demand mode has P = w = 0, and its H runs on unseen.

Times are hours from production start. Arrays have a row for each mode and a column for each piece.
"""

import copy
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from riskengine._diagram import Array, Flags, Indices
from riskengine._errors import TooLargeError
from riskengine.well._model.adjustments import factor_changes
from riskengine.well._model.dated import absent_modes
from riskengine.well._model.schema import Event, Well
from riskengine.well._model.testing import tests_due
from riskengine.well._solver.structure import Structure, structure_of

MAX_PIECES = 25_000
MAX_PIECE_STATES = 2_000_000

# An exposure H with exp(−H) = 0 that still adds and subtracts like a number.
CERTAIN = 1e15
_GREATEST = 1e8
_YOUNGEST_HOURS = 1e-250
_HOUR = timedelta(hours=1)


class Step(NamedTuple):
    """An event or a scheduled test, with the rows of the modes that it acts on."""

    hours: float
    kind: str
    rows: list[int]
    rate_factor: float = 1.0


@dataclass(frozen=True)
class _Conditions:
    """What the steps leave at the start of each piece. ``tested`` and ``renewed`` are true in that piece alone."""

    age: Array
    rate_factor: Array
    failed: Flags
    tested: Flags
    renewed: Flags
    shut_in: Flags


class Timeline:
    """A piece starts just after its events apply. The last has no length: it is the end itself.

    ``ahead`` is the same well with the test intervals and modes' types that hold from as-of on.
    ``end`` cuts the timeline short of the clocks' horizon.
    """

    def __init__(
        self,
        well: Well,
        as_of: datetime,
        history: Sequence[Event],
        ahead: Well | None = None,
        end: float | None = None,
    ) -> None:
        self.well, self.ahead = well, ahead or well
        self.now = self.hours(as_of)
        self.end_of_life = self.hours(well.end_of_life)
        self.end = self.hours(well.horizon(as_of)) if end is None else end
        self.row = {mode: row for row, mode in enumerate(well.modes)}
        self._read_laws()
        self.tests_due = tests_due(well, history, as_of)
        self.scheduled_tests = list(self._schedule(history))
        self._steps = sorted([*self._logged(as_of, history), *self.scheduled_tests], key=lambda step: step.hours)
        self._cut_into_pieces()
        self._follow(self._steps)

    def hours(self, instant: datetime) -> float:
        return (instant - self.well.production_start) / _HOUR

    def instant(self, hours: float) -> datetime:
        return self.well.production_start + timedelta(seconds=round(hours * 3600))

    @property
    def life_end(self) -> float:
        """Where figures for the well's life stop: the end of life, or as-of if that is later."""
        return max(self.end_of_life, self.now)

    def without_failures_from(self, since: float) -> "Timeline":
        """The same pieces and tests, with no failure at or after a time."""
        spared = copy.copy(self)
        spared._follow([step for step in self._steps if step.kind != "failure" or step.hours < since])
        return spared

    def _read_laws(self) -> None:
        modes = self.well.modes.values()
        ageing = {row: mode.weibull for row, mode in enumerate(modes) if mode.weibull}
        self._ageing = np.array(list(ageing), dtype=np.intp)
        self._shape = _column([law.shape for law in ageing.values()])
        self._scale = _column([law.scale_hours for law in ageing.values()])
        self._rate = _column([mode.rate_per_hour or 0.0 for mode in modes])
        self._fixed = _column([_exposure_of(mode.probability) if mode.probability else 0.0 for mode in modes])
        self._coverage = _column([mode.test_coverage for mode in modes])
        self._on_demand = _column([mode.on_demand for mode in modes], bool)
        self._latent = _latent(self.well)
        self._latent_ahead = self._latent if self.ahead is self.well else _latent(self.ahead)
        installed = {element.id: self.hours(element.installed) for element in self.well.elements if element.installed}
        self._installed = np.array([installed.get(element.id, 0.0) for element in self.well.element_of.values()])

    def _rows(self, mode_ids: Iterable[str]) -> list[int]:
        return [self.row[mode] for mode in mode_ids]

    def _logged(self, as_of: datetime, history: Sequence[Event]) -> Iterator[Step]:
        for event in history:
            modes = (self.well if event.at < as_of else self.ahead).modes_of(event)
            yield Step(self.hours(event.at), event.kind, self._rows(modes), event.rate_factor or 1.0)
        for since, mode, factor in factor_changes(self.well, as_of):
            yield Step(self.hours(since), "adjustment", [self.row[mode]], factor)
        # A mode whose monitoring ends is known to work at that moment.
        yield Step(self.now, "test", np.flatnonzero(self._latent_ahead & ~self._latent).tolist())

    def _schedule(self, history: Sequence[Event]) -> Iterator[Step]:
        """Whole intervals after each group was last tested, from the first such date after as-of."""
        last_tested = {test.test_group: test.last_test for test in self.tests_due}
        count = 0
        for group in self.ahead.test_groups:
            rows = self._rows(self.ahead.members_of(group.id))
            logged = [self.hours(event.at) for event in history if event.test_group == group.id]
            last = self.hours(last_tested.get(group.id) or self.well.production_start)
            last = max(0.0, last, *(time for time in logged if time <= self.now))
            # A scenario's test starts the count afresh.
            planned = [time for time in logged if time > self.now]
            interval = group.interval_days * 24
            for anchor, until in zip([last, *planned], [*planned, self.end], strict=True) if rows else ():
                first = max(math.floor((self.now - anchor) / interval + 1e-9), 0) + 1
                multiples = range(first, math.ceil((min(until, self.end) - anchor) / interval))
                count += len(multiples)
                _check_size(count, 1)
                yield from (Step(anchor + multiple * interval, "test", rows) for multiple in multiples)

    def _cut_into_pieces(self) -> None:
        """Pieces before production start only build up exposure, and are left out of ``starts``."""
        dates = self.well.change_dates
        changes = [self.hours(date) for date in dates]
        instants = {0.0, self.now, self.end_of_life, self.end, *self._installed.tolist(), *changes}
        instants.update(step.hours for step in self._steps)
        self._instants = np.array(sorted(time for time in instants if time <= self.end))
        _check_size(len(self._instants), len(self.row))
        self._producing = slice(int(self._instants.searchsorted(0.0)), None)
        self.starts = self._instants[self._producing]
        self.lengths = _lengths(self.starts)

        # An era is the time between two changes. The first reaches back without end.
        era_dates = [dates[0] - datetime.resolution, *dates] if dates else [self.well.production_start]
        eras = np.searchsorted(changes, self._instants, side="right")
        in_well = np.ones((len(self.row), len(era_dates)), dtype=bool)
        for era, date in enumerate(era_dates):
            in_well[self._rows(absent_modes(self.well, date)), era] = False
        self._in_well = in_well[:, eras]
        self.in_well = self._in_well[:, self._producing]
        self.structures = [structure_of(self.well, date) for date in era_dates]
        self.eras = eras[self._producing]

    def _conditions(self, steps: Sequence[Step]) -> _Conditions:
        pieces, modes = len(self._instants), len(self.row)
        # What lasts from one step to the next. Most steps are tests, which leave it alone, so it is kept where it changes.
        lasting = np.zeros((5, modes))
        born, degraded, adjusted, failed, shut_in = lasting
        born[:], degraded[:], adjusted[:] = self._installed, 1, 1
        from_piece = {0: lasting.copy()}
        tested, renewed = np.zeros((2, modes, pieces), dtype=bool)
        tested_rows: list[int] = []
        tested_pieces: list[int] = []
        for step, piece in zip(
            steps, self._instants.searchsorted([step.hours for step in steps]).tolist(), strict=True
        ):
            if piece == pieces:
                break
            if step.kind == "test":
                tested_rows += step.rows
                tested_pieces += [piece] * len(step.rows)
                continue
            if step.kind == "failure":
                failed[step.rows] = True
            elif step.kind == "degradation":
                degraded[step.rows] = np.minimum(degraded[step.rows] * step.rate_factor, _GREATEST)
            elif step.kind == "adjustment":
                adjusted[step.rows] = min(step.rate_factor, _GREATEST)
            elif step.kind in ("shut_in", "restart"):
                shut_in[:] = step.kind == "shut_in"
            else:
                renewed[step.rows, piece], failed[step.rows], degraded[step.rows] = True, False, 1
                if step.kind == "replacement":
                    born[step.rows] = step.hours
            from_piece[piece] = lasting.copy()
        tested[tested_rows, tested_pieces] = True
        repeats = [last - first for first, last in itertools.pairwise([*from_piece, pieces])]
        born, degraded, adjusted, failed, shut_in = (
            np.array(list(from_piece.values())).transpose(1, 2, 0).repeat(repeats, 2)
        )
        # A test shows nothing of a mode that is out of the well.
        tested &= self._in_well
        return _Conditions(self._instants - born, degraded * adjusted, failed > 0, tested, renewed, shut_in > 0)

    def _follow(self, steps: Sequence[Step]) -> None:
        found, producing = self._conditions(steps), self._producing
        factor = np.where(found.failed | (found.age < 0), 0, found.rate_factor)
        age = np.maximum(found.age[self._ageing], 0)
        self._steady_rate = self._rate * factor
        # Of the ageing modes, at the start of each piece: the rate's factor, the age, and ∫λ up to that age.
        self._wear = np.array([factor[self._ageing], age, (age / self._scale) ** self._shape])
        lengths = _lengths(self._instants)
        gained = self.growth(np.arange(len(lengths)), lengths)[0]
        since_shown = _running_sums(gained, found.tested | found.renewed)
        exposure = since_shown
        if (self._coverage < 1).any():
            exposure = self._coverage * since_shown + (1 - self._coverage) * _running_sums(gained, found.renewed)

        self._steady_rate, self._wear = self._steady_rate[:, producing].copy(), self._wear[:, :, producing].copy()
        self.failed = found.failed[:, producing]
        self._tests = (found.tested & ~found.renewed)[:, producing]
        self._findable_at_end = (self._coverage * (since_shown + gained))[:, producing]
        latent = np.where(self.starts < self.now, self._latent, self._latent_ahead)
        self._dormant = self._on_demand & found.shut_in[:, producing]
        self._accrues = latent & ~self._dormant
        unseen = np.where(self._dormant, 0, exposure[:, producing] * latent + self._fixed)
        self._exposure = np.where(self.failed, CERTAIN, unseen)

    def growth(self, pieces: Indices, offsets: Array) -> tuple[Array, Array]:
        """∫λ since each piece began, and λ, whether or not the well flows."""
        rate = self._steady_rate.take(pieces, 1)
        gained = rate * offsets
        if len(self._ageing):
            factor, before, worn_before = self._wear.take(pieces, 2)
            age = np.maximum(before + offsets, _YOUNGEST_HOURS)
            worn = (age / self._scale) ** self._shape
            gained[self._ageing] = np.where(offsets > 0, factor * np.maximum(worn - worn_before, 0), 0)
            rate[self._ageing] = np.minimum(factor * self._shape * worn / age, 1e280)
        return np.minimum(gained, _GREATEST, out=gained), rate

    def state(self, pieces: Indices, offsets: Array) -> tuple[Array, Array]:
        """Each mode's exposure H and rate λ, at offsets into pieces."""
        exposure, rate = self.growth(pieces, offsets)
        exposure *= self._accrues.take(pieces, 1)
        exposure += self._exposure.take(pieces, 1)
        if self._dormant.any():
            rate *= ~self._dormant.take(pieces, 1)
        return exposure, rate

    def state_now(self) -> tuple[Array, Array]:
        return self.state(*self.locate(np.array([self.now])))

    def revealed(self) -> Array:
        """The exposure that a test at the start of each piece would find out about."""
        revealed = np.zeros(self._tests.shape)
        revealed[:, 1:] = np.where(self._tests[:, 1:] & ~self.failed[:, :-1], self._findable_at_end[:, :-1], 0)
        return revealed

    def wear_ahead(self, hours: float) -> Array:
        """The integral of each mode's rate over that time from as-of, if nothing is done to it."""
        return self.growth(np.array([self.piece_now]), np.array([hours]))[0][:, 0]

    def locate(self, times: Array) -> tuple[Indices, Array]:
        pieces = np.maximum(self.starts.searchsorted(times, side="right") - 1, 0)
        return pieces, times - self.starts[pieces]

    def piece_at(self, time: float) -> int:
        return int(self.starts.searchsorted(time, side="right")) - 1

    @property
    def piece_now(self) -> int:
        return self.piece_at(self.now)

    @property
    def structure_now(self) -> Structure:
        return self.structures[self.eras[self.piece_now]]

    @property
    def certain(self) -> Flags:
        """Modes that are known failed, or fixed at probability 1."""
        return self._exposure >= CERTAIN

    def youngest_shapes(self) -> Array:
        """For each piece, the least Weibull shape among modes that start it at age zero; else infinity."""
        if not len(self._ageing):
            return np.full(len(self.starts), np.inf)
        factor, age, _ = self._wear
        return np.where((age == 0) & (factor > 0), self._shape, np.inf).min(axis=0)


def _running_sums(gained: Array, cleared: Flags) -> Array:
    """At the start of each piece, the sum of what was gained since the last piece that cleared it."""
    sums, kept = np.zeros(gained.shape), np.where(cleared, 0.0, 1.0)
    sums[:, 1:] = gained[:, :-1] * kept[:, 1:]
    # Each round doubles the number of pieces that a sum reaches back over. Nothing is subtracted, so no digit is lost.
    reach = 1
    while reach < gained.shape[1]:
        sums[:, reach:] += sums[:, :-reach] * kept[:, reach:]
        kept[:, reach:] *= kept[:, :-reach].copy()
        reach *= 2
    return sums


def _column(values: Sequence[float], kind: type = float) -> NDArray[Any]:
    return np.array(values, dtype=kind)[:, None]


def _lengths(starts: Array) -> Array:
    lengths = np.zeros(len(starts))
    lengths[:-1] = starts[1:] - starts[:-1]
    return lengths


def _latent(well: Well) -> Flags:
    """Modes that can be failed unseen."""
    return _column([mode.type in ("tested", "untested") for mode in well.modes.values()], bool)


def _exposure_of(probability: float) -> float:
    return CERTAIN if probability >= 1 else -math.log1p(-probability)


def _check_size(pieces: int, modes: int) -> None:
    if pieces > MAX_PIECES or pieces * modes > MAX_PIECE_STATES:
        raise TooLargeError(
            f"The well's life holds too many events and scheduled tests: at most {MAX_PIECES:,} dates, "
            f"and {MAX_PIECE_STATES:,} dates times failure modes. Lengthen the shortest test interval."
        )
