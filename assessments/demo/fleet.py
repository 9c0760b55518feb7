"""An example fleet in varied states, dated from today. Its rates and histories are illustrative."""

import json
import math
from datetime import date, timedelta
from importlib.resources import files
from typing import Any

from django.db import transaction
from django.utils import timezone

from assessments.demo import week
from assessments.studies.library import create_study
from assessments.tasks import sweep
from barriers.catalogue.shipped import SHIPPED
from barriers.construction.proposals import Proposer
from barriers.importing.well_file import import_well
from barriers.operations.performing import log_operation
from barriers.pressures.readings import add_readings, set_annulus
from barriers.well_templates.templating import current_model, template_at
from riskengine import studies
from riskengine.construction import derive_model
from riskengine.doors.construction import typical_construction
from wells.actors import COMMAND_LINE, Actor
from wells.models import User, Well
from wells.people import accounts
from wells.register.details import create_well

SUBSEA, PLATFORM, GAS_LIFTED, INJECTOR, PLUGGED = SHIPPED

# Name, field, template, years in production, days since the last tests, then (days ago, kind, target).
_FLEET: list[tuple[str, str, str, float, int, list[tuple[int, str, str]]]] = [
    ("A-1", "Albatross", SUBSEA, 9, 300, [(140, "failure", "dhsv-ftc"), (2, "failure", "tree-body-production")]),
    ("A-2", "Albatross", SUBSEA, 6, 200, [(230, "failure", "lower-tubing-leak")]),
    ("A-3", "Albatross", SUBSEA, 4, 150, [(107, "failure", "dhsv-ftc")]),
    ("A-4", "Albatross", SUBSEA, 2, 400, []),
    ("A-5", "Albatross", SUBSEA, 11, 1900, []),
    ("A-6", "Albatross", SUBSEA, 7, 90, [(400, "failure", "dhsv-lcp"), (140, "replacement", "dhsv")]),
    ("A-7", "Albatross", SUBSEA, 1, 100, []),
    (
        "P-1",
        "Petrel",
        PLATFORM,
        12,
        160,
        [(60, "failure", "packer-leak"), (50, "failure", "awv-lcp"), (21, "failure", "amv-lcp")],
    ),
    ("P-2", "Petrel", GAS_LIFTED, 8, 80, [(80, "failure", "glv-lcp")]),
    ("P-3", "Petrel", PLATFORM, 5, 30, [(30, "failure", "pwv-lcp")]),
    ("P-4", "Petrel", GAS_LIFTED, 3, 200, []),
    ("P-5", "Petrel", INJECTOR, 17, 170, []),
    ("P-6", "Petrel", INJECTOR, 6, 120, [(200, "degradation", "lower-tubing-leak")]),
    ("S-1", "Shearwater", SUBSEA, 10, 700, [(45, "failure", "casing-leak")]),
    ("S-2", "Shearwater", PLATFORM, 4, 110, [(290, "failure", "pmv-lcp"), (200, "repair", "pmv-lcp")]),
    ("S-3", "Shearwater", PLUGGED, 8, 0, []),
    ("S-4", "Shearwater", SUBSEA, 13, 120, [(760, "failure", "dhsv-lcp")]),
    ("S-5", "Shearwater", PLATFORM, 5, 60, []),
    ("P-7", "Petrel", PLATFORM, 9, 70, [(250, "failure", "dhsv-ftc")]),
    ("P-8", "Petrel", PLATFORM, 7, 40, [(40, "failure", "pmv-lcp"), (38, "shut_in", "")]),
    ("P-9", "Petrel", PLATFORM, 14, 50, [(415, "failure", "dhsv-ftc")]),
    ("S-7", "Shearwater", PLATFORM, 33, 100, [(100, "failure", "dhsv-lcp"), (4000, "replacement", "lower-tubing")]),
]
# Well, days ago, operation.
_OPERATIONS = [("P-7", 190, "set_plug"), ("P-9", 330, "insert_valve")]


def _model(template: str) -> dict[str, Any]:
    return current_model(template_at(None, template))


def _example() -> dict[str, Any]:
    """The example's dates and tests, on the same model linked to the catalogue."""
    return json.loads((files("barriers") / "shipped" / "subsea-example.json").read_text("utf-8")) | _model(SUBSEA)


def _well(
    today: date, name: str, field: str, template: str, years: float, tested: int, story: list[tuple[int, str, str]]
) -> dict[str, Any]:
    built, age = typical_construction(template), round(years * 365)
    document: dict[str, Any] = (
        _example() | Proposer().rated(derive_model(built).model) | {"construction": built.to_dict()}
    )

    def ago(days: int) -> str:
        return str(today - timedelta(days))

    events: list[dict[str, Any]] = [
        {"at": ago(days), "kind": "test", "test_group": group["id"]}
        for group in document["test_groups"]
        for days in reversed(range(tested, age, int(group["interval_days"])))
    ]
    for days, kind, target in story:
        event = {"at": ago(days), "kind": kind, "element" if kind == "replacement" else "failure_mode": target or None}
        events.append(event | ({"rate_factor": 5} if kind == "degradation" else {}))
    return document | {"name": name, "field": field, "production_start": ago(age), "events": events}


def _add_pressures(actor: Actor, wells: dict[str, Well], today: date) -> None:
    """Steady in most, but one well's is building up, and another's readings have stopped."""
    for name, build_up, silent_days in (("A-3", 0, 0), ("P-3", 0, 20), ("P-4", 7, 0), ("S-5", 0, 0)):
        set_annulus(
            actor, wells[name], {"name": "A", "maasp": 170, "upper": 110, "lower": 10, "reading_interval_days": 7}
        )
        readings = [
            {
                "at": today - timedelta(ago),
                "pressure": round(42 + 6 * math.sin(ago / 23) + 2 * math.sin(ago) + build_up * max(14 - ago, 0), 1),
            }
            for ago in range(silent_days, 365)
        ]
        add_readings(actor, wells[name], {"readings": readings})


def _add_wells(actor: Actor, today: date) -> dict[str, Well]:
    wells = {entry[0]: import_well(actor, _well(today, *entry)) for entry in _FLEET}
    _add_pressures(actor, wells, today)
    for name, days, kind in _OPERATIONS:
        log_operation(actor, wells[name], {"at": today - timedelta(days), "kind": kind})
    wells["S-6"] = create_well(actor, {"name": "S-6", "field": "Shearwater", "production_start": today - timedelta(40)})
    week.place(wells)
    return wells


def _add_examples(actor: Actor) -> None:
    example, failure = _example(), {"at": "2021-07-31", "kind": "failure", "failure_mode": "dhsv-ftc"}
    import_well(actor, example)
    import_well(
        actor, example | {"name": "Example subsea producer, DHSV failed", "events": [*example["events"], failure]}
    )
    for name in reversed(studies.example_names()):
        create_study(actor, studies.example(name), {})


def prepare_demo(password: str) -> None:
    """A first start that is interrupted stores nothing, so that the next makes the whole demo."""
    with transaction.atomic():
        if not User.objects.exists():
            user = accounts.create_user(COMMAND_LINE, {"username": "demo", "role": "admin", "password": password})
            actor, today = Actor(user, "demo"), timezone.now().date()
            wells = _add_wells(actor, today)
            _add_examples(actor)
            # Actions and the plan rest on current results.
            sweep()
            week.add_work(actor, wells, today)
    sweep()
