"""Notices when a well's verdict changes, and records why."""

from collections.abc import Collection, Sequence
from datetime import date

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.db.models.functions import Least
from django.utils import timezone

from assessments.fleet.rows import Row
from assessments.models import Filling, NotedVerdict, VerdictChange
from assessments.results import staleness, verdicts
from assessments.results.causes import causes
from assessments.results.wording import VERDICTS
from wells.models import Well
from wells.revisions import batches
from wells.touches import touch


@transaction.atomic
def call_for_filling(wells: Sequence[int], day: date | None = None) -> None:
    touch(wells)
    for some in batches(wells):
        Filling.objects.filter(pk__in=some).update(
            refill_on=Least("refill_on", day or timezone.now().date()), calls=F("calls") + 1
        )


def unnoted() -> QuerySet[Well]:
    """Wells with a current verdict that differs from the one last noted."""
    current = Well.objects.exclude(staleness.stale_condition()).alias(rank=verdicts.rank())
    return current.filter(Q(noted=None) | ~Q(noted__rank=F("rank")))


def _reason(old: NotedVerdict, verdict: verdicts.Verdict) -> str:
    if verdict.rank < old.rank:
        return verdict.reasons[0]
    gone = [message for key, message in old.reasons if key not in verdict.by_key]
    return f"No longer: {gone[0]}" if gone else "".join(verdict.reasons[:1])


def note(rows: Collection[Row]) -> None:
    """The wells are locked, and each row is current."""
    now, old = timezone.now(), NotedVerdict.objects.in_bulk([row.well.pk for row in rows])
    changed = [row for row in rows if row.well.pk in old and old[row.well.pk].rank != row.verdict.rank]
    why = causes({row.well: old[row.well.pk].at for row in changed})
    VerdictChange.objects.bulk_create(
        VerdictChange(
            well=row.well,
            at=now,
            before=list(VERDICTS)[old[row.well.pk].rank],
            after=row.verdict.name,
            reason=_reason(old[row.well.pk], row.verdict),
            cause=why[row.well.pk],
        )
        for row in changed
    )
    if changed:
        call_for_filling([row.well.pk for row in changed])
    NotedVerdict.objects.bulk_create(
        [
            NotedVerdict(
                well_id=row.well.pk,
                rank=row.verdict.rank,
                reasons=[[key, finding.message] for key, finding in row.verdict.by_key.items()],
                at=now,
            )
            for row in rows
        ],
        update_conflicts=True,
        unique_fields=["well"],
        update_fields=["rank", "reasons", "at"],
    )
