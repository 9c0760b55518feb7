"""Each person's own units and mail."""

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path

from frontend.shared.forms import Form
from frontend.shared.pages import actor_of, posted, user_of
from wells.people.preferences import preferences_of, set_preferences


class UnitsForm(Form):
    frequency_unit = forms.ChoiceField(
        label="Frequencies",
        choices=[("per_hour", "Per hour"), ("per_year", "Per year")],
        help_text="A year is 8,760 hours. A box that you type in names its own unit.",
    )
    length_unit = forms.ChoiceField(label="Depths", choices=[("m", "Metres"), ("ft", "Feet")])
    pressure_unit = forms.ChoiceField(
        label="Pressures",
        required=False,
        choices=[("", "As each annulus is read"), *((unit, unit) for unit in ("bar", "psi", "kPa", "MPa"))],
        help_text="Alerts and reasons, which everyone shares, keep the annulus's own unit.",
    )


class MailForm(Form):
    mail_alerts = forms.BooleanField(label="Send me the alerts of my fields", required=False)
    weekly_mail = forms.BooleanField(label="Send me my work each Monday", required=False)


def _page(request: HttpRequest, kind: type[Form], title: str, **more: object) -> HttpResponse:
    form = kind(posted(request), initial=preferences_of(user_of(request)))
    if form.is_valid():
        set_preferences(actor_of(request), form.cleaned_data)
        for key in form.cleaned_data:
            request.session.pop(key, None)
        messages.success(request, "Saved.")
        return redirect(request.path)
    context = {"form": form, "title": title, **more}
    return render(request, "people/preferences.html", context, status=400 if form.errors else 200)


def units(request: HttpRequest) -> HttpResponse:
    return _page(request, UnitsForm, "My units")


def mail(request: HttpRequest) -> HttpResponse:
    return _page(request, MailForm, "My mail", is_mail=True, has_server=bool(settings.EMAIL_HOST))


urlpatterns = [
    path("settings/units/", units, name="units"),
    path("settings/mail/", mail, name="mail"),
]
