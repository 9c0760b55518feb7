"""The well, as its file spells it."""

import calendar
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from riskengine._errors import Problem
from riskengine.construction._running import run_dates
from riskengine.construction._schema import Construction
from riskengine.construction._wall_loss import WallLoss, losses_since
from riskengine.support import units
from riskengine.support.schema import AnyCase, Id, Instant, Name, NotNegative, Number, Probability, Schema, Text
from riskengine.well._model import rules

HOURS_PER_YEAR = 8760
# The equipment class of the gap that a removed barrier leaves. It is failed until something closes the way again.
GAP = "Missing barrier"
LEAST_LOOK_AHEAD = timedelta(days=3650)

ModeType = Annotated[Literal["monitored", "tested", "untested", "fixed"], AnyCase]
EventKind = Annotated[Literal["test", "failure", "repair", "replacement", "degradation", "shut_in", "restart"], AnyCase]
IcrMethod = Annotated[Literal["through_barrier", "published"], AnyCase]
Days = Annotated[Number, Field(ge=0, le=36_525)]
Rate = Annotated[Number, Field(ge=0, le=1)]
IntervalDays = Annotated[Number, Field(ge=1, le=36_525)]
ErrorFactor = Annotated[Number, Field(ge=1, le=1000)]
Line = Annotated[Number, Field(gt=0, le=1)]
Fraction = Annotated[Number, Field(gt=0, le=1)]
LifeYears = Annotated[Number, Field(gt=0, le=200)]


def end_of_life(start: datetime, life_years: float) -> datetime:
    years, fraction = divmod(life_years, 1)
    year = start.year + int(years)
    day = min(start.day, calendar.monthrange(year, start.month)[1])
    return start.replace(year=year, day=day) + timedelta(days=fraction * 365.25)


def horizon(life_ends: datetime, as_of: datetime) -> datetime:
    """How far the clocks look ahead. An old well is the one that most needs a limit date."""
    return max(life_ends, as_of + LEAST_LOOK_AHEAD)


class Policy(Schema):
    """The limits that a well is held to. What is left out is inherited."""

    lower_line_per_hour: Line | None = None
    upper_line_per_hour: Line | None = None
    icr_fraction: Fraction | None = None
    icr_method: IcrMethod | None = None
    relapse_days: Days | None = None
    primary_failed_max_days: Days | None = None
    secondary_failed_max_days: Days | None = None

    def resolved(self) -> dict[str, Any]:
        return rules.DEFAULT_POLICY | self.to_dict()

    @classmethod
    def _cross_check(cls, document: dict[str, Any]) -> Iterator[Problem]:
        return rules.policy_problems(document, "")


class Cavity(Schema):
    id: Id
    name: Name = ""
    kind: Annotated[Literal["reservoir", "environment"], AnyCase] | None = None


class TestGroup(Schema):
    __test__ = False  # keeps pytest from collecting the class in users' own suites

    id: Id
    name: Name = ""
    interval_days: IntervalDays


class Weibull(Schema):
    shape: Annotated[Number, Field(ge=0.05, le=20)]
    scale_hours: Annotated[Number, Field(ge=1, le=1e30)]


class FailureMode(Schema):
    id: Id
    name: Name = ""
    type: ModeType
    test_group: Id | None = None
    rate_per_hour: Rate | None = None
    weibull: Weibull | None = None
    probability: Probability | None = None
    test_coverage: Probability = 1.0
    on_demand: bool = False
    error_factor: ErrorFactor | None = None
    catalogue: Id | None = None
    source: Name = ""
    illustrative: bool = False


class Element(Schema):
    id: Id
    name: Name = ""
    equipment_class: Name = ""
    aliases: Annotated[tuple[Name, ...], Field(max_length=20)] = ()
    barrier: Annotated[Literal["primary", "secondary", "none"], AnyCase] = "none"
    workover: Annotated[Literal["light", "heavy", "none"], AnyCase] = "none"
    installed: Instant | None = None
    failure_modes: tuple[FailureMode, ...]


class Connection(Schema):
    source: Id = Field(alias="from")
    target: Id = Field(alias="to")
    both_ways: bool = False
    always_open: bool = False
    opened_by: tuple[Id, ...] = ()
    since: Instant | None = None
    until: Instant | None = None

    def in_force(self, at: datetime) -> bool:
        return (self.since is None or self.since <= at) and (self.until is None or at < self.until)


