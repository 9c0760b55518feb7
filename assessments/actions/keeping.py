"""Makes, changes and closes actions."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Annotated, Any, Literal

import pydantic
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from assessments.actions import settling
from assessments.models import Action, ActionNote
from assessments.results import reading, verdicts
from barriers.modelling.loading import spec_of
from riskengine import InputError
from riskengine import well as engine
from riskengine.doors.well_results import candidate_work
from riskengine.support.schema import Count, Id, Instant, Name, Schema, Text
from riskengine.support.spelling import spoken
from wells.actors import Actor, ConflictError, differences
from wells.models import Role, User, Well
from wells.revisions import lock_well

Title = Annotated[Text, pydantic.Field(min_length=1, max_length=500)]
Words = Annotated[Text, pydantic.Field(min_length=1)]


class Work(Schema):
    """One of the well's best next actions."""

    kind: Literal["test", "halve_interval", "repair", "replacement", "shut_in", "plug"]
    target: Id | Literal[""] = ""


class NewAction(Schema):
    """`reason` is a finding's `code/subject`. With it or `work`, the log closes the action; with neither, a person."""

    reason: Annotated[Text, pydantic.Field(max_length=300)] = ""
    work: Work | None = None
    title: Title | None = None
    owner: Name | None = pydantic.Field(None, description="A username. By default, yours.")
    due: Instant | None = pydantic.Field(None, description="By default the clock's date, where a clock runs.")
    work_order: Name = ""
    note: Text = ""


class ActionChange(Schema):
    """What is left out stays. With `version`, it is refused if someone has changed the action since."""

    title: Title | None = None
    owner: Name | None = None
    due: Instant | None = None
    work_order: Name | None = None
    version: Count | None = None


class ActionClosing(Schema):
    state: Literal["done", "cancelled"] = "done"
    outcome: Words


class NewNote(Schema):
    text: Words


@dataclass(frozen=True)
class Draft:
    """An action as the well suggests it."""

    title: str = ""
    source: str = "other"
    reasons: list[str] = field(default_factory=list)
    awaits: dict[str, Any] | None = None
    due: date | None = None
    limit_date: date | None = None


def visible_to(user: User | None) -> QuerySet[Action]:
    actions = Action.objects.filter(well__in=Well.objects.visible_to(user))
    return actions.select_related("well__field", "well__standing", "owner", "created_by", "closed_by")


def possible_owners(well: Well) -> QuerySet[User]:
    sees_it = Q(all_fields=True) | Q(fields=well.field_id)
    return User.objects.filter(sees_it, is_active=True).exclude(role=Role.VIEWER).distinct()


def owner_named(well: Well, name: str | None, actor: Actor, place: str = "owner") -> User:
    if owner := possible_owners(well).filter(username__iexact=name or str(actor.user)).first():
        return owner
    raise InputError(f"'{name}' is no active engineer or manager with access to this well's field.", place)


def _of_work(work: Work, assessment: engine.Assessment, verdict: verdicts.Verdict, summary: dict[str, Any]) -> Draft:
    if (title := candidate_work(assessment).get((work.kind, work.target))) is None:
        raise InputError("That is not among the things that can be done to this well today.", "work")
    if work.kind != "repair":
        return Draft(title, "best_action", awaits=settling.awaiting(work.kind, work.target, summary))
    modes = {mode for mode, element in assessment.well.element_of.items() if element.id == work.target}
    impaired = [f for f in verdict.findings if f.code in ("failure_open", "degraded") and f.subject in modes]
    return Draft(title, "best_action", list(map(verdicts.key_of, impaired)))


def draft(well: Well, reason: str = "", work: Work | None = None) -> Draft:
    """From figures computed there and then."""
    assessment = reading.assess_now(spec_of(well)) if well.modelled or work else None
    summary = assessment.to_dict() if assessment else {}
    verdict = verdicts.of_figures(well, summary) if summary else verdicts.judge([well])[well.pk]
    if reason and work:
        raise InputError("Give a reason or a piece of work, not both.", "work")
    found = _of_work(work, assessment, verdict, summary) if work and assessment else Draft()
    if reason:
        key = reason if "/" in reason else f"{reason}/"
        if key not in verdict.by_key:
            raise ConflictError("That is no longer a reason for the well's verdict.", "reason")
        found = Draft(verdict.by_key[key].message[:500], "reason", [key])
    due, limit = settling.default_due(found.reasons, summary), settling.limit_for(found.reasons, summary)
    return replace(found, due=due, limit_date=limit)


