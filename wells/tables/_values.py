"""A column's cells as values. Nothing is read by a default unit, and no code is taken for a value."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, date, datetime
from typing import Any

from riskengine.support import units
from wells.tables._cells import NO_RESULT, SHEET_ERROR, text_of
from wells.tables._dates import read_times
from wells.tables._headings import strange_remarks
from wells.tables._numbers import read_numbers
from wells.tables._parts import parts_of
from wells.tables._shapes import Column, Reading
from wells.tables._table import LEAVE_OUT, Table
from wells.tables._zones import SUMMER_CLOCKS, find_zone, instants_of, zone_named

# From a thousand up. Sizes and coordinates, which are read as text, lie below that.
_ROUNDED = re.compile(r"\d([.,]\d+)?[eE]\+(?!0[0-2])\d\d")
_NULL_DATE = re.compile(r"(0001-01-01|1753-01-01|1899-12-3[01]|190[014]-01-01|1970-01-01|9999-12-31)")
_NULL_DATE_TEXT = re.compile(
    r"(0|0000-00-00|1900-01-00|00?[/.]0?1[/.]1900|0?1/00?/1900|00/00/0000)( 0?0:00(:00)?)?|00:00:00"
)
_CODES = {32767, -32767, -32768, 65535, 2147483647, -2147483648, -99, -99.9, -99.99, -999.25}
_NINES = re.compile(r"-?9{3,}(\.9+)?")
_NUMBER_AND_UNIT = re.compile(r"([-+−]?[\d.,]+) ?([^\d\s.,].{0,19})")
_STATES = re.compile(
    r"(?i)\[-?\d+\].*|bad( input| value| total| data| output)?|set to bad|i/?o timeout|no (good )?(data|sample|result|value)"
    r"|comm fail(ure)?|shutdown|pt created|scan off|calc (failed|off)|configure|(over|under) ?range|intf shut|out of serv(ice)?"
    r"|arc off-line|not connect(ed)?|unit down|equip fail|tag not found|error|failed|off ?line|invalid( data)?|doubtful|timeout"
)


def _text(cell: Any) -> str | ValueError | None:
    text = text_of(cell)
    if "E+" in text.upper() and _ROUNDED.fullmatch(text):
        return ValueError(f"'{text}' is an identifier that a spreadsheet has rounded. Format its column as text.")
    if "\ufffd" in text:
        return ValueError(f"'{text[:40]}' has lost a letter to a wrong encoding. Type it again.")
    return text.replace("\r\n", "\n") or None


def _as_offset(table: Table, heading: str, zone: str, values: Sequence[Any]) -> str:
    """Over summer dates, "CET" may be meant strictly, or as whatever the clocks show."""
    if not (clock := SUMMER_CLOCKS.get(zone.casefold())):
        return zone
    local = {at.replace(minute=0, second=0) for at in values if isinstance(at, datetime) and not at.tzinfo}
    if not any(zone_named(clock).dst(at) for at in local):
        return zone
    choices = {zone: f"{zone} all year round", clock: f"With summer time, as in {clock}"}
    return table.ask(f"zone:{heading}", f"Do the times in '{heading}' follow summer time?", choices) or zone


def _is_null_date(text: str, value: Any) -> bool:
    if isinstance(value, datetime):
        return bool(_NULL_DATE.match(value.isoformat()))
    return bool(_NULL_DATE_TEXT.fullmatch(text) or _NULL_DATE.match(text))


def _dates(table: Table, column: Column, heading: str, reading: Reading) -> list[Any]:
    cells = table.cells(heading)
    values: list[Any] = read_times(cells, reading.date_order, heading)
    days = [cell.day for cell in cells if isinstance(cell, date)]
    if days and max(days) <= 12 and any(isinstance(cell, str) and cell.count("/") == 2 for cell in cells):
        table.notes.append(f"{heading} mixes dates and text. Check that the spreadsheet did not swap day and month.")
    suspects = (
        i for i, at in enumerate(values) if at is not None and not (isinstance(at, datetime) and 1970 < at.year < 9999)
    )
    if null := [index for index in suspects if _is_null_date(text_of(cells[index]), values[index])]:
        shown = ", ".join(list(dict.fromkeys(text_of(cells[index]) for index in null))[:4])
        text = f"'{heading}' holds {shown}. Databases and spreadsheets write such dates for none. What are they here?"
        if table.ask(f"null_dates:{heading}", text, {"blank": "No date", "real": "Real dates"}) != "real":
            for index in null:
                values[index] = None
    stated = table.units.get(heading, "").strip("()[] ")
    if zone := parts_of(heading).zone or (stated if find_zone(stated) else ""):
        table.zone_of[column.key] = _as_offset(table, heading, zone, values)
    if column.type == "date":
        own = zone_named(table.zone_of.get(column.key, "UTC"))
        for index, at in enumerate(values):
            if isinstance(at, datetime) and not at.tzinfo:
                values[index] = next(iter(instants_of(at, own) if 1 < at.year < 9999 else ()), at.replace(tzinfo=UTC))
    return values


def unit_in_heading(table: Table, heading: str, quantities: Sequence[str]) -> units.Unit | None:
    """From the heading, or the row of units under it."""
    own = parts_of(heading).unit
    return own if own and own.quantity in quantities else units.find_unit(table.units.get(heading, ""), *quantities)


def ask_unit(table: Table, heading: str, quantities: Sequence[str], why: str, default: str | None = None) -> str | None:
    """The name of a unit, or that the column is left out."""
    key, names = f"unit:{heading}", units.names_of(*quantities)
    names += ["bar(a)", "psi(a)", "kPa(a)"] * ("pressure" in quantities)
    if typed := units.find_unit(table.answers.get(key, ""), *quantities):
        table.answers[key] = typed.name
        names.append(typed.name)
    choices = {name: name for name in names} | {LEAVE_OUT: "Leave this column out"}
    return table.ask(key, f"{why} What is its unit?", choices, default)


def unit_of_column(table: Table, key: str, *quantities: str) -> units.Unit | None:
    """The one that its heading names, or else that the user does. None until then, and if the column is left out."""
    heading = table.mapping[key]
    if key in table.unit_of:
        return table.unit_of[key]
    return units.find_unit(ask_unit(table, heading, quantities, f"'{heading}' names no unit.") or "", *quantities)


def _is_understood(table: Table, column: Column, heading: str, is_chosen: bool) -> bool:
    """Notes the column's unit, and asks about whatever else its heading says."""
    strange = strange_remarks(column, heading)
    if column.quantities and (unit := unit_in_heading(table, heading, column.quantities)):
        table.unit_of[column.key] = unit
    elif column.quantities and (strange := strange or list(filter(None, [table.units.get(heading, "").strip("-")]))):
        answer = ask_unit(table, heading, column.quantities, f"'{strange[0]}' in '{heading}' is no unit that is known.")
        if answer not in (None, LEAVE_OUT):
            table.unit_of[column.key] = units.unit_named(answer, *column.quantities)
        return answer != LEAVE_OUT
    if not strange or is_chosen:
        return True
    choices = {"use": f"Read it as the {column.label.lower()}"} | (
        {} if column.required else {LEAVE_OUT: "Leave this column out"}
    )
    # A remark on a date can make it another date. One on a name or a count seldom changes it.
    default = None if column.quantities or column.type in ("date", "time") else "use"
    answer = table.ask(f"heading:{heading}", f"'{strange[0]}' in '{heading}' is not understood.", choices, default)
    if answer == "use":
        table.note(
            f"'{strange[0]}' in '{heading}' is not understood. The column is read as the {column.label.lower()}."
        )
    return answer != LEAVE_OUT


