from django.db import models
from django.db.models import F, Q
from django.utils import timezone

from wells.models import User, Well

LIVE = ("requested", "approved")


class Dispensation(models.Model):
    """Leave to run a well with the failures that were open when it was asked for."""

    well = models.ForeignKey(Well, models.PROTECT, related_name="dispensations")
    # requested, approved, rejected, withdrawn, superseded or closed
    state = models.CharField(max_length=10, default="requested", db_index=True)
    until = models.DateField()
    # The last day that it holds: `until`, or the limit date if that has come forward.
    ends = models.DateField()
    reason = models.TextField()
    measures = models.TextField(blank=True)
    # Each becomes an action on approval: its title, its owner's username, and its due date if it has one.
    planned_measures = models.JSONField(default=list)
    # Summaries of the well, as they stood at the request and at the latest approval.
    assessment_at_request = models.JSONField()
    assessment = models.JSONField()
    review_reason = models.TextField(blank=True)
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    requested_at = models.DateTimeField(default=timezone.now)
    approved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    approved_at = models.DateTimeField(null=True)
    note = models.TextField(blank=True)
    # When it was rejected, withdrawn, superseded or closed.
    ended_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(condition=~Q(approved_by=F("requested_by")), name="approved_by_another"),
            models.CheckConstraint(condition=Q(ends__lte=F("until")), name="ends_in_time"),
            models.UniqueConstraint(
                fields=["well", "state"], condition=Q(state__in=LIVE), name="one_live_dispensation"
            ),
        ]

    @property
    def status(self) -> str:
        if self.state in LIVE and self.ends < timezone.now().date():
            return "expired"
        return "needs_review" if self.state == "approved" and self.review_reason else self.state
