"""What a log would do to each of its wells."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime

from django.utils import timezone

from barriers.events import log, repeats
from barriers.importing.events import retests
from barriers.importing.events.lines import Line, LineMaker, refuse
from barriers.importing.events.matching import Matches, Stored, match
from barriers.importing.events.names import Names
from barriers.importing.kind import Batch
from barriers.measurements.limits import measurement_problems
from barriers.modelling.loading import EVENT_COLUMNS, specs_of
from barriers.models import Event
from riskengine import well as engine
from riskengine.doors.well_definitions import MAX_EVENTS
from riskengine.doors.well_history import RESTORING, history_problems
from riskengine.support.schema import iso
from wells.models import Well
from wells.revisions import batches
from wells.tables import CellError, Record


@dataclass
class News:
    """``spec`` is the well with its added valves, corrections and voidings, before the new lines."""

    well: Well
    spec: engine.Well
    is_remodelled: bool = False
    lines: list[Line] = field(default_factory=list)
    corrections: dict[int, engine.Event] = field(default_factory=dict)
    disproved: list[int] = field(default_factory=list)
    # Failed tests of a mode that is failed already: all of the file's, and those that are not on record yet.
    failed_again: list[Line] = field(default_factory=list)
    new_repeats: list[Line] = field(default_factory=list)
    # Those on record that come to count as failures.
    reinstated: list[repeats.Repeat] = field(default_factory=list)
    # The times of the events that are corrected or voided.
    amended_at: list[datetime] = field(default_factory=list)
    matches: Matches = field(default_factory=Matches)

    @property
    def effects(self) -> object:
        lines = [(line.event, line.is_void) for line in self.lines]
        return lines, [line.event for line in self.new_repeats], self.corrections, self.disproved

    @property
    def changed_since(self) -> datetime | None:
        """None if the well's log stays as it is."""
        return min([*self.amended_at, *(line.event.at for line in (*self.lines, *self.new_repeats))], default=None)


def _is_of_a_test(record: Record) -> bool:
    return bool(record.values["result"]) or record.values["kind"] == "test"


def _when_and_what(event: engine.Event) -> tuple[datetime, str | None]:
    return event.at, event.failure_mode


def _without_old_news(spec: engine.Well, lines: list[Line], kept: list[repeats.Repeat]) -> list[Line]:
    """A valve that fails its test again, unrepaired, has not failed a second time."""
    failed: set[str] = set()
    old, now = set(), timezone.now()
    in_file = {_when_and_what(line.event) for line in lines if line.event.kind == "failure"}
    known = [*(one.failure for one in kept if _when_and_what(one.failure) not in in_file), *spec.events]
    history = [*((event, None) for event in known), *((line.event, line.record) for line in lines)]
    for event, record in sorted(history, key=lambda pair: pair[0].at):
        if event.kind in RESTORING:
            failed -= set(spec.modes_of(event))
        elif event.kind == "failure" and event.failure_mode:
            if record and _is_of_a_test(record) and event.failure_mode in failed and event.at <= now:
                old.add(id(record))
            failed.add(event.failure_mode)
    return [line for line in lines if id(line.record) not in old]


def _possible(batch: Batch, spec: engine.Well, lines: list[Line], kept: list[repeats.Repeat]) -> list[Line]:
    """Leaving a row out can make another impossible, so the check repeats until the rest agree."""
    while True:
        news = _without_old_news(spec, lines, kept)
        if len(spec.events) + len(news) > MAX_EVENTS:
            for line in lines:
                batch.table.refuse(line.record, "well", f"A well holds at most {MAX_EVENTS:,} events.")
            return []
        problems = list(log.new_event_problems(spec, [line.event for line in news])) if news else []
        if not problems:
            return news
        for index, problem in problems:
            refuse(batch.table, news[index].record, problem.place, problem.message)
        lines = [line for line in lines if line.record.is_sound]


