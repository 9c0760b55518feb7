"""Serves plotly.js and the typeface from their packages: compressed once, and cached by browsers for good."""

import gzip
from functools import cache
from importlib.metadata import distribution

import font_source_sans_pro
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.urls import path

_PLOTLY = distribution("plotly")
PLOTLY_ROUTE = f"assets/plotly-{_PLOTLY.version}.js"
_FILES = {
    "plotly": (str(_PLOTLY.locate_file("plotly/package_data/plotly.min.js")), "text/javascript; charset=utf-8"),
    "regular": (font_source_sans_pro.font_files_otf["SourceSansPro"], "font/otf"),
    "semibold": (font_source_sans_pro.font_files_otf["SourceSansProSemibold"], "font/otf"),
}


@cache
def _compressed(name: str) -> bytes:
    with open(_FILES[name][0], "rb") as file:
        return gzip.compress(file.read(), 6)


@login_not_required
def asset(request: HttpRequest, name: str) -> HttpResponse:
    headers = {"Cache-Control": "public, max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        return HttpResponse(_compressed(name), _FILES[name][1], headers=headers | {"Content-Encoding": "gzip"})
    return HttpResponse(gzip.decompress(_compressed(name)), _FILES[name][1], headers=headers)


urlpatterns = [
    path(PLOTLY_ROUTE, asset, {"name": "plotly"}, name="plotly"),
    path("assets/font-regular.otf", asset, {"name": "regular"}),
    path("assets/font-semibold.otf", asset, {"name": "semibold"}),
]
