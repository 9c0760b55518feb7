"""A table's limits replace no newer ones unasked, and none is dropped without a word."""

import pytest

from barriers.models import Annulus
from barriers.pressures.readings import set_annulus
from tests.barriers.importing.sending import asked, noted, readings, send, stored
from wells.actors import COMMAND_LINE
from wells.models import Well

TABLE = "Well,Date,A annulus (bar),MAASP (bar)\nA,2021-{}-01,10,{}\n"


@pytest.fixture(autouse=True)
def well(app):
    stored("wells", "Well,Production start\nA,2018-01-01\n")
    return Well.objects.get()


def maasp():
    return Annulus.objects.get().maasp_bar


def test_an_older_file_does_not_raise_a_maasp():
    stored("pressures", TABLE.format("03", 100))
    assert noted(stored("pressures", TABLE.format("01", 200), update=True), "may be older")
    assert (maasp(), len(readings())) == (100, 2)
    stored("pressures", TABLE.format("01", 200), answers={"older_limits:looser": "accept"})
    assert maasp() == 200


def test_an_older_file_does_not_undo_a_maasp_that_was_typed_since(well):
    set_annulus(COMMAND_LINE, well, {"name": "A", "maasp": 100})
    stored("pressures", TABLE.format("03", 200), update=True)
    assert maasp() == 100


def test_a_lower_maasp_in_an_older_file_is_a_question():
    stored("pressures", TABLE.format("03", 200))
    assert asked(send("pressures", TABLE.format("01", 100), update=True)) == ["older_limits:tighter"]
    stored("pressures", TABLE.format("04", 100), update=True)
    assert maasp() == 100


def test_keeping_one_limit_does_not_drop_the_first_of_another(well):
    set_annulus(COMMAND_LINE, well, {"name": "A", "upper": 80})
    table = "Well,Date,A annulus (bar),MAASP (bar),Alarm (bar)\nA,2021-03-01,10,100,70\n"
    stored("pressures", table, answers={"changes": "keep"})
    assert Annulus.objects.values_list("maasp_bar", "upper_bar").get() == (100, 80)


def test_a_limit_in_a_row_with_no_unit_is_asked_about():
    table = "Well,Date,Annulus,Pressure,Unit,MAASP\nA,2021-01-01,A,10,bar,200\nA,2021-03-01,A,10,,100\n"
    assert asked(send("pressures", table)) == ["unit:MAASP"]
    stored("pressures", table, answers={"unit:MAASP": "bar"})
    assert maasp() == 100


def test_a_tally_is_refused_whole_however_its_rows_spell_the_well():
    table = "Well,String,OD (in),Shoe MD (m)\nA,casing,20,500\nA,casing,13.375,1200\na,casing,9.625,deep\n"
    outcome = stored("construction", table, valid_only=True)
    assert (outcome.counts["new"], "rows go in together" in outcome.errors[0].message) == (0, True)
