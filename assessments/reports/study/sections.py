"""What the PDF and the workbook are both made of."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from riskengine.support.spelling import significant

Document = dict[str, Any]
BANDS = {"low": "2.5%", "median": "Median", "high": "97.5%"}


@dataclass
class Section:
    """A table under a title. A cell that is a list is an interval, and its column becomes two."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Any]]
    note: str = ""
    # The rest are for paper, where a long series is drawn and not listed.
    on_paper: Literal["table", "chart", "nothing"] = "table"
    # Gives a drawing, several, or None.
    chart: Callable[[], Any] | None = None
    spelled: Callable[[float], str] = significant
    # How many columns name a row. They are repeated where a wide table is split.
    keys: int = 1
    # A long, narrow table may be set in several columns of the page, unless its order is a ranking.
    may_fold: bool = False

    def __post_init__(self) -> None:
        wide = {x for row in self.rows for x, cell in enumerate(row) if isinstance(cell, list)}
        self.headings = [
            heading + end
            for x, heading in enumerate(self.headings)
            for end in ((", least", ", greatest") if x in wide else ("",))
        ]
        self.rows = [
            [
                end
                for x, cell in enumerate(row)
                for end in (cell if isinstance(cell, list) else [cell] * (1 + (x in wide)))
            ]
            for row in self.rows
        ]


@dataclass(frozen=True)
class Findings:
    """``answer`` is the study's result in a sentence."""

    answer: str
    sections: list[Section]


def listed(title: str, records: Iterable[Mapping[str, Any]], columns: Mapping[str, str], **more: Any) -> Section:
    """``columns`` has the heading for each key."""
    return Section(title, list(columns.values()), [[record[key] for key in columns] for record in records], **more)


def exact(value: float) -> str:
    return f"{value:.10g}"


def chance_in_words(chance: float | list[float]) -> str:
    return " to ".join(dict.fromkeys(map(significant, chance if isinstance(chance, list) else [chance])))
