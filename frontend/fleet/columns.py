"""The columns that the fleet's table can have, beside the well and its verdict."""

from django.http import QueryDict

COLUMNS = {
    "field": "Field",
    "platform": "Platform",
    "type": "Well type",
    "category": "Category",
    "frequency": "Leak frequency",
    "trend": "Two years",
    "failures": "Failures",
    "tests": "Tests overdue",
    "days": "Days to limit",
    "action": "Next action",
}
_USUAL = ("field", "frequency", "trend", "days")


def chosen_columns(query: QueryDict) -> list[str]:
    return [key for key in COLUMNS if key in (query.getlist("column") or _USUAL)]
