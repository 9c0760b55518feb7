"""The one reader and writer of tables. It knows nothing of Django or of wells."""

from wells.tables._cells import fold, is_blank, text_of
from wells.tables._dates import looks_like_a_date, read_dates, read_times
from wells.tables._files import read_sheets
from wells.tables._headings import answers_from, columns_from
from wells.tables._numbers import read_numbers
from wells.tables._parts import Heading, parts_of, words_of
from wells.tables._reading import name_unused, read_table, tables_in
from wells.tables._shapes import (
    HEADER_SEARCH,
    MAX_BYTES,
    MAX_ROWS,
    CellError,
    Column,
    Question,
    QuestionError,
    Reading,
    Sheet,
)
from wells.tables._table import LEAVE_OUT, Record, Table
from wells.tables._values import ask_unit, spreadsheet_fault, unit_in_heading, unit_of_column
from wells.tables._writing import CONTENT_TYPES, write_table, write_workbook
from wells.tables._zones import find_zone, instants_of, second_passes, zone_named, zone_names

__all__ = [
    "CONTENT_TYPES",
    "HEADER_SEARCH",
    "LEAVE_OUT",
    "MAX_BYTES",
    "MAX_ROWS",
    "CellError",
    "Column",
    "Heading",
    "Question",
    "QuestionError",
    "Reading",
    "Record",
    "Sheet",
    "Table",
    "answers_from",
    "ask_unit",
    "columns_from",
    "find_zone",
    "fold",
    "instants_of",
    "is_blank",
    "looks_like_a_date",
    "name_unused",
    "parts_of",
    "read_dates",
    "read_numbers",
    "read_sheets",
    "read_table",
    "read_times",
    "second_passes",
    "spreadsheet_fault",
    "tables_in",
    "text_of",
    "unit_in_heading",
    "unit_of_column",
    "words_of",
    "write_table",
    "write_workbook",
    "zone_named",
    "zone_names",
]
