"""A lane runs its jobs one at a time. Heavy ones run in a process apart, which can be stopped at any moment and
takes no time from the server's threads."""

import multiprocessing
import os
import time
from collections.abc import Callable
from typing import Any

from wells.jobs import helper_process, progress_table, running
from wells.models import Job

_WATCH_SECONDS = 0.25
_IDLE_SECONDS = 300


class Lane:
    def __init__(self, name: str, after_each: Callable[[], None] = lambda: None) -> None:
        self.name, self._after_each = name, after_each
        self._process: Any = None
        self._pipe: Any = None
        # When each user's last job here ended.
        self._served: dict[int | None, float] = {}

    def next_job(self) -> int | None:
        """Users take turns, so that one's many jobs do not keep another's waiting."""
        jobs = running.waiting().filter(lane=self.name).values_list("pk", "user_id")
        first = min(jobs, key=lambda job: (self._served.get(job[1], 0), job[0]), default=None)
        return first[0] if first else None

    def run_waiting(self) -> None:
        while (pk := self.next_job()) is not None:
            if job := running.claim(pk):
                if self.name == running.LIGHT:
                    running.perform(job)
                else:
                    self._run_apart(job)
                self._served[job.user_id] = time.monotonic()
                self._after_each()
        if time.monotonic() - max(self._served.values(), default=0) > _IDLE_SECONDS:
            self.stop()

    def _run_apart(self, job: Job) -> None:
        has_ended = False
        try:
            self._start()
            self._pipe.send((job.pk, job.attempt))
            has_ended = self._watch(job)
        except (EOFError, OSError):
            # The process died, perhaps for want of memory. The job is tried again, a few times.
            running.while_in_hand(job).update(state="queued")
        finally:
            progress_table.forget_progress(job.pk)
            if not has_ended:
                self.stop()

    def _watch(self, job: Job) -> bool:
        """Shows the job's progress and that it is alive. False if it must be stopped."""
        looked = shown = time.monotonic()
        while True:
            if self._pipe.poll(_WATCH_SECONDS):
                if (share := self._pipe.recv()) is None:
                    return True
                progress_table.note_progress(job.pk, share)
            if time.monotonic() - looked < _WATCH_SECONDS:
                continue
            looked = time.monotonic()
            if Job.objects.filter(pk=job.pk).exclude(attempt=job.attempt, cancelled=False).exists():
                return False
            if looked - shown > 1:
                shown = looked
                running.show_life(job)

    def _start(self) -> None:
        if self._process and self._process.is_alive():
            return
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        # An import may hold a lock, so it must not be kept off the processor.
        gives_way = self.name != running.IMPORTS and hasattr(os, "nice")
        self._process = context.Process(target=helper_process.main, args=(theirs, gives_way), daemon=True)
        self._process.start()
        theirs.close()

    def stop(self) -> None:
        if self._process:
            self._process.kill()
            self._process.join()
            self._process = None
