"""The limits that wells are held to: set for the company, overridable for a field or a well."""

from typing import Annotated, Any

import pydantic
from django.db import transaction
from django.db.models import Q
from django.dispatch import Signal

from riskengine import InputError
from riskengine.doors.well_definitions import Days, Fraction, IcrMethod, Line, policy_problems
from riskengine.support.schema import Count, Schema, Text
from wells.actors import Actor, differences
from wells.models import DEFAULT_CAPS, POLICY_KEYS, Company, Field, Role, Well
from wells.revisions import mark_changed

# Sent inside the transaction, where nothing else of a policy has changed.
caps_changed = Signal()
CapDays = Annotated[Count, pydantic.Field(le=36_500)]


class PolicyChange(Schema):
    """A value left out is inherited. The two caps on dispensations stay as they are unless named: null inherits them."""

    lower_line_per_hour: Line | None = None
    upper_line_per_hour: Line | None = None
    icr_fraction: Fraction | None = None
    icr_method: IcrMethod | None = None
    relapse_days: Days | None = None
    primary_failed_max_days: Days | None = None
    secondary_failed_max_days: Days | None = None
    dispensation_max_days: CapDays | None = None
    act_now_dispensation_max_days: CapDays | None = None
    reason: Text = ""


def lock_policy() -> Company:
    """Taken, before any well's lock, by whatever changes a policy or adds or moves a well.

    Else two sound changes could cross the lines together, or a change miss a well and leave its result current.
    """
    return Company.objects.select_for_update().get(pk=Company.get().pk)


def inherited_policy(holder: Company | Field | Well, company: Company | None = None) -> dict[str, Any]:
    if isinstance(holder, Company):
        return Company().policy
    above = (company or Company.get()).policy
    return above | holder.field.own_policy if isinstance(holder, Well) else above


def policy_of(holder: Company | Field | Well, company: Company | None = None) -> dict[str, Any]:
    return inherited_policy(holder, company) | holder.own_policy


def inherited_caps(holder: Company | Field | Well, company: Company | None = None) -> dict[str, int]:
    if isinstance(holder, Company):
        return DEFAULT_CAPS
    above = DEFAULT_CAPS | (company or Company.get()).own_caps
    return above | holder.field.own_caps if isinstance(holder, Well) else above


def caps_of(holder: Company | Field | Well, company: Company | None = None) -> dict[str, int]:
    return inherited_caps(holder, company) | holder.own_caps


def check_lines(holder: Company | Field | Well, company: Company | None = None) -> None:
    for problem in policy_problems(policy_of(holder, company), ""):
        raise InputError(f"{holder}: {problem.message}", problem.place)


@transaction.atomic
def set_policy(actor: Actor, holder: Company | Field | Well, document: Any) -> None:
    actor.require(Role.MANAGER)
    wells, fields, scope = Well.objects.all(), Field.objects.none(), dict[str, Any]()
    if isinstance(holder, Company):
        actor.require_company_wide(Role.MANAGER)
        fields = Field.objects.all()
    elif isinstance(holder, Field):
        wells, scope = wells.filter(field=holder), {"field": holder}
    else:
        wells, scope = wells.filter(pk=holder.pk), {"well": holder}
    change = PolicyChange.parse(document)
    company = lock_policy()
    holder.refresh_from_db()
    before, caps_before = holder.own_policy, holder.own_caps
    keys = [*POLICY_KEYS, *(key for key in DEFAULT_CAPS if key in document)]
    for key in keys:
        setattr(holder, key, getattr(change, key))
    company = holder if isinstance(holder, Company) else company
    check_lines(holder, company)
    holder.save(update_fields=keys)
    overriding = Q(lower_line_per_hour__isnull=False) | Q(upper_line_per_hour__isnull=False)
    below: list[Field | Well] = [
        *fields.filter(overriding),
        *wells.filter(overriding).select_related("field"),
    ]
    for other in below:
        check_lines(other, company)
    if changes := differences(before | caps_before, holder.own_policy | holder.own_caps):
        actor.record("policy.changed", f"Policy of {holder}", reason=change.reason, changes=changes, **scope)
    if before != holder.own_policy:
        mark_changed(wells.values_list("pk", flat=True))
    elif changes:
        caps_changed.send(None, wells=wells)
