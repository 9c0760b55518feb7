"""Reads have threads of their own, so that they never queue behind requests which wait for a lock or a job."""

import re
from typing import Any

from waitress.task import ThreadedTaskDispatcher

_THREADS = {"reads": 8, "writes": 4, "long": 4}
_LONG = re.compile(r"/api/v1/(imports/|(catalogue|templates|studies)/.*preview/)|/reports/$")
_ONLY_COMPUTES = re.compile(r"/(preview|check|what-if|test-policy|result)/$")


def pool_for(method: str, path: str) -> str:
    if method == "POST" and _LONG.search(path):
        return "long"
    return "reads" if method in ("GET", "HEAD", "OPTIONS") or _ONLY_COMPUTES.search(path) else "writes"


class RequestPools:
    """Takes the place of waitress's one pool."""

    def __init__(self) -> None:
        self._pools = {name: ThreadedTaskDispatcher() for name in _THREADS}
        for name, pool in self._pools.items():
            pool.set_thread_count(_THREADS[name])

    def add_task(self, channel: Any) -> None:
        request = channel.requests[0]
        # A request that could not be parsed has neither.
        self._pools[pool_for(getattr(request, "command", "GET"), getattr(request, "path", ""))].add_task(channel)

    def shutdown(self) -> None:
        for pool in self._pools.values():
            pool.shutdown(timeout=2)
