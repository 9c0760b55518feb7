"""Works a well's past out from its log: its verdicts day by day, its test deadlines and its failures."""

import logging
import zlib
from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import date, datetime, timedelta
from itertools import pairwise
from operator import attrgetter
from typing import Any

from django.db import Error, transaction
from django.db.models import F, Model, Q, QuerySet
from django.utils import timezone

from assessments.fleet.indicators import history_begins, is_filled
from assessments.history.past_causes import cause_on
from assessments.models import FailurePeriod, Filling, TestDeadline, VerdictChange, VerdictSpell
from assessments.results import verdicts
from assessments.results.wording import VERDICTS
from barriers.modelling.loading import spec_of
from barriers.pressures.findings import findings_on
from barriers.pressures.past import turning_days
from riskengine import __version__
from riskengine import well as engine
from riskengine.doors.well_past import Turn, deadlines_of, first_day_with, past_failures, verdict_turns
from riskengine.support.schema import to_instant
from wells.models import Well
from wells.touches import touch

logger = logging.getLogger(__name__)

_DAY = timedelta(1)
# Deadlines are stored this far ahead, so that a well in which nothing happens needs no filling for as long.
_AHEAD = timedelta(366)
_RANKS = {verdict: rank for rank, verdict in enumerate(VERDICTS)}


def unfilled() -> QuerySet[Well]:
    """One that failed waits for its next change, or the next day."""
    failed = Q(filling__failed=True, filling__revision=F("revision"), filling__refill_on__gt=timezone.now().date())
    return Well.objects.exclude(is_filled() | failed)


def _checksums(spec: engine.Well, first: date) -> dict[str, int]:
    """By the first day on which each part counts. The model, and all before the first day, count from the start."""
    parts = defaultdict(list, {"": [__version__, spec.model_dump_json(exclude={"events"})]})
    for event in spec.history():
        parts[str(max(first_day_with(event.at), first - _DAY))].append(event.model_dump_json())
    return {day: zlib.crc32("".join(texts).encode()) for day, texts in parts.items()}


def _engine_turns(spec: engine.Well, old: Filling, checksums: dict[str, int], first: date, today: date) -> list[Turn]:
    """Those from before the earliest news are kept."""
    differing = [day for day in checksums | old.checksums if checksums.get(day) != old.checksums.get(day)]
    news = min(differing, default=str(today))
    start = first
    if news and old.through and old.since and old.since <= first:
        start = max(first, min(date.fromisoformat(news), old.through))
    kept = [Turn(date.fromisoformat(day), *rest) for day, *rest in old.turns if start > first and day < str(start)]
    return kept + verdict_turns(spec, start, today)


def _annulus_turns(well: Well, first: date, today: date) -> list[Turn]:
    turns = []
    for day in turning_days(well.pk, first, today):
        verdict = verdicts.combined({}, "current", findings_on(well.pk, to_instant(day)))
        turns.append(Turn(day, verdict.name, "".join(verdict.reasons[:1])))
    return turns


def _days_of_change(turns: Sequence[Turn]) -> set[date]:
    pairs = pairwise([Turn(date.min, "sound", ""), *turns])
    return {after.day for before, after in pairs if before.verdict != after.verdict}


def _merged(of_engine: Sequence[Turn], of_annuli: Sequence[Turn]) -> list[Turn]:
    """The worse of the two on each day, from the engine's first."""
    merged: list[Turn] = []
    latest = [Turn(date.min, "sound", "")] * 2
    days = defaultdict(list)
    for side, turns in enumerate((of_engine, of_annuli)):
        for turn in turns:
            days[turn.day].append((side, turn))
    for day in sorted(days) if of_engine else ():
        for side, turn in days[day]:
            latest[side] = turn
        worse = min(latest, key=lambda turn: _RANKS[turn.verdict])
        if day >= of_engine[0].day and (not merged or merged[-1].verdict != worse.verdict):
            merged.append(worse._replace(day=day))
    return merged


def _changes(well: Well, turns: Sequence[Turn], now: datetime, cause: Callable[[date], str]) -> list[VerdictChange]:
    """Those from before the well was first seen."""
    first_seen = well.noted.first_at if hasattr(well, "noted") else now
    return [
        VerdictChange(
            well=well,
            at=to_instant(after.day),
            before=before.verdict,
            after=after.verdict,
            reason=after.reason if _RANKS[after.verdict] < _RANKS[before.verdict] else f"No longer: {before.reason}",
            cause=cause(after.day),
            from_log=True,
        )
        for before, after in pairwise(turns)
        if to_instant(after.day) <= first_seen
    ]


