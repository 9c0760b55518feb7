"""One well's report, from figures computed for it there and then."""

from collections.abc import Iterator
from typing import Any

from django.db import transaction
from reportlab.platypus import KeepInFrame

from assessments.dispensations.deciding import is_outgrown, last_day
from assessments.models import Dispensation
from assessments.reports.curves import well_charts
from assessments.reports.drawings import schematic_drawing
from assessments.reports.paper import COLOURS, MUTED, Story, as_pdf, days_left, section, table, text
from assessments.reports.signing import Printed, closing, note_of, policy_in_words
from assessments.results import reading, verdicts
from assessments.results.wording import REGIONS, STATUSES, VERDICTS, limit_cause, looked_at, sentence
from barriers.construction.alarms import doubt_about, limits_of, typed_limits
from barriers.events import attachments
from barriers.events.log import WITH_TARGETS
from barriers.modelling.loading import spec_of
from barriers.pressures import anomalies
from barriers.pressures.readings import LIMITS, limits_in_force
from barriers.pressures.units import from_bar
from barriers.schematic import draw_schematic, key_of
from riskengine import well as engine
from riskengine.doors.well_definitions import HOURS_PER_YEAR
from riskengine.support.spelling import counted, frequency, in_sentence, significant, spoken
from wells.models import User, Well

Summary = dict[str, Any]
_MOST_EVENTS = 2000


def _day(value: Any, otherwise: str = "") -> str:
    return spoken(value) if value else otherwise


def _status(summary: Summary) -> Iterator[Any]:
    rate, policy = summary["frequency_per_hour"], summary["policy"]
    reach = looked_at(summary["end_of_life"], summary["horizon"])
    secured = f", secured by {', '.join(map(in_sentence, summary['secured_by']))}" * bool(summary["secured_by"])
    yield text(
        f"{VERDICTS[summary['verdict']]} · {STATUSES[summary['well_status']]}{secured}",
        "heading",
        COLOURS[summary["verdict"]],
    )
    yield text(sentence(summary), "lead")
    yield from (text(f"• {reason}") for reason in summary["verdict_reasons"])
    rows = [
        ("Region", text(REGIONS[summary["region"]], "bold", COLOURS[summary["region"]])),
        (
            "Integrity category",
            text(
                f"{summary['category'].capitalize()}. {summary['category_reason']}",
                "bold",
                COLOURS[summary["category"]],
            ),
        ),
        (
            "Leak frequency",
            "Not finite" if rate is None else f"{frequency(rate)}, or {significant(rate * HOURS_PER_YEAR)} a year",
        ),
        (
            "Days to limit",
            days_left(summary["days_to_limit"], reach)
            + (f": {_day(summary['limit_date'])} ({limit_cause(summary)})" if summary["limit_date"] else ""),
        ),
        *(
            (
                f"To the {line} line, {frequency(policy[f'{line}_line_per_hour'])}",
                days_left(summary[f"days_to_{line}_line"], reach),
            )
            for line in ("lower", "upper")
        ),
        (
            f"Cumulative risk {'while no path was open' if summary['open_path'] else 'so far'}",
            significant(summary["cumulative_risk"]),
        ),
    ]
    yield table([], rows, [1, 2.2])
    told = {finding["code"] for finding in summary["findings"]}
    cautions = [notice["message"] for notice in summary["warnings"] if notice["code"] not in told] + [
        "Some failure rates are illustrative, and so are these figures."
    ] * summary["illustrative"]
    yield from (text(caution, "bold", COLOURS["tolerable"]) for caution in cautions)


def _dispensation(one: Dispensation, summary: Summary) -> tuple[str, str, str, str]:
    """One in force is held against the report's figures, which may be newer than the stored result."""
    status, ends = one.status, one.ends
    if status in ("approved", "needs_review") and (last_day(summary) < ends or is_outgrown(one, summary)):
        status, ends = "needs_review", min(ends, last_day(summary))
    people = f"Asked by {one.requested_by}, {_day(one.requested_at)}."
    if one.approved_by:
        people += f" Approved by {one.approved_by}, {_day(one.approved_at)}."
    measures = " ".join(f"{measure['title'].rstrip('.')}." for measure in one.planned_measures) or one.measures
    grounds = [one.reason, measures and f"Measures: {measures}", one.note, one.review_reason]
    why = " ".join([*filter(None, grounds), f"Based on: {sentence(one.assessment)}"])
    return status.replace("_", " ").capitalize(), _day(ends), people, why


