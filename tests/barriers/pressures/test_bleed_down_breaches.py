"""The pressures of a bleed-down or a top-up are held against the upper limits, as readings are."""

from datetime import date

import pytest

from assessments.models import Alert
from barriers.models import Annulus, Anomaly, BleedDown
from barriers.pressures.findings import findings_now, findings_on
from barriers.pressures.past import turning_days
from riskengine.support.schema import to_instant
from tests.barriers.importing.sending import stored

TOP_UP = {"at": "2024-01-10", "annulus": "A", "unit": "bar", "kind": "top_up", "start": 50, "end": 120}
BLED = TOP_UP | {"kind": "bleed_down", "start": 120, "end": 0}
ABOVE, UNEXPLAINED = "annulus_above_limit", "anomaly_above_maasp"


@pytest.fixture
def post(engineer, well):
    engineer.api("post", f"wells/{well.pk}/annuli/", {"name": "A", "maasp": 100, "upper": 80, "lower": 5})
    return lambda route, body: engineer.api("post", f"wells/{well.pk}/{route}/", body)


def read(post, at, bar):
    post("pressures", {"readings": [{"at": at, "pressure": bar}]})


def void(post):
    post(f"bleed-downs/{BleedDown.objects.latest('pk').pk}/void", {"reason": "Wrong well"})


def codes(well, day=None):
    found = findings_on(well.pk, to_instant(day)) if day else findings_now([well.pk])[well.pk]
    return {one.code for one in found} - {"readings_missing"}


@pytest.mark.parametrize("way", ["form", "rest", "import"])
def test_a_top_up_past_the_maasp_calls_for_action_until_it_is_voided(engineer, well, post, way):
    if way == "form":
        engineer.post(f"/wells/{well.pk}/bleed-downs/new/", TOP_UP)
    elif way == "rest":
        post("bleed-downs", TOP_UP)
    else:
        headings = "Well;Date;Annulus;Type;Pressure before (bar);Pressure after (bar)"
        stored("bleed-downs", f"{headings}\n{well.name};2024-01-10;A;Top-up;50;120\n")
    assert codes(well) == {ABOVE, UNEXPLAINED}
    assert (Annulus.objects.above_limit().count(), Alert.objects.filter(kind="pressure").count()) == (1, 1)
    void(post)
    assert codes(well) == codes(well, "2024-01-11") == set()
    post("bleed-downs", TOP_UP | {"end": 110})
    assert Anomaly.objects.get(closed_at=None).worst_bar == 110


def test_each_bleed_down_from_above_the_maasp_is_a_breach_and_its_zero_is_none(engineer, well, post):
    post("bleed-downs", BLED)
    assert codes(well) == codes(well, "2024-01-10") == {UNEXPLAINED}
    engineer.api("post", f"anomalies/{Anomaly.objects.get().pk}/dismiss/", {"reason": "Heat"})
    post("bleed-downs", BLED | {"at": "2024-01-20"})
    assert codes(well) == {UNEXPLAINED}


def test_a_build_up_past_the_maasp_holds_from_its_hour_to_the_next_reading(well, post):
    read(post, "2024-01-01", 50)
    post("bleed-downs", BLED | {"start": 60, "rebuilt": 120, "rebuilt_hours": 72})
    read(post, "2024-01-16", 50)
    days = ("2024-01-12", "2024-01-13", "2024-01-16", None)
    assert [ABOVE in codes(well, day) for day in days] == [False, True, False, False]
    assert {date(2024, 1, 13), date(2024, 1, 16)} <= set(turning_days(well.pk, date(2024, 1, 1), date(2024, 2, 1)))


def test_a_bleed_down_clears_no_reading_and_voiding_it_leaves_the_readings_breach(well, post):
    read(post, "2024-01-01", 90)
    post("bleed-downs", BLED)
    void(post)
    left = Anomaly.objects.values_list("worst_bar", "limit_bar", "above_maasp", "last_at").get()
    assert left == (90, 80, False, to_instant("2024-01-01"))
    read(post, "2024-01-02", 110)
    post("bleed-downs", BLED)
    assert codes(well) == {ABOVE, UNEXPLAINED}


def test_the_first_limits_are_held_against_earlier_bleed_downs(engineer, well):
    engineer.api("post", f"wells/{well.pk}/bleed-downs/", BLED)
    engineer.api("post", f"wells/{well.pk}/annuli/", {"name": "A", "maasp": 100})
    assert codes(well) == {UNEXPLAINED}


def test_a_voided_record_does_not_use_up_the_alert_for_passing_the_maasp(well, post):
    read(post, "2024-01-01", 90)
    post("bleed-downs", BLED)
    void(post)
    read(post, "2024-01-12", 110)
    assert Alert.objects.filter(kind="pressure", message__contains="reached 110 bar, above its MAASP").count() == 1


@pytest.mark.parametrize("minutes", [None, 30])
@pytest.mark.parametrize(("record", "is_new"), [(BLED, False), (TOP_UP, True)])
def test_bleeding_off_a_judged_breach_opens_none_but_topping_up_does(engineer, post, minutes, record, is_new):
    read(post, "2024-01-09", 120)
    engineer.api("post", f"anomalies/{Anomaly.objects.get().pk}/dismiss/", {"reason": "Heat"})
    post("bleed-downs", record | {"minutes": minutes})
    assert Anomaly.objects.filter(closed_at=None).exists() == is_new


def test_the_action_on_a_withdrawn_breach_is_settled(engineer, well, post):
    post("bleed-downs", TOP_UP)
    action = {"well": well.pk, "reason": f"{UNEXPLAINED}/{Anomaly.objects.get().pk}", "due": "2099-01-01"}
    made = engineer.api("post", "actions/", action)
    void(post)
    assert engineer.api("get", f"actions/{made['id']}/")["state"] == "settled"
