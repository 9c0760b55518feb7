import io
from datetime import UTC, datetime, timedelta

import pytest
import xlsxwriter
from django.db.models import F

from assessments.models import Alert
from barriers.models import Annulus, Anomaly, PressureReading
from barriers.pressures.series import series_of


def send(engineer, well, *pressures, first_day=1, **more):
    readings = [
        {"at": f"2024-01-{day:02}", "pressure": pressure, **more} for day, pressure in enumerate(pressures, first_day)
    ]
    return engineer.api("post", f"wells/{well.pk}/pressures/", {"readings": readings})


def test_a_breach_opens_one_anomaly_for_each_excursion(engineer, well):
    engineer.api(
        "post", f"wells/{well.pk}/annuli/", {"name": "a", "unit": "psi", "maasp": 2000, "upper": 1500, "lower": 100}
    )
    assert send(engineer, well, 1500, None, 1600, 1700) == {"new": 3, "known": 0}
    assert send(engineer, well, 1500) == {"new": 0, "known": 1}
    (anomaly,) = engineer.api("get", "anomalies/")["results"]
    assert (anomaly["first_at"][:10], anomaly["worst_bar"]) == ("2024-01-03", pytest.approx(117.211, abs=1e-3))
    engineer.api("post", f"anomalies/{anomaly['id']}/dismiss/", {"reason": "Heating after start-up"})
    send(engineer, well, 1800, first_day=5)
    assert engineer.api("get", "anomalies/?open=true")["count"] == 0
    send(engineer, well, 14_000, 0, first_day=6, unit="KPA")
    low, high = engineer.api("get", "anomalies/?open=true")["results"]
    assert (low["side"], high["above_maasp"], Alert.objects.filter(kind="pressure").count()) == ("low", True, 3)
    event = {"at": "2024-01-06", "kind": "failure", "failure_mode": "lower-tubing-leak"}
    assert engineer.api("post", f"anomalies/{high['id']}/confirm/", event)["state"] == "confirmed"
    engineer.api("post", f"anomalies/{high['id']}/confirm/", event | {"failure_mode": "packer-leak"}, expect=409)
    assert well.events.filter(kind="failure").count() == 1
    assert "has no recent reading" in engineer.get(f"/wells/{well.pk}/").text


def test_bad_readings_store_nothing(engineer, well):
    readings = [
        {"at": "2024-01-01", "pressure": 5},
        {"at": "2024-01-01", "pressure": 6},
        {"at": "2024-01-02", "pressure": -999.25},
    ]
    errors = engineer.api("post", f"wells/{well.pk}/pressures/", {"readings": readings}, expect=400)["errors"]
    assert [error["place"] for error in errors] == ["readings[1].pressure", "readings[2].pressure"]
    assert not Annulus.objects.exists()


def test_a_production_report_imports_and_its_export_adds_nothing(engineer, well):
    rows = ["DATEPRD,WELL_BORE_CODE,NPD_WELL_BORE_NAME,AVG_ANNULUS_PRESS,BORE_OIL_VOL"]
    rows += [f'0{day}-Jan-23,NO X,{well},{pressure},"1,030"' for day, pressure in enumerate(("22.862", "", "0"), 1)]
    read = engineer.api("post", "imports/pressures/?dry_run=true", "\n".join(rows))["rows"]
    assert [(row["well"], row["at"], row["pressure"]) for row in read] == [
        (well.name, "2023-01-01", 22.862),
        (well.name, "2023-01-03", 0),
    ]
    engineer.api("post", "imports/pressures/", "\n".join(rows), expect=201)
    for form in ("csv", "xlsx"):
        assert (
            engineer.api("post", "imports/pressures/", engineer.api("get", f"exports/pressures/{form}/"))["counts"][
                "known"
            ]
            == 2
        )


