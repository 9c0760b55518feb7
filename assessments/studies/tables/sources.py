"""Failures and exposure by source."""

from collections.abc import Sequence
from typing import Any

from assessments.studies.tables.refusals import check, check_count
from wells.tables import Column, QuestionError, Reading, Table, fold, read_numbers, read_table

BLANK_MEANINGS = {"none_observed": "None observed: it counts as 0", "not_recorded": "Not recorded: the row is left out"}
_SOURCE = Column(
    "source", "Source", ("source", "name", "fonte", "origem", "plant", "field", "site", "unit", "id"), required=True
)
_FAILURES = Column(
    "failures", "Failures", ("failures", "failure count", "number of failures", "falhas", "events", "failed"), "number"
)
_TIMES = (
    "exposure",
    "demands",
    "trials",
    "tests",
    "time",
    "hours",
    "years",
    "duration",
    "lifetime",
    "exposicao",
    "demandas",
    "tempo",
    "horas",
)
_EXPOSURE = Column("exposure", "Exposure", _TIMES, "number")
_CENSORED = Column("censored", "Censored", ("censored", "censurado", "suspended"))
_NODE = Column("node", "Basic event", ("node", "event", "basic event", "evento"))
_IS_CENSORED = dict.fromkeys(("1", "yes", "y", "true", "sim"), True) | dict.fromkeys(
    ("0", "no", "n", "false", "nao"), False
)


def _by_position(content: bytes, columns: Sequence[Column], reading: Reading) -> Table:
    """Of exactly three columns, those with unknown headings are taken in the documented order."""
    table, keys = read_table(content, columns, reading), [column.key for column in columns[:3]]
    in_order = dict(zip(keys, table.headings, strict=False))
    if len(table.headings) != 3 or table.mapping == in_order or table.mapping.items() - in_order.items():
        return table
    if isinstance(read_numbers([table.headings[2]], "point")[0], float):
        return table
    again = read_table(content, columns, reading.model_copy(update={"columns": in_order}))
    again.notes += [
        f"The column {heading} is read as the {key}." for key, heading in in_order.items() if key not in table.mapping
    ]
    return again


def _check_counts(table: Table, keys: Sequence[str], likelihood: str, blank: str | None) -> None:
    _need(table, _EXPOSURE)
    for record in [
        r for r in table.records if r.is_sound and all(r.values[key] is None for key in ("exposure", *keys))
    ]:
        table.records.remove(record)
        table.notes.append(f"Row {record.row} has neither failures nor exposure, and was left out.")
    for record in table.records:
        exposure = record.values["exposure"]
        if record.is_sound and (exposure is None or exposure <= 0):
            table.refuse(record, "exposure", "The exposure must be above 0.")
        for key in keys:
            count = record.values[key]
            if check_count(table, record, key) and likelihood == "binomial" and count and exposure and count > exposure:
                table.refuse(
                    record,
                    key,
                    f"{count:g} failures in {exposure:g} demands cannot be binomial. If the exposure is a time, use the Poisson model.",
                )
    check(table)
    first = next((record.row for record in table.records if any(record.values[key] is None for key in keys)), None)
    if first and blank not in BLANK_MEANINGS:
        raise QuestionError(
            "_blank", f"Row {first} has a dash or blank for its failures. What does that mean?", BLANK_MEANINGS
        )


def _row(values: dict[str, Any], key: str) -> dict[str, Any]:
    return {
        "name": values["source"],
        "failures": None if values[key] is None else int(values[key]),
        "exposure": values["exposure"],
    }


def _need(table: Table, column: Column) -> None:
    if column.key not in table.mapping and not table.questions:
        raise QuestionError(
            column.key,
            f"No heading was recognised as '{column.label}'. Which column is it?",
            {h: h for h in table.headings},
        )


def read_sources(
    content: bytes, likelihood: str, reading: Reading, blank: str | None
) -> tuple[list[dict[str, Any]], list[str]]:
    table = _by_position(content, [_SOURCE, _FAILURES, _EXPOSURE, _CENSORED], reading)
    if "censored" in table.mapping and "failures" not in table.mapping:
        for record in table.records:
            if (censored := _IS_CENSORED.get(fold(record.values["censored"] or ""))) is None:
                table.refuse(record, "censored", "Write yes or no.")
            record.values["failures"] = int(not censored)
    else:
        _need(table, _FAILURES)
    _check_counts(table, ["failures"], likelihood, blank)
    rows = [_row(record.values, "failures") for record in table.records]
    return rows, table.notes + ["Rows of the same source are added up."] * (
        len({row["name"] for row in rows}) < len(rows)
    )


def read_records(
    content: bytes, events: Sequence[str], likelihood: str, reading: Reading, blank: str | None
) -> tuple[list[dict[str, Any]], list[str]]:
    """A column of failures for each basic event; or one column that names the event, and one of failures."""
    wide = [Column(f"count {key}", f"Failures of {key}", (key,), "number") for key in events]
    table = read_table(content, [*wide, _SOURCE, _EXPOSURE, _NODE, _FAILURES], reading)
    keys = [column.key for column in wide if column.key in table.mapping]
    if not keys:
        _need(table, _FAILURES)
    _check_counts(table, keys or ["failures"], likelihood, blank)
    rows = [
        {"node": key.removeprefix("count ") if keys else r.values["node"], **_row(r.values, key)}
        for key in keys or ["failures"]
        for r in table.records
    ]
    return rows, table.notes + [
        f"The column {heading} was left out." for heading in table.headings if heading not in table.mapping.values()
    ]
