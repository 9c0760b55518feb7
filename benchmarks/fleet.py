"""Recomputing every well on PostgreSQL and Celery, as a change of policy does, from the sweep's start to the last result.
The engine's own time is that of as many whole assessments of the same wells in one process, with no database: half of
them just before, and half just after. Linux only."""

import os
import statistics
import tempfile
import time
from contextlib import closing, contextmanager
from pathlib import Path

import psycopg
from celery import Celery

from benchmarks.assessment import whole
from benchmarks.timing import report
from benchmarks.wells import grow
from riskengine.well import parse_well
from tests.servers import Install, Postgres, Redis, eventually, kill

_TEST = {"at": "2024-01-01", "kind": "degradation", "rate_factor": 1.01, "failure_mode": "packer-leak"}


def _memory(worker):
    """The largest of its processes, in MB."""
    children = Path(f"/proc/{worker.pid}/task/{worker.pid}/children").read_text().split()
    return (
        max(int(Path(f"/proc/{pid}/statm").read_text().split()[1]) for pid in children)
        * os.sysconf("SC_PAGE_SIZE")
        / 2**20
    )


def _run(database, queue, meanwhile=lambda: time.sleep(0.1)):
    """Seconds from the first sweep. Another is sent every 30, as the scheduler would."""
    database.execute("UPDATE assessments_standing SET day = day - 1, quiet_through = NULL")
    start = swept = time.perf_counter()
    queue.send_task("assessments.tasks.sweep", queue="urgent")
    while database.execute(
        "SELECT 1 FROM assessments_standing WHERE day < (now() AT TIME ZONE 'UTC')::date LIMIT 1"
    ).fetchone():
        if time.perf_counter() - swept > 30:
            swept = time.perf_counter()
            queue.send_task("assessments.tasks.sweep", queue="urgent")
        meanwhile()
    return time.perf_counter() - start


def _stored(database):
    tables = (
        "FROM pg_class WHERE relname IN ('assessments_standing', 'assessments_standingdetail', 'assessments_result')"
    )
    database.execute("VACUUM")
    return float(database.execute(f"SELECT sum(pg_total_relation_size(oid)) {tables}").fetchone()[0]) / 2**20


def _engine_seconds(install, count):
    wells = [
        (parse_well(install.api(f"wells/{pk}/file/")), install.api(f"wells/{pk}/risk/")["as_of"]) for pk in range(1, 11)
    ]
    for pair in wells:
        whole(*pair)
    start = time.perf_counter()
    for number in range(count):
        whole(*wells[number % len(wells)])
    return time.perf_counter() - start


def _measure(install, database, queue):
    grow(install, 500)
    install.serve().make_token()
    small = {}
    for processes in (1, 4, 2):
        worker = install.start("worker", "--concurrency", str(processes))
        _run(database, queue)
        small[processes] = _run(database, queue)
        report(
            f"500 wells, with {processes} worker processes on {os.cpu_count()} cores",
            f"{500 / small[processes]:.0f} wells/s",
        )
        if processes != 2:
            kill(worker)
    before, waits = _memory(worker), []

    def log_and_wait():
        time.sleep(3)
        start = time.perf_counter()
        install.api(f"wells/{2 + len(waits) % 2}/events/", _TEST)
        eventually(lambda: not install.api(f"wells/{2 + len(waits) % 2}/risk/")["stale"])
        waits.append(time.perf_counter() - start)

    grow(install, 5000)
    engine = _engine_seconds(install, 2500)
    large = _run(database, queue)
    engine += _engine_seconds(install, 2500)
    sizes = [_stored(database)]
    report(
        f"5,000 wells with two ({large:.0f} s) over the engine's own time ({engine:.0f} s)",
        f"{large / engine:.2f} ×",
        "2",
    )
    report("5,000 wells over 500", f"{large / small[2]:.1f} ×", "12")
    _run(database, queue, log_and_wait)
    report(
        f"From logging an event in that run to its figure: median, longest of {len(waits)}",
        f"{statistics.median(waits):.2f}, {max(waits):.2f} s",
        "1 s",
    )
    report(
        f"A worker's memory after 10,000 more wells over before ({before:.0f} MB)",
        f"{_memory(worker) / before:.2f} ×",
        "flat",
    )
    report(
        f"Stored results after another day over before ({sizes[0]:.0f} MB)",
        f"{_stored(database) / sizes[0]:.2f} ×",
        "bounded",
    )


@contextmanager
def cluster():
    """An installation, its database and its queue."""
    with tempfile.TemporaryDirectory() as folder, closing(Postgres()) as postgres, closing(Redis()) as redis:
        settings = {"DATABASE_URL": postgres.url, "REDIS_URL": redis.url, "LEAKPATH_SWEEP_SECONDS": "30"}
        with (
            closing(Install(Path(folder), **settings)) as install,
            psycopg.connect(postgres.url, autocommit=True) as database,
        ):
            yield install, database, Celery(broker=redis.url)


def main():
    with cluster() as parts:
        _measure(*parts)
