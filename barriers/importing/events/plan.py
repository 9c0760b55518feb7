"""Checks a log, and stores it."""

from collections import Counter
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import chain

from django.db.models import F

from barriers.events import log, repeats
from barriers.importing.events.checking import Checker, News, failed_after_repair, passed_as_it_failed
from barriers.importing.kind import Batch, ChangedMeanwhileError, Plan, by_well
from barriers.importing.times import settle_zones
from barriers.modelling.editing import model_differences
from barriers.modelling.loading import spec_of
from barriers.modelling.storing import write_models
from barriers.models import Event
from riskengine.support.schema import to_instant
from riskengine.support.spelling import counted, spoken
from wells.bulk.staging import StagedRows, Staging
from wells.models import AuditEntry, Well
from wells.revisions import batches, lock_wells, mark_changed
from wells.tables import Record, Table

_WRONG_RESULT = "A wrong result, as a later test showed."
_MOST_NAMED = 20


def _begins_late(news: News, first: datetime) -> bool:
    """The file brings the well's first tests, and earlier ones were due."""
    spec = news.spec
    interval = min((group.interval_days for group in spec.test_groups), default=None)
    if spec.log_complete_from or not interval or any(event.kind == "test" for event in spec.events):
        return False
    return spec.production_start + timedelta(2 * interval) < first and any(
        line.event.kind == "test" for line in news.lines
    )


def _log_start(batch: Batch, every: list[News]) -> tuple[datetime | None, list[News]]:
    if start := batch.options.log_complete_from:
        return start, [news for news in every if news.spec.production_start < start != news.spec.log_complete_from]
    first = min((line.event.at for news in every for line in news.lines), default=None)
    if first is None or not (late := [news for news in every if _begins_late(news, first)]):
        return None, []
    text = f"The log begins on {spoken(first)}, long after {counted(len(late), 'well')} began to produce. Were tests done before?"
    choices = {"assume": "Yes: assume that they were passed on schedule, and say so", "none": "Count no earlier test"}
    is_assumed = batch.table.ask("earlier_tests", text, choices, "none", lasts=False) == "assume"
    return to_instant(first.date()), late if is_assumed else []


class _Plan(Plan):
    def __init__(self, batch: Batch, records: dict[int, list[Record]], every: list[News]) -> None:
        self.batch, self.actor, self.records = batch, batch.actor, records
        self.log_start, self.starting_late = _log_start(batch, every)
        late = {news.well.pk for news in self.starting_late}
        self.news = {news.well.pk: news for news in every if news.changed_since or news.well.pk in late}
        self.has_more = bool(self.news)
        self.staged: list[StagedRows] = []

    def _rows(self, every: list[News]) -> tuple[list[Event], list[AuditEntry]]:
        lines = [(news, line) for news in every for line in news.lines]
        again = [(news.well, news.spec, line.event) for news in every for line in news.new_repeats]
        live = [(news.well, news.spec, line.event) for news, line in lines if not line.is_void]
        wrong = [(news.well, news.spec, line.event) for news, line in lines if line.is_void]
        # Repeats first: one that comes to count keeps its place, before a repair of the same time.
        parts = (
            log.void_rows_for(self.actor, again, repeats.VOID_REASON),
            log.rows_for(self.actor, live),
            log.void_rows_for(self.actor, wrong, _WRONG_RESULT),
        )
        return [row for rows, _ in parts for row in rows], [entry for _, trail in parts for entry in trail]

    def prepare(self, staging: Staging) -> None:
        # The events of a valve that is yet to be added must wait for its rows.
        ready = [news for news in self.news.values() if not news.is_remodelled]
        for number, part in enumerate(batches(ready, 20)):
            self.batch.report(0.7 + 0.3 * number * 20 / len(ready))
            self.staged += staging.add_objects(chain(*self._rows(list(part))))

    def store(self) -> None:
        wells = lock_wells(self.actor, self.news)
        self._check_again([well for well in wells if well.revision != self.news[well.pk].well.revision])
        for news in self.news.values():
            self._amend(news)
        for rows in self.staged:
            rows.insert()
        events, trail = self._rows([news for news in self.news.values() if news.is_remodelled])
        Event.objects.bulk_create(events, 500)
        AuditEntry.objects.bulk_create([*trail, *self._set_log_start()], 500)
        changed = {well: since for well in wells if (since := self.news[well.pk].changed_since)}
        log.reinstate_repeats(self.actor, changed)
        mark_changed(self.news)

    def _amend(self, news: News) -> None:
        reason = f"Imported from {self.batch.source}"
        if news.is_remodelled:
            changes = model_differences(spec_of(news.well), news.spec)
            write_models([(news.well, news.spec)])
            self.actor.record("model.changed", f"Model of {news.well}", well=news.well, reason=reason, changes=changes)
        for pk, event in news.corrections.items():
            log.store_correction(self.actor, news.well, Event.objects.get(pk=pk), event, reason)
        for pk in news.disproved:
            log.store_voiding(self.actor, news.well, Event.objects.get(pk=pk), _WRONG_RESULT)

    def _set_log_start(self) -> list[AuditEntry]:
        wells = [news.well for news in self.starting_late]
        for some in batches(wells):
            Well.objects.filter(pk__in=[well.pk for well in some]).update(
                log_complete_from=self.log_start, version=F("version") + 1
            )
        reason = f"Imported from {self.batch.source}"
        return [
            self.actor.entry(
                "well.changed",
                f"Well {well}",
                well=well,
                reason=reason,
                changes={"log_complete_from": [well.log_complete_from, self.log_start]},
            )
            for well in wells
        ]

    def _check_again(self, wells: list[Well]) -> None:
        first = self.batch.table
        table = Table(mapping=first.mapping, answers=first.answers)
        scratch = replace(self.batch, table=table, counts=Counter(), changes=[], report=lambda _: None)
        records = {well.pk: [replace(record) for record in self.records[well.pk] if record.is_sound] for well in wells}
        for news in Checker(scratch).news(records) if wells else ():
            before = self.news[news.well.pk]
            if (
                table.errors
                or table.questions
                or news.effects != before.effects
                or news.well.version != before.well.version
            ):
                raise ChangedMeanwhileError


