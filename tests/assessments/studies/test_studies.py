import json

import pytest

from assessments.models import Solution, Standing
from riskengine.network import Network
from tests.cases import failure
from wells.jobs import running
from wells.models import AuditEntry, Job

TREE = {
    "nodes": [
        {"id": "alarm", "kind": "basic", "probability": 0.1},
        {
            "id": "outcome",
            "kind": "event_tree",
            "inputs": ["alarm"],
            "starts_from_well": True,
            "sequences": [{"consequence": "stopped", "path": ["holds"]}, {"consequence": "spill", "path": ["fails"]}],
        },
    ]
}
FILE = {"format": 1, "kind": "network", "name": "Leak", "notes": "", "model": TREE}


def with_probability(p):
    return {"nodes": [TREE["nodes"][0] | {"probability": p}, TREE["nodes"][1]]}


@pytest.fixture
def study(engineer, well):
    return f"studies/{engineer.api('post', f'studies/import/?well={well.pk}', FILE)['id']}/"


def spill(answer):
    return answer["result"]["marginals"]["outcome"]["spill"]


def test_versions_keep_their_results_and_a_stale_edit_is_refused(engineer, study):
    engineer.api("put", f"{study}model/", {"model": with_probability(0.2), "version": 1, "reason": "Audit"})
    engineer.api("put", f"{study}model/", {"model": with_probability(0.3), "version": 1}, expect=409)
    engineer.api("put", f"{study}model/", {"model": with_probability(3), "version": 2}, expect=400)
    assert [spill(engineer.api("get", f"{study}result/{query}")) for query in ("?version=1", "")] == pytest.approx(
        [0.1, 0.2]
    )
    assert [row["reason"] for row in engineer.api("get", f"{study}versions/")["results"]] == ["Audit", ""]
    assert AuditEntry.objects.first().action == "study.changed"


def test_a_copy_and_a_file_hold_the_same_study(engineer, study):
    copy = engineer.api("post", f"{study}copy/")
    assert engineer.api("get", f"studies/{copy['id']}/file/") == FILE | {"name": "Copy of Leak"}
    xdsl = engineer.api("get", f"{study}file/?format=xdsl").decode()
    again = engineer.api("post", "studies/import/", xdsl)
    assert spill(engineer.api("get", f"studies/{again['id']}/result/")) == pytest.approx(0.1)


def test_a_viewer_tries_evidence_without_changing_the_study(person, study):
    viewer = person("viewer")
    assert spill(viewer.api("post", f"{study}result/", {"evidence": [{"node": "alarm", "state": "true"}]})) == 1
    assert spill(viewer.api("get", f"{study}result/")) == pytest.approx(0.1)


def test_a_wells_leak_starts_the_tree_only_while_it_is_current(engineer, well, study):
    engineer.api("post", f"wells/{well.pk}/events/", failure("dhsv-ftc", "2021-07-31"))
    frequency = engineer.api("get", f"wells/{well.pk}/risk/")["frequency_per_hour"]
    (tree,) = engineer.api("get", f"{study}result/")["consequence_frequencies"]
    assert tree["per_year"]["spill"] == pytest.approx(frequency * 8760 * 0.1)
    Standing.objects.update(engine_version="0")
    (tree,) = engineer.api("get", f"{study}result/")["consequence_frequencies"]
    assert (tree["per_year"], tree["frequency_per_year"]) == ({}, None)
    assert "has no current result" in engineer.get(f"/{study}").text


def test_a_heavy_study_is_solved_once_in_the_background(engineer, monkeypatch):
    monkeypatch.setattr(Network, "is_heavy", True)
    study = f"studies/{engineer.api('post', 'studies/import/', FILE)['id']}/"
    impossible = {"evidence": [{"node": "alarm", "state": "true"}, {"node": "outcome", "state": "stopped"}]}
    for _ in range(2):
        assert engineer.api("get", f"{study}result/", expect=202)["result"] is None
        engineer.api("post", f"{study}result/", impossible, expect=202)
    assert "Solving" in engineer.get(f"/{study}").text
    assert Job.objects.count() == 2
    running.run_waiting()
    # The status that tells a waiting page to stop asking.
    assert engineer.get(f"/jobs/{Job.objects.filter(user=engineer.user).first().pk}/").status_code == 286
    assert spill(engineer.api("get", f"{study}result/", expect=200)) == pytest.approx(0.1)
    assert "impossible" in engineer.api("post", f"{study}result/", impossible)["error"]


def test_another_engines_result_is_not_shown(engineer, study):
    Solution.objects.update(engine_version="0", result_json=json.dumps({"marginals": {}}))
    assert spill(engineer.api("get", f"{study}result/")) == pytest.approx(0.1)


def test_a_limited_user_keeps_studies_in_their_fields(person, engineer, well):
    local = person("engineer", "local", fields=[well.field_id])
    engineer.api("post", "studies/", {"example": "platform-leak"})
    local.api("post", "studies/", {"example": "platform-leak"}, expect=403)
    local.api("post", "studies/", {"example": "platform-leak", "field": well.field_id})
    assert local.api("get", "studies/")["count"] == 1


def test_a_well_opens_as_a_fault_tree(engineer, well):
    assert b"<opsa-mef" in engineer.api("get", f"wells/{well.pk}/fault-tree/?as_of=2021-11-15")
    page = engineer.post(f"/wells/{well.pk}/fault-tree/study/", follow=True)
    assert "dhsv-ftc" in page.text


def test_an_audit_finding_shows_as_days_to_limit(engineer, well):
    engineer.api("post", f"wells/{well.pk}/events/", failure("dhsv-ftc", "2021-07-31"))
    study = engineer.api("post", "studies/", {"example": "macondo", "well": well.pk})["id"]
    page = engineer.post(f"/studies/{study}/", {"overlay": "", "acts:rif1": ["pmv"], "acts:rif2": ["pmv"]}, follow=True)
    assert page.context["cases"][1]["moved"] < 0
    engineer.api("post", f"studies/{study}/scenario/", {"acts_on": {"rif1": ["pmv"], "rif2": ["pmv"]}})
    # Both ways make the same scenario, which is kept once.
    first = well.scenarios.get().document
    assert {change["rate_factor"] for change in first["modes"]} == {6.25}


def test_a_review_cannot_be_dated_ahead(engineer):
    study = engineer.api("post", "studies/", {"example": "blowout"})["id"]
    review = {"review": "", "version": 1, "subjects": "rif1", "why": "Audit", "date": "2150-01-01"}
    assert "in the future" in engineer.post(f"/studies/{study}/", review).text
    assert engineer.api("get", f"studies/{study}/")["version"] == 1
