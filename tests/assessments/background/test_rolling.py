from datetime import timedelta

import pytest
from django.db.models import F

from assessments import tasks
from assessments.fleet import remembering
from assessments.learned_rates import learning
from assessments.models import Alert, Standing
from barriers.importing.well_file import import_well
from riskengine import well as engine
from tests.cases import case, chain, failure, monitored, untested
from tests.dated import day, new_well, passed, sound_well
from wells.actors import COMMAND_LINE
from wells.models import Well

ROUTES = ("fleet/risk/", "fleet/counts/", "fleet/outlook/", "fleet/workovers/")


def close(one, other):
    if isinstance(one, dict):
        assert one.keys() == other.keys()
        for key in one.keys() - {"computed_at"}:
            close(one[key], other[key])
    elif isinstance(one, list):
        for pair in zip(one, other, strict=True):
            close(*pair)
    else:
        assert one == (pytest.approx(other, rel=1e-6) if isinstance(other, float) else other)


def exposures():
    found = {}
    for _, records in learning._stored_records(Well.objects.all()):
        for entry, own in records.items():
            found[entry] = found.get(entry, 0) + sum(record[1] for record in own if record[0] == 1)
    return found


@pytest.fixture
def fleet(engineer):
    subsea = case("subsea-dhsv-failed") | {"production_start": day(-300), "events": []}
    for element in subsea["elements"]:
        element.pop("installed", None)
        for mode in element["failure_modes"]:
            mode["catalogue"] = "packer-leak"
    lone = chain(monitored(1e-7), name="Open", production_start=day(-99), events=[failure("m0", day(-3))])
    lone["elements"][0]["workover"] = "heavy"
    old = chain(untested(1e-6), monitored(1e-6), name="Old", production_start=day(-4000), design_life_years=5)
    over = chain(monitored(2e-6), name="Over the line", production_start=day(-50))
    wells = [import_well(COMMAND_LINE, document) for document in (subsea, lone, old, over)]
    wells += [sound_well(events=[passed(-10)]), sound_well("Overdue", age=400), new_well()]
    engineer.api("post", f"wells/{wells[-1].pk}/events/", failure("m0", day(-60)))
    return wells


def test_rolled_wells_read_as_if_they_had_been_solved(fleet, engineer, skip_days):
    skip_days(3)
    skip_days(9)
    assert not Standing.objects.filter(solved_on=F("day")).exists()

    def everything():
        of_wells = [f"wells/{well.pk}/{route}/" for well in fleet for route in ("risk", "leak-paths")]
        return [*(engineer.api("get", route) for route in (*ROUTES, *of_wells)), exposures()]

    rolled = everything()
    assert rolled[1]["stale"] == 0
    assert rolled[-1]
    Standing.objects.update(day=F("solved_on"), quiet_through=None)
    tasks.sweep()
    remembering.forget()
    assert Standing.objects.filter(solved_on=F("day")).count() == len(fleet)
    close(rolled, everything())


def test_a_new_day_solves_only_wells_with_a_test_or_a_notice_due(app, engineer, skip_days, monkeypatch):
    quiet, due, failed = sound_well(events=[passed(-10)]), sound_well("Due", age=364), new_well()
    engineer.api("post", f"wells/{failed.pk}/events/", failure("m0", day(-20)))
    solved, assess = [], engine.assess
    monkeypatch.setattr(engine, "assess", lambda well, at: solved.append(well.name) or assess(well, at))
    skip_days(1)
    assert solved == [due.name]
    skip_days(Standing.objects.get(pk=failed.pk).days_to_limit - 91)
    assert not Alert.objects.filter(well=failed, kind="limit").exists()
    skip_days(1)
    assert Alert.objects.get(well=failed, kind="limit").message.startswith("Within 90 days")
    assert quiet.name not in solved


def test_a_changed_well_or_another_engine_is_never_rolled(app, skip_days):
    changed, older = sound_well("A", events=[passed(-10)]), sound_well("B", events=[passed(-10)])
    Well.objects.filter(pk=changed.pk).update(revision=F("revision") + 1)
    Standing.objects.filter(pk=older.pk).update(engine_version="0")
    first = Standing.objects.get(pk=changed.pk).day
    skip_days(2)
    assert set(Standing.objects.values_list("solved_on", flat=True)) == {first + timedelta(2)}
