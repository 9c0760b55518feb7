from datetime import date

import pytest

from assessments.fleet import marks
from assessments.history import filling
from assessments.models import Filling, VerdictSpell
from tests.cases import failure
from tests.dated import day, new_well, passed, repair, sound_well
from wells.models import Well


def fill():
    filling.fill(list(filling.unfilled().values_list("pk", flat=True)))


@pytest.fixture
def fleet(engineer):
    wells = [
        sound_well("Kept", events=[passed(-340), passed(-20), failure("m1", day(-200)), repair("m1", -170)]),
        sound_well("Late", events=[passed(-300), failure("m2", day(-3))]),
        sound_well("Never", "South", age=1000),
    ]
    Well.objects.filter(name="Late").update(platform="Alpha")
    engineer.api("post", f"wells/{wells[0].pk}/annuli/", {"name": "A", "maasp": 100, "reading_interval_days": 30})
    readings = [{"at": day(-ago), "pressure": 130 if ago == 100 else 50} for ago in (160, 140, 100, 80, 5)]
    engineer.api("post", f"wells/{wells[0].pk}/pressures/", {"readings": readings})
    (anomaly,) = engineer.api("get", "anomalies/")["results"]
    engineer.api("post", f"anomalies/{anomaly['id']}/confirm/", failure("m2", day(-90)))
    engineer.api("post", f"wells/{wells[0].pk}/events/", repair("m2", -70))
    fill()
    return wells


def spells():
    return list(VerdictSpell.objects.order_by("well", "since").values_list("well", "rank", "since", "until"))


def test_the_stored_past_is_what_each_wells_own_page_says(engineer, fleet):
    edges = {(since - date.fromisoformat(day())).days - back for _, _, since, _ in spells() for back in (0, 1)}
    for days in sorted(one for one in {*edges, *range(-600, 0, 75)} if -700 <= one < 0):
        own = [engineer.api("get", f"wells/{well.pk}/risk/?as_of={day(days)}")["verdict"] for well in fleet]
        counts = engineer.api("get", f"fleet/counts/?as_of={day(days)}")
        assert counts == {"total": 3} | {key: own.count(key) for key in ("act", "plan", "verify", "sound")}, days


def test_a_backdated_event_shows_at_once_and_filling_from_it_equals_filling_afresh(engineer, fleet):
    engineer.api("post", f"wells/{fleet[1].pk}/events/", failure("m1", day(-50)))
    rows = engineer.api("get", f"fleet/risk/?as_of={day(-10)}&verdict=plan")["results"]
    assert [(row["name"], row["open_failure_count"], row["stale"]) for row in rows] == [("Late", 1, False)]
    assert engineer.api("get", "fleet/trend/")["months"][0]["unknown"] == 1
    fill()
    in_part = spells()
    Filling.objects.all().delete()
    fill()
    assert spells() == in_part
    for month in engineer.api("get", "fleet/trend/")["months"][-4:]:
        counts = engineer.api("get", f"fleet/counts/?as_of={month.pop('day')}")
        assert month == {key: counts.get(key, 0) for key in month}


def test_a_fault_in_one_wells_past_stops_no_other(app, monkeypatch):
    faulty, other, turns = sound_well("Faulty"), sound_well("Other"), filling.verdict_turns
    monkeypatch.setattr(
        filling, "verdict_turns", lambda spec, *days: [][0] if spec.name == "Faulty" else turns(spec, *days)
    )
    filling.fill([faulty.pk, other.pk])
    assert dict(Filling.objects.values_list("pk", "failed")) == {faulty.pk: True, other.pk: False}


def test_an_earlier_day_takes_no_filter_of_today(engineer, fleet):
    for query in (f"as_of={day(-9)}&flag=tolerable", f"as_of={day(9)}", "as_of=soon"):
        engineer.api("get", f"fleet/risk/?{query}", expect=400)
        assert "So this is the fleet today" in engineer.get(f"/?{query}").text
    assert engineer.api("get", f"fleet/counts/?as_of={day(-900)}")["total"] == 1
    assert "not today" in engineer.get(f"/?as_of={day(-9)}").text


