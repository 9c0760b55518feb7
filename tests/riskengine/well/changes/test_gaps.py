"""A dated edit or a rebuilt well that takes a barrier away leaves a gap, as its removal does."""

from functools import cache

import pytest

from riskengine import InputError
from riskengine.construction import derive_model
from riskengine.doors.construction import rebuilt_from, typical_construction
from riskengine.doors.well_changes import dated_edit
from riskengine.support.schema import to_instant
from riskengine.well import Event, Operation, apply_operation, assess, model_on, parse_well
from tests.cases import case, failure, untested
from tests.riskengine.well.changes.test_operations import done

AT, LATER, AS_OF = to_instant("2023-01-01"), to_instant("2023-06-01"), "2023-11-01"
OPEN = {"from": "tubing-lower", "to": "tubing-upper", "always_open": True}


def gaps(well):
    return [found.element for found in assess(well, AS_OF).open_failures if "-gap" in found.element]


def with_valves_way(well, *ways, **more):
    """The well's file, with these connections in place of the way through its safety valve."""
    document = well.replace(events=()).to_dict()
    others = [c for c in document["connections"] if (c["from"], c["to"]) != (OPEN["from"], OPEN["to"])]
    document["connections"] = [*others, *ways]
    return parse_well(document | {key: [*document[key], *parts] for key, parts in more.items()})


@cache
def derived(key, *without):
    built = typical_construction(key)
    equipment = tuple(one for one in built.equipment if one.kind not in without)
    changes = {"tree": tuple(built.valves - set(without)), "equipment": equipment}
    model = derive_model(built.model_copy(update=changes)).with_shipped_rates()
    return parse_well({"format": 1, "name": "W", "production_start": "2018-01-01", "design_life_years": 30, **model})


def with_failure(well, mode):
    return parse_well(well.to_dict() | {"events": [failure(mode, "2021-01-01")]})


@pytest.fixture
def failed():
    return parse_well(case("subsea-dhsv-failed"))


@pytest.mark.parametrize("change", [dated_edit, rebuilt_from])
@pytest.mark.parametrize(
    ("ways", "cavities"),
    [
        ([OPEN], []),
        ([OPEN | {"from": OPEN["to"], "to": OPEN["from"], "both_ways": True}], []),
        ([OPEN | {"to": "sleeve"}, OPEN | {"from": "sleeve"}], [{"id": "sleeve"}]),
    ],
    ids=["straight", "backwards", "in two steps"],
)
def test_opening_a_failed_valves_way_buys_no_time(failed, change, ways, cavities):
    well = change(failed, with_valves_way(failed, *ways, cavities=cavities), AT)
    before, after = assess(failed, AS_OF), assess(well, AS_OF)
    assert (after.verdict, after.days_to_limit) == (before.verdict, before.days_to_limit) == ("act", -58)
    assert gaps(well) == ["dhsv-gap"]
    assert assess(well, "2022-12-31").to_dict() == assess(failed, "2022-12-31").to_dict()


def test_a_gap_that_is_opened_again_stays_the_same_gap(failed):
    bare = dated_edit(failed, with_valves_way(failed, OPEN), AT)
    again = rebuilt_from(bare, with_valves_way(failed, OPEN), LATER)
    assert (gaps(again), again.events) == (["dhsv-gap"], bare.events)
    assert assess(again, AS_OF).days_to_limit == -58


@pytest.mark.parametrize("change", [dated_edit, rebuilt_from])
def test_another_valve_in_its_place_leaves_no_gap(failed, change):
    valve = {"id": "new", "barrier": "primary", "failure_modes": [{"id": "new-leak", **untested(1e-6)}]}
    way = {"from": OPEN["from"], "to": OPEN["to"], "opened_by": ["new-leak"]}
    well = change(failed, with_valves_way(failed, way, elements=[valve]), AT)
    assert assess(well, AS_OF).open_failures == []