def _count(batch: Batch, every: list[News]) -> None:
    """By record, since one may stand for several events."""
    for news in every:
        found = news.matches
        new = {id(line.record) for line in (*news.lines, *news.new_repeats)}
        changed = {id(line.record) for line, _, _ in found.changed if line.record.is_sound}
        sound = {id(line.record) for line in (*found.new, *found.known) if line.record.is_sound}
        batch.counts.update(new=len(new - changed), changed=len(changed), known=len(sound - new - changed))


def _note(table: Table, checker: Checker, plan: _Plan, every: list[News]) -> None:
    if tied := sorted(row for news in every for row in failed_after_repair(news.spec, news.lines)):
        table.notes.append(
            "A failure listed after a repair of the same date and time counts as later, and stays open. "
            f"If the log runs newest first, give times of day. See row {', '.join(map(str, tied[:_MOST_NAMED]))}."
        )
    if again := sorted({line.record.row for news in every for line in news.failed_again}):
        table.notes.append(
            "A failed test of a mode that is failed already is kept struck out. It counts as a failure "
            f"once a repair is logged between the two. See row {', '.join(map(str, again[:_MOST_NAMED]))}."
        )
    if counting := [
        f"{news.well.name}, {repeats.described(news.spec, one)}" for news in every for one in news.reinstated
    ]:
        table.notes.append(
            f"Earlier failed tests that now count as failures ({len(counting):,}): {'; '.join(counting[:_MOST_NAMED])}."
        )
    if both := sorted({row for news in every for row in passed_as_it_failed(news.lines)}):
        table.notes.append(
            "A valve that fails and passes at the same date and time stays failed. "
            f"If it was repaired in between, log the repair. See row {', '.join(map(str, both[:_MOST_NAMED]))}."
        )
    if void := sum(news.matches.void for news in every):
        table.notes.append(f"Rows whose events were voided, and stay void: {void:,}.")
    if checker.retested:
        table.notes.append(
            f"Passes after a failure ({len(checker.retested):,}): {'; '.join(checker.retested[:_MOST_NAMED])}."
        )
    if checker.names.left_out and not table.questions:
        table.notes.append(f"Rows of something that the model lacks, left out: {checker.names.left_out:,}.")
    if remodelled := sum(news.is_remodelled for news in plan.news.values()):
        table.notes.append(f"Wells whose model gains a valve, with the catalogue's rates: {remodelled:,}.")
    if plan.starting_late and plan.log_start:
        table.notes.append(
            f"Wells whose tests before {spoken(plan.log_start)} are assumed: {len(plan.starting_late):,}."
        )


def check(batch: Batch) -> Plan:
    records, checker = by_well(batch), Checker(batch)
    settle_zones(batch, records, lambda record: tuple(record.values[key] for key in ("well", "element", "target")))
    every = list(checker.news(records))
    plan = _Plan(batch, records, every)
    _count(batch, every)
    _note(batch.table, checker, plan, every)
    return plan
