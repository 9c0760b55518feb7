"""Works the wells' past out when nothing more urgent waits."""

import time

from assessments.history import filling
from assessments.results import staleness

_AT_ONCE = 200


class _Pace:
    """Rests for as long as it has worked, so that pages and today's figures keep most of the processor."""

    def __init__(self) -> None:
        self._rested = time.monotonic()

    def rest(self) -> None:
        time.sleep(min(time.monotonic() - self._rested, 5))
        self._rested = time.monotonic()


def backfill() -> None:
    """The latest changed first. Today's figures come before any of it."""
    tried: set[tuple[int, int]] = set()
    while not staleness.stale_wells().exclude(standing__error__gt="").exists():
        waiting = filling.unfilled().order_by("-changed_at", "pk").values_list("pk", "revision")[:_AT_ONCE]
        if not (fresh := [one for one in waiting if one not in tried]):
            return
        tried.update(fresh)
        filling.fill([pk for pk, _ in fresh], _Pace().rest)
