import math

import pytest

from assessments.links.approving import moved_under
from assessments.models import Study, StudyVersion
from assessments.studies.library import copy_study
from barriers.importing.well_file import import_well
from riskengine.well import assess, failure_records, parse_well
from tests.cases import chain, failure, monitored, untested
from tests.dated import day, sound_well
from wells.actors import COMMAND_LINE
from wells.models import AuditEntry

WHY = {"reason": "Reviewed"}


def approve(manager, study, link):
    preview = manager.api("post", f"studies/{study}/links/preview/", link)
    return preview, manager.api("post", f"studies/{study}/links/", {"link": link, "stamp": preview["stamp"]} | WHY)[
        "id"
    ]


def edit(manager, study, change):
    document = manager.api("get", f"studies/{study}/model/")
    change(document["model"])
    manager.api("put", f"studies/{study}/model/", document)


def states(manager, study):
    return [one["state"] for one in manager.api("get", f"studies/{study}/links/")["results"]]


def frequency(manager, well, query=""):
    return manager.api("get", f"wells/{well}/risk/{query}")["frequency_per_hour"]


def test_an_adjustment_holds_from_its_date_outlasts_a_replacement_and_weights_the_record():
    adjustments = [
        {"since": "2021-01-01", "failure_mode": "m0", "factor": 4, "source": "a"},
        {"since": "2022-01-01", "failure_mode": "m0", "factor": 2, "source": "a"},
        {"since": "2022-01-01", "failure_mode": "m0", "factor": 3, "source": "b"},
    ]
    swap = {"at": "2021-06-01", "kind": "replacement", "element": "e0"}
    well = parse_well(chain(monitored(1e-7), events=[swap], rate_adjustments=adjustments))
    weighted_hours = 24 * (366 + 4 * 365 + 6 * 365)
    found = assess(well, "2023-01-01")
    assert (found.frequency_per_hour, found.cumulative_risk) == pytest.approx((6e-7, 1e-7 * weighted_hours))
    assert failure_records(well, found.as_of)["m0"].hours == pytest.approx(weighted_hours)
    assert assess(well, "2020-12-31").days_to_upper_line is None


def test_an_abandonment_study_gives_a_plugged_well_its_figures_until_that_is_undone(manager, engineer):
    well = manager.api("post", "wells/", {"name": "Plugged", "production_start": "2020-01-01"})["id"]
    manager.api("post", "templates/plugged-well/apply/", {"wells": [well]})
    before, file = frequency(manager, well), manager.api("get", f"wells/{well}/file/")
    study = manager.api("post", "studies/", {"example": "abandonment", "well": well})["id"]
    link = {"kind": "mode_probability", "failure_mode": "primary-plug-defect", "node": "B1"}
    stamp = engineer.api("post", f"studies/{study}/links/preview/", link)["stamp"]
    engineer.api("post", f"studies/{study}/links/", {"link": link, "stamp": stamp} | WHY, 403)
    manager.api("post", f"studies/{study}/links/", {"link": link | {"node": "B2"}, "stamp": stamp} | WHY, 409)
    preview, made = approve(manager, study, link)
    assert preview["then"].endswith("probability 0.181")
    assert before < frequency(manager, well) == preview["wells"][0]["after"]["frequency_per_hour"]
    edit(manager, study, lambda model: model.update(evidence=[{"node": "B1.1", "state": "false"}]))
    assert states(manager, study) == ["source_moved"]
    assert "has moved on" in manager.get(f"/wells/{well}/").text
    assert "With the link" in manager.post(f"/studies/{study}/links/", {"again": made}).text
    manager.api("post", f"links/{made}/undo/", WHY)
    assert manager.api("get", f"wells/{well}/file/") == file
    assert AuditEntry.objects.filter(action__startswith="link.", well=well).count() == 2


