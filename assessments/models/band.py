from django.db import models

from wells.models import Job, Well


class Band(models.Model):
    """A well's latest confidence band, with what it was computed from. It has no result until its job is done."""

    well = models.OneToOneField(Well, models.CASCADE, primary_key=True, related_name="band")
    revision = models.PositiveIntegerField(default=0)
    day = models.DateField(null=True)
    engine_version = models.CharField(max_length=20, blank=True)
    result = models.JSONField(null=True)
    # From the first few draws, to show while the job runs.
    estimate = models.JSONField(null=True)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
