"""One well on one date: every figure, each computed when it is first read."""

import math
from dataclasses import asdict
from datetime import date, datetime
from functools import cached_property
from typing import Any

import numpy as np

from riskengine import __version__
from riskengine._errors import InputError
from riskengine.support.plain import plain
from riskengine.support.schema import to_instant
from riskengine.support.spelling import spoken
from riskengine.well._model.assumed import with_assumed_tests
from riskengine.well._model.dated import Change, absent_modes, changes_of, known_at
from riskengine.well._model.history import degradations
from riskengine.well._model.schema import Event, Well
from riskengine.well._model.status import Status, gaps_at, status_at
from riskengine.well._results import curves as _curves
from riskengine.well._results import warnings as _warnings
from riskengine.well._results.integrity import ElementState, category_of, element_states, last_defences
from riskengine.well._results.leak_paths import listed_paths
from riskengine.well._results.verdict import Evidence, Finding, findings_of, verdict_of
from riskengine.well._results.warnings import Notice
from riskengine.well._results.workover import CLASSES, OwedWorkover, TimeToWorkover, WorkoverClass
from riskengine.well._solver.clocks import Clocks, Limit, OpenFailure
from riskengine.well._solver.cut_sets import LeakPath, Ranking
from riskengine.well._solver.timeline import Timeline
from riskengine.well._solver.trajectory import Trajectory


def assess(well: Well, as_of: date | datetime | str) -> "Assessment":
    """Assess a well as an observer would who knows every event and change up to ``as_of``, and none after it."""
    instant = checked_as_of(well, as_of)
    known = known_at(well, instant)
    assessment = Assessment(known, instant, with_assumed_tests(known, known.history(instant), instant))
    assessment._as_given = well
    return assessment


def checked_as_of(well: Well, as_of: date | datetime | str) -> datetime:
    try:
        instant = to_instant(as_of)
    except ValueError as error:
        raise InputError(str(error), "as_of") from error
    if instant < well.production_start:
        raise InputError(f"{spoken(instant)} is before production began, on {spoken(well.production_start)}.", "as_of")
    return instant


def region_of(frequency_per_hour: float | None, policy: dict[str, float]) -> str:
    if frequency_per_hour is None:
        return "leak_path_open"
    if frequency_per_hour < policy["lower_line_per_hour"]:
        return "acceptable"
    return "tolerable" if frequency_per_hour < policy["upper_line_per_hour"] else "unacceptable"


