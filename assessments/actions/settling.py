"""What settles an action, and which clock it runs against."""

from datetime import date
from typing import Any

from django.utils import timezone

from assessments.models import Action
from assessments.results.standings import day_of
from assessments.results.verdicts import Verdict
from barriers.models import Event

Summary = dict[str, Any]

_PAST_THE_LINE = ("unacceptable", "leak_path_open")
# A reason that has given way to a worse one is not settled. These are worse for the whole well, or hide it...
_OUTDONE_BY = {
    "limit_soon": ("limit_passed", *_PAST_THE_LINE),
    "limit_passed": _PAST_THE_LINE,
    "tolerable": _PAST_THE_LINE,
    "unacceptable": _PAST_THE_LINE,
    "orange": ("red", "leak_path_open"),
    "red": ("leak_path_open",),
    "restarted_while_sealed": ("leak_path_open",),
    "fixed_only_cut_set": ("leak_path_open",),
    "barrier_unverified": ("test_overdue",),
}
# ...and these for the same subject.
_GROWS_INTO = {
    "degraded": "failure_open",
    "barrier_assumed": "barrier_unverified",
    "anomaly_high": "anomaly_above_maasp",
}
_OVERDUE_ALREADY = ("test_overdue", "barrier_unverified", "annulus_above_limit", "readings_missing", "feed_stopped")


def _holds(key: str, verdict: Verdict) -> bool:
    code, _, subject = key.partition("/")
    if key in verdict.by_key or f"{_GROWS_INTO.get(code)}/{subject}" in verdict.by_key:
        return True
    return any(finding.code in _OUTDONE_BY.get(code, ()) for finding in verdict.findings)


def _test(summary: Summary, group: str) -> dict[str, Any]:
    return next((test for test in summary.get("tests", ()) if test["test_group"] == group), {})


def awaiting(kind: str, target: str, summary: Summary) -> dict[str, Any]:
    """A piece of work, with how things stand before it."""
    test = _test(summary, target) if kind in ("test", "halve_interval") else {}
    return {"kind": kind, "target": target, **{key: test.get(key) for key in ("last_test", "interval_days")}}


def _is_done(action: Action, summary: Summary) -> bool:
    """Work dated before the action was made, as in an import of old sheets, does not count. Nor does an assumed test."""
    work, made = action.awaits, action.created_at.date()
    assert work
    test = _test(summary, work["target"])
    match work["kind"]:
        case "test":
            is_new = test.get("last_test") not in (None, work["last_test"]) and test["last_test"] >= str(made)
            return is_new and not test.get("last_test_assumed")
        case "halve_interval":
            return bool(test) and test["interval_days"] <= work["interval_days"] / 2
        case "shut_in":
            return summary["well_status"] != "flowing"
        case "plug":
            return bool(summary["secured_by"])
    replacements = Event.objects.filter(well=action.well_id, kind="replacement", element__key=work["target"])
    return replacements.filter(voided_at=None, at__date__gte=made, logged_at__gte=action.created_at).exists()


def is_settled(action: Action, verdict: Verdict, summary: Summary) -> bool:
    if action.awaits:
        return bool(summary) and _is_done(action, summary)
    return bool(action.reasons) and not any(_holds(key, verdict) for key in action.reasons)


def limit_for(reasons: list[str], summary: Summary) -> date | None:
    """An action on failures runs against their own clocks and the upper line, and any other against the well's."""
    modes = {key.partition("/")[2] for key in reasons if key.startswith("failure_open/")}
    if not modes or not summary or summary["open_path"]:
        return day_of(summary.get("limit_date"))
    own = [failure for failure in summary["open_failures"] if failure["failure_mode"] in modes]
    limits = [summary["upper_line_date"], *(one[key] for one in own for key in ("icr_limit_date", "time_limit_date"))]
    return day_of(min(filter(None, limits), default=None))


def default_due(reasons: list[str], summary: Summary) -> date | None:
    """The clock's date, or today where that has passed. None where no clock runs."""
    today = timezone.now().date()
    if any(key.partition("/")[0] in _OVERDUE_ALREADY for key in reasons):
        return today
    limit = limit_for(reasons, summary)
    return limit and max(limit, today)
