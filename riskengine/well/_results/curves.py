"""Series for charts and exports."""

from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from typing import Any

import numpy as np

from riskengine._diagram import Array
from riskengine._errors import InputError
from riskengine.well._solver.clocks import Clocks
from riskengine.well._solver.timeline import Timeline
from riskengine.well._solver.trajectory import Trajectory

MAX_CURVE_POINTS = 200_000
_DETAILED_POINTS = 3000


def stamps(timeline: Timeline, times: Array) -> list[str]:
    start = np.datetime64(timeline.well.production_start.replace(tzinfo=None), "s")
    instants = start + np.round(times * 3600).astype("timedelta64[s]")
    days = instants.astype("datetime64[D]")
    if (days == instants).all():
        return np.datetime_as_string(days).tolist()
    return np.datetime_as_string(instants, timezone="UTC").tolist()


@cache
def _days_of(year: int) -> list[str]:
    return np.datetime_as_string(np.arange(f"{year}-01-01", f"{year + 1}-01-01", dtype="datetime64[D]")).tolist()


def _dates(first: date, step: int, count: int) -> list[str]:
    """Spelling 11,000 dates takes longer than the curve itself, so each year is spelled once."""
    days: list[str] = []
    for year in range(first.year, (first + timedelta(step * (count - 1))).year + 1):
        days += _days_of(year)
    skipped = first.timetuple().tm_yday - 1
    del days[skipped + step * count :], days[:skipped]
    return days if step == 1 else days[::step]


def series(values: Array) -> list[float | None]:
    """None stands where there is no finite value."""
    finite = np.isfinite(values)
    return values.tolist() if finite.all() else np.where(finite, values.astype(object), np.array(None)).tolist()


def rounded(values: Array) -> list[float | None]:
    """Six significant figures: more than a chart shows, and a third of the storage."""
    usable = np.isfinite(values) & (np.abs(values) > 1e-250)
    scale = 10.0 ** (5 - np.floor(np.log10(np.abs(values), where=usable, out=np.zeros_like(values))))
    return series(np.round(values * scale) / scale)


def stepped(trajectory: Trajectory, step_days: float) -> dict[str, list[Any]]:
    timeline = trajectory.timeline
    if not 0 < step_days < 1e6 or timeline.life_end / 24 / step_days > MAX_CURVE_POINTS:
        raise InputError(f"The step must be above zero and give at most {MAX_CURVE_POINTS:,} points.", "step_days")
    times = np.arange(int(timeline.life_end / 24 / step_days + 1e-9) + 1) * (24.0 * step_days)
    if step_days % 1 == 0 and timeline.well.production_start.time() == time():
        at = _dates(timeline.well.production_start.date(), int(step_days), len(times))
    else:
        at = stamps(timeline, times)
    return {"at": at, "frequency_per_hour": series(trajectory.frequency(times))}


def detailed(trajectory: Trajectory, clocks: Clocks) -> dict[str, Any]:
    panels, nodes = trajectory.values.shape
    # Both ends of every panel are always kept: they carry the peaks and the drops.
    stride = next(step for step in (1, 2, 3, 4, 6, 12) if panels * nodes / step <= _DETAILED_POINTS or step == 12)
    at_nodes = (trajectory.panels.times, trajectory.panels.offsets, trajectory.values)
    times, offsets, values = (array[:, ::stride].ravel() for array in at_nodes)
    pieces = np.repeat(trajectory.panels.pieces, len(times) // panels)
    # Nodes crowd towards age zero, where a chart can tell nothing apart and the rate may be infinite.
    keep = (offsets >= 24) | (offsets == trajectory.timeline.lengths[pieces]) | ((offsets == 0) & (values < 1e3))
    times, offsets, values, pieces = times[keep], offsets[keep], values[keep], pieces[keep]
    defined = np.where(trajectory.path_open[pieces], np.nan, 1.0)
    starts, failures = trajectory.timeline.starts[pieces], []
    for failure in clocks.failures:
        published, through = clocks.published(failure), clocks.through_barrier(failure)
        after, in_breach = (np.where(starts >= one.since, defined, np.nan) for one in (published, through))
        icr = {
            "published": rounded(published.at(times) * after),
            "through_barrier": rounded(through.at(times) * in_breach),
        }
        baseline, counted = np.zeros(len(times)), np.isfinite(after)
        baseline[counted] = published.own.along(pieces[counted], offsets[counted])
        failures.append(
            {
                "failure_mode": failure.mode,
                "baseline_frequency_per_hour": rounded(baseline * after),
                "baseline_cumulative_risk": rounded((published.risk_before + published.own.cumulative(times)) * after),
                "icr": icr["published" if clocks.governing(failure) is published else "through_barrier"],
                "published_icr": icr["published"],
                "through_barrier_icr": icr["through_barrier"],
            }
        )
    return {
        "at": stamps(trajectory.timeline, times),
        "frequency_per_hour": rounded(values * defined),
        "cumulative_risk": rounded(trajectory.cumulative(times) * defined),
        "failures": failures,
    }


def year_edges(timeline: Timeline) -> tuple[range, Array]:
    years = range(timeline.well.production_start.year, timeline.instant(timeline.life_end).year + 1)
    new_years = [timeline.hours(datetime(year, 1, 1, tzinfo=UTC)) for year in (*years, years.stop)]
    return years, np.clip(new_years, 0, timeline.life_end)


def by_year(trajectory: Trajectory) -> dict[int, float]:
    years, edges = year_edges(trajectory.timeline)
    return dict(zip(years, np.diff(trajectory.cumulative(edges)).tolist(), strict=True))
