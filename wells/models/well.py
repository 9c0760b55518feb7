import unicodedata
from datetime import UTC, tzinfo
from typing import Any, Self

from django.db import models
from django.db.models import F, Q
from django.utils import timezone

from riskengine.doors.well_definitions import DEFAULT_POLICY
from riskengine.well import Policy
from wells.models.people import User
from wells.tables import find_zone

POLICY_KEYS = tuple(Policy.model_fields)
# The longest dispensations, in days. They change no figure, so the engine does not know them.
DEFAULT_CAPS = {"dispensation_max_days": 365, "act_now_dispensation_max_days": 30}


def name_key(name: str) -> str:
    """Names that differ only in letter case or spacing are the same name."""
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


class PolicyHolder(models.Model):
    """A value left empty is inherited."""

    lower_line_per_hour = models.FloatField(null=True)
    upper_line_per_hour = models.FloatField(null=True)
    icr_fraction = models.FloatField(null=True)
    icr_method = models.CharField(max_length=20, null=True)  # noqa: DJ001  Null is inherited, as in the others.
    relapse_days = models.FloatField(null=True)
    primary_failed_max_days = models.FloatField(null=True)
    secondary_failed_max_days = models.FloatField(null=True)
    dispensation_max_days = models.PositiveIntegerField(null=True)
    act_now_dispensation_max_days = models.PositiveIntegerField(null=True)

    class Meta:
        abstract = True

    @property
    def own_policy(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in POLICY_KEYS if getattr(self, key) is not None}

    @property
    def own_caps(self) -> dict[str, int]:
        return {key: getattr(self, key) for key in DEFAULT_CAPS if getattr(self, key) is not None}


class Company(PolicyHolder):
    class Meta:
        constraints = [models.CheckConstraint(condition=Q(pk=1), name="one_company")]

    def __str__(self) -> str:
        return "Company"

    @classmethod
    def get(cls) -> "Company":
        return cls.objects.filter(pk=1).first() or cls.objects.get_or_create(pk=1)[0]

    @property
    def policy(self) -> dict[str, Any]:
        return DEFAULT_POLICY | self.own_policy


class FieldQuerySet(models.QuerySet["Field"]):
    def visible_to(self, user: User | None) -> Self:
        return self if user is None or user.all_fields else self.filter(pk__in=user.fields.all())


class Field(PolicyHolder):
    """Wells that name no field share the one whose name is empty."""

    name = models.CharField(max_length=200, blank=True)
    key = models.CharField(max_length=600, unique=True)
    # Of times that are typed, imported and shown. Empty until someone says, and then UTC serves.
    time_zone = models.CharField(max_length=60, blank=True)

    objects = FieldQuerySet.as_manager()

    class Meta:
        ordering = ["key"]

    def __str__(self) -> str:
        return self.name or "No field"

    @property
    def zone(self) -> tzinfo:
        return find_zone(self.time_zone) or UTC


class RegisterStatus(models.TextChoices):
    FLOWING = "flowing", "Flowing"
    SHUT_IN = "shut_in", "Shut in"
    SUSPENDED = "suspended", "Suspended"
    ABANDONED = "abandoned", "Abandoned"
    NOT_IN_SERVICE = "not_in_service", "Not yet in service"


class WellQuerySet(models.QuerySet["Well"]):
    def visible_to(self, user: User | None) -> Self:
        """The one gate for every read and write. No user means the server's own command line."""
        return self if user is None or user.all_fields else self.filter(field__in=user.fields.all())


class Well(PolicyHolder):
    name = models.CharField(max_length=200)
    key = models.CharField(max_length=600, db_index=True)
    field = models.ForeignKey(Field, models.PROTECT, related_name="wells")
    production_start = models.DateTimeField(null=True)
    design_life_years = models.FloatField(default=30)
    notes = models.TextField(blank=True)
    log_complete_from = models.DateTimeField(null=True)
    well_type = models.CharField(max_length=200, blank=True)
    platform = models.CharField(max_length=200, blank=True)
    latitude = models.FloatField(null=True)
    longitude = models.FloatField(null=True)
    # What the register said. Once the well has a model, its log gives its status.
    register_status = models.CharField(max_length=16, choices=RegisterStatus, blank=True)
    modelled = models.BooleanField(default=False)
    # Raised by whatever could change a figure; a result of an older revision is stale.
    revision = models.PositiveIntegerField(default=1)
    changed_at = models.DateTimeField(default=timezone.now)
    # The audit entry of the import that made the latest change, if one did.
    changed_in = models.BigIntegerField(null=True)
    # Raised by edits alone, so that a logged event is no conflict for someone editing.
    version = models.PositiveIntegerField(default=1)

    objects = WellQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["field", "key"], name="well_name_in_field"),
            models.CheckConstraint(condition=Q(design_life_years__gt=0), name="life_is_positive"),
            models.CheckConstraint(
                condition=Q(modelled=False) | Q(production_start__isnull=False), name="model_needs_start"
            ),
            models.CheckConstraint(
                condition=Q(lower_line_per_hour__lt=F("upper_line_per_hour")), name="well_lines_in_order"
            ),
        ]

    def __str__(self) -> str:
        return self.name


class Part(models.Model):
    """A row of a well's model. ``key`` is its id in the well file."""

    well = models.ForeignKey(Well, models.CASCADE, db_index=False)
    key = models.CharField(max_length=100)
    name = models.CharField(max_length=200, blank=True)
    position = models.PositiveIntegerField()

    class Meta:
        abstract = True
        constraints = [models.UniqueConstraint(fields=["well", "key"], name="%(class)s_key_in_well")]

    def __str__(self) -> str:
        return self.name or self.key


class Cavity(Part):
    kind = models.CharField(max_length=12, blank=True)
