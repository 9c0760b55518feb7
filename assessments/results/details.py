"""What is stored of an assessment, so that pages and fleet-wide sums need not compute it again."""

from collections import defaultdict
from datetime import datetime
from typing import Any

from riskengine import well as engine
from riskengine.support.plain import plain
from riskengine.well import Assessment


def records_by_entry(spec: engine.Well, as_of: datetime) -> dict[str, list[Any]]:
    """One well's records by catalogue entry, each after its Weibull shape, as they are stored with its result."""
    parts = defaultdict(list)
    for key, record in engine.failure_records(spec, as_of).items():
        mode = spec.modes[key]
        if mode.catalogue and (record.hours or record.failures):
            parts[mode.catalogue].append([mode.weibull.shape if mode.weibull else 1, *vars(record).values()])
    return dict(parts)


def owed_of(assessment: Assessment) -> dict[str, Any] | None:
    if not (owed := assessment.owed_workover):
        return None
    return plain(vars(owed) | {"failures": [assessment.well.label(mode) for mode in owed.failure_modes]})


STORED_PATHS, STORED_CUT_SETS = 12, 6


def shown_of(assessment: engine.Assessment) -> dict[str, Any]:
    """What a well's own pages show."""
    return {
        "summary": assessment.to_dict(),
        "curves": assessment.curves(),
        "leak_paths": assessment.leak_paths_dict(STORED_PATHS, STORED_CUT_SETS),
    }


def detail_of(assessment: engine.Assessment) -> dict[str, Any]:
    return shown_of(assessment) | {
        "risk_by_year": assessment.risk_by_year(),
        "trend": assessment.trend(),
        "workovers": _workovers(assessment),
        "records": records_by_entry(assessment.well, assessment.as_of),
    }


def _workovers(assessment: engine.Assessment) -> dict[str, Any]:
    return {
        "by_year": {kind: time.expected_by_year() for kind, time in assessment.workover.items()},
        "owed": owed_of(assessment),
    }
