"""What a well's rate adjustments come to."""

import math
from collections import defaultdict
from datetime import datetime

from riskengine.well._model.schema import Well


def factor_changes(well: Well, as_of: datetime) -> list[tuple[datetime, str, float]]:
    """In order: a date, a mode and its whole factor from then on. One dated after as-of is not known yet."""
    by_source: dict[str, dict[str, float]] = defaultdict(dict)
    changes = []
    for one in sorted(well.rate_adjustments, key=lambda one: one.since):
        if one.since <= as_of and one.failure_mode in well.modes:
            by_source[one.failure_mode][one.source] = one.factor
            changes.append((one.since, one.failure_mode, math.prod(by_source[one.failure_mode].values())))
    return changes
