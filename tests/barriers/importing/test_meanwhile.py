"""An import is checked with no lock held, so the wells may change before it is stored."""

from dataclasses import replace

import pytest

from barriers.events import log
from barriers.importing.kind import Options
from barriers.importing.kinds import KINDS
from barriers.importing.running import import_table
from barriers.models import Anomaly, PressureReading
from barriers.pressures import readings
from tests.cases import failure
from wells.actors import COMMAND_LINE


def import_with(kind, content, meanwhile):
    waiting = [meanwhile]

    def check(batch):
        plan = KINDS[kind].check(batch)
        while waiting:
            waiting.pop()()
        return plan

    return import_table(COMMAND_LINE, replace(KINDS[kind], check=check), content, Options())


@pytest.mark.parametrize(
    ("other", "stored", "new", "failures"),
    [
        (failure("dhsv-lcp", "2024-01-01"), True, 2, 2),
        (failure("dhsv-ftc", "2024-02-01"), True, 1, 1),
        (failure("dhsv-ftc", "2024-01-01"), False, 1, 1),
    ],
)
def test_an_event_logged_meanwhile_is_taken_into_account(well, other, stored, new, failures):
    rows = f"Well,Date,Kind,Target\n{well.name},2024-02-01,failure,dhsv-ftc\n{well.name},2024-02-02,test,annulus\n"
    outcome = import_with("events", rows, lambda: log.log_event(COMMAND_LINE, well, other))
    assert (outcome.is_stored, outcome.counts["new"]) == (stored, new)
    assert well.events.filter(kind="failure").count() == failures
    assert well.events.filter(at__date="2024-02-02").exists() == stored


def test_a_reading_or_a_limit_set_meanwhile_is_taken_into_account(well):
    rows = f"Well,Date,A annulus (bar)\n{well.name},2024-02-01,10\n{well.name},2024-02-02,90\n"

    def meanwhile():
        readings.add_readings(COMMAND_LINE, well, {"readings": [{"at": "2024-02-01", "pressure": 10}]})
        readings.set_annulus(COMMAND_LINE, well, {"name": "A", "maasp": 50})

    outcome = import_with("pressures", rows, meanwhile)
    assert (outcome.counts["new"], outcome.counts["known"], PressureReading.objects.count()) == (1, 1, 2)
    assert (Anomaly.objects.get().worst_bar, well.annuli.get().latest_bar) == (90, 90)


@pytest.mark.parametrize(
    ("kind", "table"),
    [
        ("pressures", "Well,Date,A annulus (bar),Alarm (bar)\n{},2024-02-01,10,40\n"),
        ("wells", "Well,A annulus alarm (bar)\n{},40\n"),
    ],
)
def test_a_files_alarm_does_not_bring_back_a_maasp_that_was_lowered_meanwhile(well, kind, table):
    def set_maasp(bar):
        readings.set_annulus(COMMAND_LINE, well, {"name": "A", "maasp": bar})

    set_maasp(200)
    assert import_with(kind, table.format(well.name), lambda: set_maasp(50)).is_stored
    assert well.annuli.values_list("maasp_bar", "upper_bar").get() == (50, 40)
