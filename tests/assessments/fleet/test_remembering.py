from datetime import timedelta
from functools import partial

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from assessments import tasks
from assessments.background import warming
from assessments.background.backfill import backfill
from assessments.fleet import listing, marks, overview, remembering
from assessments.fleet.overview import Overview
from assessments.models import Standing
from tests.cases import failure
from tests.dated import day, new_well, passed, sound_well
from wells import touches
from wells.models import Touch, Well

ROUTES = ("risk/", "risk/?verdict=verify", "risk/?field=South", "counts/", "outlook/", "map/", "trend/")


@pytest.fixture
def fleet(app, monkeypatch):
    monkeypatch.setattr(touches, "BLOCK_SIZE", 2)
    monkeypatch.setattr("assessments.background.backfill._Pace.rest", lambda self: None)
    return [
        new_well("b"),
        new_well("É", "South"),
        *(sound_well(name, events=[passed(-10)]) for name in ("a-1", "a 2", "Z")),
    ]


def test_no_change_is_missed(fleet, engineer, person, monkeypatch):
    admin, first, last = person("admin"), fleet[0].pk, fleet[-1].pk
    reader = person("viewer", all_fields=False, fields=[fleet[0].field_id])
    now, watched = timezone.now(), {"name": "A", "maasp": 100, "unit": "bar", "reading_interval_days": 0.0001}
    changes = [
        lambda: engineer.api("post", f"wells/{first}/events/", failure("m0", day(-9))),
        lambda: engineer.api("patch", f"wells/{last}/", {"latitude": 60, "longitude": 2}),
        lambda: engineer.api("patch", f"wells/{first}/", {"field": "South"}),
        lambda: engineer.api("post", "wells/", {"name": "New", "field": "North"}),
        lambda: admin.api("patch", f"users/{reader.user.pk}/", {"fields": [fleet[1].field_id]}),
        backfill,
        lambda: engineer.api("post", f"wells/{last}/annuli/", watched | {"maasp": None}),
        lambda: engineer.api("post", f"wells/{last}/annuli/", watched),
        lambda: engineer.api("post", f"wells/{last}/pressures/", {"readings": [{"at": str(now), "pressure": 5}]}),
        lambda: monkeypatch.setattr(timezone, "now", lambda: now + timedelta(seconds=60)),
        lambda: monkeypatch.setattr(timezone, "now", lambda: now + timedelta(1)),
    ]

    def seen():
        return [*(engineer.api("get", f"fleet/{route}") for route in ROUTES), reader.api("get", "fleet/counts/")]

    before, differing = seen(), 0
    for change in changes:
        change()
        after = seen()
        remembering.forget()
        assert after == seen()
        differing, before = differing + (after != before), after
    assert differing >= len(changes) - 1


def test_only_blocks_with_news_are_read_again(fleet, engineer, monkeypatch):
    Overview(Well.objects.all())
    read, reading = [], overview._read
    monkeypatch.setattr(overview, "_read", lambda wells: read.append(wells.count()) or reading(wells))
    touches.gather()
    assert Touch.objects.count() == len(touches.stamps())
    with CaptureQueriesContext(connection) as queries:
        assert len(Overview(Well.objects.all())) == 5
    assert (read, len(queries)) == ([], 2)
    engineer.api("post", f"wells/{fleet[2].pk}/events/", failure("m0", day()))
    assert Overview(Well.objects.all()).counts["plan"] == 1
    assert read == [2]


def test_many_blocks_with_news_are_read_a_few_at_a_time(fleet, monkeypatch):
    monkeypatch.setattr(remembering, "_BLOCKS_AT_ONCE", 1)
    assert Overview(Well.objects.all()).counts["stale"] == 0
    Standing.objects.update(engine_version="0")
    touches.touch(well.pk for well in fleet)
    assert Overview(Well.objects.all()).counts["stale"] == 5


def test_the_dashboards_sums_are_ready_once_a_days_results_are_in(fleet, engineer, monkeypatch):
    monkeypatch.setattr(warming, "_REST_OVER_WORK", 0)
    warmer, tomorrow = warming.Warmer(), timezone.now() + timedelta(1)

    def block_readings(*steps):
        with CaptureQueriesContext(connection) as queries:
            for step in steps:
                step()
        return sum(f" / {touches.BLOCK_SIZE})" in query["sql"] for query in queries)

    pages = [partial(engineer.get, page) for page in ("/", "/fleet/map/card/", "/fleet/trend/card/", "/fleet/outlook/")]
    assert block_readings(warmer.check) > 0
    assert block_readings(*pages, warmer.check) == 0
    monkeypatch.setattr(timezone, "now", lambda: tomorrow)
    engineer.force_login(engineer.user)
    assert block_readings(warmer.check) == 0
    tasks.sweep()
    assert block_readings(warmer.check) > 0
    assert block_readings(*pages) == 0
    engineer.api("post", f"wells/{fleet[2].pk}/events/", failure("m0", day()))
    assert engineer.api("get", "fleet/counts/")["plan"] == 1


def test_the_first_pages_are_in_the_databases_order(fleet, engineer, monkeypatch):
    engineer.api("post", f"wells/{fleet[1].pk}/events/", failure("m0", day(-9)))
    engineer.api("post", "wells/", {"name": "No model"})
    monkeypatch.setattr(overview, "_FIRST", 4)
    listed = Overview(Well.objects.all())
    assert [*listed[0:2], *listed[2:4], *listed[4:6]] == list(listing.ordered(Well.objects.all()))


@pytest.mark.parametrize("most", [600, 2])
def test_marks_are_the_same_however_the_wells_fall_into_blocks(fleet, engineer, monkeypatch, most):
    monkeypatch.setattr(marks, "MOST_MARKS", most)
    for number, well in enumerate(fleet):
        place = {"latitude": 60 + number // 2, "longitude": 2, "platform": "P" * (number != 2)}
        engineer.api("patch", f"wells/{well.pk}/", place)
    in_blocks = marks.marks(Well.objects.all())
    monkeypatch.setattr(touches, "BLOCK_SIZE", 10**9)
    remembering.forget()
    assert in_blocks == marks.marks(Well.objects.all())
    assert sum(mark["wells"] for mark in in_blocks["marks"]) == 5
    assert len(in_blocks["marks"]) == 3
