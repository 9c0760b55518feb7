"""An APPM study's reviews, as adjustments of a well's rates from each review's date."""

from typing import Any, Literal

import pydantic
from django.utils import timezone

from assessments.catalogue import previews
from assessments.links.kind import Link, Values
from assessments.links.mode_probability import well_for
from assessments.models import Study
from assessments.studies import library
from assessments.studies.rif_scenarios import modes_acted_on
from barriers.modelling.loading import spec_of
from barriers.models import RateAdjustment
from riskengine import InputError
from riskengine import well as engine
from riskengine.support.schema import Id, Schema, iso
from riskengine.support.spelling import counted, spoken
from wells.actors import Actor
from wells.models import Well
from wells.people.accounts import RowId
from wells.revisions import lock_well, mark_changed


class ReviewLink(Schema):
    kind: Literal["rif_reviews"]
    well: RowId | None = pydantic.Field(None, description="By default the study's own.")
    acts_on: dict[Id, tuple[Id, ...]] = pydantic.Field(description="For each RIF, elements or failure modes.")


class RifReviews(Link):
    options_class, study_kinds = ReviewLink, ("appm",)
    well: Well

    def __init__(self, actor: Actor, study: Study, options: ReviewLink) -> None:
        super().__init__(actor, study, options)
        self.well = well_for(actor, study, options.well)
        self.options = options.model_copy(update={"well": self.well.pk})
        self.source, self.target = f"APPM study {study.pk}", f"reviews/{self.well.pk}/{study.pk}"

    def offered(self) -> Values:
        """Only dated reviews count, not evidence that is laid over them."""
        model: Any = library.as_file(library.version_of(self.study)).model
        spec = spec_of(self.well)
        acts_on = {
            rif: [mode for mode in modes if spec.modes[mode].type != "fixed"]
            for rif, modes in modes_acted_on(spec, self.options.acts_on).items()
        }
        adjustments, earlier = [], dict[str, float]()
        for date in sorted({review.date for review in model.reviews}):
            so_far = tuple(review for review in model.reviews if review.date <= date)
            factors = model.model_copy(update={"reviews": so_far, "evidence": ()}).rate_factors(acts_on)
            for mode in sorted(earlier | factors):
                if factors.get(mode, 1) != earlier.get(mode, 1):
                    factor = min(max(factors.get(mode, 1), 1e-6), 1e6)
                    adjustments.append({"since": iso(date), "failure_mode": mode, "factor": factor})
            earlier = factors
        if not adjustments:
            raise InputError(
                "No review scores a RIF that acts on a mode with a rate, other than as standard.", "acts_on"
            )
        return {"adjustments": adjustments}

    def in_use(self) -> Values:
        rows = self.well.rate_adjustments.filter(source=self.source).order_by("pk")
        return {
            "adjustments": [{"since": iso(r.since), "failure_mode": r.failure_mode, "factor": r.factor} for r in rows]
        }

    def described(self, values: Values) -> str:
        if not (adjustments := values["adjustments"]):
            return f"{self.well}: no rate is adjusted"
        latest = {one["failure_mode"]: one["factor"] for one in adjustments}.values()
        span = " to ".join(dict.fromkeys(f"{pick(latest):.3g}" for pick in (min, max)))
        modes, since = counted(len(latest), "failure mode"), spoken(adjustments[0]["since"])
        return f"{self.well}: the rates of {modes} follow the reviews from {since}, and are now × {span}"

    def _parsed(self, values: Values) -> list[engine.RateAdjustment]:
        return [engine.RateAdjustment.parse(one | {"source": self.source}) for one in values["adjustments"]]

    def effects(self, values: Values, report: previews.Progress) -> list[previews.Effect]:
        spec = spec_of(self.well)
        others = [one for one in spec.rate_adjustments if one.source != self.source]
        proposed = spec.replace(rate_adjustments=(*others, *self._parsed(values)))
        return [previews.effect_of(self.well, spec, proposed, timezone.now())]

    def lock(self) -> Any:
        return lock_well(self.actor, self.well).revision

    def put(self, values: Values, reason: str) -> None:
        self.well.rate_adjustments.filter(source=self.source).delete()
        RateAdjustment.objects.bulk_create(RateAdjustment(well=self.well, **vars(one)) for one in self._parsed(values))
        mark_changed([self.well.pk])