def test_what_changed_names_its_cause(engineer, manager, skip_days):
    well = sound_well(events=[passed(-360)])
    engineer.api("post", f"wells/{well.pk}/events/", failure("m1", day(-40)))
    manager.api("put", "policy/", {"secondary_failed_max_days": 30})
    engineer.api("post", f"wells/{well.pk}/events/", repair("m1", 0))
    skip_days(6)
    told = [
        (one["after"], one["reason"][:20], one["cause"][:14])
        for one in engineer.api("get", "fleet/changes/")["results"]
    ]
    assert [one[0] for one in told] == ["verify", "sound", "act", "plan"]
    assert [one[2] for one in told] == ["Time passed.", "Logged: Repair", "Policy changed", "Logged: Failur"]
    assert told[1][1].startswith("No longer: The time")


def test_a_change_that_is_filled_in_names_its_cause_and_none_is_told_twice(engineer, fleet):
    def told():
        changes = engineer.api("get", f"fleet/changes/?since={day(-250)}")["results"]
        return [(one["name"], one["after"], one["cause"].partition(":")[0]) for one in changes]

    assert {("Late", "plan", "Failure"), ("Kept", "sound", "Repair")} <= set(told())
    engineer.api("post", f"wells/{fleet[1].pk}/events/", repair("m2", -1))
    fill()
    assert [one for one in told() if one[0] == "Late"] == [("Late", "sound", "Logged"), ("Late", "plan", "Failure")]


def test_an_earlier_day_lists_the_nearer_limit_first(engineer):
    for name, ago in (("A", 10), ("B", 30)):
        well = new_well(name)
        engineer.api("post", f"wells/{well.pk}/events/", failure("m0", day(-ago)))
    page = engineer.get(f"/?as_of={day(-1)}")
    assert [(str(row["well"]), row["verdict"].name) for row in page.context["rows"]] == [("B", "plan"), ("A", "plan")]
    assert f"/fleet/map/?as_of={day(-1)}" in page.text


def test_each_indicator_opens_its_wells(engineer, fleet):
    found = engineer.api("get", "fleet/indicators/")
    expected = {
        "tests_on_time": (2, {"Kept"}),
        # One test came 35 days late. The third well's deadline of 635 days ago still stood, and it has missed another.
        "tests_late": (3, {"Late", "Never"}),
        "open_failures": (1, {"Late"}),
        "repairs": (2, {"Kept"}),
        "anomalies": (1, {"Kept"}),
        "open_anomalies": (0, set()),
    }
    for key, (count, names) in expected.items():
        listed = {row["name"] for row in engineer.api("get", f"fleet/risk/?indicator={key}")["results"]}
        assert (found["total"][key], listed) == (count, names), key
    assert (found["total"]["median_repair_days"], found["total"]["oldest_open_days"]) == (25, 3)
    places = [(one["field"], one["platform"], one["wells"]) for one in found["places"]]
    assert places == [("North", None, 2), ("North", "Alpha", 1), ("South", None, 1)]
    earlier = engineer.api("get", f"fleet/indicators/?end={day(-180)}")["total"]
    assert (earlier["open_failures"], earlier["oldest_open_days"], earlier["repairs"]) == (1, 20, 0)


def test_a_platform_is_one_mark_of_its_worst_verdict_and_a_crowd_gathers(engineer, fleet, monkeypatch):
    for well, (platform, latitude) in zip(fleet, [("Alpha", 60), ("Alpha", 60.01), ("", 50)], strict=True):
        Well.objects.filter(pk=well.pk).update(platform=platform, latitude=latitude, longitude=-2)
    engineer.api("post", "wells/", {"name": "Nowhere"})
    found = engineer.api("get", "fleet/map/")
    assert [(m["name"], m["wells"], m["verdict"]) for m in found["marks"]] == [
        ("Alpha", 2, "plan"),
        ("Never", 1, "verify"),
    ]
    assert found["without_coordinates"] == 1
    monkeypatch.setattr(marks, "MOST_MARKS", 1)
    square = engineer.api("get", "fleet/map/")["marks"][0]
    assert square["name"] == "2 wells"
    assert engineer.api("get", f"fleet/risk/?box={','.join(map(str, square['box']))}")["count"] == 2
    engineer.api("get", "fleet/risk/?box=nan,1,2,3", expect=400)
    closer = engineer.get("/fleet/map/").context["listed"][0]["link"]
    assert closer.startswith("/fleet/map/?box=")
    assert "Whole map" in engineer.get(closer).text


def test_slots_a_few_metres_apart_are_one_mark(engineer):
    for name, latitude in (("A", 28.42851), ("B", 28.42849), ("C", 28.44)):
        engineer.api("post", "wells/", {"name": name, "latitude": latitude, "longitude": -91.4658})
    assert [mark["name"] for mark in engineer.api("get", "fleet/map/")["marks"]] == ["2 wells", "C"]
