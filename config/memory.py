"""How a process uses its memory."""

import ctypes
import gc
import sys
import threading

_M_ARENA_MAX = -8
_STACK_BYTES = 4 << 20


def fit_address_limit() -> None:
    """Keeps threads from reserving addresses that a small machine does not allow."""
    if sys.platform != "linux":
        return
    import resource

    if resource.getrlimit(resource.RLIMIT_AS)[0] == resource.RLIM_INFINITY:
        return
    threading.stack_size(_STACK_BYTES)
    # glibc gives each thread a heap of its own, and reserves 64 MB for it.
    if set_option := getattr(ctypes.CDLL(None), "mallopt", None):
        set_option(_M_ARENA_MAX, 1)


def collect_less_often() -> None:
    """By default Python looks for cycles after every 700 new objects, which takes a fifth of Django's time to start."""
    gc.set_threshold(30_000)
