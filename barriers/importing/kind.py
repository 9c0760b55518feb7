"""What a kind of import supplies, and what it is given."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from riskengine import Problem
from riskengine.support.schema import Instant, Name
from wells.actors import Actor
from wells.bulk.staging import Staging
from wells.models import Well, name_key
from wells.tables import CellError, Column, Reading, Record, Sheet, Table, zone_named

# A sheet cannot be named 15/9-F-14, so people write 15_9-F-14.
_AS_HYPHEN = str.maketrans("/_", "--")


class Options(Reading):
    valid_only: bool = False
    # Let the file change what is stored: a well's details, an event, a limit.
    update: bool = False
    # Of times that name none. Default: that of the well's field.
    time_zone: Name | None = None
    # Events only: tests before this date are assumed to have been passed on schedule.
    log_complete_from: Instant | None = None
    # A saved layout to use, or "none". Default: the one with the same headings.
    layout: Name | None = None
    save_layout: Name | None = None
    # Pressures only: for a file that does not say.
    well: Name | None = None
    annulus: Name | None = None
    unit: Name | None = None

    def _problems(self) -> Iterator[Problem]:
        if self.log_complete_from and self.log_complete_from > timezone.now():
            yield Problem("log_complete_from", "Must not lie in the future.")
        try:
            zone_named(self.time_zone or "UTC")
        except ValueError as error:
            yield Problem("time_zone", str(error))


@dataclass
class Batch:
    """One file on its way in."""

    actor: Actor
    table: Table
    options: Options
    source: str
    report: Callable[[float], None]
    # Rows that are "new", "changed" or "known".
    counts: Counter[str] = field(default_factory=Counter)

    # How rows differ from what is stored, in words.
    changes: list[CellError] = field(default_factory=list)

    def accepts_changes(self, key: str, question: str, accept: str) -> bool:
        if self.options.update:
            return True
        choices, default = (
            {"accept": accept, "keep": "Keep what is stored"},
            "keep" if self.options.valid_only else None,
        )
        return self.table.ask(key, question, choices, default, lasts=False) == "accept"

    @property
    def sound(self) -> list[Record]:
        return [record for record in self.table.records if record.is_sound]


class ChangedMeanwhileError(Exception):
    """What was checked no longer holds, so the file must be checked again."""


class Plan:
    """What a checked file would store."""

    # It would store something, even if no row is new or changed.
    has_more = False

    def prepare(self, staging: Staging) -> None:
        """Whatever is slow and needs no lock."""

    def store(self) -> None:
        """Runs in the transaction. The wells may have changed since the check."""
        raise NotImplementedError


@dataclass(frozen=True)
class Kind:
    name: str
    title: str
    summary: str
    columns: tuple[Column, ...]
    # Refuses and counts rows, with no lock held.
    check: Callable[[Batch], Plan]
    # The headings and rows of these wells, such that they import back unchanged.
    export: Callable[[QuerySet[Well]], tuple[Sequence[str], Iterable[Sequence[Any]]]]
    read: Callable[[Sequence[Sheet], Options], Table]


def headings(text: str) -> tuple[str, ...]:
    return tuple(heading.strip() for heading in text.split(","))


def spelling_key(name: str) -> str:
    """The same for every way in which a table may write a well's name."""
    return name_key(name).translate(_AS_HYPHEN)


def by_well(batch: Batch) -> dict[int, list[Record]]:
    """The sound records of each well, found by their ``well`` and ``field``. The rest are refused."""
    named: dict[str, dict[str, int]] = {}
    for pk, key, field_key in Well.objects.visible_to(batch.actor.user).values_list("pk", "key", "field__key"):
        named.setdefault(key, {})[field_key] = pk
    alike: dict[str, list[str]] = {}
    for key in named:
        alike.setdefault(spelling_key(key), []).append(key)
    found: dict[int, list[Record]] = {}
    for record in batch.table.records:
        name, field_name = record.values["well"], record.values["field"]
        if not name:
            continue
        keys = [name_key(name)] if name_key(name) in named else alike.get(spelling_key(name), [])
        fields = named[keys[0]] if len(keys) == 1 else {}
        if field_name or ("" in fields and "field" in batch.table.mapping):
            fields = {key: pk for key, pk in fields.items() if key == name_key(field_name or "")}
        if not fields:
            where = f" in the field '{field_name[:60]}'" if field_name else ""
            batch.table.refuse(record, "well", f"There is no well '{name[:60]}'{where}. Import the register first.")
        elif len(fields) > 1:
            batch.table.refuse(record, "well", f"More than one field has a well '{name}'. Give its field in a column.")
        elif record.is_sound:
            found.setdefault(min(fields.values()), []).append(record)
    return found
