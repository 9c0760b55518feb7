"""A form for each kind of link. ``options`` gives what the service takes."""

from typing import Any, get_args

from django import forms
from django.utils import timezone

from assessments.links.field_counts import Precursor
from assessments.links.mode_probability import chances
from assessments.models import Study
from barriers.catalogue import entries
from barriers.models import Element, FailureMode
from frontend.shared.forms import Form
from riskengine.support.spelling import significant
from wells.models import Field, User, Well

_CHOOSE = [("", "Choose")]
_MOST_CHOICES = 2000
_PRECURSORS = {
    "anomaly": "A pressure anomaly",
    "degradation": "A degradation",
    "other_failure": "A failure outside both barriers",
    "secondary_failure": "A failure in the secondary barrier",
    "primary_failure": "A failure in the primary barrier",
}


class LinkForm(Form):
    title: str
    # Why the form cannot be used yet.
    lacks = ""

    def __init__(self, data: Any, user: User, study: Study, model: Any, result: dict[str, Any]) -> None:
        super().__init__(data)
        self.user, self.study = user, study
        self.prepare(model, result)

    def prepare(self, model: Any, result: dict[str, Any]) -> None:
        raise NotImplementedError

    def choose(self, name: str, label: str, choices: Any, required: bool = True) -> None:
        self.fields[name] = forms.ChoiceField(label=label, choices=choices, required=required)

    @property
    def options(self) -> dict[str, Any]:
        return {key: value for key, value in self.cleaned_data.items() if value}


class CatalogueForm(LinkForm):
    title = "Make a posterior a catalogue entry's rate"

    def prepare(self, model: Any, result: dict[str, Any]) -> None:
        posteriors = [("population", "A new source"), *[("own_case", "Your own case")] * bool(result["own_case"])]
        self.choose(
            "of", "Posterior", posteriors + [(f"source:{one['name']}", one["name"]) for one in result["sources"]]
        )
        of_demands = model.likelihood == "binomial"
        suited = [
            (key, str(entry))
            for key, entry in entries.entries().items()
            if (entry.probability is not None) == of_demands
        ]
        self.choose("entry", "Catalogue entry", _CHOOSE + suited)
        if not of_demands:
            units = [(unit, entries.RATE_UNITS[unit]) for unit in ("per_hour", "per_million_hours", "per_year")]
            self.choose("unit", "The study's rates are", _CHOOSE + units)
            self.fields["unit"].help_text = model.unit and f"The study counts its exposure in {model.unit}."

    @property
    def options(self) -> dict[str, Any]:
        of, _, source = self.cleaned_data["of"].partition(":")
        return super().options | {"of": of, "source": source or None}


class ModeForm(LinkForm):
    title = "Make a node a fixed failure mode's probability"

    def prepare(self, model: Any, result: dict[str, Any]) -> None:
        names = {node.id: f"{node.id}, {node.name}" for node in getattr(model, "nodes", ()) if node.name}
        offered = [
            (key, f"{names.get(key, key)}: {significant(p)}")
            for key, p in chances(model, result).items()
            if not key.endswith("=false")
        ]
        self.choose("node", "Node", _CHOOSE + offered[:_MOST_CHOICES])
        wells = Well.objects.visible_to(self.user)
        if self.study.well_id:
            wells = wells.filter(pk=self.study.well_id)
        elif self.study.field_id:
            wells = wells.filter(field=self.study.field_id)
        modes = FailureMode.objects.filter(well__in=wells, type="fixed")
        modes = modes.select_related("well", "element").order_by("well__key", "position")[: _MOST_CHOICES + 1]
        self.choose(
            "mode", "Failure mode", _CHOOSE + [(f"{m.well_id}:{m.key}", f"{m.well} · {m.element}: {m}") for m in modes]
        )
        if not offered:
            self.lacks = "This study gives rates, not probabilities."
        elif not modes:
            self.lacks = "No well here has a mode with a fixed probability."
        elif len(modes) > _MOST_CHOICES:
            self.lacks = "There are too many wells to list. Attach the study to its well, under Details."

    @property
    def options(self) -> dict[str, Any]:
        well, _, mode = self.cleaned_data["mode"].partition(":")
        return {"node": self.cleaned_data["node"], "well": int(well), "failure_mode": mode}


class ReviewsForm(LinkForm):
    title = "Let the reviews' scores change the well's rates"

    def prepare(self, model: Any, result: dict[str, Any]) -> None:
        self._rifs = [rif.id for rif in model.rifs]
        elements = [(one.key, str(one)) for one in Element.objects.filter(well=self.study.well_id).order_by("position")]
        for index, rif in enumerate(model.rifs):
            self.fields[f"rif{index}"] = forms.MultipleChoiceField(
                label=f"{rif.name or rif.id} acts on",
                choices=elements,
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )
        if not elements:
            self.lacks = "Attach the study to a well with a model, under Details."

    @property
    def options(self) -> dict[str, Any]:
        return {
            "acts_on": {rif: keys for index, rif in enumerate(self._rifs) if (keys := self.cleaned_data[f"rif{index}"])}
        }


class CountsForm(LinkForm):
    title = "Take the counts from a field's log"

    def prepare(self, model: Any, result: dict[str, Any]) -> None:
        self.choose(
            "field", "Field", _CHOOSE + [(field.pk, str(field)) for field in Field.objects.visible_to(self.user)]
        )
        self.fields["first_year"] = forms.IntegerField(
            label="From the year", initial=timezone.now().year - 9, help_text="Only years whose log is complete."
        )
        consequences = [("", "Not counted"), *((one["name"], one["name"]) for one in result["consequences"])]
        for precursor in get_args(Precursor):
            self.choose(precursor, f"{_PRECURSORS[precursor]} counts as", consequences, required=False)

    @property
    def options(self) -> dict[str, Any]:
        given = super().options
        return {key: given.pop(key, None) for key in ("field", "first_year")} | {"consequences": given}


FORMS: dict[str, type[LinkForm]] = {
    "catalogue_rate": CatalogueForm,
    "rif_reviews": ReviewsForm,
    "field_counts": CountsForm,
    "mode_probability": ModeForm,
}
