"""50 clients that never pause, for 12 s, at 5,000 wells: a server of one process, then of two. Of five requests, one
lists the fleet, three read a well, and one either reads too or logs an event. The clients run on the same cores."""

import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from json import dumps

from benchmarks.pages import event, served
from benchmarks.timing import report
from tests.servers import kill

_CLIENTS, _SECONDS = 50, 12


def _client(install, number, seconds, writes):
    headers = {"Authorization": f"Bearer {install.token}", "Content-Type": "application/json"}
    answers, end, well = [], time.perf_counter() + seconds, 10 * number + 3
    while (start := time.perf_counter()) < end:
        step = (len(answers) + number) % 5 or 2 * (not writes)
        connection = HTTPConnection("127.0.0.1", install.port, timeout=60)
        route = [f"wells/{well}/events/", "fleet/risk/?page_size=50", *[f"wells/{well}/risk/"] * 3][step]
        connection.request("GET" if step else "POST", f"/api/v1/{route}", None if step else dumps(event()), headers)
        with connection.getresponse() as response:
            response.read()
        connection.close()
        answers.append((response.status, time.perf_counter() - start))
    return answers


def _load(install, seconds, writes):
    start = time.perf_counter()
    with ThreadPoolExecutor(_CLIENTS) as pool:
        answers = [
            one for own in pool.map(lambda n: _client(install, n, seconds, writes), range(_CLIENTS)) for one in own
        ]
    return answers, len(answers) / (time.perf_counter() - start)


def _measure(name):
    with served(5000, name == "PostgreSQL", LEAKPATH_API_REQUESTS_PER_MINUTE="0") as install:
        runs = {}
        for processes in (1, 2):
            kill(install.server)
            install.environment["LEAKPATH_PROCESSES"] = str(processes)
            _load(install.serve(), 6, writes=False)
            runs |= {(processes, writes): _load(install, _SECONDS, writes) for writes in (False, True)}
    for writes, load in ((False, "reading"), (True, "with events")):
        (_, one), (answers, two) = runs[1, writes], runs[2, writes]
        wait = statistics.median(seconds for _, seconds in answers)
        report(
            f"{name}, {load}: two processes ({two:.0f}/s, median {wait:.2f} s) over one", f"{two / one:.2f} ×", "1.6"
        )
    statuses = [status for answers, _ in runs.values() for status, _ in answers]
    report(f"{name}: errors in {len(statuses):,} requests", str(sum(status >= 300 for status in statuses)), "0")


def main():
    _measure("SQLite")
    _measure("PostgreSQL")
