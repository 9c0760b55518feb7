"""The days after an assessment on which nothing happens, so that its curve already holds their figures.

On a quiet day the verdict and its reasons, region, category, status and the limit's date and cause are those of the
assessment. Only the frequency moves, along the curve. A day means its 00:00 UTC.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

import numpy as np

from riskengine._diagram import Array
from riskengine.well._model.history import dated_news
from riskengine.well._model.schema import LEAST_LOOK_AHEAD
from riskengine.well._model.testing import shown_to_work
from riskengine.well._results.assessment import Assessment, region_of
from riskengine.well._results.past import first_day_with
from riskengine.well._results.verdict import SOON_DAYS
from riskengine.well._solver.clocks import Clocks, Limit
from riskengine.well._solver.timeline import Timeline
from riskengine.well._solver.trajectory import Trajectory

_DAY = timedelta(1)


@dataclass(frozen=True)
class QuietDays:
    """Each list has an entry for each quiet day, from the one after as-of.

    ``limit_is_now`` where a path is open or the upper line is passed, so that the limit's date is each day's own.
    ``risk_past_life`` and ``workovers_passed`` are what the day before adds to ``risk_by_year`` and takes from each
    class's ``expected_by_year``; both are empty where they would be zeros.
    """

    frequency_per_hour: list[float | None]
    limit_is_now: bool
    risk_past_life: list[float]
    workovers_passed: dict[str, list[float]]


def _test_turns(assessment: Assessment) -> Iterator[date]:
    well = assessment.well
    shown = shown_to_work(well, assessment._past)
    dues = {test.due for test in assessment._timeline.tests_due}
    for group in well.test_groups:
        dues |= {shown[mode] + timedelta(group.interval_days) for mode in well.members_of(group.id)}
    for due in dues:
        yield from (first_day_with(due), due.date() + _DAY)


def _limits_in_sight(assessment: Assessment, last: datetime) -> list[Limit]:
    """An old well's horizon moves on each day, and may bring a limit into sight."""
    timeline = assessment._timeline
    if assessment.well.horizon(last) == assessment.horizon:
        return assessment._clocks.limits()
    farther = Timeline(
        assessment.well, assessment.as_of, assessment._history, end=timeline.hours(last + LEAST_LOOK_AHEAD)
    )
    return Clocks(Trajectory(farther), assessment._history, assessment.as_of).limits()


def _turns(assessment: Assessment, last: datetime, notice_days: Iterable[int]) -> Iterator[date]:
    """Days on which something other than the frequency may differ from the day before. Some lie in the past."""
    well, timeline = assessment.well, assessment._timeline
    yield from map(first_day_with, dated_news(assessment._as_given))
    yield first_day_with(timeline.instant(timeline.starts[timeline.piece_now + 1]))
    yield from _test_turns(assessment)
    if built := well.construction_at(assessment.as_of):
        yield from (first_day_with(one.life_ends) for one in well.wall_losses(built) if one.life_ends)
    for limit in _limits_in_sight(assessment, last):
        if limit.cause in ("icr", "time_limit") or assessment.region not in ("unacceptable", "leak_path_open"):
            yield from (limit.date - timedelta(days) for days in (*notice_days, SOON_DAYS, 0, -1))
        if limit.date >= assessment.horizon.date():
            yield max(limit.date - LEAST_LOOK_AHEAD, assessment.as_of.date() + _DAY)


def _by_day(running_total: Array) -> list[float]:
    return np.diff(running_total).tolist() if running_total[-1] > running_total[0] else []


def quiet_days(assessment: Assessment, most: int, notice_days: Iterable[int] = ()) -> QuietDays:
    """At most so many. They also end as a limit comes within each of ``notice_days``.

    An assessment of any time but 00:00 has none: its clocks count their days from that time.
    """
    as_of, timeline, trajectory = assessment.as_of, assessment._timeline, assessment._trajectory
    count = 0
    if as_of.time() == time():
        ahead = [(day - as_of.date()).days for day in _turns(assessment, as_of + timedelta(most), notice_days)]
        count = min([most, *(days - 1 for days in ahead if days > 0)])
    times = timeline.now + 24.0 * np.arange(count + 1)
    frequencies: list[float | None] = [None] * count if assessment.open_path else []
    if not assessment.open_path and assessment.frequency_per_hour != np.inf:
        for frequency in trajectory.frequency(times[1:]).tolist():
            if region_of(frequency, assessment.policy) != assessment.region:
                break
            frequencies.append(frequency)
    times, limit = times[: len(frequencies) + 1], assessment.limit
    is_past_life = timeline.now >= timeline.end_of_life
    passed: dict[str, list[float]] = {
        kind: [] if is_past_life else _by_day(one.passed(times)) for kind, one in assessment.workover.items()
    }
    return QuietDays(
        frequencies,
        limit_is_now=bool(limit and limit.days == 0 and limit.cause in ("leak_path_open", "upper_line")),
        risk_past_life=_by_day(trajectory.cumulative(times)) if is_past_life else [],
        workovers_passed=passed,
    )
