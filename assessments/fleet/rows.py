"""A line of the fleet's table, which pages, exports, REST and reports share."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from assessments.models import Standing
from assessments.results import staleness, verdicts
from assessments.results.standings import NOT_MODELLED, UNKNOWN
from wells.models import Well


@dataclass(frozen=True)
class Row:
    well: Well
    verdict: verdicts.Verdict
    status: str
    standing: Standing | None

    @property
    def stale(self) -> bool:
        return self.status not in ("current", "not_modelled")


def rows_now(wells: Iterable[Well]) -> list[Row]:
    """Each well must have been fetched with its standing."""
    wells = list(wells)
    judged = verdicts.judge(wells)
    return [Row(well, judged[well.pk], staleness.status_of(well), staleness.standing_of(well)) for well in wells]


def by_urgency(rows: Iterable[Row]) -> list[Row]:
    """The order of the fleet's table, for rows whose figures are not stored."""

    def place(row: Row) -> tuple[float, ...]:
        standing = row.standing or Standing(urgency=NOT_MODELLED if row.status == "not_modelled" else UNKNOWN)
        is_above_limit = any(finding.code == "annulus_above_limit" for finding in row.verdict.findings)
        urgency = UNKNOWN if standing.urgency is None else standing.urgency
        urgency = min(urgency, 1) if is_above_limit else urgency
        days = math.inf if standing.days_to_limit is None else standing.days_to_limit
        return row.verdict.rank, standing.is_secured, urgency, days, -(standing.frequency_per_hour or 0)

    return sorted(rows, key=place)
