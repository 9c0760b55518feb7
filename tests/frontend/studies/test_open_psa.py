"""Open-PSA models, common-cause groups and dense networks, by page, REST and command line."""

import json
import math
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from assessments.models import Study
from config.cli import main
from riskengine.network import _elimination, loads_network
from tests.frontend.studies.pages import untouched_form
from tests.riskengine.network.open_psa.models import trains
from wells.jobs import running

CASES = Path(__file__).parents[2] / "data" / "open-psa"
PUMPS = [{"id": key, "kind": "basic", "probability": 0.1} for key in ("p1", "p2")]


def sent(*names, called=None):
    return [SimpleUploadedFile(called or f"{name}.xml", (CASES / f"{name}.xml").read_bytes()) for name in names]


def imported(engineer, model):
    file = {"format": 1, "kind": "network", "name": "Mine", "model": model}
    return f"studies/{engineer.api('post', 'studies/import/', file)['id']}/"


def chance(engineer, key):
    return engineer.api("get", f"studies/{Study.objects.latest('pk').pk}/result/")["result"]["marginals"][key]["true"]


def test_files_are_uploaded_together_and_never_fetched(engineer, monkeypatch):
    monkeypatch.chdir(CASES)
    including = (CASES / "tree.xml").read_bytes().replace(b"<opsa-mef>", b'<opsa-mef><include file="tree-data.xml"/>')
    for files, message in (
        (sent("tree"), "give the files together"),
        (SimpleUploadedFile("t.xml", including), "not followed"),
    ):
        assert message in engineer.post("/studies/upload/", {"file": files}).text
    assert not Study.objects.exists()
    engineer.post("/studies/upload/", {"file": sent("tree-data", "tree")})
    assert (Study.objects.get().name, chance(engineer, "leak")) == ("tree", pytest.approx(0.02))


def test_an_upload_takes_a_mission_time_and_offers_uncertainty(engineer):
    page = engineer.post("/studies/upload/", {"file": sent("mission-time"), "mission_time": "100"}).url
    assert chance(engineer, "valve") == pytest.approx(-math.expm1(-2e-4))
    assert all(words in engineer.get(page).text for words in ("mission time of 100 hours", "Sample the uncertainty"))
    assert "From 10,000 draws" in engineer.get(f"{page}?uncertainty=1").text


def test_rest_takes_several_parts_and_a_mission_time(engineer):
    def post(parts, query=""):
        return Client(headers={"Authorization": f"Bearer {engineer.token}"}).post(
            f"/api/v1/studies/import/{query}", parts
        )

    assert post({"file": sent("tree", "tree-data", called="same.xml")}).status_code == 201
    assert chance(engineer, "leak") == pytest.approx(0.02)
    study = post({"file": sent("mission-time")}, "?mission_time=100").json()
    result = engineer.api("post", f"studies/{study['id']}/result/", {"uncertainty_samples": 5000})["result"]
    assert result["uncertainty"]["states"]["true"]["mean"] == pytest.approx(2e-6, rel=0.05)
    assert "Name every part" in post({"file": sent("private-names"), "data": sent("tree-data")}).text
    assert post({"file": sent("mission-time")}, "?mission_time=soon").status_code == 400


def test_a_group_is_made_in_the_editor_then_saved_shown_and_exported(engineer):
    model = {"nodes": [*PUMPS, {"id": "both", "kind": "and", "inputs": ["p1", "p2"]}]}
    study, form = imported(engineer, model), dict(untouched_form("network", model).lists()) | {"version": 1}
    form |= {f"common_causes.{key}": [text] for key, text in (("id", "pumps"), ("model", "beta"), ("factors", "0,2"))}
    refused = engineer.post(f"/{study}edit/", form | {"common_causes.members": ["p1, p3"]})
    assert "Common-cause groups, row 1, members" in refused.text
    engineer.post(f"/{study}edit/", form | {"common_causes.members": ["p1, p2"]})
    expected = pytest.approx(0.02 + 0.98 * 0.08**2)
    assert chance(engineer, "both") == expected
    assert (
        "<strong>pumps[p1+p2]</strong> Common cause"
        in engineer.get(f"/{study}", {"set": "pumps[p1]", "state": "true", "cut_sets": 1}).text
    )
    assert 'value="p1, p2"' in engineer.get(f"/{study}edit/").text
    exported = loads_network(engineer.api("get", f"{study}file/?format=open-psa"))
    assert (exported.common_causes[0].factors, exported.marginals()["both"]["true"]) == ((0.2,), expected)


