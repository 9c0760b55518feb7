import hashlib
import io

import pytest
from pypdf import PdfReader

from assessments.models import Dispensation, IssuedReport, Standing
from assessments.reports import curves
from barriers.catalogue.shipped import SHIPPED
from barriers.modelling.loading import spec_of
from barriers.schematic import draw_schematic
from barriers.well_templates.templating import current_model, template_at
from riskengine.support.spelling import spoken
from riskengine.well import assess, parse_well
from tests.cases import EXPECTED, case, chain, failure, untested
from tests.dated import day, new_well, passed, repair, sound_well


def pages(content):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


@pytest.mark.parametrize("name", EXPECTED)
def test_every_reference_well_has_a_report(engineer, name):
    well = engineer.api("post", "wells/import/", case(name) | {"name": "<b>Poço & 井</b>"})["id"]
    content = engineer.api("get", f"wells/{well}/report/")
    assert "<b>Poço & [U+4E95]</b>" in pages(content)[0]
    assert min(lowest_lines(content)) > 0.5


def test_the_reports_hold_the_current_figures_and_no_stale_one(engineer, well):
    engineer.api("post", f"wells/{well.pk}/events/", failure("dhsv-ftc", "2021-07-31") | {"note": "long " * 999})
    summary = " ".join(pages(engineer.api("get", "fleet/report/")))
    Standing.objects.update(engine_version="0")
    report = " ".join(pages(engineer.api("get", f"wells/{well.pk}/report/")))
    assert all(
        words in report for words in ("4 Sep 2023", "Open failures", "Dispensations", "their sources", "engine 1.")
    )
    assert "Passed" in summary
    assert "Passed" not in " ".join(pages(engineer.api("get", "fleet/report/")))
    engineer.api("post", "reports/", {}, expect=409)


def test_a_well_with_a_path_open_shows_no_figure_that_reassures(engineer):
    well = new_well()
    for mode in spec_of(well).modes:
        engineer.api("post", f"wells/{well.pk}/events/", failure(mode, day(-2)))
    page, report = engineer.get(f"/wells/{well.pk}/").text, pages(engineer.api("get", f"wells/{well.pk}/report/"))[0]
    assert "A leak path is open" in page
    assert not [words for words in ("Leak probability", "no limit", "undefined") if words in page]
    assert "Not within" not in report


def test_an_issued_report_names_failures_and_owners_and_is_kept_as_it_was(engineer, manager):
    well, _ = new_well(), sound_well("Untroubled", events=[passed(-9)])
    engineer.api("post", f"wells/{well.pk}/events/", failure("m0", day(-5)))
    engineer.api(
        "post", "actions/", {"well": well.pk, "reason": "failure_open/m0", "title": "Swap it", "owner": "manager"}
    )
    engineer.api("post", f"wells/{well.pk}/dispensations/", {"until": day(9), "reason": "Rig"})
    issued = engineer.api("post", "reports/", {"field_id": well.field_id})
    earlier = " ".join(pages(engineer.api("get", f"fleet/report/?end={day(-9)}")))
    engineer.api("post", f"wells/{well.pk}/events/", repair("m0", 0))
    content = engineer.api("get", f"reports/{issued['id']}/file/")
    words = " ".join(pages(content))
    assert hashlib.sha256(content).hexdigest() == issued["sha256"]
    for part in ("Failed since", "ICR, e0", "and not approved", "Swap it. manager, by", "Computed from", "Approved by"):
        assert part in words
    assert "Untroubled" not in words
    assert "Failed since" not in earlier
    assert "Swap it" not in earlier
    assert engineer.api("get", f"reports/{issued['id']}/")["basis"]["revisions"][str(well.pk)] == well.revision + 1


def test_an_issued_well_report_can_be_computed_again_from_its_basis(engineer, well):
    basis = engineer.api("get", f"reports/{engineer.api('post', 'reports/', {'well': well.pk})['id']}/")["basis"]
    again = assess(parse_well(basis["well_file"]), basis["figures"]["as_of"])
    assert again.frequency_per_hour == basis["figures"]["frequency_per_hour"]


