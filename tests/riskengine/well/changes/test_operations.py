from random import Random

import pytest

from riskengine import InputError
from riskengine.well import Operation, Policy, apply_operation, assess, best_actions, model_on, parse_well, what_if
from riskengine.well._changes.dated_edit import dated_edit
from riskengine.well._model.dated import LATEST
from tests.cases import EXPECTED_LIVES, case, chain, failure, monitored, untested

AS_OF = "2023-03-01"
LIMITS = {"primary_failed_max_days": 900, "secondary_failed_max_days": 900}


def done(well, *operations):
    for at, kind, *more in operations:
        well = apply_operation(well, Operation.parse({"at": at, "kind": kind, **dict(*more)}))
    return well


def graph(well):
    return sorted((c.source, c.target, c.both_ways, c.opened_by) for c in model_on(well, LATEST).connections)


@pytest.fixture
def failed():
    return parse_well(case("subsea-dhsv-failed"))


@pytest.mark.parametrize(
    ("name", "operations"),
    [
        ("plug-set", [("2022-09-01", "set_plug")]),
        ("plug-pulled", [("2022-09-01", "set_plug"), ("2022-09-20", "pull_plug")]),
        ("insert-valve", [("2022-09-01", "insert_valve")]),
    ],
)
def test_operations_give_the_wells_that_the_independent_solver_was_given(failed, name, operations):
    result, expected = assess(done(failed, *operations), AS_OF), EXPECTED_LIVES[name]
    assert result.days_to_limit == expected["days_to_limit"]
    assert result.frequency_per_hour == pytest.approx(expected["frequency_per_hour"], rel=1e-6)
    assert result.cumulative_risk == pytest.approx(expected["cumulative_risk"], rel=1e-4)


def test_the_status_follows_the_wells_life(failed):
    well = done(
        failed, ("2022-01-01", "kill"), ("2022-02-01", "unload"), ("2022-04-01", "set_plug", {"permanent": True})
    )
    days = ["2021-12-31", "2022-01-01", "2022-02-01", "2022-04-01"]
    assert [(one.well_status, one.secured_by) for one in (assess(well, day) for day in days)] == [
        ("flowing", []),
        ("suspended", ["Kill fluid"]),
        ("shut_in", []),
        ("abandoned", ["Cement plug"]),
    ]


def test_a_failed_plug_secures_nothing_and_a_forgotten_one_is_warned_of():
    document = case("plug-set")
    assert assess(parse_well(document), AS_OF).secured_by == ["plug"]
    document["events"] += [failure("plug-leak", "2022-10-01"), {"at": "2022-11-01", "kind": "restart"}]
    result = assess(parse_well(document), AS_OF)
    assert (result.well_status, result.secured_by) == ("suspended", [])
    del document["events"][-2]
    result = assess(parse_well(document), AS_OF)
    assert (result.verdict, result.findings[0].code, result.secured_by) == ("act", "restarted_while_sealed", [])


def test_kill_fluid_shields_the_packer_and_a_plug_in_the_tubing_does_not():
    document = case("subsea-intact")
    well = parse_well(document | {"events": [failure("packer-leak", "2022-01-01")]})
    same = {"equipment": {"id": "seal", "failure_modes": [{"id": "seal-leak", **untested(1e-7)}]}}
    flowing, plugged, killed = (
        assess(done(well, *operations), "2022-02-10").frequency_per_hour
        for operations in ([], [("2022-02-01", "set_plug", same)], [("2022-02-01", "kill", same)])
    )
    assert plugged > 0.9 * flowing
    assert killed < 0.02 * flowing


@pytest.mark.parametrize("seed", range(20))
def test_whatever_goes_in_and_comes_out_again_leaves_the_graph_as_it_was(failed, seed):
    rng, well = Random(seed), failed
    for month in (1, 2):
        for kind in rng.choices(["set_plug", "kill"], k=3):
            well = done(well, (f"2022-0{month}-01", kind))
        seals = [element for element in well.elements if element.installed and element.installed.month == month]
        for seal in rng.sample(seals, 3):
            kind = "unload" if seal.id.startswith("kill") else "pull_plug"
            before = assess(well, f"2022-0{month}-20").frequency_per_hour
            well = done(well, (f"2022-0{month}-10", kind, {"element": seal.id}))
            assert assess(well, f"2022-0{month}-20").frequency_per_hour > before
        assert graph(well) == graph(failed)


