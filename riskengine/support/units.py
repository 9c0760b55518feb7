"""The one table of units, for files, forms and REST. Letter case, superscripts, brackets and spaces do not count."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

ATMOSPHERE_BAR = 1.01325
BAR_PER_PSI = 0.0689475729
SCF_PER_SM3 = 35.3147


@dataclass(frozen=True)
class Unit:
    """``size`` is in the first unit of its quantity. An absolute pressure counts from a vacuum."""

    name: str
    quantity: str
    size: float
    is_absolute: bool = False

    def to_base(self, value: float) -> float:
        """Rounded past any gauge's digits, so that a reading equal to a limit stays equal."""
        if self.is_absolute:
            # The atmosphere is not known to better than a millibar. Adding zero drops the sign of −0.
            return round(value * self.size - ATMOSPHERE_BAR, 3) + 0.0
        return float(f"{value * self.size:.10g}")

    def from_base(self, value: float) -> float:
        return float(f"{(value + ATMOSPHERE_BAR * self.is_absolute) / self.size:.9g}")


# Each unit's size, and its other spellings.
_SIZES: dict[str, dict[str, tuple[float, str]]] = {
    "pressure": {
        "bar": (1, "bars"),
        "psi": (BAR_PER_PSI, "lb/in2 lbf/in2 lb/pol2 lbf/pol2 libras/pol2 lb/pulg2"),
        "kPa": (0.01, "kn/m2"),
        "MPa": (10, "n/mm2"),
        "kgf/cm2": (0.980665, "kg/cm2 kgfcm2 kgcm2"),
        "mbar": (0.001, "millibar hpa"),
        "ksi": (1000 * BAR_PER_PSI, "kpsi"),
        "Pa": (1e-5, ""),
    },
    "length": {"m": (1, "metre metres meter meters metro metros"), "ft": (0.3048, "feet foot pes")},
    "diameter": {"in": (1, 'inch inches " pol polegadas'), "mm": (1 / 25.4, ""), "cm": (1 / 2.54, "")},
    "weight": {"lb/ft": (1, "lbs/ft ppf #/ft lbm/ft lb/pe"), "kg/m": (0.671969, "")},
    "density": {"sg": (1, "g/cm3 g/cc kg/l"), "ppg": (0.119826, "lb/gal lbs/gal lbm/gal"), "kg/m3": (0.001, "")},
    "duration": {
        "years": (1, "year yr yrs y anos ano"),
        "months": (1 / 12, "month mo meses mes"),
        "days": (1 / 365.25, "day d dias"),
    },
    "volume": {
        "l": (1, "litre litres liter liters litros ltr"),
        "m3": (1000, ""),
        "bbl": (158.987295, ""),
        "usgal": (3.785412, ""),
    },
}
# A leak rate is a volume, in cc of liquid or scf of gas, over a time. A plain m³ could be either, so it is not here.
_LEAKED: dict[str, dict[str, tuple[float, str]]] = {
    "liquid leak": {"cc": (1, "cm3 ml"), "l": (1000, "ltr litre litres liter liters litros")},
    "gas leak": {"scf": (1, "sft3"), "sm3": (SCF_PER_SM3, "scm")},
}
_MINUTES = {"min": (1, "minute minuto mn"), "s": (1 / 60, "sec"), "h": (60, "hr hour hora"), "d": (1440, "day dia")}
_RUN_TOGETHER = {"scfm": "scf/min", "scfh": "scf/h", "scfd": "scf/d", "lpm": "l/min", "ccm": "cc/min"}
# The units in which a leak rate is stored.
LEAK_UNITS = ("cc/min", "l/min", "scf/min", "sm3/min")
LEAK = ("liquid leak", "gas leak")


def _folded(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text).casefold()
    # Letters of other alphabets stay, or a microlitre would pass for a litre.
    return re.sub(r'[^\w/"#]|_', "", re.sub(r"\b(per|por)\b", "/", plain))


def _known() -> dict[str, Unit]:
    known = {}
    for quantity, units in _SIZES.items():
        for name, (size, others) in units.items():
            for spelling in map(_folded, (name, *others.split())):
                known[spelling] = Unit(name, quantity, size)
                if quantity == "pressure":
                    known |= dict.fromkeys((spelling + end for end in ("g", "gauge", "gage", "man")), known[spelling])
                    absolute = Unit(f"{name}(a)", quantity, size, is_absolute=True)
                    known |= dict.fromkeys((spelling + end for end in ("a", "abs", "absolute")), absolute)
    for quantity, volumes in _LEAKED.items():
        for volume, (size, other_volumes) in volumes.items():
            for period, (minutes, other_periods) in _MINUTES.items():
                unit = Unit(f"{volume}/{period}", quantity, size / minutes)
                for top in (volume, *other_volumes.split()):
                    known |= {f"{top}/{bottom}": unit for bottom in (period, *other_periods.split())}
    return known | {short: known[name] for short, name in _RUN_TOGETHER.items()}


_KNOWN = _known()


@lru_cache(1024)
def find_unit(text: str, *quantities: str) -> Unit | None:
    """None for text that is no unit of these quantities, or of any if none is named."""
    unit = _KNOWN.get(_folded(text[:40]))
    return unit if unit and (not quantities or unit.quantity in quantities) else None


def names_of(*quantities: str) -> list[str]:
    if set(quantities) == set(LEAK):
        return list(LEAK_UNITS)
    return [name for quantity in quantities for name in _SIZES[quantity]]


def unit_named(text: object, *quantities: str) -> Unit:
    if unit := find_unit(str(text), *quantities):
        return unit
    what = "a leak rate" if quantities[0] in LEAK else quantities[0]
    raise ValueError(f"'{str(text)[:20]}' is not a unit of {what}. Use {', '.join(names_of(*quantities))}.")


def stored_leak_unit(unit: Unit) -> Unit:
    """A rate per hour or day is kept per minute."""
    return _KNOWN[f"{unit.name.partition('/')[0]}/min"]


def converted(value: float, unit: Unit, to: Unit) -> float:
    if unit.quantity != to.quantity:
        raise ValueError(f"{unit.name} cannot be compared with {to.name}: one is of gas and the other of liquid.")
    return value if unit == to else to.from_base(unit.to_base(value))
