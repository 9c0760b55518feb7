from datetime import timedelta

import pytest
from django.utils import timezone

from assessments.fleet.overview import Overview
from assessments.models import Alert, Standing
from assessments.results import verdicts
from assessments.results.wording import VERDICTS
from barriers.importing.well_file import import_well
from barriers.operations.performing import log_operation
from barriers.pressures.readings import add_readings, set_annulus
from tests.cases import case, failure
from wells.actors import COMMAND_LINE
from wells.models import Well
from wells.register.details import create_well


def ago(days):
    return str(timezone.now().date() - timedelta(days))


def young(name, *events, age=200, **more):
    document = case("subsea-intact") | {"name": name, "production_start": ago(age), "events": list(events)}
    return import_well(COMMAND_LINE, document | more)


def with_pressures(well, *readings, **limits):
    set_annulus(COMMAND_LINE, well, {"name": "B", **limits})
    rows = [{"at": ago(days), "annulus": "B", "pressure": bar} for days, bar in readings]
    add_readings(COMMAND_LINE, well, {"readings": rows})
    return well


@pytest.fixture
def wells(app):
    """Each with its verdict and category, in the fleet's order."""
    plugged = young("Plugged", failure("dhsv-ftc", ago(100)))
    log_operation(COMMAND_LINE, plugged, {"at": ago(50), "kind": "set_plug"})
    stale = young("Stale", failure("dhsv-ftc", ago(9)), failure("tree-body-production", ago(8)))
    unknown = young("Unknown")
    Standing.objects.filter(well__in=[stale, unknown]).update(engine_version="0")
    bare = create_well(COMMAND_LINE, {"name": "Bare"})
    return {
        stale: ("act", "red"),
        with_pressures(young("Above"), (30, 50), (1, 120), maasp=100): ("act", "orange"),
        with_pressures(bare, (1, 120), maasp=100): ("act", None),
        young("Failed", failure("pwv-lcp", ago(5))): ("plan", "orange"),
        with_pressures(young("Bled off"), (3, 120), (1, 20), maasp=100): ("plan", "orange"),
        with_pressures(young("High"), (1, 80), maasp=100, upper=70): ("plan", "yellow"),
        plugged: ("plan", "orange"),
        young("Overdue", age=1200): ("verify", "yellow"),
        create_well(COMMAND_LINE, {"name": "Blank"}): ("verify", None),
        young("Old", design_life_years=0.5): ("verify", "green"),
        with_pressures(young("Silent"), (30, 20), maasp=100): ("verify", "green"),
        unknown: ("verify", "green"),
        with_pressures(young("Unlimited"), (1, 20)): ("verify", "green"),
        with_pressures(young("Well watched"), (1, 20), maasp=100): ("sound", "green"),
    }


def test_every_door_gives_the_same_verdict_in_the_same_order(manager, wells):
    rows = manager.api("get", "fleet/risk/")["results"]
    assert [(row["name"], row["verdict"], row["category"]) for row in rows] == [(w.name, *v) for w, v in wells.items()]
    ranks = dict(Well.objects.annotate(rank=verdicts.rank()).values_list("pk", "rank"))
    for row in rows:
        risk = manager.api("get", f"wells/{row['well']}/risk/")
        assert [risk[key] for key in ("verdict", "verdict_reasons", "category")] == [
            row[key] for key in ("verdict", "verdict_reasons", "category")
        ]
        assert bool(row["verdict_reasons"]) == (row["verdict"] != "sound")
        assert list(VERDICTS)[ranks[row["well"]]] == row["verdict"]
        assert VERDICTS[row["verdict"]] in manager.get(f"/wells/{row['well']}/").text
    for key, value in [
        *(("verdict", name) for name in VERDICTS),
        *(("category", c) for c in ("orange", "yellow", "green")),
    ]:
        assert manager.api("get", f"fleet/risk/?{key}={value}")["results"] == [row for row in rows if row[key] == value]
    assert Overview(Well.objects.all()).verdict_counts == {"act": 3, "plan": 4, "verify": 6, "sound": 1}
    assert 'Above,Example,Act now,"Annulus B is at 120 bar' in manager.api("get", "fleet/export/").decode()


def test_an_earlier_date_has_the_pressures_of_that_date(manager, app):
    well = with_pressures(young("Above"), (30, 50), (28, 80), (1, 120), maasp=100, upper=70)
    found = [manager.api("get", f"wells/{well.pk}/risk/?as_of={ago(days)}") for days in (40, 29, 27, 1)]
    assert [(risk["verdict"], risk["category"]) for risk in found] == [
        ("sound", "green"),
        ("sound", "green"),
        ("plan", "yellow"),
        ("act", "orange"),
    ]


def test_a_preview_never_forgets_the_annulus(manager, app):
    well = with_pressures(young("Above"), (1, 120), maasp=100)
    test = {"at": ago(0), "kind": "test", "test_group": "valves"}
    for route, body in (("events/preview/", test), ("what-if/", {"events": [test]})):
        assert manager.api("post", f"wells/{well.pk}/{route}", body)["verdict"] == "act"


def test_turning_red_raises_an_alert(app):
    young("Red", failure("dhsv-ftc", ago(5)), failure("pwv-lcp", ago(4)))
    assert "The primary barrier has failed" in Alert.objects.get(kind="verdict").message
