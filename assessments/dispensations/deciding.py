"""Leave to run with a failure: one person asks, another approves, and the limit date bounds it."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import Annotated, Any

import pydantic
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from assessments.actions import keeping
from assessments.alerts.raising import raise_alerts
from assessments.models import Action, Alert, Dispensation
from assessments.models.dispensation import LIVE
from assessments.results import verdicts
from assessments.results.standings import day_of
from barriers.modelling.loading import spec_of
from barriers.pressures.findings import above_limit
from riskengine import InputError
from riskengine import well as engine
from riskengine.support.schema import Instant, Name, Schema, Text
from riskengine.support.spelling import counted, spoken
from wells.actors import Actor, ConflictError, Voiding
from wells.models import Role, User, Well
from wells.policy.inheritance import caps_of
from wells.revisions import batches, lock_well, mark_changed

Summary = dict[str, Any]


class Measure(Schema):
    title: keeping.Title
    owner: Name | None = pydantic.Field(None, description="A username. By default, yours.")
    due: Instant | None = pydantic.Field(None, description="By default, the day of approval.")


class Request(Schema):
    """On approval each of `compensating_measures`, and each line of `measures`, becomes an action."""

    until: Instant
    reason: Annotated[Text, pydantic.Field(min_length=1)]
    measures: Text = ""
    compensating_measures: Annotated[tuple[Measure, ...], pydantic.Field(max_length=20)] = ()


class Approval(Schema):
    """With `revision`, it is refused if the well has changed since you read that revision."""

    note: Text = ""
    revision: int | None = None


def visible_to(user: User | None) -> QuerySet[Dispensation]:
    return Dispensation.objects.filter(well__in=Well.objects.visible_to(user)).select_related(
        "well", "requested_by", "approved_by"
    )


def last_day(summary: Summary) -> date:
    """With no limit in sight, as far as the clocks looked: in the first release, to the end of life."""
    return date.fromisoformat((summary["limit_date"] or summary.get("horizon") or summary["end_of_life"])[:10])


def cap_for(well: Well, verdict: str) -> int:
    """The most days that a dispensation may run from today."""
    caps = caps_of(well)
    return min(caps.values()) if verdict == "act" else caps["dispensation_max_days"]


def latest_end(well: Well, summary: Summary) -> date:
    return min(last_day(summary), timezone.now().date() + timedelta(cap_for(well, summary["verdict"])))


def _capped(well: Well, summary: Summary) -> str:
    kind = "a well to act on now" if summary["verdict"] == "act" else "this well"
    return f"Policy allows {kind} at most {counted(cap_for(well, summary['verdict']), 'day')}"


def _planned(actor: Actor, well: Well, asked: Request) -> list[dict[str, Any]]:
    lines = [Measure(title=line.strip()[:500]) for line in asked.measures.splitlines() if line.strip()]
    planned = []
    for index, measure in enumerate([*asked.compensating_measures, *lines]):
        place = f"compensating_measures[{index}]"
        if measure.due and measure.due.date() > asked.until.date():
            raise InputError("A measure is due by the dispensation's last day.", f"{place}.due")
        owner = keeping.owner_named(well, measure.owner, actor, f"{place}.owner")
        planned.append(
            {"title": measure.title, "owner": owner.username, "due": measure.due and str(measure.due.date())}
        )
    return planned


def _start_measures(actor: Actor, one: Dispensation) -> None:
    """One whose owner has left falls to the approver."""
    today, owners = timezone.now().date(), {user.username: user for user in keeping.possible_owners(one.well)}
    for measure in one.planned_measures:
        due = min(max(day_of(measure["due"]) or today, today), one.ends)
        owner = owners.get(measure["owner"], actor.user)
        action = Action(well=one.well, title=measure["title"], source="dispensation", dispensation=one, owner=owner)
        action.due, action.limit_date = due, day_of(one.assessment["limit_date"])
        keeping.add(actor, action)


def awaiting_approval(user: User) -> QuerySet[Dispensation]:
    """The requests, and the dispensations under review, that this person may decide."""
    waiting = visible_to(user).filter(Q(state="requested") | Q(state="approved") & ~Q(review_reason=""))
    waiting = waiting.filter(ends__gte=timezone.now().date()).exclude(requested_by=user).order_by("pk")
    return waiting if user.can_manage else waiting.none()


def _failures(summary: Summary) -> dict[tuple[str, str], str]:
    return {(failure["failure_mode"], failure["failed_at"]): failure["name"] for failure in summary["open_failures"]}


def is_outgrown(one: Dispensation, summary: Summary) -> bool:
    return bool(_failures(summary).keys() - _failures(one.assessment_at_request).keys())


def _assessed(well: Well) -> Summary:
    """Afresh, with the well locked: a decision never rests on a stored result."""
    spec = spec_of(well)
    summary = verdicts.figures_of(well, engine.assess(spec, engine.current_as_of(spec, timezone.now())))
    if not summary["open_failures"]:
        raise InputError("The well has no open failure, so it needs no dispensation.")
    if summary["region"] in ("unacceptable", "leak_path_open") or last_day(summary) < timezone.now().date():
        raise InputError("The well has reached its limit, and no dispensation can outlast that.")
    return summary | {"revision": well.revision}


def _record(actor: Actor, one: Dispensation, action: str, reason: str) -> None:
    actor.record(
        f"dispensation.{action}", f"Dispensation {one.pk}, to {spoken(one.ends)}", well=one.well, reason=reason
    )


@transaction.atomic
def request_dispensation(actor: Actor, well: Well, document: Any) -> Dispensation:
    well, asked = lock_well(actor, well), Request.parse(document)
    summary, until = _assessed(well), asked.until.date()
    if not timezone.now().date() <= until <= last_day(summary):
        raise InputError(f"Must lie between today and the limit, on {spoken(last_day(summary))}.", "until")
    if until > latest_end(well, summary):
        raise InputError(f"{_capped(well, summary)}: to {spoken(latest_end(well, summary))}.", "until")
    if well.dispensations.filter(state="requested").exists():
        raise ConflictError("A request for this well is waiting already. Withdraw it first.")
    assert actor.user
    one = well.dispensations.create(
        until=until,
        ends=until,
        reason=asked.reason,
        measures=asked.measures,
        planned_measures=_planned(actor, well, asked),
        assessment_at_request=summary,
        assessment=summary,
        requested_by=actor.user,
    )
    _record(actor, one, "requested", asked.reason)
    raise_alerts(
        [
            Alert(
                well=well,
                kind="dispensation",
                key=f"{one.pk}/requested",
                message=f"A dispensation to {spoken(until)} awaits a manager's approval.",
            )
        ]
    )
    return one


def _live(actor: Actor, one: Dispensation) -> Dispensation:
    well = lock_well(actor, one.well)
    if found := well.dispensations.select_for_update().filter(pk=one.pk, state__in=LIVE).first():
        return found
    raise ConflictError("This dispensation has been ended already.")


@transaction.atomic
def approve(actor: Actor, one: Dispensation, document: Any) -> None:
    """Also confirms one that was flagged for review, on the well as it now stands."""
    actor.require(Role.MANAGER)
    one, approval = _live(actor, one), Approval.parse(document)
    if actor.user is None or actor.user == one.requested_by:
        raise PermissionDenied("A dispensation is approved by someone other than the person who asked for it.")
    if approval.revision not in (None, one.well.revision):
        raise ConflictError(
            "The well has changed since you opened this, so nothing was approved. Check it again.", "version"
        )
    summary = _assessed(one.well)
    if is_outgrown(one, summary):
        raise ConflictError("The well has a failure that this request did not cover. Ask for a new dispensation.")
    if one.until < timezone.now().date():
        raise InputError("Its last day has passed. Ask for a new dispensation.")
    earlier = one.well.dispensations.filter(state="approved").exclude(pk=one.pk)
    earlier.update(state="superseded", ended_at=timezone.now())
    is_first, one.ends = one.state == "requested", min(one.until, latest_end(one.well, summary))
    one.state, one.assessment, one.review_reason = "approved", summary, ""
    one.approved_by, one.approved_at, one.note = actor.user, timezone.now(), approval.note
    one.save()
    if is_first:
        _start_measures(actor, one)
    _record(actor, one, "approved", approval.note)


@transaction.atomic
def end(actor: Actor, one: Dispensation, document: Any) -> None:
    """A manager rejects or revokes it, or the person who asked withdraws it."""
    one, is_own = _live(actor, one), actor.user == one.requested_by
    actor.require(Role.ENGINEER if is_own else Role.MANAGER)
    one.state, one.note = (
        "rejected" if one.state == "requested" and not is_own else "withdrawn",
        Voiding.parse(document).reason,
    )
    one.ended_at = timezone.now()
    one.save()
    _record(actor, one, one.state, one.note)


def follow_results(summaries: dict[int, Summary]) -> Iterator[Alert]:
    """Holds each live dispensation against its well's new result, in the transaction that stores it."""
    live = Dispensation.objects.filter(well__in=summaries, state__in=LIVE).select_related("well__field")
    for one in live.select_for_update(of=["self"]).order_by("pk"):
        now, then = summaries[one.well_id], one.assessment
        # An approval may have read a newer well than this result did.
        if now["revision"] < then["revision"]:
            continue
        now = verdicts.of_figures(one.well, now).laid_over(now)
        reasons = [
            f"'{name}' has failed since, or has another date."
            for key, name in _failures(now).items()
            if key not in _failures(then)
        ]
        if last_day(now) < last_day(then):
            reasons.append(f"The limit has come forward from {spoken(last_day(then))} to {spoken(last_day(now))}.")
        latest = latest_end(one.well, now)
        if latest < min(one.ends, last_day(now)):
            reasons.append(f"{_capped(one.well, now)}.")
        # A failure whose date was corrected is still open, and calls for a review.
        if {mode for mode, _ in _failures(now)}.isdisjoint(mode for mode, _ in _failures(then)):
            one.state, one.note, one.ended_at = "closed", "Its failures are no longer open.", timezone.now()
        elif reasons:
            if one.state == "approved" and (not one.review_reason or latest < one.ends):
                key = f"{one.pk}/review/{now['revision']}/{latest}"
                yield Alert(
                    well_id=one.well_id,
                    kind="dispensation",
                    key=key,
                    message=f"The dispensation needs review. {' '.join(reasons)}",
                )
            one.review_reason, one.ends = " ".join(reasons), min(one.ends, latest)
        one.save()


def on_caps_changed(wells: QuerySet[Well], **_: Any) -> None:
    """A new result holds each live dispensation against the new caps."""
    mark_changed(wells.filter(dispensations__state__in=LIVE).values_list("pk", flat=True))


def on_pressures_changed(ids: Sequence[int], **_: Any) -> None:
    """A pressure above its limit lowers the cap, but a reading calls for no new result by itself."""
    today = timezone.now().date()
    for some in batches(ids):
        live = Dispensation.objects.filter(well__in=Well.objects.filter(above_limit(), pk__in=some), state__in=LIVE)
        too_long = [
            one.well_id
            for one in live.select_related("well__field")
            if (one.ends - today).days > cap_for(one.well, "act")
        ]
        if too_long:
            with transaction.atomic():
                mark_changed(too_long)
