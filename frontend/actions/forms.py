from typing import Any

from django import forms

from assessments.actions.keeping import possible_owners
from frontend.shared.forms import DayField, Form
from wells.models import Well


def owner_choices(well: Well) -> list[tuple[str, str]]:
    return [(user.username, user.full_name or user.username) for user in possible_owners(well)]


class ActionForm(Form):
    title = forms.CharField(label="What is to be done", max_length=500, widget=forms.Textarea(attrs={"rows": 2}))
    owner = forms.ChoiceField()
    due = DayField()
    work_order = forms.CharField(label="Work order (optional)", required=False, max_length=200)

    def __init__(self, data: Any, well: Well, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        choices = owner_choices(well)
        # An owner who has left must be replaced on purpose, and not by whoever comes first.
        has_left = initial["owner"] not in dict(choices)
        self.fields["owner"] = forms.ChoiceField(choices=[("", "Choose")] * has_left + choices)


class NewActionForm(ActionForm):
    note = forms.CharField(label="Note (optional)", required=False, max_length=5000)


class ChangeActionForm(ActionForm):
    version = forms.IntegerField(widget=forms.HiddenInput)
