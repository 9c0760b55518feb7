"""Annulus limits that a register or a pressure table brings."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from barriers.importing.kind import ChangedMeanwhileError
from barriers.models import Annulus
from barriers.pressures import readings
from barriers.pressures.units import from_bar, gauge_unit
from wells.actors import Actor
from wells.models import Well
from wells.revisions import lock_well

_NAMES = {"maasp": "MAASP", "upper": "upper threshold", "lower": "lower threshold"}


@dataclass
class LimitChange:
    well: Well
    # All the settings of the annulus, and the limits that would differ, in its unit.
    before: dict[str, Any]
    limits: dict[str, float]
    is_of_new_annulus: bool

    @property
    def settings(self) -> dict[str, Any]:
        return self.before | self.limits

    @property
    def replaced(self) -> dict[str, str]:
        """In words, each limit that was set before and would change."""
        before = self.before
        return {
            role: f"the {_NAMES[role]} of annulus {before['name']} {before[role]:g} → {value:g} {before['unit']}"
            for role, value in self.limits.items()
            if before[role] is not None
        }

    def loosens(self, role: str) -> bool:
        return bool(self.limits[role] < self.before[role] if role == "lower" else self.limits[role] > self.before[role])

    def store(self, actor: Actor) -> None:
        stored = lock_well(actor, self.well).annuli.filter(name=self.before["name"]).first()
        now = readings.settings_of(stored) if stored else self.before
        # The file's own readings may have made the annulus since, in another unit.
        if any(now[key] != self.before[key] for key in (_NAMES if self.is_of_new_annulus else now)):
            raise ChangedMeanwhileError
        readings.set_annulus(actor, self.well, self.settings)


def limit_change(
    well: Well, stored: Annulus | None, name: str, bars: dict[str, float], unit: str
) -> LimitChange | None:
    """None if nothing differs. Raises ``InputError`` for limits that cannot stand together."""
    before = readings.settings_of(stored or readings.new_annulus(well, name, gauge_unit(unit)))
    given = {role: from_bar(bar, before["unit"]) for role, bar in bars.items()}
    differing = {
        role: value
        for role, value in given.items()
        if before[role] is None or abs(before[role] - value) > 1e-6 * abs(value)
    }
    if not differing:
        return None
    readings.AnnulusSettings.parse(before | differing)
    return LimitChange(well, before, differing, stored is None)


def store_limits(actor: Actor, changes: Sequence[LimitChange]) -> None:
    """Annuli that are new have no readings to check, and go in together."""
    readings.add_annuli(actor, [(change.well, change.settings) for change in changes if change.is_of_new_annulus])
    for change in changes:
        if not change.is_of_new_annulus:
            change.store(actor)
