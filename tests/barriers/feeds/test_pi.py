import base64
import threading
from contextlib import closing
from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone

from barriers.feeds import polling, source
from barriers.models import Anomaly, Feed, FeedTag, PressureReading
from tests.barriers.feeds.historians import PASSWORD, MockPi, ago
from wells.models import AuditEntry
from wells.outbound import addresses


def test_it_pages_drops_bad_values_and_resumes(pi, connect, poll, admin, monkeypatch):
    monkeypatch.setattr(source, "PAGE_SIZE", 3)
    state = {"Name": "I/O Timeout", "Value": 246, "IsSystem": True}
    bad = [(state, {}), (70, {"Good": False}), (71, {"Questionable": True}), (72, {"Errors": ["x"]}), (-999.25, {})]
    for step, (value, more) in enumerate([(1000, {}), *bad, (True, {}), (float("nan"), {}), (1e9, {}), (2000, {})]):
        pi.add("P 1", last := ago(200 - 10 * step), value, **more)
    feed = connect(pi.settings | {"username": "reader", "password": PASSWORD}, "P 1", unit="kPa")
    assert poll() == [10, 20]
    assert admin.api("get", f"{feed}tags/")["results"][0]["dropped"] == 8
    pi.add("P 1", ago(1), 3000)
    pi.add("P 1", ago(-60), 4000)
    assert poll() == [10, 20, 30]
    query, login = pi.asked[-1]
    assert query["startTime"] == f"{last:%Y-%m-%dT%H:%M:%S}Z"
    assert base64.b64decode(login.removeprefix("Basic ")).decode() == f"reader:{PASSWORD}"


def test_a_peak_of_one_second_outlives_thinning_and_opens_an_anomaly(pi, connect, poll, admin, well):
    admin.api("post", f"wells/{well.pk}/annuli/", {"name": "A", "maasp": 100})
    start = ago(121)
    for second in range(7200):
        pi.add(
            "P",
            start + timedelta(seconds=second),
            {4321: 150, 77: 2, 78: -999.25, 7199: 51.5}.get(second, 50 + second % 7),
        )
    connect(pi.settings, "P")
    stored = poll()
    assert (max(stored), min(stored), stored[-1]) == (150, 2, 51.5)
    assert len(stored) <= 3 * 26
    assert Anomaly.objects.get().first_at == start + timedelta(seconds=4321)


def test_polls_are_audited_once_a_day_and_when_they_change_a_finding(pi, connect, poll, admin, well, monkeypatch):
    now = timezone.now()
    monkeypatch.setattr(timezone, "now", lambda: now)
    admin.api("post", f"wells/{well.pk}/annuli/", {"name": "A", "maasp": 100})
    connect(pi.settings, "P")
    rows, counts = AuditEntry.objects.filter(action="pressures.added", well=well), []
    for step, bar in enumerate((50, 51, 120, 121, 50, 51, 52)):
        if bar == 52:
            rows.update(at=now - timedelta(1))
        pi.add("P", ago(50 - 6 * step), bar)
        assert poll()[-1] == bar
        counts.append(rows.count())
    assert counts == [1, 1, 2, 2, 3, 3, 4]
    assert Feed.objects.get().name in rows.first().summary


def test_a_backlog_is_taken_up_again_at_once(pi, connect, poll, monkeypatch):
    monkeypatch.setattr(source, "PAGE_SIZE", 2)
    monkeypatch.setattr(polling, "CATCH_UP_SECONDS", -1)
    for minutes in (30, 20, 10):
        pi.add("P", ago(minutes), minutes)
    connect(pi.settings, "P")
    due = Feed.objects.get()
    assert [polling.claim(due), polling.claim(due)] == [True, False]
    assert poll() == [30, 20]
    assert Feed.objects.get().next_poll < ago(-1)
    assert poll() == [30, 20, 10]


def test_values_that_come_late_fill_their_gap_and_a_removed_one_stays_away(pi, connect, poll, admin, well):
    for minutes, value in ((300, 1), (200, 99), (5, 3)):
        pi.add("P", ago(minutes), value)
    connect(pi.settings, "P")
    assert poll() == [1, 99, 3]
    admin.api("post", f"wells/{well.pk}/pressures/{PressureReading.objects.get(bar=99).pk}/remove/", {"reason": "Test"})
    pi.add("P", ago(100), 2)
    FeedTag.objects.update(gaps_asked_at=ago(61))
    assert poll() == [1, 2, 3]


@pytest.mark.parametrize(("of_point", "of_value"), [("psi", ""), ("", "bara"), ("deg C", "")])
def test_another_unit_stores_nothing_and_is_shown(pi, connect, poll, admin, of_point, of_value):
    pi.unit = of_point
    pi.add("P", ago(5), 10, UnitsAbbreviation=of_value)
    feed = connect(pi.settings, "P")
    assert poll() == []
    assert f"{of_point or of_value}&#x27;, but it is mapped in bar" in admin.get(f"/settings/{feed}").text


def test_an_unknown_tag_stops_no_other_and_no_transaction_is_open(pi, connect, poll, admin):
    pi.add("P", ago(5), 10, UnitsAbbreviation="barg")
    feed, blocks, depths = connect(pi.settings, "Missing", "P"), connection.atomic_blocks, set()
    pi.on_request = lambda: depths.add(len(blocks))
    assert poll() == [10]
    assert depths == {len(blocks)}
    assert "no such tag" in admin.api("get", f"{feed}tags/")["results"][0]["error"]


def test_a_poll_begun_before_an_edit_stores_nothing(pi, connect, admin):
    pi.add("P", ago(5), 10)
    feed, before = connect(pi.settings, "P"), Feed.objects.get()
    admin.api("put", feed, pi.settings | {"data_server": "OTHER"})
    polling.poll(before)
    assert (len(pi.asked), PressureReading.objects.count()) == (2, 0)


def test_a_redirect_takes_the_token_nowhere(pi, connect, poll, admin):
    with closing(MockPi()) as other:
        pi.redirect, feed = other.url, connect(pi.settings | {"password": "token"}, "P")
        poll()
    assert (pi.asked[0][1], other.asked) == ("Bearer token", [])
    assert "redirects" in admin.api("get", feed)["error"]


def test_a_silent_historian_times_out(pi, connect, poll, admin, monkeypatch):
    monkeypatch.setattr(source, "TIMEOUT_SECONDS", 0.05)
    feed, released = connect(pi.settings, "P"), threading.Event()
    pi.on_request = released.wait
    poll()
    released.set()
    assert "did not answer" in admin.api("get", feed)["error"]


@pytest.mark.parametrize(("kind", "scheme"), [("pi", "http"), ("opcua", "opc.tcp")])
def test_a_refused_address_is_neither_saved_nor_called(pi, connect, poll, admin, monkeypatch, kind, scheme):
    settings = pi.settings | {"kind": kind, "url": pi.url.replace("http", scheme)}
    feed = connect(settings, "P")
    monkeypatch.setattr(addresses, "_is_link_local", lambda address: True)
    admin.api("put", feed, settings, expect=400)
    poll()
    assert "link-local" in admin.api("get", feed)["error"]
    assert pi.asked == []
