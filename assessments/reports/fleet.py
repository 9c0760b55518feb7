"""The fleet's report for a period: its summary and trend, then each well that is not sound at its end."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone
from reportlab.platypus import KeepTogether

from assessments.fleet import listing
from assessments.fleet.indicators import Period, indicators
from assessments.fleet.outlook import outlook
from assessments.fleet.overview import Overview
from assessments.fleet.rows import Row, rows_now
from assessments.history.as_of import FleetOn
from assessments.history.trend import trend
from assessments.models import Action, Dispensation
from assessments.reports.drawings import stacked_bars
from assessments.reports.paper import COLOURS, MUTED, Story, as_pdf, days_left, section, table, text
from assessments.reports.signing import Printed, closing, note_of, policy_in_words
from assessments.results import verdicts
from assessments.results.wording import VERDICT_COLOURS, VERDICTS
from riskengine import __version__
from riskengine.support.spelling import counted, frequency, significant, spoken
from wells.models import POLICY_KEYS, AuditEntry, Company, Field, User, Well
from wells.policy.inheritance import policy_of
from wells.revisions import batches

MOST_LISTED = 1000
_MOST_PLACES = 60


@dataclass(frozen=True)
class _State:
    """The fleet at the period's end."""

    counts: dict[str, int]
    rows: list[Row]
    actions: dict[int, list[Action]]
    dispensations: dict[int, list[Dispensation]]
    # Latest first. A dispensation itself keeps only its last approval, which may have come after the period.
    approvals: dict[int, list[AuditEntry]]


def _by_well(rows: QuerySet[Any]) -> dict[int, list[Any]]:
    found = defaultdict(list)
    for row in rows:
        found[row.well_id].append(row)
    return found


def _state(wells: QuerySet[Well], day: date) -> _State:
    if day == timezone.now().date():
        counts = Overview(wells).verdict_counts
        unsound = (
            listing.ordered(wells).alias(rank=verdicts.rank()).filter(rank__lt=3).select_related("field", "standing")
        )
        rows = [row for some in batches(list(unsound[:MOST_LISTED])) for row in rows_now(some)]
    else:
        then = FleetOn(wells, day)
        counts, then.listed = then.counts(), then.listed.filter(rank__lt=3)
        rows = then.rows()
    actions = Action.objects.filter(well__in=wells.order_by(), created_at__date__lte=day).exclude(
        closed_at__date__lte=day
    )
    asked = Dispensation.objects.filter(well__in=wells.order_by(), requested_at__date__lte=day)
    # Release 1 did not keep when one ended.
    in_hand = asked.filter(Q(state__in=("requested", "approved")) | Q(ended_at__date__gt=day))
    dispensations = in_hand.select_related("approved_by").defer("assessment", "assessment_at_request")
    approvals = AuditEntry.objects.filter(
        action="dispensation.approved", well__in=in_hand.values("well"), at__date__lte=day
    ).select_related("user")
    return _State(counts, rows, _by_well(actions.select_related("owner")), _by_well(dispensations), _by_well(approvals))


def _dispensation(one: Dispensation, state: _State, day: date) -> str:
    approvals = [(one.approved_by, one.approved_at)] if one.approved_at and one.approved_at.date() <= day else []
    approvals += [
        (row.user, row.at) for row in state.approvals[one.well_id] if row.summary.startswith(f"Dispensation {one.pk},")
    ]
    if not approvals:
        return f"Asked for to {spoken(one.until)}, and not approved."
    by, at = approvals[0]
    doubt = "Expired. " if one.ends < day else "Needs review. " * bool(one.review_reason)
    if day == timezone.now().date():
        return f"{doubt}To {spoken(one.ends)}, approved by {by}."
    # Neither an earlier last day nor the day of a call for review is stored.
    return f"Approved by {by} on {spoken(at)}. As it stands at printing: {doubt}To {spoken(one.ends)}."


def _action(one: Action, day: date) -> str:
    flags = ", overdue" * (one.due < day) + ", after the limit" * one.limit_comes_first
    return f"{one.title.rstrip('.')}. {one.owner}, by {spoken(one.due)}{flags}. {one.work_order}"


def _clock(row: Row) -> str:
    if row.status != "current" or not (standing := row.standing):
        return "Not known"
    rate = "not finite" if standing.frequency_per_hour is None else frequency(standing.frequency_per_hour)
    limit = f": {spoken(standing.limit_date)} ({standing.limit_cause})" if standing.limit_date else ""
    return f"{days_left(standing.days_to_limit, verdicts.looked_at(row.well))}{limit}. Leak frequency {rate}."


def _entry(row: Row, state: _State, day: date) -> KeepTogether:
    well, verdict = row.well, row.verdict
    findings = verdict.findings
    failures = [one.message for one in findings if one.code == "failure_open"]
    facts = {
        "Failure": failures,
        "Reasons": [" ".join(one.message for one in findings if one.code != "failure_open")],
        "Clock": [_clock(row)],
        "Dispensation": [_dispensation(one, state, day) for one in state.dispensations[well.pk]]
        or ["None."] * bool(failures),
        "Action": [_action(one, day) for one in state.actions[well.pk]] or ["None."],
    }
    place = [str(well.field), well.platform, verdict.status_label + ", secured" * bool(verdict.secured_by)]
    rows = [(text(label, "cell", MUTED), words) for label, lines in facts.items() for words in lines if words]
    heading = text(" · ".join([str(well), verdict.label, *filter(None, place)]), "entry", COLOURS[verdict.name])
    return KeepTogether([heading, table([], rows, [1, 7])])


