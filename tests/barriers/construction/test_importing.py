"""Tallies and wall logs, as operators and regulators write them."""

import pytest

from barriers.construction.versions import construction_of, losses_of
from barriers.importing.kinds import KINDS
from barriers.importing.running import export_table
from barriers.models import Annulus, ConstructionVersion
from tests.barriers.importing.sending import DATA, asked, noted, send, stored
from wells.actors import COMMAND_LINE
from wells.models import Well

TALLY = """Well,String,OD (in),Weight (lb/ft),Grade,Shoe MD (m),TOC (m)
A,Surface casing,13 3/8,72,L80,1500,0
A,Production casing,9 5/8,47,N80,3000,2000
A,Tubing,5.5,20,L80,2800,
A,Packer,,,,2750,
"""


@pytest.fixture
def well(app):
    stored("wells", "Well,Production start,Type\nA,2008-01-01,Oil producer\n")
    return Well.objects.get()


def test_an_operators_tally_gives_each_well_its_model_and_limits(app):
    stored("wells", (DATA / "operator" / "wells.xlsx").read_bytes())
    tally = (DATA / "operator" / "tally.xlsx").read_bytes()
    outcome = stored("construction", tally)
    assert outcome.counts["new"] == 175
    assert noted(outcome, "Assumed in 25 wells: fluids")
    assert noted(outcome, "leak-offs, ratings")
    assert Well.objects.filter(modelled=True).count() == 25
    assert Annulus.objects.filter(name="A", derived_bar__gt=0).exclude(derived_doubt="").count() == 25
    exported = export_table(COMMAND_LINE, KINDS["construction"], "csv")
    assert [stored("construction", table).counts["known"] for table in (tally, exported)] == [175, 175]
    assert ConstructionVersion.objects.count() == 25


def test_what_the_table_lacks_stays_assumed_until_a_table_gives_it(well):
    assert asked(send("construction", TALLY, ask_all=True)) == ["typical"]
    stored("construction", TALLY)
    assert [(one.kind, one.assumed) for one in construction_of(well).equipment][:2] == [
        ("packer", ()),
        ("dhsv", ("all",)),
    ]
    assert stored("construction", TALLY + "A,SCSSV,,,,300,\n").counts["changed"] == 5
    assert [(one.md_m, one.assumed) for one in construction_of(well).equipment if one.kind == "dhsv"] == [(300, ())]


def test_a_bare_tally_says_what_it_lacks(well):
    outcome = send("construction", TALLY.replace(",2000", ","), dry_run=True, answers={"typical": "none"})
    assert noted(outcome, "Missing in 1 well: cement tops, fluids, leak-offs, ratings")
    assert not noted(outcome, "Assumed")


@pytest.mark.parametrize("tally", [TALLY, TALLY.partition("A,Tubing")[0]], ids=["completed", "casings only"])
def test_a_bare_tally_can_be_filled_in_as_a_subsea_well(well, tally):
    stored("construction", tally, answers={"typical": "none"})
    subsea = {"typical": "subsea-producer"}
    assert asked(send("construction", tally, answers=subsea)) == ["changes"]
    stored("construction", tally, answers=subsea, update=True)
    assert (construction_of(well).location, "crossover" in construction_of(well).valves) == ("subsea", True)


def test_a_platform_well_is_told_how_to_become_subsea(well):
    stored("construction", TALLY)
    (error,) = send("construction", TALLY + "A,SCSSV,,,,300,\n", answers={"typical": "subsea-producer"}).errors
    assert "first make it subsea on its Construction tab" in error.message


def test_a_table_replaces_no_known_value_unasked(well):
    stored("construction", TALLY)
    deeper = TALLY.replace("3000", "3100")
    assert asked(send("construction", deeper)) == ["changes"]
    stored("construction", deeper, update=True)
    assert construction_of(well).strings[1].shoe_md_m == 3100


