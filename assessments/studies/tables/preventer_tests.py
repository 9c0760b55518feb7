"""A preventer's test findings and service records, as rigs keep them."""

import re
from typing import Any

from assessments.studies.tables.refusals import check, check_count
from riskengine import InputError
from riskengine.doors.study_editing import STATES
from riskengine.support.spelling import counted, spoken
from wells.tables import LEAVE_OUT, Column, QuestionError, Reading, Record, Table, fold, read_table

Document = dict[str, Any]
Answers = dict[str, str]

_COMPONENT = Column("component", "Component", ("component", "equipment", "item", "part", "componente", "equipamento"))
_NOTE = Column(
    "note", "Note", ("note", "notes", "comment", "comments", "remark", "remarks", "observacao", "observacoes")
)
_TEST = Column("test", "Test", ("test no", "test number", "test #", "test", "interval", "teste", "intervalo"))
_DATE = Column("date", "Date", ("test date", "date", "data do teste", "data"), "time")
_FOUND = Column(
    "found", "Found", ("found", "finding", "result", "test result", "state", "status", "resultado", "estado")
)
_FAILURES = Column(
    "failures", "Failures", ("failures", "number of failures", "failed tests", "failed", "falhas"), "number", True
)
_HOURS = Column("hours", "Hours in service", ("hours", "service hours", "operating hours", "horas"), "number")
_DAYS = Column("days", "Days in service", ("service days", "bop days", "dias em servico"), "number")
_TESTS = Column("tests", "Tests", ("tests", "number of tests", "or tests", "testes"), "number")
_BETWEEN = Column(
    "between",
    "Days between tests",
    ("days between them", "test interval days", "interval days", "dias entre testes"),
    "number",
)
_NUMBERED = re.compile(r"(?:t|test|teste|no\.?)? ?#?(\d{1,6})(?:[.,]0{1,2})?", re.IGNORECASE)
_WORDS = {
    fold(word): state
    for state, words in {
        "sound": ("sound", "pass", "passed", "ok", "good", "aprovado"),
        "degraded_1": ("degraded 1", "DS1", "degradado 1"),
        "degraded_2": ("degraded 2", "DS2", "degradado 2"),
        "failed": ("failed", "fail", "failure", "reprovado", "falha", "falhou"),
    }.items()
    for word in words
}
_STATES = {state: state.replace("_", " ").capitalize() for state in STATES}
_FIRST = {"1": "Test 1, at the end of the first interval", "0": "The start of the campaign: leave its rows out"}
_TWICE = {"worst": "The worst finding", "last": "The last one, such as the retest after a repair"}


def _answer(answers: Answers, key: str, text: str, choices: dict[str, str]) -> str:
    if answers.get(key) not in choices:
        raise QuestionError(key, text, choices)
    return answers[key]


def _parts(model: Document) -> dict[str, str]:
    return {part["id"]: part.get("name") or part["id"] for part in model["components"] if "id" in part}


def _named(typed: str, parts: dict[str, str]) -> str | None:
    """The one component that has this id or name."""
    alike = [key for key, name in parts.items() if fold(typed) and fold(typed) in (fold(key), fold(name))]
    return typed if typed in parts else alike[0] if len(alike) == 1 else None


def spelled_out(model: Document) -> Document:
    """Pasted rows may give a component's name for its id, and pass or fail for a state."""

    def row(typed: Document) -> Document:
        meant = {
            "component": _named(typed.get("component", ""), _parts(model)),
            "state": _WORDS.get(fold(typed.get("state", ""))),
        }
        return typed | {key: value for key, value in meant.items() if value}

    return model | {key: list(map(row, model[key])) for key in ("findings", "records")}


def _component(table: Table, record: Record, parts: dict[str, str], answers: Answers) -> str | None:
    if not (typed := record.values["component"]):
        table.refuse(record, "component", "Name the component.")
        return None
    question = f"The study has no component '{typed}' (row {record.row}). Which is it?"
    choices = parts | {LEAVE_OUT: "None: leave its rows out"}
    found = _named(typed, parts) or _answer(answers, f"_component {typed}", question, choices)
    if found in parts:
        return found
    table.note(f"The rows of '{typed}' were left out.")
    return None


def _state(table: Table, record: Record, typed: str, answers: Answers) -> str | None:
    question = f"What does the result '{typed}' (row {record.row}) mean?"
    choices = _STATES | {LEAVE_OUT: "Not tested: leave it out"}
    found = _WORDS.get(fold(typed)) or _answer(answers, f"_result {typed}", question, choices)
    if found != LEAVE_OUT:
        return found
    table.note(f"The results '{typed}' were left out.")
    return None


def _need(table: Table, column: Column, what: str) -> None:
    if column.key not in table.mapping:
        raise QuestionError(column.key, f"Which column gives {what}?", {h: h for h in table.headings})


