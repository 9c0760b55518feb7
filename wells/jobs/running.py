"""Background jobs. ``settings.JOB_HANDLERS`` names the function that does each kind."""

import logging
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import InterfaceError, OperationalError, transaction
from django.db.models import F, Q, QuerySet
from django.dispatch import Signal
from django.http import Http404
from django.utils import timezone
from django.utils.module_loading import import_string

from riskengine import InputError
from wells.actors import Actor, ConflictError
from wells.jobs.progress_table import forget_progress, note_progress, noted_progress
from wells.models import Job, Upload, User

logger = logging.getLogger(__name__)

job_queued = Signal()
MOST_ATTEMPTS = 3
MOST_FOR_A_USER = 4
KEPT_FOR = timedelta(days=7)
# Work that waits in one lane holds up no other. A light job takes a second or two at most.
LIGHT, IMPORTS, PREVIEWS, ANALYSIS = LANES = ("light", "imports", "previews", "analysis")


class TooManyJobsError(InputError):
    """The user's share of heavy work is taken."""


class _TakenOverError(Exception):
    """The job was cancelled, or another worker has it now."""


def progress_of(job: Job) -> float:
    return 1 if job.state == "done" else noted_progress(job.pk, job.progress)


def while_in_hand(job: Job) -> QuerySet[Job]:
    """The job's row, until this attempt ends, is cancelled or is taken over."""
    return Job.objects.filter(pk=job.pk, attempt=job.attempt, state="running")


def show_life(job: Job) -> None:
    """For other processes. It may wait its turn: the job itself can be holding the lock."""
    if settings.REDIS_URL:
        with suppress(OperationalError):
            while_in_hand(job).update(alive_at=timezone.now(), progress=progress_of(job))


class Run:
    """One attempt at a job, as its handler sees it."""

    def __init__(self, job: Job, on_progress: Callable[[int, float], None]) -> None:
        self.id, self.arguments, self.actor = job.pk, job.arguments, Actor(job.user, job.via)
        self._mine, self._on_progress = while_in_hand(job), on_progress

    def report(self, share_done: float) -> None:
        self._on_progress(self.id, share_done)

    def finish(self, result: Any) -> None:
        """Call it inside the transaction that stores the work, which then happens exactly once."""
        if not self._mine.update(state="done", progress=1, result=result, alive_at=timezone.now()):
            raise _TakenOverError


def unfinished(user: User | None) -> QuerySet[Job]:
    return Job.objects.filter(user=user, state__in=("queued", "running"))


def has_room(user: User | None) -> bool:
    return user is None or unfinished(user).exclude(lane=LIGHT).count() < MOST_FOR_A_USER


@transaction.atomic
def start(actor: Actor, kind: str, arguments: dict[str, Any], lane: str = ANALYSIS) -> Job:
    if actor.user and lane != LIGHT:
        # Requests that come at once are counted one after the other.
        User.objects.select_for_update(no_key=True).get(pk=actor.user.pk)
        if not has_room(actor.user):
            raise TooManyJobsError(f"You have {MOST_FOR_A_USER} heavy jobs under way. Wait for one, or cancel one.")
    job = Job.objects.create(kind=kind, arguments=arguments, user=actor.user, via=actor.via, lane=lane)
    transaction.on_commit(lambda: job_queued.send(None, id=job.pk, lane=lane), robust=True)
    return job


def _cancel(rows: QuerySet[Job], reason: str) -> bool:
    return bool(rows.filter(state__in=("queued", "running")).update(state="failed", cancelled=True, error=reason))


def cancel(job: Job) -> None:
    _cancel(Job.objects.filter(pk=job.pk), "Cancelled. Nothing was stored.")
    job.refresh_from_db()
    if not job.cancelled:
        raise ConflictError("The work had ended already.")


def waiting() -> QuerySet[Job]:
    """Without workers one thread runs each lane, so any job that it finds running was cut off."""
    silence = timedelta(seconds=max(2 * settings.SWEEP_SECONDS, 8) if settings.REDIS_URL else 0)
    return Job.objects.filter(Q(state="queued") | Q(state="running", alive_at__lte=timezone.now() - silence))


@transaction.atomic
def claim(pk: int) -> Job | None:
    if not waiting().filter(pk=pk).update(state="running", attempt=F("attempt") + 1, alive_at=timezone.now()):
        return None
    return Job.objects.select_related("user").get(pk=pk)


def perform(job: Job, on_progress: Callable[[int, float], None] = note_progress) -> None:
    mine = while_in_hand(job)
    try:
        if job.attempt > MOST_ATTEMPTS:
            raise InputError("The work was cut off again and again, and nothing was stored.")
        if job.user and not job.user.is_active:
            _cancel(mine, "The user who started this has been deactivated.")
            return
        import_string(settings.JOB_HANDLERS[job.kind])(Run(job, on_progress))
    except _TakenOverError:
        pass
    except (OperationalError, InterfaceError):
        logger.warning("Job %s was cut off, and is left to another attempt", job.pk)
    except InputError as error:
        refusal = {"problems": list(map(vars, error.problems)), "is_conflict": isinstance(error, ConflictError)}
        mine.update(state="failed", error=str(error), refusal=refusal, alive_at=timezone.now())
    except (PermissionDenied, Http404) as error:
        mine.update(state="failed", error=str(error))
    except Exception as error:
        logger.exception("Job %s failed", job.pk)
        reason = f"The work failed ({type(error).__name__}) and nothing was stored. The server's log has more."
        mine.update(state="failed", error=reason)
    finally:
        forget_progress(job.pk)


def run(pk: int) -> None:
    if job := claim(pk):
        perform(job)


def run_waiting() -> None:
    for pk in list(waiting().order_by("pk").values_list("pk", flat=True)):
        run(pk)


def forget_old() -> None:
    for model in (Job, Upload):
        if (old := model.objects.filter(created_at__lt=timezone.now() - KEPT_FOR)).exists():
            old.delete()
