from datetime import UTC, date, datetime, timedelta

import pytest

from riskengine.doors.well_past import deadlines_of, verdict_turns
from riskengine.well import assess, parse_well
from tests.cases import EXPECTED_LIVES, case, chain, yearly
from tests.slow_solver import changing_well


def check_against_full_assessments(well, first, last, step):
    turns = verdict_turns(well, first, last)
    days = {turn.day - timedelta(back) for turn in turns for back in (0, 1)}
    days.update(first + timedelta(offset) for offset in range(0, (last - first).days, step))
    for day in (day for day in days if day >= turns[0].day):
        assert [turn.verdict for turn in turns if turn.day <= day][-1] == assess(well, day).verdict, day


@pytest.mark.parametrize("name", list(EXPECTED_LIVES)[::3])
def test_the_turns_are_those_of_full_assessments(name):
    check_against_full_assessments(parse_well(case(name)), date(2021, 1, 1), date(2025, 1, 1), 170)


@pytest.mark.parametrize("seed", range(3))
def test_so_are_those_of_random_wells(seed):
    well = parse_well(changing_well(seed))
    first = well.production_start.date() + timedelta(1)
    check_against_full_assessments(well, first, first + timedelta(1500), 130)


def test_each_interval_gone_by_is_a_deadline_missed():
    tests = [{"at": at, "kind": "test", "test_group": "yearly"} for at in ("2020-12-31", "2023-03-01", "2024-01-01")]
    well = parse_well(chain(yearly(1e-7), events=tests))
    found = deadlines_of(well, date(2020, 1, 1), datetime(2024, 6, 1, tzinfo=UTC), date(2025, 6, 1))
    assert [(str(one.due), one.on_time) for one in found] == [
        ("2020-12-31", True),
        ("2021-12-31", False),
        ("2022-12-31", False),
        ("2024-02-29", True),
        ("2024-12-31", False),
    ]
