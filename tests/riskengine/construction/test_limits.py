import csv
import json
import random
from itertools import pairwise
from pathlib import Path

import pytest

from config.cli import main
from riskengine import InputError
from riskengine.construction import Construction, annulus_limits, pipe_rating, wall_losses
from riskengine.construction._pipe import collapse_psi, estimated_wall, yield_psi
from riskengine.construction._sizes import STANDARD_WALLS
from riskengine.support.schema import to_instant
from riskengine.support.units import BAR_PER_PSI
from riskengine.well import assess, parse_well

DATA = Path(__file__).parents[2] / "data" / "construction"
G = 0.0980665


def example():
    return json.loads((DATA / "platform-well.json").read_text())


def changed(change):
    document = example()["construction"]
    change(document)
    return Construction.parse(document)


def test_the_ratings_that_operators_filed():
    for row in csv.DictReader((DATA / "pipe-ratings.csv").read_text().splitlines()):
        rating = pipe_rating(float(row["od_in"]), float(row["weight_ppf"]), row["grade"])
        assert rating.wall_in == float(row["wall_in"])
        assert rating.burst_psi == pytest.approx(float(row["filed_burst_psi"]), abs=10)
        assert rating.collapse_psi == pytest.approx(float(row["filed_collapse_psi"]), abs=10)


def test_every_size_beside_welleng():
    peer = pytest.importorskip("welleng.catalog", reason="welleng is not installed")
    for kind in ("casing", "tubing"):
        for size in set(peer.list_sizes(kind)) & STANDARD_WALLS.keys():
            for grade in ("J55", "N80", "P110"):
                theirs, ours = peer.resolve(*size, grade, kind), pipe_rating(*size, grade)
                assert ours.wall_in == theirs.wall_in
                assert ours.burst_psi == pytest.approx(theirs.internal_yield_pressure_psi, abs=10)
                # It takes the standard's rounded coefficients, where we take their formulas.
                assert ours.collapse_psi == pytest.approx(theirs.collapse_pressure_psi, rel=0.01)


def test_a_wall_from_the_weight_errs_on_the_thin_side():
    assert all(0.85 * wall < estimated_wall(*size) <= wall for size, wall in STANDARD_WALLS.items())


@pytest.mark.parametrize("strength", [35_000, 55_000, 110_000, 150_000])
def test_collapse_grows_smoothly_with_the_wall(strength):
    values = [collapse_psi(10, wall / 1000, strength) for wall in range(100, 1500)]
    assert all(1 < thicker / thinner < 1.04 for thinner, thicker in pairwise(values))


def test_grades_as_they_are_written():
    grades = ["p-110", "13Cr80", "S13CR-110", "TN 125HC", "X-80 H-90DME", "Q//125", "13Cr", "steel"]
    assert list(map(yield_psi, grades)) == [110e3, 80e3, 110e3, 125e3, 80e3, 125e3, None, None]


