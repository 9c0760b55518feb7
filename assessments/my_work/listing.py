"""A person's actions and approvals, and the tests that fall due in their fields."""

from dataclasses import dataclass
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from assessments.actions import keeping
from assessments.dispensations.deciding import awaiting_approval
from assessments.models import Action, Dispensation, DueTest
from assessments.tests_due.listing import due_tests
from wells.models import User, Well

TESTS_WITHIN_DAYS = 14


@dataclass(frozen=True)
class MyWork:
    actions: QuerySet[Action]
    approvals: QuerySet[Dispensation]
    tests: QuerySet[DueTest]


def work_of(user: User) -> MyWork:
    soon = timezone.now().date() + timedelta(TESTS_WITHIN_DAYS)
    return MyWork(
        keeping.visible_to(user).filter(owner=user, state="open"),
        awaiting_approval(user),
        due_tests(Well.objects.visible_to(user)).filter(due__lte=soon),
    )
