"""How sure the figures are, given the error factors of the rates."""

import math
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from functools import partial
from statistics import NormalDist
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from riskengine._diagram import Array, Flags
from riskengine.support.plain import plain
from riskengine.support.schema import Schema
from riskengine.support.spelling import counted
from riskengine.well._decisions.drawn import drawn_frequency
from riskengine.well._decisions.draws import Draws
from riskengine.well._model.schema import FailureMode, Well
from riskengine.well._results import curves as _curves
from riskengine.well._results.assessment import Assessment
from riskengine.well._solver.clocks import whole_days
from riskengine.well._solver.panels import Panels
from riskengine.well._solver.trajectory import Trajectory

MAX_DRAWS = 10_000
_PERCENTILES = {"p05": 5, "p50": 50, "p95": 95}
_Z95 = NormalDist().inv_cdf(0.95)
_CURVE_POINTS = 240
_DRAWS_AT_ONCE = 500


class _Sampling(Schema):
    draws: Annotated[int, Field(ge=20, le=MAX_DRAWS, strict=True)]
    seed: Annotated[int, Field(ge=0, strict=True)]


@dataclass(frozen=True)
class ConfidenceBand:
    """Each spread has the keys ``stated`` (the assessment's own figure), ``p05``, ``p50`` and ``p95``.

    Days are None where no limit is reached before the horizon. A frequency is None where it has no finite value.
    ``left_out`` says what the band does not cover, and ``no_width`` why a spread is a single value.
    Where tests are too many to draw each drop, ``curve_is_peaks``: the curve joins the highest values before them.
    """

    as_of: datetime
    draws: int
    seed: int
    frequency_per_hour: dict[str, float | None]
    days_to_limit: dict[str, int | None]
    chance_limit_passed: float
    chance_no_limit_in_life: float
    leak_path_open: bool
    modes_varied: int
    modes_held_fixed: tuple[str, ...]
    curve: dict[str, list[Any]]
    left_out: tuple[str, ...] = ()
    no_width: tuple[str, ...] = ()
    curve_is_peaks: bool = False

    def to_dict(self) -> dict[str, Any]:
        return plain(asdict(self))


class Factors:
    """Lognormal with mean 1. One value is drawn for all the modes of a catalogue entry.

    A mode with an error factor of its own takes the same percentile of its own spread. One with none takes the
    widest among its entry's modes.
    """

    def __init__(self, well: Well, seed: int) -> None:
        modes = well.modes.values()
        sources = [("entry", mode.catalogue) if mode.catalogue else ("mode", mode.id) for mode in modes]
        # Sorted, so that reordering a model's rows leaves its band as it was.
        column = {source: index for index, source in enumerate(sorted(set(sources)))}
        self._columns, self._sources = [column[source] for source in sources], len(column)
        self._widest: dict[str | None, float] = {}
        for mode in modes:
            if mode.catalogue:
                self._widest[mode.catalogue] = max(self._widest.get(mode.catalogue, 1), mode.error_factor or 1)
        self._sigma = np.array([math.log(self._error_factor(mode)) / _Z95 for mode in modes])[:, None]
        self._random = np.random.default_rng(seed)

    def _error_factor(self, mode: FailureMode) -> float:
        return mode.error_factor or self._widest.get(mode.catalogue, 1)

    def varies(self, mode: FailureMode) -> bool:
        return self._error_factor(mode) > 1

    def take(self, draws: int) -> Array:
        """A row for each mode. The sequence is the same however it is cut into batches."""
        normal = self._random.standard_normal((draws, self._sources)).T[self._columns]
        return np.exp(self._sigma * normal - self._sigma**2 / 2)


