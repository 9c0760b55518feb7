"""An HBA study's posterior, as a catalogue entry's rate and error factor."""

from typing import Any, Literal

import pydantic

from assessments.catalogue import previews
from assessments.learned_rates.learning import law_with, rate_of, three_figures
from assessments.learned_rates.pooling import error_factor_of
from assessments.links.kind import Link, Values, solved
from assessments.models import Study
from barriers.catalogue import entries
from barriers.models import FailureMode
from riskengine import InputError
from riskengine.support.schema import Id, Schema, unknown
from riskengine.support.spelling import frequency, significant
from wells.actors import Actor
from wells.revisions import lock_wells


class CatalogueLink(Schema):
    kind: Literal["catalogue_rate"]
    entry: Id
    of: Literal["population", "own_case", "source"] = "population"
    source: Id | None = pydantic.Field(None, description="Its name, with `of: source`.")
    unit: Literal["per_hour", "per_million_hours", "per_year"] | None = pydantic.Field(
        None, description="Of the study's rates. A study of demands has none."
    )


class CatalogueRate(Link):
    options_class, study_kinds, is_company_wide = CatalogueLink, ("hba",), True

    def __init__(self, actor: Actor, study: Study, options: CatalogueLink) -> None:
        super().__init__(actor, study, options)
        if problems := list(unknown("entry", options.entry, entries.entries(), "catalogue entry")):
            raise InputError(problems)
        self.entry, self.target = entries.entry_at(options.entry), f"entry/{options.entry}"
        self.is_heavy = previews.is_heavy(entries.following_modes(options.entry))

    def _posterior(self, result: dict[str, Any]) -> dict[str, Any]:
        sources = {one["name"]: one for one in result["sources"]}
        found = sources.get(self.options.source) if self.options.of == "source" else result[self.options.of]
        if not found:
            raise InputError("The study has no such posterior.", "of")
        if found["mean"] is None:
            raise InputError("That posterior has no finite mean. Give the study a prior with a mean.", "of")
        return found

    def _law(self, likelihood: str, mean: float) -> Values:
        if (likelihood == "binomial") != (self.entry.probability is not None):
            raise InputError("A study of demands gives a fixed probability, and one of time a rate.", "entry")
        if likelihood == "binomial":
            return {"probability": three_figures(mean)}
        if not self.options.unit:
            raise InputError("Say what the study's rates are per.", "unit")
        return law_with(self.entry, entries.to_rate_per_hour(mean, self.options.unit))

    def offered(self) -> Values:
        model, result = solved(self.actor, self.study)
        posterior = self._posterior(result)
        origin = {"source": f"HBA study {self.study.pk}", "illustrative": False}
        spread = {"error_factor": three_figures(error_factor_of(posterior))}
        return self._law(model.likelihood, posterior["mean"]) | spread | origin

    def in_use(self) -> Values:
        return entries.values_in_file(self.entry)

    def described(self, values: Values) -> str:
        law = significant(values["probability"]) if "probability" in values else frequency(rate_of(values))
        ageing = " at an age of 10 years, with its Weibull shape kept" * ("weibull" in values)
        return f"{self.entry}: {law}{ageing}, error factor {values['error_factor']:g}"

    def effects(self, values: Values, report: previews.Progress) -> list[previews.Effect]:
        return previews.effects_on((entries.following_modes(self.entry.key), values), report=report)

    def lock(self) -> Any:
        linked = FailureMode.objects.filter(catalogue=self.entry.key).values_list("well_id", flat=True)
        revisions = [(well.pk, well.revision) for well in lock_wells(self.actor, linked)]
        self.entry = entries.entry_at(self.entry.key, lock=True)
        return self.entry.version, revisions

    def put(self, values: Values, reason: str) -> None:
        names = {"equipment_class": self.entry.equipment_class, "failure_mode": self.entry.failure_mode}
        entries.change_entry(
            self.actor, self.entry.key, names | values | {"version": self.entry.version, "reason": reason}
        )
