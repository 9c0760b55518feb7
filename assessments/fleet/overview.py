"""The counts and the most urgent wells of a fleet, at a cost that does not grow with it."""

import heapq
import zlib
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, islice
from operator import itemgetter
from typing import Any

from django.db.models import Case, QuerySet, TextField, When
from django.db.models.functions import Cast
from django.utils import timezone

from assessments.fleet import listing
from assessments.fleet.remembering import raw_rows, remembered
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
    keys = listing.urgency_keys()
    flags = [Case(When(condition, then=1), default=0) for condition in conditions.values()]
    rows = raw_rows(wells, *keys, "revision", Cast("standing__computed_at", TextField()), *flags)
    blocks = {}
    for block, own in groupby(rows, itemgetter(0)):
        _, *columns = zip(*own, strict=True)
        key_columns, (revisions, times, *flag_columns) = columns[: len(keys)], columns[len(keys) :]
        ranks, ids, flagged = key_columns[0], key_columns[-1], dict(zip(conditions, flag_columns, strict=True))
        counts = Counter({verdict: ranks.count(rank) for rank, verdict in enumerate(VERDICTS)})
        counts["total"] = len(ids)
        counts.update({flag: sum(column) for flag, column in flagged.items()})
        checksum = zlib.crc32(repr((ids, ranks, revisions, times, flagged["stale"])).encode())
        blocks[block] = _Block(counts, checksum, heapq.nsmallest(_FIRST, zip(*key_columns, strict=True)))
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

    @property
    def stamp(self) -> str:
        """What an open page watches."""
        return f"{self.checksum}/{timezone.now().date()}"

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