def confidence_band(
    assessment: Assessment, draws: int = 1000, seed: int = 0, progress: Callable[[float], None] | None = None
) -> ConfidenceBand:
    """The 5th, 50th and 95th percentiles of an assessment's figures. ``progress`` is told the share done."""
    _Sampling.parse({"draws": draws, "seed": seed})
    timeline, model = assessment._timeline, Draws(assessment, draws)
    well, panels, trajectory = timeline.ahead, model.panels, assessment._trajectory
    peaks_only = 2 * len(panels.pieces) > _CURVE_POINTS
    factors, shown = Factors(well, seed), _peaks(trajectory) if peaks_only else _shown_nodes(panels)
    pieces, offsets = np.broadcast_to(panels.pieces[:, None], shown.shape)[shown], panels.offsets[shown]
    curves, (today, limits) = np.empty((draws, len(pieces))), np.empty((2, draws))
    now = timeline.locate(np.array([timeline.now]))
    tell = progress or (lambda share: None)
    for start in range(0, draws, _DRAWS_AT_ONCE):
        block = slice(start, min(start + _DRAWS_AT_ONCE, draws))
        drawn = factors.take(block.stop - start)
        limits[block] = model.limits(drawn, partial(tell, start / draws))
        today[block] = drawn_frequency(trajectory, *now, drawn)[:, 0]
        curves[block] = drawn_frequency(trajectory, pieces, offsets, drawn)
        tell(block.stop / draws)

    defined = np.where(trajectory.path_open[pieces], np.nan, 1.0)
    lines = {"stated": trajectory.exact(pieces, offsets)[1], **_percentiles(curves)}
    stated = assessment.frequency_per_hour
    finite = stated is not None and math.isfinite(stated)
    in_well = [mode for mode in well.modes.values() if timeline.in_well[timeline.row[mode.id]].any()]
    held = tuple(mode.id for mode in in_well if not factors.varies(mode))
    band = ConfidenceBand(
        as_of=assessment.as_of,
        draws=draws,
        seed=seed,
        frequency_per_hour={
            key: float(value) if finite else None for key, value in {"stated": stated, **_percentiles(today)}.items()
        },
        days_to_limit={"stated": assessment.days_to_limit}
        | {
            key: whole_days(time - timeline.now) if math.isfinite(time) else None
            for key, time in _percentiles(limits).items()
        },
        chance_limit_passed=float(np.mean(limits <= timeline.now)),
        chance_no_limit_in_life=float(np.mean(np.isinf(limits))),
        leak_path_open=bool(assessment.open_path),
        modes_varied=len(in_well) - len(held),
        modes_held_fixed=held,
        curve={"at": _curves.stamps(timeline, timeline.starts[pieces] + offsets)}
        | {key: _curves.rounded(values * defined) for key, values in lines.items()},
        left_out=_left_out(len(held), any(mode.test_group for mode in in_well)),
        curve_is_peaks=peaks_only,
    )
    return replace(band, no_width=tuple(_no_width(band, assessment)))


def _left_out(held: int, is_tested: bool) -> tuple[str, ...]:
    return (
        *([f"The rates of {counted(held, 'failure mode')} with no error factor above 1."] if held else []),
        *(["How much a test finds, and whether the tests to come are done on time and passed."] if is_tested else []),
        "Leak paths and common causes that the model lacks, and the shape of each ageing law.",
        "Failures yet to come, and any that happened but were not logged.",
    )


def _no_width(band: ConfidenceBand, assessment: Assessment) -> Iterator[str]:
    """A spread with no width must never pass for certainty."""
    if band.leak_path_open:
        return
    if not band.modes_varied:
        yield "No failure mode has an error factor, so there is no band. That does not make the figures certain."
        return
    low, high = (band.frequency_per_hour[key] for key in ("p05", "p95"))
    if low is not None and high is not None and high <= low * 1.01:
        yield "Today's frequency has no width, because the rates that decide it were not varied. It is not certain."
    if band.days_to_limit["p05"] != band.days_to_limit["p95"]:
        return
    if band.days_to_limit["p05"] is None:
        yield "Almost no draw reaches a limit. That holds only while nothing more fails and tests are done on time."
    elif assessment.limit and assessment.limit.cause == "time_limit":
        yield "The days have no width, because a time limit of the policy governs and no rate moves it."
    else:
        yield "The days have no width, because the rates that were varied hardly move them. They are not certain."


def _percentiles(values: Array) -> dict[str, Any]:
    """Sorts in place. Each is one of the draws, so "never" is not averaged with a date."""
    values.sort(axis=0)
    return {key: values[math.ceil(percent * len(values) / 100) - 1] for key, percent in _PERCENTILES.items()}


def _shown_nodes(panels: Panels) -> Flags:
    """Both ends of every panel, which carry the peaks and the drops, and as many between as a chart can use."""
    offsets, timeline = panels.offsets, panels.timeline
    stride = next((step for step in (1, 2, 3, 4, 6) if offsets.size / step <= _CURVE_POINTS), 12)
    # At age zero a Weibull rate may be infinite.
    ordinary = (offsets >= 24) | (panels.powers[panels.pieces, None] == 1)
    at_end = offsets == timeline.lengths[panels.pieces, None]
    return (np.arange(offsets.shape[1]) % stride == 0) & (ordinary | at_end)


def _peaks(trajectory: Trajectory) -> Flags:
    """In each run of panels, the end with the highest frequency. An open path is kept too, as the gap that it leaves."""
    ends, is_open = trajectory.values[:, -1], trajectory.path_open[trajectory.panels.pieces]
    shown = np.zeros(trajectory.values.shape, dtype=bool)
    for run in np.array_split(np.arange(len(ends)), _CURVE_POINTS // 2):
        shown[[run[ends[run].argmax()], *run[is_open[run]][:1]], -1] = True
    return shown
