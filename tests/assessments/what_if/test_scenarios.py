import pytest

from assessments.what_if import api as what_if
from barriers.models import Event
from tests.cases import failure

SCENARIO = {
    "events": [failure("dhsv-ftc", "2021-07-31")],
    "modes": [{"failure_mode": "liner-cement-channel", "probability": 0.001}],
}


def test_a_scenario_changes_nothing_official(person, well):
    viewer = person("viewer")
    before = viewer.api("get", f"wells/{well.pk}/risk/"), Event.objects.count()
    assert viewer.api("post", f"wells/{well.pk}/what-if/?as_of=2021-11-15", SCENARIO)["days_to_limit"] == 658
    assert (viewer.api("get", f"wells/{well.pk}/risk/"), Event.objects.count()) == before


def test_a_saved_scenario_follows_the_well_and_says_when_it_no_longer_fits(engineer, well):
    saved = engineer.api("post", f"wells/{well.pk}/scenarios/", SCENARIO | {"name": "<i>Valve</i>"})
    assert saved["scenario"] == SCENARIO
    page = engineer.get(f"/wells/{well.pk}/scenarios/{saved['id']}/").text
    assert "4 Sep 2023" in page
    assert "<i>Valve" not in page
    engineer.api("post", f"wells/{well.pk}/events/", failure("dhsv-ftc", "2021-01-01"))
    assert "no longer fits" in engineer.get(f"/wells/{well.pk}/what-if/?compare={saved['id']}").text
    engineer.api("get", f"wells/{well.pk}/scenarios/{saved['id']}/risk/", expect=400)
    engineer.api("delete", f"wells/{well.pk}/scenarios/{saved['id']}/")
    assert not well.scenarios.exists()


def test_a_saved_scenario_that_the_tables_cannot_hold_keeps_its_figures(engineer, well):
    poor = {"id": "plug", "failure_modes": [{"id": "plug-leak", "type": "untested", "rate_per_hour": 1e-3}]}
    scenario = {"name": "Poor plug", "operations": [{"at": "2021-01-01", "kind": "set_plug", "equipment": poor}]}
    saved = engineer.api("post", f"wells/{well.pk}/scenarios/", scenario)
    address = f"wells/{well.pk}/scenarios/{saved['id']}/"
    _, shown = engineer.get(f"/{address}").context["cases"]
    assert shown["summary"]["frequency_per_hour"] == engineer.api("get", f"{address}risk/")["frequency_per_hour"]


@pytest.mark.parametrize(
    ("route", "shape"),
    [("actions", what_if.Actions), ("next-failure", what_if.NextFailures), ("importance", what_if.Importances)],
)
def test_tables_have_their_shape_even_with_a_path_open(engineer, well, route, shape):
    for mode in ("dhsv-ftc", "tree-body-production"):
        engineer.api("post", f"wells/{well.pk}/events/", failure(mode, "2021-07-31"))
        answer = engineer.api("get", f"wells/{well.pk}/{route}/")
        assert shape(**answer).model_dump(mode="json", exclude_unset=True) == answer
        assert engineer.get(f"/wells/{well.pk}/what-if/{route}/").status_code == 200


def test_a_plug_and_a_shut_in_are_ranked_with_the_rest_in_a_list_of_their_own(engineer, well):
    engineer.api("post", f"wells/{well.pk}/events/", failure("dhsv-ftc", "2021-07-31"))
    found = engineer.api("get", f"wells/{well.pk}/actions/?as_of=2021-11-15")
    assert {one["kind"] for one in found["actions"]} == {"test", "halve_interval", "repair", "replacement"}
    assert {one["kind"] for one in found["securing_actions"]} == {"plug", "shut_in"}
    ranked = sorted(found["actions"] + found["securing_actions"], key=lambda one: one["rank"])
    gains = [one["days_gained"] for one in ranked]
    assert gains == sorted(gains, reverse=True)
