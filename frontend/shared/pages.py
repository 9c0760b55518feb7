from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.http import content_disposition_header

from frontend.shared.forms import Form
from riskengine import InputError
from wells.actors import Actor
from wells.models import User, Well
from wells.tables import CONTENT_TYPES

View = Callable[..., HttpResponse]


def user_of(request: HttpRequest) -> User:
    assert isinstance(request.user, User)
    return request.user


def actor_of(request: HttpRequest) -> Actor:
    return Actor(user_of(request), "browser")


def wells_of(request: HttpRequest) -> QuerySet[Well]:
    return Well.objects.visible_to(user_of(request)).select_related("field", "standing")


def well_of(request: HttpRequest, pk: int) -> Well:
    return get_object_or_404(wells_of(request), pk=pk)


def needs(role: str, only_to_write: bool = False) -> Callable[[View], View]:
    def guard(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, **arguments: Any) -> HttpResponse:
            if not only_to_write or request.method == "POST":
                actor_of(request).require(role)
            return view(request, **arguments)

        return guarded

    return guard


@contextmanager
def refusals_shown(request: HttpRequest) -> Iterator[None]:
    """For a page with no form to put a service's refusal on."""
    try:
        yield
    except InputError as error:
        problem = error.problems[0]
        place = problem.place.replace("_", " ").capitalize()
        is_about_a_value = problem.message.startswith(("Must", "'", "Applies", "Required"))
        messages.error(request, f"{place}: {problem.message}" if place and is_about_a_value else problem.message)
    except PermissionDenied as error:
        messages.error(request, str(error))


def posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def page_of(request: HttpRequest, rows: Any, size: int = 50, key: str = "page") -> Page[Any]:
    return Paginator(rows, size).get_page(request.GET.get(key))


def form_page(request: HttpRequest, form: Form, title: str, submit: str, back: str, **more: Any) -> HttpResponse:
    context = {"form": form, "title": title, "submit": submit, "back": back, **more}
    return render(request, "form_page.html", context, status=400 if form.errors else 200)


def download(content: bytes | str, name: str, content_type: str) -> HttpResponse:
    safe = "".join(letter if letter.isalnum() or letter in " .-_" else "_" for letter in name)
    return HttpResponse(content, content_type, headers={"Content-Disposition": content_disposition_header(True, safe)})


def table_download(
    request: HttpRequest, name: str, write: Callable[[Any, str], bytes], rows: Any
) -> HttpResponse | None:
    """The list as a file, where the address asks for one."""
    if (format := request.GET.get("export", "")) not in CONTENT_TYPES:
        return None
    return download(write(rows, format), f"{name}-{timezone.now().date()}.{format}", CONTENT_TYPES[format])


def filtered(request: HttpRequest, filters: Any, rows: QuerySet[Any], query: Any = None) -> QuerySet[Any]:
    chosen = filters(request.GET if query is None else query, rows)
    for name in chosen.errors:
        messages.error(request, f"The filter '{name}' in the address cannot be read, and is ignored.")
    with refusals_shown(request):
        return chosen.qs
    return rows.none()


def whole_number(text: str | None) -> int:
    """Zero for anything that no form of ours would send."""
    return int(text) if text and text.isdecimal() and len(text) < 10 else 0
