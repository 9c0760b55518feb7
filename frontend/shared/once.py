"""A form that is sent twice, by a double click or after a lost connection, is carried out once.

Each rendering of a form has a CSRF token of its own, so the same token with the same values is a repeat.
"""

from collections.abc import Callable

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from wells.actors import ConflictError
from wells.retries import receipts

Respond = Callable[[HttpRequest], HttpResponse]
_STORE_NOTHING = ("/preview/", "/check/")


def _may_store(request: HttpRequest) -> bool:
    path = request.path_info
    if request.method != "POST" or path.startswith(("/api/", "/login/", "/logout/")) or path.endswith(_STORE_NOTHING):
        return False
    # No trace of a password is kept, not even a digest.
    has_password = any("password" in name for name in request.POST)
    return request.user.is_authenticated and "csrfmiddlewaretoken" in request.POST and not has_password


def once(get_response: Respond) -> Respond:
    def respond(request: HttpRequest) -> HttpResponse:
        if not _may_store(request):
            return get_response(request)
        key = receipts.digest(request.user.pk, receipts.form_digest(request))
        try:
            if earlier := receipts.earlier_answer(key, ""):
                # The first sending may have been refused, which also sends the browser on.
                messages.info(request, "This form was sent twice, and the repeat was ignored.")
                return earlier
        except ConflictError as error:
            messages.error(request, str(error))
            return redirect("fleet")
        response = get_response(request)
        # A page that has stored something sends the browser on.
        if response.status_code == 302 or "HX-Redirect" in response or "HX-Refresh" in response:
            receipts.settle(key, response)
        else:
            receipts.release(key)
        return response

    return respond
