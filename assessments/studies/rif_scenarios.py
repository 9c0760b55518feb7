"""A study's RIF scores, laid over its well's failure modes as a scenario."""

from typing import Any

from assessments.models import SavedScenario, Study
from assessments.what_if import scenarios
from barriers.modelling.loading import spec_of
from riskengine import InputError
from riskengine.appm import Appm
from riskengine.support.schema import Id, Name, Schema, unknown
from riskengine.well import Well
from wells.actors import Actor


class Overlay(Schema):
    """`acts_on` gives, for each RIF, the elements or failure modes of the well that it acts on."""

    name: Name = ""
    acts_on: dict[Id, tuple[Id, ...]]


def modes_acted_on(spec: Well, acts_on: dict[str, tuple[str, ...]]) -> dict[str, list[str]]:
    known = {element.id: [mode.id for mode in element.failure_modes] for element in spec.elements}
    known |= {key: [key] for key in spec.modes}
    named = [key for keys in acts_on.values() for key in keys]
    if problems := [problem for key in named for problem in unknown("acts_on", key, known, "element or failure mode")]:
        raise InputError(problems)
    return {rif: [mode for key in keys for mode in known[key]] for rif, keys in acts_on.items()}


def save_rif_scenario(actor: Actor, study: Study, model: object, document: Any) -> SavedScenario:
    overlay = Overlay.parse(document)
    if not isinstance(model, Appm) or study.well is None or not study.well.modelled:
        raise InputError("This needs an APPM study that belongs to a well with a model.")
    factors = model.rate_factors(modes_acted_on(spec_of(study.well), overlay.acts_on))
    if not factors:
        raise InputError("Choose at least one element for a RIF that has a score.", "acts_on")
    scores = ", ".join(f"{key} {score}" for key, score in model.findings().items() if overlay.acts_on.get(key))
    modes = [{"failure_mode": mode, "rate_factor": factor} for mode, factor in factors.items()]
    return scenarios.save_scenario(
        actor, study.well, {"name": overlay.name or f"RIF scores: {scores}"[:200], "modes": modes}
    )
