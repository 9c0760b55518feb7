"""Sums over many wells, kept for each block of ids so that only the blocks with news are read again.

Every use first asks the database what has changed, so nothing that is given out is older than the request.
"""

import operator
import threading
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache, reduce
from itertools import chain
from typing import Any, TypeVar

from django.apps import apps
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import F, Q, QuerySet
from django.db.models.expressions import CombinedExpression
from django.utils import timezone

from assessments.models import Filling, Standing
from barriers.models import Annulus, Anomaly, FeedTag
from barriers.pressures.findings import Present, gone_silent
from wells import touches
from wells.models import Field, User, Well
from wells.revisions import batches

T = TypeVar("T")

# What is touched when it changes. A choice of wells that reads any other table is never remembered.
_FOLLOWED = (Well, Field, Standing, Filling, Annulus, Anomaly, FeedTag, User.fields.through)
_BLOCKS_AT_ONCE = 30


@dataclass
class _Memory:
    lock: threading.Lock = field(default_factory=threading.Lock)
    at: datetime | None = None
    stamps: dict[int, int] = field(default_factory=dict)
    by_block: dict[int, Any] = field(default_factory=dict)

    def changed_blocks(self, stamps: Mapping[int, int], now: datetime) -> set[int] | None:
        """None for all of them."""
        if self.at is None or self.at > now or self.at.date() != now.date():
            return None
        changed = {block for block in stamps.keys() | self.stamps if stamps.get(block) != self.stamps.get(block)}
        changed |= {pk // touches.BLOCK_SIZE for pk in gone_silent(self.at, now)}
        return None if touches.EVERY_BLOCK in changed else changed


@lru_cache(maxsize=48)
def _memory(topic: Hashable, sql: str, parameters: tuple[Any, ...]) -> _Memory:
    models = apps.get_models(include_auto_created=True)
    is_followed = all(model in _FOLLOWED or f'"{model._meta.db_table}"' not in sql for model in models)
    return _Memory() if is_followed else _NOT_FOLLOWED


_NOT_FOLLOWED = _Memory()
forget = _memory.cache_clear


def block_of(well_id: str = "pk") -> CombinedExpression:
    return F(well_id) / touches.BLOCK_SIZE


def raw_rows(wells: QuerySet[Well], *columns: Any) -> Iterator[tuple[Any, ...]]:
    """Each well's block and these columns, in the order of ids, as the driver gives them.

    Django's conversion of each value would take longer than the query. So ask for numbers, dates and text alone.
    """
    query = wells.order_by("pk").values_list(block_of(), *columns).query
    is_streamed = not connection.settings_dict.get("DISABLE_SERVER_SIDE_CURSORS")
    chunks: Any = query.get_compiler(wells.db).execute_sql(chunked_fetch=is_streamed, chunk_size=5000)
    return chain.from_iterable(chunks)


def _within(blocks: Iterable[int]) -> Q:
    size = touches.BLOCK_SIZE
    return reduce(operator.or_, (Q(pk__gte=block * size, pk__lt=(block + 1) * size) for block in blocks))


def remembered(topic: Hashable, wells: QuerySet[Well], read: Callable[[QuerySet[Well]], dict[int, T]]) -> list[T]:
    """What ``read`` makes of each block of these wells. ``topic`` holds all else that it depends on, but for the day.

    The values are shared, and must not be changed.
    """
    wells = wells.order_by().select_related(None)
    try:
        sql, parameters = wells.values("pk").query.sql_with_params()
    except EmptyResultSet:
        return []
    # The passing of the present is followed, so it is no part of what tells one choice of wells from another.
    memory = _memory(topic, sql, tuple(one for one in parameters if not isinstance(one, Present)))
    if memory is _NOT_FOLLOWED:
        return list(read(wells).values())
    with memory.lock:
        # Before the reading, so that a change made during it is read again.
        now, stamps = timezone.now(), touches.stamps()
        changed = memory.changed_blocks(stamps, now)
        if changed is None:
            memory.by_block = read(wells)
        elif changed:
            by_block = {block: value for block, value in memory.by_block.items() if block not in changed}
            for some in batches(sorted(changed), _BLOCKS_AT_ONCE):
                by_block |= read(wells.filter(_within(some)))
            memory.by_block = by_block
        memory.at, memory.stamps = now, stamps
        return [memory.by_block[block] for block in sorted(memory.by_block)]
