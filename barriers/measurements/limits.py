"""Leak rates measured at tests, against the limits that the company accepts."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime
from typing import Annotated, Any

import pydantic
from django.db import transaction

from barriers.catalogue.equipment import DHSV, class_of, standard_class
from barriers.models import AcceptanceLimit
from riskengine import Problem
from riskengine import well as engine
from riskengine.doors.well_history import open_failures
from riskengine.support import units
from riskengine.support.schema import Name, NotNegative, Schema, entries, repeated_ids
from riskengine.support.spelling import spoken
from wells.actors import Actor, differences
from wells.models import Role
from wells.tables import fold

# Which limit a unit is held against, and how many of that limit's units it is.
_LIMIT_OF = {"liquid leak": "liquid_cc_per_min", "gas leak": "gas_scf_per_min"}
LEAK_UNITS = {
    unit.name: (_LIMIT_OF[unit.quantity], unit.size)
    for unit in (units.unit_named(name, *units.LEAK) for name in units.LEAK_UNITS)
}


class Limit(Schema):
    equipment_class: Annotated[Name, pydantic.Field(min_length=1)]
    liquid_cc_per_min: NotNegative | None = None
    gas_scf_per_min: NotNegative | None = None


class Limits(Schema):
    limits: Annotated[tuple[Limit, ...], pydantic.Field(max_length=500)]

    @classmethod
    def _cross_check(cls, document: dict[str, Any]) -> Iterator[Problem]:
        return repeated_ids(
            [
                (place, {"equipment_class": fold(str(row.get("equipment_class", "")))})
                for place, row in entries(document, "limits")
            ],
            "equipment_class",
        )


# From API RP 14B.
_DEFAULT = Limit.model_construct(equipment_class=DHSV, liquid_cc_per_min=400.0, gas_scf_per_min=15.0)


def acceptance_limits() -> dict[str, dict[str, Any]]:
    """By the folded name of the class. Where it has limits under two of its names, the lower count."""
    typed: dict[str, dict[str, Any]] = {}
    for row in map(dict, AcceptanceLimit.objects.order_by("pk").values(*Limit.model_fields)):
        kept = typed.setdefault(fold(standard_class(row["equipment_class"])), row)
        for key in _LIMIT_OF.values():
            kept[key] = min((limit for limit in (kept[key], row[key]) if limit is not None), default=None)
    return {fold(DHSV): _DEFAULT.model_dump()} | typed


@transaction.atomic
def set_acceptance_limits(actor: Actor, document: Any) -> None:
    actor.require_company_wide(Role.MANAGER)
    limits, before = Limits.parse(document).limits, acceptance_limits()
    AcceptanceLimit.objects.all().delete()
    AcceptanceLimit.objects.bulk_create(AcceptanceLimit(**limit.model_dump()) for limit in limits)
    actor.record("limits.changed", "Acceptance limits of leak tests", changes=differences(before, acceptance_limits()))


def with_limits(
    spec: engine.Well, new: Sequence[engine.Event], limits: dict[str, dict[str, Any]] | None = None
) -> list[engine.Event]:
    """Each measurement keeps the limit that it was judged by: its own, or else today's for its equipment."""
    if limits is None:
        limits = acceptance_limits() if any(event.leak_rate_unit for event in new) else {}
    done = []
    for event in new:
        if (
            event.leak_rate_unit
            and event.leak_limit is None
            and (modes := [m for m in spec.modes_of(event) if m in spec.modes])
        ):
            key, size = LEAK_UNITS[event.leak_rate_unit]
            if (limit := limits.get(fold(class_of(spec.element_of[modes[0]])), {}).get(key)) is not None:
                event = event.model_copy(update={"leak_limit": float(f"{limit / size:.6g}")})
        done.append(event)
    return done


def _is_above_limit(event: engine.Event) -> bool:
    if event.kind != "test" or event.leak_rate is None or event.leak_limit is None:
        return False
    return event.leak_rate > event.leak_limit


def measurement_problems(together: engine.Well, new: Sequence[engine.Event]) -> Iterator[tuple[int, Problem]]:
    for index, event in enumerate(new):
        if not _is_above_limit(event):
            continue
        if open_failures(together, together.history(event.at)).keys().isdisjoint(together.modes_of(event)):
            message = f"{event.leak_rate:g} {event.leak_rate_unit} is above the limit of {event.leak_limit:g}, so this test was not passed. Log it as a failure."
            yield index, Problem("leak_rate", message)


def failed_when_tested(spec: engine.Well, at: datetime) -> Collection[str]:
    """A repair at the time of a test follows that test."""
    return open_failures(spec, [event for event in spec.history(at) if event.at < at or event.kind == "failure"])


def tests_left_unexplained(before: engine.Well, after: engine.Well) -> Iterator[tuple[engine.Event, str]]:
    """Tests above their limit that name no mode, and would pass for sound once this change takes their failure away."""

    def is_explained(spec: engine.Well, test: engine.Event) -> bool:
        return not set(spec.modes_of(test)).isdisjoint(failed_when_tested(spec, test.at))

    for test in before.events:
        if (
            _is_above_limit(test)
            and not test.failure_mode
            and is_explained(before, test)
            and not is_explained(after, test)
        ):
            message = (
                f"The test of '{before.target_label(test)}' on {spoken(test.at)} is above its limit, and would be left "
                "with no failure. First correct that test to name the mode that leaked, or void it."
            )
            yield test, message