class Event(Schema):
    at: Instant
    kind: EventKind
    test_group: Id | None = None
    element: Id | None = None
    failure_mode: Id | None = None
    rate_factor: Annotated[Number, Field(ge=1, le=1e6)] | None = None
    leak_rate: NotNegative | None = None
    leak_rate_unit: Annotated[Literal["cc/min", "l/min", "scf/min", "sm3/min"], AnyCase] | None = None
    leak_limit: NotNegative | None = None
    work_order: Name = ""
    note: Text = ""
    external_id: Name = ""

    @model_validator(mode="before")
    @classmethod
    def _in_a_stored_unit(cls, document: Any) -> Any:
        text = document.get("leak_rate_unit") if isinstance(document, dict) else None
        if not isinstance(text, str) or text in units.LEAK_UNITS or not (unit := units.find_unit(text, *units.LEAK)):
            return document
        stored = units.stored_leak_unit(unit)
        document = document | {"leak_rate_unit": stored.name}
        for key in ("leak_rate", "leak_limit"):
            # What is no number is left for its own field to refuse.
            with suppress(KeyError, TypeError, ValueError, OverflowError):
                if unit != stored and not isinstance(document[key], bool):
                    document[key] = units.converted(float(document[key]), unit, stored)
        return document

    @classmethod
    def _cross_check(cls, document: dict[str, Any]) -> Iterator[Problem]:
        return rules.event_shape_problems(document, "")


class RateAdjustment(Schema):
    """From a date on, a mode's rate is its stated one times ``factor``, whatever is done to the part.

    It takes the place of the earlier one of its source and mode. Those of different sources multiply.
    """

    since: Instant
    failure_mode: Id
    factor: Annotated[Number, Field(ge=1e-6, le=1e6)]
    source: Name = ""


