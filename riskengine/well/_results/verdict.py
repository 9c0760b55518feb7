"""One verdict for a well, with every reason for it. Region, category, clocks and tests are its evidence."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from riskengine.support.spelling import in_sentence, spoken
from riskengine.well._model.testing import TestDue
from riskengine.well._results.integrity import BARRIERS, ElementState, listed
from riskengine.well._results.warnings import Notice
from riskengine.well._solver.clocks import Limit, OpenFailure

# Worst first.
VERDICTS = ("act", "plan", "verify", "sound")
SOON_DAYS = 90
# Warnings that the figures cannot be taken as they stand.
_DOUBTS = ("past_design_life", "fixed_only_cut_set", "no_route", "construction_assumed")


@dataclass(frozen=True)
class Finding:
    """One reason for a verdict. ``code`` is stable for programs, and ``subject`` tells reasons of one code apart."""

    verdict: str
    code: str
    message: str
    subject: str = ""


@dataclass(frozen=True)
class Evidence:
    region: str
    open_path_names: Sequence[str]
    limit: Limit | None
    failures: Sequence[OpenFailure]
    failed_now: Sequence[OpenFailure]
    removed: Sequence[str]
    # The name of each, by its id.
    degraded: Mapping[str, str]
    category: str
    category_reason: str
    last_defences: Sequence[str]
    elements: Sequence[ElementState]
    tests: Sequence[TestDue]
    warnings: Sequence[Notice]


def worst_first(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda finding: VERDICTS.index(finding.verdict))


def verdict_of(findings: Iterable[Finding]) -> str:
    return next((finding.verdict for finding in worst_first(findings)), "sound")


def _of_the_limit(well: Evidence) -> Iterator[Finding]:
    if well.open_path_names:
        yield Finding("act", "leak_path_open", f"A leak path is open: {' → '.join(well.open_path_names)}.")
        return
    # Every figure then rests on a barrier that cannot be there.
    yield from (Finding("act", n.code, n.message) for n in well.warnings if n.code == "restarted_while_sealed")
    if well.region == "unacceptable":
        yield Finding("act", "unacceptable", "The leak frequency is above the upper control line.")
    limit = well.limit
    if limit is None or (well.region == "unacceptable" and limit.cause == "upper_line"):
        return
    failure = next((failure for failure in well.failures if failure.failure_mode == limit.failure_mode), None)
    if failure and limit.cause == "icr":
        what = f"The ICR limit of the {in_sentence(failure.element_name)}"
    elif failure:
        what = f"The time limit for a failed {failure.barrier} barrier"
    else:
        what = "The upper control line" if limit.cause == "upper_line" else "The limit"
    if limit.days < 0:
        yield Finding("act", "limit_passed", f"{what} was passed on {spoken(limit.date)}.")
    elif limit.days <= SOON_DAYS:
        yield Finding("plan", "limit_soon", f"{what} is reached on {spoken(limit.date)}.")


def _of_the_barriers(well: Evidence) -> Iterator[Finding]:
    if well.category == "red" and not well.open_path_names:
        yield Finding("act", "red", well.category_reason)
    for failure in well.failed_now:
        message = f"Failed since {spoken(failure.failed_at)}: {failure.name}."
        yield Finding("plan", "failure_open", message, failure.failure_mode)
    for name in well.removed:
        yield Finding("plan", "barrier_removed", f"{name}: its way is open, with nothing in its place.", name)
    for mode, name in well.degraded.items():
        yield Finding("plan", "degraded", f"Degraded: {name}.", mode)
    if well.category == "orange" and well.last_defences:
        yield Finding("plan", "orange", f"One more failure would leak: {listed(well.last_defences)}.")
    for barrier in BARRIERS:
        own = [element for element in well.elements if element.barrier == barrier]
        if not own:
            yield Finding("verify", "barrier_missing", f"The model has no {barrier} barrier.", barrier)
        elif overdue := [element.name for element in own if element.state == "overdue"]:
            message = f"The {barrier} barrier is unverified: {listed(overdue)}."
            yield Finding("verify", "barrier_unverified", message, barrier)
        elif assumed := [element.name for element in own if element.last_test_assumed]:
            message = f"The {barrier} barrier rests on assumed tests: {listed(assumed)}."
            yield Finding("verify", "barrier_assumed", message, barrier)


def _of_the_figures(well: Evidence) -> Iterator[Finding]:
    for test in well.tests:
        if test.days_overdue:
            behind = f" Behind: {listed(test.behind)}." if test.behind else ""
            message = f"'{test.name}' is overdue: it was due on {spoken(test.due)}.{behind}"
            yield Finding("verify", "test_overdue", message, test.test_group)
    yield from (
        Finding("plan", notice.code, notice.message) for notice in well.warnings if notice.code == "wall_too_thin"
    )
    if well.region == "tolerable":
        yield Finding("verify", "tolerable", "The leak frequency is above the lower control line.")
    yield from (Finding("verify", notice.code, notice.message) for notice in well.warnings if notice.code in _DOUBTS)


def findings_of(well: Evidence) -> list[Finding]:
    return worst_first([*_of_the_limit(well), *_of_the_barriers(well), *_of_the_figures(well)])
