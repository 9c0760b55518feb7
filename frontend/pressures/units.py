from collections.abc import Iterable

from barriers.models import Annulus
from frontend.shared.units import pressure_unit_or


def in_readers_unit(annuli: Iterable[Annulus]) -> list[Annulus]:
    """For showing only: never save them."""
    shown = list(annuli)
    for annulus in shown:
        annulus.unit = pressure_unit_or(annulus.unit)
    return shown
