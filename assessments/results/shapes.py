"""The shapes of computed answers, for the OpenAPI description. Tests hold the answers to them."""

from typing import Literal

from pydantic import BaseModel, Field


class Currency(BaseModel):
    status: Literal["current", "stale", "pending", "failed", "not_modelled"]
    stale: bool = Field(description="True when the figures may not reflect the latest change, or today.")
    error: str | None
    revision: int | None
    computed_at: str | None


class OpenFailure(BaseModel):
    failure_mode: str
    element: str
    element_name: str
    name: str
    failed_at: str
    icr: float
    days_from_failure_to_icr_limit: int | None
    days_to_icr_limit: int | None = Field(description="Negative once passed; null if not before the horizon.")
    icr_limit_date: str | None
    published_icr: float
    published_days_to_icr_limit: int | None
    through_barrier_icr: float
    through_barrier_days_to_icr_limit: int | None
    breach_began: str
    barrier: Literal["primary", "secondary", "none"]
    days_to_time_limit: int | None
    time_limit_date: str | None


class Finding(BaseModel):
    verdict: Literal["act", "plan", "verify"]
    code: str
    message: str
    subject: str = Field("", description="Tells reasons of one code apart: a failure mode, test group or annulus.")


class Change(BaseModel):
    at: str
    added: list[str]
    removed: list[str]


class NextTest(BaseModel):
    test_group: str
    name: str
    interval_days: float
    last_test: str | None
    due: str
    days_overdue: int
    behind: list[str]
    last_test_assumed: bool = False


class Notice(BaseModel):
    code: str
    message: str
    subjects: list[str]


class TimeToWorkover(BaseModel):
    mean_days: float = Field(description="To the first detected failure of the class, cut off at the end of life.")
    probability_by_end_of_life: float


class Workover(BaseModel):
    light: TimeToWorkover
    heavy: TimeToWorkover


class Figures(BaseModel):
    """Every figure but the verdict is null until the well has a result: read `status` first."""

    name: str
    as_of: str | None = None
    verdict: Literal["act", "plan", "verify", "sound"] | None = None
    verdict_reasons: list[str] | None = None
    findings: list[Finding] | None = None
    well_status: Literal["flowing", "shut_in", "suspended", "abandoned"] | None = None
    secured_by: list[str] | None = None
    region: Literal["acceptable", "tolerable", "unacceptable", "leak_path_open"] | None = None
    category: Literal["red", "orange", "yellow", "green"] | None = None
    category_reason: str | None = None
    frequency_per_hour: float | None = Field(None, description="Null while a path is open, or when infinite.")
    frequency_is_infinite: bool | None = None
    cut_set_frequency_per_hour: float | None = None
    cut_set_count: int | None = None
    open_path: list[str] | None = None
    open_path_names: list[str] | None = None
    cumulative_risk: float | None = None
    cumulative_risk_at_end_of_life: float | None = None
    leak_probability: float | None = None
    expected_failures: float | None = None
    days_to_lower_line: int | None = None
    lower_line_date: str | None = None
    days_to_upper_line: int | None = None
    upper_line_date: str | None = None
    icr_limit: float | None = None
    open_failures: list[OpenFailure] | None = None
    days_to_limit: int | None = None
    limit_date: str | None = None
    limit_cause: Literal["icr", "time_limit", "upper_line", "leak_path_open"] | None = None
    limit_failure_mode: str | None = None
    workover: Workover | None = None
    tests: list[NextTest] | None = None
    changes: list[Change] | None = None
    end_of_life: str | None = None
    horizon: str | None = Field(None, description="How far the clocks look: the end of life, or 3,650 days if later.")
    illustrative: bool | None = None
    policy: dict[str, float | str] | None = None
    warnings: list[Notice] | None = None
    engine_version: str | None = None


class OperationPreview(Figures):
    effects: list[str]


class Risk(Currency, Figures):
    well: int


class FailureCurves(BaseModel):
    failure_mode: str
    baseline_frequency_per_hour: list[float | None]
    baseline_cumulative_risk: list[float | None]
    icr: list[float | None]
    published_icr: list[float | None]
    through_barrier_icr: list[float | None]


class Curves(Currency):
    at: list[str] = Field([], description="A time appears twice where the frequency jumps.")
    frequency_per_hour: list[float | None] = []
    cumulative_risk: list[float | None] = []
    failures: list[FailureCurves] = []


class CutSet(BaseModel):
    failure_modes: list[str]
    frequency_per_hour: float


class LeakPath(BaseModel):
    cavities: list[str]
    cavity_names: list[str]
    frequency_per_hour: float
    share: float | None
    cut_set_count: int
    cut_sets: list[CutSet]


class LeakPaths(Currency):
    complete: bool | None = Field(None, description="False when the cut sets were too many to rank them all.")
    count: int | None = None
    open_path: list[str] | None = None
    paths: list[LeakPath] = []


class YearOfLeaks(BaseModel):
    year: int
    expected_leaks: float


class Contributor(BaseModel):
    well: int
    name: str
    leaks_per_year: float
    share: float


class Outlook(BaseModel):
    wells: int
    left_out: int = Field(description="Wells with a leak path open, no model or no current result.")
    leaks_per_year_now: float
    by_year: list[YearOfLeaks]
    contributors: list[Contributor]


class ModelCheck(BaseModel):
    warnings: list[Notice]
