import csv
import io
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from assessments.models import Standing
from barriers.importing.well_file import import_well
from barriers.models import Event
from tests.cases import chain, failure, monitored, yearly
from tests.dated import day
from wells.actors import COMMAND_LINE
from wells.models import Well
from wells.register.details import create_well


@pytest.fixture
def wells(app):
    def add(name, *modes, **more):
        return import_well(COMMAND_LINE, chain(*modes, name=name, field="North", **more))

    return [
        add("Calm", monitored(1e-8)),
        add("Watch", monitored(2e-7)),
        add("=Bad", monitored(2e-6)),
        add("Open", monitored(1e-8), events=[failure("m0", "2021-01-01")]),
        add("Late", yearly(1e-9), yearly(1e-9)),
        create_well(COMMAND_LINE, {"name": "Blank"}),
    ]


def listed(person, query=""):
    return re.findall(r"<strong>([^<]+)</strong></a></td>", person.get(f"/?{query}").text)


def test_wells_come_by_urgency_and_counts_filter_them(manager, wells):
    assert listed(manager) == ["Open", "=Bad", "Watch", "Calm", "Late", "Blank"]
    for flag, count in manager.api("get", "fleet/counts/").items():
        key = "verdict" if flag in ("act", "plan", "verify", "sound") else "flag"
        assert len(listed(manager, "" if flag == "total" else f"{key}={flag}")) == count
    assert listed(manager, "search=AT&sort=-name") == ["Watch", "Late"]
    assert "cannot be read" in manager.get("/?flag=nonsense").text


def test_an_open_leak_path_is_the_greatest_frequency(manager, wells):
    assert listed(manager, "sort=-frequency") == ["Open", "=Bad", "Watch", "Calm", "Late", "Blank"]
    assert listed(manager, "sort=frequency")[-2:] == ["Open", "Blank"]


def test_an_earlier_day_is_ordered_as_today_is(manager, wells):
    Well.objects.filter(pk=create_well(COMMAND_LINE, {"name": "A ruin"}).pk).update(register_status="abandoned")
    assert listed(manager)[-2:] == ["Blank", "A ruin"]
    assert listed(manager, f"as_of={day(-1)}") == listed(manager)


def test_the_dashboard_asks_once_what_has_changed_and_watches_the_whole_fleet(manager, wells):
    with CaptureQueriesContext(connection) as queries:
        pages = [manager.get("/").text]
    assert sum("wells_touch" in query["sql"] for query in queries) == 1
    pages.append(manager.get(f"/?field_id={wells[0].field_id}&verdict=act").text)
    stamp = manager.get("/fleet/pulse/").json()["stamp"]
    assert all(f'data-stamp="{stamp}"' in page for page in pages)
    assert ["6 wells ·" in pages[0], "5 wells ·" in pages[1]] == [True, True]


def test_the_export_follows_the_filter_and_drops_stale_figures(manager, wells):
    Standing.objects.filter(well=wells[1]).update(engine_version="0")
    text = manager.get("/?export=csv&search=a&sort=name").content.decode("utf-8-sig")
    rows = {row["Well"]: row for row in csv.DictReader(io.StringIO(text))}
    assert "=Bad" not in rows
    assert (rows["Watch"]["Result"], rows["Watch"]["Region"], rows["Blank"]["Region"]) == ("stale", "", "")
    assert float(rows["Calm"]["Leak frequency (/h)"]) == pytest.approx(1e-8)
    assert manager.api("get", "fleet/export/?search=a&sort=name").decode("utf-8-sig") == text


def test_expected_leaks_add_up_and_say_what_is_left_out(manager, wells):
    totals = manager.api("get", "fleet/outlook/")
    assert (totals["wells"], totals["left_out"]) == (4, 2)
    assert totals["by_year"][1] == {"year": 2021, "expected_leaks": pytest.approx(2.21e-6 * 8760, rel=1e-5)}
    assert [row["name"] for row in totals["contributors"]][:2] == ["=Bad", "Watch"]
    assert "leaves out 2 wells" in manager.get("/fleet/outlook/").text


def test_a_group_test_is_logged_for_many_wells_once(engineer, well, wells):
    keys = re.findall(r'name="test" value="([^"]+)"', engineer.get("/tests/?within=-1").text)
    assert len(keys) == 3
    for _ in range(2):
        engineer.post("/tests/", {"test": keys, "at": "2025-01-01"})
    assert Event.objects.filter(at__year=2025).count() == 3
    assert {row["last_test"] for row in engineer.api("get", "fleet/tests/")["results"]} == {"2025-01-01"}


def test_one_bad_test_stops_the_whole_campaign(engineer, well, wells):
    tests = [{"well": well.pk, "test_group": "valves"}, {"well": wells[4].pk, "test_group": "yearly"}]
    refusal = engineer.api("post", "fleet/tests/", {"at": "2019-01-01", "tests": tests}, expect=400)
    assert refusal["errors"][0]["place"] == "Late"
    assert not Event.objects.filter(at__year=2019)
