import math

import pytest

from riskengine import InputError
from riskengine.well import assess, best_actions, importance, next_failures, parse_well, what_if
from riskengine.well._decisions.outcome import outcome_of
from tests.cases import WELLS, case, chain, failure, monitored, untested, yearly

NAMES = [path.stem for path in sorted(WELLS.glob("*.json")) if path.stem != "expected"]
DAY = "2021-11-15"


@pytest.mark.parametrize("name", NAMES)
def test_a_scenario_of_the_real_events_gives_the_real_numbers(name):
    well = parse_well(case(name))
    as_of = max([well.production_start, *(event.at for event in well.events)])
    real, supposed = (
        assess(well, as_of),
        what_if(well.replace(events=()), as_of, {"events": case(name).get("events", [])}),
    )
    assert (supposed.to_dict(), supposed.curves()) == (real.to_dict(), real.curves())


def test_a_future_failure_has_the_clock_that_it_will_have_on_its_day():
    well = parse_well(chain(untested(1e-6), monitored(9e-7)))
    event = failure("m0", "2024-01-01")
    foreseen = what_if(well, "2022-01-01", {"events": [event]})
    then = assess(parse_well(chain(untested(1e-6), monitored(9e-7), events=[event])), "2024-01-01")
    assert foreseen.region == "acceptable"
    assert (foreseen.limit.date, foreseen.open_failures[0].icr) == (then.limit.date, 0)


@pytest.mark.parametrize(("repaired", "days"), [("2023-09-01", None), ("2023-10-01", 658)])
def test_a_repair_stops_the_clock_only_if_it_comes_in_time(repaired, days):
    repair = {"at": repaired, "kind": "repair", "element": "dhsv"}
    assert what_if(parse_well(case("subsea-dhsv-failed")), DAY, {"events": [repair]}).days_to_limit == days


def test_a_type_or_interval_changes_only_the_future():
    well = parse_well(chain(yearly(1e-5), monitored(1e-6)))
    real = assess(well, "2020-07-01")
    watched = what_if(well, "2020-07-01", {"modes": [{"failure_mode": "m0", "type": "monitored"}]})
    assert watched.frequency_per_hour == 0
    assert watched.cumulative_risk == watched.cumulative_risk_at_end_of_life == pytest.approx(real.cumulative_risk)
    often = what_if(well, "2020-07-01", {"intervals": [{"test_group": "yearly", "interval_days": 100}]}).curve(1)
    # Tests on days 200, 300, ...; that of day 100 was never done.
    for day, untested_days in ((199, 199), (201, 1), (350, 50)):
        assert often["frequency_per_hour"][day] == pytest.approx(-1e-6 * math.expm1(-24e-5 * untested_days))


def test_a_mode_no_longer_monitored_starts_sound():
    well = parse_well(chain(monitored(1e-5), monitored(1e-6)))
    curve = what_if(well, "2020-04-10", {"modes": [{"failure_mode": "m0", "type": "untested"}]}).curve(1)
    assert curve["frequency_per_hour"][130] == pytest.approx(-1e-6 * math.expm1(-24e-5 * 30))


def test_a_factor_scales_a_rate_a_weibull_hazard_and_odds():
    modes = ({"type": "fixed", "probability": 0.2}, {"type": "monitored", "weibull": {"shape": 2, "scale_hours": 1e6}})
    well = parse_well(chain(*modes))
    changes = [{"failure_mode": "m0", "rate_factor": 4}, {"failure_mode": "m1", "rate_factor": 3}]
    ratio = what_if(well, DAY, {"modes": changes}).frequency_per_hour / assess(well, DAY).frequency_per_hour
    assert ratio == pytest.approx(3 * 0.5 / 0.2)


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        ({"events": [{"at": DAY, "kind": "repair", "element": "packer"}]}, "nothing to repair"),
        ({"events": [failure("dhsv-ftc", "2022-01-01")]}, "already failed"),
        ({"events": [failure("dhsv-ftc", "2020-01-01")]}, "A logged failure would be impossible"),
        ({"events": [failure("packer-leak", "2090-01-01")]}, "after the end"),
        ({"intervals": [{"test_group": "valves", "interval_days": 0}]}, r"intervals\[0\].interval_days"),
        ({"modes": [{"failure_mode": "cap-leak", "type": "tested"}]}, "needs a test group"),
        ({"modes": [{"failure_mode": "cap-leak", "type": "fixed"}]}, "cannot become"),
        ({"modes": [{"failure_mode": "cap-lek"}]}, "Did you mean 'cap-leak'"),
    ],
)
def test_a_contradiction_is_named(scenario, words):
    with pytest.raises(InputError, match=words):
        what_if(parse_well(case("subsea-dhsv-failed")), DAY, scenario)


