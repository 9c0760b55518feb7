"""What brought about a change of verdict that was filled in from the log."""

from collections.abc import Collection
from datetime import date

from barriers.models.event import KIND_NAMES
from riskengine import well as engine
from riskengine.doors.well_past import first_day_with


def cause_on(day: date, spec: engine.Well | None, annulus_days: Collection[date]) -> str:
    found = []
    if spec:
        events = [event for event in spec.events if first_day_with(event.at) == day]
        # A failure is often logged with the tests that found it.
        events = [event for event in events if event.kind == "failure"] or events
        found += [f"{KIND_NAMES[event.kind]}: {spec.target_label(event)}." for event in events]
        found += ["The well was changed."] * any(first_day_with(at) == day for at in spec.change_dates)
        found += ["A review changed its rates."] * any(first_day_with(a.since) == day for a in spec.rate_adjustments)
    found += ["Its annulus readings."] * (day in annulus_days)
    return " ".join(found[:3]) + f" And {len(found) - 3} more." * (len(found) > 3) or "Time passed."
