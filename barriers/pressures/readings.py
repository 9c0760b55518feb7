"""The one way by which readings and limits are stored."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from math import inf
from typing import Annotated, Any

import pydantic
from django.db import connection, transaction
from django.db.models import OuterRef, Subquery
from django.utils import timezone

from barriers.models import TUBING, Annulus, BleedDown, PressureReading
from barriers.pressures.anomalies import check_readings
from barriers.pressures.bled import LATEST_FIRST, bled_points, last_known, latest_record
from barriers.pressures.examining import examine_later
from barriers.pressures.news import tell_of_change
from barriers.pressures.units import AnnulusName, Unit, from_bar, gauge_unit, is_possible, to_bar
from riskengine import InputError, Problem
from riskengine.support.schema import Instant, Name, Number, Schema, iso
from wells.actors import Actor, Voiding, differences
from wells.bulk.staging import StagedRows, Staging, check_references_now
from wells.models import AuditEntry, Cavity, Well
from wells.revisions import batches, lock_well, lock_wells

MAX_ANNULI = 12
LIMITS = ("lower", "upper", "maasp")
OF_EVIDENCE = ("cavity", "zero_bar", "rebuild_bar")
_TYPED_IN = {"lower": "lower_bar", "upper": "upper_bar", "maasp": "typed_maasp_bar"}


class Reading(Schema):
    """Without a pressure it is no reading. Without a unit, it is in that of the annulus."""

    at: Instant
    pressure: Number | None = None
    annulus: AnnulusName = "A"
    unit: Unit | None = None


class Readings(Schema):
    readings: Annotated[tuple[Reading, ...], pydantic.Field(max_length=100_000)]


class AnnulusSettings(Schema):
    name: AnnulusName
    unit: Unit = "bar"
    maasp: Annotated[Number, pydantic.Field(gt=0, le=1e6)] | None = None
    upper: Annotated[Number, pydantic.Field(ge=0, le=1e6)] | None = None
    lower: Annotated[Number, pydantic.Field(ge=-1e3, le=1e6)] | None = None
    reading_interval_days: Annotated[Number, pydantic.Field(ge=0, le=3650)] = 7
    # These three stay as they are where they are left out. The last two are in bar.
    cavity: Name | None = None
    zero_bar: Annotated[Number, pydantic.Field(ge=0, le=100)] | None = None
    rebuild_bar: Annotated[Number, pydantic.Field(ge=0, le=100)] | None = None

    def _problems(self) -> Iterator[Problem]:
        if self.upper is not None and self.maasp is not None and self.upper > self.maasp:
            yield Problem("upper", "Must not be above the MAASP.")
        if self.lower is not None and any(top is not None and self.lower >= top for top in (self.upper, self.maasp)):
            yield Problem("lower", "Must be below the upper threshold and the MAASP.")


def settings_of(annulus: Annulus) -> dict[str, Any]:
    """As typed. The MAASP in force may be lower."""
    typed = {key: getattr(annulus, column) for key, column in _TYPED_IN.items()}
    limits = {key: None if bar is None else from_bar(bar, annulus.unit) for key, bar in typed.items()}
    return {
        "name": annulus.name,
        "unit": annulus.unit,
        **limits,
        "reading_interval_days": annulus.reading_interval_days,
    }


def _longest_wait(annulus: Annulus) -> timedelta:
    # A reading may be dated without a time, so it is missing only once the whole day has gone.
    days = annulus.reading_interval_days
    return timedelta(days + 1 if days >= 1 else days)


def due_after(annulus: Annulus, last: datetime) -> datetime | None:
    return last + _longest_wait(annulus) if annulus.reading_interval_days else None


def note_latest(ids: Sequence[int]) -> dict[int, Annulus]:
    latest = PressureReading.objects.filter(annulus=OuterRef("pk")).order_by("-at")
    bled = BleedDown.objects.filter(annulus=OuterRef("pk"), voided_at=None).order_by(*LATEST_FIRST)
    annuli = Annulus.objects.annotate(
        last_at=Subquery(latest.values("at")[:1]),
        last_bar=Subquery(latest.values("bar")[:1]),
        last_bled=Subquery(bled.values("pk")[:1]),
    ).filter(pk__in=ids)
    records = BleedDown.objects.in_bulk([annulus.last_bled for annulus in annuli if annulus.last_bled])
    for annulus in annuli:
        reading = (annulus.last_at, annulus.last_bar) if annulus.last_at else None
        known = last_known(reading, records.get(annulus.last_bled))
        annulus.latest_bar = known[1] if known else None
        if annulus.last_at:
            annulus.reading_due = due_after(annulus, annulus.last_at)
    Annulus.objects.bulk_create(
        annuli, update_conflicts=True, unique_fields=["id"], update_fields=["latest_bar", "reading_due"]
    )
    return {annulus.pk: annulus for annulus in annuli}


def new_annulus(well: Well, name: str, unit: str) -> Annulus:
    return Annulus(well=well, name=name, unit=gauge_unit(unit), reading_interval_days=0 if name == TUBING else 7)


@dataclass
class _Staged:
    annulus: Annulus
    rows: StagedRows
    points: list[tuple[datetime, float]]
    lowest: float
    highest: float


@dataclass
class Intake:
    """One well's readings on their way in. A row is a time, an annulus, a pressure and perhaps its unit."""

    well: Well
    problems: list[tuple[int, Problem]] = field(default_factory=list)
    new: dict[str, dict[datetime, float]] = field(default_factory=lambda: defaultdict(dict))
    known: int = 0
    staged: list[_Staged] = field(default_factory=list)

    def check(self, rows: Sequence[tuple[datetime, str, float, str | None]]) -> "Intake":
        now, self._annuli = timezone.now(), {annulus.name: annulus for annulus in self.well.annuli.all()}
        span = (min((row[0] for row in rows), default=now), max((row[0] for row in rows), default=now))
        stored = {
            name: dict(annulus.readings.filter(at__range=span).values_list("at", "bar"))
            for name, annulus in self._annuli.items()
        }
        for index, (at, name, pressure, unit) in enumerate(rows):
            if name not in self._annuli and len(self._annuli) < MAX_ANNULI:
                self._annuli[name], stored[name] = new_annulus(self.well, name, unit or "bar"), {}
            if problem := self._take(at, name, pressure, unit, stored.get(name, {}), now):
                self.problems.append((index, problem))
        return self

    def _take(
        self, at: datetime, name: str, pressure: float, unit: str | None, stored: dict[datetime, float], now: datetime
    ) -> Problem | None:
        if name not in self._annuli:
            return Problem("annulus", f"A well has at most {MAX_ANNULI} annuli.")
        unit = unit or self._annuli[name].unit
        bar, other = to_bar(pressure, unit), stored.get(at)
        if not is_possible(bar):
            return Problem(
                "pressure", f"{pressure:g} {unit} is not a possible pressure. Leave a missing reading blank."
            )
        if at > now or at.year < 1850:
            return Problem("at", f"{iso(at)} is in the future, or before 1850 (times are UTC).")
        if other is None:
            stored[at] = self.new[name][at] = bar
        elif abs(other - bar) > 1e-6 * abs(bar):
            return Problem(
                "pressure",
                f"{self._annuli[name]} already has {from_bar(other, unit):g} {unit} at {iso(at)}. {self._advice(name, at)}",
            )
        else:
            self.known += 1
        return None

    def _advice(self, name: str, at: datetime) -> str:
        if at not in self.new.get(name, ()):
            return "Remove that reading first, or give another time."
        if at.time() == time():
            return "Give the time of day of each."
        return "If the clocks went back then, name the time zone. If not, one of the two is wrong."

    @property
    def count(self) -> int:
        return sum(map(len, self.new.values()))

    def stage(self, staging: Staging) -> None:
        as_stored = connection.ops.adapt_datetimefield_value
        for name, readings in self.new.items():
            points = sorted(readings.items())
            rows = staging.add(PressureReading, ("at", "bar"), [(as_stored(at), bar) for at, bar in points])
            self.staged.append(
                _Staged(self._annuli[name], rows, points, min(readings.values()), max(readings.values()))
            )


