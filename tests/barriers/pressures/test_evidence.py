"""From routine readings and bleed-downs to an anomaly, its suspects and its cause."""

from datetime import date, timedelta

import pytest

from assessments.tasks import sweep
from barriers.importing.kinds import KINDS
from barriers.importing.running import export_table
from barriers.models import Anomaly, BleedDown, PressureDay, PressureReading
from barriers.pressures import examining
from tests.barriers.importing.sending import DATA, asked, stored
from tests.barriers.importing.sending import send as send_table
from wells.actors import COMMAND_LINE

SAWTOOTH = [10 + 4.2 * (day % 20) for day in range(120)]
BLED = {"at": "2024-01-01T08:00", "annulus": "A", "unit": "bar", "start": 60, "end": 0, "volume_l": 30}


def send(engineer, well, pressures, first_day=0):
    days = (date(2024, 1, 1) + timedelta(day) for day in range(first_day, first_day + len(pressures)))
    readings = [{"at": str(day), "pressure": bar} for day, bar in zip(days, pressures, strict=True)]
    engineer.api("post", f"wells/{well.pk}/pressures/", {"readings": readings})


def open_patterns():
    return sorted(Anomaly.objects.filter(closed_at=None).values_list("pattern", flat=True))


def test_a_sawtooth_is_seen_before_its_limit_and_one_click_logs_its_cause(engineer, well):
    engineer.api("post", f"wells/{well.pk}/annuli/", {"name": "A", "maasp": 80})
    for day, bar in enumerate(SAWTOOTH[:10]):
        send(engineer, well, [bar], day)
    assert open_patterns() == ["climb"]
    assert "reaches its limit by 17 Jan 2024" in Anomaly.objects.get().finding
    send(engineer, well, SAWTOOTH[10:35], 10)
    assert open_patterns() == ["", "build_up"]
    anomaly = Anomaly.objects.get(pattern="build_up")
    likeliest = engineer.api("get", f"anomalies/{anomaly.pk}/suspects/")["suspects"][0]
    assert "Provisional" in engineer.get(f"/wells/{well.pk}/").text
    assert "builds up again" in engineer.get("/pressures/").text
    assert 'data-state="suspect"' in engineer.get(f"/anomalies/{anomaly.pk}/suspects/").text
    engineer.post(f"/anomalies/{anomaly.pk}/suspects/", {"cause": likeliest["failure_mode"]})
    assert engineer.api("get", f"wells/{well.pk}/risk/")["days_to_limit"] == likeliest["days_to_limit"]
    assert "Provisional" not in engineer.get(f"/wells/{well.pk}/").text
    send(engineer, well, [min(bar, 79) for bar in SAWTOOTH[35:]], 35)
    assert open_patterns() == []


def test_a_dismissed_build_up_comes_back_with_new_teeth(engineer, well):
    send(engineer, well, SAWTOOTH[:35])
    engineer.api("post", f"anomalies/{Anomaly.objects.get().pk}/dismiss/", {"reason": "Heat"})
    send(engineer, well, SAWTOOTH[35:38], 35)
    assert open_patterns() == []
    send(engineer, well, SAWTOOTH[38:], 38)
    assert open_patterns() == ["build_up"]


def test_of_an_operators_wells_only_the_one_that_rebuilds_is_flagged(app):
    for kind in ("wells", "pressures"):
        stored(kind, (DATA / "operator" / f"{kind}.xlsx").read_bytes(), valid_only=True)
    flagged = Anomaly.objects.values_list("annulus__well__name", "annulus__name", "pattern")
    assert sorted(flagged) == [("BR-A05", "B", ""), ("BR-A05", "B", "build_up")]


def test_the_sweep_finds_what_a_crash_left_unexamined(engineer, well, monkeypatch):
    with monkeypatch.context() as crashed:
        crashed.setattr(examining, "examine", lambda wells: None)
        send(engineer, well, SAWTOOTH)
    assert open_patterns() == []
    sweep()
    assert open_patterns() == ["build_up"]


def test_the_days_follow_late_and_removed_readings(engineer, well):
    send(engineer, well, [10, 20], 5)
    engineer.api("post", f"wells/{well.pk}/pressures/", {"readings": [{"at": "2024-01-06T23:59", "pressure": 30}]})
    engineer.api(
        "post", f"wells/{well.pk}/pressures/{PressureReading.objects.get(bar=20).pk}/remove/", {"reason": "Typo"}
    )
    assert list(PressureDay.objects.values_list("day", "count", "mean", "lowest", "highest")) == [
        (date(2024, 1, 6), 2, 20, 10, 30)
    ]


