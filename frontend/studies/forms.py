from typing import Any

from django import forms

from frontend.shared.forms import FilesField, Form, NumberField
from wells.models import Field, User, Well

_MOST_WELLS_LISTED = 5000


class HomeForm(Form):
    home = forms.ChoiceField(label="Belongs to", required=False)

    def __init__(self, user: User, data: Any, files: Any = None, initial: dict[str, Any] | None = None) -> None:
        values = initial or {}
        home = next((f"{key}:{values[key]}" for key in ("well", "field") if values.get(key)), "")
        super().__init__(data, files, initial=values | {"home": home})
        wells = Well.objects.visible_to(user).order_by("key").values_list("pk", "name", "field__name")
        listed = {*wells[:_MOST_WELLS_LISTED], *wells.filter(pk=values.get("well") or 0)}
        choices: list[Any] = [("", "The company: a rig or platform, say")] * user.all_fields
        choices.append(("A field", [(f"field:{field.pk}", str(field)) for field in Field.objects.visible_to(user)]))
        choices.append(
            (
                "A well",
                [
                    (f"well:{pk}", f"{name} {field and f'({field})'}")
                    for pk, name, field in sorted(listed, key=lambda w: w[1])
                ],
            )
        )
        self.fields["home"] = forms.ChoiceField(label="Belongs to", required=False, choices=choices)

    @property
    def chosen_home(self) -> dict[str, Any]:
        key, _, pk = self.cleaned_data["home"].partition(":")
        return {"well": None, "field": None} | ({key: pk} if pk else {})


class NewStudyForm(HomeForm):
    name = forms.CharField(max_length=200)
    field_order = ["name", "home"]


class StudyFileForm(HomeForm):
    file = FilesField(
        label="Files",
        help_text="A study file, a GeNIe (XDSL) or BIF file, or all the files of an Open-PSA model. Up to 10 MB.",
    )
    mission_time = NumberField(
        label="Mission time (hours, optional)", required=False, help_text="For Open-PSA. 8,760 unless given."
    )
    field_order = ["file", "mission_time", "home"]


class StudyDetailsForm(NewStudyForm):
    notes = forms.CharField(required=False, max_length=5000, widget=forms.Textarea(attrs={"rows": 5}))
    archived = forms.BooleanField(
        required=False, help_text="An archived study leaves the lists, and keeps its versions."
    )
