from riskengine import InputError, Problem
from wells.tables import QuestionError, Table

# Marks the key of a question that is answered in ``Reading.answers``.
BY_ANSWER = "_reading "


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