def _number_by_date(table: Table, interval_days: float, answers: Answers) -> None:
    """Each date goes to the test that is due nearest to it."""
    for record in table.records:
        if not record.values["date"]:
            table.refuse(record, "date", "Give the date of the test.")
    check(table)
    first = min(record.values["date"].date() for record in table.records)
    offset = int(_answer(answers, "_first", f"The first date is {spoken(first)}. Which test is that?", _FIRST))
    for record in table.records:
        record.values["test"] = offset + int((record.values["date"].date() - first).days / interval_days + 0.5)
    table.note(f"Each date went to the nearest of the tests that are due every {interval_days:g} days.")
    if "test" in table.mapping:
        table.note(f"The column {table.mapping['test']} holds no numbers, and was not used.")
    table.records.sort(key=lambda record: record.values["date"].replace(tzinfo=None))
    if starting := [record for record in table.records if not record.values["test"]]:
        table.note(f"{counted(len(starting), 'row')} from the start of the campaign, left out.")
        table.records = table.records[len(starting) :]


def _number_tests(table: Table, model: Document, answers: Answers) -> None:
    for record in table.records:
        record.values["test"] = (number := _NUMBERED.fullmatch(record.values["test"] or "")) and int(number[1])
    # A column named Test may hold the kind of test, and not its number.
    by_date = "date" in table.mapping and all(record.values["test"] is None for record in table.records)
    if by_date:
        _number_by_date(table, _interval_days(model), answers)
    else:
        _need(table, _TEST, "the number of the test")
    for record in table.records:
        key, test = "date" if by_date else "test", record.values["test"]
        if not test:
            table.refuse(record, key, "Tests are numbered 1, 2, 3 and so on.")
        elif test > model["intervals"]:
            table.refuse(record, key, f"This is test {test}, and the campaign has {model['intervals']} intervals.")


def _interval_days(model: Document) -> float:
    if not (days := float(model["interval_days"])) >= 0.5:
        raise InputError("Must be at least 0.5.", "interval_days")
    return days


def read_findings(
    content: bytes, model: Document, reading: Reading, answers: Answers
) -> tuple[list[Document], list[str]]:
    """A row for each test and component; or a row for each test, and a column for each component."""
    parts = _parts(model)
    wide = {key: Column(f"result {key}", name, (key, name)) for key, name in parts.items()}
    table = read_table(content, [_TEST, _DATE, _COMPONENT, _FOUND, _NOTE, *wide.values()], reading)
    check(table)
    columns = {key: c.key for key, c in wide.items() if c.key in table.mapping and "component" not in table.mapping}
    if not columns:
        _need(table, _COMPONENT, "the component")
        _need(table, _FOUND, "the result of the test")
    _number_tests(table, model, answers)
    check(table)
    findings: dict[tuple[int, str], Document] = {}
    for record in table.records:
        test = record.values["test"]
        own = columns or ({key: "found"} if (key := _component(table, record, parts, answers)) else {})
        for component, column in own.items():
            if not (typed := record.values[column]):
                table.note("Where a result is blank, the component is taken as not tested.")
            elif state := _state(table, record, typed, answers):
                new = {"interval": test, "component": component, "state": state, "note": record.values["note"] or ""}
                findings[test, component] = _kept(findings.get((test, component), new), new, record, answers)
    check(table)
    return list(findings.values()), [*table.notes, "A pass is read as sound."]


def _kept(old: Document, new: Document, record: Record, answers: Answers) -> Document:
    if old["state"] == new["state"]:
        return old
    question = f"Row {record.row} gives {new['component']} a second result at test {new['interval']}. Which counts?"
    if _answer(answers, "_twice", question, _TWICE) == "last":
        return new
    return max(old, new, key=lambda finding: STATES.index(finding["state"]))


def read_service_records(
    content: bytes, model: Document, reading: Reading, answers: Answers
) -> tuple[list[Document], list[str]]:
    """Failures in a time in service, or in a number of tests."""
    table = read_table(content, [_COMPONENT, _FAILURES, _HOURS, _DAYS, _TESTS, _BETWEEN, _NOTE], reading)
    check(table)
    _need(table, _COMPONENT, "the component")
    if not table.mapping.keys() & {"days", "tests"}:
        _need(table, _HOURS, "the hours in service")
    rows, parts = [], _parts(model)
    for record in table.records:
        values = record.values
        if not (component := _component(table, record, parts, answers)):
            continue
        if values["failures"] is None:
            table.refuse(record, "failures", "Write 0 if there were none.")
        for key in ("failures", "tests"):
            check_count(table, record, key)
        hours = values["hours"] if values["days"] is None or values["hours"] else 24 * values["days"]
        if not hours and not values["tests"]:
            key = next(key for key in ("hours", "days", "tests") if key in table.mapping)
            table.refuse(record, key, "Give the time in service, or the number of tests.")
        counts = {key: None if values[key] is None else int(values[key]) for key in ("failures", "tests")}
        rows.append(
            {
                "component": component,
                **counts,
                "hours": hours,
                "days_between_tests": values["between"],
                "note": values["note"],
            }
        )
    check(table)
    return rows, table.notes
