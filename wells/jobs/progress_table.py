"""How far each running job is. A handler's open transaction would hide that from readers, so it is kept in memory."""

import threading
from typing import Any

# A job's id, then its share done; an id of zero is a free place. A server's processes put shared memory here.
slots: Any = [0.0] * 32

_writing = threading.Lock()


def _place_of(pk: int) -> int | None:
    return next((place for place in range(0, len(slots), 2) if slots[place] == pk), None)


def note_progress(pk: int, share_done: float) -> None:
    with _writing:
        place = _place_of(pk)
        if place is not None or (place := _place_of(0)) is not None:
            slots[place + 1], slots[place] = share_done, pk


def forget_progress(pk: int) -> None:
    with _writing:
        if (place := _place_of(pk)) is not None:
            slots[place] = 0


def noted_progress(pk: int, otherwise: float) -> float:
    place = _place_of(pk)
    return otherwise if place is None else slots[place + 1]
