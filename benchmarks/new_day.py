"""A new day for 100,000 wells on PostgreSQL and two Celery worker processes, from the sweep's start to the last well.
Every stored date is put back by a day. The share that must be solved is that of the ten wells over their next two
years, in which each test is passed on the day it is due. It needs 6 GB of disk."""

import time
from datetime import timedelta

from benchmarks.fleet import cluster, until_current
from benchmarks.timing import report
from benchmarks.wells import grow
from riskengine.doors.well_future import quiet_days
from riskengine.support.schema import to_instant
from riskengine.well import Event, assess, parse_well

_WELLS, _DAYS = 100_000, 730


def _nights_solved(well, first, most):
    day, solved = first, 0
    while day < first + timedelta(_DAYS):
        due = [test for test in assess(well, day).to_dict()["tests"] if to_instant(test["due"]) <= day]
        passed = [Event(at=day, kind="test", test_group=test["test_group"]) for test in due]
        well = well.replace(events=(*well.events, *passed))
        day += timedelta(1 + len(quiet_days(assess(well, day), most, (90, 30, 7)).frequency_per_hour))
        solved += 1
    return solved


def _share_solved(install):
    first = to_instant(install.api("wells/1/risk/")["as_of"][:10])
    wells = [parse_well(install.api(f"wells/{pk}/file/")) for pk in range(1, 11)]
    return sum(_nights_solved(well, first, 45 + 5 * n) for n, well in enumerate(wells)) / (len(wells) * _DAYS)


def main():
    with cluster() as (install, database, queue):
        grow(install, _WELLS)
        share = _share_solved(install.serve().make_token())
        install.start("worker", "--concurrency", "2")
        time.sleep(8)
        database.execute(
            "UPDATE assessments_standing SET day = day - 1, solved_on = solved_on - 1, "
            "quiet_through = CASE WHEN random() < %s THEN day - 1 ELSE quiet_through END",
            [share],
        )
        seconds = until_current(database, queue, lambda: time.sleep(0.5))
        (solved,) = database.execute("SELECT count(*) FROM assessments_standing WHERE solved_on = day").fetchone()
        assert install.api("fleet/counts/")["stale"] == 0
        report(f"{_WELLS:,} wells current, {solved:,} of them solved and the rest rolled", f"{seconds:.0f} s", "60 s")
