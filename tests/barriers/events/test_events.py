import pytest

from barriers.modelling.loading import spec_of
from barriers.models import Attachment, Event
from tests.cases import failure
from wells.models import AuditEntry

FAILURE = failure("dhsv-ftc", "2021-07-31")
REPAIR = {"at": "2022-01-01", "kind": "repair", "element": "dhsv"}


@pytest.mark.parametrize(
    ("event", "words"),
    [
        (failure("pmv-ftc", "2199-01-01"), "in the future"),
        (failure("pmv-ftc", "2018-03-31"), "before the installation"),
        (failure("dhsv-ftc", "2022-01-01"), "already failed"),
        (failure("dhsv-ftc", "2020-01-01"), "Log the repair first"),
        (failure("dhsv-fct", "2022-01-01"), "Did you mean 'dhsv-ftc'"),
        (FAILURE | {"note": "a\0b"}, "control characters"),
        ([FAILURE], "JSON object"),
    ],
)
def test_a_refused_event_stores_nothing(engineer, well, event, words):
    engineer.api("post", f"wells/{well.pk}/events/", FAILURE)
    before = Event.objects.count(), AuditEntry.objects.count()
    assert words in engineer.api("post", f"wells/{well.pk}/events/", event, expect=400)["detail"]
    assert (Event.objects.count(), AuditEntry.objects.count()) == before


def test_an_event_sent_twice_is_stored_once(engineer, well):
    route, event = f"wells/{well.pk}/events/", FAILURE | {"external_id": "WO-1"}
    assert engineer.api("post", route, event, expect=201) == engineer.api("post", route, event, expect=200)
    engineer.api("post", route, event | {"at": "2021-08-01"}, expect=409)
    assert engineer.api("get", f"{route}?kind=failure")["count"] == 1


def test_a_voided_event_stays_on_record_and_stops_counting(engineer, well):
    route = f"wells/{well.pk}/events/"
    event = engineer.api("post", route, FAILURE)["id"]
    engineer.api("post", f"{route}{event}/void/", {"reason": " "}, expect=400)
    assert engineer.api("post", f"{route}{event}/void/", {"reason": "Wrong well"})["voided_by"] == "engineer"
    engineer.api("post", f"{route}{event}/void/", {"reason": "Again"}, expect=409)
    assert engineer.api("get", f"wells/{well.pk}/risk/")["open_failures"] == []
    assert engineer.api("get", f"{route}?voided=true")["count"] == 1
    engineer.api("delete", f"{route}{event}/", expect=405)


def test_voiding_cannot_leave_an_impossible_history(engineer, well):
    route = f"wells/{well.pk}/events/"
    _, repair, _ = (engineer.api("post", route, e)["id"] for e in (FAILURE, REPAIR, FAILURE | {"at": "2023-01-01"}))
    assert "already failed" in engineer.api("post", f"{route}{repair}/void/", {"reason": "x"}, expect=400)["detail"]
    assert not Event.objects.exclude(voided_at=None)


def test_rows_cannot_be_rewritten(well):
    for change in (well.events.first().save, well.events.first().delete):
        with pytest.raises(TypeError, match="append-only"):
            change()


def test_a_group_test_form_logs_each_failed_mode(engineer, well):
    results = {f"result:{mode.key}": "pass" for mode in well.failuremode_set.filter(test_group__key="valves")}
    form = {"kind": "test", "target": "test_group:valves", "at": "2024-03-01", **results}
    assert engineer.post(f"/wells/{well.pk}/events/new/", form | {"result:pmv-lcp": "fail"}).status_code == 302
    assert [f["failure_mode"] for f in engineer.api("get", f"wells/{well.pk}/risk/")["open_failures"]] == ["pmv-lcp"]
    again = engineer.post(f"/wells/{well.pk}/events/new/", form | {"at": "2025-03-01"})
    assert "whether it was repaired, or the first result was wrong" in again.text