def _not_told_already(well: Well, changes: list[VerdictChange]) -> list[VerdictChange]:
    """An event that is logged late, with a date before the well's import, was news when it was logged."""
    noticed = well.verdict_changes.filter(from_log=False)
    told = set(noticed.values_list("before", "after", "reason")) if changes else set()
    return [one for one in changes if (one.before, one.after, one.reason) not in told]


def _spells(well: Well, turns: Sequence[Turn]) -> list[VerdictSpell]:
    return [
        VerdictSpell(well=well, rank=_RANKS[turn.verdict], since=turn.day, until=following and following.day)
        for turn, following in pairwise([*turns, None])
        if turn
    ]


def _differing(stored: QuerySet[Any], new: Sequence[Model]) -> list[tuple[QuerySet[Any], Sequence[Model]]]:
    """Both, unless they say the same. Most news leaves most of a well's past as it was."""
    columns = [field.attname for field in stored.model._meta.fields if not field.primary_key]
    is_same = list(stored.order_by("pk").values_list(*columns)) == list(map(attrgetter(*columns), new))
    return [] if is_same else [(stored, new)]


def _fill(well: Well, old: Filling) -> None:
    now, first = timezone.now(), history_begins()
    today, checksums = now.date(), {}
    deadlines, failures = list[TestDeadline](), list[FailurePeriod]()
    has_news_today = well.verdict_changes.filter(at__gt=to_instant(today)).exists()
    if spec := spec_of(well) if well.modelled else None:
        checksums = _checksums(spec, first)
        of_engine = _engine_turns(spec, old, checksums, first, today)
        has_news_today |= max(checksums) > str(today) or any(at > to_instant(today) for at in spec.change_dates)
        for one in deadlines_of(spec, first, now, today + _AHEAD):
            days = {"day": min(one.due, one.stands_until), "stands_until": one.stands_until}
            deadlines.append(TestDeadline(well=well, on_time=one.on_time, **days))
        for failure in past_failures(spec, now):
            failures.append(
                FailurePeriod(well=well, found=failure.found, ended=failure.ended, repaired=failure.repaired)
            )
    else:
        begun = max(first, first_day_with(well.production_start)) if well.production_start else first
        of_engine = [Turn(begun, "verify", verdicts.combined({}, "not_modelled", []).reasons[0])]
    of_annuli = _annulus_turns(well, first, today)
    turns, annulus_days = _merged(of_engine, of_annuli), _days_of_change(of_annuli)
    refill_on = today + (_DAY if has_news_today else _AHEAD - _DAY)
    if not turns and well.production_start:
        refill_on = min(refill_on, first_day_with(well.production_start))
    changes = _changes(well, turns, now, lambda day: cause_on(day, spec, annulus_days))
    replacements = [
        *_differing(well.spells.all(), _spells(well, turns)),
        *_differing(well.deadlines.all(), deadlines),
        *_differing(well.failure_periods.all(), failures),
        *_differing(well.verdict_changes.filter(from_log=True), _not_told_already(well, changes)),
    ]
    with transaction.atomic():
        # A call that came meanwhile leaves the well to be filled again. Another filling counts as a call too.
        if not Filling.objects.filter(pk=well.pk, calls=old.calls).update(
            revision=well.revision,
            engine_version=__version__,
            refill_on=refill_on,
            calls=old.calls + 1,
            checksums=checksums,
            turns=[[str(turn.day), turn.verdict, turn.reason] for turn in of_engine],
            through=today,
            since=first,
            failed=False,
        ):
            return
        touch([well.pk])
        for stored, new in replacements:
            stored.delete()
            stored.model.objects.bulk_create(new)


def fill(ids: Sequence[int], between_wells: Callable[[], None] = lambda: None) -> None:
    """One well's failure stops no other."""
    today = timezone.now().date()
    first_timers = set(ids) - set(Filling.objects.filter(pk__in=ids).values_list("pk", flat=True))
    new = [Filling(well_id=pk, refill_on=today) for pk in sorted(first_timers)]
    Filling.objects.bulk_create(new, ignore_conflicts=True)
    for pk in ids:
        if well := unfilled().filter(pk=pk).select_related("field", "filling", "noted").first():
            try:
                _fill(well, well.filling)
            except Error:
                raise
            except Exception as error:
                logger.warning("The past of well %s cannot be worked out: %r", pk, error)
                with transaction.atomic():
                    Filling.objects.filter(pk=pk).update(failed=True, revision=well.revision, refill_on=today + _DAY)
                    touch([pk])
            between_wells()
