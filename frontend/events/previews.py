"""The effect of an event or an operation, shown before it is saved."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from assessments.results import verdicts
from assessments.results.reading import assess_now
from barriers.events import repeats
from frontend.shared.forms import DatedForm
from riskengine import well as engine
from wells.models import Well

Proposal = tuple[engine.Well, list[str]]


def with_repeats(well: Well, proposed: engine.Well, since: datetime) -> Proposal:
    """With the failed tests that would count again, if the well's log changed at ``since``."""
    proposed, found = repeats.foreseen(well.pk, proposed, since)
    return proposed, [f"{repeats.described(proposed, one)}, which then counts as its failure." for one in found]


def _moved_by_a_pass(before: dict[str, Any], after: dict[str, Any]) -> bool:
    """Whether the limit comes forward though nothing has got worse but the dates of the tests to come."""
    same = all(before[key] == after[key] for key in ("well_status", "changes"))
    sooner = after["limit_date"] and before["limit_date"] and after["limit_date"] < before["limit_date"]
    return bool(same and sooner and len(after["open_failures"]) == len(before["open_failures"]))


def preview_of(
    request: HttpRequest, well: Well, spec: engine.Well, form: DatedForm, propose: Callable[[], Proposal]
) -> HttpResponse:
    """``propose`` gives the well as it would be, and anything to be said of it."""
    context: dict[str, Any] = {"form": form, "well": well}
    if form.is_valid():
        with form.catching():
            proposed, notes = propose()
            before, after = (verdicts.figures_of(well, assess_now(one)) for one in (spec, proposed))
            context |= {"before": before, "after": after, "notes": notes}
            context["pass_costs_days"] = form.cleaned_data["kind"] == "test" and _moved_by_a_pass(before, after)
    return render(request, "events/preview.html", context)
