from django.test import Client

from assessments import tasks
from assessments.alerts.raising import raise_for_passing_time
from assessments.results import verdicts
from barriers.models import Feed, FeedTag
from tests.barriers.feeds.historians import PASSWORD, ago
from wells.models import AuditEntry, Well


def test_a_stopped_feed_is_a_reason_to_verify_and_shows_in_health(pi, connect, poll, admin, well):
    def state():
        codes = [finding.code for finding in verdicts.judge(Well.objects.all())[well.pk].findings]
        is_unwatched = Well.objects.filter(verdicts.pressures.unwatched()).exists()
        return "feed_stopped" in codes, is_unwatched, Client().get("/healthz").json()["problems"]

    tasks.sweep()
    admin.api("post", f"wells/{well.pk}/annuli/", {"name": "A", "maasp": 100})
    pi.add("P", ago(90), 10)
    pi.add("P", ago(2), 10, Good=False)
    feed = connect(pi.settings, "P")
    poll()
    assert state() == (True, True, ["A feed has stopped."])
    assert "no good value from its feed since" in admin.get(f"/wells/{well.pk}/").text
    admin.api("put", feed, pi.settings | {"stopped_after_minutes": 120})
    assert state() == (False, False, [])
    admin.api("put", feed, pi.settings)
    assert state()[0]
    pi.add("P", ago(1), 11)
    poll()
    assert state() == (False, False, [])


def test_the_password_is_never_given_back_or_sent_to_a_new_address(pi, admin):
    settings = pi.settings | {"username": "reader", "poll_seconds": 60, "stopped_after_minutes": 60, "backfill_days": 1}
    page = admin.post("/settings/feeds/", settings | {"password": PASSWORD}).url
    feed = page.removeprefix("/settings/")
    assert admin.post(f"{page}edit/", settings | {"name": "Renamed"}).status_code == 302
    admin.api("put", feed, settings | {"url": f"{pi.url}/other"}, expect=400)
    assert Feed.objects.get().password == PASSWORD
    shown = [
        admin.api("put", feed, settings | {"password": f"{PASSWORD}2"}),
        admin.api("put", feed, settings | {"password": PASSWORD * 999}, expect=400),
        admin.api("put", feed, settings | {"url": f"http://a:{PASSWORD.strip()}@127.0.0.1/"}, expect=400),
        admin.post("/settings/feeds/", settings | {"password": PASSWORD}).text,
        *(admin.get(path).text for path in (page, f"{page}edit/", "/api/v1/feeds/")),
        list(AuditEntry.objects.values()),
    ]
    assert "s3cret" not in str(shown)
    admin.post(page, {"remove": ""})
    actions = AuditEntry.objects.filter(action__startswith="feed").values_list("action", flat=True)
    assert list(actions) == ["feed.removed", "feed.changed", "feed.changed", "feed.added"]


def test_a_pattern_writes_a_table_that_is_mapped_whole_or_not_at_all(pi, admin, well):
    page = f"/settings/feeds/{admin.api('post', 'feeds/', pi.settings)['id']}/"
    written = admin.post(page, {"pattern": "{well}.{annulus}.P", "unit": "psig", "annuli": "a, B"})
    table = written.context["table"].initial["table"]
    refused = admin.post(page, {"table": f"Tag,Well,Annulus,Unit\n{table}X,Nowhere,A,bar\nY,{well.name},A,bar"}).text
    assert "Line 4, well: Unknown well" in refused
    assert "Line 5, annulus: A of" in refused
    assert "Line 1, unit:" in admin.post(page, {"table": f"X\t{well.name}\tA\t\t{well.field.name or 'F'}"}).text
    assert not FeedTag.objects.exists()
    assert admin.post(page, {"table": table}).status_code == 302
    mapped = FeedTag.objects.values_list("name", "annulus__name", "unit")
    assert list(mapped) == [(f"{well.name}.{name}.P", name, "psi") for name in "AB"]
    assert "Must hold {well}" in admin.post(page, {"pattern": "{wel}", "unit": "bar"}).text


def test_the_last_reading_of_a_stopped_feed_is_never_shown_as_current(pi, connect, poll, admin, well):
    def marks():
        (annulus,) = admin.api("get", f"wells/{well.pk}/annuli/")["results"]
        (above, *_) = verdicts.judge(Well.objects.all())[well.pk].findings
        exceptions = admin.get("/pressures/")
        return {
            "REST": annulus["readings_missing"],
            "verdict": "was at 120 bar when last read" in above.message and above.verdict == "act",
            "tab": "Last known, not current" in admin.get(f"/wells/{well.pk}/pressures/").text,
            "above": "Not current" in exceptions.text,
            "silent": exceptions.context["silent"].paginator.count == 1,
        }

    admin.api("post", f"wells/{well.pk}/annuli/", {"name": "A", "maasp": 100})
    pi.add("P", ago(90), 120)
    connect(pi.settings, "P")
    poll()
    assert marks() == dict.fromkeys(["REST", "verdict", "tab", "above", "silent"], True)
    pi.add("P", ago(1), 120)
    poll()
    assert not any(marks().values())


def test_a_stopped_feed_raises_one_alert(pi, connect, poll, admin, well):
    admin.api("post", f"wells/{well.pk}/annuli/", {"name": "A", "maasp": 100})
    pi.add("P", ago(90), 20)
    connect(pi.settings, "P")
    poll()
    for _ in range(2):
        raise_for_passing_time()
    (alert,) = admin.api("get", "alerts/?kind=readings_missing")["results"]
    assert "its feed has stopped" in alert["message"]
    assert "feed stopped</span>" in admin.get("/alerts/").text