@pytest.mark.parametrize(
    ("why", "kinds"), [("repaired", ["failure", "repair", "test"]), ("wrong", ["test"])], ids=["repaired", "wrong"]
)
def test_a_pass_on_a_failed_mode_logs_its_repair_or_voids_the_failure(engineer, well, why, kinds):
    engineer.api("post", f"wells/{well.pk}/events/", FAILURE)
    results = {f"result:{mode.key}": "pass" for mode in well.failuremode_set.filter(element__key="dhsv")}
    form = {"kind": "test", "target": "element:dhsv", "at": "2022-03-01", "cleared:dhsv-ftc": why, **results}
    assert "No failure is open" in engineer.post(f"/wells/{well.pk}/events/preview/", form).text
    too_much = form | {"leak:dhsv-ftc": "900", "leak_rate_unit": "cc/min"}
    assert "above the limit" in engineer.post(f"/wells/{well.pk}/events/new/", too_much).text
    assert engineer.post(f"/wells/{well.pk}/events/new/", form).status_code == 302
    assert [event["kind"] for event in engineer.api("get", f"wells/{well.pk}/file/")["events"][2:]] == kinds


def test_a_correction_voids_and_relogs_in_one_step(engineer, well):
    route, sent = f"wells/{well.pk}/events/", FAILURE | {"external_id": "WO-1"}
    first = engineer.api("post", route, sent)["id"]
    Attachment.objects.create(event_id=first, name="chart", size=1, content=b"x")
    engineer.api("post", route, REPAIR | {"at": "2021-08-05"})
    engineer.api("post", f"{route}{first}/correct/", FAILURE | {"at": "2099-01-01", "reason": "Typo"}, expect=400)
    assert not Event.objects.exclude(voided_at=None)
    new = engineer.api("post", f"{route}{first}/correct/", FAILURE | {"at": "2021-08-05", "reason": "Typo"}, expect=201)
    assert (new["corrects"], new["external_id"], len(new["attachments"])) == (first, "WO-1", 1)
    # It keeps its place before the repair of the same moment, and the first version is known if it comes again.
    assert engineer.api("post", route, sent, expect=200)["id"] == first
    assert engineer.api("get", f"wells/{well.pk}/risk/")["open_failures"] == []
    engineer.api("post", f"{route}{first}/correct/", FAILURE | {"reason": "Again"}, expect=409)


def test_the_form_of_a_correction_starts_from_the_event(engineer, well):
    event = engineer.api("post", f"wells/{well.pk}/events/", FAILURE | {"at": "2021-07-31T14:30:05.25Z"})["id"]
    address = f"/wells/{well.pk}/events/{event}/correct/"
    assert 'value="failure_mode:dhsv-ftc" selected' in engineer.get(address).text
    form = {"kind": "failure", "target": "failure_mode:dhsv-ftc", "at": "2021-07-31", "time": "14:30:05", "reason": "x"}
    assert "Nothing differs" in engineer.post(address, form).text
    assert engineer.post(address, form | {"target": "failure_mode:dhsv-lcp"}).status_code == 302
    (found,) = engineer.api("get", f"wells/{well.pk}/risk/")["open_failures"]
    assert (found["failure_mode"], found["failed_at"]) == ("dhsv-lcp", "2021-07-31T14:30:05.250000Z")


def test_an_event_is_checked_against_what_was_logged_while_its_well_was_loaded(engineer, well, monkeypatch):
    def load_and_be_overtaken(read):
        monkeypatch.setattr("barriers.events.log._spec_before_lock", lambda _: None)
        spec = spec_of(read)
        engineer.api("post", f"wells/{well.pk}/events/", failure("dhsv-ftc", "2021-07-31"))
        return spec

    monkeypatch.setattr("barriers.events.log._spec_before_lock", load_and_be_overtaken)
    engineer.api("post", f"wells/{well.pk}/events/", failure("dhsv-ftc", "2021-08-31"), 400)
    assert well.events.filter(kind="failure").count() == 1
