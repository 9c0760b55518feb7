"""One import raises one alert in each field, which stands for all that it caused there."""

from collections import Counter, defaultdict
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from assessments.alerts.raising import KINDS, alerts_raised
from assessments.models import Alert
from assessments.results import staleness
from riskengine.support.spelling import counted
from wells.models import AuditEntry
from wells.revisions import batches

# The summary waits for the import's wells to be recomputed, but no longer than this.
LONGEST_WAIT = timedelta(minutes=2)
_MOST_NAMED = 5


def _gravity(alert: Alert) -> tuple[int, int]:
    standing = staleness.standing_of(alert.well)
    return list(KINDS).index(alert.kind), (standing.urgency or 0) if standing else 0


def _summary(cause: AuditEntry, parts: list[Alert]) -> Alert:
    gravest_first = sorted(parts, key=_gravity)
    wells = list(dict.fromkeys(alert.well.name for alert in gravest_first))
    counts = ", ".join(
        f"{KINDS[kind].lower()} ({count:,})" for kind, count in Counter(a.kind for a in gravest_first).items()
    )
    named = ", ".join(wells[:_MOST_NAMED]) + f" and {len(wells) - _MOST_NAMED:,} more" * (len(wells) > _MOST_NAMED)
    first = gravest_first[0]
    message = f"{cause.summary.rpartition(':')[0]} raised {counted(len(parts), 'alert')}: {counts}. Wells: {named}. The first, {first.well}: {first.message}"
    return Alert.objects.create(well=first.well, kind="import", key=f"{cause.pk}/{first.pk}", message=message)


@transaction.atomic
def _summarise_import(entry: int) -> None:
    waiting = Alert.objects.filter(of_import=entry, summary=None).select_related("well__standing").order_by("pk")
    by_field = defaultdict(list)
    for alert in waiting.select_for_update(of=["self"]):
        by_field[alert.well.field_id].append(alert)
    for parts in by_field.values():
        if len(parts) == 1:
            Alert.objects.filter(pk=parts[0].pk).update(of_import=None, held=False)
            continue
        summary = _summary(AuditEntry.objects.get(pk=entry), parts)
        for some in batches(parts):
            Alert.objects.filter(pk__in=[alert.pk for alert in some]).update(summary=summary, dispatched=True)
    transaction.on_commit(lambda: alerts_raised.send(None), robust=True)


def summarise(**_: object) -> None:
    waiting = Alert.objects.filter(dispatched=False).exclude(of_import=None).order_by("-pk")
    for entry, first_raised in dict(waiting.values_list("of_import", "raised_at")).items():
        unfinished = staleness.awaited().filter(changed_in=entry)
        if entry and (first_raised < timezone.now() - LONGEST_WAIT or not unfinished.exists()):
            _summarise_import(entry)
