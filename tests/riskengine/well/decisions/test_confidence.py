import copy
import json
import math
from statistics import NormalDist

import numpy as np
import pytest

from riskengine import InputError, TooLargeError
from riskengine.well import Assessment, Event, assess, parse_well
from riskengine.well._decisions import confidence, drawn
from riskengine.well._decisions.confidence import Factors, confidence_band
from tests.cases import case, chain, failure, monitored, untested, yearly

AS_OF = "2022-03-01"
RANKS = {"p05": 1, "p50": 19, "p95": 37}  # of 40


def modes_of(document):
    return [mode for element in document["elements"] for mode in element["failure_modes"]]


def unsure(document, error_factor=5):
    for mode in modes_of(document):
        mode.setdefault("error_factor", error_factor)
    return document


def ageing(shape, scale, type="untested"):
    return {"type": type, "weibull": {"shape": shape, "scale_hours": scale}}


def scaled(document, factors):
    document = copy.deepcopy(document)
    for mode, factor in zip(modes_of(document), factors.tolist(), strict=True):
        if "weibull" in mode:
            mode["weibull"]["scale_hours"] *= factor ** (-1 / mode["weibull"]["shape"])
        elif "probability" in mode:
            mode["probability"] = 1 - (1 - mode["probability"]) ** factor
        else:
            mode["rate_per_hour"] *= factor
    return parse_well(document)


DEGRADED = {"at": "2021-01-01", "kind": "degradation", "failure_mode": "m0", "rate_factor": 4}
TWO_FAILURES = [failure("m0", "2020-06-01"), failure("m1", "2021-09-01")]
WELLS = {
    "upper line": chain(untested(2e-6), yearly(4e-6), events=[DEGRADED]),
    "icr": chain(yearly(1e-6), untested(2e-7), events=[failure("m0", "2021-02-01")]),
    "two failures": chain(yearly(1e-6), untested(1e-6), yearly(5e-6), untested(4e-6), events=TWO_FAILURES),
    "weibull": chain(ageing(2.5, 3e5), ageing(0.7, 2e6), yearly(2e-5), events=[failure("m1", "2021-02-01")]),
    "fixed": chain({"type": "fixed", "probability": 0.6}, monitored(1e-6)),
    "saturating": chain(untested(3e-4), untested(5e-7), untested(1e-4)),
    "subsea": case("subsea-dhsv-failed"),
}


