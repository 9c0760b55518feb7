"""Keeps a server process's sums over the whole fleet up to date, so that no request has to read every well.

It only asks what the dashboard asks. Whether a sum is current is still decided at each request, by ``remembering``.
"""

import time

from django.utils import timezone

from assessments.fleet.indicators import Period
from assessments.fleet.marks import marks
from assessments.fleet.outlook import outlook
from assessments.fleet.overview import Overview
from assessments.history.trend import trend
from assessments.results import staleness
from wells import touches
from wells.models import Well

LOOK_SECONDS = 10
# Feeds can touch every block every minute, and the sums must not then take the processor from everything else.
_REST_OVER_WORK = 20


class Warmer:
    def __init__(self) -> None:
        self._summed: object = None
        self._rests_until = 0.0

    def check(self) -> None:
        if time.monotonic() < self._rests_until:
            return
        started, state = time.thread_time(), (timezone.now().date(), touches.stamps())
        # Results that are on their way, as after midnight, would undo the work.
        if state == self._summed or staleness.awaited().exists():
            return
        wells = Well.objects.all()
        Overview(wells)
        marks(wells)
        trend(wells, Period())
        outlook(wells)
        self._summed = state
        self._rests_until = time.monotonic() + _REST_OVER_WORK * (time.thread_time() - started)
