"""What the pages about many wells share."""

from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from assessments.fleet.filters import FleetFilter
from assessments.fleet.overview import Overview
from assessments.history import as_of
from frontend.shared.pages import refusals_shown, user_of, wells_of
from wells.models import Field, Well


def fleet_stamp(wells: QuerySet[Well]) -> str:
    """Changes with any well, and with any result: batches of results are not stored in the order they were begun."""
    return Overview(wells).stamp


def fleet_page(request: HttpRequest, template: str, context: dict[str, Any], status: int = 200) -> HttpResponse:
    frame = {"fields": Field.objects.visible_to(user_of(request)), "today": timezone.now().date()}
    return render(request, template, frame | context, status=status)


def in_scope(request: HttpRequest) -> QuerySet[Well]:
    """The wells that the counts and totals cover: those of the chosen field and platform."""
    return FleetFilter({key: request.GET.get(key) for key in ("field_id", "platform")}, wells_of(request)).qs


def earlier_fleet(request: HttpRequest) -> as_of.FleetOn | None:
    """None for today, and for a day that cannot be shown: the page then says so."""
    with refusals_shown(request):
        return as_of.asked_in(request.GET, wells_of(request))
    messages.error(request, "So this is the fleet today.")
    return None
