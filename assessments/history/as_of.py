"""The fleet on an earlier day, by the log as it now stands.

Verdicts are counted and sorted from the stored spells. Wells that those do not cover are computed on the spot, and so
are the figures of the rows that are shown.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db.models import Case, Count, IntegerField, OuterRef, Q, QuerySet, Subquery, Value, When
from django.utils import timezone

from assessments.fleet.filters import OF_ANY_DAY, FleetFilter
from assessments.fleet.indicators import history_begins, is_filled
from assessments.fleet.rows import Row, by_urgency
from assessments.models import VerdictSpell
from assessments.results import verdicts
from assessments.results.standings import standing_from
from assessments.results.wording import VERDICTS
from barriers.modelling.loading import specs_of
from barriers.models import Annulus
from barriers.pressures.findings import findings_on
from riskengine import InputError
from riskengine import well as engine
from riskengine.support.schema import to_instant
from riskengine.support.spelling import counted, spoken
from wells.models import Well

MOST_ON_THE_SPOT = 300


def summaries_on(wells: Sequence[Well], day: date) -> dict[int, dict[str, Any]]:
    """Of those that have a model and can be solved."""
    if sum(well.modelled for well in wells) > MOST_ON_THE_SPOT:
        raise InputError(
            f"An earlier day's figures are computed for at most {MOST_ON_THE_SPOT} wells at once.", "as_of"
        )
    found = {}
    for well, spec in specs_of(wells):
        try:
            found[well.pk] = engine.assess(spec, day).to_dict()
        except InputError:
            continue
    return found


def rows_on(wells: Sequence[Well], day: date, summaries: dict[int, dict[str, Any]] | None = None) -> list[Row]:
    instant, rows = to_instant(day), []
    summaries = summaries_on(wells, day) if summaries is None else summaries
    watched = set(Annulus.objects.filter(well__in=[well.pk for well in wells]).values_list("well", flat=True))
    for well in wells:
        summary = summaries.get(well.pk, {})
        status = "current" if summary else "failed" if well.modelled else "not_modelled"
        verdict = verdicts.combined(summary, status, findings_on(well.pk, instant) if well.pk in watched else [])
        rows.append(Row(well, verdict, status, standing_from(well, summary, instant) if summary else None))
    return rows


class FleetOn:
    """``wells`` are those that had begun production by then, and ``listed`` those of the verdict asked for."""

    def __init__(self, wells: QuerySet[Well], day: date, verdict: str = "") -> None:
        self.day = day
        self.wells = wells.exclude(production_start__gt=to_instant(day)).select_related("field")
        self.rank = self._rank()
        ranked = self.wells.alias(rank=self.rank).order_by("rank", "key", "pk")
        self.listed = ranked.filter(rank=list(VERDICTS).index(verdict)) if verdict else ranked

    def _rank(self) -> Case:
        is_kept = self.day >= history_begins()
        missing = self.wells.exclude(is_filled()) if is_kept else self.wells
        if (count := missing.count()) > MOST_ON_THE_SPOT:
            raise InputError(
                f"The past of {counted(count, 'well')} is still being worked out. Try later, or choose fewer wells."
                if is_kept
                else f"Before {spoken(history_begins())}, at most {MOST_ON_THE_SPOT} wells can be shown. Choose fewer.",
                "as_of",
            )
        by_rank = defaultdict(list)
        for row in rows_on(list(missing), self.day) if count else ():
            by_rank[row.verdict.rank].append(row.well.pk)
        spells = VerdictSpell.objects.filter(Q(until=None) | Q(until__gt=self.day), since__lte=self.day)
        return Case(
            *(When(pk__in=ids, then=Value(rank)) for rank, ids in by_rank.items()),
            default=Subquery(spells.filter(well=OuterRef("pk")).values("rank")[:1]),
            output_field=IntegerField(),
        )

    def counts(self) -> dict[str, int]:
        found = dict(self.wells.order_by().annotate(rank=self.rank).values_list("rank").annotate(Count("pk")))
        return {"total": sum(found.values())} | {name: found.get(rank, 0) for rank, name in enumerate(VERDICTS)}

    def rows(self) -> list[Row]:
        return by_urgency(rows_on(list(self.listed), self.day))


def asked_in(query: Any, wells: QuerySet[Well]) -> FleetOn | None:
    """None for today. A filter that speaks of today's results is refused, since it would mix two days."""
    try:
        day = to_instant(query["as_of"]).date() if query.get("as_of") else timezone.now().date()
    except ValueError as error:
        raise InputError(str(error), "as_of") from error
    if day == timezone.now().date():
        return None
    if day > timezone.now().date():
        raise InputError("The fleet is shown for today or an earlier day.", "as_of")
    for key in FleetFilter.base_filters.keys() - {*OF_ANY_DAY, "verdict"}:
        if query.get(key):
            raise InputError("Applies to today alone, not to an as-of date.", key)
    if (verdict := query.get("verdict", "")) not in ("", *VERDICTS):
        raise InputError(f"Must be one of {', '.join(VERDICTS)}.", "verdict")
    return FleetOn(FleetFilter({key: query.get(key) for key in OF_ANY_DAY}, wells).qs, day, verdict)
