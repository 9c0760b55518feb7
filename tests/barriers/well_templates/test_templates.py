from importlib.resources import files

import pytest

from barriers.catalogue import entries
from barriers.catalogue.shipped import SHIPPED
from barriers.modelling.loading import spec_of
from barriers.models import FailureMode
from barriers.well_templates.templating import apply_template, template_named
from riskengine import well as engine
from riskengine.well._solver.structure import structure_of
from wells.actors import COMMAND_LINE
from wells.models import AuditEntry, User, Well
from wells.register.details import create_well


def bare(name="W-1", **details):
    return create_well(COMMAND_LINE, {"name": name, "field": "North", "production_start": "2018-04-01"} | details)


def made_from(key, name="W-1", **details):
    (well,) = apply_template(COMMAND_LINE, template_named(None, key), [bare(name, **details).pk])
    well.refresh_from_db()
    return well


@pytest.mark.parametrize("key", SHIPPED)
def test_a_shipped_template_is_sound(app, key):
    spec = spec_of(made_from(key))
    summary, structure = engine.assess(spec, "2018-09-01").to_dict(), structure_of(spec)
    assert summary["warnings"] == []
    assert 0 < summary["frequency_per_hour"] < 1e-7
    assert not [mode for mode in spec.modes if structure.route(structure.links_of([mode]))]
    assert all(element.equipment_class for element in spec.elements)
    assert all(mode.illustrative and mode.error_factor > 1 for mode in spec.modes.values())
    assert not FailureMode.objects.filter(follows_catalogue=False).exists()


def test_the_subsea_template_gives_the_figures_of_the_example(app):
    example = engine.loads_well((files("barriers") / "shipped" / "subsea-example.json").read_bytes())
    spec = spec_of(made_from("SUBSEA Producer")).replace(events=example.events)
    assert list(spec.modes) == list(example.modes)
    ours, theirs = (engine.assess(well, "2023-01-01") for well in (spec, example))
    assert (ours.frequency_per_hour, ours.cumulative_risk) == (theirs.frequency_per_hour, theirs.cumulative_risk)


def test_applying_is_all_or_nothing(engineer):
    ready, undated, modelled = bare("Ready"), bare("Undated", production_start=None), made_from("plugged-well")
    path = "templates/plugged-well/apply/"
    refusal = engineer.api("post", path, {"wells": [ready.pk, undated.pk, modelled.pk]}, 400)
    assert refusal["detail"] == "wells: Undated has no production start.\nwells: W-1 already has a model."
    assert not Well.objects.get(pk=ready.pk).modelled
    assert engineer.api("post", path, {"wells": [ready.pk]})[0]["modelled"]
    assert AuditEntry.objects.filter(action="template.applied", well=ready, user=engineer.user).exists()


def test_a_saved_template_keeps_overrides_and_takes_present_rates(engineer):
    well = made_from("platform-producer")
    model = engineer.api("get", f"wells/{well.pk}/model/")
    packer = next(element for element in model["elements"] if element["id"] == "packer")
    packer["installed"], packer["failure_modes"][0]["rate_per_hour"] = "2018-01-01", 7e-7
    engineer.api("put", f"wells/{well.pk}/model/", model)
    engineer.api("post", f"wells/{well.pk}/events/", {"at": "2019-01-01", "kind": "test", "test_group": "valves"})
    engineer.api("post", f"wells/{well.pk}/save-as-template/", {"name": "Ours"})
    for key in ("packer-leak", "mandrel-leak"):
        values = entries.shipped_entries()[key]
        kept = {name: values[name] for name in ("equipment_class", "failure_mode", "error_factor")}
        change = {"rate_per_hour": 9e-7, "source": "Records", "version": 1, "reason": "Review"}
        entries.change_entry(COMMAND_LINE, key, kept | change)
    spec = spec_of(made_from("ours", "W-2"))
    assert (spec.modes["packer-leak"].rate_per_hour, spec.modes["mandrel-leak"].rate_per_hour) == (7e-7, 9e-7)
    assert not spec.modes["mandrel-leak"].illustrative
    assert (spec.events, spec.element_of["packer-leak"].installed) == ((), None)


def test_a_saved_template_stays_in_its_field_unless_shared(engineer, person):
    well, outsider = made_from("plugged-well"), person("engineer", "outsider")
    theirs = bare("S-1", field="South")
    User.objects.filter(pk=outsider.user.pk).update(all_fields=False)
    outsider.user.fields.add(theirs.field)
    private, shared = (
        engineer.api("post", f"wells/{well.pk}/save-as-template/", {"name": name, "shared": name == "Open"})["key"]
        for name in ("Private", "Open")
    )
    assert [t["key"] for t in outsider.api("get", "templates/")["results"]] == [*SHIPPED, shared]
    outsider.api("post", f"templates/{private}/apply/", {"wells": [theirs.pk]}, 404)
    outsider.api("post", f"templates/{shared}/apply/", {"wells": [bare("W-2").pk]}, 404)
    assert outsider.get(f"/templates/{private}/").status_code == 404
    assert b"W-2" not in outsider.get("/templates/apply/").content
    outsider.api("delete", f"templates/{shared}/", expect=403)
    engineer.api("delete", "templates/plugged-well/", expect=403)
    engineer.api("delete", f"templates/{shared}/", expect=204)
    assert engineer.post(f"/templates/{private}/delete/").status_code == 302
    assert engineer.api("get", "templates/")["count"] == len(SHIPPED)


def test_the_page_applies_to_ticked_wells_a_field_or_all(engineer):
    first, _, south, _ = bare("W-1"), bare("W-2"), bare("S-1", field="South"), bare("E-1", field="East")
    bare("Undated", production_start=None)

    def modelled_after(scope, *wells):
        engineer.post("/templates/apply/", {"template": "plugged-well", "scope": scope, "wells": wells})
        return set(Well.objects.filter(modelled=True).values_list("name", flat=True))

    page = engineer.get(f"/templates/apply/?well={first.pk}").text
    assert f'value="{first.pk}" checked' in page
    assert "Undated" in page
    assert modelled_after("ticked") == modelled_after("all", first.pk) == set()
    assert modelled_after("ticked", first.pk) == {"W-1"}
    assert modelled_after(south.field_id) == {"W-1", "S-1"}
    assert modelled_after("all") == {"W-1", "W-2", "S-1", "E-1"}


def test_the_gap_of_a_removed_barrier_never_goes_into_a_template(engineer):
    route, removal = f"wells/{made_from('platform-producer').pk}/", {"kind": "remove_equipment", "element": "packer"}
    engineer.api("post", f"{route}operations/", removal | {"at": "2024-03-01"})
    assert "barrier is missing" in engineer.api("post", f"{route}save-as-template/", {"name": "Ours"}, 400)["detail"]
