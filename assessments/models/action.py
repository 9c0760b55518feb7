from django.db import models
from django.db.models import F, Q
from django.utils import timezone

from assessments.models.dispensation import Dispensation
from wells.models import Field, User, Well

LIMIT_COMES_FIRST = Q(state="open", limit_date__lt=F("due"))


class Action(models.Model):
    """Something that one person must do to one well by a date."""

    well = models.ForeignKey(Well, models.PROTECT, related_name="actions")
    title = models.CharField(max_length=500)
    # reason, best_action, rig_plan, dispensation or other
    source = models.CharField(max_length=12, default="other")
    # It is settled when none of these reasons holds, each spelled code/subject; or when this work has been logged.
    reasons = models.JSONField(default=list)
    awaits = models.JSONField(null=True)
    dispensation = models.ForeignKey(Dispensation, models.PROTECT, null=True, related_name="actions")
    owner = models.ForeignKey(User, models.PROTECT, related_name="actions")
    due = models.DateField()
    # When its clock runs out, by the well's latest result.
    limit_date = models.DateField(null=True)
    work_order = models.CharField(max_length=200, blank=True)
    # open; settled by the log; or done or cancelled by a person
    state = models.CharField(max_length=10, default="open", db_index=True)
    outcome = models.TextField(blank=True)
    version = models.PositiveIntegerField(default=1)
    created_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    closed_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["due", "id"]

    def __str__(self) -> str:
        return self.title

    @property
    def overdue(self) -> bool:
        return self.state == "open" and self.due < timezone.now().date()

    @property
    def limit_comes_first(self) -> bool:
        return self.state == "open" and self.limit_date is not None and self.limit_date < self.due


class ActionNote(models.Model):
    """A line of an action's thread. With no author, the product wrote it."""

    action = models.ForeignKey(Action, models.CASCADE, related_name="notes")
    text = models.TextField()
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]


class SavedRigPlan(models.Model):
    """A rig schedule as it was agreed. The latest of a field, or of all fields, is the plan."""

    field = models.ForeignKey(Field, models.PROTECT, null=True, related_name="+")
    plan = models.JSONField()
    jobs = models.JSONField()
    saved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    saved_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]
