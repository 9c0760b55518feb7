"""The leaks that a fleet can expect, summed from its wells' current results."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from typing import Any

from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast
from pydantic_core import from_json

from assessments.fleet.overview import Overview
from assessments.fleet.remembering import raw_rows, remembered
from assessments.results import rolled, staleness
from riskengine.doors.well_definitions import HOURS_PER_YEAR
from wells.models import Well

_CONTRIBUTORS = 8


@dataclass(frozen=True)
class _Block:
    counted: int
    total_rate: float
    by_year: Counter[str]
    # The frequency, id and name of each.
    greatest: list[tuple[float, int, str]]


def _greatest(rates: Iterable[tuple[float, int, str]]) -> list[tuple[float, int, str]]:
    return heapq.nsmallest(_CONTRIBUTORS, rates, key=lambda row: (-row[0], row[1]))


def _parsed(texts: Iterable[str | None]) -> list[Any]:
    """The standard library's parser would take most of the time of a reading."""
    return [text and from_json(text) for text in texts]


def _added(risks: Iterable[Mapping[str, float]]) -> Counter[str]:
    """Wells that span the same years are added column by column."""
    alike = defaultdict(list)
    for risk in risks:
        alike[tuple(risk)].append(risk.values())
    total: Counter[str] = Counter()
    for years, rows in alike.items():
        total.update(dict(zip(years, map(sum, zip(*rows, strict=True)), strict=True)))
    return total


def _read(wells: QuerySet[Well]) -> dict[int, _Block]:
    counted = wells.exclude(staleness.stale_condition()).filter(standing__frequency_per_hour__isnull=False)
    documents = [Cast(column, TextField()) for column in ("detail__risk_by_year", "ahead__risk_past_life")]
    rows = raw_rows(counted, "standing__frequency_per_hour", "pk", "name", "standing__solved_on", *documents)
    blocks = {}
    for block, own in groupby(rows, itemgetter(0)):
        _, rates, ids, names, solved_on, solved, daily = zip(*own, strict=True)
        by_year = _added(map(rolled.risk_by_year, _parsed(solved), solved_on, _parsed(daily)))
        blocks[block] = _Block(len(ids), sum(rates), by_year, _greatest(zip(rates, ids, names, strict=True)))
    return blocks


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
            for rate, pk, name in _greatest(row for block in blocks for row in block.greatest)
            if rate
        ],
    }
