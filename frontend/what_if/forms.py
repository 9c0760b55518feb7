"""A scenario as three tables, which also spell it in an address."""

import re
from collections.abc import Iterator
from typing import Any

from django.http import QueryDict

from frontend.events.forms import KINDS, target_choices
from frontend.operations.forms import KINDS as OPERATION_KINDS
from frontend.shared.grid import Column, Grid, choices
from riskengine import InputError, Problem
from riskengine import well as engine
from riskengine.support.schema import iso

_OPERATIONS = ("set_plug", "pull_plug", "kill", "unload", "insert_valve")
_TARGETS = ("test_group", "element", "failure_mode")
_OF_THE_WELL = {kind: OPERATION_KINDS[kind] for kind in ("shut_in", "restart", *_OPERATIONS)}
_CHOOSE = ("", "Choose…")
# An operation's keys that have a column, or no bearing on the figures.
_PLAIN_KEYS = {"at", "kind", "element", "note", "work_order"}


def fits_tables(scenario: dict[str, Any]) -> bool:
    """One that was saved over REST may say more, such as what equipment goes in."""
    return all(one["kind"] in _OPERATIONS and one.keys() <= _PLAIN_KEYS for one in scenario.get("operations", ()))


class ScenarioTables:
    def __init__(self, spec: engine.Well) -> None:
        groups = [(group.id, group.name or group.id) for group in spec.test_groups]
        modes = [(mode, spec.label(mode)) for mode in spec.modes]
        self._spec = spec
        # One table holds both the events and the operations of a scenario.
        self._rows: dict[str, str] = {}
        self.grids = [
            Grid(
                "events",
                "Events",
                [
                    Column("kind", "Event", width=15, choices=[_CHOOSE, *KINDS, *_OF_THE_WELL.items()]),
                    Column("target", "Of", width=28, choices=[_CHOOSE, ("well", "The well"), *target_choices(spec)]),
                    Column("at", "Date", "date", 13),
                    Column("rate_factor", "Rate factor", "number", 7),
                ],
                "Past or future. An empty date is today. Only a degradation has a rate factor.",
            ),
            Grid(
                "intervals",
                "Test intervals",
                [
                    Column("test_group", "Test group", width=30, choices=[_CHOOSE, *groups]),
                    Column("interval_days", "Interval (days)", "number"),
                ],
                "From today on, counted from the group's last test.",
            ),
            Grid(
                "modes",
                "Failure modes",
                [
                    Column("failure_mode", "Mode", width=24, choices=[_CHOOSE, *modes]),
                    Column(
                        "type",
                        "Type",
                        width=12,
                        choices=[("", "As it is"), *choices("monitored", "tested", "untested")],
                    ),
                    Column("test_group", "Test group", width=12, choices=[("", "As it is"), *groups]),
                    Column("rate_per_hour", "Rate (/h) or probability", "number", 10),
                    Column("rate_factor", "Rate factor", "number", 7),
                ],
                "A type holds from today on. A rate holds for the well's whole life; for a change from a date, add a degradation.",
            ),
        ]

    def fill(self, scenario: dict[str, Any]) -> "ScenarioTables":
        events = [
            event | {"target": next((f"{key}:{event[key]}" for key in _TARGETS if key in event), "well")}
            for event in (*scenario.get("events", ()), *scenario.get("operations", ()))
        ]
        modes = [{"rate_per_hour": mode.get("probability")} | mode for mode in scenario.get("modes", ())]
        for grid in self.grids:
            grid.fill((scenario | {"events": events, "modes": modes}).get(grid.name, ()))
        return self

    def bind(self, values: QueryDict) -> "ScenarioTables":
        for grid in self.grids:
            grid.bind(values)
        return self

    @property
    def query(self) -> str:
        query = QueryDict(mutable=True)
        for grid in self.grids:
            for column in grid.columns:
                query.setlist(f"{grid.name}.{column.key}", [row[column.key] for row in grid.rows])
        return query.urlencode()

    def scenario(self, today: Any) -> dict[str, Any]:
        problems: list[Problem] = []
        scenario = {grid.name: grid.records(problems) for grid in self.grids}
        for row, event in enumerate(scenario["events"]):
            key, _, target = event.pop("target", "").partition(":")
            event.setdefault("at", iso(today))
            if event.get("kind") in _OF_THE_WELL:
                event.update({key: target} if key in _TARGETS else {})
            elif key in _TARGETS:
                event.update(self._fitted(event.get("kind"), key, target))
            else:
                problems.append(Problem(f"events[{row}].target", "Choose what the event is of."))
        for change in scenario["modes"]:
            mode = self._spec.modes.get(change.get("failure_mode", ""))
            if mode and mode.type == "fixed" and "rate_per_hour" in change:
                change["probability"] = change.pop("rate_per_hour")
        if problems:
            raise InputError(problems)
        listed = scenario.pop("events")
        for row, event in enumerate(listed):
            key = "operations" if event.get("kind") in _OPERATIONS else "events"
            self._rows[f"{key}[{len(scenario.setdefault(key, []))}]"] = f"events[{row}]"
            scenario[key].append(event)
        return scenario

    def _fitted(self, kind: str | None, key: str, target: str) -> dict[str, str]:
        """An element stands for its only mode, and a mode for its element, where the event needs that."""
        spec = self._spec
        modes = [mode for mode, element in spec.element_of.items() if key == "element" and element.id == target]
        if kind in ("failure", "degradation") and len(modes) == 1:
            return {"failure_mode": modes[0]}
        if kind == "replacement" and key == "failure_mode" and target in spec.modes:
            return {"element": spec.element_of[target].id}
        return {key: target}

    def placed(self, error: InputError) -> Iterator[Problem]:
        for problem in error.problems:
            entry, dot, key = problem.place.partition(".")
            problem = Problem(self._rows.get(entry, entry) + dot + key, problem.message)
            place = re.sub(rf"^(events\[\d+\])\.({'|'.join(_TARGETS)})$", r"\1.target", problem.place)
            message = re.sub(r"exactly one target: (.*)", lambda m: f"a {m[1].replace('_', ' ')}", problem.message)
            yield Problem(place.replace(".probability", ".rate_per_hour"), message.replace("a element", "an element"))