def _decisions(well: Well, summary: Summary) -> Iterator[Any]:
    reach = looked_at(summary["end_of_life"], summary["horizon"])
    by_paper = summary["policy"]["icr_method"] == "published"
    other, other_name = ("through_barrier", "Through the barrier") if by_paper else ("published", "As published")

    def clock(days: int | None) -> str:
        return "No clock: a path is open" if days is None and summary["open_path"] else days_left(days, reach)

    rows: list[Any] = [
        (
            f["name"],
            _day(f["failed_at"]),
            significant(f["icr"]),
            clock(f["days_to_icr_limit"]),
            _day(f["icr_limit_date"]),
            clock(f[f"{other}_days_to_icr_limit"]),
            _day(f["time_limit_date"], "None"),
        )
        for f in summary["open_failures"]
    ]
    yield from section(
        "Open failures",
        [
            "Failure",
            "Found on",
            f"ICR, of {significant(summary['icr_limit'])}",
            "To the ICR limit",
            "On",
            other_name,
            "Time limit",
        ],
        rows,
        [2.6, 1.1, 1.3, 1.5, 1.1, 1.5, 1.1],
    )
    rows = [_dispensation(one, summary) for one in well.dispensations.select_related("requested_by", "approved_by")]
    yield from section("Dispensations", ["Status", "Last day", "Who", "Why"], rows, [1, 1, 2, 4])
    rows = [
        (one.title, one.owner, _day(one.due) + ", after the limit" * one.limit_comes_first, one.work_order)
        for one in well.actions.filter(state="open").select_related("owner")
    ]
    yield from section("Open actions", ["Action", "Owner", "Due", "Work order"], rows, [4, 1.2, 1.8, 1.2])


def _pressures(well: Well) -> Iterator[Any]:
    rows = []
    for annulus in well.annuli.all():
        last, limits = annulus.readings.order_by("at").last(), limits_in_force(annulus)
        shown = f"{from_bar(last.bar, annulus.unit):g}, on {_day(last.at)}" if last else "None"
        rows.append(
            (
                f"{annulus} ({annulus.unit})",
                *("Not set" if limits[key] is None else f"{limits[key]:g}" for key in LIMITS),
                shown + ". Readings are missing." * annulus.readings_missing,
            )
        )
    yield from section(
        "Annulus pressures",
        ["Annulus", "Lower", "Upper", "MAASP", "Latest reading"],
        rows,
        [1.6, 1, 1, 1, 3],
        "None is recorded.",
    )
    yield from (
        text(f"Open anomaly: {anomalies.described(one)}", "bold", COLOURS["red"])
        for one in anomalies.visible_to(None).filter(annulus__well=well, closed_at=None)
    )


def _derived_limits(spec: engine.Well) -> list[Any]:
    rows = [
        (
            name,
            *("Not known" if bar is None else f"{bar:,.1f}" for bar in (limits.maasp_bar, limits.mawop_bar)),
            limits.governing.name if limits.governing else "",
            doubt_about(limits) or "None",
        )
        for name, limits in limits_of(spec.construction).items()
    ]
    headings = ["Annulus", "MAASP, bar", "MAWOP, bar", "Governing the MAASP", "Doubts"]
    return section("Limits from the construction", headings, rows, [0.8, 1, 1, 2, 4]) if rows else []


def _history(well: Well) -> tuple[str, list[Any]]:
    rows, logged = (
        [],
        well.events.select_related(*WITH_TARGETS).prefetch_related(attachments.listed()).order_by("-at", "-pk"),
    )
    for event in logged[:_MOST_EVENTS]:
        notes = [
            f"VOID: {event.void_reason}" * bool(event.voided_at),
            event.measurement,
            event.work_order,
            event.note,
            *(file.name for file in event.attachments.all()),
        ]
        kind = event.kind_name + (f" × {event.rate_factor:g}" if event.rate_factor else "")
        rows.append((event.at, kind, event.target_label, "; ".join(filter(None, notes))))
    for done in well.operations.order_by("-at", "-pk"):
        notes = [f"VOID: {done.void_reason}" * bool(done.voided_at), done.work_order, done.note]
        rows.append((done.at, done.kind_name, done.subject, "; ".join(filter(None, notes))))
    rows.sort(key=lambda row: row[0], reverse=True)
    total = logged.count()
    title = "History" if total <= _MOST_EVENTS else f"History: the latest {_MOST_EVENTS:,} of {total:,} events"
    return title, [(_day(at), *rest) for at, *rest in rows]


