"""A component's rate, learned from its record of failures in service or at tests."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any

import scipy
from pydantic import Field

from riskengine._errors import Problem
from riskengine.support.schema import Count, Id, Number, Schema, Text

# The shape of Jeffreys' prior. With a typed rate as its mean, it weighs as half a failure.
_PRIOR_FAILURES = 0.5


class TestRecord(Schema):
    """Failures in ``hours`` of service; or else found by ``tests`` that were ``days_between_tests`` apart."""

    component: Id
    failures: Count
    hours: Annotated[Number, Field(ge=1, le=1e12)] | None = None
    tests: Annotated[Count, Field(ge=1)] | None = None
    days_between_tests: Annotated[Number, Field(ge=0.5, le=3650)] | None = None
    note: Text = ""

    def problems(self, place: str) -> Iterator[Problem]:
        if self.hours:
            return
        if not self.tests:
            yield Problem(f"{place}.hours", "Give the hours in service, or the number of tests.")
        elif not self.days_between_tests:
            yield Problem(f"{place}.days_between_tests", "Required with tests, to tell how long they watched for.")
        elif self.failures > self.tests:
            yield Problem(f"{place}.failures", f"{self.tests} tests cannot find {self.failures} failures.")

    @property
    def working_hours(self) -> float:
        """A failure that a test finds came, on average, halfway through its interval."""
        return self.hours or ((self.tests or 0) - self.failures / 2) * 24 * (self.days_between_tests or 0)


def learned_rate(records: Sequence[TestRecord], typed: float | None, wear_per_failure: float) -> dict[str, Any]:
    """The gamma posterior of λ, where the recorded failures come at the rate λ / ``wear_per_failure``."""
    failures, hours = sum(row.failures for row in records), sum(row.working_hours for row in records)
    shape, rate = _PRIOR_FAILURES + failures, (_PRIOR_FAILURES / typed if typed else 0) + hours / wear_per_failure
    low, high = (scipy.special.gammaincinv(shape, [0.025, 0.975]) / rate).tolist()
    return {"failures": failures, "hours": hours, "typed": typed, "mean": shape / rate, "low": low, "high": high}
