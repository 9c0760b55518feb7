from django.db import models
from django.utils import timezone

from assessments.models.study import Study
from wells.models import Field, User, Well


class StudyLink(models.Model):
    """Values that were carried between a study and the wells, as they were before and after."""

    study = models.ForeignKey(Study, models.PROTECT, related_name="links")
    study_version = models.PositiveIntegerField()
    kind = models.CharField(max_length=20)
    options = models.JSONField()
    # Names what was changed. Of the links with one target, the latest that is not undone is in force.
    target = models.CharField(max_length=300, db_index=True)
    well = models.ForeignKey(Well, models.PROTECT, null=True, related_name="study_links")
    field = models.ForeignKey(Field, models.PROTECT, null=True, related_name="+")
    summary = models.TextField()
    before = models.JSONField()
    after = models.JSONField()
    reason = models.TextField()
    approved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    approved_at = models.DateTimeField(default=timezone.now)
    undone_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]
