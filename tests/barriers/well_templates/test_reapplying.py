"""A changed template is applied again, and the wells keep their own edits and history."""

import json
from importlib import import_module
from importlib.resources import files

import pytest
from django.apps import apps

from assessments.results.wording import VERDICTS
from barriers.catalogue.shipped import shipped_template
from barriers.modelling.loading import spec_of
from barriers.models import AppliedTemplate, WellTemplate
from riskengine import well as engine
from tests.barriers.well_templates.test_templates import made_from
from tests.cases import failure

FIRST = json.loads((files("barriers") / "migrations" / "first_templates.json").read_text("utf-8"))


def of_the_first_release(name, monkeypatch):
    with monkeypatch.context() as then:
        old = WellTemplate(name=name, **FIRST[name])
        then.setattr(
            "barriers.well_templates.templating.shipped_template",
            lambda key: old if key == old.key else shipped_template(key),
        )
        well = made_from(old.key, "Old")
    AppliedTemplate.objects.all().delete()
    import_module("barriers.migrations.0005_templates_of_stored_wells")._link(apps, None)
    return well, old.key


def apply_again(engineer, key):
    preview = engineer.api("post", f"templates/{key}/reapply/preview/")
    engineer.api("post", f"templates/{key}/reapply/", {"stamp": preview["stamp"]})
    assert engineer.api("post", f"templates/{key}/reapply/preview/")["wells"] == []
    return preview["wells"]


def edit(engineer, well, change):
    model = engineer.api("get", f"wells/{well.pk}/model/")
    change(model, {mode["id"]: mode for element in model["elements"] for mode in element["failure_modes"]})
    engineer.api("put", f"wells/{well.pk}/model/", model)


@pytest.mark.parametrize("name", FIRST)
def test_an_unedited_well_becomes_what_a_new_one_is(engineer, monkeypatch, name):
    well, key = of_the_first_release(name, monkeypatch)
    assert len(apply_again(engineer, key)) == (key not in ("subsea-producer", "plugged-well"))
    old, new = (engine.assess(spec_of(one), "2022-01-01") for one in (well, made_from(key, "New")))
    assert old.well.modes == new.well.modes
    assert (old.frequency_per_hour, old.cut_set_count) == (
        pytest.approx(new.frequency_per_hour, rel=1e-9),
        new.cut_set_count,
    )


def test_edits_events_and_operations_stay(engineer, monkeypatch):
    well, key = of_the_first_release("Platform producer", monkeypatch)
    edit(engineer, well, lambda model, modes: modes["pmv-lcp"].update(rate_per_hour=7e-6))
    engineer.api("post", f"wells/{well.pk}/events/", failure("pmv-ftc", "2020-01-01"))
    operation = engineer.api("post", f"wells/{well.pk}/operations/", {"at": "2021-01-01", "kind": "insert_valve"})["id"]
    assert "Lower master valve" in engineer.get(f"/templates/{key}/reapply/").text
    engineer.api("post", f"templates/{key}/reapply/", {"stamp": "old"}, expect=409)
    (row,) = apply_again(engineer, key)
    risk, spec = engineer.api("get", f"wells/{well.pk}/risk/"), spec_of(well)
    assert (risk["frequency_per_hour"], len(risk["open_failures"])) == (row["after"]["frequency_per_hour"], 1)
    assert (spec.modes["pmv-lcp"].rate_per_hour, "lmv-lcp" in spec.modes, len(spec.change_dates)) == (7e-6, True, 1)
    engineer.api("post", f"wells/{well.pk}/operations/{operation}/void/", {"reason": "Wrong well"})


def test_where_both_changed_the_wells_edit_stays_and_nothing_with_events_goes(engineer):
    source = made_from("platform-producer", "Source")
    key = engineer.api("post", f"wells/{source.pk}/save-as-template/", {"name": "Ours"})["key"]
    well = made_from(key)
    edit(engineer, well, lambda model, _: model["test_groups"][0].update(interval_days=90))
    engineer.api("post", f"wells/{well.pk}/events/", failure("mandrel-leak", "2020-01-01"))

    def change(model, modes):
        for group in model["test_groups"]:
            group["interval_days"] = 500
        model["elements"] = [element for element in model["elements"] if element["id"] != "mandrel"]
        next(way for way in model["connections"] if "mandrel-leak" in way.get("opened_by", ()))["opened_by"].remove(
            "mandrel-leak"
        )

    edit(engineer, source, change)
    engineer.api("post", f"wells/{source.pk}/save-as-template/", {"name": "Ours"}, expect=400)
    engineer.api("post", f"wells/{source.pk}/save-as-template/", {"name": "Ours", "replace": True})
    assert len(apply_again(engineer, key)[0]["kept"]) == 2
    spec = spec_of(well)
    assert [group.interval_days for group in spec.test_groups] == [90, 500]
    assert any("mandrel-leak" in way.opened_by for way in spec.connections)


def test_the_preview_does_not_call_a_well_above_its_maasp_sound(engineer, monkeypatch):
    well, key = of_the_first_release("Platform producer", monkeypatch)
    engineer.api("post", f"wells/{well.pk}/annuli/", {"name": "A", "maasp": 100})
    engineer.api("post", f"wells/{well.pk}/pressures/", {"readings": [{"at": "2024-01-01", "pressure": 120}]})
    page = engineer.get(f"/templates/{key}/reapply/")
    (row,) = page.context["preview"]["wells"]
    assert row["before"]["verdict"] != "act"
    assert f">{VERDICTS[row['before']['verdict']]}<" not in page.text
