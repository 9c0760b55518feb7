"""A new day for 100,000 wells on PostgreSQL, from midnight to the last well. A server, two Celery worker processes and
the scheduler run on a clock that is put forward to just before midnight, and nothing is sent to them.
The share that must be solved is that of the ten wells over their next two years, in which each test is passed on the
day it is due. It needs 6 GB of disk."""

import time
from datetime import UTC, datetime, timedelta
from pathlib import Path

from benchmarks.fleet import cluster
from benchmarks.timing import report
from benchmarks.wells import grow
from riskengine.doors.well_future import quiet_days
from riskengine.support.schema import to_instant
from riskengine.well import Event, assess, parse_well
from tests.servers import kill

_DAY_SECONDS, _SECONDS_TO_START = 86_400, 45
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


def _clock_ahead(seconds):
    """The environment of a process whose time of day is so far ahead."""
    return {"PYTHONPATH": str(Path(__file__).with_name("clock_ahead")), "CLOCK_AHEAD_SECONDS": str(seconds)}


def main():
    with cluster() as (install, database, _):
        grow(install, _WELLS)
        share = _share_solved(install.serve().make_token())
        kill(install.server)
        database.execute("UPDATE assessments_standing SET quiet_through = day WHERE random() < %s", [share])
        today, midnight = datetime.now(UTC).date(), int(time.time()) + _SECONDS_TO_START
        install.environment |= _clock_ahead(-midnight % _DAY_SECONDS)
        install.start("worker", "--concurrency", "2")
        install.start("beat")
        assert install.serve().api("fleet/counts/")["stale"] == 0
        while database.execute("SELECT 1 FROM assessments_standing WHERE day <= %s LIMIT 1", [today]).fetchone():
            time.sleep(0.5)
        seconds = time.time() - midnight
        (solved,) = database.execute("SELECT count(*) FROM assessments_standing WHERE solved_on = day").fetchone()
        assert install.api("fleet/counts/")["stale"] == 0
        assert install.api("wells/1/risk/")["as_of"][:10] == str(today + timedelta(1))
        report(f"{_WELLS:,} wells current, {solved:,} of them solved and the rest rolled", f"{seconds:.0f} s", "60 s")
