"""Where background work runs: in Celery workers when Redis is configured, else in this process.

The database is the truth and a message is a hint: the sweep finds whatever a lost message leaves undone.
Recomputing, the fleet's past, the delivery of alerts, each feed and each lane of jobs have a thread or process each,
so none waits for another.
"""

import logging
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from django.conf import settings
from django.db import Error, close_old_connections, connection

from assessments import tasks
from assessments.alerts import delivery
from assessments.background import backfill, feeding, following, recompute, warming
from assessments.background.stand_in import StandIn
from assessments.history import noting
from wells.jobs import awaiting, running
from wells.jobs.lanes import Lane

logger = logging.getLogger(__name__)

_publisher = ThreadPoolExecutor(1, "publisher")
_unsent = threading.Semaphore(100)
_wanted = {work: threading.Event() for work in ("sweep", "delivery", "backfill", *running.LANES)}
_wake_elsewhere: Callable[[str], None] | None = None
_WORKER_POLL_SECONDS = 0.4
_DAY_SECONDS = 86_400


def wake(work: str) -> None:
    if _wake_elsewhere:
        _wake_elsewhere(work)
    else:
        _wanted[work].set()


def leave_work_to(wake_other: Callable[[str], None]) -> None:
    """For a server process whose background work another one does."""
    global _wake_elsewhere
    _wake_elsewhere, awaiting.lanes_are_running = wake_other, True


def publish(task: Any, *arguments: Any) -> None:
    """From another thread, so that a dead or slow broker never holds up a request."""

    def send() -> None:
        try:
            task.apply_async(arguments)
        except Exception as error:
            logger.warning("The queue cannot be reached (%s). The sweep will catch up.", error)
        finally:
            _unsent.release()

    if _unsent.acquire(blocking=False):
        _publisher.submit(send)


def on_wells_changed(ids: Sequence[int], **_: Any) -> None:
    if settings.REDIS_URL and len(ids) <= recompute.BATCH:
        publish(tasks.recompute_wells, list(ids))
    elif settings.REDIS_URL:
        publish(tasks.sweep)
    elif len(ids) <= recompute.BATCH:
        recompute.recompute(ids)
        wake("backfill")
    else:
        wake("sweep")


def on_annuli_changed(ids: Sequence[int], alters_past: bool, **_: Any) -> None:
    following.follow(ids)
    if alters_past:
        noting.call_for_filling(ids)
    wake("backfill")


def on_job_queued(lane: str, **_: Any) -> None:
    wake(lane)


def on_alerts_raised(**_: Any) -> None:
    wake("delivery")


def _repeat(work: Callable[[], None], wanted: threading.Event, seconds: float) -> None:
    while True:
        wanted.clear()
        try:
            close_old_connections()
            work()
        except Error as error:
            logger.warning("The database cannot be used (%s). Background work will be tried again.", error)
            time.sleep(1)
        except Exception:
            logger.exception("Background work failed, and will be tried again")
        # Every result grows stale at midnight UTC, so no round waits beyond it.
        wanted.wait(min(seconds, _DAY_SECONDS - time.time() % _DAY_SECONDS))


def _start(work: Callable[[], None], wanted: threading.Event, seconds: float) -> None:
    threading.Thread(target=_repeat, args=(work, wanted, seconds), daemon=True).start()


def _follow_job() -> None:
    """Signals that were sent in another process are not heard here."""
    wake("sweep")
    wake("delivery")


def _start_lanes_and_delivery(seconds: float) -> None:
    _start(delivery.deliver, _wanted["delivery"], seconds)
    _start(backfill.backfill, _wanted["backfill"], min(settings.SWEEP_SECONDS, 10))
    for name in running.LANES:
        lane = Lane(name, _follow_job) if name == running.IMPORTS else Lane(name)
        _start(lane.run_waiting, _wanted[name], seconds)


def _start_feeds() -> None:
    _start(feeding.Feeder().start_due, threading.Event(), feeding.LOOK_SECONDS)


def start_warming() -> None:
    """In each process that answers requests, since each remembers its own sums."""
    warmer = warming.Warmer()

    def check() -> None:
        try:
            warmer.check()
        finally:
            # PostgreSQL's connections are few, and this thread is nearly always idle.
            connection.close()

    _start(check, threading.Event(), warming.LOOK_SECONDS)


def start_embedded() -> None:
    awaiting.lanes_are_running = True
    _start(tasks.sweep, _wanted["sweep"], settings.SWEEP_SECONDS)
    _start_lanes_and_delivery(settings.SWEEP_SECONDS)
    _start_feeds()


def start_in_worker() -> None:
    """Beside Celery's pool, which is thereby left to recomputing alone."""
    _start_lanes_and_delivery(_WORKER_POLL_SECONDS)
    _start_feeds()
    _start(StandIn().check, threading.Event(), min(settings.SWEEP_SECONDS, 5))
