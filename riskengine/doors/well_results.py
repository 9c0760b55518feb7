"""The orders and thresholds behind an assessment, and the questions that its tools take."""

from riskengine.well._decisions.actions import candidate_work
from riskengine.well._decisions.intervals import HORIZON_YEARS, LADDER_DAYS, IntervalQuestion
from riskengine.well._decisions.outcome import outcome_of
from riskengine.well._results.integrity import CATEGORIES
from riskengine.well._results.verdict import SOON_DAYS, verdict_of, worst_first
from riskengine.well._results.workover import CLASSES

__all__ = [
    "CATEGORIES",
    "CLASSES",
    "HORIZON_YEARS",
    "LADDER_DAYS",
    "SOON_DAYS",
    "IntervalQuestion",
    "candidate_work",
    "outcome_of",
    "verdict_of",
    "worst_first",
]
