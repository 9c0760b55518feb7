import io
import json
import zipfile

import pytest
from pypdf import PdfReader

from assessments.models import Solution
from riskengine import studies
from tests.assessments.reports.test_reports import lowest_lines, pages
from wells.tables import read_sheets

FORMULA = "=SUM(1,2)<b>&"
ONE_OF_EACH = {
    "platform-leak": "1.34",
    "platform-factors": "A30, A35",
    "platform-precursors": "contradict",
    "macondo": "0.0373",
    "valves": "0.0222",
    "abandonment-imprecise": "0.834",
    "bop-published": "0.9637",
}


def sheets(content):
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        assert not any(b"<f>" in book.read(name) for name in book.namelist())
    return {sheet.name: list(map(tuple, sheet.rows)) for sheet in read_sheets(content)}


def numbers_in(value):
    if isinstance(value, dict | list):
        return {n for item in (value.values() if isinstance(value, dict) else value) for n in numbers_in(item)}
    return {value} if type(value) in (int, float) else set()


def test_every_kind_is_tried():
    assert {studies.example(name).kind for name in ONE_OF_EACH} == set(studies._file.KINDS)


@pytest.mark.parametrize(("name", "words"), ONE_OF_EACH.items())
def test_both_files_hold_the_results_and_every_input(engineer, name, words):
    document = studies.example(name).to_dict() | {"name": FORMULA, "notes": "@once"}
    study = engineer.api("post", "studies/import/", document)["id"]
    printed = engineer.api("get", f"studies/{study}/export/")
    first = PdfReader(io.BytesIO(printed)).pages[0].extract_text()
    assert (first.count(FORMULA), words in first) == (2, True)
    # Reading a PDF is slow, and charts are what leave gaps.
    if name in ("platform-factors", "bop-published"):
        assert min(lowest_lines(printed)) > 0.5
    book = sheets(engineer.api("get", f"studies/{study}/export/?format=xlsx"))
    assert book["Study"][0] == ("Study", FORMULA)
    cells = {cell for title, rows in book.items() if title.startswith("Input") for row in rows for cell in row}
    listed = {part for cell in cells if isinstance(cell, str) for part in cell.split(", ")}
    assert {n for n in numbers_in(document["model"]) if n not in cells and f"{n:.10g}" not in listed} == set()


def test_a_file_holds_what_is_being_tried_and_says_so(engineer, person):
    study = engineer.api("post", "studies/", {"example": "platform-leak"})["id"]
    tried = {"evidence": [{"node": "consequence", "state": "9-E"}], "list_cut_sets": True, "target": "S2"}
    expected = engineer.api("post", f"studies/{study}/result/", tried)["result"]["marginals"]["X11"]["true"]
    over_rest = person("viewer").api("post", f"studies/{study}/export/?format=xlsx", tried)
    query = {"format": "xlsx", "evidence": json.dumps(tried["evidence"]), "cut_sets": 1, "target": "S2"}
    for book in map(sheets, (over_rest, engineer.get(f"/studies/{study}/export/", query).content)):
        assert next(row[-1] for row in book["Probabilities"] if row[0] == "X11") == expected
        assert book["Minimal cut sets"][1] == ("X11", 0.0468)
        assert "not the version as saved" in dict(book["Study"])["Caution"]
    engineer.api("get", f"studies/{study}/export/?format=doc", expect=400)


@pytest.mark.parametrize("example", ["abandonment", "blowout"])
def test_the_page_and_the_workbook_hold_a_results_notes(engineer, example):
    study, note = engineer.api("post", "studies/", {"example": example})["id"], "The records say little."
    solution = Solution.objects.get()
    Solution.objects.update(result_json=json.dumps(json.loads(solution.result_json) | {"notes": [note]}))
    assert note in engineer.get(f"/studies/{study}/").text
    assert ("Caution", note) in sheets(engineer.api("get", f"studies/{study}/export/?format=xlsx"))["Study"]


def test_a_wide_matrix_is_split_on_paper_and_names_stay_text(engineer):
    names = [FORMULA, "<r>x</r>", *(f"Factor-{n}" for n in range(10))]
    matrix = [[(a * b) % 5 * (a != b) for b in range(12)] for a in range(12)]
    model = {"factors": [{"name": name} for name in names], "experts": [{"name": "+1", "matrix": matrix}]}
    study = engineer.api("post", "studies/import/", {"format": 1, "kind": "dematel", "name": "Wide", "model": model})[
        "id"
    ]
    assert " ".join(pages(engineer.api("get", f"studies/{study}/export/"))).count("Expert Factor") > 1
    scores = sheets(engineer.api("get", f"studies/{study}/export/?format=xlsx"))["Input - Scores"]
    assert [name.strip() for name in scores[0][2:]] == names
    assert [list(row[2:]) for row in scores[1:]] == matrix


def test_a_study_that_is_still_being_solved_gives_no_file(engineer, monkeypatch):
    monkeypatch.setattr("riskengine.bop.Bop.is_heavy", True)
    monkeypatch.setattr("wells.jobs.running.start", lambda *_: None)
    study = engineer.api("post", "studies/", {"example": "bop"})["id"]
    assert engineer.api("get", f"studies/{study}/export/", expect=202)["status"] == "pending"
    assert "still being solved" in engineer.get(f"/studies/{study}/export/", follow=True).text


def test_a_groups_events_and_the_uncertainty_are_exported(engineer):
    model = {
        "nodes": [
            *({"id": key, "kind": "basic", "probability": 0.1} for key in "ab"),
            {"id": "top", "kind": "and", "inputs": ["a", "b"]},
        ],
        "common_causes": [{"id": "pumps", "model": "beta", "members": ["a", "b"], "factors": [0.2]}],
        "distributions": [{"id": "pumps", "expression": "uniform-deviate(0.05, 0.15)"}],
        "uncertainty_samples": 200,
    }
    study = engineer.api("post", "studies/import/", {"format": 1, "kind": "network", "name": "Two", "model": model})[
        "id"
    ]
    result = engineer.api("get", f"studies/{study}/result/")["result"]
    book = sheets(engineer.api("get", f"studies/{study}/export/?format=xlsx"))
    assert {row[0] for row in book["Probabilities"][1:]} == set(result["marginals"])
    assert book["Uncertainty"][1][:2] == ("true", result["uncertainty"]["states"]["true"]["mean"])
    assert book["Input - Common causes"][1] == ("pumps", "beta", "a, b", "0.2")
