"""Patterns in simulated readings, and the classes of a bleed-down."""

from datetime import date, timedelta

import pytest

from riskengine import InputError
from riskengine.pressures import DailyPressure, bleed_class, find_patterns, rebuild_rate_cc_per_min
from tests.simulated_pressures import FAULTS, false_alarms, is_found

START = date(2024, 1, 1)


def daily(values):
    return [DailyPressure(START + timedelta(day), value, value, value) for day, value in enumerate(values)]


def wobbling(level, days):
    return [level + 0.1 * (day * 7 % 5) for day in range(days)]


def test_nine_faults_in_ten_are_found_with_under_one_false_alarm_in_ten_well_years():
    found = [is_found(seed, fault) for fault in FAULTS for seed in range(500, 510)]
    assert sum(found) >= 0.9 * len(found)
    assert sum(map(false_alarms, range(500, 540))) < 4


def test_a_climb_gives_the_day_of_reaching_the_limit():
    *_, climb = find_patterns(daily([20 + 2 * day for day in range(12)]), limit_bar=101)
    assert (climb.kind, climb.bar_per_day, climb.reaches_limit_on) == ("climb", pytest.approx(2), START + timedelta(40))


def test_a_fall_is_a_loss_only_if_nothing_on_record_explains_it():
    annulus, day = daily(wobbling(60, 20) + wobbling(10, 10)), START + timedelta(20)
    assert [one.kind for one in find_patterns(annulus)] == ["loss"]
    assert not find_patterns(annulus, bleed_downs=[day])
    assert not find_patterns(annulus, flow_changes=[day])
    assert not find_patterns(annulus, tubing=daily(wobbling(50, 20) + wobbling(150, 10)))
    assert not find_patterns(annulus, is_applied=True)


def test_a_shutdown_that_bleeds_the_tubing_is_no_communication():
    annulus, tubing = (
        daily(wobbling(high, 30) + wobbling(low, 5)[::step]) for high, low, step in ((22, 6, 1), (32, 0, -1))
    )
    tubing[:30] = daily(wobbling(32, 30)[::-1])
    assert not find_patterns(annulus, tubing=tubing)


@pytest.mark.parametrize(
    ("end", "rebuilt", "seen", "expected"),
    [
        (0, 0.5, {}, "thermal"),
        (0, 12, {}, "small_leak"),
        (8, 8, {}, "large_leak"),
        (8, 8, {"zero_bar": 10}, "thermal"),
        (8, 20, {"stopped_early": True}, "small_leak"),
        (0, 0, {"neighbour_responded": True}, "communication"),
        (0, None, {}, "unknown"),
    ],
)
def test_classes(end, rebuilt, seen, expected):
    assert bleed_class(end, rebuilt, **seen) == expected


def test_the_rate_of_a_liquid_is_that_of_its_bulk_modulus():
    litres_for_60_bar = 4000 * 60 / 22_000
    assert rebuild_rate_cc_per_min(60, 0, litres_for_60_bar, 60, 0.5) == pytest.approx(364, abs=0.5)


@pytest.mark.parametrize(
    ("arguments", "place"),
    [
        ((60, 60, 10, 70, 1), "end_bar"),
        ((5, 60, 10, 70, 1), "end_bar"),
        ((60, 0, -1, 30, 1), "volume_l"),
        ((60, 0, 10, 30, 0), "hours"),
    ],
)
def test_a_bleed_down_that_gives_no_rate_is_refused(arguments, place):
    with pytest.raises(InputError, match=place):
        rebuild_rate_cc_per_min(*arguments)