def _without_unit(table: Table, column: Column, heading: str, cells: list[Any]) -> list[Any]:
    """Cells such as "41 bar", where all name the same unit and the heading no other."""
    split = {text: _NUMBER_AND_UNIT.fullmatch(text.strip()) for text in set(cells) if isinstance(text, str)}
    found = {
        text: (parts[1], unit)
        for text, parts in split.items()
        if parts and (unit := units.find_unit(parts[2], *column.quantities))
    }
    named = {unit for _, unit in found.values()}
    if len(named) != 1:
        return cells
    if column.key not in table.unit_of and any(
        cell not in found and re.search("[1-9]", text_of(cell)) for cell in cells
    ):
        # The cells that name a unit may do so because theirs is the odd one.
        answer = ask_unit(table, heading, column.quantities, f"Only some cells of '{heading}' name a unit.")
        if answer in (None, LEAVE_OUT):
            table.note(f"'{heading}' is left out, for want of a unit.")
            return [""] * len(cells)
        table.unit_of[column.key] = units.unit_named(answer, *column.quantities)
    if table.unit_of.setdefault(column.key, *named) not in named:
        return cells
    return [found[cell][0] if cell in found else cell for cell in cells]


def _without_states(table: Table, column: Column, heading: str, cells: list[Any]) -> list[Any]:
    states = {text for text in set(cells) if isinstance(text, str) and _STATES.fullmatch(text.strip())}
    if column.quantities == units.LEAK:
        # Here these tell of the valve, and not of the gauge.
        states = {text for text in states if not re.search("(?i)over|fail", text)}
    if not states:
        return cells
    counts = Counter(cell.strip()[:40] for cell in cells if cell in states)
    shown = ", ".join(f"{word} ({count:,})" for word, count in counts.most_common(8))
    table.notes.append(
        f"Cells of '{heading}' with a historian's words for no value, left out: {counts.total():,}. {shown}."
    )
    return ["" if cell in states else cell for cell in cells]


