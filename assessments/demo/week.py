"""The demo's places and its week: a dispensation in force, one that waits, actions and a saved plan."""

from datetime import date, timedelta

from assessments.actions import keeping
from assessments.dispensations import deciding
from assessments.fleet.saved_views import save_view
from assessments.planning.saved_plan import save_plan
from wells.actors import COMMAND_LINE, Actor
from wells.models import Well
from wells.people import accounts
from wells.touches import touch

# Made-up places in the North Sea: a platform, its latitude and longitude, and its wells.
_PLATFORMS = [
    ("Petrel A", 57.05, 2.1, ("P-1", "P-2", "P-3", "P-4", "P-5")),
    ("Petrel B", 56.45, 3.2, ("P-6", "P-7", "P-8", "P-9")),
    ("Shearwater A", 60.7, 2.9, ("S-2", "S-5", "S-6", "S-7")),
]
_SUBSEA = {
    **{"A-1": (58.9, 1.9), "A-2": (59.3, 2.5), "A-3": (58.55, 2.7), "A-4": (58.25, 1.5), "A-5": (59.35, 1.2)},
    **{"A-6": (58.0, 3.0), "A-7": (58.85, 3.5), "S-1": (61.2, 2.1), "S-3": (60.35, 1.9), "S-4": (61.25, 3.5)},
}


def place(wells: dict[str, Well]) -> None:
    for platform, latitude, longitude, names in _PLATFORMS:
        on_it = Well.objects.filter(pk__in=[wells[name].pk for name in names])
        on_it.update(platform=platform, latitude=latitude, longitude=longitude)
    for name, (latitude, longitude) in _SUBSEA.items():
        Well.objects.filter(pk=wells[name].pk).update(latitude=latitude, longitude=longitude)
    touch(well.pk for well in wells.values())


def add_work(manager: Actor, wells: dict[str, Well], today: date) -> None:
    """The second account has no password. It is there because nobody approves their own request."""
    engineer = Actor(accounts.create_user(COMMAND_LINE, {"username": "demo-engineer", "role": "engineer"}), "demo")

    def after(days: int) -> date:
        return today + timedelta(days)

    def ask(name: str, days: int, reason: str, measure: str) -> deciding.Dispensation:
        measures = [{"title": measure, "due": after(7)}]
        document = {"until": after(days), "reason": reason, "compensating_measures": measures}
        return deciding.request_dispensation(engineer, wells[name], document)

    granted = ask("A-3", 180, "The valve can be changed only when the rig is back.", "Test the master valve monthly")
    deciding.approve(manager, granted, {"note": "Well inside the ICR limit."})
    ask("A-2", 45, "The leak is small, and annulus A holds.", "Read annulus A twice a day")
    for name, action in {
        "A-1": {"work": {"kind": "shut_in"}, "work_order": "WO-2301"},
        "P-3": {"reason": "failure_open/pwv-lcp", "title": "Change the wing valve's seat", "due": after(21)},
        "A-5": {"reason": "test_overdue/valves", "title": "Test the valves", "due": after(5), "owner": "demo-engineer"},
    }.items():
        made = keeping.create_action(manager, wells[name], action)
    keeping.add_note(engineer, made, {"text": "The vessel is booked, weather permitting."})
    save_plan(engineer, {"field_id": wells["S-4"].field_id, "plan": {"start": after(10)}})
    save_view(manager, {"name": "Work in hand", "query": "verdict=plan&column=platform&column=days&column=action"})
