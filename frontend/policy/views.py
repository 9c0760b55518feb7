from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse

from frontend.policy.forms import PolicyForm, shown_value
from frontend.shared.pages import actor_of, form_page, needs, posted, user_of, well_of, wells_of
from frontend.shared.units import frequency_unit
from wells.models import DEFAULT_CAPS, POLICY_KEYS, Company, Field, Role, Well
from wells.policy.inheritance import caps_of, inherited_caps, inherited_policy, policy_of, set_policy

_KEYS = (*POLICY_KEYS, *DEFAULT_CAPS)


def _values(holder: Company | Field | Well, company: Company) -> list[tuple[str, bool]]:
    """Each value in force, and whether it is set at this level."""
    policy, own = policy_of(holder, company) | caps_of(holder, company), holder.own_policy | holder.own_caps
    shown = {key: shown_value(policy.get(key)) for key in _KEYS}
    shown |= {key: frequency_unit().spelled(policy[key]) for key in ("lower_line_per_hour", "upper_line_per_hour")}
    return [(shown[key], key in own) for key in _KEYS]


def overview(request: HttpRequest) -> HttpResponse:
    company = Company.get()
    overriding = wells_of(request).exclude(Q(**dict.fromkeys(_KEYS))).order_by("key")
    holders: list[tuple[str, Company | Field | Well, str]] = [("", company, reverse("company-policy"))]
    holders += [("Field", f, reverse("field-policy", args=[f.pk])) for f in Field.objects.visible_to(user_of(request))]
    holders += [("Well", well, reverse("well-policy", args=[well.pk])) for well in overriding]
    rows = [
        {"level": level, "holder": holder, "url": url, "values": _values(holder, company)}
        for level, holder, url in holders
    ]
    return render(request, "policy/policy.html", {"rows": rows})


def _edit(request: HttpRequest, holder: Company | Field | Well, back: str) -> HttpResponse:
    form = PolicyForm(
        posted(request), holder.own_policy | holder.own_caps, inherited_policy(holder) | inherited_caps(holder)
    )
    if form.is_valid():
        with form.catching():
            set_policy(actor_of(request), holder, form.cleaned_data)
            messages.success(request, "The policy is saved, and the wells under it are recomputed.")
            return redirect(back)
    return form_page(request, form, f"Policy: {holder}", "Save policy", back)


@needs(Role.MANAGER)
def company_policy(request: HttpRequest) -> HttpResponse:
    actor_of(request).require_company_wide(Role.MANAGER)
    return _edit(request, Company.get(), reverse("policy"))


@needs(Role.MANAGER)
def field_policy(request: HttpRequest, pk: int) -> HttpResponse:
    return _edit(request, get_object_or_404(Field.objects.visible_to(user_of(request)), pk=pk), reverse("policy"))


@needs(Role.MANAGER)
def well_policy(request: HttpRequest, pk: int) -> HttpResponse:
    return _edit(request, well_of(request, pk), reverse("well", args=[pk]))


urlpatterns = [
    path("settings/policy/", overview, name="policy"),
    path("settings/policy/company/", company_policy, name="company-policy"),
    path("settings/policy/fields/<row:pk>/", field_policy, name="field-policy"),
    path("wells/<row:pk>/policy/", well_policy, name="well-policy"),
]
