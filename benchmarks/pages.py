"""Pages over HTTP at 50 wells and at 100,000, each the median of 15. The two servers are asked in turn."""

import statistics
import tempfile
import time
from contextlib import ExitStack, closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path

from benchmarks.timing import report
from benchmarks.wells import grow
from tests.servers import Install, Postgres

_PAGES = {
    "the dashboard": "/",
    "its trend": "/fleet/trend/card/",
    "its map": "/fleet/map/card/",
    "its expected leaks": "/fleet/outlook/",
    "`fleet/risk/`, 50 rows": "/api/v1/fleet/risk/?page_size=50",
    "a well's page": "/wells/3/",
}


def event():
    return {"at": datetime.now(UTC).isoformat(), "kind": "test", "test_group": "valves"}


@contextmanager
def served(wells, on_postgres, whole=5000, **settings):
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        url = stack.enter_context(closing(Postgres())).url if on_postgres else ""
        install = Install(Path(folder), LEAKPATH_SWEEP_SECONDS="30", DATABASE_URL=url, **settings)
        stack.enter_context(closing(install))
        grow(install, min(wells, whole))
        if wells > whole:
            grow(install, wells, whole=False)
        yield install.serve().make_token()


def _seconds(install, session, page, news=False):
    if news:
        install.api("wells/3/events/", event())
    answer = session.get(install.url + page, allow_redirects=False)
    assert answer.status_code == 200
    return answer.elapsed.total_seconds()


def _medians(sessions, page, with_news):
    rounds = [[_seconds(*one, page, with_news) for one in sessions] for _ in range(15)]
    return map(statistics.median, zip(*rounds, strict=True))


def _measure(name):
    with served(50, name == "PostgreSQL") as small, served(100_000, name == "PostgreSQL", whole=1000) as large:
        # The server works out the whole fleet's sums by itself.
        time.sleep(30)
        sessions = [(install, install.browser()) for install in (small, large)]
        for what, page in _PAGES.items():
            _, first = (_seconds(*one, page) for one in sessions)
            few, many = _medians(sessions, page, with_news=False)
            report(f"{name}: {what} ({many * 1e3:.0f} ms; first {first:.1f} s)", f"{many / few:.1f} ×", "3")
            few, many = _medians(sessions, page, with_news=True)
            report(f"  just after an event ({many * 1e3:.0f} ms)", f"{many / few:.1f} ×", "3")
        firsts = [_seconds(*sessions[1], f"{page}?well_status=flowing") for page in list(_PAGES.values())[:4]]
        report(f"{name}: the dashboard's slowest part, with a new filter", f"{max(firsts):.1f} s")


def main():
    _measure("SQLite")
    _measure("PostgreSQL")
