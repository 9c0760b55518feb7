import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from assessments.fleet.exports import fleet_table
from config.cli import main
from wells.jobs import running
from wells.models import Well

AMBIGUOUS = b"Tag;Production start\n<b>A</b>;01/02/2020\n"


def test_rest(engineer, person):
    refusal = engineer.api("post", "imports/wells/?map=name=Tag", AMBIGUOUS, expect=400)
    assert refusal["questions"][0]["key"] == "date_order"
    route = "imports/wells/?map=name=Tag&date_order=dmy"
    person("viewer").api("post", route, AMBIGUOUS, expect=403)
    assert engineer.api("post", route + "&dry_run=true", AMBIGUOUS)["rows"][0]["production_start"] == "2020-02-01"
    job = engineer.api("post", route + "&background=true", AMBIGUOUS, expect=202)
    assert not Well.objects.exists()
    running.run_waiting()
    assert engineer.api("get", f"jobs/{job['id']}/")["result"]["counts"]["new"] == 1
    exported = SimpleUploadedFile("wells.xlsx", person("viewer").api("get", "exports/wells/xlsx/"))
    assert engineer.post("/api/v1/imports/wells/", {"file": exported}).json()["counts"]["known"] == 1


def test_pages(engineer, person):
    review = engineer.post("/import/", {"kind": "wells", "file": SimpleUploadedFile("a.csv", AMBIGUOUS)}).url
    assert "Which column is it?" in engineer.get(review).text
    assert "1 February 2020" in engineer.get(review, {"column_name": "Tag"}).text
    answers = {"column_name": "Tag", "date_order": "mdy"}
    assert "&lt;b&gt;A" in engineer.get(review, answers).text
    job = engineer.post(review, answers).url
    assert "<progress" in engineer.get(job).text
    running.run_waiting()
    assert "Imported a.csv" in engineer.get(job).text
    assert Well.objects.get().production_start.day == 2
    assert [person("manager").get(url).status_code for url in (review, job)] == [404, 404]
    assert person("viewer").post("/import/").status_code == 403


def test_cells_are_not_called_rows(engineer):
    engineer.api("post", "imports/wells/", b"Well\nA\n", expect=201)
    file = SimpleUploadedFile("a.csv", b"Well,Date,A annulus (bar),B annulus (bar)\nA,2024-01-01,10,20\n")
    review = engineer.post("/import/", {"kind": "pressures", "file": file}).url
    page = engineer.get(review).text
    assert "<dt>Cells</dt>" in page
    assert "Import 2 cells" in page
    job = engineer.post(review, {}).url
    running.run_waiting()
    assert "<dt>Cells</dt>" in engineer.get(job).text


def test_command(app, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("config.commands.importing.open_database", lambda: None)
    (file := tmp_path / "a.csv").write_bytes(AMBIGUOUS)
    command = ["import", "wells", str(file), "--map", "name=Tag", "--json"]
    assert main(command) == 1
    assert "--date-order dmy" in json.loads(capsys.readouterr().out)["errors"][0]["message"]
    assert main([*command, "--date-order", "dmy"]) == 0
    assert Well.objects.get().production_start.month == 2


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_the_dashboards_export_adds_nothing(engineer, well, format):
    engineer.api("post", "imports/wells/", b"Well,Design life\n=007,1.234\n", expect=201)
    report = engineer.api("post", "imports/wells/", fleet_table(Well.objects.all(), format), expect=200)
    assert report["counts"] == {"rows": 2, "new": 0, "changed": 0, "known": 2, "refused": 0}
