"""Chooses how a well is drawn."""

from collections.abc import Sequence
from datetime import datetime

from django.utils import timezone

from barriers.construction.alarms import TypedLimits, typed_limits
from barriers.construction.versions import construction_or_404
from barriers.modelling.loading import spec_of
from barriers.schematic._depths import draw_from_depths
from barriers.schematic._layout import draw_by_class
from barriers.schematic._shapes import Schematic
from riskengine import well as engine
from riskengine.support.spelling import spoken
from wells.models import Well


def draw_schematic(
    well: engine.Well,
    states: Sequence[engine.ElementState],
    at: datetime | None = None,
    length: str = "m",
    pressure: str = "bar",
    typed: TypedLimits | None = None,
) -> Schematic:
    """Draws the elements that have a state, which are those in the well at as-of. Limits need ``typed``."""
    if not (built := well.construction_at(at) if at else well.construction):
        return draw_by_class(well, states)
    by_id = {element.id: element for element in well.elements}
    return draw_from_depths(built, [by_id[state.element] for state in states], states, length, pressure, typed)


def schematic_of(well: Well, as_of: str = "", length: str = "m", pressure: str = "bar") -> tuple[Schematic, str]:
    """With its title. A well that has no model is drawn from its steel alone."""
    typed = typed_limits(well)
    if not well.modelled:
        steel_alone = draw_from_depths(construction_or_404(well), (), (), length, pressure, typed)
        return steel_alone, f"{well.name}, not modelled"
    spec = spec_of(well)
    assessment = engine.assess(spec, as_of or engine.current_as_of(spec, timezone.now()))
    title = f"{well.name}, as of {spoken(assessment.as_of)}"
    return draw_schematic(spec, assessment.elements, assessment.as_of, length, pressure, typed), title