class Well(Schema):
    """Build one with ``load_well`` or ``parse_well``, which check it whole; the constructor checks only values."""

    format: Annotated[Literal[1], BeforeValidator(lambda value: 1 if value == "1" else value)]
    name: Annotated[Name, Field(min_length=1)]
    field: Name = ""
    notes: Text = ""
    production_start: Instant
    design_life_years: LifeYears
    log_complete_from: Instant | None = None
    policy: Policy = Field(default_factory=Policy)
    construction: Construction | None = None
    earlier_constructions: Annotated[tuple[Construction, ...], Field(max_length=rules.MAX_CHANGE_DATES)] = ()
    cavities: Annotated[tuple[Cavity, ...], Field(max_length=rules.MAX_CAVITIES)]
    test_groups: Annotated[tuple[TestGroup, ...], Field(max_length=rules.MAX_TEST_GROUPS)] = ()
    elements: Annotated[tuple[Element, ...], Field(max_length=rules.MAX_MODES)]
    connections: Annotated[tuple[Connection, ...], Field(max_length=rules.MAX_CONNECTIONS)]
    events: Annotated[tuple[Event, ...], Field(max_length=rules.MAX_EVENTS)] = ()
    rate_adjustments: Annotated[tuple[RateAdjustment, ...], Field(max_length=rules.MAX_EVENTS)] = ()

    @classmethod
    def _cross_check(cls, document: dict[str, Any]) -> Iterator[Problem]:
        return rules.well_problems(document)

    def _problems(self) -> Iterator[Problem]:
        for index, connection in enumerate(self.connections):
            if connection.since and connection.until and connection.until < connection.since:
                yield Problem(f"connections[{index}].until", "Must not lie before the date since which it holds.")
        for index, adjustment in enumerate(self.rate_adjustments):
            if (mode := self.modes.get(adjustment.failure_mode)) is None or mode.type == "fixed":
                yield Problem(f"rate_adjustments[{index}].failure_mode", "Must name a failure mode that has a rate.")
        places = [*(f"earlier_constructions[{n}]" for n in range(len(self.earlier_constructions))), "construction"]
        for place, built in zip(places, self.constructions, strict=False):
            yield from (Problem(f"{place}.{problem.place}", problem.message) for problem in built._problems())
        dates = [built.since or self.production_start - timedelta(1) for built in self.constructions]
        if self.earlier_constructions and (self.construction is None or dates != sorted(set(dates))):
            yield Problem(
                "earlier_constructions",
                "Each construction after the first needs a later date in 'since', and the last is 'construction'.",
            )
        if len(self.change_dates) > rules.MAX_CHANGE_DATES:
            yield Problem("connections", f"A well may change on at most {rules.MAX_CHANGE_DATES} dates.")

    def to_dict(self) -> dict[str, Any]:
        document = super().to_dict()
        if not document.get("policy"):
            document.pop("policy", None)
        return document

    def replace(self, **changes: Any) -> "Well":
        """A copy with other values, unchecked."""
        return self.model_construct(**{name: getattr(self, name) for name in type(self).model_fields} | changes)

    @property
    def constructions(self) -> tuple[Construction, ...]:
        """Oldest first."""
        return (*self.earlier_constructions, *filter(None, [self.construction]))

    def construction_at(self, at: datetime) -> Construction | None:
        """As it was then, with only the wall logs that had been run."""
        begun = [built for built in self.constructions if built.since is None or built.since <= at]
        if not begun:
            return None
        strings = (
            pipe.model_copy(update={"wall_logs": tuple(log for log in pipe.wall_logs if log.at <= at)})
            for pipe in begun[-1].strings
        )
        return begun[-1].model_copy(update={"strings": tuple(strings)})

    def wall_losses(self, construction: Construction) -> list[WallLoss]:
        """Of a construction that the well has, had or would have. Each string counts from when it was run."""
        if not any(pipe.wall_logs for pipe in construction.strings):
            return []
        since = construction.since
        earlier = [one for one in self.constructions if since and (one.since is None or one.since < since)]
        replacements = [(e.element, e.at) for e in self.events if e.kind == "replacement" and e.element]
        return losses_since(construction, self.production_start, run_dates([*earlier, construction], replacements))

    @property
    def end_of_life(self) -> datetime:
        return end_of_life(self.production_start, self.design_life_years)

    def horizon(self, as_of: datetime) -> datetime:
        return horizon(self.end_of_life, as_of)

    @cached_property
    def change_dates(self) -> list[datetime]:
        """When a connection begins or ends, or an element is put into the producing well."""
        dates = {date for c in self.connections for date in (c.since, c.until) if date}
        installed = {element.installed for element in self.elements if element.installed}
        return sorted(dates | {date for date in installed if date > self.production_start})

    @property
    def icr_limit(self) -> float:
        policy = self.policy.resolved()
        return policy["icr_fraction"] * policy["lower_line_per_hour"] * self.design_life_years * HOURS_PER_YEAR

    @cached_property
    def modes(self) -> dict[str, FailureMode]:
        return {mode.id: mode for element in self.elements for mode in element.failure_modes}

    @cached_property
    def element_of(self) -> dict[str, Element]:
        return {mode.id: element for element in self.elements for mode in element.failure_modes}

    @cached_property
    def _members(self) -> dict[tuple[str, str], list[str]]:
        members = {("element", element.id): [mode.id for mode in element.failure_modes] for element in self.elements}
        for mode in self.modes.values():
            if mode.test_group:
                members.setdefault(("test_group", mode.test_group), []).append(mode.id)
        return members

    def modes_of(self, event: Event) -> list[str]:
        """The ids of the failure modes that an event acts on."""
        if event.failure_mode:
            return [event.failure_mode]
        target = ("element", event.element) if event.element else ("test_group", event.test_group or "")
        return self._members.get(target, [])

    def members_of(self, test_group: str) -> list[str]:
        """The ids of a test group's failure modes."""
        return self._members.get(("test_group", test_group), [])

    def installed(self, mode_id: str) -> datetime:
        return self.element_of[mode_id].installed or self.production_start

    def label(self, mode_id: str) -> str:
        """A failure mode in words: "Downhole safety valve: Fails to close"."""
        element, mode = self.element_of[mode_id], self.modes[mode_id]
        return f"{element.name or element.id}: {mode.name or mode.id}"

    def target_label(self, event: Event) -> str:
        if event.failure_mode:
            return self.label(event.failure_mode)
        if not (event.element or event.test_group):
            return "the well"
        parts: tuple[Element | TestGroup, ...] = self.elements if event.element else self.test_groups
        return next(part.name or part.id for part in parts if part.id == (event.element or event.test_group))

    def cavity_names(self, route: Iterable[str]) -> list[str]:
        names = {cavity.id: cavity.name or cavity.id for cavity in self.cavities}
        return [names[cavity] for cavity in route]

    def history(self, until: datetime | None = None) -> list[Event]:
        """Events in the order they apply: by time, ties as logged."""
        return sorted((event for event in self.events if until is None or event.at <= until), key=lambda e: e.at)