@pytest.mark.parametrize("name", WELLS)
def test_the_band_is_that_of_assessing_each_draw(name):
    document = unsure(copy.deepcopy(WELLS[name]))
    well = parse_well(document)
    band = confidence_band(assess(well, AS_OF), draws=40, seed=3)
    plain = [assess(scaled(document, factors), AS_OF) for factors in Factors(well, 3).take(40).T]
    days = sorted((each.days_to_limit for each in plain), key=lambda d: math.inf if d is None else d)
    assert len(set(days)) > 1
    # The point is inside a piece, where it is clear which side of a jump is meant.
    at = band.curve["at"]
    point = next(i for i in range(len(at) // 2, len(at)) if at[i - 1] != at[i] != at[i + 1])
    hours = np.array([(np.datetime64(at[point][:19]) - np.datetime64(well.production_start.date())).astype(float)])
    later = sorted(each._trajectory.frequency(hours / 3600)[0] for each in plain)
    for key, rank in RANKS.items():
        assert band.days_to_limit[key] == days[rank]
        assert band.frequency_per_hour[key] == pytest.approx(
            sorted(a.frequency_per_hour for a in plain)[rank], rel=1e-6, abs=0
        )
        assert band.curve[key][point] == pytest.approx(later[rank], rel=1e-5, abs=0)
    passed = [each.region == "unacceptable" or (each.days_to_limit or 0) < 0 for each in plain]
    assert band.chance_limit_passed == np.mean(passed)
    assert band.chance_no_limit_in_life == days.count(None) / 40
    json.dumps(band.to_dict(), allow_nan=False)


def often_tested(events, **policy):
    document = chain(yearly(2e-6), yearly(3e-5), ageing(2, 6e5), events=events)
    document["test_groups"][0]["interval_days"] = 30
    return unsure(document) | {"policy": policy, "design_life_years": 12}


OFTEN_TESTED = {
    "the line": often_tested([], lower_line_per_hour=1e-11, upper_line_per_hour=2e-10),
    "the ICR": often_tested([failure("m0", "2022-02-01")]),
    "the published ICR": often_tested([failure("m0", "2022-02-01")], icr_method="published"),
}


@pytest.mark.parametrize("name", OFTEN_TESTED)
def test_screening_passes_over_no_limit(name):
    document = OFTEN_TESTED[name] | {"log_complete_from": AS_OF}
    well = parse_well(document)
    assessment, factors = assess(well, AS_OF), Factors(well, 5).take(30)
    times = confidence.Draws(assessment, 30).limits(factors, lambda: None) - assessment._timeline.now
    days = [assess(scaled(document, column), AS_OF).days_to_limit for column in factors.T]
    assert [math.floor(time / 24 + 1e-7) if time < math.inf else None for time in times] == days
    assert len(set(days)) > 5
    assert max(filter(None, days)) > 365


@pytest.mark.parametrize("name", WELLS)
def test_a_screen_never_clears_a_draw_that_reaches_the_line(name):
    well = parse_well(unsure(copy.deepcopy(WELLS[name])))
    trajectory, factors = assess(well, AS_OF)._trajectory, Factors(well, 1).take(8)
    screen, lengths = drawn.Screen(trajectory), trajectory.timeline.lengths
    for piece in np.flatnonzero(trajectory.counted)[:6]:
        offsets = lengths[piece] * np.linspace(0.001, 1, 40)
        peaks = drawn.drawn_frequency(trajectory, np.full(40, piece), offsets, factors).max(axis=1)
        for draw, peak in enumerate(peaks):
            assert screen.may_reach(peak * (1 - 1e-9), np.array([piece]), factors)[draw]


def test_many_tests_give_a_curve_of_peaks_that_holds_the_highest():
    assessment = assess(parse_well(OFTEN_TESTED["the line"] | {"log_complete_from": AS_OF}), AS_OF)
    band = confidence_band(assessment, 20)
    assert band.curve_is_peaks
    assert len(band.curve["at"]) == 120
    assert max(band.curve["stated"]) == max(assessment.curves()["frequency_per_hour"])


def test_one_mode_gives_the_lognormal_itself():
    well = parse_well(unsure(chain(monitored(5e-7)), 3))
    band, sigma = confidence_band(assess(well, AS_OF), 10_000), math.log(3) / 1.644854
    median = 5e-7 * math.exp(-(sigma**2) / 2)
    assert list(band.frequency_per_hour.values()) == pytest.approx([5e-7, median / 3, median, median * 3], rel=0.04)
    assert band.chance_limit_passed == pytest.approx(NormalDist().cdf(math.log(median / 1e-6) / sigma), abs=0.01)
    assert band.days_to_limit == {"stated": None, "p05": 0, "p50": None, "p95": None}


def test_factors_have_mean_one_and_follow_their_catalogue_entry():
    shared = untested(1e-6) | {"catalogue": "m2", "error_factor": 3}
    well = parse_well(chain(shared, shared, untested(1e-6) | {"error_factor": 3}, untested(1e-6)))
    factors = Factors(well, 0).take(100_000)
    assert factors.mean(axis=1) == pytest.approx(1, abs=0.01)
    assert (factors[0] == factors[1]).all()
    assert abs(np.corrcoef(factors[0], factors[2])[0, 1]) < 0.02
    assert (factors[3] == 1).all()
    band = confidence_band(assess(well, AS_OF), 20)
    assert (band.modes_varied, band.modes_held_fixed) == (3, ("m3",))


def test_the_seed_decides_the_band_and_batches_do_not(monkeypatch):
    assessment = assess(parse_well(unsure(copy.deepcopy(WELLS["saturating"]))), AS_OF)
    band, shares = confidence_band(assessment, 40), []
    assert band != confidence_band(assessment, 40, seed=1)
    monkeypatch.setattr(confidence, "_DRAWS_AT_ONCE", 7)
    assert confidence_band(assessment, 40, progress=shares.append) == band
    assert len(shares) > 1
    assert shares[-1] == 1


def test_an_open_path_is_past_the_limit_in_every_draw():
    well = parse_well(unsure(chain(monitored(1e-7), events=[failure("m0", "2021-01-01")]), 1000))
    band = confidence_band(assess(well, AS_OF), 50)
    assert (band.chance_limit_passed, set(band.days_to_limit.values())) == (1, {0})
    assert set(band.frequency_per_hour.values()) == {None, band.curve["p95"][-1]}


def test_an_infinite_frequency_is_past_the_limit_and_no_number():
    band = confidence_band(assess(parse_well(unsure(chain(ageing(0.99, 1e12, "monitored")))), "2020-01-01"), 20)
    assert (band.chance_limit_passed, band.frequency_per_hour["p50"]) == (1, None)


def test_a_repair_in_time_stops_the_clock_of_a_draw():
    today = assess(parse_well(unsure(copy.deepcopy(WELLS["icr"]), 1)), AS_OF)
    history = [*today.well.events, Event.parse({"at": "2022-04-01", "kind": "repair", "failure_mode": "m0"})]
    assert today.days_to_limit > 31
    assert set(confidence_band(Assessment(today.well, today.as_of, history), 20).days_to_limit.values()) == {None}


def test_refusals():
    well = parse_well(chain(yearly(1e-6), yearly(1e-6), test_groups=[{"id": "yearly", "interval_days": 2}]))
    with pytest.raises(TooLargeError, match="allow at most"):
        confidence_band(assess(well, AS_OF))
    with pytest.raises(InputError) as error:
        confidence_band(assess(well, AS_OF), 0, -1)
    assert [problem.place for problem in error.value.problems] == ["draws", "seed"]
