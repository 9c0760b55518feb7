"""The leaks that a fleet can expect, summed from its wells' current results."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet

from assessments.fleet.overview import Overview
from assessments.fleet.remembering import block_of, remembered
from assessments.results import rolled, staleness
from riskengine.doors.well_definitions import HOURS_PER_YEAR
from wells.models import Well

_CONTRIBUTORS = 8


@dataclass
class _Block:
    by_year: Counter[str] = field(default_factory=Counter)
    # The frequency, id and name of each well; in the end, of the greatest alone.
    rates: list[tuple[float, int, str]] = field(default_factory=list)
    counted: int = 0
    total_rate: float = 0


def _greatest(rates: Iterable[tuple[float, int, str]]) -> list[tuple[float, int, str]]:
    return heapq.nsmallest(_CONTRIBUTORS, rates, key=lambda row: (-row[0], row[1]))


def _read(wells: QuerySet[Well]) -> dict[int, _Block]:
    counted = wells.exclude(staleness.stale_condition()).filter(standing__frequency_per_hour__isnull=False)
    blocks: dict[int, _Block] = defaultdict(_Block)
    columns = ("standing__frequency_per_hour", "detail__risk_by_year", "standing__solved_on", "ahead__risk_past_life")
    for number, pk, name, rate, *by_year in counted.values_list(block_of(), "pk", "name", *columns).iterator(5000):
        blocks[number].by_year.update(rolled.risk_by_year(*by_year))
        blocks[number].rates.append((rate, pk, name))
    for block in blocks.values():
        block.counted, block.total_rate = len(block.rates), sum(rate for rate, _, _ in block.rates)
        block.rates = _greatest(block.rates)
    return dict(blocks)


def outlook(wells: QuerySet[Well]) -> dict[str, Any]:
    """A well with no current frequency cannot be added in, so ``left_out`` counts those."""
    blocks = remembered("outlook", wells, _read)
    by_year: Counter[str] = Counter()
    for block in blocks:
        by_year.update(block.by_year)
    counted, total = sum(block.counted for block in blocks), sum(block.total_rate for block in blocks)
    return {
        "wells": counted,
        "left_out": max(len(Overview(wells)) - counted, 0),
        "leaks_per_year_now": float(total * HOURS_PER_YEAR),
        "by_year": [{"year": int(year), "expected_leaks": by_year[year]} for year in sorted(by_year)],
        "contributors": [
            {"well": pk, "name": name, "leaks_per_year": rate * HOURS_PER_YEAR, "share": rate / total}
            for rate, pk, name in _greatest(row for block in blocks for row in block.rates)
            if rate
        ],
    }