def test_reviews_change_rates_from_their_dates_and_travel_in_the_well_file(manager):
    well = import_well(COMMAND_LINE, chain(untested(1e-6), monitored(1e-7))).pk
    study = manager.api("post", "studies/", {"example": "blowout", "well": well})["id"]
    scores = {"2021-01-01": "NA", "2023-01-01": "IS"}
    reviews = [
        {"date": at, "subject": "rif1", "finding": score, "by": "Audit", "why": "Seen"} for at, score in scores.items()
    ]
    edit(manager, study, lambda model: model.update(reviews=reviews))
    _, made = approve(manager, study, {"kind": "rif_reviews", "acts_on": {"rif1": ["e0"]}})
    for as_of, hours in {"2020-07-01": 182 * 24, "2024-01-01": 24 * (366 + 2.5 * 730 + 365)}.items():
        assert frequency(manager, well, f"?as_of={as_of}") == pytest.approx(-math.expm1(-1e-6 * hours) * 1e-7)
    copy = manager.api("post", "wells/import/", manager.api("get", f"wells/{well}/file/") | {"name": "Copy"})["id"]
    assert frequency(manager, copy) == frequency(manager, well)
    manager.api("post", f"links/{made}/undo/", WHY)
    assert frequency(manager, well) < frequency(manager, copy)


def test_a_small_field_borrows_strength_and_the_pool_can_become_the_catalogues_rate(manager, person):
    entry = {
        "key": "valve",
        "equipment_class": "V",
        "failure_mode": "L",
        "rate_per_hour": 1e-6,
        "error_factor": 10,
        "source": "A",
    }
    manager.api("post", "catalogue/", entry)
    mode = monitored(1e-6) | {"catalogue": "valve"}
    pairs = [
        (failure("m0", day(-ago)), {"at": day(1 - ago), "kind": "repair", "element": "e0"})
        for ago in range(99, 2000, 99)
    ]
    for name in ("Big", "Large"):
        import_well(COMMAND_LINE, chain(mode, field=name, events=[event for pair in pairs for event in pair]))
    small = import_well(COMMAND_LINE, chain(mode, field="Small", production_start=day(-10)))
    learned = {
        one["field"]: one["learned_per_hour"]["mean"]
        for one in manager.api("get", "catalogue/valve/learned/")["results"]
    }
    assert 1e-4 < learned[small.field_id] < 4e-4
    local = person("manager", "local", fields=[small.field_id])
    assert (
        local.api("get", "catalogue/valve/learned/")["results"][1]["learned_per_hour"]["mean"]
        == learned[small.field_id]
    )
    local.api("post", "catalogue/valve/learned/study/", expect=403)
    study = manager.api("post", "catalogue/valve/learned/study/")["id"]
    link = {"kind": "catalogue_rate", "entry": "valve", "of": "source", "source": "Small"}
    manager.api("post", f"studies/{study}/links/preview/", link, 400)
    _, made = approve(manager, study, link | {"unit": "per_hour"})
    assert frequency(manager, small.pk) == pytest.approx(learned[small.field_id], rel=5e-3)
    assert "In force" in manager.get(f"/studies/{study}/links/").text
    manager.api("post", f"links/{made}/undo/", WHY)
    assert frequency(manager, small.pk) == pytest.approx(1e-6)


@pytest.mark.parametrize("is_copy", [False, True])
def test_a_rate_linked_from_the_pooled_log_is_no_prior_for_that_log(manager, is_copy):
    entry = {"equipment_class": "V", "failure_mode": "L", "rate_per_hour": 1e-6, "error_factor": 10, "source": "A"}
    manager.api("post", "catalogue/", entry | {"key": "valve"})
    for name in ("North", "South"):
        mode = monitored(1e-6) | {"catalogue": "valve"}
        import_well(COMMAND_LINE, chain(mode, field=name, events=[failure("m0", day(-9))]))

    def adopted():
        stamp = manager.api("post", "catalogue/valve/learned/preview/", {})["stamp"]
        return manager.api("post", "catalogue/valve/learned/adopt/", {"stamp": stamp} | WHY)["after"]

    once, study = adopted(), manager.api("post", "catalogue/valve/learned/study/")["id"]
    if is_copy:
        study = copy_study(COMMAND_LINE, StudyVersion.objects.get(study=study)).pk
    else:
        Study.objects.update(notes="")
    approve(manager, study, {"kind": "catalogue_rate", "entry": "valve", "unit": "per_hour"})
    assert adopted() == once