def _without_codes(table: Table, heading: str, values: list[Any]) -> list[Any]:
    """999 may be a true reading, so a code is suspected only where no other value comes near it."""
    numbers = {value for value in values if isinstance(value, float)}
    large = (value for value in numbers if abs(value) >= 99)
    alike = {value for value in large if value in _CODES or abs(value) >= 1e20 or _NINES.fullmatch(f"{value:.10g}")}
    codes = {code for code in alike if not any(abs(other - code) < abs(code) / 10 for other in numbers - alike)}
    if not codes:
        return values
    shown = ", ".join(f"{code:.10g}" for code in sorted(codes)[:6])
    text = f"'{heading}' holds {shown}. Such numbers look like codes for no value. What are they here?"
    if table.ask(f"codes:{heading}", text, {"blank": "No value: leave them out", "real": "Real values"}) == "real":
        return values
    table.notes.append(f"Codes for no value in '{heading}', left out: {sum(value in codes for value in values):,}.")
    return [None if value in codes else value for value in values]


def _numbers(table: Table, column: Column, heading: str, reading: Reading, separator: str) -> list[Any]:
    cells = table.cells(heading)
    if not column.quantities:
        return read_numbers(cells, reading.decimal, heading, separator)
    cells = _without_unit(table, column, heading, _without_states(table, column, heading, cells))
    return _without_codes(table, heading, read_numbers(cells, reading.decimal, heading, separator))


def spreadsheet_fault(cell: Any) -> ValueError | None:
    if cell == NO_RESULT:
        return ValueError("The formula has no stored result. Open the workbook and save it again.")
    if isinstance(cell, str) and SHEET_ERROR.fullmatch(cell):
        return ValueError(f"The cell holds the spreadsheet error {cell}.")
    return None


def convert(table: Table, column: Column, reading: Reading, separator: str) -> None:
    heading = table.mapping[column.key]
    if not _is_understood(table, column, heading, column.key in reading.columns):
        del table.mapping[column.key]
        return
    cells = table.cells(heading)
    if column.type in ("date", "time"):
        values = _dates(table, column, heading, reading)
    elif column.type == "number":
        values = _numbers(table, column, heading, reading, separator)
    else:
        values = list(map(_text, cells))
    for record, cell, value in zip(table.records, cells, values, strict=True):
        value = spreadsheet_fault(cell) or value
        if value is None and column.required:
            value = ValueError(f"The {column.label.lower()} is missing.")
        if isinstance(value, ValueError):
            table.refuse(record, column.key, str(value))
            value = None
        record.values[column.key] = value
