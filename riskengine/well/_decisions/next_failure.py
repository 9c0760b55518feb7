"""The well failure matrix: what each working mode's failure would do, if it came today."""

import math
from dataclasses import dataclass
from typing import Any

from riskengine.support.plain import spelled
from riskengine.well._decisions.outcome import Outcome, check_effort, outcome_of
from riskengine.well._model.schema import HOURS_PER_YEAR, Event
from riskengine.well._model.testing import shown_to_work
from riskengine.well._results.assessment import Assessment
from riskengine.well._solver.breaches import places_of


@dataclass(frozen=True)
class NextFailure:
    """``probability_within_year`` is for a mode that works now, and is None for a fixed one, which has no rate."""

    failure_mode: str
    name: str
    outcome: Outcome
    probability_within_year: float | None
    probability_failed_unseen: float

    def to_dict(self) -> dict[str, Any]:
        return {key: spelled(value) for key, value in (vars(self) | {"outcome": vars(self.outcome)}).items()}


def _severity(row: NextFailure) -> tuple[bool, float, float]:
    outcome = row.outcome
    days = math.inf if outcome.days_to_limit is None else outcome.days_to_limit
    return outcome.region != "leak_path_open", days, -(outcome.frequency_per_hour or 0)


def _waited_for(assessment: Assessment, working: list[str]) -> set[str]:
    """Each mode that was shown to work before all the rest of its group. Its failure can move the group's schedule."""
    well = assessment.well
    shown, found = shown_to_work(well, assessment._past), set[str]()
    for group in well.test_groups:
        members = sorted((mode for mode in well.members_of(group.id) if mode in working), key=shown.__getitem__)
        if members and all(shown[other] > shown[members[0]] for other in members[1:]):
            found.add(members[0])
    return found


def next_failures(assessment: Assessment) -> list[NextFailure]:
    """Worst first. Takes the assessment of a real well, not of a scenario."""
    well, timeline, structure = assessment.well, assessment._timeline, assessment._structure
    check_effort(assessment, len(structure.links), "every failure")
    working = timeline.in_well[:, timeline.piece_now] & ~timeline.failed[:, timeline.piece_now]
    exposure, wear = timeline.state_now()[0][:, 0], timeline.wear_ahead(HOURS_PER_YEAR)
    places, has_time_limits = places_of(well), any(key.endswith("_max_days") for key in assessment.policy)
    waited_for = _waited_for(assessment, [mode for mode, works in zip(well.modes, working, strict=True) if works])
    outcomes: dict[object, Outcome] = {}
    rows = []
    for row, mode in enumerate(well.modes.values()):
        if not working[row]:
            continue
        # Modes that open the same connections have the same effect, unless a time limit or the schedule tells them apart.
        effect = (
            structure.link_of.get(mode.id),
            frozenset(places[mode.id]),
            has_time_limits and well.element_of[mode.id].barrier,
            mode.id in waited_for and mode.id,
        )
        if effect not in outcomes:
            failure = Event(at=assessment.as_of, kind="failure", failure_mode=mode.id)
            outcomes[effect] = outcome_of(Assessment(well, assessment.as_of, [*assessment._history, failure]))
        within_year = None if mode.type == "fixed" else -math.expm1(-wear[row])
        rows.append(
            NextFailure(mode.id, well.label(mode.id), outcomes[effect], within_year, -math.expm1(-exposure[row]))
        )
    return sorted(rows, key=_severity)