def test_each_action_gives_what_logging_it_would():
    well = parse_well(case("subsea-dhsv-failed"))
    found = best_actions(assess(well, DAY))
    assert (found.ranked[0].target, found.ranked[0].outcome.days_to_limit) == ("dhsv", None)
    assert [action.days_gained for action in found.ranked] == sorted(
        (a.days_gained for a in found.ranked), reverse=True
    )
    assert {action.target for action in found.ranked if action.kind == "repair"} == {"dhsv"}
    for action in (action for action in found.ranked if action.scenario.events):
        logged = assess(well.replace(events=(*well.events, *action.scenario.events)), DAY)
        assert action.outcome.days_to_limit == logged.days_to_limit
        assert logged.days_to_limit is None or action.days_gained == logged.days_to_limit - 658


def test_it_says_when_nothing_short_of_a_workover_helps():
    well = parse_well(case("subsea-dhsv-failed"))
    assert best_actions(assess(well, "2025-01-01")).verdict.startswith("Nothing short of a workover helps")
    assert best_actions(assess(well, DAY)).only_a_workover_helps
    tested = parse_well(chain(yearly(1e-4), monitored(5e-6), monitored(1e-9), events=[failure("m2", "2020-01-02")]))
    assert not best_actions(assess(tested, "2020-03-01")).only_a_workover_helps
    assert not best_actions(assess(parse_well(case("subsea-intact")), DAY)).needed


def test_every_row_of_the_matrix_is_the_assessment_of_that_failure():
    document = case("subsea-dhsv-failed")
    rows = next_failures(assess(parse_well(document), DAY))
    assert len(rows) == 42
    for row in rows:
        logged = assess(parse_well(document | {"events": [*document["events"], failure(row.failure_mode, DAY)]}), DAY)
        assert (row.outcome.region, row.outcome.days_to_limit) == (logged.region, logged.days_to_limit)
        assert logged.open_path or math.isclose(row.outcome.frequency_per_hour, logged.frequency_per_hour)
    packer = next(row for row in rows if row.failure_mode == "packer-leak")
    assert packer.probability_within_year == pytest.approx(-math.expm1(-2e-7 * 8760))
    assert packer.probability_failed_unseen == pytest.approx(-math.expm1(-2e-7 * 24 * 229))


def test_the_failure_of_the_mode_that_its_group_waits_for_moves_the_schedule():
    tested_on = {"m0": "2020-03-01", "m1": "2020-09-01", "beside-m0": "2020-09-01"}
    tests = [{"at": at, "kind": "test", "failure_mode": mode} for mode, at in tested_on.items()]
    document = chain(yearly(1e-6), yearly(1e-5), monitored(1e-6), events=tests)
    document["elements"][0]["failure_modes"].append({"id": "beside-m0", **yearly(1e-6)})
    document["connections"][0]["opened_by"].append("beside-m0")
    for row in next_failures(assess(parse_well(document), DAY)):
        logged = what_if(parse_well(document), DAY, {"events": [failure(row.failure_mode, DAY)]})
        assert row.outcome == outcome_of(logged)


def test_importance_matches_the_closed_form_of_two_barriers_beside_a_third():
    document = chain(untested(1e-5), monitored(2e-6))
    document["elements"].append({"id": "e2", "failure_modes": [{"id": "m2", **monitored(1e-7)}]})
    document["connections"].append({"from": "reservoir", "to": "sea", "opened_by": ["m2"]})
    rows = {row.id: row for row in importance(assess(parse_well(document), "2020-04-10"))}
    p = -math.expm1(-1e-5 * 2400)
    total = 2e-6 * p + 1e-7
    assert rows["m0"].share == rows["e0"].share == pytest.approx(2e-6 * p / total)
    assert rows["m0"].risk_achievement_worth == pytest.approx(2.1e-6 / total)
    assert rows["m1"].risk_reduction_worth == pytest.approx(total / 1e-7)
    assert rows["m1"].birnbaum == pytest.approx(p)
    assert rows["m2"].to_dict()["risk_achievement_worth"] == "infinite"


def test_infinite_and_undefined_are_never_zero():
    alone = importance(assess(parse_well(chain(monitored(1e-6))), DAY))[0].to_dict()
    assert (alone["share"], alone["risk_reduction_worth"]) == (1, "infinite")
    opened = importance(assess(parse_well(chain(monitored(1e-6), events=[failure("m0", DAY)])), DAY))[0].to_dict()
    assert (opened["share"], opened["birnbaum"], opened["risk_achievement_worth"]) == ("undefined", 1, "undefined")
