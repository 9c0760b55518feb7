"""A node of a study, as the probability of a well's fixed failure mode."""

from typing import Any, Literal

import pydantic

from assessments.catalogue import previews
from assessments.links.kind import Link, Values, solved
from assessments.models import Study
from barriers.catalogue import entries
from barriers.models import FailureMode
from riskengine import InputError
from riskengine.support.schema import Id, Schema, Text
from riskengine.support.spelling import did_you_mean, significant
from wells.actors import Actor
from wells.models import Well
from wells.people.accounts import RowId
from wells.revisions import lock_well, mark_changed

_KEYS = ("probability", "source", "illustrative")
_FOLLOWING = {"follows_catalogue": True}


class ModeLink(Schema):
    kind: Literal["mode_probability"]
    well: RowId | None = pydantic.Field(None, description="By default the study's own.")
    failure_mode: Id
    node: Text = pydantic.Field(description="`NODE=STATE`, or `NODE` for its state `true`.")


def _upper(chance: float | list[float]) -> float:
    return max(chance) if isinstance(chance, list) else chance


def chances(model: Any, result: dict[str, Any]) -> dict[str, float]:
    """Every probability that a study offers, given its saved evidence. An interval gives its upper end."""
    found = {
        node if state == "true" else f"{node}={state}": _upper(chance)
        for node, states in result.get("marginals", {}).items()
        for state, chance in states.items()
    }
    if "periods" in result:
        found |= {barrier["node"]: barrier["history"][-1]["mean"] for barrier in result["barriers"]}
    if "reliability" in result:
        found |= {f"failed at day {day:g}": 1 - r for day, r in zip(result["days"], result["reliability"], strict=True)}
    if getattr(model, "likelihood", None) == "binomial":
        found |= {key: result[key]["mean"] for key in ("population", "own_case") if result.get(key)}
    return found


def well_for(actor: Actor, study: Study, pk: int | None) -> Well:
    """A study speaks for its own well, or for the wells of its field, or with neither for any."""
    wells = Well.objects.visible_to(actor.user).filter(modelled=True).select_related("field", "standing")
    well = wells.filter(pk=pk or study.well_id or 0).first()
    if well and study.well_id in (None, well.pk) and study.field_id in (None, well.field_id):
        return well
    raise InputError("Must be a well with a model, within the study's own well or field.", "well")


class ModeProbability(Link):
    options_class, study_kinds = ModeLink, ("network", "precursor", "appm", "abandonment", "hba", "bop")
    well: Well

    def __init__(self, actor: Actor, study: Study, options: ModeLink) -> None:
        super().__init__(actor, study, options)
        self.well = well_for(actor, study, options.well)
        self.options = options.model_copy(update={"well": self.well.pk})
        self.modes = FailureMode.objects.filter(well=self.well, key=options.failure_mode, type="fixed")
        self.target = f"mode/{self.well.pk}/{options.failure_mode}"

    @property
    def _mode(self) -> FailureMode:
        if mode := self.modes.select_related("element").first():
            return mode
        raise InputError("Must be a failure mode of that well with a fixed probability.", "failure_mode")

    def offered(self) -> Values:
        found, node = chances(*solved(self.actor, self.study)), self.options.node.removesuffix("=true")
        if node not in found:
            raise InputError(f"The study has no node '{node}'.{did_you_mean(node, list(found)[:1000])}", "node")
        # Rounding would make 0.9996 a certainty.
        probability = found[node] if found[node] > 0.9 else float(f"{found[node]:.4g}")
        return {"probability": probability, "source": f"Study {self.study.pk}, {node}"[:200], "illustrative": False}

    def in_use(self) -> Values:
        mode = self._mode
        return {key: getattr(mode, key) for key in _KEYS} | (_FOLLOWING if mode.follows_catalogue else {})

    def restored(self, before: Values) -> Values:
        """A mode that followed the catalogue takes up whatever has changed there since."""
        own, entry = {key: before[key] for key in _KEYS}, entries.entries().get(self._mode.catalogue)
        if entry and entry.probability == own["probability"]:
            return own | _FOLLOWING
        if not before.get("follows_catalogue") or entry is None or entry.probability is None:
            return own
        return {key: getattr(entry, key) for key in (*_KEYS, "error_factor")} | _FOLLOWING

    def described(self, values: Values) -> str:
        mode = self._mode
        return f"{self.well}, {mode.element}: {mode}: probability {significant(values['probability'])}"

    def effects(self, values: Values, report: previews.Progress) -> list[previews.Effect]:
        return previews.effects_on((self.modes, values), report=report)

    def lock(self) -> Any:
        return lock_well(self.actor, self.well).revision

    def put(self, values: Values, reason: str) -> None:
        self.modes.update(**{"follows_catalogue": False} | values)
        mark_changed([self.well.pk], edited=True)
