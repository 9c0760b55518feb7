"""What a well's annuli add to its verdict: as findings for a few wells, and as conditions for a whole fleet."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import datetime
from typing import Any

from django.db.models import DateTimeField, Exists, Expression, F, OuterRef, Q, QuerySet
from django.utils import timezone

from barriers.models import TUBING, Annulus, Anomaly, FeedTag
from barriers.pressures.anomalies import described
from barriers.pressures.bled import bled_points, last_known, latest_record
from barriers.pressures.readings import due_after
from barriers.pressures.units import with_unit
from riskengine.support.spelling import spoken
from riskengine.well import Finding


class Present(str):
    """The time of asking as a query's parameter, which can be told from all its others."""


class _Now(Expression):
    output_field = DateTimeField()

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[str]]:
        return "%s", (Present(connection.ops.adapt_datetimefield_value(timezone.now())),)


def _wells_of(rows: QuerySet, key: str = "well_id") -> Q:
    return Q(Exists(rows.filter(**{key: OuterRef("pk")})))


def above_limit() -> Q:
    return _wells_of(Annulus.objects.above_limit())


def unexplained(**only: object) -> Q:
    return _wells_of(Anomaly.objects.filter(closed_at=None, **only), "annulus__well_id")


def unwatched() -> Q:
    without_limit = Q(maasp_bar=None, upper_bar=None) & ~Q(name=TUBING)
    in_doubt = Q(typed_maasp_bar=None) & ~Q(derived_doubt="")
    below_typed = Q(derived_bar__lt=F("typed_maasp_bar"))
    silent = Q(reading_due__lt=_Now()) | Q(feed_tag__stops_at__lt=_Now())
    return _wells_of(Annulus.objects.filter(silent | without_limit | in_doubt | below_typed))


def gone_silent(since: datetime, until: datetime) -> list[int]:
    """Wells that became ``unwatched`` in that time, by its passing alone."""
    by_hand = Annulus.objects.filter(reading_due__range=(since, until)).order_by().values_list("well_id", flat=True)
    fed = FeedTag.objects.filter(stops_at__range=(since, until)).order_by().values_list("annulus__well_id", flat=True)
    return list(by_hand.union(fed))


def _of_annulus(annulus: Annulus, latest_bar: float | None, is_overdue: bool, at: datetime) -> Iterator[Finding]:
    limit, stopped = annulus.limit_bar, list(_of_feed(annulus, at))
    if limit is None and annulus.name != TUBING:
        yield Finding("verify", "limits_missing", f"{annulus} has no pressure limit.", annulus.name)
    elif limit is not None and latest_bar is not None and latest_bar > limit:
        # Silence does not clear a breach, but an old reading is not told as the pressure now.
        pressure, bound = with_unit(latest_bar, annulus.unit), with_unit(limit, annulus.unit)
        is_unread = annulus.reading_due is None and annulus.reading_interval_days > 0
        stands = f"was at {pressure} when last read" if is_overdue or stopped or is_unread else f"is at {pressure}"
        name = "upper threshold" if annulus.maasp_bar is None else "MAASP"
        yield Finding("act", "annulus_above_limit", f"{annulus} {stands}, above its {name} of {bound}.", annulus.name)
    if annulus.typed_maasp_bar is None and annulus.derived_doubt:
        yield Finding(
            "verify", "limit_in_doubt", f"{annulus} has a limit that rests on assumed or missing data.", annulus.name
        )
    elif annulus.typed_maasp_bar is not None and annulus.maasp_is_derived:
        typed, derived = with_unit(annulus.typed_maasp_bar, annulus.unit), with_unit(limit or 0, annulus.unit)
        message = (
            f"{annulus} has a typed MAASP of {typed}, but its construction allows {derived}, which the alarms use."
        )
        yield Finding("verify", "limit_below_typed", message, annulus.name)
    if is_overdue:
        yield Finding("verify", "readings_missing", f"{annulus} has no recent reading.", annulus.name)
    yield from stopped


def _of_feed(annulus: Annulus, by: datetime) -> Iterator[Finding]:
    tag: FeedTag | None = getattr(annulus, "feed_tag", None)
    if tag and tag.stops_at < by:
        since = f" since {spoken(tag.last_good_at)}, {tag.last_good_at:%H:%M} UTC" if tag.last_good_at else ""
        yield Finding("verify", "feed_stopped", f"{annulus} has had no good value from its feed{since}.", annulus.name)


def _code(side: str, above_maasp: bool) -> str:
    return "anomaly_above_maasp" if above_maasp else f"anomaly_{side}"


def findings_now(wells: Collection[int]) -> dict[int, list[Finding]]:
    found: dict[int, list[Finding]] = defaultdict(list)
    rows = Annulus.objects.filter(well__in=wells).select_related("feed_tag").defer("feed_tag__gaps")
    annuli = {annulus.pk: annulus for annulus in rows}
    for annulus in annuli.values():
        found[annulus.well_id] += _of_annulus(annulus, annulus.latest_bar, annulus.reading_overdue, timezone.now())
    for anomaly in Anomaly.objects.filter(annulus__in=list(annuli), closed_at=None):
        anomaly.annulus = annuli[anomaly.annulus_id]
        code, message = _code(anomaly.side, anomaly.above_maasp), f"Unexplained: {described(anomaly)}"
        found[anomaly.annulus.well_id].append(Finding("plan", code, message, str(anomaly.pk)))
    return found


def _had_passed_its_limit(anomaly: Anomaly, as_of: datetime) -> bool:
    annulus, limit = anomaly.annulus, anomaly.limit_bar or 0
    return annulus.readings.filter(at__range=(anomaly.first_at, as_of), bar__gt=limit).exists() or any(
        anomaly.first_at <= at <= as_of and bar > limit for at, bar in bled_points(annulus)
    )


def findings_on(well: int, as_of: datetime) -> list[Finding]:
    """From the pressures up to a date, held against today's limits.

    Before its first reading an annulus adds nothing, unless a bleed-down or top-up left it above its limit.
    """
    found: list[Finding] = []
    known_to = min(as_of, timezone.now())
    for annulus in Annulus.objects.filter(well=well).select_related("feed_tag"):
        reading = annulus.readings.filter(at__lte=as_of).order_by("at").values_list("at", "bar").last()
        latest = last_known(reading, latest_record(annulus, as_of), as_of)
        if latest and (reading or (annulus.limit_bar is not None and latest[1] > annulus.limit_bar)):
            due = due_after(annulus, reading[0]) if reading else None
            found += _of_annulus(annulus, latest[1], due is not None and due < as_of, known_to)
        else:
            found += _of_feed(annulus, known_to)
    begun = Anomaly.objects.filter(annulus__well=well, first_at__lte=as_of).select_related("annulus")
    for anomaly in begun.exclude(closed_at__lte=as_of).exclude(event__at__lte=as_of):
        annulus = anomaly.annulus
        above_maasp = anomaly.above_maasp and _had_passed_its_limit(anomaly, as_of)
        began = "showed a telling pattern" if anomaly.pattern else "left its limits"
        message = f"Unexplained: {annulus} {began} on {spoken(anomaly.first_at)}."
        found.append(Finding("plan", _code(anomaly.side, above_maasp), message, str(anomaly.pk)))
    return found
