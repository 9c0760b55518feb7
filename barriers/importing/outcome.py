"""What became of a file, or would."""

import json
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from typing import Any

import pydantic

from barriers.importing.kind import Options
from riskengine.support.schema import iso
from wells.tables import CellError, Record, Table


def as_read(record: Record) -> dict[str, Any]:
    return {key: iso(value) if isinstance(value, datetime) else value for key, value in record.values.items()}


@dataclass
class Outcome:
    table: Table
    counts: dict[str, int]
    is_stored: bool = False
    # How rows differ from what is stored.
    changes: list[CellError] = field(default_factory=list)
    # The saved layout that was used, and the options with its choices filled in.
    layout: str = ""
    options: Options | None = None
    # What ``counts`` are of: "cell" where a column for each valve or gauge makes several records of one row.
    counted: str = "row"

    @property
    def errors(self) -> list[CellError]:
        """A question counts as an error, since nothing can be stored until it is answered."""
        table = self.table
        columns = [
            table.mapping.get(one.key)
            or (one.key.partition(":")[2] if one.key.partition(":")[2] in table.headings else None)
            for one in table.questions
        ]
        asked = [
            CellError(None, column, question.text) for column, question in zip(columns, table.questions, strict=True)
        ]
        return asked + sorted(table.errors, key=lambda error: error.row or 0)

    def to_dict(self, most_rows: int | None = None, most_errors: int | None = None) -> dict[str, Any]:
        table = self.table
        return {
            "stored": self.is_stored,
            "counts": self.counts,
            "counted": self.counted,
            "rows": [as_read(record) for record in table.records[:most_rows]],
            "errors": [asdict(error) for error in self.errors[:most_errors]],
            "changes": [asdict(change) for change in self.changes[:most_errors]],
            "questions": [asdict(question) for question in table.questions],
            "offers": [asdict(question) for question in table.offers],
            "notes": table.notes,
            "sheet": table.sheet,
            "header_row": table.header_row,
            "columns": table.mapping,
            "unused": table.unused,
            "layout": self.layout,
        }

    def as_preview(self, most_rows: int, most_errors: int) -> dict[str, Any]:
        """As a job keeps it for a page. It is text, since a database's JSON would sort the choices."""
        first = [replace(record, values=as_read(record)) for record in self.table.records[:most_rows]]
        table = replace(self.table, records=first, errors=self.table.errors[:most_errors], _cells=[])
        short = replace(self, table=table, changes=self.changes[:most_errors])
        return {"preview": pydantic.TypeAdapter(Outcome).dump_json(short).decode()}

    @classmethod
    def of_preview(cls, kept: dict[str, Any]) -> "Outcome":
        return pydantic.TypeAdapter(cls).validate_python(json.loads(kept["preview"]))