def _may_breach(annulus: Annulus, staged: _Staged) -> bool:
    tops = [limit for limit in (annulus.upper_bar, annulus.maasp_bar) if limit is not None]
    return staged.highest > min(tops, default=inf) or (
        annulus.lower_bar is not None and staged.lowest < annulus.lower_bar
    )


def store_intakes(actor: Actor, intakes: Sequence[Intake], is_audited: bool = True) -> None:
    """Call it in a transaction. The wells are locked last, for as short a time as can be."""
    every = [staged for intake in intakes for staged in intake.staged]
    Annulus.objects.bulk_create([staged.annulus for staged in every if staged.annulus.pk is None], 500)
    for staged in every:
        staged.rows.insert(annulus_id=staged.annulus.pk)
    check_references_now()
    lock_wells(actor, (intake.well.pk for intake in intakes if intake.count))
    for part in batches(every):
        # Read afresh, since a limit may have changed after the check.
        annuli = note_latest([staged.annulus.pk for staged in part])
        for staged in part:
            if _may_breach(annuli[staged.annulus.pk], staged):
                check_readings(annuli[staged.annulus.pk], staged.points)
    examine_later({staged.annulus.pk: staged.points[0][0] for staged in every})
    trail = [
        actor.entry("pressures.added", f"Pressure readings: {one.count:,}", well=one.well)
        for one in intakes
        if one.count and is_audited
    ]
    AuditEntry.objects.bulk_create(trail, 500)


