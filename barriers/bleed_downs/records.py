"""The one way by which bleed-downs and top-ups are stored."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Annotated, Any, Literal

import pydantic
from django.db import transaction
from django.db.models import Count, Q, QuerySet, Sum
from django.utils import timezone

from barriers.events.log import mark_void
from barriers.models import TUBING, Annulus, BleedDown
from barriers.pressures.anomalies import check_readings, withdraw
from barriers.pressures.bled import points_of
from barriers.pressures.classing import MOST_MINUTES, open_if_sustained
from barriers.pressures.news import tell_of_change
from barriers.pressures.readings import MAX_ANNULI, new_annulus, note_latest
from barriers.pressures.units import AnnulusName, Unit, is_possible, to_bar
from riskengine import InputError, Problem
from riskengine.support.schema import AnyCase, Instant, Name, Number, Schema, Text
from riskengine.support.spelling import spoken
from wells.actors import Actor, ConflictError, Voiding
from wells.models import Well
from wells.revisions import lock_well

KINDS = {"bleed_down": "Bleed-down", "top_up": "Top-up"}
_PRESSURES = ("start", "end", "rebuilt")
Positive = Annotated[Number, pydantic.Field(gt=0, le=1e9)]


class BleedDownEntry(Schema):
    """Pressures are in `unit`. `rebuilt` is the pressure `rebuilt_hours` later.

    Without it, or if it shows no build-up and was read within 20 hours, the next day's reading counts.
    """

    at: Instant
    annulus: AnnulusName
    kind: Annotated[Literal["bleed_down", "top_up"], AnyCase] = "bleed_down"
    unit: Unit
    start: Number
    end: Number
    minutes: Annotated[Number, pydantic.Field(gt=0, le=MOST_MINUTES)] | None = None
    fluid: Name = ""
    volume_l: Positive | None = None
    rebuilt: Number | None = None
    rebuilt_hours: Annotated[Number, pydantic.Field(ge=0.01, le=10_000)] | None = None
    stopped_early: bool = False
    neighbour_responded: bool = False
    note: Text = ""

    def _problems(self) -> Iterator[Problem]:
        if self.at > timezone.now() or self.at.year < 1850:
            yield Problem("at", f"{spoken(self.at)} is in the future, or before 1850.")
        if self.annulus == TUBING:
            yield Problem("annulus", "The tubing is no annulus.")
        for key in _PRESSURES:
            if (value := getattr(self, key)) is not None and not is_possible(to_bar(value, self.unit)):
                yield Problem(key, f"{value:g} {self.unit} is not a possible pressure.")
        if (self.end > self.start) if self.kind == "bleed_down" else (self.end < self.start):
            yield Problem("end", "A bleed-down cannot end above its start, nor a top-up below it.")
        if (self.rebuilt is None) != (self.rebuilt_hours is None):
            yield Problem("rebuilt_hours", "Give the later pressure and its hours together, or neither.")

    @property
    def columns(self) -> dict[str, Any]:
        bars = {
            f"{key}_bar": None if (value := getattr(self, key)) is None else to_bar(value, self.unit)
            for key in _PRESSURES
        }
        return self.model_dump(exclude={"annulus", "unit", *_PRESSURES}) | bars


def records_of(well: Well | int) -> QuerySet[BleedDown]:
    return BleedDown.objects.filter(annulus__well=well).select_related("annulus").order_by("at", "pk")


def stored_like(well: Well | int, entry: BleedDownEntry) -> BleedDown | None:
    """Raises ``ConflictError`` if another stands at that very time."""
    stored = records_of(well).filter(annulus__name=entry.annulus, at=entry.at, kind=entry.kind, voided_at=None).first()
    if stored and any(getattr(stored, key) != value for key, value in entry.columns.items()):
        raise ConflictError(
            f"Another {KINDS[entry.kind].lower()} stands at that time. Void it, or give the time of day.", "at"
        )
    return stored


@transaction.atomic
def log_bleed_down(actor: Actor, well: Well, entry: BleedDownEntry) -> tuple[BleedDown, bool]:
    """The flag is false when the very same one is on record already."""
    well = lock_well(actor, well)
    if stored := stored_like(well, entry):
        return stored, False
    if not (annulus := well.annuli.filter(name=entry.annulus).first()):
        if well.annuli.count() >= MAX_ANNULI:
            raise InputError(f"A well has at most {MAX_ANNULI} annuli.", "annulus")
        (annulus := new_annulus(well, entry.annulus, entry.unit)).save()
    record = annulus.bleed_downs.create(logged_by=actor.user, **entry.columns)
    actor.record(
        "bleed_down.logged", f"{KINDS[record.kind]}: {annulus}, {spoken(record.at)}", well=well, reason=record.note
    )
    check_readings(note_latest([annulus.pk])[annulus.pk], [], points_of(record))
    open_if_sustained(record)
    # A record changes no verdict where there has never been an anomaly, and an import logs thousands.
    if annulus.anomalies.exists():
        tell_of_change([well.pk], alters_past=True)
    return record, True


@transaction.atomic
def void_bleed_down(actor: Actor, record: BleedDown, document: Any) -> None:
    well, reason = lock_well(actor, record.annulus.well), Voiding.parse(document).reason
    mark_void(actor, record, reason)
    withdraw(actor, note_latest([record.annulus_id])[record.annulus_id], points_of(record), reason)
    tell_of_change([well.pk], alters_past=True)
    actor.record(
        "bleed_down.voided", f"{KINDS[record.kind]}: {record.annulus}, {spoken(record.at)}", well=well, reason=reason
    )


def totals_of(annulus: Annulus) -> list[dict[str, Any]]:
    """For each kind: how many in all and in the last 90 days, and their volume."""
    recent = Count("pk", filter=Q(at__gte=timezone.now() - timedelta(90)))
    by_kind = annulus.bleed_downs.filter(voided_at=None).values("kind").order_by("kind")
    return [
        {**row, "name": KINDS[row["kind"]]}
        for row in by_kind.annotate(count=Count("pk"), recent=recent, litres=Sum("volume_l"))
    ]
