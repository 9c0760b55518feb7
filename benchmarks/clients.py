"""50 clients that never pause, for 15 s, at 5,000 wells: a server of one process, then of two. Of five requests, one
logs an event, one lists the fleet and three read a well. The clients run on the same cores."""

import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from json import dumps

from benchmarks.pages import event, served
from benchmarks.timing import report
from tests.servers import kill

_CLIENTS, _SECONDS = 50, 15


def _client(install, number, seconds):
    headers = {"Authorization": f"Bearer {install.token}", "Content-Type": "application/json"}
    answers, end, well = [], time.perf_counter() + seconds, 10 * number + 3
    while (start := time.perf_counter()) < end:
        step, connection = (len(answers) + number) % 5, HTTPConnection("127.0.0.1", install.port, timeout=60)
        route = [f"wells/{well}/events/", "fleet/risk/?page_size=50", *[f"wells/{well}/risk/"] * 3][step]
        connection.request(
            "GET" if step else "POST", f"/api/v1/{route}", None if step else dumps(event(start)), headers
        )
        with connection.getresponse() as response:
            response.read()
        connection.close()
        answers.append((response.status, time.perf_counter() - start))
    return answers


def _load(install, seconds):
    start = time.perf_counter()
    with ThreadPoolExecutor(_CLIENTS) as pool:
        answers = [one for own in pool.map(lambda n: _client(install, n, seconds), range(_CLIENTS)) for one in own]
    return answers, len(answers) / (time.perf_counter() - start)


def _measure(name):
    with served(5000, name == "PostgreSQL", LEAKPATH_API_REQUESTS_PER_MINUTE="0") as install:
        rates = []
        for processes in ("1", "2"):
            kill(install.server)
            install.environment["LEAKPATH_PROCESSES"] = processes
            _load(install.serve(), 6)
            answers, rate = _load(install, _SECONDS)
            rates.append(rate)
            errors, wait = sum(status >= 300 for status, _ in answers), statistics.median(one for _, one in answers)
            report(f"{name}, {processes}: errors in {len(answers):,} requests (median {wait:.2f} s)", str(errors), "0")
    report(f"{name}: two processes ({rates[1]:.0f} requests/s) over one", f"{rates[1] / rates[0]:.2f} ×", "1.6")


def main():
    _measure("SQLite")
    _measure("PostgreSQL")
