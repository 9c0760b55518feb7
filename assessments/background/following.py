"""What follows from a well's verdict, whenever its result or its annuli have changed."""

from collections.abc import Sequence

from django.db import transaction

from assessments.actions.following import follow_actions
from assessments.alerts import raising
from assessments.fleet.rows import rows_now
from assessments.history import noting
from wells.models import Well
from wells.revisions import batches


def follow(ids: Sequence[int], in_bulk: bool = False) -> None:
    """A well with no current result waits for one."""
    for some in batches(sorted(ids), 200):
        with transaction.atomic():
            # Whoever holds a well's lock is changing it, and its turn comes again.
            free = Well.objects.filter(pk__in=some).select_for_update(no_key=True, skip_locked=True)
            wells = Well.objects.filter(pk__in=list(free.values_list("pk", flat=True))).select_related("standing")
            rows = [row for row in rows_now(wells) if not row.stale]
            noting.note(rows)
            alerts = follow_actions(rows)
            for alert in alerts:
                alert.held = in_bulk
            raising.raise_alerts(alerts)
