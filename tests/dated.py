"""Wells that are dated from today."""

from datetime import timedelta

from django.utils import timezone

from barriers.importing.well_file import import_well
from tests.cases import chain, monitored, untested, yearly
from wells.actors import COMMAND_LINE


def day(ahead=0):
    return str(timezone.now().date() + timedelta(ahead))


def new_well(name="W", field="North", middle=None):
    """With m0 failed, it is tolerable, and reaches the ICR limit after about 125 days."""
    modes = (untested(1e-9), middle or untested(1e-3), monitored(8.8e-7))
    return import_well(COMMAND_LINE, chain(*modes, name=name, field=field, production_start=day(-360)))


def sound_well(name="S", field="North", events=(), age=700):
    """It has two barriers, and is sound while its yearly test is kept up."""
    modes = (yearly(1e-7), monitored(1e-7), monitored(1e-7))
    document = chain(*modes, name=name, field=field, production_start=day(-age), events=events)
    for element, barrier in zip(document["elements"], ("primary", "secondary", "secondary"), strict=True):
        element["barrier"] = barrier
    return import_well(COMMAND_LINE, document)


def passed(days):
    return {"at": day(days), "kind": "test", "test_group": "yearly"}


def repair(mode, days):
    return {"at": day(days), "kind": "repair", "failure_mode": mode}
