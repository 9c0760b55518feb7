"""A well's value types, limits and defaults, for the forms and tables that hold its parts."""

from riskengine.well._model.record import reference_rate, scale_for
from riskengine.well._model.rules import DEFAULT_POLICY, EVENT_TARGETS, MAX_EVENTS, policy_problems
from riskengine.well._model.schema import (
    GAP,
    HOURS_PER_YEAR,
    Days,
    ErrorFactor,
    Fraction,
    IcrMethod,
    LifeYears,
    Line,
    Rate,
    end_of_life,
    horizon,
)

__all__ = [
    "DEFAULT_POLICY",
    "EVENT_TARGETS",
    "GAP",
    "HOURS_PER_YEAR",
    "MAX_EVENTS",
    "Days",
    "ErrorFactor",
    "Fraction",
    "IcrMethod",
    "LifeYears",
    "Line",
    "Rate",
    "end_of_life",
    "horizon",
    "policy_problems",
    "reference_rate",
    "scale_for",
]
