from django import forms
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path

from assessments.alerts import raising, webhooks
from assessments.dispensations import deciding
from assessments.models import Alert, Delivery, Webhook, WebhookFormat
from barriers.models import Annulus
from barriers.pressures import anomalies
from frontend.shared.forms import Form
from frontend.shared.pages import actor_of, needs, page_of, posted, user_of, wells_of, whole_number
from wells.models import Role

_MOST_LISTED = 20
# The tab of a well on which each kind of alert is dealt with, if not the first.
_TABS = {"dispensation": "well-dispensations", "pressure": "well-pressures", "readings_missing": "well-pressures"}


class WebhookForm(Form):
    url = forms.CharField(label="Address", max_length=500, help_text="It is sent every alert of every field, signed.")
    format = forms.TypedChoiceField(
        choices=WebhookFormat.choices,
        required=False,
        empty_value=WebhookFormat.LEAKPATH.value,
        help_text="Slack and Teams show only their own format. Teams accepts any other, and drops it.",
    )


@needs(Role.ENGINEER, only_to_write=True)
def daily_round(request: HttpRequest) -> HttpResponse:
    user, kind = user_of(request), request.GET.get("kind", "")
    alerts = Alert.objects.visible_to(user).filter(
        **({"kind": kind} if kind else {}), **({} if "all" in request.GET else {"acknowledged_at": None})
    )
    if summary := whole_number(request.GET.get("summary")):
        alerts = alerts.filter(summary=summary)
    elif not kind:
        alerts = alerts.told()
    if request.method == "POST":
        raising.acknowledge(
            actor_of(request), alerts.filter(pk__in=list(map(whole_number, request.POST.getlist("alert")[:200])))
        )
        return redirect(request.get_full_path())
    waiting = Q(state="requested") | Q(state="approved", review_reason__gt="")
    silent = Annulus.objects.filter(well__in=wells_of(request)).silent()
    lists = {
        "anomalies": anomalies.visible_to(user).filter(closed_at=None),
        "silent": silent.select_related("well", "feed_tag").order_by("reading_due", "pk"),
        "dispensations": deciding.visible_to(user).filter(waiting),
    }
    context = {name: page_of(request, rows, _MOST_LISTED, name) for name, rows in lists.items()}
    return render(
        request,
        "alerts/alerts.html",
        context
        | {
            "page": page_of(request, alerts.select_related("well__field", "acknowledged_by")),
            "kinds": raising.KINDS,
            "tabs": _TABS,
        },
    )


@needs(Role.ADMIN)
def webhook_page(request: HttpRequest) -> HttpResponse:
    actor, secret = actor_of(request), ""
    actor.require_company_wide(Role.ADMIN)
    if "remove" in request.POST:
        webhooks.remove_webhook(actor, get_object_or_404(Webhook, pk=whole_number(request.POST["remove"])))
        return redirect("webhooks")
    form = WebhookForm(posted(request))
    if form.is_valid():
        with form.catching():
            secret, form = webhooks.add_webhook(actor, form.cleaned_data).secret, WebhookForm()
    deliveries = Delivery.objects.defer("alerts").select_related("user", "webhook")[:30]
    context = {"form": form, "secret": secret, "hooks": Webhook.objects.all(), "deliveries": deliveries}
    return render(request, "alerts/webhooks.html", context, status=400 if form.errors else 200)


urlpatterns = [
    path("alerts/", daily_round, name="alerts"),
    path("settings/webhooks/", webhook_page, name="webhooks"),
]
