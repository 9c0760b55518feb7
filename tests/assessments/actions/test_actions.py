import pytest

from assessments.alerts.delivery import deliver
from assessments.models import Action, Alert
from tests.cases import failure
from tests.dated import day, new_well, passed, repair, sound_well
from wells.models import AuditEntry, Field

WHY = {"reason": "Because"}


def log(engineer, well, event):
    return engineer.api("post", f"wells/{well.pk}/events/", event)["id"]


def assign(engineer, well, expect=None, **action):
    return engineer.api("post", "actions/", {"well": well.pk} | action, expect)


def state(action):
    return Action.objects.get(pk=action["id"]).state


@pytest.fixture
def failed(engineer):
    well = new_well()
    log(engineer, well, failure("m0", day(-5)))
    return well


def test_an_action_is_due_with_its_clock_closes_with_the_repair_and_reopens_if_that_is_voided(engineer, failed):
    action = assign(engineer, failed, reason="failure_open/m0", work_order="WO-1")
    assert (action["owner"], action["due"]) == (
        "engineer",
        engineer.api("get", f"wells/{failed.pk}/risk/")["limit_date"],
    )
    mended = log(engineer, failed, repair("m0", 0))
    closed = engineer.api("get", f"actions/{action['id']}/")
    assert closed["state"] == "settled"
    assert closed["outcome"].startswith("Logged: Repair")
    engineer.api("post", f"wells/{failed.pk}/events/{mended}/void/", WHY)
    assert state(action) == "open"
    trail = AuditEntry.objects.filter(action__startswith="action.").values_list("action", flat=True)
    assert list(trail) == ["action.reopened", "action.settled", "action.created"]


def test_a_reason_that_gives_way_to_a_worse_one_settles_nothing(engineer, failed):
    actions = [assign(engineer, failed, reason="tolerable")]
    log(engineer, failed, {"at": day(-1), "kind": "degradation", "failure_mode": "m2", "rate_factor": 1.1})
    actions.append(assign(engineer, failed, reason="degraded/m2"))
    for mode in ("m2", "m1"):
        log(engineer, failed, failure(mode, day()))
        assert [state(action) for action in actions] == ["open", "open"]


def test_it_is_flagged_once_when_its_limit_comes_forward(engineer, failed, skip_days):
    action = assign(engineer, failed, reason="failure_open/m0", due=day(100))
    assert not action["limit_comes_first"]
    log(engineer, failed, {"at": day(-1), "kind": "degradation", "failure_mode": "m2", "rate_factor": 2})
    skip_days(1)
    (flagged,) = engineer.api("get", "actions/?state=limit_comes_first")["results"]
    assert flagged["limit_date"] < flagged["due"]
    assert Alert.objects.filter(kind="action").count() == 1
    assert "Limit comes first" in engineer.get("/work/").text


def test_best_next_work_waits_for_its_own_event_and_not_for_an_old_one(engineer):
    well = sound_well()
    test = assign(engineer, well, work={"kind": "test", "target": "yearly"}, due=day(9))
    swap = assign(engineer, well, work={"kind": "replacement", "target": "e1"}, due=day(9))
    for old in (passed(-30), {"at": day(-30), "kind": "replacement", "element": "e1"}):
        log(engineer, well, old)
    assert (state(test), state(swap)) == ("open", "open")
    log(engineer, well, passed(0))
    assert (state(test), state(swap)) == ("settled", "open")
    log(engineer, well, {"at": day(), "kind": "replacement", "element": "e1"})
    assert state(swap) == "settled"


def test_an_assumed_test_settles_nothing(engineer, skip_days):
    well = sound_well(age=728)
    action = assign(engineer, well, work={"kind": "test", "target": "yearly"}, due=day(9))
    skip_days(5)
    engineer.api("patch", f"wells/{well.pk}/", {"log_complete_from": day()})
    (test,) = engineer.api("get", f"wells/{well.pk}/risk/")["tests"]
    assert test["last_test_assumed"]
    assert test["last_test"] > day(-5)
    assert state(action) == "open"


def test_a_reading_settles_an_action_on_an_annulus(engineer):
    well = sound_well()
    engineer.api("post", f"wells/{well.pk}/annuli/", {"name": "A", "maasp": 100})
    engineer.api("post", f"wells/{well.pk}/pressures/", {"readings": [{"at": day(-1), "pressure": 120}]})
    action = assign(engineer, well, reason="annulus_above_limit/A")
    assert action["due"] == day()
    engineer.api("post", f"wells/{well.pk}/pressures/", {"readings": [{"at": day(), "pressure": 20}]})
    assert state(action) == "settled"


