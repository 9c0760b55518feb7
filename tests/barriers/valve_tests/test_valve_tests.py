import math
from datetime import UTC, datetime

import pytest

from barriers.valve_tests.trends import trends_of
from barriers.valve_tests.volumes import volume_above
from riskengine import well as engine
from riskengine.construction import Construction
from riskengine.doors.construction import all_assumed, typical_construction
from tests.cases import case

GAS = {"element": "dhsv", "fluid": "gas", "start_pressure": 30, "minutes": 30, "volume_m3": 4, "temperature_c": 40}
LIQUID = {"element": "dhsv", "fluid": "liquid", "start_pressure": 0, "end_pressure": 60, "minutes": 30, "volume_m3": 4}
MASTER = LIQUID | {"element": "pmv", "limit_cc_per_min": 400}
NOW = datetime(2023, 1, 1, tzinfo=UTC)


def send(person, well, *valves, route="", expect=None, **visit):
    body = {"at": "2022-06-01T10:00Z", "pressure_unit": "bar", "valves": list(valves)} | visit
    return person.api("post", f"wells/{well.pk}/valve-tests/{route}", body, expect)


def new_events(well):
    return well.events.filter(at__year__gte=2022).order_by("pk")


def logged(well):
    return list(new_events(well).values_list("kind", "failure_mode__key"))


def test_a_visit_logs_failures_and_tests_with_their_readings_once(engineer, well):
    valves = GAS | {"end_pressure": 40}, MASTER | {"start_pressure": 2, "end_pressure": 62}
    for status in (201, 200):
        send(engineer, well, *valves, pressure_unit="bara", expect=status)
        assert logged(well) == [("failure", "dhsv-lcp"), ("test", "pmv-ftc"), ("test", "pmv-lcp")]
    failure, _, test = new_events(well)
    assert (failure.leak_rate, failure.leak_limit) == (pytest.approx(1.332 * 35.3147, abs=0.02), 15)
    assert "gas, 30 to 40 bar(a) in 30 min, 40 °C, upstream not read, volume 4 m³" in failure.note
    assert test.measurement == "363.636 cc/min (limit 400)"


def test_a_known_failure_is_neither_logged_again_nor_cleared(engineer, well):
    send(engineer, well, GAS | {"end_pressure": 40})
    send(engineer, well, GAS | {"end_pressure": 45}, at="2022-06-02")
    assert send(engineer, well, GAS | {"end_pressure": 30}, at="2022-06-03")["valves"][0]["stays_failed"]
    assert well.events.filter(kind="failure").count() == 1
    assert engineer.api("get", f"wells/{well.pk}/valve-tests/")["trends"][0]["state"] == "failed"


def test_no_doubtful_test_passes_and_nothing_of_its_visit_is_logged(engineer, well):
    for change, words in [
        ({"start_pressure": 61}, "pressure fell"),
        ({"end_pressure": 0, "upstream_pressure": 0}, "no pressure across"),
        ({"upstream_pressure": 60}, "would equalise"),
        ({"volume_m3": 0.02}, "would equalise"),
        ({"volume_m3": 1}, "Give the upstream"),
        ({"end_pressure": 0, "minutes": 0.02}, "gauge cannot show"),
        ({"end_pressure": None}, "still to be read"),
        ({"fluid": None}, "Required"),
        ({"fluid": "gas"}, "needs the temperature"),
        ({"volume_m3": None}, "Give the closed volume"),
        ({"limit_cc_per_min": 401}, "above the company's"),
        ({"element": "pwv"}, "set no limit"),
        ({"element": "packer"}, "Unknown valve"),
        ({"element": "pmv"}, "Duplicate"),
    ]:
        assert words in str(send(engineer, well, MASTER, LIQUID | change, expect=400))
    assert "pressure_unit" in str(send(engineer, well, MASTER, pressure_unit=None, expect=400))
    assert "future" in str(send(engineer, well, MASTER, at="2199-01-01", expect=400))
    assert logged(well) == []


