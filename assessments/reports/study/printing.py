"""Sections on paper. What does not fit is in the workbook, and the page says so."""

import math
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import chain
from typing import Any

from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import CondPageBreak, Spacer

from assessments.reports.paper import MUTED, REGULAR, WIDTH, Floating, printable, table, text
from assessments.reports.study.sections import Section
from riskengine.support.spelling import spoken

_MOST_ROWS, _MOST_CELLS, _MOST_LETTERS = 300, 3000, 1000
# In points: a row's height, the most that a column asks for, and the least to which its text is wrapped.
_ROW, _COLUMN, _WRAPPED = 15, 170, 80
_ROWS_KEPT_TOGETHER, _ROWS_WORTH_FOLDING = 5, 45


def _spelled(cell: Any, section: Section) -> str:
    if isinstance(cell, float):
        return section.spelled(cell)
    words = spoken(cell) if isinstance(cell, date) else "" if cell is None else str(cell)
    return words if len(words) <= _MOST_LETTERS else f"{words[:_MOST_LETTERS]}… (the rest is in the workbook)"


def _width(heading: str, cells: Sequence[str]) -> float:
    return (
        min(max(stringWidth(printable(words[:80]), REGULAR, 8.5) for words in {*heading.split(), *cells}), _COLUMN) + 9
    )


def _bands(widths: dict[int, float], keys: int) -> Iterator[dict[int, float]]:
    """The columns of each table that a wide one is split into, with their widths. Only long text is made to wrap."""
    least, columns = {x: min(width, _WRAPPED) for x, width in widths.items()}, list(widths)
    bands = [columns[:keys]]
    for x in columns[keys:]:
        if sum(least[other] for other in (*bands[-1], x)) > WIDTH:
            bands.append(columns[:keys])
        bands[-1].append(x)
    for band in bands:
        needed, wanted = (sum(of[x] for x in band) for of in (least, widths))
        granted = (WIDTH - needed) / (wanted - needed) if wanted > WIDTH else 1
        yield {x: least[x] + granted * (widths[x] - least[x]) for x in band}


def _folded(headings: list[str], rows: list[list[str]], widths: list[float]) -> Any:
    """A long, narrow table goes on in a second and a third column of the page."""
    widths = [*widths[:-1], widths[-1] + 20]
    folds = min(max(int(WIDTH / sum(widths)), 1), 3) if len(rows) > _ROWS_WORTH_FOLDING else 1
    length = math.ceil(len(rows) / folds)
    rows = rows + [[""] * len(headings)] * (folds * length - len(rows))
    return table(headings * folds, [list(chain(*rows[y::length])) for y in range(length)], widths * folds)


def _tables(section: Section) -> Iterator[Any]:
    most = min(_MOST_ROWS, _MOST_CELLS // len(section.headings))
    rows = [[_spelled(cell, section) for cell in row] for row in section.rows[:most]]
    columns = enumerate(zip(section.headings, zip(*rows, strict=True), strict=True))
    widths = {x: _width(heading, cells) for x, (heading, cells) in columns if any(cells) or x < section.keys}
    for index, band in enumerate(_bands(widths, section.keys)):
        if index:
            yield from (Spacer(0, 8), CondPageBreak(3 * _ROW))
        headings, shares = [section.headings[x] for x in band], list(band.values())
        yield (_folded if section.may_fold else table)(headings, [[row[x] for x in band] for row in rows], shares)
    if len(section.rows) > most:
        yield text(
            f"These are the first {most:,} of {len(section.rows):,} rows. The workbook has them all.", colour=MUTED
        )


def printed(part: str, sections: Sequence[Section]) -> Iterator[Any]:
    for index, section in enumerate(section for section in sections if section.on_paper != "nothing"):
        drawn = section.chart() if section.chart else None
        charts = list(filter(None, drawn if isinstance(drawn, list) else [drawn]))
        if section.on_paper == "chart" and not charts:
            continue
        opening = (
            charts[0].height
            if section.on_paper == "chart"
            else _ROW * (1 + min(len(section.rows), _ROWS_KEPT_TOGETHER))
        )
        yield CondPageBreak(opening + _ROW * (2 + bool(section.note) + 2 * (not index)))
        if not index:
            yield text(part, "heading")
        yield text(section.title, "entry")
        if section.note:
            yield text(section.note, colour=MUTED)
        yield from map(Floating, charts)
        if section.on_paper == "table":
            yield from _tables(section)
