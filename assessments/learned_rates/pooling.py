"""The fields' records as the sources of a hierarchical model, so that a small field borrows strength from the rest."""

from collections.abc import Mapping
from functools import lru_cache

from riskengine.hba import Hba, LearnedRate
from riskengine.well import FailureRecord
from wells.models import Field


def pooled_from(key: str) -> str:
    """Marks a study that holds an entry's record: in its first version, which is never edited, and in its notes, which
    go with a copy."""
    return f"From the event log of the catalogue entry '{key}'"


def _name(field: Field) -> str:
    return str(field) if len(str(field)) <= 100 else f"{str(field)[:85]}… {field.pk}"


def pooled_model(records: Mapping[Field, FailureRecord], prior: dict[str, float]) -> Hba | None:
    """None with fewer than two fields, or a prior that allows no doubt. A failure found by a test came halfway to it."""
    sources = [
        {"name": _name(field), "failures": record.failures, "exposure": exposure}
        for field, record in sorted(records.items(), key=lambda pair: pair[0].key)
        if (exposure := record.hours + sum(record.windows_hours) / 2) > 1e-6
    ]
    if len(sources) < 2 or not prior["rate_per_hour"] or prior["error_factor"] < 1.01:
        return None
    hyperprior = {"kind": "mean", "mean": prior["rate_per_hour"], "error_factor": prior["error_factor"]}
    return Hba.parse({"likelihood": "poisson", "unit": "hour", "sources": sources, "hyperprior": hyperprior})


def error_factor_of(posterior: Mapping[str, float]) -> float:
    """That of a lognormal with the same upper tail, which is the side that matters."""
    return min((posterior["high"] / posterior["median"]) ** (1.645 / 1.96), 1000)


@lru_cache(maxsize=32)
def _by_source(model: Hba) -> dict[str, LearnedRate]:
    sources = model.solve()["sources"]
    return {one["name"]: LearnedRate(one["mean"], one["low"], one["high"], error_factor_of(one)) for one in sources}


def pooled_rate(model: Hba, field: Field) -> LearnedRate | None:
    return _by_source(model).get(_name(field))
