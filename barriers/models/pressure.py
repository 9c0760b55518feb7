from typing import Self

from django.db import models
from django.db.models import Q
from django.db.models.functions import Coalesce
from django.utils import timezone

from barriers.models.event import Event, LogEntry
from wells.models import User, Well

# The tubing's pressure is kept like that of an annulus, under this name. It needs no limit.
TUBING = "TUBING"


class AnnulusQuerySet(models.QuerySet["Annulus"]):
    def above_limit(self) -> Self:
        """By ``latest_bar``, however old."""
        return self.filter(latest_bar__gt=Coalesce("maasp_bar", "upper_bar"))

    def silent(self) -> Self:
        """Those that have ``readings_missing``."""
        now = timezone.now()
        return self.filter(Q(reading_due__lt=now) | Q(feed_tag__stops_at__lt=now))


class Annulus(models.Model):
    """Pressures are gauge pressures, stored in bar. ``unit`` is the one that they are shown in."""

    well = models.ForeignKey(Well, models.PROTECT, related_name="annuli")
    name = models.CharField(max_length=20)
    unit = models.CharField(max_length=10, default="bar")
    # The one in force: the lower of the typed MAASP and the construction's limit.
    maasp_bar = models.FloatField(null=True)
    typed_maasp_bar = models.FloatField(null=True)
    derived_bar = models.FloatField(null=True)
    # What the construction's limit lacks or assumes, in words.
    derived_doubt = models.TextField(blank=True, default="")
    upper_bar = models.FloatField(null=True)
    lower_bar = models.FloatField(null=True)
    # Zero where no reading is expected.
    reading_interval_days = models.FloatField(default=7)
    # Follows the latest reading, so that a list can find what is missing without reading them.
    reading_due = models.DateTimeField(null=True, db_index=True)
    # The latest reading, or a higher pressure that a bleed-down or top-up has left since.
    latest_bar = models.FloatField(null=True)
    # The id of its cavity in the model. Empty for the one that is named like it.
    cavity = models.CharField(max_length=200, blank=True, default="")
    # A bleed-down reaches zero at or below the first, and builds up again by more than the second.
    zero_bar = models.FloatField(default=1)
    rebuild_bar = models.FloatField(default=2)
    # Readings from this time on are not yet in its days, nor searched for patterns. The count tells if more came meanwhile.
    unexamined_from = models.DateTimeField(null=True, db_index=True)
    intakes = models.PositiveBigIntegerField(default=0)

    objects = AnnulusQuerySet.as_manager()

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["well", "name"], name="annulus_in_well")]

    def __str__(self) -> str:
        return "Tubing" if self.name == TUBING else f"Annulus {self.name}"

    @property
    def limit_bar(self) -> float | None:
        """The MAASP, or with none the upper threshold."""
        return self.upper_bar if self.maasp_bar is None else self.maasp_bar

    def settle_maasp(self) -> None:
        self.maasp_bar = min((bar for bar in (self.typed_maasp_bar, self.derived_bar) if bar is not None), default=None)

    @property
    def maasp_is_derived(self) -> bool:
        return self.maasp_bar != self.typed_maasp_bar

    @property
    def reading_overdue(self) -> bool:
        return self.reading_due is not None and self.reading_due < timezone.now()

    @property
    def feed_stopped(self) -> bool:
        return hasattr(self, "feed_tag") and self.feed_tag.is_stopped

    @property
    def readings_missing(self) -> bool:
        """Its latest reading must not be taken for its pressure now."""
        return self.reading_overdue or self.feed_stopped


class PressureReading(models.Model):
    annulus = models.ForeignKey(Annulus, models.PROTECT, related_name="readings", db_index=False)
    at = models.DateTimeField()
    bar = models.FloatField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["annulus", "at"], name="one_reading_at_a_time")]


class PressureDay(models.Model):
    """The readings of one UTC day. Patterns are sought in these, and long charts drawn from them."""

    annulus = models.ForeignKey(Annulus, models.PROTECT, related_name="days", db_index=False)
    day = models.DateField()
    count = models.PositiveIntegerField()
    mean = models.FloatField()
    lowest = models.FloatField()
    highest = models.FloatField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["annulus", "day"], name="one_summary_a_day")]


class BleedDown(LogEntry):
    """Fluid let out of an annulus, or with ``kind`` top_up, pumped in."""

    annulus = models.ForeignKey(Annulus, models.PROTECT, related_name="bleed_downs")
    kind = models.CharField(max_length=10)
    start_bar = models.FloatField()
    end_bar = models.FloatField()
    minutes = models.FloatField(null=True)
    fluid = models.CharField(max_length=200, blank=True)
    volume_l = models.FloatField(null=True)
    rebuilt_bar = models.FloatField(null=True)
    rebuilt_hours = models.FloatField(null=True)
    stopped_early = models.BooleanField(default=False)
    neighbour_responded = models.BooleanField(default=False)


class PressureComment(models.Model):
    """What the crew wrote beside a round of readings."""

    well = models.ForeignKey(Well, models.PROTECT, related_name="pressure_comments")
    at = models.DateTimeField()
    text = models.TextField()


class Anomaly(models.Model):
    """Readings beyond an annulus's limits on one side, or in a telling pattern, until an engineer says what they mean."""

    annulus = models.ForeignKey(Annulus, models.PROTECT, related_name="anomalies")
    # high or low
    side = models.CharField(max_length=4)
    # Empty for a breach of a limit. Else what was recognised, in words too, with the days and pressures that show it.
    pattern = models.CharField(max_length=20, blank=True, default="")
    finding = models.TextField(blank=True, default="")
    evidence = models.JSONField(default=list)
    above_maasp = models.BooleanField(default=False)
    first_at = models.DateTimeField()
    last_at = models.DateTimeField()
    worst_bar = models.FloatField()
    limit_bar = models.FloatField(null=True)
    closed_at = models.DateTimeField(null=True, db_index=True)
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    reason = models.TextField(blank=True)
    event = models.ForeignKey(Event, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["annulus", "side", "pattern"], condition=Q(closed_at=None), name="one_open_anomaly"
            )
        ]

    @property
    def state(self) -> str:
        return "open" if self.closed_at is None else "confirmed" if self.event_id else "dismissed"
