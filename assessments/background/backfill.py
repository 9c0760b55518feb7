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
    # Each look reads the whole fleet, so it counts as work.
    pace = _Pace()
    while not staleness.awaited().exists():
        waiting = list(filling.unfilled().order_by("-changed_at", "pk").values_list("pk", "revision")[:_AT_ONCE])
        fresh = [one for one in waiting if one not in tried]
        tried.update(fresh)
        filling.fill([pk for pk, _ in fresh], pace.rest)
        # Whatever has changed meanwhile is left to the next round.
        if not fresh or len(waiting) < _AT_ONCE:
            return
