import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from assessments.models import Study
from frontend.studies.editor import Editor
from frontend.studies.screen import screen_of, screens
from riskengine import studies
from riskengine.studies._file import model_class
from tests.frontend.studies.pages import untouched_form

STARTS = [f"example={name}" for name in studies.example_names()] + [f"kind={kind}" for kind in screens()]


@pytest.mark.parametrize("start", STARTS)
def test_every_start_has_its_pages_and_survives_the_editor(engineer, start):
    engineer.post(f"/studies/new/?{start}", {"name": "<b>Mine</b>"})
    study = Study.objects.get()
    for page in ("", "edit/", "versions/"):
        response = engineer.get(f"/studies/{study.pk}/{page}")
        assert response.status_code == 200
        assert "<b>Mine" not in response.text
    model = study.versions.get().model
    form, schema = untouched_form(study.kind, model), model_class(study.kind)
    assert schema.parse(Editor(screen_of(study.kind), posted=form).model()) == schema.parse(model)
    preview = engineer.post(f"/studies/{study.pk}/edit/", dict(form.lists()), headers={"HX-Request": "true"})
    assert "If saved" in preview.text or "once saved" in preview.text


@pytest.fixture
def edit(engineer):
    study = engineer.api("post", "studies/", {"example": "platform-leak"})["id"]
    form = dict(untouched_form("network", studies.example("platform-leak").model.to_dict()).lists())
    return form, lambda **more: engineer.post(f"/studies/{study}/edit/", form | {"version": 1} | more)


def test_a_bad_row_and_a_cycle_are_named_at_their_cells(edit):
    form, send = edit
    good, form["rows.probabilities"][1] = form["rows.probabilities"][1], "0,5 0,6"
    assert "Table rows, row 2, probability of each state" in send().text
    form["rows.probabilities"][1] = good
    form["nodes.inputs"][form["nodes.id"].index("M1")] += ", S1"
    page = send()
    assert (page.status_code, Study.objects.get().version) == (400, 1)
    assert "cycle" in page.text


def test_rows_that_no_longer_fit_are_refused_until_laid_out_again(edit):
    form, send = edit
    row = form["nodes.id"].index(form["rows.node"][0])
    form["nodes.inputs"][row] += ", X1"
    assert "fits no case" in send().text
    assert "true, true, true" in send(do="refresh").text


@pytest.mark.parametrize("query", ["evidence=5", "evidence=[1]", "set=X1&weight=2", "set=no&state=x", "target=no"])
def test_a_mangled_address_is_explained(engineer, edit, query):
    assert engineer.get(f"/studies/{Study.objects.get().pk}/?{query}").status_code == 400


def opened(engineer, kind, start):
    engineer.post(f"/studies/new/?{start}", {"name": "Mine"})
    study = Study.objects.first()
    return f"/studies/{study.pk}/", dict(untouched_form(kind, study.versions.get().model).lists()) | {"version": 1}


def test_scores_follow_their_factor_when_the_list_changes(engineer):
    page, form = opened(engineer, "dematel", "kind=dematel")
    form |= {"factors.name": ["B", "Renamed", "C"], "factors.was": ["B", "A", "C"]}
    assert "Scores are missing" in engineer.post(f"{page}edit/", form | {"factors.was": ["B", "A", ""]}).text
    engineer.post(f"{page}edit/", form)
    assert Study.objects.get().versions.first().model["experts"][0]["matrix"] == [[0, 0, 0], [1, 0, 0], [0, 0, 0]]


def test_key_factors_are_handed_to_a_network(engineer):
    page, _ = opened(engineer, "dematel", "example=platform-factors")
    assert "Give the probability of A30" in engineer.post(page, {"factor": "A30", "network": ""}).text
    engineer.post(page, {"factor": "A30", "p:A30": "0,02", "network": ""})
    (node,) = Study.objects.get(kind="network").versions.get().model["nodes"]
    assert node == {"id": "A30", "name": "Ineffective supervision", "kind": "basic", "probability": 0.02}


def test_an_event_tree_starts_precursor_updating_and_takes_a_table_of_counts(engineer):
    page, _ = opened(engineer, "network", "example=platform-leak")
    assert engineer.post(page, follow=True).context["study"].kind == "precursor"
    page, form = opened(engineer, "precursor", "kind=precursor")
    table = SimpleUploadedFile("counts.csv", b"Year;Incident;Near miss\n2020;0;3\n2021;1;7\n")
    asked = engineer.post(f"{page}edit/", form | {"do": "import", "what": "counts", "file": table})
    assert "running totals?" in asked.text
    assert engineer.post(f"{page}edit/", form | {"what": "counts", "upload": asked.context["upload"].pk}).context[
        "question"
    ]
    answer = {"do": "import", "what": "counts", "upload": asked.context["upload"].pk, "answer:_cumulative": "yes"}
    editor = engineer.post(f"{page}edit/", form | answer).context["editor"]
    assert [list(row.values()) for row in editor.grids[0].rows] == [["2020", "3", "0"], ["2021", "7", "1"]]


