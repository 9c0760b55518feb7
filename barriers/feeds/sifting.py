"""From a historian's values to the few that are worth keeping."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from itertools import groupby, pairwise
from operator import itemgetter

from barriers.feeds.source import Sample
from barriers.pressures.units import is_possible, to_bar

Point = tuple[datetime, float]
Gap = tuple[datetime, datetime]

# Loggers' words for "no value". In a small unit they would pass for a slight vacuum.
_NO_VALUE = {-999.25, -999, -9999}


def good_points(samples: Iterable[Sample], unit: str) -> list[Point]:
    """In order of time. Of two values with one time, the higher is kept."""
    points = [
        (at, value)
        for at, value in samples
        if value is not None and value not in _NO_VALUE and is_possible(to_bar(value, unit))
    ]
    return list(dict(sorted(points)).items())


def thinned(points: Sequence[Point], seconds: int) -> list[Point]:
    """The lowest, the highest and the last of each period, each at its own time."""
    kept: set[Point] = set()
    for _, group in groupby(points, lambda point: point[0].timestamp() // seconds):
        period = list(group)
        kept |= {min(period, key=itemgetter(1)), max(period, key=itemgetter(1)), period[-1]}
    return sorted(kept)


def gaps_between(times: Iterable[datetime], seconds: int) -> list[Gap]:
    return [(start, end) for start, end in pairwise(times) if end - start > timedelta(seconds=seconds)]
