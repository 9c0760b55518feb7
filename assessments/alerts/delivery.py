"""Sends alerts by mail and webhook. Whatever is waiting goes in one message, which makes a bulk import a digest."""

import logging
from datetime import timedelta
from http.client import HTTPException
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import F
from django.dispatch import Signal
from django.utils import timezone

from assessments.alerts import formats, posting, summaries
from assessments.alerts.formats import digest
from assessments.models import Alert, Delivery, Webhook
from assessments.results import staleness
from wells.models import User
from wells.revisions import batches

logger = logging.getLogger(__name__)

# Its receiver writes and sends the mail.
weekly_mail_due = Signal()
MOST_ATTEMPTS = 12
LONGEST_HOLD = timedelta(minutes=10)
_MOST_IN_A_MAIL = 200


def as_dict(alert: Alert) -> dict[str, Any]:
    well = alert.well
    where = {"well": well.pk, "well_name": well.name, "field": well.field.name}
    return {
        "id": alert.pk,
        "kind": alert.kind,
        **where,
        "message": alert.message,
        "raised_at": alert.raised_at.isoformat(),
    }


@transaction.atomic
def _dispatch() -> None:
    waiting = Alert.objects.told().filter(dispatched=False)
    oldest_held = waiting.filter(held=True).order_by("pk").first()
    if oldest_held and oldest_held.raised_at > timezone.now() - LONGEST_HOLD and staleness.awaited().exists():
        waiting = waiting.filter(held=False)
    if not (alerts := list(waiting.select_for_update(of=["self"]).select_related("well__field").order_by("pk"))):
        return
    deliveries = [Delivery(webhook=hook, alerts=list(map(as_dict, alerts))) for hook in Webhook.objects.all()]
    for user in (
        User.objects.filter(is_active=True, mail_alerts=True).exclude(email="").prefetch_related("fields")
        if settings.EMAIL_HOST
        else ()
    ):
        fields = {field.pk for field in user.fields.all()}
        if theirs := [as_dict(alert) for alert in alerts if user.all_fields or alert.well.field_id in fields]:
            deliveries.append(Delivery(user=user, alerts=theirs))
    Delivery.objects.bulk_create(deliveries)
    for some in batches(alerts):
        Alert.objects.filter(pk__in=[alert.pk for alert in some]).update(dispatched=True)


def _mail(user: User, alerts: list[dict[str, Any]]) -> None:
    told = digest.of(alerts, _MOST_IN_A_MAIL)
    paragraphs = [f"{entry.text}\n{entry.link}".rstrip() for entry in told.entries]
    EmailMessage(told.title, "\n\n".join(paragraphs + told.closing), to=[user.email]).send()


def deliver() -> None:
    summaries.summarise()
    if Alert.objects.told().filter(dispatched=False).exists():
        _dispatch()
    silent: set[int | None] = set()
    for pk in list(
        Delivery.objects.filter(next_attempt__lte=timezone.now()).order_by("pk").values_list("pk", flat=True)
    ):
        row = Delivery.objects.filter(pk=pk)
        delivery = row.select_related("user", "webhook").first()
        # Once a receiver has timed out, the rest for it wait, so that it cannot hold a worker for long.
        if delivery is None or delivery.webhook_id in silent:
            continue
        # Claimed for a while only: if this process dies, another takes it up.
        if not row.filter(next_attempt__lte=timezone.now()).update(
            attempts=F("attempts") + 1, next_attempt=timezone.now() + timedelta(minutes=2)
        ):
            continue
        try:
            if delivery.webhook:
                posting.post(delivery.webhook, formats.body(delivery.webhook.format, delivery.pk, delivery.alerts))
            elif delivery.week:
                weekly_mail_due.send(None, user=delivery.user)
            elif delivery.user and delivery.user.is_active:
                _mail(delivery.user, delivery.alerts)
        except (OSError, ValueError, HTTPException) as error:
            logger.warning("Delivery %s failed: %s", pk, error)
            silent.update([delivery.webhook_id] * ("timed out" in str(error)))
            again = timezone.now() + timedelta(seconds=settings.SWEEP_SECONDS * 2**delivery.attempts)
            row.update(
                error="".join(filter(str.isprintable, str(error)))[:300],
                next_attempt=again if delivery.attempts + 1 < MOST_ATTEMPTS else None,
            )
        else:
            row.update(sent_at=timezone.now(), next_attempt=None, error="")
