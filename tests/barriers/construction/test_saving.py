"""A construction gives a well its model and limits, and the well keeps what is its own."""

import io
import json
from pathlib import Path

import pytest
from pypdf import PdfReader

from barriers.modelling.loading import spec_of
from barriers.models import Annulus, Anomaly, AppliedTemplate, ConstructionVersion
from riskengine import well as engine
from riskengine.doors.construction import TYPICAL, typical_construction
from tests.barriers.importing.sending import stored
from tests.cases import case, failure
from wells.models import AuditEntry, Well

CASES = Path(__file__).parents[2] / "data" / "construction"
TEMPLATES = [key for key in TYPICAL if key != "land-producer"]


def platform(**changes):
    return typical_construction("platform-producer").to_dict() | changes


class OneWell:
    def __init__(self, person, template=""):
        stored("wells", f"Well,Production start,Template\nW{template},2018-01-01,{template}\n")
        self.person, self.pk = person, Well.objects.get(name=f"W{template}").pk

    def api(self, method, path, body=None, expect=None):
        return self.person.api(method, f"wells/{self.pk}/{path}", body, expect)

    def build(self, construction, expect=None, **more):
        return self.api("put", "construction/", {"construction": construction, **more}, expect)

    @property
    def spec(self):
        return spec_of(Well.objects.get(pk=self.pk))

    def frequency(self, as_of="2024-01-01"):
        return engine.assess(self.spec, as_of).frequency_per_hour

    def annulus(self, name="A"):
        return Annulus.objects.get(well=self.pk, name=name)


@pytest.fixture
def well(engineer):
    return OneWell(engineer)


@pytest.mark.parametrize("template", TEMPLATES)
def test_described_as_built_a_templates_well_keeps_its_routes_and_frequency(engineer, template):
    by_template = OneWell(engineer, template)
    derived = OneWell(engineer)
    derived.build(typical_construction(template).to_dict())

    def routes(one):
        return {tuple(path.cavities) for path in engine.assess(one.spec, "2024-01-01").leak_paths}

    assert routes(derived) == routes(by_template)
    assert derived.frequency() == pytest.approx(by_template.frequency(), rel=1e-6)


def test_events_and_overrides_survive_a_new_derivation(engineer):
    well = OneWell(engineer, "platform-producer")
    well.api("post", "events/", failure("dhsv-ftc", "2023-06-01"))
    model = well.api("get", "model/")
    packer = next(element for element in model["elements"] if element["id"] == "packer")
    packer["failure_modes"][0]["rate_per_hour"] = 5e-5
    well.api("put", "model/", model)
    well.build(platform())
    well.build(platform(tree=["master", "wing", "swab", "kill_wing", "annulus_master"]))
    spec = well.spec
    assert spec.modes["packer-leak"].rate_per_hour == 5e-5
    assert [event.failure_mode for event in spec.events] == ["dhsv-ftc"]
    assert "kwv-lcp" in spec.modes
    assert "lmv-lcp" not in spec.modes
    assert not AppliedTemplate.objects.exists()
    assert AuditEntry.objects.filter(action="construction.changed").count() == 2


def test_a_well_file_of_the_first_release_gains_a_construction(engineer):
    document = case("subsea-intact")
    pk = engineer.api("post", "wells/import/", document)["id"]
    before = spec_of(Well.objects.get(pk=pk))
    engineer.api(
        "put", f"wells/{pk}/construction/", {"construction": typical_construction("subsea-producer").to_dict()}
    )
    after = spec_of(Well.objects.get(pk=pk))
    assert after.construction
    assert after.events == before.events
    assert {key: mode.rate_per_hour for key, mode in before.modes.items()}.items() <= {
        key: mode.rate_per_hour for key, mode in after.modes.items()
    }.items()