class Assessment:
    """The figures of one well on one date, each computed when first read. Get one from ``assess``."""

    def __init__(self, well: Well, as_of: datetime, history: list[Event], ahead: Well | None = None) -> None:
        self.well, self.as_of = well, as_of
        self.policy = well.policy.resolved()
        self.icr_limit = well.icr_limit
        self.horizon = well.horizon(as_of)
        self._as_given = well
        self._history = history
        self._past = [event for event in history if event.at <= as_of]
        self._trajectory = self._solve(ahead)
        self._timeline = timeline = self._trajectory.timeline
        self._structure = timeline.structure_now
        self._clocks = Clocks(self._trajectory, history, as_of)
        certain = timeline.certain[:, timeline.piece_now]
        self._open_links = self._structure.links_of(np.array(self._structure.modes)[certain].tolist())
        self.open_path = self._structure.route(self._open_links)
        self.frequency_per_hour = None if self.open_path else self._trajectory.frequency_at(timeline.now)
        self.region = region_of(self.frequency_per_hour, self.policy)

    def _solve(self, ahead: Well | None) -> Trajectory:
        return Trajectory(Timeline(self.well, self.as_of, self._history, ahead))

    @cached_property
    def cumulative_risk(self) -> float:
        return self._trajectory.cumulative_at(self._timeline.now)

    @property
    def leak_probability(self) -> float:
        return -math.expm1(-self.cumulative_risk)

    @property
    def expected_failures(self) -> float:
        return self._trajectory.expected_failures(self._timeline.now)

    @property
    def cumulative_risk_at_end_of_life(self) -> float | None:
        ends_open = self._trajectory.path_open[self._timeline.piece_at(self._timeline.life_end)]
        return None if ends_open else self._trajectory.cumulative_at(self._timeline.end_of_life)

    @property
    def _risk_ahead(self) -> float:
        """From as-of to the horizon; infinite if a path is open at any time in it."""
        timeline = self._timeline
        if self._trajectory.path_open[timeline.piece_now :].any():
            return math.inf
        return self._trajectory.cumulative_at(timeline.end) - self.cumulative_risk

    @property
    def days_to_lower_line(self) -> int | None:
        return self._clocks.days_until(self._clocks.lower_line)

    @property
    def days_to_upper_line(self) -> int | None:
        return self._clocks.days_until(self._clocks.upper_line)

    @cached_property
    def open_failures(self) -> list[OpenFailure]:
        """Oldest first. In a scenario, also those yet to come; a repair in time stops a clock."""
        return [self._clocks.describe(failure) for failure in self._clocks.failures]

    @property
    def _failed_now(self) -> list[str]:
        return [failure.mode for failure in self._clocks.failures if failure.is_open(self.as_of)]

    @cached_property
    def limit(self) -> Limit | None:
        """None when no limit is reached before the horizon."""
        if self.open_path:
            return Limit(0, self.as_of.date(), "leak_path_open")
        return min(self._clocks.limits(), key=lambda clock: clock.days, default=None)

    @property
    def days_to_limit(self) -> int | None:
        return self.limit.days if self.limit else None

    @cached_property
    def elements(self) -> list[ElementState]:
        """Those that are in the well at as-of."""
        return element_states(self.well, self._past, self.as_of)

    @cached_property
    def changes(self) -> list[Change]:
        """Each date on which the well itself was changed."""
        return changes_of(self.well)

    @cached_property
    def _status(self) -> Status:
        return status_at(self.well, self._past, self.as_of)

    @property
    def well_status(self) -> str:
        """``flowing``, ``shut_in``, ``suspended`` or ``abandoned``."""
        return self._status.name

    @property
    def secured_by(self) -> list[str]:
        """The plugs and kill fluid that close the bore off and have not failed. None secures a well that flows."""
        failed = {element.element for element in self.elements if element.state == "failed"}
        if self.open_path or any(_warnings.sealing_warnings(self.well, self._past, self._status.seals)):
            return []
        return [seal.name or seal.id for seal in self._status.seals if seal.id not in failed]

    @property
    def _abandoned_on(self) -> datetime | None:
        """When a producing well was closed for good, by plugs that are still sound."""
        if self.well_status != "abandoned" or len(self.secured_by) < len(self._status.seals):
            return None
        return max(seal.installed or self.well.production_start for seal in self._status.seals)

    @cached_property
    def _last_defences(self) -> list[str]:
        modes = () if self.open_path else last_defences(self._structure, self._open_links)
        return [self.well.element_of[mode].name or self.well.element_of[mode].id for mode in modes]

    @cached_property
    def _gaps(self) -> list[ElementState]:
        """A barrier whose way was opened, with nothing in its place, counts as failed."""
        gone = {element.id: element for _, element in gaps_at(self.well, self.as_of)}.values()
        return [ElementState(e.id, f"{e.name or e.id}, removed", e.barrier, "failed", None, None) for e in gone]

    @cached_property
    def _category(self) -> tuple[str, str]:
        return category_of([*self.elements, *self._gaps], bool(self.open_path), self._last_defences)

    @cached_property
    def findings(self) -> list[Finding]:
        """Every reason for the verdict, worst first."""
        absent, failed = absent_modes(self.well, self.as_of), self._failed_now
        degraded = [mode for mode in degradations(self.well, self._past) if mode not in absent and mode not in failed]
        evidence = Evidence(
            region=self.region,
            open_path_names=self.well.cavity_names(self.open_path or ()),
            limit=self.limit,
            failures=self.open_failures,
            failed_now=[f for f in self.open_failures if f.failure_mode in failed and f.failed_at <= self.as_of],
            removed=[gap.name for gap in self._gaps],
            degraded={mode: self.well.label(mode) for mode in degraded},
            category=self.category,
            category_reason=self.category_reason,
            last_defences=self._last_defences,
            elements=self.elements,
            tests=self._timeline.tests_due,
            warnings=self._doubts,
        )
        return findings_of(evidence)

    @property
    def verdict(self) -> str:
        """``act``, ``plan``, ``verify`` or ``sound``."""
        return verdict_of(self.findings)

    @property
    def verdict_reasons(self) -> list[str]:
        return [finding.message for finding in self.findings]

    @property
    def category(self) -> str:
        """``red``, ``orange``, ``yellow`` or ``green``."""
        return self._category[0]

    @property
    def category_reason(self) -> str:
        return self._category[1]

    @cached_property
    def workover(self) -> dict[WorkoverClass, TimeToWorkover]:
        return {kind: TimeToWorkover(self._timeline, kind) for kind in CLASSES}

    @property
    def owed_workover(self) -> OwedWorkover | None:
        """One job for all open failures of either class, due at the first of their limits or the upper line.

        Failures from before a well's abandonment owe none.
        """
        classes = {element.id: element.workover for element in self.well.elements}
        failures = [f for f in self.open_failures if f.failed_at <= self.as_of and classes[f.element] != "none"]
        if abandoned := self._abandoned_on:
            failures = [failure for failure in failures if failure.failed_at > abandoned]
        if not failures:
            return None
        line = self.as_of.date() if self.open_path else self._clocks.date_of(self._clocks.upper_line)
        own_limits = [day for failure in failures for day in (failure.icr_limit_date, failure.time_limit_date)]
        return OwedWorkover(
            "heavy" if any(classes[failure.element] == "heavy" for failure in failures) else "light",
            min(filter(None, [line, *own_limits]), default=None),
            tuple(failure.failure_mode for failure in failures),
        )

    @cached_property
    def _ranking(self) -> Ranking | None:
        if self.open_path:
            return None
        exposure, rate = self._timeline.state_now()
        return Ranking(self._structure, self._open_links, exposure[:, 0], rate[:, 0])

    @property
    def leak_paths(self) -> list[LeakPath]:
        """Greatest first; empty while a path is open."""
        return self._ranking.paths if self._ranking else []

    @property
    def leak_paths_complete(self) -> bool:
        return not self._ranking or self._ranking.complete

    @property
    def cut_set_count(self) -> int | None:
        return self._ranking.count if self._ranking else None

    @property
    def cut_set_frequency_per_hour(self) -> float | None:
        if not self._ranking or self.frequency_per_hour == math.inf:
            return None
        return self._ranking.frequency_per_hour

    @cached_property
    def _doubts(self) -> list[Notice]:
        """The warnings about the well, without those about how it was solved."""
        notices: list[Notice] = []
        if not self.open_path:
            notices += _warnings.fixed_only_warnings(self.well, self._structure, self._open_links, self._failed_now)
        if self.frequency_per_hour == math.inf:
            message = (
                "A Weibull shape below 1 makes the frequency infinite at age zero. It is finite from the next day."
            )
            notices.append(Notice("infinite_frequency", message))
        notices += _warnings.model_warnings(self._timeline.ahead, self._structure)
        notices += _warnings.history_warnings(self.well, self.as_of, self._timeline.tests_due, self._trajectory)
        notices += _warnings.assumption_warnings(self.well, self._past)
        notices += _warnings.construction_warnings(self.well, self.as_of)
        notices += _warnings.installation_warnings(self._as_given, self.as_of)
        notices += _warnings.sealing_warnings(self.well, self._past, self._status.seals)
        return notices

    @cached_property
    def warnings(self) -> list[Notice]:
        notices = list(self._doubts)
        if cautious := [f.mode for f in self._clocks.failures if not self._clocks.through_barrier(f).is_exact]:
            message = (
                "The cut sets through a failed barrier are too many to follow, so its ICR counts the whole well's "
                "frequency. Its limit comes no later than it should."
            )
            notices.append(Notice("icr_is_a_bound", message, tuple(cautious)))
        if not self.leak_paths_complete:
            message = "The cut sets are too many to list, so only the greatest are shown. The frequency is still exact."
            notices.append(Notice("cut_sets_cut_short", message))
        return notices

    def curve(self, step_days: float) -> dict[str, list[Any]]:
        """The frequency at even steps from production start to end of life."""
        return _curves.stepped(self._trajectory, step_days)

    def curves(self) -> dict[str, Any]:
        """Frequency, cumulative risk and each failure's baseline and ICR, with both sides of every jump."""
        return _curves.detailed(self._trajectory, self._clocks)

    def trend(self) -> list[float | None]:
        """The frequency at 25 even steps over the two years up to as-of, or since production began."""
        now = self._timeline.now
        return _curves.rounded(self._trajectory.frequency(np.linspace(max(now - 17_520, 0), now, 25)))

    def risk_by_year(self) -> dict[int, float]:
        """The integral of the frequency over each calendar year of the well's life."""
        return _curves.by_year(self._trajectory)

    def leak_paths_dict(self, most: int | None = None, most_cut_sets: int | None = None) -> dict[str, Any]:
        return {
            "complete": self.leak_paths_complete,
            "count": len(self.leak_paths),
            "open_path": list(self.open_path) if self.open_path else None,
            "paths": listed_paths(self.well, self.leak_paths, self.leak_paths_complete, most, most_cut_sets),
        }

    def to_dict(self) -> dict[str, Any]:
        """As ``leakpath assess --json`` prints it."""
        limit, infinite = self.limit, self.frequency_per_hour == math.inf
        clocks = self._clocks
        return plain(
            {
                "name": self.well.name,
                "as_of": self.as_of,
                "verdict": self.verdict,
                "verdict_reasons": self.verdict_reasons,
                "findings": [vars(finding) for finding in self.findings],
                "well_status": self.well_status,
                "secured_by": self.secured_by,
                "region": self.region,
                "category": self.category,
                "category_reason": self.category_reason,
                "frequency_per_hour": None if infinite else self.frequency_per_hour,
                "frequency_is_infinite": infinite,
                "cut_set_frequency_per_hour": self.cut_set_frequency_per_hour,
                "cut_set_count": self.cut_set_count,
                "open_path": self.open_path,
                "open_path_names": self.open_path and self.well.cavity_names(self.open_path),
                "cumulative_risk": self.cumulative_risk,
                "cumulative_risk_at_end_of_life": self.cumulative_risk_at_end_of_life,
                "leak_probability": self.leak_probability,
                "expected_failures": self.expected_failures,
                "days_to_lower_line": self.days_to_lower_line,
                "lower_line_date": clocks.date_of(clocks.lower_line),
                "days_to_upper_line": self.days_to_upper_line,
                "upper_line_date": clocks.date_of(clocks.upper_line),
                "icr_limit": self.icr_limit,
                "open_failures": [asdict(failure) for failure in self.open_failures],
                "days_to_limit": self.days_to_limit,
                "limit_date": limit and limit.date,
                "limit_cause": limit and limit.cause,
                "limit_failure_mode": limit and limit.failure_mode,
                "workover": {kind: time.to_dict() for kind, time in self.workover.items()},
                "tests": [vars(test) for test in self._timeline.tests_due],
                "changes": [vars(change) for change in self.changes],
                "end_of_life": self.well.end_of_life,
                "horizon": self.horizon,
                "illustrative": any(mode.illustrative for mode in self.well.modes.values()),
                "policy": self.policy,
                "warnings": [vars(notice) for notice in self.warnings],
                "engine_version": __version__,
            }
        )