def _not_voided(kept: list[repeats.Repeat], lines: list[Line]) -> list[repeats.Repeat]:
    """Without those that the file shows to have been wrong results."""
    wrong = {_when_and_what(line.event) for line in lines if line.is_void}
    return [one for one in kept if _when_and_what(one.failure) not in wrong]


def failed_after_repair(spec: engine.Well, lines: list[Line]) -> Iterator[int]:
    """Rows of failures that only the order of the file puts after a repair."""
    restored: set[tuple[datetime, str]] = set()
    for line in lines:
        if line.event.kind in RESTORING:
            restored.update((line.event.at, mode) for mode in spec.modes_of(line.event))
        elif line.event.kind == "failure" and (line.event.at, line.event.failure_mode) in restored:
            yield line.record.row


def _note_repeats(news: News, kept: list[repeats.Repeat]) -> None:
    counted = {id(line.record) for line in news.lines}
    events = [*(one.failure for one in kept), *news.spec.events, *(line.event for line in news.lines)]
    known = {_when_and_what(event) for event in events if event.kind == "failure"}
    for line in news.matches.new:
        if line.event.kind == "failure" and line.record.is_sound and id(line.record) not in counted:
            news.failed_again.append(line)
            if _when_and_what(line.event) not in known:
                known.add(_when_and_what(line.event))
                news.new_repeats.append(line)


def passed_as_it_failed(lines: list[Line]) -> Iterator[int]:
    """Rows of passes that share their time with a failure, so that nothing tells which came last."""
    live = [line for line in lines if not line.is_void]
    failed = {(line.event.at, line.event.failure_mode) for line in live if line.event.kind == "failure"}
    repaired = {line.event.at for line in live if line.event.kind in RESTORING}
    for line in live:
        if line.event.at not in repaired and any((line.event.at, mode) in failed for mode in line.shows):
            yield line.record.row


def _stored_events(ids: list[int]) -> dict[int, list[Stored]]:
    """Without the repeats, whose rows are judged afresh each time."""
    stored = defaultdict(list)
    rows = (
        Event.objects.filter(well_id__in=ids)
        .exclude(void_reason=repeats.VOID_REASON)
        .order_by("pk")
        .values_list("well_id", "pk", "voided_at", *EVENT_COLUMNS.values())
    )
    for well, pk, voided_at, *values in rows:
        event = engine.Event.model_construct(**dict(zip(EVENT_COLUMNS, values, strict=True)))
        stored[well].append(Stored(pk, voided_at is not None, event))
    return stored


def _shown(value: object) -> str:
    if isinstance(value, datetime):
        return iso(value)
    return "blank" if value in (None, "") else f"{value:g}" if isinstance(value, float) else f"'{str(value)[:60]}'"


def _replaced(spec: engine.Well, old: engine.Event, *new: engine.Event) -> engine.Well:
    events = list(spec.events)
    # It may have changed since it was read, which is noticed when the well is locked.
    if old in events:
        events[events.index(old) : events.index(old) + 1] = new
    return spec.replace(events=tuple(events))