@pytest.mark.parametrize("key", ["well", "field_id"])
def test_an_id_of_zero_does_not_issue_a_report_of_everything(engineer, key):
    engineer.api("post", "reports/", {key: 0}, expect=404)
    assert not IssuedReport.objects.exists()


def test_a_report_of_some_of_a_fields_wells_says_so(engineer):
    new_well(), sound_well(events=[passed(-9)])
    assert "North · 1 of 2 wells" in pages(engineer.api("get", "fleet/report/?verdict=sound"))[0]


@pytest.mark.parametrize(("mode", "reviewed"), [("m2", ""), (None, "The limit came forward once before.")])
def test_a_dispensation_is_held_against_the_reports_own_figures(engineer, manager, mode, reviewed):
    well = new_well()
    engineer.api("post", f"wells/{well.pk}/events/", failure("m0", day(-5)))
    asked = engineer.api("post", f"wells/{well.pk}/dispensations/", {"until": day(9), "reason": "Rig"})
    manager.api("post", f"dispensations/{asked['id']}/approve/", {})
    one = Dispensation.objects.get()
    # As it stands until the well is next recomputed.
    if mode:
        one.assessment["open_failures"][0]["failure_mode"] = mode
        one.assessment_at_request = one.assessment
    else:
        one.until = one.ends = "2199-01-01"
    one.review_reason = reviewed
    one.save()
    report = " ".join(pages(engineer.api("get", f"wells/{well.pk}/report/")))
    assert "Needs review" in report
    assert "2199" not in report


def test_an_earlier_days_report_tells_a_dispensation_then_from_now(engineer, manager, skip_days):
    well, then = new_well(), day()
    engineer.api("post", f"wells/{well.pk}/events/", failure("m0", day(-5)))
    asked = engineer.api("post", f"wells/{well.pk}/dispensations/", {"until": day(9), "reason": "Rig"})
    manager.api("post", f"dispensations/{asked['id']}/approve/", {})
    skip_days(2)
    manager.api("post", f"dispensations/{asked['id']}/approve/", {})
    Dispensation.objects.update(review_reason="The limit has come forward.")
    words = " ".join(pages(engineer.api("get", f"fleet/report/?end={then}")))
    assert f"Approved by manager on {spoken(then)}. As it stands at printing: Needs review. To " in words


def test_the_icr_chart_holds_the_failures_nearest_their_limit():
    modes = [untested(1e-9) for _ in range(5)]
    events = [failure(f"m{n}", f"2020-0{n + 2}-01") for n in range(4)]
    assessment = assess(parse_well(chain(*modes, production_start="2020-01-01", events=events)), "2020-06-01")
    summary = assessment.to_dict()
    summary["open_failures"][3] |= {"days_to_icr_limit": -999, "element_name": "Newest"}
    heading, drawing = list(curves.well_charts(summary, assessment.curves()))[-1]._content
    assert "3 of 4 failures" in heading.text
    assert "Newest" in [getattr(shape, "text", "") for shape in drawing.contents]


def lowest_lines(content):
    """For each page, how far down its text reaches, as a share of its height. The footer does not count."""
    for page in PdfReader(io.BytesIO(content)).pages:
        heights = []
        page.extract_text(
            visitor_text=lambda words, cm, tm, *_, seen=heights: words.strip() and seen.append(cm[5] + tm[5] * cm[3])
        )
        yield 1 - min(height for height in heights if height > 35) / 842


def drawn(document):
    well = parse_well(document)
    return draw_schematic(well, assess(well, "2020-01-01").elements)


@pytest.mark.parametrize("template", [*SHIPPED, None])
def test_every_shipped_element_has_a_place_within_the_drawing(app, template):
    schematic = drawn(
        case("subsea-intact") | {"events": []} | (current_model(template_at(None, template)) if template else {})
    )
    assert not schematic.unplaced
    assert all(0 < words.at[1] - schematic.top < schematic.height for part in schematic.parts for words in part.words)


def test_an_added_element_takes_its_classs_place_or_is_listed():
    document = case("two-barriers") | {"production_start": "2020-01-01", "events": []}
    document["elements"][0]["equipment_class"] = "production PACKER"
    assert [element.element for element in drawn(document).unplaced] == [document["elements"][1]["id"]]
