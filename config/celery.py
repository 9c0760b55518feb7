import os

from celery import Celery
from celery.schedules import crontab
from django.conf import settings

from wells.redis_address import broker_url

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

app = Celery("leakpath", include=["assessments.tasks"])
app.conf.update(
    broker_url=broker_url(settings.REDIS_URL),
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={
        # A worker empties its queues in the order named, so a logged event passes a fleet-wide run.
        "queue_order_strategy": "priority",
        # Acknowledging a task on a connection that was lost meanwhile crashes the worker. The sweep makes up for any loss.
        "ack_emulation": False,
        "socket_connect_timeout": 2,
        "socket_timeout": 10,
    },
    task_queues={"urgent": {}, "bulk": {}},
    task_default_queue="urgent",
    task_ignore_result=True,
    task_acks_late=True,
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    beat_schedule_filename=str(settings.DATA_DIR / "beat-schedule"),
    beat_schedule={
        "sweep": {
            "task": "assessments.tasks.sweep",
            "schedule": settings.SWEEP_SECONDS,
            "options": {"expires": settings.SWEEP_SECONDS},
        },
        "new day": {"task": "assessments.tasks.sweep", "schedule": crontab(minute=0, hour=0)},
    },
)
app.set_default()
