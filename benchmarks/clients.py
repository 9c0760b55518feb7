"""50 clients that never pause, at 5,000 wells: a server of one process and one of two take turns, six times for 5 s. Of
five requests, one lists the fleet, three read a well, and one either reads too or logs an event. The clients run on the
same cores."""

import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from json import dumps

from benchmarks.pages import event, served
from benchmarks.timing import report

_CLIENTS, _SECONDS, _TURNS = 50, 5, 6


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
    return answers, time.perf_counter() - start


def _by_turns(installs, writes):
    """The answers of each server, and how many it gave a second."""
    turns = []
    for _ in range(_TURNS):
        for install in installs:
            turns.append(_load(install, _SECONDS, writes))
            # What events leave to do in the background must not slow the other server.
            time.sleep(2 * writes)
    for own in (turns[0::2], turns[1::2]):
        answers = [answer for some, _ in own for answer in some]
        yield answers, len(answers) / sum(seconds for _, seconds in own)


def _measure(name):
    def server(processes):
        return served(5000, name == "PostgreSQL", LEAKPATH_API_REQUESTS_PER_MINUTE="0", LEAKPATH_PROCESSES=processes)

    statuses = []
    with server("1") as single, server("2") as double:
        for install in (single, double):
            _load(install, 6, writes=False)
        for writes, load in ((False, "reading"), (True, "with events")):
            (few, one), (answers, two) = _by_turns((single, double), writes)
            statuses += [status for status, _ in few + answers]
            wait = statistics.median(seconds for _, seconds in answers)
            what = f"{name}, {load}: two processes ({two:.0f}/s, median {wait:.2f} s) over one"
            report(what, f"{two / one:.2f} ×", "1.6")
    report(f"{name}: errors in {len(statuses):,} requests", str(sum(status >= 300 for status in statuses)), "0")


def main():
    _measure("SQLite")
    _measure("PostgreSQL")
