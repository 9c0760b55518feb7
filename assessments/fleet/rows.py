"""A line of the fleet's table, which pages, exports, REST and reports share."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from assessments.models import Standing
from assessments.results import staleness, verdicts
from assessments.results.standings import NOT_IN_USE, NOT_MODELLED, UNKNOWN
from barriers.well_templates.templating import NOT_PRODUCING
from wells.models import Well


@dataclass(frozen=True)
class Row:
    """``standing`` is None for a well that has never had a result."""

    well: Well
    verdict: verdicts.Verdict
    status: str
    standing: Standing | None

    @property
    def stale(self) -> bool:
        return self.status not in ("current", "not_modelled")


def _last_result(well: Well) -> Standing | None:
    """A first computation that failed leaves a standing with no figures, whose zeros must not be shown."""
    standing = staleness.standing_of(well)
    return standing if standing and standing.region else None


def rows_now(wells: Iterable[Well]) -> list[Row]:
    """Each well must have been fetched with its standing."""
    wells = list(wells)
    judged = verdicts.judge(wells)
    return [Row(well, judged[well.pk], staleness.status_of(well), _last_result(well)) for well in wells]


def _urgency(row: Row) -> int:
    if row.standing and row.standing.urgency is not None:
        urgency = row.standing.urgency
    elif row.well.modelled:
        urgency = UNKNOWN
    else:
        urgency = NOT_IN_USE if row.well.register_status in NOT_PRODUCING else NOT_MODELLED
    is_above_limit = any(finding.code == "annulus_above_limit" for finding in row.verdict.findings)
    return min(urgency, 1) if is_above_limit else urgency


def by_urgency(rows: Iterable[Row]) -> list[Row]:
    """The order of ``listing.urgency_keys``, for an earlier day's rows, which are not stored. A test holds them equal."""

    def place(row: Row) -> tuple[Any, ...]:
        standing = row.standing or Standing(frequency_per_hour=0)
        days = math.inf if standing.days_to_limit is None else standing.days_to_limit
        frequency = math.inf if standing.frequency_per_hour is None else standing.frequency_per_hour
        return row.verdict.rank, standing.is_secured, _urgency(row), days, -frequency, row.well.key, row.well.pk

    return sorted(rows, key=place)