def test_what_is_refused(engineer, person, failed):
    person("viewer")
    person("engineer", "outsider", fields=[Field.objects.create(name="South", key="south").pk])
    for wrong in ({"owner": "viewer"}, {"owner": "outsider"}, {"due": day(-1)}, {"title": None}):
        assign(engineer, failed, 400, **{"title": "Look", "due": day(3)} | wrong)
    assign(engineer, failed, 409, reason="failure_open/m1")
    assign(engineer, sound_well(), 400, title="No clock runs")
    path = f"actions/{assign(engineer, failed, title='Look')['id']}/"
    moved = engineer.api("patch", path, {"due": day(4), "version": 1})
    assert moved["notes"][0]["text"].startswith("Changed the due date from")
    engineer.api("patch", path, {"due": day(5), "version": 1}, 409)
    engineer.api("post", f"{path}close/", {"outcome": "Looked"})
    engineer.api("post", f"{path}close/", {"outcome": "Again"}, 409)


def test_policy_caps_a_dispensation_and_its_measures_become_actions(engineer, manager):
    well = sound_well(events=[passed(-10)])
    log(engineer, well, failure("m1", day(-1)))
    ask = f"wells/{well.pk}/dispensations/"
    assert "365 days" in str(engineer.api("post", ask, {"until": day(22 * 365)} | WHY, 400))
    measures = {
        "measures": "Read daily\n\nNo hot work",
        "compensating_measures": [{"title": "Test", "owner": "manager"}],
    }
    asked = engineer.api("post", ask, {"until": day(300)} | measures | WHY)["id"]
    assert "awaits your approval" in manager.get("/").text
    assert "awaits your approval" not in engineer.get("/").text
    assert not Action.objects.exists()
    manager.api("post", f"dispensations/{asked}/approve/", {})
    assert [manager.api("get", "me/work/")["counts"][key] for key in ("actions", "approvals")] == [1, 0]
    assert engineer.api("get", "me/work/")["counts"]["actions"] == 2
    manager.api("put", "policy/", {"dispensation_max_days": 100})
    assert manager.api("put", "policy/", {"relapse_days": 5})["effective_caps"]["dispensation_max_days"] == 100
    (cut,) = manager.api("get", "me/work/")["approvals"]
    assert (cut["status"], cut["ends"]) == ("needs_review", day(100))
    log(engineer, well, repair("m1", 0))
    assert set(Action.objects.values_list("state", flat=True)) == {"cancelled"}


def test_a_red_well_gets_a_month(engineer):
    well = sound_well()
    log(engineer, well, failure("m1", day(-1)))
    assert engineer.api("get", f"wells/{well.pk}/risk/")["category"] == "red"
    engineer.api("post", f"wells/{well.pk}/dispensations/", {"until": day(31)} | WHY, 400)
    engineer.api("post", f"wells/{well.pk}/dispensations/", {"until": day(30)} | WHY)


def test_a_saved_plan_makes_actions_and_shows_what_has_changed(engineer):
    wells = [new_well(name) for name in "ABC"]
    for well in wells:
        well.element_set.update(workover="light")
    for well in wells[:2]:
        log(engineer, well, failure("m0", day(-5)))
    saved = engineer.api("post", "fleet/workovers/plan/", {"plan": {"light_days": 55}})["saved"]
    assert (saved["changes"], [str(one.due) for one in Action.objects.all()]) == ([], [day(55), day(110)])
    log(engineer, wells[0], repair("m0", 0))
    log(engineer, wells[1], {"at": day(-1), "kind": "degradation", "failure_mode": "m2", "rate_factor": 1.5})
    log(engineer, wells[2], failure("m0", day()))
    changes = engineer.api("get", "fleet/workovers/plan/")["saved"]["changes"]
    assert {one["name"]: one["kind"] for one in changes} == {"A": "done", "B": "misses_limit", "C": "new"}
    assert "3 changes since the plan" in engineer.get("/planning/").text
    engineer.post("/planning/save/?rigs=2")
    assert sorted(Action.objects.values_list("well__name", "state")) == [("A", "settled"), ("B", "open"), ("C", "open")]
    assert "rigs=2" in engineer.get("/planning/").context["shown"]
    engineer.api("patch", f"actions/{Action.objects.get(well__name='C').pk}/", {"due": day(300)})
    changes = engineer.api("get", "fleet/workovers/plan/")["saved"]["changes"]
    assert [(one["name"], one["kind"]) for one in changes] == [("C", "action")]


def test_one_mail_a_week_sums_a_persons_work_up(person, failed, settings, mailoutbox, skip_days):
    settings.EMAIL_HOST = "relay"
    owner = person("engineer", "owner", email="owner@example.org")
    person("viewer", email="far@example.org", fields=[Field.objects.create(name="South", key="south").pk])
    assign(owner, failed, title="Order the valve", due=day(2))
    for days in (0.001, 0.001, 7):
        skip_days(days)
        deliver()
    first, second = [mail for mail in mailoutbox if "your week" in mail.subject]
    assert first.to == second.to == ["owner@example.org"]
    assert "W: Order the valve\n  Due on" in first.body
    assert "Overdue since" in second.body
