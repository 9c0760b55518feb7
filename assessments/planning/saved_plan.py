"""A rig schedule saved as the plan: an action for each job, and what has changed since."""

from collections.abc import Iterator
from datetime import date
from typing import Any

import pydantic
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone

from assessments.actions import keeping
from assessments.models import Action, SavedRigPlan
from assessments.planning import workovers
from assessments.results import staleness
from assessments.results.standings import day_of
from riskengine.support.plain import plain
from riskengine.support.schema import Count, Name, Schema
from riskengine.support.spelling import counted, spoken
from riskengine.well import RigPlan
from wells.actors import Actor, ConflictError
from wells.models import Field, Role, User, Well
from wells.revisions import lock_wells

Job = dict[str, Any]


class PlanToSave(Schema):
    field_id: Count | None = pydantic.Field(None, description="By default, all fields.")
    plan: dict[str, Any] = pydantic.Field({}, description="The parameters of `fleet/workovers/schedule/`.")
    owner: Name | None = pydantic.Field(None, description="Of the new actions. By default, you.")


def wells_in(field: int | None) -> QuerySet[Well]:
    return Well.objects.filter(field=field) if field else Well.objects.all()


def plan_in_force(user: User, field: int | None) -> SavedRigPlan | None:
    may_see = Field.objects.visible_to(user).filter(pk=field).exists() if field else user.all_fields
    return SavedRigPlan.objects.filter(field=field or None).select_related("saved_by").first() if may_see else None


def _book(actor: Actor, well: Well, job: Job, owner: str | None, earlier: Action | None) -> Action:
    """A job that was planned before keeps its action, with its owner and its thread."""
    values = {
        "title": f"{job['workover'].capitalize()} workover, rig {job['rig']}: {'; '.join(job['failures'])}"[:500],
        "reasons": [f"failure_open/{mode}" for mode in job["failure_modes"]],
        "due": max(job["finish"], timezone.now().date()),
        "limit_date": job["limit_date"],
    }
    if earlier:
        keeping.amend(actor, earlier, **values)
        return earlier
    return keeping.add(
        actor, Action(well=well, source="rig_plan", owner=keeping.owner_named(well, owner, actor), **values)
    )


@transaction.atomic
def save_plan(actor: Actor, document: Any) -> SavedRigPlan:
    actor.require(Role.ENGINEER)
    asked = PlanToSave.parse(document)
    field = get_object_or_404(Field.objects.visible_to(actor.user), pk=asked.field_id) if asked.field_id else None
    if not field and not actor.sees_all_fields:
        raise PermissionDenied("Choose one of your fields: this plan would cover them all.")
    wells = wells_in(asked.field_id)
    found = workovers.workovers(wells)
    if waiting := wells.filter(staleness.stale_condition()).exclude(standing__error__gt="").count():
        raise ConflictError(f"{counted(waiting, 'well')} still being computed may owe a workover. Try again shortly.")
    schedule = workovers.schedule(found, RigPlan.parse(workovers.default_plan() | asked.plan))
    locked = {well.pk: well for well in lock_wells(actor, [job["well"] for job in schedule["jobs"]])}
    earlier = {one.well_id: one for one in Action.objects.filter(well__in=wells, source="rig_plan", state="open")}
    jobs = [
        job | {"action": _book(actor, locked[job["well"]], job, asked.owner, earlier.get(job["well"])).pk}
        for job in schedule["jobs"]
    ]
    actor.record("rig_plan.saved", f"{counted(len(jobs), 'job')} in {field or 'all fields'}", field=field)
    return SavedRigPlan.objects.create(field=field, plan=schedule["plan"], jobs=plain(jobs), saved_by=actor.user)


def _limit(day: date | None) -> str:
    return spoken(day) if day else "none"


def _of_job(planned: Job, owed: Job) -> Iterator[tuple[str, str]]:
    finish, was, limit = date.fromisoformat(planned["finish"]), day_of(planned["limit_date"]), owed["limit_date"]
    if set(owed["failure_modes"]) != set(planned["failure_modes"]):
        yield "scope", f"It is now a {owed['workover']} job: {'; '.join(owed['failures'])}."
    # The limit of a well that is past the upper line is today, every day.
    if limit != was and not (was and limit and was <= limit <= timezone.now().date()):
        is_missed = limit is not None and limit < finish
        outcome = f" The job, planned to finish on {spoken(finish)}, misses it." * is_missed
        yield (
            "misses_limit" if is_missed else "limit",
            f"The limit moved from {_limit(was)} to {_limit(limit)}.{outcome}",
        )
    if finish < timezone.now().date():
        yield "overdue", f"It was planned to finish on {spoken(finish)}, and is still owed."


def _of_action(planned: Job, action: Action | None) -> Iterator[tuple[str, str]]:
    """A person, or a later plan of the field or of all fields, may have moved or closed it."""
    finish = date.fromisoformat(planned["finish"])
    if action and action.state != "open":
        yield "action", f"Its action is {action.state}, but the workover is still owed."
    elif action and action.due != max(finish, action.created_at.date()):
        yield "action", f"It was planned to finish on {spoken(finish)}. Its action is due on {spoken(action.due)}."


def changes_since(saved: SavedRigPlan, found: dict[str, Any] | None = None) -> list[dict[str, Any]]:
    """``found`` is what ``workovers`` finds for the plan's wells. One that has left the plan's field is left out."""
    wells = wells_in(saved.field_id)
    owed = {job["well"]: job for job in (found or workovers.workovers(wells))["queue"]}
    planned = {job["well"]: job for job in saved.jobs}
    actions = Action.objects.in_bulk([job["action"] for job in saved.jobs])
    changes = [
        (job, "new", f"Not in the plan: {'; '.join(job['failures'])}.") for pk, job in owed.items() if pk not in planned
    ]
    for well in wells.filter(pk__in=planned).select_related("standing").order_by("key"):
        job = planned[well.pk]
        if staleness.status_of(well) != "current":
            changes.append((job, "unknown", "The well has no current result."))
        elif well.pk not in owed:
            changes.append((job, "done", "No workover is owed any more."))
        else:
            news = [*_of_job(job, owed[well.pk]), *_of_action(job, actions.get(job["action"]))]
            changes += [(job, kind, words) for kind, words in news]
    return [{"well": job["well"], "name": job["name"], "kind": kind, "message": words} for job, kind, words in changes]


def described(saved: SavedRigPlan, found: dict[str, Any] | None = None) -> dict[str, Any]:
    ids = [job["well"] for job in saved.jobs]
    still_there = set(wells_in(saved.field_id).filter(pk__in=ids).values_list("pk", flat=True))
    return {
        "id": saved.pk,
        "field_id": saved.field_id,
        "saved_by": saved.saved_by and str(saved.saved_by),
        "saved_at": saved.saved_at,
        "plan": saved.plan,
        "jobs": [job for job in saved.jobs if job["well"] in still_there],
        "changes": changes_since(saved, found),
    }
