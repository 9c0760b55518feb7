"""The periodic round that finds whatever is left undone."""

from collections.abc import Callable, Sequence

from django.db.models import F
from django.utils import timezone

from assessments.alerts import raising
from assessments.background import recompute
from assessments.background.following import follow
from assessments.background.rolling import roll_forward
from assessments.fleet import listing
from assessments.history import noting
from assessments.models import Delivery
from assessments.my_work import weekly
from assessments.results import staleness
from barriers.pressures.examining import examine_what_is_left
from wells import touches
from wells.jobs import running
from wells.models import Well
from wells.retries import receipts
from wells.revisions import batches


def recompute_here(ids: Sequence[int]) -> None:
    recompute.recompute(ids, in_bulk=True)


def sweep(recompute_batch: Callable[[Sequence[int]], None] = recompute_here) -> None:
    """Rolls the quiet wells forward, and solves every other stale one, the most urgent first."""
    running.forget_old()
    receipts.forget_old()
    touches.gather()
    Delivery.objects.filter(next_attempt=None, created_at__lt=timezone.now() - running.KEPT_FOR).delete()
    raising.raise_for_passing_time()
    roll_forward()
    for batch in batches(list(listing.ordered(staleness.stale_wells()).values_list("pk", flat=True)), recompute.BATCH):
        recompute_batch(batch)
    examine_what_is_left()
    # A result that was stored just before a crash has not been followed.
    unfollowed = Well.objects.filter(noted__at__lt=F("standing__computed_at"))
    follow(list({*noting.unnoted().values_list("pk", flat=True), *unfollowed.values_list("pk", flat=True)}))
    weekly.queue_mails()
