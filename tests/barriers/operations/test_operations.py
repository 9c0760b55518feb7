from datetime import timedelta

import pytest
from django.utils import timezone

from barriers.catalogue import entries
from barriers.importing.well_file import import_well
from barriers.modelling.loading import spec_of
from barriers.well_templates.templating import apply_template, template_at
from riskengine.well import Operation
from riskengine.well._changes.operations import typical_equipment
from tests.cases import EXPECTED_LIVES, case, failure
from tests.riskengine.well.solver.test_reference_cases import check
from wells.actors import COMMAND_LINE
from wells.register.details import create_well

PLUG, PULL = {"at": "2022-09-01", "kind": "set_plug"}, {"at": "2022-09-20", "kind": "pull_plug"}
REASON = {"reason": "Wrong well"}


@pytest.fixture
def route(well):
    return f"wells/{well.pk}/"


@pytest.mark.parametrize("name", EXPECTED_LIVES)
def test_a_stored_life_gives_the_independent_solvers_figures(manager, name):
    well = manager.api("post", "wells/import/", case(name))["id"]
    check(manager.api("get", f"wells/{well}/risk/?as_of={EXPECTED_LIVES[name]['as_of']}"), EXPECTED_LIVES[name])
    for tab in ("", "barriers/", "leak-paths/", "history/", "model/", "report/"):
        assert manager.get(f"/wells/{well}/{tab}").status_code == 200


def test_an_operation_is_previewed_logged_once_and_voided_without_trace(engineer, route):
    before = engineer.api("get", f"{route}file/")
    foreseen = engineer.api("post", f"{route}operations/preview/", PLUG)
    assert foreseen["effects"] == ["Reservoir → Tubing below the DHSV: held by Deep-set plug (was open)."]
    plug = engineer.api("post", f"{route}operations/", PLUG, expect=201)
    assert engineer.api("post", f"{route}operations/", PLUG, expect=200) == plug
    risk = engineer.api("get", f"{route}risk/")
    assert (risk["frequency_per_hour"], risk["well_status"]) == (foreseen["frequency_per_hour"], "suspended")
    restart = {"at": "2022-10-01", "kind": "restart"}
    assert "cannot flow" in engineer.api("post", f"{route}events/", restart, expect=400)["detail"]
    pull = engineer.api("post", f"{route}operations/", PULL)
    assert "builds on" in engineer.api("post", f"{route}operations/{plug['id']}/void/", REASON, expect=400)["detail"]
    for one in (pull, plug):
        engineer.api("post", f"{route}operations/{one['id']}/void/", REASON)
    assert engineer.api("get", f"{route}file/") == before
    assert "Wrong well" in engineer.get(f"/{route}history/").text


def test_what_a_voided_event_names_stays_but_counts_for_nothing(engineer, route):
    before = engineer.api("get", f"{route}risk/")
    plug = engineer.api("post", f"{route}operations/", PLUG)["id"]
    event = engineer.api("post", f"{route}events/", failure("plug-leak", "2022-10-01"))["id"]
    assert "Void that event" in engineer.api("post", f"{route}operations/{plug}/void/", REASON, expect=400)["detail"]
    engineer.api("post", f"{route}events/{event}/void/", REASON)
    engineer.api("post", f"{route}operations/{plug}/void/", REASON)
    after = engineer.api("get", f"{route}risk/")
    for key in ("verdict_reasons", "warnings", "changes", "well_status", "cut_set_count"):
        assert after[key] == before[key]
    assert after["cumulative_risk"] == pytest.approx(before["cumulative_risk"])


def test_an_event_of_what_is_out_of_the_well_is_refused(engineer, route):
    engineer.api("post", f"{route}operations/", {"at": "2022-01-01", "kind": "insert_valve"})
    refused = engineer.api("post", f"{route}events/", failure("dhsv-ftc", "2022-02-01"), expect=400)
    assert "not in service" in refused["detail"]
    assert "future" in engineer.api("post", f"{route}operations/", PLUG | {"at": "2099-01-01"}, expect=400)["detail"]


