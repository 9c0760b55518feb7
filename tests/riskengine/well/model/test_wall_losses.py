"""A string loses its wall from the day that it was run, and a well's past shows it."""

import json
from datetime import date

import pytest

from config.cli import main
from riskengine.doors.construction import typical_construction
from riskengine.doors.well_future import quiet_days
from riskengine.doors.well_past import verdict_turns
from riskengine.support.schema import to_instant
from riskengine.well import assess, current_as_of, parse_well
from tests.cases import chain, untested

# A tenth of an inch under the tubing's nominal wall.
LOG = {"at": "2026-01-01", "wall_in": 0.261}


def built(since=None, **tubing):
    document = typical_construction("platform-producer").to_dict()
    document["strings"][4] |= tubing
    return document | {"since": since}


def well_of(*constructions, replaced=()):
    events = [{"at": at, "kind": "replacement", "element": element} for element, at in replaced]
    document = chain(untested(1e-9), untested(1e-9), untested(1e-9), events=events)
    document["elements"][0] |= {"id": "lower-tubing", "barrier": "primary"}
    document["elements"][1] |= {"id": "casing", "barrier": "secondary"}
    return parse_well(document | {"construction": constructions[-1], "earlier_constructions": constructions[:-1]})


@pytest.mark.parametrize(
    ("earlier", "replaced", "years"),
    [
        ([built()], [], 6),
        ([built(od_in=4.5, weight_lb_ft=12.6)], [], 2),
        ([built(grade="J55"), built("2022-01-01")], [], 4),
        ([built(), built("2022-01-01", grade="J55")], [], 2),
        ([built(grade="J55", assumed=["grade"])], [], 6),
        ([built(grade="")], [], 6),
        ([built()], [("lower-tubing", "2021-01-01"), ("lower-tubing", "2025-01-01")], 1),
        ([built()], [("casing", "2025-01-01")], 6),
        ([built()], [("lower-tubing", "2026-01-01"), ("lower-tubing", "2027-01-01")], 6),
    ],
)
def test_the_lifetime_rate_counts_from_when_the_string_was_run(earlier, replaced, years):
    well = well_of(*earlier, built("2024-01-01", wall_logs=[LOG]), replaced=replaced)
    (loss,) = well.wall_losses(well.construction)
    assert loss.loss_in_per_year == pytest.approx(0.1 / years, rel=2e-3)


def test_the_command_counts_from_then_too(tmp_path, capsys):
    well = well_of(built(wall_logs=[LOG]), replaced=[("lower-tubing", "2025-01-01")])
    (tmp_path / "well.json").write_text(json.dumps(well.to_dict()))
    assert main(["limits", str(tmp_path / "well.json"), "--json"]) == 0
    (loss,) = json.loads(capsys.readouterr().out)["wall_loss"]
    assert loss["loss_in_per_year"] == pytest.approx(0.1, rel=2e-3)


def test_the_verdict_and_the_quiet_days_follow_that_life():
    well = well_of(built(wall_logs=[LOG]), replaced=[("lower-tubing", "2025-01-01")])
    # 0.261 in, less the 0.143 in that 250 bar need, last 430 days at 0.1 in a year.
    assert [assess(well, day).verdict for day in ("2027-03-06", "2027-03-07")] == ["sound", "plan"]
    assert len(quiet_days(assess(well, "2027-03-01"), 30).frequency_per_hour) == 5


def test_a_spell_between_a_wall_log_and_a_workover_is_in_the_past():
    well = well_of(built(wall_logs=[{"at": "2022-03-01", "wall_in": 0.1}]), built("2022-06-01"))
    turns = verdict_turns(well, date(2021, 1, 1), date(2025, 1, 1))
    assert [(str(turn.day), turn.verdict) for turn in turns] == [
        ("2021-01-01", "sound"),
        ("2022-03-01", "plan"),
        ("2022-06-01", "sound"),
    ]


def test_a_wall_log_of_this_morning_counts_today():
    well = well_of(built(wall_logs=[{"at": "2022-03-01T08:00Z", "wall_in": 0.1}]))
    assert assess(well, current_as_of(well, to_instant("2022-03-01T12:00Z"))).verdict == "plan"
