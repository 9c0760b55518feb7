import pytest

from assessments.demo import fleet as demo
from assessments.demo.fleet import prepare_demo
from assessments.fleet import listing as fleet
from assessments.fleet.overview import Overview
from assessments.models import Action, Dispensation
from assessments.results import staleness
from assessments.results.wording import STATUSES
from barriers.models import Element, FailureMode
from wells.models import User, Well


def test_the_demo_fleet_shows_every_state_and_template(app):
    prepare_demo("a long demo password")
    wells = Well.objects.all()
    flagged = {flag: {well.name for well in fleet.flagged(wells, flag)} for flag in fleet.FLAGS}
    assert all(flagged.values()), flagged
    assert flagged["leak_path_open"] == {"A-1"}
    assert "A-5" in flagged["tests_overdue"]
    assert wells.filter(standing__region="acceptable").exists()
    assert all(Overview(wells).verdict_counts.values())
    assert set(wells.values_list("standing__well_status", flat=True)) == {*STATUSES, None}
    assert wells.get(name="P-7").standing.secured_by == ["Deep-set plug"]
    assert wells.get(name="P-9").standing.open_failures == 0
    old = wells.get(name="S-7").standing
    assert "past_design_life" in [finding["code"] for finding in old.findings]
    assert old.days_to_limit > 0
    assert not staleness.stale_wells().exists()
    assert not FailureMode.objects.filter(follows_catalogue=False).exists()
    own_to_one_template = {
        "Crossover valve",
        "Annulus outlet",
        "Gas-lift valve",
        "Injection check valve",
        "Cement plug",
    }
    assert own_to_one_template <= set(Element.objects.values_list("equipment_class", flat=True))
    assert set(Action.objects.values_list("source", flat=True)) == {"reason", "best_action", "rig_plan", "dispensation"}
    assert [one.status for one in Dispensation.objects.all()] == ["requested", "approved"]


def test_a_first_start_that_is_interrupted_leaves_no_half_of_a_demo(app, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(demo, "_add_wells", lambda *_: {})
    monkeypatch.setattr(demo, "_add_examples", lambda *_: None)
    monkeypatch.setattr(demo.week, "add_work", interrupt)
    with pytest.raises(KeyboardInterrupt):
        prepare_demo("a long demo password")
    assert not User.objects.exists()