def test_an_edit_is_a_correction_or_holds_from_a_date(engineer, route):
    def earlier():
        return engineer.api("get", f"{route}risk/?as_of=2021-11-15")["frequency_per_hour"]

    model, before = engineer.api("get", f"{route}model/"), earlier()
    model["connections"] = [c for c in model["connections"] if c["to"] != "control-line"]
    dated = engineer.api("put", f"{route}model/", model | {"happened_on": "2022-01-01"})
    assert earlier() == before
    undoing = model | {"version": dated["version"]}
    assert "Void that in the history" in engineer.api("put", f"{route}model/", undoing, expect=400)["detail"]
    (line,) = engineer.api("get", f"{route}operations/")["results"]
    engineer.api("post", f"{route}operations/{line['id']}/void/", REASON)
    engineer.api("put", f"{route}model/", model | {"version": dated["version"] + 1})
    assert earlier() < before


def test_a_dated_edit_that_opens_a_barriers_way_logs_a_gap_that_is_voided_with_it(engineer, route):
    before, model = engineer.api("get", f"{route}file/"), engineer.api("get", f"{route}model/")
    way = next(c for c in model["connections"] if "pmv-lcp" in c.get("opened_by", ()))
    way |= {"opened_by": [], "always_open": True}
    engineer.api("put", f"{route}model/", model | {"happened_on": "2022-01-01"})
    assert engineer.api("get", f"{route}file/")["events"][-1]["failure_mode"] == "pmv-gone"
    (line,) = engineer.api("get", f"{route}operations/")["results"]
    engineer.api("post", f"{route}operations/{line['id']}/void/", REASON)
    assert engineer.api("get", f"{route}file/")["events"] == before["events"]


def test_the_changes_in_a_well_file_become_lines_that_can_be_voided(engineer):
    route = f"wells/{import_well(COMMAND_LINE, case('plug-pulled')).pk}/"
    set_line, pull_line = engineer.api("get", f"{route}operations/")["results"]
    engineer.api("post", f"{route}operations/{pull_line['id']}/void/", REASON)
    check(engineer.api("get", f"{route}risk/?as_of=2023-03-01"), EXPECTED_LIVES["plug-set"])
    engineer.api("post", f"{route}operations/{set_line['id']}/void/", REASON)
    assert engineer.api("get", f"{route}file/")["elements"] == engineer.api("get", f"{route}model/")["elements"]
    assert "plug" not in [element["id"] for element in engineer.api("get", f"{route}model/")["elements"]]


def test_a_saved_template_holds_the_well_as_it_stands(engineer, route):
    for operation in (PLUG, PULL, {"at": "2022-10-01", "kind": "insert_valve"}):
        engineer.api("post", f"{route}operations/", operation)
    key = engineer.api("post", f"{route}save-as-template/", {"name": "With insert"})["key"]
    blank = create_well(COMMAND_LINE, {"name": "New", "production_start": "2024-01-01"})
    spec = spec_of(apply_template(COMMAND_LINE, template_at(None, key), [blank.pk])[0])
    assert (spec.change_dates, {"plug-leak", "dhsv-ftc", "insert-ftc"} & spec.modes.keys()) == ([], {"insert-ftc"})


def test_typical_equipment_has_the_shipped_catalogues_rates(well):
    spec, shipped = spec_of(well), entries.shipped_entries()
    for asked in (PLUG, PLUG | {"permanent": True}, PLUG | {"kind": "kill"}, PLUG | {"kind": "insert_valve"}):
        for mode in typical_equipment(spec, Operation.parse(asked)).failure_modes:
            stated = entries.rate_columns_of(mode) | {"source": entries.SHIPPED_SOURCE}
            assert stated.items() <= shipped[mode.catalogue].items()


def test_the_catalogues_coverage_reaches_the_wells_that_follow_it(manager):
    blank = create_well(COMMAND_LINE, {"name": "New", "production_start": "2014-01-01"})
    (well,) = apply_template(COMMAND_LINE, template_at(None, "platform-producer"), [blank.pk])
    assert spec_of(well).modes["dhsv-ftc"].on_demand
    manager.api("post", f"wells/{well.pk}/events/", {"at": "2024-01-01", "kind": "test", "test_group": "valves"})
    change = manager.api("get", "catalogue/dhsv-lcp/") | {"test_coverage": 0.8, "reason": "Function test only"}
    (foreseen,) = manager.api("post", "catalogue/dhsv-lcp/preview/", change)["wells"]
    manager.api("put", "catalogue/dhsv-lcp/", change)
    now = manager.api("get", f"wells/{well.pk}/risk/")["frequency_per_hour"]
    assert foreseen["before"]["frequency_per_hour"] < foreseen["after"]["frequency_per_hour"] == now
    # A program that knows nothing of coverage must not reset it.
    older = {key: value for key, value in change.items() if key != "test_coverage"} | {"version": 2, "error_factor": 4}
    assert manager.api("put", "catalogue/dhsv-lcp/", older)["test_coverage"] == 0.8
    assert spec_of(well).modes["dhsv-lcp"].test_coverage == 0.8


