"""The search that goes to any well from any page."""

from urllib.parse import urlencode

from django.db.models import Q, Value
from django.db.models.functions import Length, Replace
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse

from assessments.fleet.rows import rows_now
from frontend.shared.pages import wells_of
from wells.models import Well, name_key

_SHOWN = 8


def _bare(name: str) -> str:
    return name_key(name).replace("-", "").replace(" ", "")


def _matches(request: HttpRequest, words: str) -> list[Well]:
    """Hyphens and spaces do not count, and the shortest name comes first."""
    wells = wells_of(request).alias(bare=Replace(Replace("key", Value("-")), Value(" ")))
    found = wells.filter(Q(bare__contains=_bare(words)) | Q(platform__iexact=words))
    return list(found.order_by(Length("key"), "key")[:_SHOWN]) if _bare(words) else []


def jump(request: HttpRequest) -> HttpResponse:
    words = request.GET.get("to", "").strip()[:200]
    wells = _matches(request, words)
    if "HX-Request" in request.headers:
        return render(request, "fleet/jump.html", {"rows": rows_now(wells), "words": words})
    meant = [well for well in wells if _bare(well.name) == _bare(words)] or wells
    if len(meant) == 1:
        return redirect("well", meant[0].pk)
    key = "platform" if wells and wells[0].platform.casefold() == words.casefold() else "search"
    return redirect(f"{reverse('fleet')}?{urlencode({key: wells[0].platform if key == 'platform' else words})}")


urlpatterns = [path("fleet/jump/", jump, name="fleet-jump")]