def test_groups_and_distributions_survive_an_untouched_editor(engineer):
    model = loads_network(
        trains("MGL", [0.2, '<beta-deviate><int value="1"/><int value="9"/></beta-deviate>'])
    ).to_dict()
    study = imported(engineer, model)
    saved = engineer.post(f"/{study}edit/", dict(untouched_form("network", model).lists()) | {"version": 1})
    assert (saved.status_code, engineer.api("get", f"{study}model/")["model"]) == (302, model)


def test_precursor_updating_keeps_a_common_cause(engineer):
    sequences = [{"consequence": "safe", "path": ["holds"]}, {"consequence": "loss", "path": ["fails"]}]
    nodes = [*PUMPS, {"id": "both", "kind": "and", "inputs": ["p1", "p2"]}]
    nodes.append({"id": "end", "kind": "event_tree", "inputs": ["both"], "sequences": sequences})
    groups = [{"id": "pumps", "model": "beta", "members": ["p1", "p2"], "factors": [0.2]}]
    engineer.post(f"/{imported(engineer, {'nodes': nodes, 'common_causes': groups})}")
    result = engineer.api("get", f"studies/{Study.objects.get(kind='precursor').pk}/result/")["result"]
    assert result["marginals"]["end"]["loss"] == pytest.approx(0.02 + 0.98 * 0.08**2)


@pytest.fixture
def dense(monkeypatch):
    """Each pair of causes has an effect. A small limit stands in for a large network."""
    monkeypatch.setattr(_elimination, "MAX_CLIQUE_CELLS", 64)
    causes = [{"id": f"c{index}", "kind": "basic", "probability": 0.1} for index in range(8)]
    pairs = [(a, b) for a in range(8) for b in range(a)]
    effects = [
        {"id": f"e{a}{b}", "kind": "noisy_or", "inputs": [f"c{a}", f"c{b}"], "links": [0.5, 0.5]} for a, b in pairs
    ]
    return {"nodes": causes + effects}


def test_a_dense_study_asks_for_a_target_and_then_solves_it(engineer, dense):
    study = imported(engineer, dense)
    running.run_waiting()
    assert "Name a target" in engineer.get(f"/{study}").text
    engineer.api("put", f"{study}model/", {"model": dense | {"target": "e10"}, "version": 1})
    running.run_waiting()
    assert chance(engineer, "e10") == pytest.approx(1 - 0.95**2)
    assert "cover 3 of its 36 nodes" in engineer.get(f"/{study}").text


def test_the_command_suggests_a_target_and_solves_each(dense, tmp_path, capsys):
    (file := tmp_path / "dense.json").write_text(
        json.dumps({"format": 1, "kind": "network", "name": "D", "model": dense})
    )
    assert main(["network", str(file)]) == 1
    assert "Add --target NODE" in capsys.readouterr().err
    effects = [node["id"] for node in dense["nodes"][8:]]
    assert main(["network", str(file), "--json", *(f"--target={key}" for key in effects)]) == 0
    found = json.loads(capsys.readouterr().out)["marginals"]
    assert {key: own["true"] for key, own in found.items()} == pytest.approx(dict.fromkeys(effects, 1 - 0.95**2))


def test_the_command_takes_files_together_a_mission_time_and_samples(capsys, monkeypatch):
    monkeypatch.chdir(CASES)
    main(["network", "tree.xml", "tree-data.xml", "--json"])
    assert json.loads(capsys.readouterr().out)["marginals"]["leak"]["true"] == pytest.approx(0.02)
    main(["network", "mission-time.xml", "--mission-time", "100", "--uncertainty"])
    printed = capsys.readouterr().out
    assert all(words in printed for words in ("Uncertainty of leak, from 10,000", "mission time of 100 hours"))
    assert main(["network", "platform-leak", "--mission-time", "100"]) == 1
