"""Failed tests of a mode that was failed already.

A mode cannot fail twice, so such a test is kept as a void failure, or as a test above its limit. It is the failure after
all, once the log no longer has the mode failed on its date: after a backdated repair, or without the first failure.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

from django.db.models import Exists, F, OuterRef, Q

from barriers.measurements.limits import failed_when_tested
from barriers.modelling.loading import AS_LOGGED, EVENT_COLUMNS
from barriers.models import Event
from riskengine import InputError
from riskengine import well as engine
from riskengine.doors.well_history import history_problems
from riskengine.support.spelling import spoken
from wells.revisions import batches

# Stored rows are known by these words, so they must never change.
VOID_REASON = "The mode was failed already. This counts once a repair is logged before it, or that failure is voided."


@dataclass(frozen=True)
class Repeat:
    """The row that keeps it, and the failure that it would be."""

    pk: int
    failure: engine.Event


class FailsAgainError(InputError):
    """A repeat comes to count, and the mode's ``later`` failure has no repair before it."""

    def __init__(self, message: str, later: engine.Event) -> None:
        super().__init__(message)
        self.later = later


def on_record(wells: Iterable[int]) -> dict[int, list[Repeat]]:
    """Oldest first. One that has become a failure is left out for good, so that this failure can be voided."""
    is_kept_void = Q(kind="failure", void_reason=VOID_REASON)
    is_above_limit = Q(kind="test", voided_at=None, failure_mode__isnull=False, leak_rate__gt=F("leak_limit"))
    failures = Event.objects.filter(kind="failure", failure_mode=OuterRef("failure_mode"), at=OuterRef("at"))
    rows = Event.objects.filter(is_kept_void | is_above_limit).exclude(Exists(failures.exclude(is_kept_void)))
    found = defaultdict(list)
    for ids in batches(sorted(set(wells))):
        ordered = rows.filter(well_id__in=ids).order_by("at", AS_LOGGED)
        for well, pk, *values in ordered.values_list("well_id", "pk", *EVENT_COLUMNS.values()):
            document = dict(zip(EVENT_COLUMNS, values, strict=True)) | {"kind": "failure"}
            found[well].append(Repeat(pk, engine.Event.model_validate(document)))
    return dict(found)


def described(spec: engine.Well, repeat: Repeat) -> str:
    return f"'{spec.target_label(repeat.failure)}' failed a test on {spoken(repeat.failure.at)}"


def reinstated(spec: engine.Well, repeats: Sequence[Repeat], since: datetime) -> tuple[engine.Well, list[Repeat]]:
    """The well with the failures that a change to its log at ``since`` brings out, and which repeats those are."""
    found = []
    for repeat in repeats:
        failure = repeat.failure
        if failure.at < since or failure.failure_mode in failed_when_tested(spec, failure.at):
            continue
        # First among those of its time: a repair on the day of a failed test follows that test.
        spec = spec.replace(events=(failure, *spec.events))
        for index, _ in history_problems(spec):
            raise FailsAgainError(
                f"{described(spec, repeat)}, so it cannot fail again on {spoken(spec.events[index].at)} "
                "with no repair in between. Log that repair first, or leave out the later failure.",
                spec.events[index],
            )
        found.append(repeat)
    return spec, found


def foreseen(well_id: int, proposed: engine.Well, since: datetime) -> tuple[engine.Well, list[Repeat]]:
    """For a preview: what storing the proposal would reinstate."""
    return reinstated(proposed, on_record([well_id]).get(well_id, []), since)
