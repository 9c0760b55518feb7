"""Checks a register, and stores it."""

from collections import Counter, defaultdict
from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import F

from barriers.events import log
from barriers.importing.kind import Batch, Plan
from barriers.importing.limits import LimitChange, limit_change, store_limits
from barriers.importing.register import words
from barriers.importing.register.reading import LIMITS
from barriers.importing.register.rows import COMPARED, FACTS, NAMES, Key, changes_in, distinct_wells, shown
from barriers.importing.vocabulary import REGISTER
from barriers.modelling import editing
from barriers.modelling.loading import AS_LOGGED
from barriers.models import Annulus, Event
from barriers.well_templates import templating
from riskengine import InputError
from wells.models import AuditEntry, Field, RegisterStatus, Well, name_key
from wells.policy.inheritance import lock_policy
from wells.register.details import RegisterEntry
from wells.tables import Record, fold, zone_named
from wells.touches import touch

_MOST_TYPES = 12


class _Plan(Plan):
    def __init__(self, batch: Batch) -> None:
        self.batch, self.actor, self.table = batch, batch.actor, batch.table
        self.fields = {field.key: field for field in Field.objects.visible_to(self.actor.user)}
        self.new: list[tuple[Well, str]] = []
        self.changed: list[tuple[Well, dict[str, Any]]] = []
        self.limits: list[LimitChange] = []
        self.turned: list[tuple[Well, str]] = []
        self.to_model: dict[str, list[Well]] = defaultdict(list)
        self.tally = Counter[str]()
        self._templates: dict[str, Any] = {}
        self._of_type: dict[str, str] = {}
        self._start_stands_in = fold(self.table.mapping.get("production_start", "")) in map(fold, REGISTER[2].stand_ins)
        visible = Well.objects.visible_to(self.actor.user)
        annuli = Annulus.objects.filter(well__in=visible) if LIMITS.keys() & self.table.mapping else ()
        self._annuli = {(annulus.well_id, annulus.name): annulus for annulus in annuli}
        turns = Event.objects.filter(well__in=visible, kind__in=("shut_in", "restart"), voided_at=None)
        self._last_turn = dict(turns.order_by("at", AS_LOGGED).values_list("well_id", "kind"))

    def _suggested(self, well_type: str) -> str:
        if well_type not in self._of_type and len(self._of_type) < _MOST_TYPES:
            choices = {template.key: template.name for template in templating.templates_for(self.actor.user)}
            text = f"Which template should wells of the type '{well_type[:60]}' take?"
            suggested = words.template_for(well_type) or "none"
            answer = self.table.ask(
                f"template:{well_type}", text, choices | {"none": "None yet"}, "none", suggested=suggested
            )
            self._of_type[well_type] = "" if answer in (None, "none") else answer or ""
        return self._of_type.get(well_type, "")

    def _template(self, record: Record, start: datetime | None, status: str) -> str:
        name, well_type = record.values["template"], record.values["well_type"]
        if not name and well_type and start and status not in (*templating.NOT_PRODUCING, "unknown"):
            name = self._suggested(well_type)
        if not name:
            return ""
        try:
            template = self._templates.get(name) or self._templates.setdefault(
                name, templating.template_named(self.actor.user, name)
            )
        except InputError as error:
            self.table.refuse(record, "template", error.problems[0].message)
            return ""
        if not start:
            self.table.refuse(record, "template", "A well needs a production start before it can take a template.")
        elif not templating.suits(template, status):
            self.table.refuse(
                record,
                "template",
                f"A well that is {RegisterStatus(status).label.lower()} cannot take a producing well's template.",
            )
        return str(name)

    def _try_update(self, record: Record, well: Well, changes: dict[str, Any]) -> None:
        """The rules for changing a well live in one place, so the change is made and undone."""
        try:
            with transaction.atomic():
                editing.update_well(self.actor, well, changes)
                transaction.set_rollback(True)
        except InputError as error:
            self.table.refuse(record, next(iter(changes)), error.problems[0].message)

    def _needs_update(self, record: Record, name: str, difference: str) -> None:
        if not self.batch.options.update:
            self.table.refuse(record, name, f"{difference}. Ask for an update to change it.")

    def _changes(self, record: Record, well: Well) -> dict[str, Any]:
        changes = changes_in(record, well)
        if changes.get("register_status") == "unknown" or well.modelled:
            changes.pop("register_status", None)
        if self._start_stands_in and well.production_start and changes.pop("production_start", None):
            self.tally[
                "Wells that keep the production start they have, since only a column headed Production start replaces one"
            ] += 1
        for name, value in changes.items():
            if name in COMPARED or getattr(well, name) not in (None, ""):
                was = f"{well.name} is in the register with the {NAMES[name]} {shown(getattr(well, name))}"
                self._needs_update(record, name, f"{was}, not {shown(value)}")
        if record.is_sound and well.modelled and changes.keys() & COMPARED:
            self._try_update(record, well, changes)
        return changes

    def _turn(self, record: Record, well: Well) -> str:
        """The event that would bring a modelled well's log in line with the register."""
        status, is_shut_in = record.values["register_status"], self._last_turn.get(well.pk) == "shut_in"
        if status in (None, "unknown") or is_shut_in == (status != "flowing"):
            return ""
        if not self.batch.options.update:
            self.tally["Wells whose status differs from their log, which an update would bring in line from today"] += 1
            return ""
        return "restart" if is_shut_in else "shut_in"

    def _limit_changes(self, record: Record, well: Well) -> list[LimitChange]:
        given: dict[str, dict[str, float]] = defaultdict(dict)
        keys, changes = {}, []
        for key, (role, place) in LIMITS.items():
            if key in self.table.mapping and record.values[key] is not None:
                given[place][role], keys[place] = self.table.unit_of[key].to_base(record.values[key]), key
        for place, bars in given.items():
            try:
                change = limit_change(
                    well, self._annuli.get((well.pk, place)), place, bars, self.table.unit_of[keys[place]].name
                )
            except InputError as error:
                self.table.refuse(record, keys[place], error.problems[0].message)
                continue
            changes += [change] if change else []
            for words_of_change in change.replaced.values() if change else ():
                self._needs_update(record, keys[place], f"For {well.name} this would change {words_of_change}")
        return changes

    def add(self, key: Key, record: Record, entry: RegisterEntry, stored: Well | None) -> None:
        if key[0] not in self.fields and not self.actor.sees_all_fields:
            self.table.refuse(record, "field", f"'{entry.field or 'No field'}' is not one of your fields.")
            return
        well = stored or Well(key=key[1], **{name: getattr(entry, name) for name in ("name", *NAMES)})
        changes = self._changes(record, well) if stored else {}
        status, start = (
            record.values["register_status"] or well.register_status,
            entry.production_start or well.production_start,
        )
        template = "" if well.modelled else self._template(record, start, status)
        limits, turn = self._limit_changes(record, well), self._turn(record, well) if well.modelled else ""
        if not record.is_sound:
            return
        self.limits += limits
        self.turned += [(well, turn)] if turn else []
        if template:
            self.to_model[template].append(well)
            self.tally["Wells that are logged as shut in from today, since the register gives no date"] += (
                status in templating.SHUT
            )
        if not stored:
            self.new.append((well, entry.field))
            self.tally["New wells that are abandoned or not yet in service, and take no producer's template"] += (
                status in templating.NOT_PRODUCING
            )
        elif changes:
            self.changed.append((well, changes))
        self.batch.counts["new" if not stored else "changed" if changes or template or limits or turn else "known"] += 1

    def _store_new_wells(self, reason: str) -> None:
        actor, names = self.actor, {name_key(name): name for _, name in reversed(self.new)}
        zone = str(zone_named(self.batch.options.time_zone)) if self.batch.options.time_zone else ""
        new_fields = [
            Field(key=key, name=name, time_zone=zone) for key, name in names.items() if key not in self.fields
        ]
        made = Field.objects.bulk_create(new_fields, 500)
        self.fields |= {field.key: field for field in made}
        for well, name in self.new:
            well.field = self.fields[name_key(name)]
        wells = Well.objects.bulk_create([well for well, _ in self.new], 500)
        touch(well.pk for well in wells)
        trail = [actor.entry("field.created", f"Field {field}", field=field, reason=reason) for field in made]
        trail += [actor.entry("well.created", f"Well {well}", well=well, reason=reason) for well in wells]
        AuditEntry.objects.bulk_create(trail, 500)

    def _store_facts(self, well: Well, changes: dict[str, Any], reason: str) -> None:
        """They change no figure, so the well need not be checked or recomputed."""
        Well.objects.filter(pk=well.pk).update(**changes, version=F("version") + 1)
        touch([well.pk])
        trail = {name: [getattr(well, name), value] for name, value in changes.items()}
        self.actor.record("well.changed", f"Well {well}", well=well, reason=reason, changes=trail)

    def store(self) -> None:
        lock_policy()
        reason = f"Imported from {self.batch.source}"
        self._store_new_wells(reason)
        self.batch.report(0.8)
        for well, changes in self.changed:
            if changes.keys() <= FACTS.keys():
                self._store_facts(well, changes, reason)
            else:
                editing.update_well(self.actor, well, changes | {"reason": reason})
        self.batch.report(0.9)
        for name, members in self.to_model.items():
            templating.apply_template(self.actor, self._templates[name], [well.pk for well in members])
        for well, kind in self.turned:
            log.log_events(self.actor, well, [templating.as_the_register_says(kind)])
        store_limits(self.actor, self.limits)


