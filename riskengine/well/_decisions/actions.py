"""Every single action that could be taken today, ranked by what it gains."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from riskengine._errors import TooLargeError
from riskengine.support.plain import spelled
from riskengine.support.spelling import counted, in_sentence
from riskengine.well._changes.operations import Operation
from riskengine.well._decisions.outcome import Outcome, check_effort, outcome_of
from riskengine.well._decisions.scenario import IntervalChange, Scenario, what_if
from riskengine.well._model.dated import model_on
from riskengine.well._model.history import degradations, open_failures
from riskengine.well._model.schema import GAP, Element, Event
from riskengine.well._model.status import way_in
from riskengine.well._results.assessment import Assessment
from riskengine.well._solver.clocks import whole_days

_WORTHWHILE = 0.05
_SEVERITY = {"acceptable": 0, "tolerable": 1, "unacceptable": 2, "leak_path_open": 3}


@dataclass(frozen=True)
class Action:
    """Where an action leaves no limit, ``days_gained`` runs to the horizon."""

    kind: str
    target: str
    description: str
    workover: str
    scenario: Scenario
    outcome: Outcome
    days_gained: int
    risk_removed: float
    stops_production: bool = False

    def to_dict(self) -> dict[str, Any]:
        plain = vars(self) | {"scenario": self.scenario.to_dict(), "outcome": vars(self.outcome)}
        return {key: spelled(value) for key, value in plain.items()}


@dataclass(frozen=True)
class Actions:
    """Best first. ``needed`` is false for a well with no open failure that is below the lower line."""

    now: Outcome
    needed: bool
    ranked: tuple[Action, ...]

    def _helps(self, action: Action) -> bool:
        """A limit must lie ahead, and move by a worthwhile share of the days left. With no limit in sight, the region must improve."""
        after = action.outcome
        if self.now.days_to_limit is None:
            return _SEVERITY[after.region] < _SEVERITY[self.now.region] and action.days_gained >= 0
        if after.days_to_limit is None:
            return True
        return after.days_to_limit > 0 and action.days_gained > _WORTHWHILE * self.now.days_to_limit

    @property
    def only_a_workover_helps(self) -> bool:
        helpful = list(filter(self._helps, self.ranked))
        return bool(helpful) and all(action.workover != "none" for action in helpful)

    @property
    def verdict(self) -> str:
        helpful = list(filter(self._helps, self.ranked))
        if not self.needed:
            return "No action is needed: no failure is open, and the well is below the lower control line."
        if not helpful and self.now.days_to_limit is None and self.now.region == "acceptable":
            return "No action is urgent: the well is below the lower control line, and no limit is in sight."
        if not helpful:
            return "No single action is enough, not even one workover. Combine several in a scenario."
        if self.only_a_workover_helps:
            most = max((action.days_gained for action in self.ranked if action.workover == "none"), default=0)
            little = f": the most that anything else gains is {counted(most, 'day')}" if most > 0 else ""
            return f"Nothing short of a workover helps{little}. The best is to {_told(helpful[0])}."
        light = next(action for action in helpful if action.workover == "none")
        short = "" if light is helpful[0] else f" Short of a workover, {_told(light)}."
        return f"The best is to {_told(helpful[0])}.{short}"

    def to_dict(self) -> dict[str, Any]:
        return {
            "now": spelled(vars(self.now)),
            "needed": self.needed,
            "only_a_workover_helps": self.only_a_workover_helps,
            "verdict": self.verdict,
            "actions": [action.to_dict() for action in self.ranked],
        }


def _told(action: Action) -> str:
    if not action.days_gained:
        effect = f"makes the well {action.outcome.region.replace('_', ' ')}"
    elif action.outcome.days_to_limit is None:
        effect = "leaves no limit in sight"
    else:
        effect = f"gains {counted(action.days_gained, 'day')}"
    return f"{in_sentence(action.description)}, which {'stops production and ' * action.stops_production}{effect}"


def _candidates(assessment: Assessment, plug: Element | None) -> Iterator[tuple[str, str, str, str, Scenario]]:
    well, at, history = assessment.well, assessment.as_of, assessment._history

    def event(**details: Any) -> Scenario:
        return Scenario(events=(Event(at=at, **details),))

    for test in assessment._timeline.tests_due:
        group, half = test.test_group, test.interval_days / 2
        yield "test", group, f"Pass the {in_sentence(test.name)} now", "none", event(kind="test", test_group=group)
        if half >= 1:
            halved = Scenario(intervals=(IntervalChange(test_group=group, interval_days=half),))
            yield "halve_interval", group, f"Run the {in_sentence(test.name)} every {half:g} days", "none", halved
    impaired = {*open_failures(well, history), *degradations(well, history)}
    for element in model_on(well, at).elements:
        if element.equipment_class == GAP:
            continue
        name = in_sentence(element.name or element.id)
        if any(mode.id in impaired for mode in element.failure_modes):
            yield "repair", element.id, f"Repair the {name}", element.workover, event(kind="repair", element=element.id)
        if element.failure_modes:
            replacement = event(kind="replacement", element=element.id)
            yield "replacement", element.id, f"Replace the {name}", element.workover, replacement
    if assessment.well_status == "flowing":
        yield "shut_in", "", "Shut the well in", "none", event(kind="shut_in")
    if not assessment.secured_by and way_in(well, at):
        plugging = Scenario(operations=(Operation(at=at, kind="set_plug", equipment=plug),))
        yield "plug", "", "Set a deep plug", plug.workover if plug else "light", plugging


def candidate_work(assessment: Assessment) -> dict[tuple[str, str], str]:
    """What ``best_actions`` would try, in words, by its kind and target."""
    return {(kind, target): description for kind, target, description, *_ in _candidates(assessment, None)}


def best_actions(assessment: Assessment, plug: Element | None = None) -> Actions:
    """Ranked by days gained, then by keeping the well flowing, then by risk removed.

    Takes the assessment of a real well, not of a scenario. ``plug`` is the plug to try, by default a typical one.
    """
    now, timeline = outcome_of(assessment), assessment._timeline
    days_to_horizon = max(whole_days(timeline.end - timeline.now), 0)

    def days(outcome: Outcome) -> int:
        return days_to_horizon if outcome.days_to_limit is None else outcome.days_to_limit

    candidates = list(_candidates(assessment, plug))
    check_effort(assessment, len(candidates), "every action")
    actions = []
    for kind, target, description, workover, scenario in candidates:
        try:
            after = outcome_of(what_if(assessment.well, assessment.as_of, scenario))
        except TooLargeError:
            continue  # A halved interval can pass the limit on scheduled tests.
        removed = 0.0 if after.risk_ahead == now.risk_ahead else now.risk_ahead - after.risk_ahead
        # Below the integrals' own accuracy a difference is noise, and would order equal actions by chance.
        removed = 0.0 if abs(removed) < 1e-9 * min(now.risk_ahead, after.risk_ahead) else removed
        gained, stops = days(after) - days(now), kind in ("shut_in", "plug") and assessment.well_status == "flowing"
        actions.append(Action(kind, target, description, workover, scenario, after, gained, removed, stops))
    actions.sort(key=lambda one: (-one.days_gained, one.stops_production, -one.risk_removed, one.outcome.risk_ahead))
    return Actions(now, bool(assessment._clocks.failures) or now.region != "acceptable", tuple(actions))
