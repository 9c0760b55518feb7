"""Units, saved views and the search: what each person makes of the pages."""

from tests.cases import failure
from tests.dated import sound_well


def test_each_person_reads_in_their_own_units(engineer, manager, well):
    engineer.api("post", f"wells/{well.pk}/events/", failure("dhsv-ftc", "2021-07-31"))
    engineer.api("post", f"wells/{well.pk}/annuli/", {"name": "A", "maasp": 100})
    engineer.post("/settings/units/", {"frequency_unit": "per_year", "length_unit": "ft", "pressure_unit": "psi"})
    page = f"/wells/{well.pk}/?as_of=2021-11-15"
    assert "1.49 × 10⁻⁷ /h" in manager.get(page).text
    assert "1.30 × 10⁻³ /yr" in engineer.get(page).text
    assert "/h<" not in engineer.get(page).text
    pressures = engineer.get(f"/wells/{well.pk}/pressures/").text
    assert "1,450.38 psi" in pressures
    assert '<option value="psi" selected>' in pressures
    assert engineer.api("get", f"wells/{well.pk}/annuli/")["results"][0]["unit"] == "bar"


def test_a_view_keeps_filters_and_columns_for_its_owner_alone(engineer, manager, well):
    saved = engineer.post(
        "/fleet/views/", {"name": "<Mine>", "query": "verdict=act&page=3&column=platform&as_of=2020-01-01"}
    )
    assert saved["Location"] == "/?verdict=act&column=platform"
    page = engineer.get(saved["Location"]).text
    assert "&lt;Mine&gt;" in page
    assert ">Platform</th>" in page
    assert ">Two years</th>" not in page
    assert not manager.api("get", "fleet/views/")["results"]


def test_the_search_goes_to_a_well_however_its_name_is_spaced(engineer):
    first, _ = sound_well("BR-A 1"), sound_well("BR-A 10")
    assert engineer.get("/fleet/jump/?to=bra1")["Location"] == f"/wells/{first.pk}/"
    assert engineer.get("/fleet/jump/?to=BR")["Location"] == "/?search=BR"