class Checker:
    def __init__(self, batch: Batch) -> None:
        self.batch, self.table = batch, batch.table
        self.names, self._maker = Names(batch.table), LineMaker(batch.table)
        self.retested: list[str] = []

    def news(self, records: dict[int, list[Record]]) -> Iterator[News]:
        for number, ids in enumerate(batches(sorted(records), 100)):
            self.batch.report(0.2 + 0.5 * number * 100 / len(records))
            # The wells before their events, so that a revision is never newer than what was checked.
            wells = list(Well.objects.filter(pk__in=ids).select_related("field").order_by("key"))
            stored, kept = _stored_events(list(ids)), repeats.on_record(ids)
            for well in wells:
                for record in () if well.modelled else records[well.pk]:
                    self.table.refuse(record, "well", f"{well.name} has no model yet. Apply a template to it first.")
            for well, spec in specs_of(wells):
                yield self._of_well(well, spec, records[well.pk], stored[well.pk], kept.get(well.pk, []))

    def _of_well(
        self, well: Well, spec: engine.Well, records: list[Record], stored: list[Stored], kept: list[repeats.Repeat]
    ) -> News:
        targets, records = self.names.settle(spec, records)
        news = News(well, targets.spec, targets.spec is not spec)
        news.matches = match(news.spec, self._maker.lines(targets, records), stored)
        for line in news.matches.clashing:
            self.table.refuse(
                line.record, "external_id", f"'{line.event.external_id}' is already the id of a different event."
            )
        for line, old, event in news.matches.changed:
            self._correct(news, line, old, event)
        lines = self._after_retests(news, stored)
        self._take_possible(news, [line for line in lines if not line.is_void], _not_voided(kept, lines))
        news.lines += [line for line in lines if line.is_void]
        _note_repeats(news, kept)
        return news

    def _take_possible(self, news: News, lines: list[Line], kept: list[repeats.Repeat]) -> None:
        """Also refuses a failure of a mode that a reinstated repeat leaves failed."""
        while True:
            news.lines = _possible(self.batch, news.spec, [line for line in lines if line.record.is_sound], kept)
            if not (kept and (since := news.changed_since)):
                return
            proposed = news.spec.replace(events=(*news.spec.events, *(line.event for line in news.lines)))
            try:
                _, news.reinstated = repeats.reinstated(proposed, kept, since)
            except repeats.FailsAgainError as error:
                # With no new line to blame, a correction is at fault, and storing it is refused.
                if not (line := next((line for line in news.lines if line.event == error.later), None)):
                    return
                refuse(self.table, line.record, "failure_mode", str(error))
            else:
                return

    def _correct(self, news: News, line: Line, old: Stored, event: engine.Event) -> None:
        names = log.differing(old.event, event)
        words = [
            f"{name.replace('_', ' ')} {_shown(getattr(old.event, name))} → {_shown(getattr(event, name))}"
            for name in names
        ]
        change = f"{news.well.name}, {log.described(news.spec, old.event)}: {'; '.join(words)}."
        self.batch.changes.append(CellError(line.record.row, line.record.heading or None, change))
        options = self.batch.options
        if line.event.external_id and not (options.update or options.ask_all or "changes" in options.answers):
            message = (
                f"'{event.external_id}' is already the id of a different event. They differ in {', '.join(names)}."
            )
            self.table.refuse(line.record, "external_id", f"{message} Ask for an update to correct it.")
            return
        if not self.batch.accepts_changes(
            "changes", "Some rows differ from the events on record.", "Accept them as corrections"
        ):
            return
        corrected = _replaced(news.spec, old.event, event)
        problems = [
            *history_problems(corrected, timezone.now()),
            *measurement_problems(corrected, [event]),
            *log.problems_of_place(news.spec, [event]),
        ]
        for _, problem in problems[:1]:
            refuse(self.table, line.record, problem.place, problem.message)
        if not problems:
            news.spec, news.corrections[old.pk] = corrected, event
            news.amended_at += [old.event.at, event.at]

    def _after_retests(self, news: News, stored: list[Stored]) -> list[Line]:
        lines = list(news.matches.new)
        for retest in retests.retests(news.spec, lines, news.matches.known):
            self.retested.append(f"{news.well.name}, {news.spec.label(retest.mode)}, row {retest.passed.record.row}")
            text = "A valve passes after it had failed, and no repair is noted. What happened, in all such rows?"
            answer = self.table.ask("pass_after_failure", text, retests.CHOICES, lasts=False)
            if answer == "repaired":
                position = next((n for n, line in enumerate(lines) if line.record is retest.passed.record), len(lines))
                lines.insert(position, retests.repair_before(retest))
            elif answer == "wrong":
                for line in retest.lines:
                    line.is_void = True
                if retest.stored:
                    news.disproved += [one.pk for one in stored if not one.is_void and one.event == retest.stored][:1]
                    news.spec = _replaced(news.spec, retest.stored)
                    news.amended_at.append(retest.stored.at)
        return lines