def test_a_valve_that_comes_back_brings_its_failure_and_its_clock(failed):
    fitted = done(failed, ("2022-01-01", "insert_valve"))
    assert [e.modes_out_of_service for e in assess(fitted, AS_OF).elements if e.element == "dhsv"] != [()]
    back = assess(done(fitted, (AS_OF, "remove_equipment", {"element": "insert", "restores": True})), AS_OF)
    assert back.open_failures[0].icr == pytest.approx(assess(failed, "2022-01-01").open_failures[0].icr)
    bare = assess(done(fitted, (AS_OF, "remove_equipment", {"element": "insert"})), AS_OF)
    assert (bare.open_failures[0].element, bare.category) == ("dhsv-gap", "orange")
    assert assess(done(bare.well, (AS_OF, "insert_valve")), AS_OF).open_failures == []
    assert bare.frequency_per_hour == pytest.approx(back.frequency_per_hour)


@pytest.mark.parametrize("mode", ["dhsv-ftc", "pmv-lcp", "casing-leak", "packer-leak"])
def test_taking_a_failed_barrier_out_buys_no_time(mode):
    document = case("subsea-intact")
    well = parse_well(document | {"events": [*document["events"], failure(mode, "2022-01-01")], "policy": LIMITS})
    removal = ("2022-06-01", "remove_equipment", {"element": well.element_of[mode].id})
    before, after = assess(well, AS_OF), assess(done(well, removal), AS_OF)
    assert after.days_to_limit <= before.days_to_limit
    assert (after.category, after.owed_workover.workover) == (before.category, before.owed_workover.workover)
    assert not any(action.target.endswith("-gap") for action in best_actions(after).ranked)


def test_a_way_that_a_file_leaves_open_is_never_green():
    document = case("subsea-intact")
    way = next(c for c in document["connections"] if "pmv-lcp" in c.get("opened_by", ()))
    document["connections"].append({"from": way["from"], "to": way["to"], "always_open": True, "since": "2022-01-01"})
    way["until"] = "2022-01-01"
    result = assess(parse_well(document), AS_OF)
    assert (result.category, result.verdict, result.findings[0].code) == ("orange", "plan", "barrier_removed")


def test_a_packer_that_is_pulled_from_a_killed_well_leaves_its_gap_when_the_fluid_goes(failed):
    pulled = done(failed, ("2022-01-01", "kill"), ("2022-01-02", "remove_equipment", {"element": "packer"}))
    assert [found.element for found in assess(pulled, AS_OF).open_failures] == ["dhsv"]
    unloaded = done(pulled, ("2022-01-03", "unload"))
    assert [found.element for found in assess(unloaded, AS_OF).open_failures] == ["dhsv", "packer-gap"]
    cemented = assess(done(unloaded, ("2022-01-04", "set_plug", {"permanent": True})), AS_OF)
    assert cemented.frequency_per_hour < 0.02 * assess(unloaded, AS_OF).frequency_per_hour


def test_abandonment_settles_the_workover_and_the_time_limit(failed):
    well = done(failed.replace(policy=Policy(**LIMITS)), ("2022-01-01", "set_plug", {"permanent": True}))
    result = assess(well, "2030-01-01")
    assert (result.owed_workover, result.open_failures[0].days_to_time_limit) == (None, None)


def test_equipment_in_series_beside_and_removed_gives_the_closed_forms():
    well = parse_well(chain(monitored(1e-6)))
    extra = {"id": "extra", "failure_modes": [{"id": "x", **untested(1e-5)}]}
    place = {"equipment": extra, "from": "reservoir", "to": "sea"}
    behind = done(well, ("2021-01-01", "add_equipment", place | {"in_series": True}))
    assert assess(behind, "2021-01-02").frequency_per_hour == pytest.approx(1e-6 * 24e-5, rel=1e-3)
    beside = done(well, ("2021-01-01", "add_equipment", place))
    assert assess(beside, "2021-01-02").frequency_per_hour == pytest.approx(1.1e-5)
    blanked = done(beside, ("2021-02-01", "remove_equipment", {"element": "extra", "opens": []}))
    assert assess(blanked, "2021-02-01").frequency_per_hour == pytest.approx(1e-6)
    assert assess(done(beside, ("2021-02-01", "remove_equipment", {"element": "extra"})), "2021-02-01").open_path