def _entries(batch: Batch) -> dict[int, RegisterEntry]:
    entries = {}
    for record in batch.sound:
        document = {name: record.values[name] for name in ("name", "field", *NAMES)}
        if document["register_status"] not in RegisterStatus.values:
            document["register_status"] = None
        try:
            entries[record.row] = RegisterEntry.parse(document)
        except InputError as error:
            for problem in error.problems:
                batch.table.refuse(record, problem.place, problem.message)
    return entries


def check(batch: Batch) -> Plan:
    entries, table = _entries(batch), batch.table
    batch.report(0.4)
    plan = _Plan(batch)
    field_keys = {field.pk: key for key, field in plan.fields.items()}
    stored = {(field_keys.get(well.field_id), well.key): well for well in Well.objects.visible_to(batch.actor.user)}
    # Without a column of fields, a name means the one well that has it.
    namesakes = defaultdict(list)
    for field_key, name in () if "field" in table.mapping else stored:
        namesakes[name].append(field_key or "")
    for key, record in distinct_wells(batch).items():
        fields = namesakes.get(key[1]) or [key[0]]
        if record.values["register_status"] == words.NEVER_DRILLED:
            plan.tally["Wells that were never drilled, left out"] += 1
        elif len(fields) > 1:
            table.refuse(record, "name", "More than one field has a well of this name. Give its field in a column.")
        else:
            plan.add((fields[0], key[1]), record, entries[record.row], stored.get((fields[0], key[1])))
    plan.tally["New wells with no production start, which a model needs"] = sum(
        well.production_start is None for well, _ in plan.new
    )
    plan.tally["Annuli whose limits are set from the file"] = len(plan.limits)
    table.notes += [f"{what}: {count:,}." for what, count in plan.tally.items() if count]
    if plan.new and "design_life_years" not in table.mapping:
        table.notes.append("No column gives the design life, so new wells get 30 years.")
    batch.report(0.6)
    return plan
