"""The counts and the most urgent wells of a fleet, at a cost that does not grow with it."""

import heapq
import math
import zlib
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, islice
from typing import Any

from django.db.models import Case, QuerySet, When

from assessments.fleet import listing
from assessments.fleet.remembering import block_of, remembered
from assessments.results.staleness import stale_condition
from assessments.results.wording import VERDICTS
from wells.models import Well

# Pages that lie deeper are sorted by the database.
_FIRST = 100


@dataclass(frozen=True)
class _Block:
    counts: Counter[str]
    checksum: int
    # Sort keys, each ending in its well's id.
    most_urgent: list[tuple[Any, ...]]


def _read(wells: QuerySet[Well]) -> dict[int, _Block]:
    conditions = {flag: condition for flag, (_, condition) in listing.FLAGS.items()} | {"stale": stale_condition()}
    flags = [Case(When(condition, then=1), default=0) for condition in conditions.values()]
    sorted_by: list[Any] = [
        *listing.urgency_keys(),
        "standing__days_to_limit",
        "standing__frequency_per_hour",
        "key",
        "pk",
    ]
    rows = wells.order_by("pk").values_list(block_of(), *sorted_by, "revision", "standing__computed_at", *flags)
    blocks, names = {}, list(VERDICTS)
    for block, group in groupby(rows.iterator(5000), lambda row: row[0]):
        own = list(group)
        counts = Counter(names[row[1]] for row in own)
        counts.update(dict(zip(conditions, map(sum, list(zip(*own, strict=True))[-len(flags) :]), strict=True)))
        counts["total"] = len(own)
        keys = (
            (rank, is_secured, urgency, math.inf if days is None else days, 1 if rate is None else -rate, key, pk)
            for _, rank, is_secured, urgency, days, rate, key, pk, *_ in own
        )
        seen = [(row[1], row[7], row[8], row[9] and row[9].timestamp(), row[-1]) for row in own]
        blocks[block] = _Block(counts, zlib.crc32(repr(seen).encode()), heapq.nsmallest(_FIRST, keys))
    return blocks


class Overview:
    """A paginator can take it for the wells themselves. ``sort`` is a column of ``listing.SORTS``, or none for urgency."""

    def __init__(self, wells: QuerySet[Well], sort: str = "") -> None:
        self._wells, self._sort = wells, sort
        self._blocks = remembered("overview", wells, _read)

    @cached_property
    def counts(self) -> dict[str, int]:
        keys = ("total", *listing.FLAGS, "stale", *VERDICTS)
        return {key: sum(block.counts[key] for block in self._blocks) for key in keys}

    @property
    def verdict_counts(self) -> dict[str, int]:
        return {verdict: self.counts[verdict] for verdict in VERDICTS}

    @property
    def checksum(self) -> int:
        """Changes with any well's revision, result, verdict or staleness."""
        return sum(block.checksum for block in self._blocks)

    def __len__(self) -> int:
        return self.counts["total"]

    def __getitem__(self, wanted: slice) -> list[Well]:
        if self._sort.removeprefix("-") in listing.SORTS or wanted.stop > _FIRST:
            ids = list(listing.ordered(self._wells, self._sort).values_list("pk", flat=True)[wanted])
        else:
            merged = heapq.merge(*(block.most_urgent for block in self._blocks))
            ids = [key[-1] for key in islice(merged, wanted.start, wanted.stop)]
        found = {
            well.pk: well for well in self._wells.filter(pk__in=ids).select_related("field", "standing").order_by()
        }
        return [found[pk] for pk in ids if pk in found]
