"""What was chosen or stored last month hides nothing in this month's file."""

import io

import pytest
import xlsxwriter

from tests.barriers.importing.sending import asked, events, noted, readings, send, stored

HEADINGS = ["Well", "Date", "DHSV (cc/min)"]
JANUARY, FEBRUARY = [HEADINGS, ["A", "2018-01-20", 5]], [HEADINGS, ["A", "2018-02-20", 900]]


@pytest.fixture(autouse=True)
def well(app):
    stored("wells", "Well,Production start,Template\nA,2018-01-01,platform-producer\n")


def workbook(sheets):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        for name, rows in sheets.items():
            page = book.add_worksheet(name)
            for number, row in enumerate(rows):
                page.write_row(number, 0, row)
    return file.getvalue()


def test_a_layout_does_not_keep_to_last_months_sheet():
    stored("events", workbook({"Jan": JANUARY}), sheet="Jan", save_layout="Monthly")
    both = workbook({"Jan": JANUARY, "Feb": FEBRUARY})
    assert asked(send("events", both)) == ["sheet"]
    assert noted(stored("events", both, sheet="Feb"), "not read: Jan.")
    assert events(kind="failure") == [("failure", "dhsv-lcp")]


def test_one_more_column_does_not_decide_between_sheets():
    commented = [[*HEADINGS, "Comments"], ["A", "2018-01-20", 5, "Fine"]]
    assert asked(send("events", workbook({"Jan": commented, "Feb": FEBRUARY}))) == ["sheet"]


def test_a_layouts_annulus_yields_to_a_title():
    table = "{} annulus\nWell,Date,Pressure (bar)\nA,2021-01-01,4\n"
    stored("pressures", table.format("B"), annulus="B", save_layout="Daily")
    assert stored("pressures", table.format("B")).counts["known"] == 1
    assert asked(send("pressures", table.format("C"))) == ["annulus:Pressure (bar)"]


def test_a_layouts_unit_yields_to_a_title():
    table = "In {}\nWell,Date,A annulus\nA,{},100\n"
    stored("pressures", table.format("psi", "2021-01-01"), answers={"unit:A annulus": "psi"}, save_layout="Daily")
    stored("pressures", table.format("bar", "2021-02-01"))
    assert [bar for _, _, bar in readings()] == [6.89, 100]


@pytest.mark.parametrize(
    ("name", "heading"), [("B ann", "Pressure (bar)"), ("Tubing", "Pressure (bar)"), ("B annulus", "Casing (bar)")]
)
def test_the_name_of_a_sheet_speaks_against_annulus_a(name, heading):
    book = workbook({name: [["Well", "Date", heading], ["A", "2021-01-01", 3]]})
    assert asked(send("pressures", book)) == [f"annulus:{heading}"]


def test_a_second_failure_waits_for_its_repair_and_says_so():
    table = "Well,Date,DHSV (cc/min)\nA,2018-03-01,900\nA,2018-05-01,950\n"
    assert noted(stored("events", table), "between the two. See row 3.")
    stored("events", "Well,Date,Kind,Element\nA,2018-04-01,repair,DHSV\n")
    stored("events", table)
    assert [kind for kind, _ in events()] == ["failure", "repair", "failure"]


def test_a_pass_on_the_day_of_a_failure_is_not_passed_over_in_silence():
    assert noted(stored("events", "Well,Date,DHSV (cc/min)\nA,2018-03-01,900\nA,2018-03-01,5\n"), "stays failed")


@pytest.mark.parametrize(("heading", "cell"), [("DHSV (psi/min)", 45), ("Choke", "Fail - stuck open")])
def test_a_valve_that_is_not_read_is_a_question(heading, cell):
    assert asked(send("events", f"Well,Date,PMV,{heading}\nA,2018-03-01,Pass,{cell}\n")) == [f"unused:{heading}"]