def test_units_are_converted_and_never_guessed(well):
    assert asked(send("construction", TALLY.replace("Shoe MD (m)", "Shoe MD"))) == ["unit:Shoe MD"]
    stored("construction", TALLY.replace("(m)", "(ft)"))
    assert construction_of(well).strings[1].shoe_md_m == pytest.approx(914.4)


def test_a_fault_is_named_at_its_row_and_no_well_is_half_stored(well):
    (error,) = send("construction", TALLY.replace("5.5,20", "10.75,51")).errors
    assert (error.row, error.column) == (4, "OD (in)")
    assert "does not fit" in error.message
    send("construction", TALLY.replace("2750", "deep"), valid_only=True)
    assert not ConstructionVersion.objects.exists()


def test_the_layout_of_norways_table(well):
    table = (
        "wlbName,wlbCasingType,wlbCasingDiameter,wlbCasingDepth,wlbHoleDiameter,wlbNpdidWellbore,wlbLotMudDencity\n"
        "A,CONDUCTOR,30,150.0,36,77,0.00\nA,SURF.COND.,20,600.0,26,77,1.6\nA,INTERM.,13 3/8,1500.0,17 1/2,77,1.8\n"
        "A,LINER,9 5/8,2500.0,12 1/4,77,0.00\nA,OPEN HOLE,NULL,3000.0,8 1/2,77,0.00\n"
    )
    assert noted(stored("construction", table), "no steel, and are left out: 1")
    strings = construction_of(well).strings
    assert [(one.kind, one.od_in, one.leak_off_sg) for one in strings[:4]] == [
        ("conductor", 30, None),
        ("casing", 20, 1.6),
        ("casing", 13.375, 1.8),
        ("liner", 9.625, None),
    ]
    assert "top_md_m" in strings[3].assumed


def test_the_layout_of_bsees_table(well):
    table = (
        "API_WELL_NUMBER,CSNG_INTV_TYPE_CD,CASING_SIZE,CASING_WEIGHT,CASING_GRADE,CSNG_SHOE_TEST_PRSS,CSNG_SETTING_BOTM_MD,CSNG_SETTING_TOP_MD\n"
        "A,C,13.375,72,L-80,14.0,5000,0\nA,C,9.625,47,P-110,0.0,10000,4500\n"
    )
    stored("construction", table)
    casing, liner, *_ = construction_of(well).strings
    assert (casing.shoe_md_m, casing.leak_off_sg) == (1524, pytest.approx(1.678))
    assert (liner.kind, liner.top_md_m) == ("liner", pytest.approx(1371.6))


def test_wall_loss_derates_the_limit_and_offers_a_degradation(well, engineer):
    stored("construction", TALLY)
    before = Annulus.objects.get(name="A").maasp_bar
    logs = "Well,String,OD (in),Date,Min wall (mm),Depth (m)\nA,Casing,9.625,2020-01-01,11,900\nA,Casing,9.625,2020-01-01,8,1200\n"
    stored("wall-loss", logs)
    (loss,) = losses_of(well, construction_of(well))
    assert loss.least_wall_in == pytest.approx(8 / 25.4, abs=1e-3)
    assert Annulus.objects.get(name="A").maasp_bar < before
    assert "kind=degradation" in engineer.get(f"/wells/{well.pk}/construction/").text
    for table in (logs, export_table(COMMAND_LINE, KINDS["wall-loss"], "csv")):
        assert not stored("wall-loss", table).counts["new"]


def test_a_loss_that_may_be_a_share_or_a_percentage_is_a_question(well):
    stored("construction", TALLY)
    logs = "Well,String,Date,Wall loss (%)\nA,Tubing,2020-01-01,{}\n"
    assert asked(send("wall-loss", logs.format(0.25))) == ["unit:Wall loss (%)"]
    stored("wall-loss", logs.format(25))
    assert construction_of(well).strings[2].wall_logs[0].wall_in == pytest.approx(0.75 * 0.361, abs=1e-3)
