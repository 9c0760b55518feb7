import hashlib
import hmac
import json

import pytest
from django.db import transaction
from django.utils import timezone

from assessments.alerts.delivery import deliver
from assessments.background import recompute
from assessments.models import Alert, Delivery
from tests.cases import failure, yearly
from tests.dated import day, new_well


@pytest.fixture
def outside(app, settings, person, mailbox, receiver):
    settings.EMAIL_BACKEND, settings.EMAIL_HOST, settings.EMAIL_PORT = (
        "django.core.mail.backends.smtp.EmailBackend",
        "127.0.0.1",
        mailbox.port,
    )
    person("viewer", email="all@example.org")
    return person("admin").api("post", "webhooks/", {"url": receiver.url})["secret"]


def messages(kind):
    return [alert.message for alert in Alert.objects.filter(kind=kind).order_by("pk")]


def test_each_step_towards_the_limit_is_raised_once(engineer, skip_days):
    well = new_well(middle=yearly(1e-3))
    engineer.api("post", f"wells/{well.pk}/events/", failure("m0", day()))
    for days in (10, 40, 55, 16, 10, 10):
        skip_days(days)
    leads = [message.split(".")[0] for message in messages("limit")]
    assert leads == [*(f"Within {days} days of its limit" for days in (90, 30, 7)), "The limit is passed"]
    assert (len(messages("region")), len(messages("test_overdue"))) == (1, 1)


def test_mail_and_a_signed_webhook_follow_the_commit_and_are_retried(person, engineer, outside, mailbox, receiver):
    well, other = new_well("W\nBcc: x@example.org"), new_well("Other", "South")
    person("viewer", "south", email="south@example.org", fields=[other.field_id])
    receiver.refusals += [500, 302]
    engineer.api("post", f"wells/{well.pk}/events/", failure("m0", day()))
    for attempts in (1, 2, 3):
        deliver()
        deliver()
        assert Delivery.objects.get(user=None).attempts == attempts
        Delivery.objects.exclude(next_attempt=None).update(next_attempt=timezone.now())
    (mail,), ((headers, body),) = mailbox.messages, receiver.accepted
    assert (mail["To"], mail["Bcc"], "Tolerable" in mail.get_content()) == ("all@example.org", None, True)
    signed = hmac.new(outside.encode(), headers["X-Leakpath-Timestamp"].encode() + b"." + body, hashlib.sha256)
    assert headers["X-Leakpath-Signature"] == f"sha256={signed.hexdigest()}"
    assert [alert["kind"] for alert in json.loads(body)["alerts"]] == ["region"]


def test_a_change_that_is_rolled_back_raises_nothing(engineer):
    well = new_well()
    engineer.api("post", f"wells/{well.pk}/annuli/", {"name": "A", "maasp": 100})
    with transaction.atomic():
        engineer.api("post", f"wells/{well.pk}/pressures/", {"readings": [{"at": day(), "pressure": 120}]})
        assert messages("pressure")
        transaction.set_rollback(True)
    assert not messages("pressure")


def test_a_bulk_import_gives_one_digest(engineer, outside, mailbox, monkeypatch):
    wells = [new_well(f"W{number}") for number in range(5)]
    monkeypatch.setattr(recompute, "BATCH", 2)
    engineer.api(
        "post",
        "imports/events/",
        "Well,Date,Kind,Failure mode\n" + "".join(f"{well},{day()},failure,m0\n" for well in wells),
    )
    for batch in (wells[:2], wells[2:4], wells[4:]):
        recompute.recompute([well.pk for well in batch], in_bulk=True)
        deliver()
    assert [mail["Subject"] for mail in mailbox.messages] == ["Leakpath: W0 and others: Import"]
    assert "Wells: W0, W1, W2, W3, W4." in " ".join(mailbox.messages[0].get_content().split())


def test_a_dispensation_from_request_to_expiry(person, engineer, manager, skip_days):
    well = new_well()
    ask, log = f"wells/{well.pk}/dispensations/", f"wells/{well.pk}/events/"
    manager.api("post", ask, {"until": day(50), "reason": "Rig"}, expect=400)
    engineer.api("post", log, failure("m0", day()))
    first = engineer.api("get", f"wells/{well.pk}/risk/")
    manager.api("post", ask, {"until": day(first["days_to_limit"] + 1), "reason": "Rig"}, expect=400)
    one = f"dispensations/{manager.api('post', ask, {'until': day(120), 'reason': 'Rig'})['id']}/"
    for asker in (engineer, manager):
        asker.api("post", f"{one}approve/", {}, expect=403)
    second = person("manager", "second")
    second.api("post", f"{one}approve/", {"revision": first["revision"] - 1}, expect=409)
    assert second.api("post", f"{one}approve/", {})["status"] == "approved"

    engineer.api("post", log, {"at": day(), "kind": "degradation", "failure_mode": "m2", "rate_factor": 1.1})
    (found,) = engineer.api("get", "dispensations/")["results"]
    assert (found["status"], found["assessment"]["limit_date"]) == ("needs_review", first["limit_date"])
    assert found["ends"] == engineer.api("get", f"wells/{well.pk}/risk/")["limit_date"] < day(120)
    assert second.api("post", f"{one}approve/", {})["ends"] == found["ends"]
    for days in (103, 1, 15):
        skip_days(days)
    assert [message.split()[2] for message in messages("dispensation")] == ["to", "needs", "expires", "expired"]
    engineer.api("post", log, {"at": day(), "kind": "repair", "failure_mode": "m0"})
    assert engineer.api("get", "dispensations/")["results"][0]["status"] == "closed"
