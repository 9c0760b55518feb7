"""What a construction would make of a well's model. The well keeps its history and its own edits."""

import json
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from barriers.catalogue import entries as catalogue
from barriers.construction.alarms import Limits, limits_of
from barriers.modelling.editing import check_solvable, logged_ids, model_differences, model_of, proposed_spec
from barriers.modelling.merging import Merger, merged_model
from barriers.models import AppliedTemplate, WellTemplate
from barriers.operations.performing import check_is_past, hiding_nothing
from barriers.well_templates import templating
from riskengine import InputError
from riskengine import well as engine
from riskengine.construction import Construction, derive_model
from riskengine.doors.construction import rebuilt_from
from riskengine.doors.well_definitions import GAP
from riskengine.support.spelling import spoken
from wells.models import RegisterStatus, Well

Document = dict[str, Any]
# Below this share of a model's modes in common, the two are taken to name the same things differently.
_LEAST_SHARED = 0.5


@dataclass
class Proposal:
    """``after`` is None where the model stays as it is, and ``why_kept`` may then say why."""

    well: Well
    construction: Construction
    previous: Construction | None
    before: engine.Well | None
    after: engine.Well | None = None
    # The model follows the construction, whether or not this changes it.
    is_derived: bool = False
    why_kept: str = ""
    changes: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)

    @cached_property
    def limits(self) -> Limits:
        return limits_of(self.construction)

    @property
    def is_workover(self) -> bool:
        return self.construction.since != (self.previous.since if self.previous else None)

    @property
    def is_news(self) -> bool:
        return self.construction != self.previous or self.after is not None

    @property
    def spec(self) -> engine.Well | None:
        """The well as it would be."""
        if not (spec := self.after or self.before):
            return None
        earlier = (self.before.constructions if self.before else ())[: None if self.is_workover else -1]
        return spec.replace(construction=self.construction, earlier_constructions=earlier)


def _has_tubing(built: Construction) -> bool:
    return any(pipe.kind == "tubing" for pipe in built.strings)


def _why_no_model(well: Well, built: Construction) -> str:
    if not built.is_completed:
        return "A model needs the well's tubing, or its plugs."
    if well.production_start is None:
        return "A model needs the well's production start."
    if not well.modelled and _has_tubing(built) and well.register_status in templating.NOT_PRODUCING:
        return f"A well that is {RegisterStatus(well.register_status).label.lower()} takes no producing well's model."
    return ""


def _check_date(well: Well, built: Construction, previous: Construction | None) -> None:
    last = previous.since if previous else None
    if built.since == last:
        return
    if last and (built.since is None or built.since < last):
        raise InputError(
            f"The well was changed on {spoken(last)}. Void that in its history to change an earlier time.", "since"
        )
    if built.since:
        check_is_past(built.since)
    if not (previous and well.modelled):
        raise InputError("First save the well as it was before, with a model. Then a workover can change it.", "since")


def _modes_of(model: Document) -> set[str]:
    return {mode["id"] for element in model["elements"] for mode in element["failure_modes"]}


def _in_common(own: Document, new: Document) -> Document:
    """The base for a model of unknown origin: what the construction does not explain counts as an edit, and stays."""
    shared, ids = _modes_of(own) & _modes_of(new), {element["id"] for element in own["elements"]}
    elements = [
        element | {"failure_modes": [mode for mode in element["failure_modes"] if mode["id"] in shared]}
        for element in new["elements"]
        if element["id"] in ids
    ]
    ways = [
        way | {"opened_by": [mode for mode in way.get("opened_by", ()) if mode in shared]} for way in own["connections"]
    ]
    groups = {group["id"] for group in own["test_groups"]}
    return {
        "cavities": own["cavities"],
        "test_groups": [group for group in new["test_groups"] if group["id"] in groups],
        "elements": elements,
        "connections": [way for way in ways if way["opened_by"]],
    }


