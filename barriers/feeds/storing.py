"""Stores one page of a tag's values, and how far the tag has been read, in one transaction."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone

from barriers.feeds import sifting
from barriers.feeds.sifting import Gap, Point
from barriers.feeds.source import Sample
from barriers.models import FeedTag
from barriers.pressures.findings import findings_now
from barriers.pressures.patterns import midnight
from barriers.pressures.readings import Intake, store_intakes
from wells.actors import Actor
from wells.bulk.staging import Staging
from wells.models import AuditEntry, Well
from wells.revisions import lock_well

_FEED = Actor(None, "feed")
_GAPS_KEPT_FOR = timedelta(days=7)
_MOST_GAPS = 20


class OvertakenError(Exception):
    """An admin or another worker changed the tag while it was being read."""


def gaps_of(tag: FeedTag) -> list[Gap]:
    return [(datetime.fromisoformat(start), datetime.fromisoformat(end)) for start, end in tag.gaps]


def _note_gaps(tag: FeedTag, gaps: Sequence[Gap]) -> None:
    recent = [gap for gap in gaps if gap[1] > timezone.now() - _GAPS_KEPT_FOR]
    longest = sorted(recent, key=lambda gap: gap[0] - gap[1])[:_MOST_GAPS]
    tag.gaps = [[start.isoformat(), end.isoformat()] for start, end in sorted(longest)]


def _findings(well: Well) -> set[tuple[str, str]]:
    return {(one.code, one.subject) for one in findings_now([well.pk])[well.pk]}


def _audit(tag: FeedTag, well: Well, is_news: bool) -> None:
    """A row for every poll would bury the trail, so a well gets one a day, and one when its findings change."""
    action, summary = "pressures.added", f"Pressure readings from the feed '{tag.feed.name}'"
    today = AuditEntry.objects.filter(well=well, at__gte=midnight(timezone.now().date()))
    if is_news or not today.filter(action=action, summary=summary).exists():
        _FEED.record(action, summary, well=well)


@transaction.atomic
def _store(tag: FeedTag, was_read_to: datetime, points: Sequence[Point]) -> None:
    well = lock_well(_FEED, tag.annulus.well)
    unchanged = FeedTag.objects.filter(pk=tag.pk, read_to=was_read_to, feed__version=tag.feed.version)
    # A time that already has another reading keeps it, and the feed's value counts as dropped.
    intake = Intake(well).check([(at, tag.annulus.name, value, tag.unit) for at, value in points])
    tag.dropped += len(intake.problems)
    before = _findings(well) if intake.count else set()
    progress = {key: getattr(tag, key) for key in ("read_to", "last_good_at", "stops_at", "gaps", "dropped")}
    if not unchanged.update(**progress):
        raise OvertakenError
    if intake.count:
        with Staging() as staging:
            intake.stage(staging)
            store_intakes(_FEED, [intake], is_audited=False)
        _audit(tag, well, is_news=_findings(well) != before)


def store_new(tag: FeedTag, page: Sequence[Sample], end: datetime) -> None:
    feed, was_read_to = tag.feed, tag.read_to
    if not (samples := [sample for sample in page if was_read_to < sample.at <= end]):
        return
    points = sifting.good_points(samples, tag.unit)
    tag.read_to = max(sample.at for sample in samples)
    tag.dropped += len(samples) - len(points)
    if points:
        times = [tag.last_good_at or was_read_to, *(at for at, _ in points)]
        _note_gaps(tag, gaps_of(tag) + sifting.gaps_between(times, feed.poll_seconds))
        tag.last_good_at, tag.stops_at = times[-1], times[-1] + timedelta(minutes=feed.stopped_after_minutes)
    _store(tag, was_read_to, sifting.thinned(points, feed.poll_seconds))


def store_late(tag: FeedTag, page: Sequence[Sample]) -> None:
    """Only what falls inside a gap, so that a reading which an engineer has removed does not come back."""
    good, late, gaps = sifting.good_points(page, tag.unit), [], []
    for start, end in gaps_of(tag):
        inside = [point for point in good if start < point[0] < end]
        late += inside
        gaps += sifting.gaps_between([start, *(at for at, _ in inside), end], tag.feed.poll_seconds)
    if late:
        _note_gaps(tag, gaps)
        _store(tag, tag.read_to, sifting.thinned(late, tag.feed.poll_seconds))