def test_the_greatest_rise_passes_and_a_little_more_fails(engineer, well):
    def judged(**more):
        return send(engineer, well, GAS | more, route="preview/", pressure_unit="psi")["valves"][0]

    rise = judged()["greatest_rise"]
    assert [judged(end_pressure=30 + rise + more)["verdict"] for more in (0, 0.1)] == ["pass", "fail"]
    assert logged(well) == []


def test_the_volume_is_the_tubing_above_the_valve_as_it_was_then():
    spec = engine.parse_well(case("subsea-intact"))
    elements, typical = {one.id: one for one in spec.elements}, typical_construction("platform-producer")
    document = typical.to_dict() | {"since": "2022-01-01"}
    tubing = document["strings"].pop()
    document["strings"] += [
        tubing | {"shoe_md_m": 200},
        tubing | {"od_in": 4.5, "weight_lb_ft": 12.6, "continues": True},
    ]
    spec = spec.replace(earlier_constructions=(all_assumed(typical),), construction=Construction.parse(document))
    upper, lower = (math.pi / 4 * (bore * 0.0254) ** 2 for bore in (4.778, 3.958))
    now, then = (volume_above(spec, elements["dhsv"], at) for at in (NOW, NOW.replace(year=2021)))
    assert (now.m3, now.assumed) == (pytest.approx(200 * upper + 250 * lower, abs=5e-4), ())
    assert then.m3 == pytest.approx(450 * upper, abs=5e-4)
    assert "assumed: the size of the 5" in str(then)
    assert "the valve's depth" in then.assumed
    assert volume_above(spec, elements["pmv"], NOW) is None


def measured(at, rate, unit="scf/min"):
    return {"at": at, "kind": "test", "failure_mode": "dhsv-lcp", "leak_rate": rate, "leak_rate_unit": unit}


RISING = [measured("2022-01-01", 3), measured("2022-04-11", 5), measured("2022-07-20", 7 / 35.3147, "sm3/min")]


@pytest.mark.parametrize(
    ("events", "state", "day"),
    [
        (RISING, "heading_for_limit", "2023-08-2"),
        ([*RISING, {"at": "2022-08-01", "kind": "replacement", "element": "dhsv"}], "no_trend", "None"),
        ([measured("2022-01-01", 3), measured("2022-01-01T01:00", 9)], "no_trend", "None"),
        ([measured("2022-01-01", 3), measured("2022-07-01", 3.5)], "no_warning", "None"),
        ([measured("2022-01-01", 9), measured("2022-07-01", 3)], "no_warning", "None"),
        ([measured("2022-01-01", 20) | {"leak_limit": 30}], "above_limit", "None"),
    ],
)
def test_a_trend_warns_of_a_limit_within_a_year(db, events, state, day):
    (trend,) = trends_of(engine.parse_well(case("subsea-intact") | {"events": events}), NOW)
    assert trend.state == state
    assert str(trend.reaches_limit_on).startswith(day)


def test_the_warning_is_on_both_pages_until_its_test_is_void(engineer, well):
    send(engineer, well, LIQUID | {"end_pressure": 20}, at="2022-01-01")
    last = send(engineer, well, LIQUID)["events"][-1]
    pages = [f"/wells/{well.pk}/{page}/" for page in ("barriers", "valve-tests")]
    assert all("Its leak rate is rising" in engineer.get(page).text for page in pages)
    engineer.api("post", f"wells/{well.pk}/events/{last}/void/", {"reason": "Wrong gauge"})
    assert not any("Its leak rate is rising" in engineer.get(page).text for page in pages)


def test_the_form_marks_the_valve_that_is_refused(engineer, well):
    typed = {f"{name}:pwv": value for name, value in LIQUID.items()}
    typed |= {"at": "2022-06-01", "time": "10:00", "pressure_unit": "bar"}
    response = engineer.post(f"/wells/{well.pk}/valve-tests/new/", typed)
    assert list(response.context["form"].errors) == ["limit_cc_per_min:pwv"]
    assert logged(well) == []


def test_readings_that_passed_are_logged_as_failed_when_sent_with_a_lower_limit(engineer, well):
    send(engineer, well, LIQUID)
    send(engineer, well, LIQUID | {"limit_cc_per_min": 100}, expect=201)
    assert logged(well)[-1] == ("failure", "dhsv-lcp")
