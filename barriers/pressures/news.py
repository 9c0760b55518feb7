"""Tells higher layers that what a well's annuli say may have changed. Readings and limits raise no revision."""

from collections.abc import Iterable

from django.db import transaction
from django.dispatch import Signal

from wells.touches import touch

annuli_changed = Signal()


def tell_of_change(wells: Iterable[int], alters_past: bool = False) -> None:
    """Heard once the change is committed."""
    if ids := sorted(set(wells)):
        touch(ids)
        transaction.on_commit(lambda: annuli_changed.send(None, ids=ids, alters_past=alters_past), robust=True)
