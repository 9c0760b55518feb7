"""Lets any process learn cheaply which wells may have changed since it last looked.

Wells fall into blocks by their ids. Whatever changes how a well is listed adds a random token to its block, in the same
transaction, and a block's stamp is the sum of its tokens. Rows are only added, so writers never wait for each other,
and neither the order of commits nor a rollback or a restored backup can bring an old stamp back with other data.
"""

import secrets
from collections import Counter
from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.db.models import Count, Sum

from wells.models import Touch, Well

BLOCK_SIZE = 1000
EVERY_BLOCK = -1


def _touch_blocks(blocks: Iterable[int]) -> None:
    Touch.objects.bulk_create(Touch(block=block, token=1 + secrets.randbits(31)) for block in set(blocks))


def touch(wells: Iterable[int]) -> None:
    _touch_blocks(pk // BLOCK_SIZE for pk in wells)


def touch_all(**_: Any) -> None:
    _touch_blocks([EVERY_BLOCK])


def on_well_saved(instance: Well, **_: Any) -> None:
    touch([instance.pk])


def stamps() -> dict[int, int]:
    return dict(Touch.objects.values_list("block").annotate(Sum("token")))


@transaction.atomic
def gather() -> None:
    """Leaves one row for each block, and every stamp as it was."""
    crowded = Touch.objects.values("block").annotate(rows=Count("pk")).filter(rows__gt=1).values("block")
    rows = list(Touch.objects.filter(block__in=crowded).select_for_update(skip_locked=True)[:20_000])
    sums: Counter[int] = Counter()
    for row in rows:
        sums[row.block] += row.token
    Touch.objects.filter(pk__in=[row.pk for row in rows]).delete()
    Touch.objects.bulk_create(Touch(block=block, token=token) for block, token in sums.items())