def _trend(months: Sequence[dict[str, Any]]) -> Iterator[Any]:
    every = math.ceil(len(months) / 13)
    labels = [spoken(month["day"]).partition(" ")[2] * (index % every == 0) for index, month in enumerate(months)]
    series = [(label, VERDICT_COLOURS[key], [month[key] for month in months]) for key, label in VERDICTS.items()]
    if any(unknown := [month["unknown"] for month in months]):
        series.append(("Not worked out yet", "#c5ccd4", unknown))
    yield KeepTogether([text("Wells at each month's end", "heading"), stacked_bars(labels, series)])


def _indicators(found: dict[str, Any]) -> list[Any]:
    def days(value: float | None) -> str:
        return "" if value is None else counted(round(value), "day")

    def cells(name: str, line: dict[str, Any]) -> list[Any]:
        tests = f"{line['tests_on_time']:,} of {line['tests_on_time'] + line['tests_late']:,}"
        failures = [line["open_failures"], days(line["oldest_open_days"])]
        repairs = [line["repairs"], days(line["median_repair_days"])]
        return [name, line["wells"], tests, *failures, *repairs, line["anomalies"], line["dispensations"]]

    places = found["places"]
    if len(places) > _MOST_PLACES:
        places = [place for place in places if place["platform"] is None][:_MOST_PLACES]
    rows = [cells("All", found["total"])]
    rows += [cells(", ".join(filter(None, [p["field"] or "No field", p["platform"]])), p) for p in places]
    headings = [
        "",
        "Wells",
        "Tests on time",
        "Open failures",
        "Oldest",
        "Repairs",
        "Median time",
        "Anomalies",
        "Dispensations",
    ]
    parts = section("In the period", headings, rows, [2.7, 0.8, 1.4, 1.4, 1.2, 0.9, 1.3, 1.2, 1.6])
    if found["not_filled"]:
        caution = (
            f"The latest changes to {counted(found['not_filled'], 'well')} are not in the trend or this table yet."
        )
        parts.append(text(caution, "bold", COLOURS["tolerable"]))
    return parts


def _cautions(wells: QuerySet[Well], is_today: bool) -> Iterator[Any]:
    if is_today:
        totals = outlook(wells)
        leaks = f"{significant(totals['leaks_per_year_now'])}, over {counted(totals['wells'], 'well')}"
        left_out = f" It leaves out {totals['left_out']:,} with a leak path open, no model or no current result."
        yield text(f"Expected leaks a year, now: {leaks}." + left_out * bool(totals["left_out"]))
    else:
        yield text(
            "The verdicts are those of that day, by the log and the policy as they stand at printing. The dispensations "
            "and actions are those in hand on that day, with their dates, owners and flags as they stand at printing."
        )
    if illustrative := wells.filter(detail__summary__illustrative=True).count():
        words = f"Illustrative failure rates are in use in {counted(illustrative, 'well')}."
        yield text(words, "bold", COLOURS["tolerable"])


def _policies(wells: QuerySet[Well], fields: Sequence[Field]) -> list[tuple[str, str]]:
    company = Company.get()
    own = wells.exclude(Q(**dict.fromkeys(POLICY_KEYS))).count()
    return [
        ("Company policy", policy_in_words(company.policy)),
        *((f"Policy of {field}", policy_in_words(policy_of(field, company))) for field in fields if field.own_policy),
        *[("Wells' own policy", f"Set for {counted(own, 'well')}")] * bool(own),
    ]


def fleet_report(wells: QuerySet[Well], reader: User, period: Period, number: int | None = None) -> Printed:
    """With no ``number`` it is a draft."""
    wells = Well.objects.filter(pk__in=wells.order_by().values("pk"))
    revisions = dict(wells.values_list("pk", "revision"))
    fields = list(Field.objects.filter(wells__in=wells).distinct())
    in_fields = Well.objects.visible_to(reader).filter(field__in=fields).count()
    covered = f"{len(revisions):,} of " * (len(revisions) != in_fields) + counted(in_fields, "well")
    state, months, found = _state(wells, period.end), trend(wells, period)["months"], indicators(wells, period)
    scope = ", ".join(map(str, fields)) if 0 < len(fields) <= 6 else counted(len(fields), "field")
    title, unsound = f"Fleet integrity report: {scope}", sum(state.counts[key] for key in ("act", "plan", "verify"))
    without = sum(row.status != "current" for row in state.rows)
    basis = [
        (
            "Wells",
            f"{counted(len(revisions), 'well')}, with {counted(sum(revisions.values()), 'revision')} in all. Of those listed, {without:,} had no model or no current result.",
        ),
        ("Engine", f"Leakpath {__version__}"),
        *_policies(wells, fields),
    ]

    def story() -> Story:
        cut_short = f": the {len(state.rows):,} most urgent" * (unsound > len(state.rows))
        return Story(
            [
                text("Fleet integrity report", "title"),
                text(f"{scope} · {covered} · {period}", colour=MUTED),
                text(f"On {spoken(period.end)}", "heading"),
                table(
                    list(VERDICTS.values()),
                    [[text(f"{state.counts[key]:,}", "lead", COLOURS[key]) for key in VERDICTS]],
                    [1] * 4,
                ),
                *_cautions(wells, period.end == timezone.now().date()),
                *_trend(months),
                *_indicators(found),
                text(f"Wells that are not sound ({unsound:,}){cut_short}", "heading"),
                *(_entry(row, state, period.end) for row in state.rows),
                closing(basis, ("Prepared by", "Approved by")),
            ]
        )

    kept = {
        "engine_version": __version__,
        "revisions": revisions,
        "policy": {str(field): policy_of(field) for field in fields},
        "counts": {key: state.counts[key] for key in VERDICTS},
    }
    return Printed(title, as_pdf(title, reader, story, note_of(number)), kept)
