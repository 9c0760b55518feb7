from riskengine import InputError, Problem
from wells.tables import QuestionError, Record, Table

# Marks the key of a question that is answered in ``Reading.answers``.
BY_ANSWER = "_reading "


def check_count(table: Table, record: Record, key: str) -> bool:
    """Refuses a cell that is neither empty nor a count, and says whether it passed."""
    if (count := record.values[key]) is not None and (count < 0 or count % 1):
        table.refuse(record, key, f"{count:g} is not a count.")
        return False
    return True


def check(table: Table) -> None:
    """A study takes a table whole or not at all."""
    if table.questions:
        first = table.questions[0]
        raise QuestionError(BY_ANSWER * first.by_answer + first.key, first.text, first.choices)
    if table.errors:
        raise InputError(
            Problem(error.place, error.message) for error in sorted(table.errors, key=lambda e: e.row or 0)
        )
    if not table.records:
        raise InputError("The table has headings and no rows.")
