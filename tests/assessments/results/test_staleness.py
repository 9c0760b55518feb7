from datetime import timedelta

import pytest
from django.utils import timezone

from assessments import tasks
from assessments.background import recompute
from assessments.models import Standing
from assessments.results import shapes, staleness
from barriers.events.log import log_event
from barriers.importing.well_file import import_well
from tests.cases import case, failure
from wells.actors import COMMAND_LINE
from wells.models import Well


@pytest.fixture
def lose_messages(monkeypatch, settings):
    def start():
        settings.REDIS_URL = "set"
        monkeypatch.setattr("assessments.background.dispatch.publish", lambda *_, **__: None)

    return start


def assert_marked_everywhere(person, well, words):
    for resource in ("risk", "curves", "leak-paths"):
        assert person.api("get", f"wells/{well.pk}/{resource}/")["stale"]
    assert person.api("get", "fleet/risk/?flag=stale")["results"][0]["stale"]
    for page in ("/", f"/wells/{well.pk}/", f"/wells/{well.pk}/history/"):
        assert words in person.get(page).text


def test_a_lost_message_shows_as_stale_until_the_sweep(engineer, well, lose_messages, settings):
    lose_messages()
    log_event(COMMAND_LINE, well, failure("dhsv-ftc", "2021-07-31"))
    assert_marked_everywhere(engineer, well, "Out of date")
    settings.REDIS_URL = ""
    tasks.sweep()
    risk = engineer.api("get", f"wells/{well.pk}/risk/")
    assert (risk["stale"], len(risk["open_failures"])) == (False, 1)


def test_a_well_never_computed_is_never_safe(engineer, lose_messages):
    lose_messages()
    well = import_well(COMMAND_LINE, case("two-barriers"))
    assert_marked_everywhere(engineer, well, "Not computed yet")
    assert engineer.api("get", f"wells/{well.pk}/risk/")["region"] is None


@pytest.mark.parametrize("change", [{"day": timezone.now().date() - timedelta(1)}, {"engine_version": "0"}])
def test_another_day_or_engine_makes_a_result_stale(engineer, well, change):
    Standing.objects.update(**change)
    assert_marked_everywhere(engineer, well, "Out of date")
    tasks.sweep()
    assert not staleness.stale_wells()


def test_a_new_day_adds_no_stored_result(well):
    Standing.objects.update(day=timezone.now().date() - timedelta(1))
    tasks.sweep()
    assert well.results.count() == 1


def test_an_older_result_never_overwrites_a_newer(engineer, well):
    old_row = Well.objects.get()
    old = recompute._solve(old_row, case("subsea-intact"), timezone.now())
    log_event(COMMAND_LINE, well, failure("dhsv-ftc", "2021-07-31"))
    recompute.store([old_row], {well.pk: old}, timezone.now())
    recompute.store([Well.objects.get()], {well.pk: old}, timezone.now() - timedelta(1))
    assert Standing.objects.get().open_failures == 1


def test_one_wells_error_is_shown_and_stops_no_other(engineer, well, monkeypatch):
    other, assess = import_well(COMMAND_LINE, case("two-barriers")), recompute.engine.assess
    Standing.objects.update(engine_version="0")
    with monkeypatch.context() as patch:
        patch.setattr(
            recompute.engine, "assess", lambda spec, at: 1 / 0 if spec.name == well.name else assess(spec, at)
        )
        tasks.sweep()
    assert_marked_everywhere(engineer, well, "Computation failed")
    assert not engineer.api("get", f"wells/{other.pk}/risk/")["stale"]
    tasks.sweep()
    assert not staleness.stale_wells()


def test_a_well_whose_first_computation_failed_lists_no_figure(engineer, monkeypatch):
    monkeypatch.setattr(recompute, "detail_of", lambda _: 1 / 0)
    import_well(COMMAND_LINE, case("subsea-dhsv-failed"))
    (row,) = engineer.api("get", "fleet/risk/")["results"]
    assert row["status"] == "failed"
    assert {row[key] for key in ("open_failure_count", "overdue_test_count", "category", "region")} == {None}


def test_an_event_timed_earlier_today_counts_at_once(engineer, well):
    log_event(COMMAND_LINE, well, failure("dhsv-ftc", timezone.now().isoformat()))
    assert len(engineer.api("get", f"wells/{well.pk}/risk/")["open_failures"]) == 1


@pytest.mark.parametrize(
    ("resource", "shape"), [("risk", shapes.Risk), ("curves", shapes.Curves), ("leak-paths", shapes.LeakPaths)]
)
def test_answers_have_the_described_shape(engineer, well, resource, shape):
    log_event(COMMAND_LINE, well, failure("dhsv-ftc", "2021-07-31"))
    answer = engineer.api("get", f"wells/{well.pk}/{resource}/")
    assert shape(**answer).model_dump() == answer


def test_a_result_stored_under_a_clock_set_ahead_is_replaced(well):
    Standing.objects.update(day=timezone.now().date() + timedelta(30))
    tasks.sweep()
    assert not staleness.stale_wells()


@pytest.mark.parametrize("tab", ["", "barriers/", "leak-paths/", "history/", "what-if/", "pressures/", "model/"])
def test_a_tab_honours_an_as_of_date_or_says_that_it_does_not(engineer, well, tab):
    page = engineer.get(f"/wells/{well.pk}/{tab}?as_of=2021-11-15").text
    assert ("This is the well as of" in page) != ("always shows the well" in page)
    assert "always shows the well" not in engineer.get(f"/wells/{well.pk}/{tab}").text