def checked_due(due: date | None) -> date:
    if due is None:
        raise InputError("No clock runs on this, so give a date.", "due")
    if due < timezone.now().date():
        raise InputError("Must not be in the past.", "due")
    return due


def add(actor: Actor, action: Action) -> Action:
    """The well is locked."""
    action.created_by = actor.user
    action.save()
    summary = f"Action {action.pk}, for {action.owner} by {spoken(action.due)}: {action}"
    actor.record("action.created", summary, well=action.well)
    return action


@transaction.atomic
def create_action(actor: Actor, well: Well, document: Any) -> Action:
    well, asked = lock_well(actor, well), NewAction.parse(document)
    found = draft(well, asked.reason, asked.work)
    if not (title := asked.title or found.title):
        raise InputError("Say what is to be done.", "title")
    chosen = {"title": title, "due": checked_due(asked.due.date() if asked.due else found.due)}
    owner = owner_named(well, asked.owner, actor)
    action = add(actor, Action(well=well, owner=owner, work_order=asked.work_order, **vars(found) | chosen))
    if asked.note:
        action.notes.create(text=asked.note, by=actor.user)
    return action


def _open(actor: Actor, action: Action) -> Action:
    well = lock_well(actor, action.well)
    if found := well.actions.filter(pk=action.pk, state="open").first():
        return found
    raise ConflictError("This action is closed already.")


def _described(action: Action) -> dict[str, str]:
    return {
        "title": action.title,
        "owner": str(action.owner),
        "due date": spoken(action.due),
        "work order": action.work_order,
    }


def amend(actor: Actor, action: Action, **values: Any) -> None:
    """The well is locked. The thread keeps each change, so that a date cannot slip unseen."""
    before = _described(action)
    for key, value in values.items():
        setattr(action, key, value)
    changes = differences(before, _described(action))
    action.version += bool(changes)
    action.save()
    if changes:
        words = "; ".join(f"{key} from {old or 'none'} to {new or 'none'}" for key, (old, new) in changes.items())
        action.notes.create(text=f"Changed the {words}.", by=actor.user)
        actor.record("action.changed", f"Action {action.pk}: {action}", well=action.well, changes=changes)


@transaction.atomic
def change_action(actor: Actor, action: Action, document: Any) -> None:
    action, asked = _open(actor, action), ActionChange.parse(document)
    if asked.version not in (None, action.version):
        raise ConflictError("Someone changed this action after you opened it, so nothing was saved.", "version")
    values = asked.model_dump(include={"title", "work_order"}, exclude_none=True)
    if asked.owner:
        values["owner"] = owner_named(action.well, asked.owner, actor)
    if asked.due and asked.due.date() != action.due:
        values["due"] = checked_due(asked.due.date())
    amend(actor, action, **values)


def close(actor: Actor, action: Action, state: str, outcome: str) -> None:
    action.state, action.outcome, action.closed_by, action.closed_at = state, outcome, actor.user, timezone.now()
    action.save()
    actor.record(f"action.{state}", f"Action {action.pk}: {action}", well=action.well, reason=outcome)


@transaction.atomic
def close_action(actor: Actor, action: Action, document: Any) -> None:
    """It changes no verdict: only the log does that."""
    action, asked = _open(actor, action), ActionClosing.parse(document)
    close(actor, action, asked.state, asked.outcome)


@transaction.atomic
def add_note(actor: Actor, action: Action, document: Any) -> ActionNote:
    well, text = lock_well(actor, action.well), NewNote.parse(document).text
    actor.record("action.noted", f"Action {action.pk}: {action}", well=well, reason=text)
    return action.notes.create(text=text, by=actor.user)
