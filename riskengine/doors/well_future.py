"""The days for which a stored result can be rolled forward."""

from riskengine.well._results.quiet import QuietDays, quiet_days

__all__ = ["QuietDays", "quiet_days"]
