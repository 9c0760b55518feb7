"""A valve that is found failed again stays failed, whatever is logged later about the time before."""

import pytest
from django.utils import timezone

from assessments.results.causes import causes
from barriers.events import log
from barriers.modelling.loading import spec_of
from riskengine import InputError
from riskengine.doors.well_history import open_failures
from riskengine.support.schema import iso
from tests.barriers.importing.sending import noted, send, stored
from wells.actors import COMMAND_LINE
from wells.models import Well

SHEET = "Well,Date,DHSV (cc/min)\nA,2018-03-01,900\nA,2018-05-01,950\n"
LOG = "Well,Date,Kind,Failure mode,Result\n"
REPAIR = {"at": "2018-04-01", "kind": "repair", "element": "dhsv"}
FAILURE = {"at": "2018-03-01", "kind": "failure", "failure_mode": "dhsv-lcp"}
WHY = {"reason": "A mistake"}


@pytest.fixture
def well(app):
    stored("wells", "Well,Production start,Template\nA,2018-01-01,platform-producer\n")
    return Well.objects.get()


def failed_since(well):
    spec = spec_of(well)
    return [iso(event.at) for event in open_failures(spec, spec.history()).values()]


def first_failure(well):
    return well.events.get(at__date="2018-03-01")


def test_a_repair_between_two_failed_tests_does_not_mend_the_second(well):
    assert noted(stored("events", SHEET), "failed already")
    again = stored("events", SHEET)
    assert (again.counts["known"], noted(again, "stay void")) == (2, False)
    log.log_event(COMMAND_LINE, well, REPAIR)
    assert failed_since(well) == ["2018-05-01"]
    assert well.events.get(at__date="2018-05-01", voided_at=None).leak_rate == 950
    assert stored("events", SHEET).counts["known"] == 2


@pytest.mark.parametrize("at", ["2018-05-01", "2018-06-01"])
def test_a_repair_on_or_after_the_second_mends_both(well, at):
    stored("events", SHEET)
    log.log_event(COMMAND_LINE, well, REPAIR | {"at": at})
    assert failed_since(well) == []


def test_a_second_failure_keeps_its_place_before_the_repair_of_its_day(well):
    failed = "A,2018-03-01,test,dhsv-lcp,fail\nA,2018-05-01,test,dhsv-lcp,fail\n"
    stored("events", f"{LOG}{failed}A,2018-05-01,repair,dhsv-lcp,\n")
    log.log_event(COMMAND_LINE, well, REPAIR)
    assert [event.kind for event in spec_of(well).history()] == ["failure", "repair"] * 2


def test_a_second_failure_cannot_lie_in_the_future(well):
    assert "in the future" in send("events", SHEET.replace("2018-05", "2118-05")).errors[0].message


@pytest.mark.parametrize("more", ["", "A,2018-05-01,test,dhsv-lcp,fail\n", "A,2018-07-01,test,dhsv-lcp,fail\n"])
def test_the_repair_may_come_by_import(well, more):
    stored("events", SHEET)
    stored("events", f"{LOG}A,2018-04-01,repair,dhsv-lcp,\n{more}")
    assert failed_since(well) == ["2018-05-01"]


def test_each_repair_uncovers_the_next_failed_test(well):
    stored("events", f"{SHEET}A,2018-07-01,990\n")
    log.log_event(COMMAND_LINE, well, REPAIR)
    assert failed_since(well) == ["2018-05-01"]
    log.log_event(COMMAND_LINE, well, REPAIR | {"at": "2018-06-01"})
    assert failed_since(well) == ["2018-07-01"]


def test_the_second_outlives_a_voided_first_and_can_be_voided_for_good(well):
    stored("events", SHEET)
    log.void_event(COMMAND_LINE, first_failure(well), WHY)
    assert failed_since(well) == ["2018-05-01"]
    log.void_event(COMMAND_LINE, well.events.get(voided_at=None), WHY)
    stored("events", SHEET)
    log.log_event(COMMAND_LINE, well, REPAIR)
    assert failed_since(well) == []


