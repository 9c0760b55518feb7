"""A recognised pattern opens an anomaly, or joins the one that is open."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, time

from barriers.models import Annulus, Anomaly
from barriers.pressures.anomalies import breached, repaired_at
from barriers.pressures.units import from_bar
from riskengine.pressures import Pattern
from riskengine.support.spelling import spoken

PATTERN_NAMES = {
    "": "Beyond a limit",
    "build_up": "Repeated build-up",
    "climb": "Steady climb",
    "loss": "Sudden loss",
    "stuck": "Stuck gauge",
    "follows": "Follows another pressure",
    "bleed_down": "Sustained at a bleed-down",
}
_MOST_EVIDENCE = 200


def midnight(day: date) -> datetime:
    return datetime.combine(day, time(), UTC)


def _in_words(annulus: Annulus, found: Pattern) -> str:
    def pressure(bar: float) -> str:
        return (
            f"{from_bar(bar, annulus.unit):,.4g} {annulus.unit}"
            if abs(bar) < 10
            else f"{from_bar(bar, annulus.unit):,.0f} {annulus.unit}"
        )

    first, last, since = pressure(found.evidence[0][1]), pressure(found.evidence[-1][1]), spoken(found.first_day)
    match found.kind:
        case "build_up":
            return f"{annulus} builds up again after it falls, as with a sustained leak. It was last seen on {spoken(found.last_day)}."
        case "climb":
            rate, ends = pressure(round(found.bar_per_day or 0, 2)), found.reaches_limit_on
            reaches = f" At that rate it reaches its limit by {spoken(ends)}." if ends and ends > found.last_day else ""
            return f"{annulus} climbed by {rate} a day, to {last} on {spoken(found.last_day)}.{reaches}"
        case "loss":
            return (
                f"{annulus} fell from {first} to {last} after {since}, with no bleed-down or change of flow on record."
            )
        case "stuck":
            return f"{annulus} read exactly {first} from {since} to {spoken(found.last_day)}: its gauge may be stuck."
    other = "the tubing" if found.follows == "tubing" else f"annulus {found.follows}"
    return (
        f"{annulus} follows {other}, as if the two were in communication. It was last seen on {spoken(found.last_day)}."
    )


def _is_settled(closed: Sequence[Anomaly], kind: str, side: str, first_at: datetime) -> bool:
    """An engineer has judged these very readings, or logged a cause that is not yet repaired."""
    for anomaly in (anomaly for anomaly in closed if anomaly.side == side):
        is_alike = anomaly.pattern == kind or (anomaly.pattern, kind) == ("build_up", "climb")
        if is_alike and first_at <= anomaly.last_at:
            return True
        if anomaly.event and kind != "stuck" and first_at <= (repaired_at(anomaly) or first_at):
            return True
    return False


def open_finding(annulus: Annulus, kind: str, words: str, evidence: Sequence[tuple[datetime, float]]) -> None:
    """The well is locked. A climb is the first tooth of a build-up, so the two are one anomaly."""
    side, known = "low" if kind in ("loss", "stuck") else "high", list(annulus.anomalies.all())
    alike = ("climb", "build_up") if kind in ("climb", "build_up") else (kind,)
    anomaly = next((one for one in known if one.pattern in alike and not one.closed_at), None)
    closed = [one for one in known if one.closed_at]
    if kind == "build_up":
        # Teeth that were judged do not hide two new ones.
        judged = max((one.last_at for one in closed if one.pattern == kind), default=None)
        evidence = [point for point in evidence if judged is None or point[0] > judged]
        if judged and len(evidence) < 6:
            return
    if anomaly is None and _is_settled(closed, kind, side, evidence[0][0]):
        return
    if anomaly and (anomaly.pattern, kind) == ("build_up", "climb"):
        return
    is_news = anomaly is None
    anomaly = anomaly or Anomaly(annulus=annulus, side=side, first_at=evidence[0][0], last_at=evidence[-1][0])
    if evidence[-1][0] >= anomaly.last_at or kind != anomaly.pattern:
        anomaly.pattern, anomaly.finding = kind, words
    points = dict(anomaly.evidence if kind == "build_up" else ()) | {
        at.isoformat(): round(bar, 3) for at, bar in evidence
    }
    anomaly.evidence = sorted(points.items())[-_MOST_EVIDENCE:]
    anomaly.first_at, anomaly.last_at = min(anomaly.first_at, evidence[0][0]), max(anomaly.last_at, evidence[-1][0])
    anomaly.worst_bar, anomaly.limit_bar = (max if side == "high" else min)(points.values()), annulus.limit_bar
    anomaly.save()
    if is_news:
        breached.send(None, anomaly=anomaly)


def open_pattern(annulus: Annulus, found: Pattern) -> None:
    open_finding(annulus, found.kind, _in_words(annulus, found), [(midnight(day), bar) for day, bar in found.evidence])