def test_a_valve_that_is_fitted_only_later_cannot_hold_the_way(failed):
    valve = {"id": "new", "installed": "2030-01-01", "failure_modes": [{"id": "new-leak", **untested(1e-6)}]}
    way = {"from": OPEN["from"], "to": OPEN["to"], "opened_by": ["new-leak"]}
    with pytest.raises(InputError, match="installed after the date of the change"):
        dated_edit(failed, with_valves_way(failed, way, elements=[valve]), AT)


@pytest.mark.parametrize("seal", ["set_plug", "kill"])
def test_pulling_a_plug_or_unloading_leaves_no_gap(failed, seal):
    sealed = done(failed, ("2022-01-01", seal))
    lost = Event(at="2022-06-01", kind="failure", failure_mode=sealed.elements[-1].failure_modes[0].id)
    well = rebuilt_from(sealed.replace(events=(*sealed.events, lost)), model_on(failed, AT), AT)
    assert (gaps(well), assess(well, AS_OF).well_status) == ([], "shut_in")


@pytest.mark.parametrize(
    ("part", "mode", "gap"),
    [
        ("dhsv", "dhsv-ftc", "dhsv-gap"),
        ("packer", "packer-leak", "packer-gap"),
        ("annulus_safety_valve", "annulus-safety-lcp", "annulus-safety-gap"),
        ("lower_master", "lmv-lcp", "lmv-gap"),
        ("wing", "pwv-lcp", "pwv-gap"),
    ],
)
def test_a_construction_without_its_failed_barrier_carries_on_the_breach(part, mode, gap):
    well = with_failure(derived("gas-lifted-producer"), mode)
    (found,) = assess(rebuilt_from(well, derived("gas-lifted-producer", part), AT), AS_OF).open_failures
    assert (found.element, found.breach_began) == (gap, to_instant("2021-01-01"))
    assert found.icr > assess(well, AT).open_failures[0].icr


def test_a_packer_that_leaves_a_killed_well_leaves_it_killed():
    killed = done(derived("platform-producer"), ("2022-01-01", "kill"))
    document = model_on(killed, AT).to_dict()
    document["connections"] = [c for c in document["connections"] if c.get("opened_by") != ["packer-leak"]]
    document["connections"].append(OPEN | {"to": "annulus-a", "both_ways": True})
    well = rebuilt_from(killed, parse_well(document), AT)
    assert gaps(well) == ["packer-gap"]
    assert not any(c.source == "reservoir" and c.target == "annulus-a" for c in model_on(well, AT).connections)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (["platform-producer"], ["gas-lifted-producer"]),
        (["gas-lifted-producer"], ["platform-producer"]),
        (["water-injector"], ["platform-producer"]),
        (["land-producer"], ["platform-producer"]),
        (["subsea-producer"], ["plugged-well"]),
        (["platform-producer"], ["platform-producer", "lower_master", "mandrel"]),
    ],
)
def test_a_recompletion_with_other_equipment_leaves_no_gap(old, new):
    assert rebuilt_from(derived(*old), derived(*new), AT).events == ()


@pytest.mark.parametrize("without", [["dhsv"], []], ids=["on an open way", "behind another valve"])
def test_removing_a_failed_valve_that_was_fitted_later_buys_no_time(without):
    valve = {"id": "new", "barrier": "primary", "failure_modes": [{"id": "new-leak", **untested(1e-6)}]}
    fitting = {"kind": "add_equipment", "equipment": valve, "in_series": True, "from": OPEN["from"], "to": OPEN["to"]}
    sound = apply_operation(derived("platform-producer", *without), Operation.parse(fitting | {"at": "2020-01-01"}))
    removal = Operation(at=AT, kind="remove_equipment", element="new")
    failed = with_failure(sound, "new-leak")
    before, after = assess(failed, AS_OF), assess(apply_operation(failed, removal), AS_OF)
    assert (after.verdict, after.days_to_limit) == (before.verdict, before.days_to_limit)
    assert [(one.element, one.breach_began) for one in after.open_failures] == [("new-gap", to_instant("2021-01-01"))]
    assert gaps(apply_operation(sound, removal)) == []
