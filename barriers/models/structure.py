from django.db import models
from django.db.models import Q

from barriers.models.rate import Rated
from wells.models import Cavity, Part, Well


class TestGroup(Part):
    interval_days = models.FloatField()

    class Meta(Part.Meta):
        constraints = [
            *Part.Meta.constraints,
            models.CheckConstraint(condition=Q(interval_days__gte=1), name="interval_of_a_day_or_more"),
        ]


class Element(Part):
    equipment_class = models.CharField(max_length=200, blank=True)
    aliases = models.JSONField(default=list)
    barrier = models.CharField(max_length=10)
    workover = models.CharField(max_length=10)
    installed = models.DateTimeField(null=True)


class FailureMode(Part, Rated):
    element = models.ForeignKey(Element, models.RESTRICT, related_name="failure_modes")
    type = models.CharField(max_length=10)
    test_group = models.ForeignKey(TestGroup, models.RESTRICT, null=True, related_name="failure_modes")
    test_coverage = models.FloatField(default=1)
    on_demand = models.BooleanField(default=False)
    catalogue = models.CharField(max_length=100, blank=True, db_index=True)
    # False for an override, which a change to the catalogue entry leaves alone.
    follows_catalogue = models.BooleanField(default=False)

    class Meta:
        constraints = [*Part.Meta.constraints, *Rated.Meta.constraints]


class Connection(models.Model):
    well = models.ForeignKey(Well, models.CASCADE)
    source = models.ForeignKey(Cavity, models.RESTRICT, related_name="+")
    target = models.ForeignKey(Cavity, models.RESTRICT, related_name="+")
    both_ways = models.BooleanField(default=False)
    # Keys of failure modes; none means always open.
    opened_by = models.JSONField(default=list)
    since = models.DateTimeField(null=True)
    until = models.DateTimeField(null=True)


class RateAdjustment(models.Model):
    """As in the well file. It names its mode by key, and counts for as long as the well has a rated mode of that key."""

    well = models.ForeignKey(Well, models.CASCADE, related_name="rate_adjustments")
    since = models.DateTimeField()
    failure_mode = models.CharField(max_length=100)
    factor = models.FloatField()
    source = models.CharField(max_length=200, blank=True)
