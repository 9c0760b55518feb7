"""What kind of equipment an element is, even where its model does not say."""

from functools import cache

from barriers.catalogue.shipped import SHIPPED, shipped_template
from riskengine import well as engine
from riskengine.doors.well_changes import INSERT_VALVE, KILL_FLUID, TUBING_PLUG
from wells.tables import fold

DHSV = "Downhole safety valve"


@cache
def _known() -> dict[str, str]:
    known = dict.fromkeys(map(fold, ("SCSSV", "SSSV", "TRSCSSV", "Subsurface safety valve")), DHSV)
    known |= {fold(name): name for name in (KILL_FLUID, TUBING_PLUG, INSERT_VALVE)}
    known |= {"plug": TUBING_PLUG, "insert": INSERT_VALVE}
    for key in reversed(SHIPPED):
        for element in shipped_template(key).model["elements"]:
            known |= dict.fromkeys(
                (fold(element[name]) for name in ("id", "name", "equipment_class")), element["equipment_class"]
            )
    return known


def standard_class(name: str) -> str:
    """The shipped class that this is a name for, as SCSSV is; or else the name itself."""
    return _known().get(fold(name), name)


def class_of(element: engine.Element) -> str:
    """Its own class; or with none, that of the shipped element of the same name or id."""
    if element.equipment_class:
        return standard_class(element.equipment_class)
    return _known().get(fold(element.name)) or _known().get(fold(element.id), "")
