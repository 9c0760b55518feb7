from datetime import timedelta
from pathlib import Path

import pytest

from riskengine.doors.well_future import quiet_days
from riskengine.support.schema import to_instant
from riskengine.well import assess, load_well, parse_well
from tests.cases import chain, failure, monitored, untested, yearly
from tests.slow_solver import changing_well

NOTICES = (30, 7)
FILES = sorted(
    path for folder in ("wells", "lives") for path in (Path(__file__).parents[3] / "data" / folder).glob("*.json")
)


def unmoved(assessment):
    figures, limit, owed = assessment.to_dict(), assessment.limit, assessment.owed_workover
    is_now = limit and limit.days == 0 and limit.cause in ("upper_line", "leak_path_open")
    keys = ("findings", "region", "category", "well_status", "secured_by", "limit_cause", "limit_failure_mode")
    return (
        [figures[key] for key in keys],
        limit and ("now" if is_now else limit.date),
        limit and [limit.days <= days for days in NOTICES],
        [(test["due"], test["behind"], test["days_overdue"] > 0) for test in figures["tests"]],
        owed
        and (
            owed.workover,
            owed.failure_modes,
            "now" if owed.limit_date == assessment.as_of.date() else owed.limit_date,
        ),
    )


def check(well, day, most):
    """The number of quiet days, whose first and last are held against solving them afresh."""
    solved = assess(well, day)
    quiet = quiet_days(solved, most, NOTICES)
    count = len(quiet.frequency_per_hour)
    for ahead in {1, count} if count else ():
        fresh = assess(well, day + timedelta(ahead))
        assert unmoved(fresh) == unmoved(solved), (day, ahead)
        exact = fresh.frequency_per_hour
        assert quiet.frequency_per_hour[ahead - 1] == (exact and pytest.approx(exact, rel=1e-6, abs=1e-20))
        if solved.limit:
            assert fresh.days_to_limit == solved.days_to_limit - ahead * (not quiet.limit_is_now)
        added = sum(fresh.risk_by_year().values()) - sum(solved.risk_by_year().values())
        assert sum(quiet.risk_past_life[:ahead]) == pytest.approx(added, abs=1e-7 * sum(fresh.risk_by_year().values()))
        for kind, passed in quiet.workovers_passed.items():
            before, after = (sum(one.workover[kind].expected_by_year().values()) for one in (solved, fresh))
            assert before - sum(passed[:ahead]) == pytest.approx(after, rel=1e-9, abs=1e-12)
    return count


def walk(well, first, steps, most):
    day, counts = to_instant(first), []
    for _ in range(steps):
        counts.append(check(well, day, most))
        day += timedelta(counts[-1] + 1)
    return counts


@pytest.mark.parametrize("path", [path for path in FILES if path.stem != "expected"], ids=lambda path: path.stem)
def test_quiet_days_of_the_reference_wells_equal_solving_each(path):
    well = load_well(path)
    last = max((event.at for event in well.events), default=well.production_start)
    assert sum(walk(well, max(last - timedelta(20), well.production_start).date(), 5, 400)) > 20


@pytest.mark.parametrize("seed", range(8))
def test_quiet_days_of_random_wells_equal_solving_each(seed):
    well = parse_well(changing_well(seed))
    assert sum(walk(well, well.production_start.date() + timedelta(100 * seed), 8, 500)) > 20


def test_quiet_days_end_at_each_notice_and_at_the_limit():
    well = parse_well(
        chain(yearly(1e-6), untested(2e-7), events=[failure("m0", "2021-02-01")])
        | {"test_groups": [{"id": "yearly", "interval_days": 3650}]}
    )
    day, seen = to_instant("2021-02-01"), []
    while not seen or seen[-1] >= 0:
        seen.append(assess(well, day).days_to_limit)
        day += timedelta(check(well, day, 2000) + 1)
    assert seen[1:] == [90, 30, 7, 0, -1]


def test_an_old_well_is_solved_when_a_limit_comes_over_its_horizon():
    well = parse_well(chain(untested(1e-6), monitored(8e-6), design_life_years=1))
    limit = assess(well, "2026-01-01").limit.date
    day = to_instant(limit - timedelta(3650 + 40))
    assert assess(well, day).limit is None
    assert check(well, day, 90) == 39
    assert assess(well, day + timedelta(41)).limit.date == limit


def test_an_assessment_in_the_course_of_a_day_has_none():
    assert quiet_days(assess(parse_well(chain(untested(1e-7))), "2021-01-01T08:00Z"), 30).frequency_per_hour == []
