import os
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from django.http import HttpRequest, HttpResponse
from prometheus_client import (
    CONTENT_TYPE_LATEST,
    REGISTRY,
    CollectorRegistry,
    Gauge,
    Histogram,
    Metric,
    generate_latest,
)
from prometheus_client.multiprocess import MultiProcessCollector
from prometheus_client.registry import Collector
from rest_framework.request import Request

from assessments.fleet.overview import Overview
from assessments.models import Alert, Delivery
from assessments.monitoring import health
from wells.api.base import Resource
from wells.models import Job, Role

_REQUESTS = Histogram("leakpath_request_seconds", "Time to answer, by class of status.", ["status"], registry=None)


def timed(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def respond(request: HttpRequest) -> HttpResponse:
        start, response = time.perf_counter(), get_response(request)
        _REQUESTS.labels(f"{response.status_code // 100}xx").observe(time.perf_counter() - start)
        return response

    return respond


class _RequestTimes(Collector):
    """Of all the server's processes."""

    def collect(self) -> Iterable[Metric]:
        if folder := os.environ.get("PROMETHEUS_MULTIPROC_DIR"):
            return MultiProcessCollector.merge(map(str, Path(folder).glob("histogram_*.db")))
        return _REQUESTS.collect()


class Metrics(Resource):
    schema = None

    def get(self, request: Request) -> HttpResponse:
        self.actor.require_company_wide(Role.VIEWER)
        registry, found = CollectorRegistry(), health.report()
        wells = Gauge("leakpath_wells", "Wells, by the dashboard's counts.", ["flag"], registry=registry)
        for flag, count in Overview(self.wells).counts.items():
            wells.labels(flag).set(count)
        figures: dict[str, tuple[str, Any]] = {
            "healthy": ("1 unless /healthz names a problem.", not found["problems"]),
            "queue_length": ("Messages waiting for a worker.", found["queue_length"]),
            "last_sweep_seconds": ("Age of the last sweep.", found["last_sweep_seconds"]),
            "oldest_stale_well_seconds": (
                "How long a well has lacked a current result.",
                found["oldest_stale_well_seconds"] or 0,
            ),
            "feeds_stopped": ("Feeds with a tag that has stopped.", found["feeds_stopped"]),
            "jobs_waiting": ("Jobs queued or running.", Job.objects.filter(state__in=("queued", "running")).count()),
            "alerts_unacknowledged": (
                "Alerts that no one has acknowledged.",
                Alert.objects.told().filter(acknowledged_at=None).count(),
            ),
            "deliveries_failing": (
                "Mails and webhooks of the last week that have not got through.",
                Delivery.objects.exclude(error="").count(),
            ),
        }
        for name, (meaning, value) in figures.items():
            if value is not None:
                Gauge(f"leakpath_{name}", meaning, registry=registry).set(value)
        registry.register(_RequestTimes())
        return HttpResponse(generate_latest(registry) + generate_latest(REGISTRY), CONTENT_TYPE_LATEST)
