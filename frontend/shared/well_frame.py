"""What every tab of a well shares: its heading, its as-of date, and the watch for changes."""

import zlib
from functools import cache
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from assessments.models import Action
from assessments.models.dispensation import LIVE
from assessments.results import reading, staleness, verdicts
from barriers.modelling.loading import spec_of
from barriers.models import FailureMode
from riskengine.support.schema import iso, to_instant
from wells.models import Well


def stamp_of(well: Well, verdict: verdicts.Verdict | None = None) -> str:
    """Changes whenever an open page of the well would show something else."""
    standing = staleness.standing_of(well)
    computed = standing.computed_at.timestamp() if standing and standing.computed_at else 0
    verdict = verdict or verdicts.judge([well])[well.pk]
    reasons = zlib.crc32(" ".join(verdict.reasons).encode())
    return f"{well.revision}/{staleness.status_of(well)}/{computed}/{timezone.now().date()}/{reasons}"


def _actions_by_reason(well: Well) -> dict[str, Action]:
    actions = well.actions.filter(state="open").select_related("owner").order_by("-due")
    return {key: action for action in actions for key in action.reasons}


def well_page(
    request: HttpRequest, well: Well, template: str, context: dict[str, Any], status: int = 200
) -> HttpResponse:
    """A tab that shows another date gives the ``verdict`` of that date."""
    verdict = verdicts.judge([well])[well.pk]
    frame = {
        "well": well,
        "status": staleness.status_of(well),
        "verdict": verdict,
        "stamp": stamp_of(well, verdict),
        "today": timezone.now().date(),
        # Called only by a template that shows the reasons.
        "actions_by_reason": cache(lambda: _actions_by_reason(well)),
        "live_dispensations": well.dispensations.filter(state__in=LIVE),
    }
    return render(request, template, frame | context, status=status)


def assessed_on(well: Well, as_of: str) -> dict[str, Any]:
    """The well computed afresh, for today or for a chosen date."""
    assessment = reading.assess_now(spec_of(well), as_of)
    summary = assessment.to_dict()
    verdict = verdicts.of_figures(well, summary, assessment.as_of if as_of else None)
    context = {"assessment": assessment, "summary": verdict.laid_over(summary)}
    return context | ({"verdict": verdict} if as_of else {})


def chosen_day(request: HttpRequest, well: Well) -> str:
    """The as-of date in the address. Empty for today, whose figures are the stored ones."""
    if not (text := request.GET.get("as_of")) or not well.modelled:
        return ""
    try:
        instant = to_instant(text)
        if well.production_start and instant < well.production_start:
            raise ValueError("It is before production began.")
    except ValueError as error:
        messages.error(request, f"That as-of date cannot be shown, so this is today. {error}")
        return ""
    return "" if iso(instant) == timezone.now().date().isoformat() else iso(instant)


def mode_labels(well: Well) -> dict[str, str]:
    modes = FailureMode.objects.filter(well=well).select_related("element")
    return {mode.key: f"{mode.element}: {mode}" for mode in modes}