def test_a_workbook_of_several_sheets_and_wells(engineer):
    for name in ("P-1", "P/2", "P-3"):
        engineer.api("post", "wells/", {"name": name})
    sheets = {
        "Read me": [["Daily rounds"]],
        "P-1": [["Date", "A annulus (psi)", "B annulus (bar)"], ["2024-01-01", 1000, 3]],
        "P_2": [["Date", "Pressure"], ["", "kPa"], ["2024-01-01", 500]],
        "C annulus": [["Well", "Date", "Pressure"], ["P-3", "2024-01-01", 7]],
        "Others": [["Poço", "Data", "Anular", "Pressão", "Unidade"], ["P-3", "2024-01-01", "b", "1,5", "MPa"]],
    }
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        for sheet, rows in ((book.add_worksheet(name), rows) for name, rows in sheets.items()):
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    engineer.api("post", "imports/pressures/", file.getvalue())
    stored = {
        (well, name): bar
        for well, name, bar in PressureReading.objects.values_list("annulus__well__name", "annulus__name", "bar")
    }
    assert stored == pytest.approx(
        {("P-1", "A"): 68.9476, ("P-1", "B"): 3, ("P/2", "A"): 5, ("P-3", "C"): 7, ("P-3", "B"): 15}
    )


def test_ten_years_of_hourly_readings_keep_their_spikes(well):
    annulus, start = well.annuli.create(name="A"), datetime(2014, 1, 1, tzinfo=UTC)
    hours = [hour for hour in range(87_600) if not 5000 < hour < 6000]
    PressureReading.objects.bulk_create(
        PressureReading(annulus=annulus, at=start + timedelta(hours=h), bar={31_337: 190, 31_338: 0}.get(h, 20 + h % 7))
        for h in hours
    )
    series = series_of(annulus)
    assert len(series.points) < 3100
    assert {190, 0, None} <= {bar for _, bar in series.points}
    assert series.gaps == [(start + timedelta(hours=5000), start + timedelta(hours=6000))]


def test_a_breach_is_open_again_once_its_explanation_is_voided_or_repaired(engineer, well):
    engineer.api("post", f"wells/{well.pk}/annuli/", {"name": "A", "maasp": 100})
    send(engineer, well, 120)
    anomaly, cause = (
        engineer.api("get", "anomalies/")["results"][0]["id"],
        {"at": "2024-01-01", "kind": "failure", "failure_mode": "packer-leak"},
    )
    event = engineer.api("post", f"anomalies/{anomaly}/confirm/", cause)["event"]
    send(engineer, well, 150, first_day=2)
    engineer.api("post", f"wells/{well.pk}/events/{event}/void/", {"reason": "Not the packer"})
    assert [(row["id"], row["worst_bar"]) for row in engineer.api("get", "anomalies/?open=true")["results"]] == [
        (anomaly, 150)
    ]
    engineer.api("post", f"anomalies/{anomaly}/confirm/", cause)
    engineer.api("post", f"wells/{well.pk}/events/", cause | {"at": "2024-01-03", "kind": "repair"})
    send(engineer, well, 150, first_day=4)
    assert (engineer.api("get", "anomalies/?open=true")["count"], Alert.objects.filter(kind="pressure").count()) == (
        1,
        3,
    )


def test_adding_an_annulus_never_overwrites_one(engineer, well):
    for maasp in (100, 200):
        engineer.post(
            f"/wells/{well.pk}/annulus/", {"name": "a", "unit": "bar", "maasp": maasp, "reading_interval_days": 7}
        )
    assert Annulus.objects.get().maasp_bar == 100


def test_saving_limits_does_not_excuse_readings_that_never_came(engineer, well):
    route = f"wells/{well.pk}/annuli/"
    engineer.api("post", route, {"name": "A", "maasp": 100})
    Annulus.objects.update(reading_due=F("reading_due") - timedelta(20))
    for days, is_missing in ((7, True), (10, True), (30, False), (7, True), (0, False), (7, False)):
        saved = engineer.api("post", route, {"name": "A", "maasp": 90, "reading_interval_days": days})
        assert saved["readings_missing"] == is_missing


def test_an_open_anomaly_is_shown_however_many_were_closed_after_it(engineer, well):
    engineer.api("post", f"wells/{well.pk}/annuli/", {"name": "A", "maasp": 100})
    send(engineer, well, 120)
    at = datetime(2024, 2, 1, tzinfo=UTC)
    closed = {"annulus": Annulus.objects.get(), "side": "low", "first_at": at, "last_at": at, "closed_at": at}
    Anomaly.objects.bulk_create(Anomaly(worst_bar=0, **closed) for _ in range(30))
    assert "reached 120 bar" in engineer.get(f"/wells/{well.pk}/pressures/").text