def test_a_workover_changes_the_well_from_its_date_and_can_be_voided(well):
    well.build(platform())
    earlier, later, limit = well.frequency("2021-01-01"), well.frequency(), well.annulus().maasp_bar
    changed = platform(tree=["master", "wing", "swab", "annulus_master"])
    changed["annuli"]["A"]["fluid_sg"] = 1.9
    well.build(changed, since="2022-01-01")
    assert well.frequency("2021-01-01") == pytest.approx(earlier, rel=1e-9)
    assert well.frequency() != pytest.approx(later, rel=1e-3)
    assert well.annulus().maasp_bar < limit
    assert "was changed on" in well.build(platform(), 400, since="2021-01-01")["detail"]
    (operation,) = well.api("get", "operations/")["results"]
    well.api("post", f"operations/{operation['id']}/void/", {"reason": "Another well"})
    assert well.frequency() == pytest.approx(later, rel=1e-9)
    assert well.annulus().maasp_bar == limit
    assert well.spec.constructions == (typical_construction("platform-producer"),)


def test_the_well_file_carries_every_construction(well, manager):
    well.build(platform())
    well.build(platform(backup_sg=0.9), since="2022-01-01")
    copy = manager.api("post", "wells/import/", well.api("get", "file/") | {"name": "Copy"})["id"]
    assert len(well.spec.constructions) == 2
    assert spec_of(Well.objects.get(pk=copy)).constructions == well.spec.constructions
    assert Annulus.objects.get(well=copy, name="B").maasp_bar == well.annulus("B").maasp_bar


def test_a_file_with_only_a_construction_gets_a_model_that_follows_the_catalogue(manager):
    pk = manager.api("post", "wells/import/", json.loads((CASES / "platform-well.json").read_text()))["id"]
    answer = manager.api("get", f"wells/{pk}/construction/")
    assert all(row["reason"] and "does not follow" not in row["reason"] for row in answer["connections"])
    for name, limits in answer["limits"].items():
        assert Annulus.objects.get(well=pk, name=name).maasp_bar == pytest.approx(limits["limit_bar"], abs=1e-3)


def test_the_lower_of_a_typed_and_a_derived_limit_alarms_and_both_are_kept(well):
    well.build(platform())
    derived = well.annulus().derived_bar
    well.api("post", "annuli/", {"name": "A", "maasp": derived - 20})
    well.api("post", "pressures/", {"readings": [{"at": "2024-01-01", "pressure": derived - 30}]})
    assert (well.annulus().maasp_bar, Anomaly.objects.count()) == (pytest.approx(derived - 20), 0)
    heavier = platform()
    heavier["annuli"]["A"]["fluid_sg"] = 2.1
    well.build(heavier)
    annulus = well.annulus()
    assert annulus.maasp_bar == annulus.derived_bar < derived - 30
    assert annulus.typed_maasp_bar == pytest.approx(derived - 20)
    assert Anomaly.objects.get().above_maasp
    assert "but its construction allows" in well.person.get(f"/wells/{well.pk}/").text


def test_the_drawing_shows_a_typed_limit_that_governs(well):
    well.build(platform())
    well.api("post", "annuli/", {"name": "B", "maasp": 8})
    for page in ("barriers/", "construction/", "schematic.svg"):
        assert "MAASP B: 8 bar, typed" in well.person.get(f"/wells/{well.pk}/{page}").text
    report = PdfReader(io.BytesIO(well.api("get", "report/")))
    assert "MAASP B: 8 bar, typed" in "".join(page.extract_text() for page in report.pages)


def test_a_limit_that_lacks_data_says_so(well):
    built = platform()
    del built["strings"][2]["leak_off_sg"]
    built["strings"][3]["cement_top_md_m"] = 2400
    assert not well.build(built)["limits"]["B"]["complete"]
    assert "leak-off" in well.annulus("B").derived_doubt
    assert "Annulus B has a limit that rests on assumed or missing data" in well.person.get(f"/wells/{well.pk}/").text


def test_impossible_geometry_is_refused_by_name_and_nothing_is_stored(well):
    built = platform()
    built["strings"][-1]["od_in"] = 10.75
    (error, *_) = well.build(built, 400)["errors"]
    assert error["place"] == "construction.strings[4].od_in"
    assert "does not fit inside the 9⅝ in casing" in error["message"]
    assert not ConstructionVersion.objects.exists()


def test_a_retry_is_stored_once_and_a_stale_edit_is_refused(well):
    version = well.api("get", "")["version"]
    well.build(platform(), version=version)
    well.build(platform(), version=version)
    well.build(platform(backup_sg=0.9), 409, version=version)
    assert ConstructionVersion.objects.count() == 1


