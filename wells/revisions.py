"""Marks wells as changed. Higher layers listen, and recompute once the change is committed."""

from collections.abc import Iterable, Iterator, Sequence
from contextvars import ContextVar
from typing import TypeVar

from django.db import transaction
from django.db.models import F
from django.dispatch import Signal
from django.http import Http404
from django.utils import timezone

from wells.actors import Actor, ConflictError
from wells.models import Role, Well
from wells.touches import touch

wells_changed = Signal()
import_stored = Signal()

# The audit entry of the import that is being stored. What it causes is told in one alert.
current_import: ContextVar[int | None] = ContextVar("current_import", default=None)

T = TypeVar("T")


def batches(items: Sequence[T], size: int = 500) -> Iterator[Sequence[T]]:
    return (items[start : start + size] for start in range(0, len(items), size))


def lock_wells(actor: Actor, ids: Iterable[int]) -> list[Well]:
    """Fresh rows that no one else can change until commit. A fixed order rules out deadlock."""
    actor.require(Role.ENGINEER)
    wanted = sorted(set(ids))
    rows = Well.objects.visible_to(actor.user).select_related("field").select_for_update(of=["self"], no_key=True)
    wells = [well for batch in batches(wanted) for well in rows.filter(pk__in=batch).order_by("pk")]
    if len(wells) < len(wanted):
        raise Http404("There is no such well.")
    touch(wanted)
    return wells


def lock_well(actor: Actor, well: Well, version: int | None = None) -> Well:
    (locked,) = lock_wells(actor, [well.pk])
    if version is not None and version != locked.version:
        raise ConflictError(f"Someone changed {locked.name} after you opened it, so nothing was saved.", "version")
    return locked


def mark_changed(ids: Iterable[int], edited: bool = False) -> None:
    changed = sorted(set(ids))
    for batch in batches(changed):
        Well.objects.filter(pk__in=batch).update(
            revision=F("revision") + 1,
            version=F("version") + int(edited),
            changed_at=timezone.now(),
            changed_in=current_import.get(),
        )
    touch(changed)
    transaction.on_commit(lambda: wells_changed.send(None, ids=changed), robust=True)
