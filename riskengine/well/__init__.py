"""The in-time well risk model: leak frequency, cumulative risk, ICR and the days to a limit."""

from riskengine.well._changes.operations import Operation, apply_operation
from riskengine.well._decisions.actions import Action, Actions, best_actions
from riskengine.well._decisions.confidence import ConfidenceBand, confidence_band
from riskengine.well._decisions.diagnosis import Diagnosis, Suspect, diagnose, failed_since
from riskengine.well._decisions.importance import Importance, importance
from riskengine.well._decisions.intervals import IntervalPlan, IntervalStudy, IntervalSweep, study_intervals
from riskengine.well._decisions.next_failure import NextFailure, next_failures
from riskengine.well._decisions.outcome import Outcome
from riskengine.well._decisions.rigs import RigBooking, RigPlan, RigSchedule, schedule_workovers
from riskengine.well._decisions.scenario import IntervalChange, ModeChange, Scenario, what_if
from riskengine.well._model.dated import Change, model_on
from riskengine.well._model.file import dumps_well, load_well, loads_well, parse_well
from riskengine.well._model.graph import cavity_graph, dumps_graphml
from riskengine.well._model.history import current_as_of
from riskengine.well._model.record import FailureRecord, failure_records
from riskengine.well._model.schema import (
    Cavity,
    Connection,
    Element,
    Event,
    FailureMode,
    Policy,
    RateAdjustment,
    TestGroup,
    Weibull,
    Well,
)
from riskengine.well._results.assessment import Assessment, assess
from riskengine.well._results.checks import check_model
from riskengine.well._results.integrity import ElementState
from riskengine.well._results.verdict import Finding
from riskengine.well._results.warnings import Notice
from riskengine.well._results.workover import OwedWorkover, TimeToWorkover
from riskengine.well._solver.clocks import Limit, OpenFailure
from riskengine.well._solver.cut_sets import CutSet, LeakPath

__all__ = [
    "Action",
    "Actions",
    "Assessment",
    "Cavity",
    "Change",
    "ConfidenceBand",
    "Connection",
    "CutSet",
    "Diagnosis",
    "Element",
    "ElementState",
    "Event",
    "FailureMode",
    "FailureRecord",
    "Finding",
    "Importance",
    "IntervalChange",
    "IntervalPlan",
    "IntervalStudy",
    "IntervalSweep",
    "LeakPath",
    "Limit",
    "ModeChange",
    "NextFailure",
    "Notice",
    "OpenFailure",
    "Operation",
    "Outcome",
    "OwedWorkover",
    "Policy",
    "RateAdjustment",
    "RigBooking",
    "RigPlan",
    "RigSchedule",
    "Scenario",
    "Suspect",
    "TestGroup",
    "TimeToWorkover",
    "Weibull",
    "Well",
    "apply_operation",
    "assess",
    "best_actions",
    "cavity_graph",
    "check_model",
    "confidence_band",
    "current_as_of",
    "diagnose",
    "dumps_graphml",
    "dumps_well",
    "failed_since",
    "failure_records",
    "importance",
    "load_well",
    "loads_well",
    "model_on",
    "next_failures",
    "parse_well",
    "schedule_workovers",
    "study_intervals",
    "what_if",
]
