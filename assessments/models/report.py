from typing import Self

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import Q

from wells.models import Field, User, Well


class ReportQuerySet(models.QuerySet["IssuedReport"]):
    def visible_to(self, user: User | None) -> Self:
        """A report of no well and no field speaks of all, so it is for those who see all fields."""
        if user is None or user.all_fields:
            return self
        return self.filter(Q(well__field__in=user.fields.all()) | Q(field__in=user.fields.all()))


class IssuedReport(models.Model):
    """Never changed. It is numbered before it is printed, and counts once it has its digest."""

    title = models.CharField(max_length=500)
    well = models.ForeignKey(Well, models.PROTECT, null=True, related_name="reports")
    field = models.ForeignKey(Field, models.PROTECT, null=True, related_name="+")
    start = models.DateField(null=True)
    end = models.DateField()
    content = models.BinaryField(default=b"")
    sha256 = models.CharField(max_length=64, blank=True)
    # The engine, the policy and each well's revision.
    basis = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    issued_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    issued_at = models.DateTimeField()

    objects = ReportQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
