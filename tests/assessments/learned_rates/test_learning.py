import pytest
from django.utils import timezone

from assessments.demo.fleet import _FLEET, _well
from assessments.learned_rates.learning import rate_of
from assessments.models import Standing
from barriers.importing.well_file import import_well
from barriers.models import Event, FailureMode
from barriers.models.rate import as_in_file
from riskengine.support.spelling import significant
from wells.actors import COMMAND_LINE
from wells.models import AuditEntry

ENTRY = "catalogue/dhsv-ftc/"


@pytest.fixture
def wells(app):
    return [import_well(COMMAND_LINE, _well(timezone.now().date(), *row)) for row in _FLEET if row[0] in ("A-3", "S-1")]


def rates():
    modes = FailureMode.objects.filter(key="dhsv-ftc").order_by("well")
    return [(rate_of(as_in_file(mode.rate_columns)), mode.follows_catalogue) for mode in modes]


def adopt(manager, **scope):
    stamp = manager.api("post", f"{ENTRY}learned/preview/", scope)["stamp"]
    return manager.api("post", f"{ENTRY}learned/adopt/", scope | {"stamp": stamp, "reason": "Review"})


@pytest.mark.parametrize("for_field", [False, True])
def test_adopting_and_undoing(manager, wells, for_field):
    before, lessons, scope = (
        rates(),
        manager.api("get", f"{ENTRY}learned/")["results"],
        {"field": wells[0].field_id} if for_field else {},
    )
    assert [row["failures"] for row in lessons] == [1, 1, 0]
    first, second = adopt(manager, **scope), adopt(manager, **scope)
    learned = pytest.approx(lessons[for_field]["learned_per_hour"]["mean"], rel=5e-3)
    assert rates() == [(learned, not for_field), before[1] if for_field else (learned, True)]
    assert second["after"] == first["after"], "the record must not count twice"
    assert AuditEntry.objects.first().changes["failures"] == [None, 1]
    manager.api("post", f"adoptions/{first['id']}/undo/", {"reason": "Too soon"}, expect=409)
    for adoption in (second, first):
        manager.api("post", f"adoptions/{adoption['id']}/undo/", {"reason": "Too soon"})
    assert rates() == before


def test_a_voided_failure_does_not_count_and_outdates_the_preview(manager, wells):
    stamp = manager.api("post", f"{ENTRY}learned/preview/", {})["stamp"]
    event = Event.objects.get(kind="failure", well=wells[0])
    manager.api("post", f"wells/{wells[0].pk}/events/{event.pk}/void/", {"reason": "Wrong well"})
    manager.api("post", f"{ENTRY}learned/adopt/", {"stamp": stamp, "reason": "Review"}, expect=409)
    stored = manager.api("get", f"{ENTRY}learned/")["results"]
    Standing.objects.update(engine_version="0")
    assert (stored[0]["failures"], manager.api("get", f"{ENTRY}learned/")["results"]) == (0, stored)


def test_the_interval_is_in_the_same_unit_as_the_mean(manager, wells):
    learned = manager.api("get", f"{ENTRY}learned/")["results"][0]["learned_per_hour"]
    manager.post("/settings/units/", {"frequency_unit": "per_year", "length_unit": "m", "pressure_unit": "bar"})
    low, high = (significant(8760 * learned[end]) for end in ("low", "high"))
    assert f"{low} /yr to {high} /yr" in manager.get("/catalogue/entries/dhsv-ftc/learned/").text
