import re
from typing import Annotated, Any

from pydantic import BeforeValidator

from barriers.models import TUBING
from riskengine.support import units

UNITS = units.names_of("pressure")
# From a full vacuum to more than any well holds. Loggers write "no value" as numbers such as −999.25.
_LOWEST_BAR, _HIGHEST_BAR = -1.1, 3000


def unit_named(text: Any) -> str:
    return units.unit_named(text, "pressure").name


def gauge_unit(unit: str) -> str:
    return unit.removesuffix("(a)")


def annulus_named(text: Any) -> str:
    """A, a, "Annulus A" and "A-annulus" are one name."""
    name = re.sub(r"(?i)\b(annulus|anular|ann)\b", " ", re.sub(r"[-_.]", " ", str(text))).strip().upper()
    if not 0 < len(name) <= 20 or not name.isprintable():
        raise ValueError("Name the annulus in up to 20 characters, such as A.")
    return TUBING if name in ("THP", "TBG", "COLUNA") else name


Unit = Annotated[str, BeforeValidator(unit_named)]
AnnulusName = Annotated[str, BeforeValidator(annulus_named)]


def to_bar(value: float, unit: str) -> float:
    """As a gauge pressure."""
    return units.unit_named(unit, "pressure").to_base(value)


def from_bar(bar: float, unit: str) -> float:
    return units.unit_named(unit, "pressure").from_base(bar)


def is_possible(bar: float) -> bool:
    return _LOWEST_BAR <= bar <= _HIGHEST_BAR


def with_unit(bar: float, unit: str) -> str:
    return f"{from_bar(bar, unit):,.5g} {unit}"
