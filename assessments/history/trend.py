"""How many wells had each verdict at the end of each month."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from functools import partial
from typing import Any

import numpy as np
from django.db.models import Count, QuerySet
from django.utils import timezone
from numpy.typing import NDArray

from assessments.fleet.indicators import Period, is_filled
from assessments.fleet.overview import Overview
from assessments.fleet.remembering import block_of, remembered
from assessments.models import VerdictSpell
from assessments.results.wording import VERDICTS
from wells.models import Well


def _month_ends(period: Period) -> list[date]:
    days, month = [], period.start.replace(day=1)
    while month <= period.end:
        month = (month + timedelta(31)).replace(day=1)
        days.append(min(month - timedelta(1), period.end))
    return days


def _read(ends: Sequence[date], wells: QuerySet[Well]) -> dict[int, NDArray[np.int64]]:
    """A row for each month's end. The columns count each verdict, and last the wells that are not filled."""
    blocks: dict[int, NDArray[np.int64]] = defaultdict(lambda: np.zeros((len(ends), len(VERDICTS) + 1), dtype=np.int64))
    spells = VerdictSpell.objects.filter(well__in=wells.filter(is_filled()), since__lte=ends[-1])
    spells = spells.exclude(until__lte=ends[0])
    for block, rank, since, until, count in spells.values_list(block_of("well"), "rank", "since", "until").annotate(
        Count("pk")
    ):
        blocks[block][bisect_left(ends, since) : until and bisect_left(ends, until), rank] += count
    for block, count in wells.exclude(is_filled()).values_list(block_of()).annotate(Count("pk")):
        blocks[block][:, -1] = count
    return dict(blocks)


def trend(wells: QuerySet[Well], period: Period) -> dict[str, Any]:
    """Today has the dashboard's counts. On earlier days, a well whose past is not worked out yet is ``unknown``."""
    ends = tuple(_month_ends(period))
    nothing = np.zeros((len(ends), len(VERDICTS) + 1), dtype=np.int64)
    rows = sum(remembered(("trend", ends), wells, partial(_read, ends)), nothing).tolist()
    months = [
        {"day": end, **dict(zip((*VERDICTS, "unknown"), row, strict=True))} for end, row in zip(ends, rows, strict=True)
    ]
    if ends[-1] == timezone.now().date():
        months[-1] |= Overview(wells).verdict_counts | {"unknown": 0}
    return {"months": months, "not_filled": rows[0][-1]}
