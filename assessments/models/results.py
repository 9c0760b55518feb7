from django.db import models
from django.utils import timezone

from wells.models import Well


class Standing(models.Model):
    """A well's latest result, in the narrow columns that lists sort and count by."""

    well = models.OneToOneField(Well, models.CASCADE, primary_key=True, related_name="standing")
    revision = models.PositiveIntegerField(default=0)
    # The day that the figures are of. They were solved for `solved_on`, and can be rolled forward to `quiet_through`.
    day = models.DateField(null=True)
    solved_on = models.DateField(null=True)
    quiet_through = models.DateField(null=True)
    limit_is_now = models.BooleanField(default=False)
    engine_version = models.CharField(max_length=20, blank=True)
    computed_at = models.DateTimeField(null=True)
    # Why the latest attempt failed. The figures are then those of the last success, if any.
    error = models.TextField(blank=True)
    # What the engine found. `verdicts` adds what the annuli say.
    verdict = models.CharField(max_length=6, blank=True)
    findings = models.JSONField(default=list)
    well_status = models.CharField(max_length=10, blank=True)
    secured_by = models.JSONField(default=list)
    is_secured = models.BooleanField(default=False)
    region = models.CharField(max_length=16, blank=True)
    category = models.CharField(max_length=6, blank=True)
    frequency_per_hour = models.FloatField(null=True)
    days_to_limit = models.IntegerField(null=True)
    limit_date = models.DateField(null=True)
    limit_cause = models.CharField(max_length=220, blank=True)
    open_failures = models.PositiveIntegerField(default=0)
    tests_overdue = models.PositiveIntegerField(default=0)
    # A warning says that the figures understate the risk.
    doubtful = models.BooleanField(default=False)
    urgency = models.PositiveSmallIntegerField(null=True)
    # The id of the latest event that the result takes in, or zero.
    last_event = models.BigIntegerField(null=True)

    @property
    def is_rolled(self) -> bool:
        """Its detail is then of an earlier day."""
        return self.solved_on not in (None, self.day)


class StandingDetail(models.Model):
    """The bulk of the latest result, apart so that lists never read it. It is of the day that was solved."""

    well = models.OneToOneField(Well, models.CASCADE, primary_key=True, related_name="detail")
    trend = models.JSONField()
    risk_by_year = models.JSONField()
    summary = models.JSONField()
    leak_paths = models.JSONField()
    curves = models.JSONField()
    # Expected workovers by class and year, and the one that is owed.
    workovers = models.JSONField(default=dict)
    # Exposure and failures by catalogue entry, so that learning need not read every log.
    records = models.JSONField(default=dict)


class DaysAhead(models.Model):
    """What changes on each quiet day after the one that was solved. See ``results.rolled``."""

    well = models.OneToOneField(Well, models.CASCADE, primary_key=True, related_name="ahead")
    frequency_per_hour = models.JSONField()
    risk_past_life = models.JSONField()
    workovers_passed = models.JSONField()
    # The exposure that each day adds, by catalogue entry.
    records_per_day = models.JSONField()


class DueTest(models.Model):
    """When each test group of a well is next due, as of the latest result."""

    well = models.ForeignKey(Well, models.CASCADE, related_name="+")
    test_group = models.CharField(max_length=100)
    name = models.CharField(max_length=200)
    interval_days = models.FloatField()
    last_test = models.DateField(null=True)
    last_test_assumed = models.BooleanField(default=False)
    due = models.DateField(db_index=True)
    behind = models.JSONField(default=list)

    @property
    def days_overdue(self) -> int:
        return max((timezone.now().date() - self.due).days, 0)


class Result(models.Model):
    """What was known when. One is kept for each revision, change of region or verdict, and engine version."""

    well = models.ForeignKey(Well, models.CASCADE, related_name="results")
    revision = models.PositiveIntegerField()
    computed_at = models.DateTimeField()
    summary = models.JSONField()

    class Meta:
        ordering = ["-id"]


class Heartbeat(models.Model):
    name = models.CharField(max_length=20, primary_key=True)
    at = models.DateTimeField()