def test_voiding_a_workover_never_takes_a_wall_log_with_it(well):
    well.build(platform())
    worn = platform(backup_sg=0.9)
    well.build(worn, since="2022-01-01")
    worn["strings"][3]["wall_logs"] = [{"at": "2023-01-01", "wall_in": 0.2}]
    well.build(worn)
    (operation,) = well.api("get", "operations/")["results"]
    void = f"operations/{operation['id']}/void/"
    assert "wall log of 1 Jan 2023" in well.api("post", void, {"reason": "Wrong date"}, 400)["detail"]
    assert len(well.api("get", "construction/")["wall_loss"]) == 1
    well.build(platform(backup_sg=0.9))
    well.api("post", void, {"reason": "Wrong date"})


def without(kind):
    return platform(equipment=[one for one in platform()["equipment"] if one["kind"] != kind])


def open_failures(well):
    return [found.element for found in engine.assess(well.spec, "2024-01-01").open_failures]


@pytest.mark.parametrize("kind", ["dhsv", "packer"])
def test_a_workover_that_takes_a_barrier_out_leaves_a_gap_until_one_puts_it_back(well, kind):
    well.build(platform())
    assert "gap" in well.build(without(kind), since="2021-01-01")["model_changes"][-1]
    well.build(without(kind) | {"service": "injector"}, since="2022-01-01")
    assert open_failures(well) == [f"{kind}-gap"]
    well.build(platform(), since="2023-01-01")
    assert open_failures(well) == []


def test_what_one_workover_fitted_the_next_can_take_out(well):
    well.build(without("dhsv"))
    well.build(platform(), since="2021-01-01")
    well.api("post", "events/", failure("dhsv-ftc", "2021-06-01"))
    well.build(without("dhsv"), since="2022-01-01")
    assert open_failures(well) == ["dhsv-gap"]


@pytest.mark.parametrize("how", ["voided", "corrected"])
def test_a_gap_goes_with_the_workover_that_left_it(well, how):
    well.build(platform())
    frequency = well.frequency()
    well.build(without("dhsv"), since="2021-01-01")
    if how == "voided":
        (operation,) = well.api("get", "operations/")["results"]
        well.api("post", f"operations/{operation['id']}/void/", {"reason": "Another well"})
    else:
        well.build(platform())
    assert (open_failures(well), well.frequency()) == ([], pytest.approx(frequency, rel=1e-9))


def test_a_correction_for_all_time_leaves_no_gap(well):
    well.build(platform())
    well.build(without("dhsv"))
    assert well.spec.events == ()


def test_wall_loss_counts_from_the_strings_replacement(well):
    worn = platform()
    worn["strings"][4]["wall_logs"] = [{"at": "2024-01-01", "wall_in": 0.261}]
    well.build(worn)
    well.api("post", "events/", {"at": "2022-01-01", "kind": "replacement", "element": "lower-tubing"})
    (loss,) = well.api("get", "construction/")["wall_loss"]
    assert loss["loss_in_per_year"] == pytest.approx(0.1 / 2, rel=1e-3)


@pytest.mark.parametrize("kind", ["dhsv", "packer"])
def test_a_well_with_a_gap_in_its_completion_can_be_plugged(well, kind):
    well.build(platform())
    well.build(without(kind), since="2021-01-01")
    well.build(typical_construction("plugged-well").to_dict() | {"location": "platform"}, since="2022-01-01")
    assert open_failures(well) == []
    last = max(line["id"] for line in well.api("get", "operations/")["results"])
    well.api("post", f"operations/{last}/void/", {"reason": "Another well"})
    assert open_failures(well) == [f"{kind}-gap"]


@pytest.mark.parametrize(("service", "left"), [("producer", []), ("gas_lift", ["annulus-safety-gap"])])
def test_a_failed_annulus_safety_valve_leaves_no_gap_when_gas_lift_ends(well, service, left):
    well.build(typical_construction("gas-lifted-producer").to_dict())
    well.api("post", "events/", failure("annulus-safety-lcp", "2021-01-01"))
    well.build(platform(service=service), since="2022-01-01")
    assert open_failures(well) == left