def test_a_bleed_down_is_classed_once_the_next_days_reading_is_in(engineer, well):
    route = f"wells/{well.pk}/bleed-downs/"
    assert engineer.api("post", route, BLED, 201)["classed_as"] == "unknown"
    engineer.api("post", route, BLED, 200)
    engineer.api("post", route, BLED | {"start": 70}, 409)
    engineer.api("post", f"wells/{well.pk}/pressures/", {"readings": [{"at": "2024-01-02T08:00", "pressure": 12}]})
    (record,) = engineer.api("get", route)["results"]
    assert (record["classed_as"], record["leak_cc_per_min"]) == ("small_leak", pytest.approx(6000 / 1440))
    assert open_patterns() == ["bleed_down"]
    assert "30 l in all" in engineer.get(f"/wells/{well.pk}/pressures/").text


def test_top_ups_by_form_give_the_rate_of_loss(engineer, well):
    for day in ("2024-01-01", "2024-01-11"):
        typed = {
            "kind": "top_up",
            "annulus": "B",
            "at": day,
            "unit": "psi",
            "start": "0",
            "end": "100",
            "volume_l": "144",
        }
        assert engineer.post(f"/wells/{well.pk}/bleed-downs/new/", typed).status_code == 302
    assert engineer.api("get", f"wells/{well.pk}/bleed-downs/")["results"][1]["leak_cc_per_min"] == pytest.approx(10)


def test_bleed_downs_by_table(well):
    table = f"Well;Date;Annulus;Type;Pressure before (psi);Pressure after (psi);Volume{{}}\n{well.name};2024-01-01;B;Bleed-off;870;0;2\n"
    assert asked(send_table("bleed-downs", table.format(""))) == ["unit:Volume"]
    stored("bleed-downs", table.format(" (bbl)"))
    record = BleedDown.objects.get()
    assert (record.start_bar, record.volume_l) == pytest.approx((59.98, 317.97), abs=0.01)
    assert stored("bleed-downs", export_table(COMMAND_LINE, KINDS["bleed-downs"], "csv")).counts["known"] == 1


def test_an_annulus_is_tied_to_a_cavity_of_its_model(engineer, well):
    engineer.api("post", f"wells/{well.pk}/annuli/", {"name": "A", "cavity": "nowhere"}, 400)
    engineer.api("post", f"wells/{well.pk}/annuli/", {"name": "A", "cavity": "annulus-b"})
    engineer.api("post", f"wells/{well.pk}/annuli/", {"name": "A", "maasp": 5})
    send(engineer, well, [10])
    assert engineer.api("get", f"anomalies/{Anomaly.objects.get().pk}/suspects/")["cavity"] == "annulus-b"


def test_an_hour_without_a_build_up_does_not_class_a_bleed_down_as_thermal(engineer, well):
    route = f"wells/{well.pk}/bleed-downs/"
    assert engineer.api("post", route, BLED | {"rebuilt": 0.5, "rebuilt_hours": 1})["classed_as"] == "unknown"
    engineer.api("post", f"wells/{well.pk}/pressures/", {"readings": [{"at": "2024-01-02T08:00", "pressure": 12}]})
    assert open_patterns() == ["bleed_down"]
    for name, later, hours, key in (("B", 0.5, 24, "thermal"), ("C", 5, 1, "small_leak")):
        watched = BLED | {"annulus": name, "rebuilt": later, "rebuilt_hours": hours}
        assert engineer.api("post", route, watched)["classed_as"] == key


def test_a_reading_after_another_bleed_down_does_not_class_the_first(engineer, well):
    route = f"wells/{well.pk}/bleed-downs/"
    for at in ("2024-01-01T08:00", "2024-01-02T07:00"):
        engineer.api("post", route, BLED | {"at": at})
    engineer.api("post", f"wells/{well.pk}/pressures/", {"readings": [{"at": "2024-01-02T08:00", "pressure": 0}]})
    assert [one["classed_as"] for one in engineer.api("get", route)["results"]] == ["unknown", "unknown"]


def test_a_bleed_down_that_ran_past_midnight_is_classed_by_its_late_reading(engineer, well):
    engineer.api("post", f"wells/{well.pk}/bleed-downs/", BLED | {"at": "2024-01-01T23:00", "minutes": 600})
    engineer.api("post", f"wells/{well.pk}/pressures/", {"readings": [{"at": "2024-01-04T08:00", "pressure": 12}]})
    assert open_patterns() == ["bleed_down"]


def test_a_cause_that_was_taken_out_of_the_well_explains_no_later_leak(engineer, well):
    route, cause = f"wells/{well.pk}/", {"at": "2024-01-01", "kind": "failure", "failure_mode": "packer-leak"}
    engineer.api("post", f"{route}bleed-downs/", BLED | {"end": 20})
    engineer.api("post", f"anomalies/{Anomaly.objects.get().pk}/confirm/", cause)
    engineer.api("post", f"{route}bleed-downs/", BLED | {"end": 20, "at": "2024-02-01"})
    assert open_patterns() == []
    engineer.api("post", f"{route}operations/", {"at": "2024-03-01", "kind": "remove_equipment", "element": "packer"})
    engineer.api("post", f"{route}bleed-downs/", BLED | {"end": 20, "at": "2024-04-01"})
    assert open_patterns() == ["bleed_down"]