def _law(mode: engine.FailureMode) -> str:
    if mode.weibull:
        return f"Weibull {mode.weibull.shape:g}, {mode.weibull.scale_hours:,.0f} h"
    return (
        f"Probability {significant(mode.probability)}"
        if mode.probability is not None
        else frequency(mode.rate_per_hour or 0)
    )


def _elements(assessment: engine.Assessment) -> list[Any]:
    rows = [
        (
            e.name,
            e.barrier.capitalize(),
            text(e.state.capitalize(), "cell" if e.state == "sound" else "bold"),
            _day(e.last_test, "None") + " (assumed)" * e.last_test_assumed,
            _day(e.next_test, "Not scheduled"),
        )
        for e in assessment.elements
    ]
    headings = ["Element", "Barrier", "State", "Last test", "Next test"]
    return section("Barrier elements", headings, rows, [3, 1, 1, 1.2, 1.2])


def _rates(spec: engine.Well, assessment: engine.Assessment) -> list[Any]:
    rows = [
        (
            spec.label(key),
            m.type.capitalize() + f", {100 * m.test_coverage:g}% coverage" * (m.test_coverage < 1),
            _law(m),
            f"{m.error_factor:g}" if m.error_factor else "None",
            (m.source or "Not stated") + " (illustrative)" * (m.illustrative and "llustrative" not in m.source),
        )
        for key, m in engine.model_on(spec, assessment.as_of).modes.items()
    ]
    headings = ["Failure mode", "Type", "Rate", "Error factor", "Source"]
    return section("Failure rates and their sources", headings, rows, [3.5, 0.9, 1.8, 0.6, 3.1])


def _about(well: Well, spec: engine.Well, summary: Summary) -> str:
    position = f"{well.latitude:.4f}°, {well.longitude:.4f}°" if None not in (well.latitude, well.longitude) else ""
    dates = [f"as of {_day(summary['as_of'])}", f"in service since {spoken(spec.production_start)}"]
    facts = [str(well.field), well.platform, well.well_type, position, *dates]
    return " · ".join([*filter(None, facts), f"design life to {spoken(spec.end_of_life)}"])


def well_report(well: Well, reader: User, number: int | None = None) -> Printed:
    """With no ``number`` it is a draft."""
    with transaction.atomic():
        # Locked, so that the figures and the history beside them are of one revision.
        well = Well.objects.select_for_update(of=["self"], no_key=True).select_related("field").get(pk=well.pk)
        spec, (history_title, history) = spec_of(well), _history(well)
    assessment, title = reading.assess_now(spec), f"Well integrity report: {well}"
    summary, curves = verdicts.figures_of(well, assessment), assessment.curves()
    schematic = draw_schematic(spec, assessment.elements, assessment.as_of, typed=typed_limits(well))
    basis = [
        (
            "The well",
            f"Revision {well.revision}: {counted(len(spec.modes), 'failure mode')}, {counted(len(spec.events), 'event')}",
        ),
        ("Engine", f"Leakpath {summary['engine_version']}"),
        ("Policy", policy_in_words(summary["policy"])),
    ]

    def story() -> Story:
        drawing = [schematic_drawing(schematic), text(key_of(schematic), "cell", MUTED)]
        parts = [
            text(title, "title"),
            text(_about(well, spec, summary), colour=MUTED),
            *_status(summary),
            *_decisions(well, summary),
            *_pressures(well),
            *_derived_limits(spec),
            *_elements(assessment),
            *well_charts(summary, curves),
            *section(history_title, ["Date", "Event", "Of", "Notes"], history, [1, 1.4, 3, 3]),
            *_rates(spec, assessment),
            closing(basis, ("Handed over by", "Received by")),
        ]
        return Story(parts, [KeepInFrame(0, 0, drawing, hAlign="CENTER")])

    kept = {"engine_version": summary["engine_version"], "revisions": {well.pk: well.revision}, "figures": summary}
    content = as_pdf(title, reader, story, note_of(number))
    return Printed(title, content, kept | {"well_file": spec.to_dict()})
