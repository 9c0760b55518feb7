from django.db import models
from django.utils import timezone

from wells.models import Well


class NotedVerdict(models.Model):
    """The verdict that a well was last seen to have, against which a change is noticed."""

    well = models.OneToOneField(Well, models.CASCADE, primary_key=True, related_name="noted")
    # Its position among the verdicts, worst first.
    rank = models.PositiveSmallIntegerField()
    # The key and the message of each reason, worst first.
    reasons = models.JSONField(default=list)
    at = models.DateTimeField(default=timezone.now)
    first_at = models.DateTimeField(default=timezone.now)


class VerdictChange(models.Model):
    """As it was noticed; or, for the days before the well was first seen, as its log gives it."""

    well = models.ForeignKey(Well, models.CASCADE, related_name="verdict_changes")
    at = models.DateTimeField(db_index=True)
    before = models.CharField(max_length=6)
    after = models.CharField(max_length=6)
    # The reason that came or went, and what was done that brought that about.
    reason = models.TextField()
    cause = models.TextField()
    from_log = models.BooleanField(default=False)

    class Meta:
        ordering = ["-at", "-id"]


class Filling(models.Model):
    """What a well's spells, deadlines and failure periods were worked out from."""

    well = models.OneToOneField(Well, models.CASCADE, primary_key=True, related_name="filling")
    revision = models.PositiveIntegerField(default=0)
    engine_version = models.CharField(max_length=20, blank=True)
    # The day on which they must be worked out again, though the well has not changed.
    refill_on = models.DateField(db_index=True)
    # Raised with each such call, so that one made during a filling is not lost.
    calls = models.PositiveIntegerField(default=0)
    # Checksums of the model and of each day's events, and the engine's turns up to `through`. What is unchanged is kept.
    checksums = models.JSONField(default=dict)
    turns = models.JSONField(default=list)
    through = models.DateField(null=True)
    # The first day that was worked out.
    since = models.DateField(null=True)
    failed = models.BooleanField(default=False)


class VerdictSpell(models.Model):
    """Days with one verdict, by the log as it now stands. ``until`` is the first day after it."""

    well = models.ForeignKey(Well, models.CASCADE, related_name="spells")
    rank = models.PositiveSmallIntegerField()
    since = models.DateField()
    until = models.DateField(null=True)


class TestDeadline(models.Model):
    __test__ = False

    well = models.ForeignKey(Well, models.CASCADE, related_name="deadlines")
    # The day of the test if it was on time, else the day that it was due.
    day = models.DateField()
    # A missed deadline counts against every period that it is outstanding in.
    stands_until = models.DateField()
    on_time = models.BooleanField()


class FailurePeriod(models.Model):
    well = models.ForeignKey(Well, models.CASCADE, related_name="failure_periods")
    found = models.DateField()
    ended = models.DateField(null=True)
    # Else it ended by leaving the well.
    repaired = models.BooleanField(default=False)
