from collections.abc import Sequence
from typing import Any

from assessments.studies.tables.refusals import check, check_count
from wells.tables import Column, Reading, read_table

_PERIOD = Column(
    "period",
    "Period",
    ("period", "year", "time", "time/year", "month", "quarter", "date", "periodo", "ano"),
    required=True,
)


def read_counts(
    content: bytes, consequences: Sequence[str], reading: Reading
) -> tuple[list[dict[str, Any]], list[str]]:
    """A row for each period and a column for each consequence; and notes on how it was read."""
    columns = [Column(f"count {name}", f"Count of {name}", (name,), "number", required=True) for name in consequences]
    table = read_table(content, [_PERIOD, *columns], reading)
    for record in table.records:
        for column in columns:
            check_count(table, record, column.key)
    check(table)
    periods = [
        {"name": r.values["period"], "counts": {name: int(r.values[f"count {name}"]) for name in consequences}}
        for r in table.records
    ]
    return periods, table.notes
