"""What was done to a well since some time, in the words of the audit trail."""

from collections.abc import Mapping
from datetime import datetime

from django.db.models import Q

from barriers.events import repeats
from wells.models import AuditEntry, Well

_OF_A_WELL = (
    "event.logged",
    "event.voided",
    "operation.",
    "model.",
    "construction.",
    "template.applied",
    "well.",
    "link.",
)
_OF_ANNULI = ("pressures.", "annulus.", "anomaly.", "bleed")
_OF_MANY = ("policy.", "catalogue.changed", "rate.")
_LEADS = {
    "event.logged": "Logged",
    "event.voided": "Voided",
    "operation.logged": "Logged",
    "operation.voided": "Voided",
    "pressures.added": "",
}


def _any_of(actions: tuple[str, ...]) -> Q:
    return Q(*(Q(action__startswith=action) for action in actions), _connector=Q.OR)


def _told(entry: AuditEntry) -> str:
    lead = _LEADS.get(entry.action, entry.action.replace(".", " ").replace("_", " ").capitalize())
    words = ": ".join(filter(None, [lead, entry.summary.rstrip(".")]))
    return f"{words}, by {entry.user}." if entry.user else f"{words}."


def causes(since: Mapping[Well, datetime], latest_only: bool = False) -> dict[int, str]:
    """The latest thing done to each well or to its policy. With none, only time has passed."""
    if not since:
        return {}
    relevant = Q(well__in=list(since)) & _any_of(_OF_A_WELL + _OF_ANNULI) | _any_of(_OF_MANY)
    # A repeated failure is void from the start, which takes nothing out of the log.
    relevant &= ~Q(action="event.voided", reason=repeats.VOID_REASON)
    entries = AuditEntry.objects.filter(relevant, at__gt=min(since.values())).select_related("user").defer("changes")
    own: dict[int | None, list[AuditEntry]] = {}
    for entry in entries:
        own.setdefault(entry.well_id, []).append(entry)
    found = {}
    for well, moment in since.items():
        shared = [entry for entry in own.get(None, ()) if entry.field_id in (None, well.field_id)]
        done = [entry for entry in (*own.get(well.pk, ()), *shared) if entry.at > moment]
        # Readings come daily, and must not hide an event.
        done.sort(key=lambda entry: (entry.action != "pressures.added", entry.pk), reverse=True)
        if done:
            more = 0 if latest_only else len(done) - 1
            found[well.pk] = _told(done[0]) + f" And {more:,} more on the audit trail." * bool(more)
        else:
            found[well.pk] = "Its model or rates changed." if well.changed_at > moment else "Time passed."
    return found