def test_a_correction_cannot_move_a_repair_or_a_failure_past_it(well):
    stored("events", SHEET)
    with pytest.raises(InputError, match="failed a test on 1 May 2018"):
        log.correct_event(COMMAND_LINE, first_failure(well), FAILURE | WHY | {"at": "2018-06-01"})
    repair, _ = log.log_event(COMMAND_LINE, well, REPAIR | {"at": "2018-06-01"})
    log.correct_event(COMMAND_LINE, repair, REPAIR | WHY)
    assert failed_since(well) == ["2018-05-01"]


def test_a_known_leak_that_was_measured_again_is_no_pass_after_a_repair(well):
    measured = {"at": "2018-05-01", "kind": "test", "leak_rate": 950, "leak_rate_unit": "cc/min", "external_id": "T-2"}
    for event in (FAILURE, FAILURE | measured, REPAIR):
        log.log_event(COMMAND_LINE, well, event)
    assert failed_since(well) == ["2018-05-01"]
    assert well.events.get(external_id="T-2", voided_at=None).kind == "failure"


def test_the_form_keeps_a_second_failure_and_its_preview_knows_of_it(engineer, well):
    log.log_event(COMMAND_LINE, well, FAILURE)
    results = {f"result:{mode.key}": "pass" for mode in well.failuremode_set.filter(element__key="dhsv")}
    test = {"kind": "test", "target": "element:dhsv", "at": "2018-05-01", **results, "result:dhsv-lcp": "fail"}
    repair = {"kind": "repair", "target": "element:dhsv", "at": "2018-04-01"}
    assert engineer.post(f"/wells/{well.pk}/events/new/", test).status_code == 302
    preview = engineer.post(f"/wells/{well.pk}/events/preview/", repair).text
    assert "failed a test on 1 May 2018" in preview
    assert "No failure is open" not in preview
    assert engineer.post(f"/wells/{well.pk}/events/new/", repair).status_code == 302
    assert failed_since(well) == ["2018-05-01"]


def test_a_program_previews_the_second_failure_too(well, engineer):
    stored("events", SHEET)
    (still_open,) = engineer.api("post", f"wells/{well.pk}/events/preview/", REPAIR)["open_failures"]
    assert still_open["failed_at"].startswith("2018-05-01")


def test_an_import_refuses_only_the_row_that_a_second_failure_rules_out(well):
    stored("events", SHEET)
    rows = f"{LOG}A,2018-04-01,repair,dhsv-lcp,\nA,2018-07-01,failure,dhsv-lcp,\n"
    (error,) = send("events", rows, dry_run=True).errors
    assert (error.row, "failed a test on 1 May 2018" in error.message) == (3, True)
    stored("events", rows, valid_only=True)
    assert failed_since(well) == ["2018-05-01"]


@pytest.mark.parametrize(
    ("rows", "answers"),
    [
        (f"{LOG}A,2018-04-01,repair,dhsv-lcp,\n", {}),
        ("Well,Date,DHSV (cc/min)\nA,2018-07-01,1\n", {"pass_after_failure": "wrong"}),
    ],
)
def test_an_import_tells_of_the_second_failure_that_it_brings_out(well, rows, answers):
    stored("events", SHEET)
    assert noted(stored("events", rows, answers=answers), "failed a test on 1 May 2018")
    assert failed_since(well) == ["2018-05-01"]


def test_keeping_a_second_failure_is_not_told_as_voiding_one(well):
    log.log_event(COMMAND_LINE, well, FAILURE)
    before = timezone.now()
    stored("events", SHEET.replace("A,2018-03-01,900\n", ""))
    assert causes({well: before})[well.pk].startswith("Logged: Failure")


def test_a_whole_valves_test_above_its_limit_is_never_left_as_a_pass(well, engineer):
    events = f"wells/{well.pk}/events/"
    failed = engineer.api("post", events, FAILURE)["id"]
    measured = {"at": "2018-05-01", "kind": "test", "leak_rate": 950, "leak_rate_unit": "cc/min"}
    test = engineer.api("post", events, measured | {"element": "dhsv"})["id"]
    for route, body in ((events, REPAIR), (f"{events}{failed}/void/", WHY)):
        assert "would be left with no failure" in str(engineer.api("post", route, body, expect=400))
    engineer.api("post", f"{events}{test}/correct/", measured | {"failure_mode": "dhsv-lcp"} | WHY)
    engineer.api("post", events, REPAIR)
    assert failed_since(well) == ["2018-05-01"]
