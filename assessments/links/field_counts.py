"""A field's own failures and anomalies, as the counts of a precursor study, year by year."""

from collections import Counter
from typing import Annotated, Any, Literal

import pydantic
from django.db.models import QuerySet
from django.utils import timezone

from assessments.links.kind import Link, Values
from assessments.models import Study
from assessments.studies import library
from barriers.models import Anomaly, Event
from riskengine import InputError
from riskengine.doors.study_files import model_class
from riskengine.support.schema import Id, Schema
from riskengine.support.spelling import counted
from wells.actors import Actor
from wells.models import Field
from wells.people.accounts import RowId

Precursor = Literal["anomaly", "degradation", "other_failure", "secondary_failure", "primary_failure"]


class CountsLink(Schema):
    kind: Literal["field_counts"]
    field: RowId
    first_year: Annotated[int, pydantic.Field(ge=1900, le=2200)]
    consequences: dict[Precursor, Id] = pydantic.Field(
        min_length=1, description="The study's consequence that each kind of record counts as."
    )


class FieldCounts(Link):
    options_class, study_kinds = CountsLink, ("precursor",)
    field: Field

    def __init__(self, actor: Actor, study: Study, options: CountsLink) -> None:
        super().__init__(actor, study, options)
        field = Field.objects.visible_to(actor.user).filter(pk=options.field).first()
        # Whoever reads the study reads the counts.
        home = study.well.field_id if study.well else study.field_id
        if field is None or home not in (None, field.pk):
            raise InputError("Must be the study's own field, where it has one.", "field")
        self.field, self.target = field, f"counts/{study.pk}"

    def _dates(self, precursor: str) -> QuerySet[Any, Any]:
        """An anomaly that became a failure or a degradation counts as that alone."""
        if precursor == "anomaly":
            anomalies = Anomaly.objects.filter(annulus__well__field=self.field, event=None).exclude(pattern="stuck")
            return anomalies.values_list("first_at", flat=True)
        events = Event.objects.filter(well__field=self.field, voided_at=None)
        if precursor == "degradation":
            return events.filter(kind="degradation").values_list("at", flat=True)
        barrier = precursor.removesuffix("_failure").replace("other", "none")
        return events.filter(kind="failure", failure_mode__element__barrier=barrier).values_list("at", flat=True)

    def offered(self) -> Values:
        years = {year: Counter[str]() for year in range(self.options.first_year, timezone.now().year + 1)}
        if not years:
            raise InputError("Must not be in the future.", "first_year")
        for precursor, consequence in self.options.consequences.items():
            for year, count in Counter(at.year for at in self._dates(precursor)).items():
                years.get(year, Counter())[consequence] += count
        model = library.version_of(self.study).model
        named = {sequence["consequence"] for node in model["nodes"] for sequence in node.get("sequences", ())}
        if strange := set(self.options.consequences.values()) - named:
            raise InputError(f"The study has no consequence '{min(strange)}'.", "consequences")
        values = {"periods": [{"name": str(year), "counts": dict(counts)} for year, counts in years.items()]}
        model_class(self.study.kind).parse(model | values | {"cumulative": False})
        return values | {"cumulative": False}

    def in_use(self) -> Values:
        model = library.version_of(self.study).model
        periods = [{"counts": {}} | period for period in model.get("periods", ())]
        return {"periods": periods, "cumulative": model.get("cumulative", False)}

    def described(self, values: Values) -> str:
        periods = values["periods"][-1:] if values["cumulative"] else values["periods"]
        totals = sum((Counter(period["counts"]) for period in periods), Counter())
        listed = ", ".join(f"{count:,} of {name}" for name, count in sorted(totals.items())) or "nothing counted"
        return f"{counted(len(values['periods']), 'period')}: {listed}"

    def lock(self) -> Any:
        self.study = Study.objects.select_for_update().get(pk=self.study.pk)
        return self.study.version

    def put(self, values: Values, reason: str) -> None:
        model = library.version_of(self.study).model | values
        library.save_model(self.actor, self.study, {"model": model, "version": self.study.version, "reason": reason})