@transaction.atomic
def add_readings(actor: Actor, well: Well, document: Any) -> Intake:
    """All or nothing. One that is stored already is counted as known."""
    given = [
        (index, (r.at, r.annulus, r.pressure, r.unit))
        for index, r in enumerate(Readings.parse(document).readings)
        if r.pressure is not None
    ]
    intake = Intake(lock_well(actor, well)).check([row for _, row in given])
    if intake.problems:
        raise InputError(
            Problem(f"readings[{given[at][0]}].{problem.place}", problem.message) for at, problem in intake.problems
        )
    with Staging() as staging:
        intake.stage(staging)
        store_intakes(actor, [intake])
    return intake


@transaction.atomic
def remove_reading(actor: Actor, reading: PressureReading, document: Any) -> None:
    well, reason = lock_well(actor, reading.annulus.well), Voiding.parse(document).reason
    annulus = well.annuli.get(pk=reading.annulus_id)
    actor.record("pressures.removed", f"{annulus}, {reading.bar:g} bar at {iso(reading.at)}", well=well, reason=reason)
    reading.delete()
    note_latest([annulus.pk])
    examine_later({annulus.pk: reading.at})


def _take_settings(annulus: Annulus, asked: AnnulusSettings) -> None:
    # The wait for a first reading does not begin again with each change of the settings.
    awaited_since = annulus.reading_due - _longest_wait(annulus) if annulus.reading_due else timezone.now()
    annulus.unit, annulus.reading_interval_days = gauge_unit(asked.unit), asked.reading_interval_days
    annulus.reading_due = due_after(annulus, awaited_since)
    for key in LIMITS:
        setattr(annulus, _TYPED_IN[key], None if (value := getattr(asked, key)) is None else to_bar(value, asked.unit))
    annulus.settle_maasp()
    for key in OF_EVIDENCE:
        if (value := getattr(asked, key)) is not None:
            setattr(annulus, key, value)


def evidence_settings(annulus: Annulus) -> dict[str, Any]:
    return {key: getattr(annulus, key) for key in OF_EVIDENCE}


def limits_in_force(annulus: Annulus) -> dict[str, float | None]:
    bars = {key: getattr(annulus, f"{key}_bar") for key in LIMITS}
    shown = {key: None if bar is None else from_bar(bar, annulus.unit) for key, bar in bars.items()}
    return shown | ({"maasp": round(shown["maasp"] or 0, 1)} if annulus.maasp_is_derived else {})


def hold_against_readings(annulus: Annulus, is_first: bool) -> None:
    """The first limits are held against every reading and bleed-down, and a change against the latest."""
    readings = annulus.readings.order_by("-at").values_list("at", "bar")
    if is_first:
        check_readings(annulus, sorted(readings), bled_points(annulus))
        return
    reading = readings.first()
    known = last_known(reading, latest_record(annulus))
    check_readings(annulus, [reading] if reading else [], [known] if known else [])


def add_annuli(actor: Actor, new: Sequence[tuple[Well, dict[str, Any]]]) -> None:
    annuli, trail = [], []
    for well, settings in new:
        annuli.append(annulus := Annulus(well=well, name=settings["name"]))
        _take_settings(annulus, AnnulusSettings.parse(settings))
        trail.append(actor.entry("annulus.changed", str(annulus), well=well, changes=differences({}, settings)))
    Annulus.objects.bulk_create(annuli, 500)
    AuditEntry.objects.bulk_create(trail, 500)


@transaction.atomic
def set_annulus(actor: Actor, well: Well, document: Any) -> Annulus:
    well, asked = lock_well(actor, well), AnnulusSettings.parse(document)
    annulus = well.annuli.filter(name=asked.name).first() or Annulus(well=well, name=asked.name)
    if annulus.pk is None and well.annuli.count() >= MAX_ANNULI:
        raise InputError(f"A well has at most {MAX_ANNULI} annuli.", "name")
    if asked.cavity and not Cavity.objects.filter(well=well, key=asked.cavity, kind="").exists():
        raise InputError(f"The well's model has no inner cavity '{asked.cavity}'.", "cavity")
    before = settings_of(annulus) | evidence_settings(annulus)
    _take_settings(annulus, asked)
    annulus.save()
    annulus = note_latest([annulus.pk])[annulus.pk]
    hold_against_readings(annulus, all(before[key] is None for key in LIMITS))
    changes = differences(before, settings_of(annulus) | evidence_settings(annulus))
    actor.record("annulus.changed", str(annulus), well=well, changes=changes)
    tell_of_change([well.pk], alters_past=True)
    return annulus
