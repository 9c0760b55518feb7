"""Holds actions against their wells: closes those that are settled, and flags those whose limit has come forward."""

from collections.abc import Collection, Iterator

from django.db.models import Exists, OuterRef, Q

from assessments.actions import keeping, settling
from assessments.fleet.rows import Row
from assessments.models import Action, Alert, StandingDetail
from assessments.results.causes import causes
from assessments.results.reading import figures_of_today
from barriers.models import Event, Operation
from riskengine.support.spelling import spoken
from wells.actors import AUTOMATIC


def _may_be_unsettled() -> Q:
    """Something that was logged while the action was open has been voided since."""
    meanwhile = {
        "well": OuterRef("well"),
        "logged_at__range": (OuterRef("created_at"), OuterRef("closed_at")),
        "voided_at__gte": OuterRef("closed_at"),
    }
    return Q(Exists(Event.objects.filter(**meanwhile))) | Q(Exists(Operation.objects.filter(**meanwhile)))


def _reopen(action: Action) -> None:
    action.state, action.outcome, action.closed_at = "open", "", None
    action.save()
    action.notes.create(text="Reopened: what settled it was voided.")
    AUTOMATIC.record("action.reopened", f"Action {action.pk}: {action}", well=action.well)


def _follow_limit(action: Action, summary: settling.Summary) -> Iterator[Alert]:
    was_flagged, limit = action.limit_comes_first, settling.limit_for(action.reasons, summary)
    if limit == action.limit_date:
        return
    action.limit_date = limit
    action.save(update_fields=["limit_date"])
    if limit and action.limit_comes_first and not was_flagged:
        words = f"The limit has come forward to {spoken(limit)}, before the due date of {spoken(action.due)}."
        action.notes.create(text=words)
        message = f"{words} {action.owner} has the action: {action}"
        yield Alert(well_id=action.well_id, kind="action", key=f"{action.pk}/{action.due}/{limit}", message=message)


def follow_actions(rows: Collection[Row]) -> list[Alert]:
    """The wells are locked, and each row is current."""
    by_well = {row.well.pk: row for row in rows}
    # Most wells have none, and the next query takes ten times as long to build.
    if not Action.objects.filter(well__in=by_well, state__in=("open", "settled")).exists():
        return []
    watched = Q(state="open") | Q(state="settled") & _may_be_unsettled()
    actions = list(Action.objects.filter(watched, well__in=by_well).select_related("well", "owner", "dispensation"))
    if not actions:
        return []
    details = StandingDetail.objects.filter(pk__in={action.well_id for action in actions})
    summaries, alerts = dict(details.values_list("pk", "summary")), list[Alert]()
    for pk in summaries:
        if (standing := by_well[pk].standing) and standing.limit_is_now and standing.is_rolled:
            summaries[pk] = figures_of_today(by_well[pk].well)["summary"]
    for action in actions:
        row, summary = by_well[action.well_id], summaries.get(action.well_id, {})
        if action.state == "open" and action.dispensation and action.dispensation.state == "closed":
            keeping.close(AUTOMATIC, action, "cancelled", "The dispensation's failures are no longer open.")
        elif not settling.is_settled(action, row.verdict, summary):
            if action.state == "settled":
                _reopen(action)
            alerts += _follow_limit(action, summary)
        elif action.state == "open":
            keeping.close(
                AUTOMATIC, action, "settled", causes({row.well: action.created_at}, latest_only=True)[row.well.pk]
            )
    return alerts
