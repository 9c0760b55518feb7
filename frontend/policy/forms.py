from typing import Any

from django import forms

from frontend.shared.forms import Form, NumberField, shown_number
from wells.models import DEFAULT_CAPS, POLICY_KEYS

ICR_METHODS = {"through_barrier": "Through the failed barrier", "published": "As published"}


class PolicyForm(Form):
    lower_line_per_hour = NumberField(label="Lower control line (/h)", required=False)
    upper_line_per_hour = NumberField(label="Upper control line (/h)", required=False)
    icr_fraction = NumberField(label="ICR share (0 to 1)", required=False)
    icr_method = forms.ChoiceField(
        label="The ICR that governs", required=False, choices=[("", "Inherit"), *ICR_METHODS.items()]
    )
    relapse_days = NumberField(label="Days within which a new failure is a relapse", required=False)
    primary_failed_max_days = NumberField(label="Most days that the primary barrier may stay failed", required=False)
    secondary_failed_max_days = NumberField(
        label="Most days that the secondary barrier may stay failed", required=False
    )
    dispensation_max_days = NumberField(label="Most days that a dispensation may run", required=False)
    act_now_dispensation_max_days = NumberField(label="The same, for a well to act on now", required=False)
    reason = forms.CharField(label="Reason for the change", required=False)

    def __init__(self, data: Any, own: dict[str, Any], inherited: dict[str, Any]) -> None:
        super().__init__(data, initial=own)
        for key in (*POLICY_KEYS, *DEFAULT_CAPS):
            self.fields[key].help_text = f"Left empty, it is {shown_value(inherited.get(key)).lower()}."

    def clean_icr_method(self) -> str | None:
        return self.cleaned_data["icr_method"] or None


def shown_value(value: float | str | None) -> str:
    return "No limit" if value is None else ICR_METHODS[value] if isinstance(value, str) else shown_number(value)