def test_the_commands(capsys):
    assert main(["limits", str(DATA / "platform-well.json"), "--json"]) == 0
    annuli = json.loads(capsys.readouterr().out)["annuli"]
    expected = json.loads((DATA / "expected.json").read_text())["platform-well"]["annuli"]
    assert annuli.keys() == expected.keys()
    for name, figures in expected.items():
        assert {key: annuli[name][key] for key in figures} == pytest.approx(figures, abs=0.05)
    assert annuli["A"]["missing"] == ["the rating of the downhole safety valve"]
    assert main(["pipe", "9 5/8", "47", "n80", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["burst_psi"] == pytest.approx(6870, abs=10)
    assert main(["pipe", "9.625", "48", "N80"]) == 1
    assert "43.5, 47, 53.5" in capsys.readouterr().err


def test_no_depth_is_weaker_than_the_ends_of_each_pipe():
    chance = random.Random(16)
    for _ in range(30):
        inside, fluid, behind = (round(chance.uniform(0.1, 1.9), 2) for _ in range(3))

        def change(document, inside=inside, fluid=fluid, behind=behind):
            document.update(
                tubing_fluid_sg=inside, backup_sg=behind, rating_factor=0.8, equipment=document["equipment"][2:]
            )
            document["annuli"]["A"]["fluid_sg"] = fluid
            document["strings"][3]["shoe_tvd_m"] = 2000

        collapse, burst = (
            pipe_rating(5.5, 17, "P110").collapse_psi * BAR_PER_PSI,
            pipe_rating(9.625, 47, "N80").burst_psi * BAR_PER_PSI,
        )
        depths = [md * 2000 / 3052 for md in range(0, 2801, 50)]
        least = min(
            min(0.8 * collapse + (inside - fluid) * G * z, 0.8 * burst + (behind - fluid) * G * z) for z in depths
        )
        least = min(least, 0.8 * 345 + 400 - fluid * G * depths[-1])
        assert annulus_limits(changed(change))["A"].maasp_bar == pytest.approx(max(least, 0))


def test_a_casing_is_checked_just_above_the_packer_where_its_inside_is_lightest():
    def change(document):
        document["tubing_fluid_sg"] = 1.0
        document["annuli"]["A"]["fluid_sg"] = 0.1
        document["strings"][3]["cement_top_md_m"] = 2900

    collapse = pipe_rating(9.625, 47, "N80").collapse_psi * BAR_PER_PSI
    governing = annulus_limits(changed(change))["B"].governing
    assert (governing.kind, governing.md_m) == ("inner_collapse", 2800)
    assert governing.limit_bar == pytest.approx(collapse + (0.1 - 1.4) * G * 2800)


def test_a_tapered_string_holds_the_least_of_its_test_pressures():
    def change(document):
        upper = document["strings"][3]
        document["strings"].insert(4, upper | {"continues": True, "test_pressure_bar": 200})
        upper.update(shoe_md_m=1600, test_pressure_bar=100)

    assert annulus_limits(changed(change))["A"].maasp_bar == 100


def test_what_is_missing_assumed_or_negative_is_said():
    def change(document):
        del document["strings"][2]["leak_off_sg"]
        document["annuli"] |= {"A": {"fluid_sg": 2.4, "assumed": ["fluid_sg"]}}

    limits = annulus_limits(changed(change))
    assert limits["B"].missing == ["the leak-off at the shoe of the 13⅜ in casing"]
    assert (limits["A"].maasp_bar, limits["A"].assumed, "weight alone" in limits["A"].notes[-1]) == (
        0,
        ["the fluid in annulus A"],
        True,
    )


def test_an_annulus_that_is_cemented_past_the_shoe_has_no_rock():
    limits = annulus_limits(changed(lambda document: document["strings"][3].update(cement_top_md_m=1400)))
    assert "formation" not in [point.kind for point in limits["B"].points]


def worn(*logs):
    logs = [{"at": at, "wall_in": wall} for at, wall in logs]
    return changed(
        lambda document: document["strings"][3].update(wall_logs=logs, operating_pressure_bar=5000 * BAR_PER_PSI)
    )


def test_wall_loss():
    built = worn(("2027-01-01", 0.4))
    (loss,) = wall_losses(built, to_instant("2015-01-01"))
    assert (round(loss.needed_wall_in, 4), round(loss.remaining_years, 2)) == (0.3459, 9.02)
    assert (round(loss.burst_bar / BAR_PER_PSI), round(loss.collapse_bar / BAR_PER_PSI)) == (6649, 3169)
    assert annulus_limits(built)["A"].mawop_bar == pytest.approx(loss.burst_bar / 2)
    (faster,) = wall_losses(worn(("2026-01-01", 0.45), ("2027-01-01", 0.4)), to_instant("2015-01-01"))
    assert faster.remaining_years == pytest.approx(0.0541 / 0.05, abs=0.01)
    well = parse_well(example() | {"construction": built.to_dict()})
    codes = [
        [notice.code for notice in assess(well, day).warnings if "wall" in notice.code]
        for day in ("2026-01-01", "2030-01-01", "2037-01-01")
    ]
    assert codes == [[], ["wall_wearing"], ["wall_too_thin"]]


def test_a_log_never_raises_a_limit_and_a_later_one_never_undoes_a_loss():
    new = annulus_limits(changed(lambda _: None))["A"].limit_bar
    assert annulus_limits(worn(("2020-01-01", 0.47)))["A"].limit_bar == new
    assert annulus_limits(worn(("2020-01-01", 0.3), ("2021-01-01", 0.46)))["A"].limit_bar < 0.75 * new


@pytest.mark.parametrize("grade", ["P110", ""])
def test_a_log_of_a_pipe_with_no_nominal_wall_never_raises_its_typed_ratings(grade):
    def change(document):
        logs = [{"at": "2020-01-01", "wall_in": 0.45}]
        document["strings"][3].update(weight_lb_ft=None, grade=grade, burst_bar=150, collapse_bar=100, wall_logs=logs)

    limits = annulus_limits(changed(change))
    assert (limits["A"].mawop_bar, limits["B"].mawop_bar) == (0.5 * 150, 0.75 * 100)
    assert limits["A"].assumed == ([] if grade else ["the strength of the worn 9⅝ in casing"])


@pytest.mark.parametrize("at", ["2027-01-01", "2027-01-01T06:00"])
@pytest.mark.parametrize("wall", [0.4, 0.41])
def test_two_logs_on_one_day_count_as_the_thinner(at, wall):
    logs, installed = [("2026-01-01", 0.45), ("2027-01-01", 0.4)], to_instant("2015-01-01")
    (once,), (twice,) = wall_losses(worn(*logs), installed), wall_losses(worn(*logs, (at, wall)), installed)
    assert twice.loss_in_per_year == once.loss_in_per_year


@pytest.mark.parametrize(
    ("part", "index", "values", "words"),
    [
        ("strings", 4, {"od_in": 9, "weight_lb_ft": 40}, "9 in tubing does not fit inside the 9⅝ in casing"),
        ("equipment", 2, {"md_m": 3100}, "packer lies below the deepest shoe"),
        ("equipment", 2, {"md_m": 2900}, "packer lies below the end of the tubing"),
        ("equipment", 1, {"md_m": 2820}, "safety valve lies below the packer"),
        (
            "strings",
            2,
            {"shoe_md_m": 600, "cement_top_md_m": 0},
            "13⅜ in casing ends above the shoe of the 20 in casing",
        ),
        ("strings", 3, {"cement_top_md_m": 3100}, "cement top of the 9⅝ in casing lies below its shoe"),
        ("strings", 3, {"kind": "liner", "top_md_m": 1600}, "must hang inside the 13⅜ in casing"),
        ("strings", 3, {"shoe_tvd_m": 3100}, "cannot exceed"),
    ],
)
def test_impossible_geometry_is_refused_by_name(part, index, values, words):
    document = example()
    document["construction"][part][index].update(values)
    with pytest.raises(InputError, match=rf"construction\.{part}\[{index}\].*{words}"):
        parse_well(document)
