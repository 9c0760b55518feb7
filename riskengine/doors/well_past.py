"""A well's past, for the fleet's trend and indicators."""

from riskengine.well._results.past import Turn, deadlines_of, first_day_with, past_failures, verdict_turns

__all__ = ["Turn", "deadlines_of", "first_day_with", "past_failures", "verdict_turns"]