def test_a_day_of_plugs_set_and_pulled_is_kept_whole_and_voided_in_order(engineer, route):
    before = engineer.api("get", f"{route}file/")
    same_day = [PLUG, PULL, PLUG | {"at": PULL["at"]}, PULL]
    ids = [engineer.api("post", f"{route}operations/", one, expect=201)["id"] for one in same_day]
    assert engineer.api("get", f"{route}risk/")["well_status"] == "shut_in"
    shut_in = engineer.api("get", f"{route}events/?kind=shut_in")["results"][0]["id"]
    engineer.api("post", f"{route}events/{shut_in}/correct/", {"at": "2022-08-30", "kind": "shut_in", **REASON})
    while ids:
        for earlier in ids[:-1]:
            engineer.api("post", f"{route}operations/{earlier}/void/", REASON, expect=400)
        engineer.api("post", f"{route}operations/{ids.pop()}/void/", REASON)
    assert engineer.api("get", f"{route}file/") == before


def test_a_backdated_change_cannot_hide_a_failure(engineer, route):
    engineer.api("post", f"{route}events/", failure("dhsv-ftc", "2022-06-01"))
    refused = engineer.api("post", f"{route}operations/", {"at": "2022-01-01", "kind": "insert_valve"}, expect=400)
    assert "on 1 Jun 2022 would then be of something out of service" in refused["detail"]


def test_a_gap_goes_only_with_its_removal(engineer, route):
    before = engineer.api("get", f"{route}risk/")
    removal = engineer.api("post", f"{route}operations/", PLUG | {"kind": "remove_equipment", "element": "pmv"})
    engineer.api("post", f"{route}events/{removal['event_ids'][0]}/void/", REASON, expect=400)
    engineer.api("post", f"{route}events/", {"at": "2023-01-01", "kind": "repair", "element": "pmv-gap"}, expect=400)
    engineer.api("post", f"{route}operations/{removal['id']}/void/", REASON)
    assert engineer.api("get", f"{route}risk/")["verdict_reasons"] == before["verdict_reasons"]


def test_correcting_a_failures_date_flags_its_dispensation(engineer, manager):
    today = timezone.now().date()
    document = case("subsea-intact") | {"production_start": str(today - timedelta(400)), "events": []}
    route = f"wells/{import_well(COMMAND_LINE, document).pk}/"
    event = engineer.api("post", f"{route}events/", failure("dhsv-ftc", str(today - timedelta(9))))["id"]
    asked = engineer.api("post", f"{route}dispensations/", {"until": str(today + timedelta(30)), **REASON})["id"]
    manager.api("post", f"dispensations/{asked}/approve/", {})
    engineer.api("post", f"{route}events/{event}/correct/", failure("dhsv-ftc", str(today - timedelta(11))) | REASON)
    assert manager.api("get", "dispensations/")["results"][0]["status"] == "needs_review"


def test_a_backdated_removal_cannot_hide_the_failure_of_a_mode_that_is_certain(engineer, route):
    mode = {"id": "stuck", "type": "fixed", "probability": 1}
    fitting = {"equipment": {"id": "sleeve", "failure_modes": [mode]}, "from": "tubing-lower", "to": "annulus-a"}
    engineer.api("post", f"{route}operations/", fitting | {"at": "2021-01-01", "kind": "add_equipment"})
    engineer.api("post", f"{route}events/", {"at": "2023-01-01", "kind": "failure", "failure_mode": "stuck"})
    removal = {"at": "2022-01-01", "kind": "remove_equipment", "element": "sleeve", "opens": []}
    assert "out of service" in engineer.api("post", f"{route}operations/", removal, 400)["detail"]
