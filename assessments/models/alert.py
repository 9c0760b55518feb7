from typing import Self

from django.db import models
from django.db.models import Q
from django.utils import timezone

from wells.models import User, Well


class AlertQuerySet(models.QuerySet["Alert"]):
    def visible_to(self, user: User | None) -> Self:
        return self if user is None or user.all_fields else self.filter(well__field__in=user.fields.all())

    def told(self) -> Self:
        """Without those that an import's summary stands for."""
        return self.filter(of_import=None)


class Alert(models.Model):
    well = models.ForeignKey(Well, models.CASCADE, related_name="alerts", db_index=False)
    kind = models.CharField(max_length=24)
    # Names the occasion, so that it is raised once.
    key = models.CharField(max_length=200)
    message = models.TextField()
    raised_at = models.DateTimeField(default=timezone.now)
    # Raised by a run over many wells, so it waits for that run's digest.
    held = models.BooleanField(default=False)
    # The audit entry of the import that caused it. It is then told as a part of a summary.
    of_import = models.BigIntegerField(null=True, db_index=True)
    summary = models.ForeignKey("self", models.CASCADE, null=True, related_name="parts")
    dispatched = models.BooleanField(default=False)
    acknowledged_at = models.DateTimeField(null=True)
    acknowledged_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    objects = AlertQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["well", "kind", "key"], name="raised_once")]
        indexes = [
            models.Index(fields=["id"], condition=Q(dispatched=False), name="alert_undispatched"),
            models.Index(fields=["id"], condition=Q(acknowledged_at=None), name="alert_unacknowledged"),
        ]


class WebhookFormat(models.TextChoices):
    LEAKPATH = "leakpath", "Leakpath JSON"
    SLACK = "slack", "Slack"
    TEAMS = "teams", "Microsoft Teams"


class Webhook(models.Model):
    url = models.CharField(max_length=500)
    format = models.CharField(max_length=16, choices=WebhookFormat, default=WebhookFormat.LEAKPATH)
    secret = models.CharField(max_length=100)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]


class Delivery(models.Model):
    """One message to one person or webhook. It counts as sent only after it has been."""

    user = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")
    webhook = models.ForeignKey(Webhook, models.CASCADE, null=True, related_name="deliveries")
    alerts = models.JSONField()
    # The Monday of a weekly mail, which is written when it is sent.
    week = models.DateField(null=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    # Empty once it is sent or given up.
    next_attempt = models.DateTimeField(null=True, default=timezone.now, db_index=True)
    sent_at = models.DateTimeField(null=True)
    error = models.CharField(max_length=300, blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["user", "week"], name="one_mail_a_week")]
