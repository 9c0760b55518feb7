"""The process in which a lane's heavy jobs run. It is sent a job, and sends back its progress and then None."""

import multiprocessing
import os
import signal
import threading
from contextlib import suppress
from multiprocessing.connection import Connection

import django
from django.db import close_old_connections

_NICENESS = 10


def end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def main(pipe: Connection, gives_way: bool) -> None:
    threading.Thread(target=end_with_parent, daemon=True).start()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    django.setup()
    if gives_way:
        os.nice(_NICENESS)
    from wells.jobs import running
    from wells.models import Job

    with suppress(EOFError):
        while True:
            pk, attempt = pipe.recv()
            close_old_connections()
            for job in Job.objects.select_related("user").filter(pk=pk, attempt=attempt):
                running.perform(job, lambda _, share: pipe.send(share))
            pipe.send(None)