def _less_the_completions_gaps(own: Document, plugged: Document) -> Document:
    """A gap goes with the cavities beside it, as a failed barrier does when the completion is pulled for good."""
    cavities = {cavity["id"] for cavity in plugged["cavities"]}
    ways = [way for way in own["connections"] if {way["from"], way["to"]} <= cavities]
    staying = {mode for way in ways for mode in way.get("opened_by", ())}
    gaps = [element for element in own["elements"] if element.get("equipment_class") == GAP]
    ended = [gap for gap in gaps if staying.isdisjoint(_modes_of({"elements": [gap]}))]
    modes = _modes_of({"elements": ended})
    return own | {
        "elements": [element for element in own["elements"] if element not in ended],
        "connections": [way for way in own["connections"] if not modes.issuperset(way.get("opened_by") or [""])],
    }


def _needless(previous: Construction, built: Construction) -> set[str]:
    """The ids of barriers that only the earlier service called for."""
    return {"annulus-safety"} if previous.service == "gas_lift" and built.service != "gas_lift" else set()


class Proposer:
    """Wells of one design share their derived model, which is checked only once."""

    def __init__(self) -> None:
        self._entries = catalogue.entries()
        self._models: dict[str, engine.Well] = {}

    def rated(self, model: Document) -> Document:
        return templating.current_model(WellTemplate(model=model), self._entries)

    def _parsed(self, well: Well, model: Document) -> engine.Well:
        key = json.dumps(model, sort_keys=True)
        if key not in self._models:
            spec = proposed_spec(well, self.rated(model), None)
            check_solvable(spec)
            self._models[key] = spec
        return self._models[key]

    def _base(self, proposal: Proposal, own: Document, new: Document) -> Document:
        well, previous = proposal.well, proposal.previous
        if applied := AppliedTemplate.objects.filter(well=well).select_related("version").first():
            return model_of(self._parsed(well, applied.version.model))
        if previous and previous.is_completed and well.construction_versions.filter(has_model=True).exists():
            return model_of(self._parsed(well, derive_model(previous).model))
        return _in_common(own, new)

    def _merge(self, proposal: Proposal, before: engine.Well, new: Document) -> None:
        well, since = proposal.well, proposal.construction.since
        own = model_of(engine.model_on(before, since) if since else before)
        base = self._base(proposal, own, new)
        if len(_modes_of(own) & _modes_of(base)) < _LEAST_SHARED * len(_modes_of(own)):
            proposal.why_kept = (
                "Its model has ids of its own, so it cannot be merged with a derived one, and stays as it is."
            )
            return
        previous, built = proposal.previous or proposal.construction, proposal.construction
        if since and _has_tubing(previous) and not _has_tubing(built):
            own = _less_the_completions_gaps(own, new)
        # From a date on, what has been taken out stays in the model for the time before.
        merger = Merger((), is_dated=True) if since else Merger(logged_ids(well))
        model = merged_model(base, own, new, merger)
        if since:
            fitted = {element["id"] for element in new["elements"]} - {element["id"] for element in base["elements"]}
            rebuilt = proposed_spec(well, model, None)
            after = hiding_nothing(before, rebuilt_from(before, rebuilt, since, fitted, _needless(previous, built)))
        else:
            after = proposed_spec(well, model, before)
        proposal.is_derived, proposal.kept = True, merger.kept
        if model_differences(before, after):
            check_solvable(after)
            gaps = [after.element_of[e.failure_mode].name for e in after.events[len(before.events) :] if e.failure_mode]
            proposal.after = after
            proposal.changes = [*merger.taken, *(f"'{gap}' is logged: a gap counts as a failure." for gap in gaps)]

    def propose(
        self,
        well: Well,
        built: Construction,
        previous: Construction | None,
        before: engine.Well | None,
        keep_model: bool = False,
    ) -> Proposal:
        _check_date(well, built, previous)
        proposal = Proposal(well, built, previous, before, why_kept=_why_no_model(well, built))
        if proposal.why_kept or keep_model:
            return proposal
        derived = self._parsed(well, derive_model(built).model)
        if before:
            self._merge(proposal, before, model_of(derived))
        else:
            proposal.after, proposal.is_derived = derived, True
        return proposal