def test_counts_follow_a_renamed_consequence_and_outlast_a_removed_one(engineer):
    page, form = opened(engineer, "precursor", "example=platform-precursors")
    form["sequences.consequence"][:2], form["sequences.was"][1] = ["Safe", "New"], ""
    counts = engineer.post(f"{page}edit/", form | {"do": "refresh"}).context["editor"].grids[0]
    last = {column.label: counts.rows[-1][column.key] for column in counts.columns}
    assert (last["Safe"], last["New"], last["2-B"]) == ("18", "", "12")


def test_a_blank_preventer_does_not_assume_perfect_coverage(engineer):
    page, _ = opened(engineer, "bop", "kind=bop")
    result = engineer.get(page).context["result"]
    assert result["reliability"][-1] < result["perfect_coverage"][-1] - 1e-4


def test_a_preventers_findings_are_pasted_imported_and_tried(engineer):
    page, form = opened(engineer, "bop", "example=bop-stack")
    pasted = {"findings.interval": "2", "findings.component": "Blue pod", "findings.state": "FAIL", "findings.note": ""}
    engineer.post(f"{page}edit/", form | pasted)
    assert Study.objects.get().versions.first().model["findings"] == [
        {"interval": 2, "component": "blue-pod", "state": "failed"}
    ]
    tried = engineer.get(page, {"try": "8:failed:connector"})
    assert (tried.context["result"]["reliability"][-1], "only trying" in tried.text) == (0, True)
    assert 'data-node="stack (8)"' in tried.text
    assert engineer.get(page, {"try": "8:failed"}).status_code == 400
    # The reader's own questions are answered too.
    table = SimpleUploadedFile("tests.csv", b"Date (rig log),Component,Result\n2024-03-13,annular,fail\n")
    form |= {"do": "import", "what": "findings"}
    asked = engineer.post(f"{page}edit/", form | {"file": table}).context
    answers = {"upload": asked["upload"].pk, f"answer:{asked['question'].key}": "use", "answer:_first": "1"}
    grids = {grid.name: grid for grid in engineer.post(f"{page}edit/", form | answers).context["editor"].grids}
    assert [row["state"] for row in grids["findings"].rows] == ["failed"]


def test_the_rifs_are_drawn_and_one_review_has_an_axis_of_days(engineer):
    page, _ = opened(engineer, "appm", "example=blowout")
    review = {"review": "", "subjects": "rif1", "date": "2024-03-13", "why": "Audit", "version": 1}
    shown = engineer.post(f"{page}?set=rif1&state=NA", review, follow=True)
    assert 'data-node="rif6"' in shown.text
    assert shown.context["history_chart"]["layout"]["xaxis"]["range"] == ["2024-03-09", "2024-03-17"]


def test_the_abandonment_page_runs_on_either_basis(engineer):
    page, _ = opened(engineer, "abandonment", "example=abandonment")
    shown = engineer.get(page, {"prefer": "records"}).context
    assert round(shown["result"]["marginals"]["leak"]["true"], 3) == 0.834
    assert ([round(chance, 3) for chance in shown["by_basis"][0][2]], len(shown["curves"])) == ([0.337, 0.834], 15)


def test_two_consequences_given_one_name_lose_no_counts(engineer):
    page, form = opened(engineer, "precursor", "example=platform-precursors")
    form["sequences.consequence"][1] = "1-A"
    counts = engineer.post(f"{page}edit/", form | {"do": "refresh"}).context["editor"].grids[0]
    last = {column.label: counts.rows[-1][column.key] for column in counts.columns}
    assert (last["1-A"], last["2-B"]) == ("18", "12")


def test_the_editor_keeps_what_a_file_asks_to_be_solved():
    model = studies.example("platform-leak").model.to_dict() | {"list_cut_sets": True, "uncertainty_samples": 500}
    saved = Editor(screen_of("network"), posted=untouched_form("network", model)).model()
    assert (saved.get("list_cut_sets"), saved.get("uncertainty_samples")) == (True, 500)


def test_copy_takes_the_version_that_is_shown(engineer):
    page, form = opened(engineer, "network", "kind=network")
    engineer.post(f"{page}edit/", form | {"nodes.probability": ["0.5"]})
    assert 'name="copy" value="1"' in engineer.get(f"{page}?version=1").text
    assert 'name="copy" value="2"' in engineer.get(f"{page}edit/").text


def test_a_refused_form_that_is_sent_again_is_not_called_carried_out(engineer):
    for _ in range(2):
        engineer.post("/catalogue/entries/dhsv-ftc/learned/study/", {"csrfmiddlewaretoken": "same"})
    page = engineer.get("/studies/").text
    assert "There is nothing to pool" in page
    assert "sent twice" in page
    assert "carried out" not in page
