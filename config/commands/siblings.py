"""Further server processes on the same sockets, since one Python process keeps only one core busy.

The first process also does the background work. Its siblings only answer requests, and tell it what work they leave.
"""

import logging
import multiprocessing
import os
import signal
import socket
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

from config.commands.database import open_database
from config.commands.listening import server_on
from config.memory import collect_less_often, fit_address_limit

logger = logging.getLogger(__name__)

# Each holds up to 16 connections, and PostgreSQL allows 100 unless told otherwise.
_MOST_BY_DEFAULT = 4
_RESTART_SECONDS = 5


def default_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_BY_DEFAULT)


def _serve(sockets: list[socket.socket], pipe: Connection, progress: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    fit_address_limit()
    collect_less_often()
    open_database(migrate=False, connect=False)
    from assessments.background import dispatch
    from wells.jobs import helper_process, progress_table

    threading.Thread(target=helper_process.end_with_parent, daemon=True).start()
    sending = threading.Lock()

    def wake(work: str) -> None:
        with sending:
            pipe.send(work)

    progress_table.slots = progress
    dispatch.leave_work_to(wake)
    server = server_on(sockets)
    dispatch.start_warming()
    server.run()


def _keep_one(sockets: list[socket.socket], progress: Any, wake: Callable[[str], None]) -> None:
    context = multiprocessing.get_context("spawn")
    while True:
        ours, theirs = context.Pipe(duplex=False)
        process = context.Process(target=_serve, args=(sockets, theirs, progress), daemon=True)
        process.start()
        theirs.close()
        with suppress(EOFError, OSError), ours:
            while True:
                wake(ours.recv())
        time.sleep(_RESTART_SECONDS)
        if not threading.main_thread().is_alive():
            return
        process.join()
        logger.warning("A server process ended (exit code %s). Another is started.", process.exitcode)


def start(count: int, sockets: list[socket.socket]) -> None:
    from assessments.background import dispatch
    from wells.jobs import progress_table

    progress_table.slots = multiprocessing.get_context("spawn").RawArray("d", progress_table.slots)
    for _ in range(count):
        threading.Thread(target=_keep_one, args=(sockets, progress_table.slots, dispatch.wake), daemon=True).start()
