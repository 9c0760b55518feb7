"""Tables that are safe to open in a spreadsheet and read back unchanged."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, date, datetime, time
from itertools import chain
from typing import Any

from riskengine import InputError, TooLargeError

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
# Text that a spreadsheet would run. Leading apostrophes count too, so that adding one can always be undone.
FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")
_SHEET_ROWS = 1_048_576
_CELL_LETTERS = 32_766


class _Exact(float):
    """XlsxWriter prints 16 digits, and some floats need 17."""

    def __format__(self, _: str) -> str:
        return repr(float(self))


def _plain(cell: Any) -> Any:
    if isinstance(cell, datetime):
        cell = cell.astimezone(UTC).replace(tzinfo=None) if cell.tzinfo else cell
        return cell.date() if cell.time() == time() else cell
    return str(cell) if isinstance(cell, float) and not math.isfinite(cell) else cell


def _csv_cell(cell: Any) -> Any:
    if isinstance(cell, str) and FORMULA.match(cell):
        return "'" + cell
    return repr(float(cell)).removesuffix(".0") if isinstance(cell, float) else cell


def _csv(rows: Iterable[Sequence[Any]]) -> bytes:
    text = io.StringIO()
    # Where Excel splits at semicolons, an unquoted one could start a cell that holds a formula.
    plain, quoted = csv.writer(text), csv.writer(text, quoting=csv.QUOTE_ALL)
    for row in rows:
        cells = [_csv_cell(_plain(cell)) for cell in row]
        splits = any(isinstance(cell, str) and (";" in cell or "\t" in cell) for cell in cells)
        (quoted if splits else plain).writerow(cells)
    return text.getvalue().encode("utf-8-sig")


def _fill(sheet: Any, headings: Sequence[str], rows: Iterable[Sequence[Any]], looks: Sequence[Any]) -> None:
    bold, day, moment = looks
    widths = [len(heading) for heading in headings]
    sheet.freeze_panes(1, 0)
    for x, heading in enumerate(headings):
        sheet.write_string(0, x, _as_text(heading), bold)
    for y, row in enumerate(rows, 1):
        if y >= _SHEET_ROWS:
            raise TooLargeError(f"A sheet holds at most {_SHEET_ROWS:,} rows. Export as CSV.")
        for x, cell in enumerate(map(_plain, row)):
            # A sheet's dates begin in 1900 and lose fractions of a second.
            if isinstance(cell, date) and cell.year > 1900 and not getattr(cell, "microsecond", 0):
                sheet.write_datetime(y, x, cell, moment if isinstance(cell, datetime) else day)
            elif isinstance(cell, float) or (type(cell) is int and abs(cell) < 10**15):
                sheet.write_number(y, x, _Exact(cell))
            elif cell is not None and cell != "":
                sheet.write_string(y, x, text := _as_text(str(cell)))
                if x < len(widths):
                    widths[x] = max(widths[x], len(text))
    for x, width in enumerate(widths):
        sheet.set_column(x, x, min(max(19, width + 2), 60))


def _as_text(text: str) -> str:
    if len(text) > _CELL_LETTERS:
        return text[: _CELL_LETTERS - 50] + "… (cut short: a cell holds no more)"
    # XlsxWriter would pass text of this shape through as markup.
    return text + " " if text.startswith("<r>") else text


def write_workbook(tables: Mapping[str, tuple[Sequence[str], Iterable[Sequence[Any]]]]) -> bytes:
    """A sheet of each name, with its headings and rows. Names are cut to the 31 letters that a sheet's may have."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as book:
        styles = [{"bold": True}, {"num_format": "yyyy-mm-dd"}, {"num_format": "yyyy-mm-dd hh:mm:ss"}]
        looks = list(map(book.add_format, styles))
        for name, (headings, rows) in tables.items():
            _fill(book.add_worksheet(name[:31]), headings, rows, looks)
    return content.getvalue()


def write_table(headings: Sequence[str], rows: Iterable[Sequence[Any]], format: str) -> bytes:
    """Cells are text, numbers, dates, times (written in UTC) or None."""
    if format not in CONTENT_TYPES:
        raise InputError("The format must be csv or xlsx.", "format")
    return _csv(chain([headings], rows)) if format == "csv" else write_workbook({"Sheet1": (headings, rows)})
