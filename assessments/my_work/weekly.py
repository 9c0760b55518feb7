"""The weekly mail. It is written as it is sent, so that one that was held up does not tell of last week."""

from collections.abc import Callable, Iterator
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models import QuerySet
from django.utils import timezone

from assessments.actions.listing import is_stale
from assessments.history.changes import changes_since
from assessments.models import Action, Delivery, Dispensation, DueTest, VerdictChange
from assessments.my_work.listing import TESTS_WITHIN_DAYS, work_of
from assessments.results import staleness
from assessments.results.wording import VERDICTS
from riskengine.support.spelling import counted, spoken
from wells.models import User, Well

_MOST_IN_A_PART = 30
_DOUBT = " The well has no current result."


def queue_mails() -> None:
    """From the first sweep of each week, in UTC, that finds the figures current."""
    if not settings.EMAIL_HOST:
        return
    today = timezone.now().date()
    monday = today - timedelta(today.weekday())
    served = Delivery.objects.filter(week=monday).values("user")
    readers = User.objects.filter(is_active=True, weekly_mail=True).exclude(email="").exclude(pk__in=served)
    if readers and not staleness.awaited().exists():
        Delivery.objects.bulk_create(
            [Delivery(user=one, week=monday, alerts=[]) for one in readers], ignore_conflicts=True
        )


def _action(one: Action) -> str:
    flag = f" The limit comes first, on {spoken(one.limit_date)}." if one.limit_date and one.limit_comes_first else ""
    doubt = _DOUBT * is_stale(one)
    return f"{one.well}: {one}\n  {'Overdue since' if one.overdue else 'Due on'} {spoken(one.due)}.{flag}{doubt}"


def _approval(one: Dispensation) -> str:
    return f"{one.well}: a dispensation to {spoken(one.ends)}, asked by {one.requested_by}. {one.review_reason}".strip()


def _test(one: DueTest) -> str:
    doubt = _DOUBT * (staleness.status_of(one.well) != "current")
    return f"{one.well}: {one.name}, {'overdue since' if one.days_overdue else 'due on'} {spoken(one.due)}.{doubt}"


def _change(one: VerdictChange) -> str:
    return f"{one.well}: {VERDICTS[one.before]} to {VERDICTS[one.after]}, on {spoken(one.at)}. {one.reason}"


def _part(title: str, rows: QuerySet[Any], told: Callable[[Any], str]) -> Iterator[str]:
    if count := rows.count():
        rest = [f"And {count - _MOST_IN_A_PART:,} more."] * (count > _MOST_IN_A_PART)
        yield "\n".join([f"{title} ({count:,})", *(f"- {told(row)}" for row in rows[:_MOST_IN_A_PART]), *rest])


def send_mail(user: User, **_: Any) -> None:
    """Nothing is sent when there is nothing to tell."""
    work, today = work_of(user), timezone.now().date()
    parts = [
        *_part("Waiting for your approval", work.approvals, _approval),
        *_part("Your actions", work.actions, _action),
        *_part(f"Tests due within {TESTS_WITHIN_DAYS} days", work.tests, _test),
        *_part("Changed since last week", changes_since(Well.objects.visible_to(user), today - timedelta(7)), _change),
    ]
    if parts and user.is_active:
        counts = (("approval", work.approvals), ("action", work.actions), ("test", work.tests))
        subject = f"Leakpath: your week: {', '.join(counted(rows.count(), noun) for noun, rows in counts)}"
        link = f" {settings.PUBLIC_URL}/work/" if settings.PUBLIC_URL else ""
        closing = f"As of {spoken(today)}. Open the well before you decide.{link}"
        EmailMessage(subject, "\n\n".join([*parts, closing]), to=[user.email]).send()
