"""Each count sees only a part of the requests when something is down, so the largest is the truest."""

import threading
from functools import cache
from pathlib import Path
from typing import Protocol

from django.conf import settings
from django.core.cache import cache as memory
from django.utils import timezone

from wells.people.rate.in_file import FileCount

_opening = threading.Lock()


class Count(Protocol):
    def add(self, user: int, minute: int) -> int: ...


@cache
def _shared_counts(folder: Path, redis_url: str) -> list[Count]:
    counts: list[Count] = [FileCount(folder / "request-counts.sqlite3")]
    if redis_url:
        # Redis's library is slow to import, and most installations have no Redis.
        from wells.people.rate.in_redis import RedisCount

        counts.append(RedisCount(redis_url))
    return counts


def count_request(user: int) -> int:
    """How many requests the user has made in this minute of the clock, this one included."""
    minute = int(timezone.now().timestamp()) // 60
    key = f"requests/{user}/{minute}"
    memory.add(key, 0, 120)
    with _opening:
        shared = _shared_counts(settings.DATA_DIR, settings.REDIS_URL)
    return max(memory.incr(key), *(count.add(user, minute) for count in shared))
