"""A line of the fleet's table, which pages, exports, REST and reports share."""

from collections.abc import Iterable
from dataclasses import dataclass

from assessments.models import Standing
from assessments.results import staleness, verdicts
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