def test_the_risk_tab_flags_reviews_that_reach_other_modes_now(manager):
    well = import_well(COMMAND_LINE, chain(untested(1e-6), monitored(1e-7)))
    study = manager.api("post", "studies/", {"example": "blowout", "well": well.pk})["id"]
    review = {"date": "2021-01-01", "subject": "rif1", "finding": "NA", "by": "Audit", "why": "Seen"}
    edit(manager, study, lambda model: model.update(reviews=[review]))
    approve(manager, study, {"kind": "rif_reviews", "acts_on": {"rif1": ["e0"]}})
    assert moved_under(well) == []
    added = well.failuremode_set.get(key="m0")
    added.pk, added.key = None, "added"
    added.save()
    well.connection_set.filter(pk=well.connection_set.order_by("pk")[0].pk).update(opened_by=["m0", "added"])
    assert "has moved on" in manager.get(f"/wells/{well.pk}/").text


def test_the_risk_tab_flags_a_figure_from_counts_that_are_behind_the_log(manager):
    well = import_well(COMMAND_LINE, chain({"type": "fixed", "probability": 0.01}, monitored(1e-7), field="North"))
    other, study = sound_well(), manager.api("post", "studies/", {"example": "platform-precursors"})["id"]
    counts = {"field": well.field_id, "first_year": int(day(-9)[:4]), "consequences": {"primary_failure": "2-B"}}
    approve(manager, study, {"kind": "field_counts"} | counts)
    node = manager.api("get", f"studies/{study}/result/")["result"]["barriers"][0]["node"]
    approve(manager, study, {"kind": "mode_probability", "well": well.pk, "failure_mode": "m0", "node": node})
    assert moved_under(well) == []
    manager.api("post", f"wells/{other.pk}/events/", failure("m0", day()))
    assert "has moved on" in manager.get(f"/wells/{well.pk}/").text
    well.failuremode_set.filter(key="m0").update(key="renamed")
    assert (states(manager, study)[0], moved_under(well)) == ("overwritten", [])


def test_precursors_count_a_fields_failures_and_know_of_the_next(manager):
    well, _ = sound_well(events=[failure("m1", day(-400))]), sound_well(field="South", events=[failure("m1", day(-9))])
    study = manager.api("post", "studies/", {"example": "platform-precursors"})["id"]
    consequences = {"secondary_failure": "1-A", "primary_failure": "2-B"}
    link = {
        "kind": "field_counts",
        "field": well.field_id,
        "first_year": int(day(-800)[:4]),
        "consequences": consequences,
    }
    assert approve(manager, study, link)[0]["then"].endswith("periods: 1 of 1-A")
    assert states(manager, study) == ["in_force"]
    manager.api("post", f"wells/{well.pk}/events/", failure("m0", day()))
    assert states(manager, study) == ["source_moved"]
    assert approve(manager, study, link)[0]["then"].endswith("1 of 1-A, 1 of 2-B")
    assert states(manager, study) == ["in_force", "superseded"]


@pytest.mark.parametrize("example", ["valves", "bop", "macondo", "platform-precursors", "abandonment-imprecise"])
def test_each_study_offers_its_links(manager, well, example):
    study = manager.api("post", "studies/", {"example": example, "well": well.pk})["id"]
    assert 'name="kind"' in manager.get(f"/studies/{study}/links/").text


def test_undoing_gives_a_mode_back_to_the_catalogue_as_that_now_stands(manager):
    entry = {"equipment_class": "Plug", "failure_mode": "Defect", "probability": 0.01, "error_factor": 3, "source": "A"}
    version = manager.api("post", "catalogue/", entry | {"key": "plug"})["version"]
    plug = {"type": "fixed", "probability": 0.01, "catalogue": "plug", "source": "A"}
    well = import_well(COMMAND_LINE, chain(plug, monitored(1e-7))).pk
    study = manager.api("post", "studies/", {"example": "platform-leak", "well": well})["id"]
    _, made = approve(manager, study, {"kind": "mode_probability", "failure_mode": "m0", "node": "X1"})
    manager.api("put", "catalogue/plug/", entry | {"probability": 0.05, "version": version} | WHY)
    assert states(manager, study) == ["in_force"]
    manager.api("post", f"links/{made}/undo/", WHY)
    assert frequency(manager, well) == pytest.approx(0.05 * 1e-7)
    assert AuditEntry.objects.get(action="link.undone").changes["probability"][1] == 0.05
    manager.api("put", "catalogue/plug/", entry | {"probability": 0.1, "version": version + 1} | WHY)
    assert frequency(manager, well) == pytest.approx(0.1 * 1e-7)
