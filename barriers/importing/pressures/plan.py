"""Checks a pressure table, and stores it."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime

from barriers.importing.kind import Batch, Plan, by_well
from barriers.importing.limits import LimitChange, limit_change
from barriers.importing.pressures.columns import LIMITS
from barriers.importing.times import settle_zones
from barriers.models import Annulus, PressureComment
from barriers.pressures.readings import Intake, store_intakes
from riskengine import InputError
from wells.bulk.staging import Staging
from wells.models import AuditEntry, Well
from wells.tables import CellError, Record

_LIMIT_KEYS = {f"{role}_bar" for role in LIMITS}


def _was_set_after(annulus: Annulus, role: str, at: datetime) -> bool:
    trail = AuditEntry.objects.filter(well=annulus.well_id, action="annulus.changed", summary=str(annulus))
    return trail.filter(at__gt=at, changes__has_key=role).exists()


@dataclass
class _Plan(Plan):
    batch: Batch
    intakes: list[Intake] = field(default_factory=list)
    limits: list[LimitChange] = field(default_factory=list)
    comments: list[PressureComment] = field(default_factory=list)

    def add(self, well: Well, records: list[Record]) -> None:
        rows = [(r.values["at"], r.values["annulus"], r.values["pressure"], r.values["unit"]) for r in records]
        self.intakes.append(intake := Intake(well).check(rows))
        for index, problem in intake.problems:
            self.batch.table.refuse(records[index], problem.place, problem.message)
        self.batch.counts.update(new=intake.count, known=intake.known)
        sound = [record for record in records if record.is_sound]
        self._add_limits(well, [record for record in sound if not _LIMIT_KEYS.isdisjoint(record.values)])
        if written := {(r.values["at"], r.values["comment"]) for r in sound if "comment" in r.values}:
            written -= set(well.pressure_comments.values_list("at", "text"))
            self.comments += [PressureComment(well=well, at=at, text=text) for at, text in sorted(written)]

    def _add_limits(self, well: Well, records: list[Record]) -> None:
        """Each annulus takes each limit from the latest row that gives it."""
        latest: dict[str, dict[str, Record]] = defaultdict(dict)
        for record in sorted(records, key=lambda record: record.values["at"]):
            latest[record.values["annulus"]] |= {role: record for role in LIMITS if f"{role}_bar" in record.values}
        for name, rows in latest.items():
            last = max(rows.values(), key=lambda record: record.values["at"])
            try:
                self._add_limits_of(well, name, rows, last)
            except InputError as error:
                self.batch.table.errors += [CellError(last.row, one.place, one.message) for one in error.problems]

    def _add_limits_of(self, well: Well, name: str, rows: dict[str, Record], last: Record) -> None:
        annulus, unit = well.annuli.filter(name=name).first(), last.values["unit"] or "bar"
        bars = {role: record.values[f"{role}_bar"] for role, record in rows.items()}
        change = limit_change(well, annulus, name, bars, unit)
        if annulus and change and change.replaced:
            self.batch.changes.append(CellError(last.row, None, f"{well.name}: {'; '.join(change.replaced.values())}."))
            for role in change.replaced:
                if not self._accepts(annulus, role, rows[role].values["at"], change.loosens(role)):
                    del bars[role]
            change = limit_change(well, annulus, name, bars, unit)
        if change:
            self.limits.append(change)

    def _accepts(self, annulus: Annulus, role: str, at: datetime, loosens: bool) -> bool:
        """A limit carries no date, so an update does not cover one that may be older than the one that is set."""
        # A file that lowers a limit often comes later than it is dated, so only later readings speak against it.
        if not (annulus.readings.filter(at__gt=at).exists() or (loosens and _was_set_after(annulus, role, at))):
            question = "Some limits differ from those that are set."
            return self.batch.accepts_changes("changes", question, "Take the file's limits")
        table, way = self.batch.table, "looser" if loosens else "tighter"
        text = f"Some limits of the file are {way} than those that are set, and may be older. Which hold?"
        choices = {"accept": "Take the file's limits", "keep": "Keep what is stored"}
        answer = table.ask(f"older_limits:{way}", text, choices, "keep" if loosens else None, lasts=False)
        if answer == "keep":
            table.note(f"Limits that are {way} than those that are set, and may be older, were not taken.")
        return answer == "accept"

    def prepare(self, staging: Staging) -> None:
        for number, intake in enumerate(self.intakes):
            self.batch.report(0.5 + 0.4 * number / len(self.intakes))
            intake.stage(staging)

    def store(self) -> None:
        # New readings are held against a changed limit. First limits are held against every reading, so they come last.
        for change in (change for change in self.limits if change.replaced):
            change.store(self.batch.actor)
        store_intakes(self.batch.actor, self.intakes)
        for change in (change for change in self.limits if not change.replaced):
            change.store(self.batch.actor)
        PressureComment.objects.bulk_create(self.comments, 500)


def check(batch: Batch) -> Plan:
    records, plan = by_well(batch), _Plan(batch)
    settle_zones(
        batch, records, lambda record: (record.values["well"], record.values["field"], record.values["annulus"])
    )
    for well in Well.objects.in_bulk(list(records)).values():
        plan.add(well, records[well.pk])
    plan.has_more = bool(plan.limits or plan.comments)
    for what, found in (
        ("Annuli whose limits are set from the file", plan.limits),
        ("Comments that are kept with the readings", plan.comments),
    ):
        if found:
            batch.table.notes.append(f"{what}: {len(found):,}.")
    return plan
