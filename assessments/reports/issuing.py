"""Issues a report: numbers it, prints it, and keeps it with what it was computed from."""

import hashlib
from typing import Any

import pydantic
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone

from assessments.fleet.indicators import Period
from assessments.history import filling
from assessments.models import IssuedReport
from assessments.results import staleness
from riskengine import InputError
from riskengine.support.schema import Count, Instant, Schema
from riskengine.support.spelling import counted
from wells.actors import Actor, ConflictError
from wells.models import Field, Role, User, Well

_MOST_FILLED_ON_THE_SPOT = 30


class ReportOrder(Schema):
    """Of one well today; or of a field, or all fields, for a period."""

    well: Count | None = None
    field_id: Count | None = None
    start: Instant | None = pydantic.Field(None, description="By default, a year before the end.")
    end: Instant | None = pydantic.Field(None, description="By default, today.")


def issued(user: User) -> QuerySet[IssuedReport]:
    return IssuedReport.objects.visible_to(user).exclude(sha256="").select_related("issued_by").defer("content")


def _check_settled(wells: QuerySet[Well]) -> None:
    """Nobody should sign for figures that are about to change."""
    behind = filling.unfilled().filter(pk__in=wells)
    if behind.count() <= _MOST_FILLED_ON_THE_SPOT:
        filling.fill(list(behind.values_list("pk", flat=True)))
    waiting = wells.filter(staleness.stale_condition()).exclude(standing__error__gt="").count() or behind.count()
    if waiting:
        raise ConflictError(f"The figures of {counted(waiting, 'well')} are still being computed. Try again shortly.")


def _ordered(actor: Actor, order: ReportOrder) -> tuple[IssuedReport, QuerySet[Well]]:
    wells, report = Well.objects.visible_to(actor.user), IssuedReport(issued_by=actor.user, issued_at=timezone.now())
    if order.well is not None:
        if order.field_id is not None or order.start or order.end:
            raise InputError("A well's report is of today, and takes no field or period.", "well")
        report.well, report.end = get_object_or_404(wells, pk=order.well), timezone.now().date()
        return report, wells
    period = Period(order.start and order.start.date(), order.end and order.end.date())
    report.start, report.end = period.start, period.end
    if order.field_id is not None:
        report.field = get_object_or_404(Field.objects.visible_to(actor.user), pk=order.field_id)
        wells = wells.filter(field=report.field)
    elif not actor.sees_all_fields:
        raise PermissionDenied("Choose one of your fields: this report would cover them all.")
    _check_settled(wells)
    return report, wells


def issue(actor: Actor, document: Any) -> IssuedReport:
    """Printing can take seconds, so it holds no lock. A number whose printing failed is never shown."""
    from assessments.reports.fleet import fleet_report
    from assessments.reports.well import well_report

    actor.require(Role.ENGINEER)
    assert actor.user
    report, wells = _ordered(actor, ReportOrder.parse(document))
    report.save()
    try:
        if report.well:
            printed = well_report(report.well, actor.user, report.pk)
        else:
            printed = fleet_report(wells, actor.user, Period(report.start, report.end), report.pk)
            if dict(wells.values_list("pk", "revision")) != printed.basis["revisions"]:
                raise ConflictError("A well changed while the report was printed, so it was not issued. Try again.")
    except InputError:
        report.delete()
        raise
    report.title, report.content, report.basis = printed.title[:500], printed.content, printed.basis
    report.sha256 = hashlib.sha256(printed.content).hexdigest()
    with transaction.atomic():
        report.save()
        actor.record("report.issued", f"Report {report.pk}: {report.title}", well=report.well, field=report.field)
    return report
