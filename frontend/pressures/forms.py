from collections.abc import Iterable

from django import forms

from barriers.pressures.units import UNITS
from frontend.shared.forms import DatedForm, DayField, Form, NumberField

_UNITS = [(unit, unit) for unit in UNITS]


class ReadingForm(DatedForm):
    annulus = forms.CharField(max_length=20, initial="A")
    pressure = NumberField()
    unit = forms.ChoiceField(choices=[("", "Its own"), *_UNITS], required=False)
    note = None  # type: ignore[assignment]
    field_order = ["annulus", "pressure", "unit"]


class AnnulusForm(Form):
    name = forms.CharField(label="Annulus", max_length=20)
    unit = forms.ChoiceField(choices=_UNITS, help_text="Of the limits below, and of the chart.")
    maasp = NumberField(label="MAASP", required=False, help_text="The maximum allowable annulus surface pressure.")
    upper = NumberField(label="Upper threshold", required=False)
    lower = NumberField(label="Lower threshold", required=False)
    reading_interval_days = NumberField(label="Days between readings", initial=7, help_text="0 if none is expected.")
    zero_bar = NumberField(label="A bleed-down reaches zero at, bar", initial=1, required=False)
    rebuild_bar = NumberField(label="It builds up again by more than, bar", initial=2, required=False)

    def offer_cavities(self, cavities: Iterable[tuple[str, str]]) -> None:
        choices = [("", "The one that is named like it"), *((key, name or key) for key, name in cavities)]
        self.fields["cavity"] = forms.ChoiceField(label="Its cavity in the model", choices=choices, required=False)


class SpanForm(Form):
    since = DayField(label="From", required=False)
    until = DayField(label="To", required=False)