@pytest.mark.parametrize(
    ("operations", "words"),
    [
        ([("2022-01-01", "pull_plug")], "has no plug on 1 Jan 2022"),
        ([("2010-01-01", "set_plug")], "before production began"),
        ([("2022-01-01", "set_plug"), ("2021-01-01", "kill")], "changed again on 1 Jan 2022"),
        ([("2022-01-01", "insert_valve"), ("2022-02-01", "insert_valve", {"element": "dhsv"})], "locked out already"),
        ([("2022-01-01", "kill", {"permanent": True})], "Not a key of kill"),
        ([("2022-01-01", "remove_equipment", {"element": "pakcer"})], "Unknown element"),
    ],
)
def test_what_cannot_have_been_done_is_refused(failed, operations, words):
    with pytest.raises(InputError, match=words):
        done(failed, *operations)


def test_a_plug_and_a_shut_in_are_ranked_with_what_they_would_really_give():
    document = case("shut-in")
    well = parse_well(document | {"events": document["events"][:-1]})
    ranked = {action.kind: action for action in best_actions(assess(well, "2022-06-01")).ranked}
    assert ranked["shut_in"].outcome.days_to_limit == assess(parse_well(document), "2022-06-01").days_to_limit
    assert ranked["shut_in"].days_gained <= 2
    assert (
        ranked["plug"].outcome.days_to_limit
        == assess(done(well, ("2022-06-01", "set_plug")), "2022-06-01").days_to_limit
    )
    assert (ranked["plug"].stops_production, ranked["repair"].stops_production) == (True, False)


def test_a_plug_in_a_scenario_counts_from_its_own_date(failed):
    planned = what_if(failed, "2021-11-15", {"operations": [{"at": "2022-09-01", "kind": "set_plug"}]})
    assert planned.limit.date == assess(parse_well(case("plug-set")), AS_OF).limit.date
    assert planned.well_status == "flowing"


def test_an_edit_from_a_date_leaves_the_past_alone():
    before = parse_well(chain(untested(1e-5), monitored(1e-6)))
    edited, at = parse_well(chain(untested(1e-5))), before.production_start.replace(year=2021)
    well = dated_edit(before, edited, at)
    assert assess(well, "2020-12-31").to_dict() == assess(before, "2020-12-31").to_dict()
    assert assess(well, "2021-01-01").frequency_per_hour == pytest.approx(1e-5)
    with pytest.raises(InputError, match="rate per hour of 'm0' cannot change from a date"):
        dated_edit(before, parse_well(chain(untested(2e-5), monitored(1e-6))), at)


def test_a_later_adjustment_of_later_equipment_does_not_stop_an_earlier_scenario(failed):
    adjustment = {"since": "2023-02-01", "failure_mode": "insert-ftc", "factor": 2}
    later = parse_well(done(failed, ("2023-01-01", "insert_valve")).to_dict() | {"rate_adjustments": [adjustment]})
    scenario = {"operations": [{"at": "2021-11-15", "kind": "set_plug"}]}
    assert what_if(later, "2021-11-15", scenario).limit == what_if(failed, "2021-11-15", scenario).limit


def test_a_gap_does_not_answer_to_the_aliases_of_what_it_replaces():
    document = chain(untested(1e-5), monitored(1e-6))
    document["elements"][0] |= {"barrier": "primary", "aliases": ["SCSSV"]}
    well = done(parse_well(document), ("2021-01-01", "remove_equipment", {"element": "e0"}))
    assert {element.id: element.aliases for element in well.elements} == {"e0": ("SCSSV",), "e1": (), "e0-gap": ()}
