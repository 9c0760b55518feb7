"""A casing tally: a row for each string, and for each piece of equipment."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.db.models import QuerySet

from barriers.construction.versions import current_constructions
from barriers.importing.construction.doubts import doubts_about
from barriers.importing.construction.parts import Document, joined, known_in, laid_over, part_of
from barriers.importing.construction.plan import ConstructionPlan
from barriers.importing.construction.reading import COLUMNS, STRINGS, read
from barriers.importing.kind import Batch, Kind, Plan
from barriers.importing.register.words import template_for
from riskengine import InputError
from riskengine.construction import Construction
from riskengine.doors.construction import EQUIPMENT_NAMES, TYPICAL, filled_in, typical_construction
from wells.models import Well
from wells.tables import CellError, Record

_BY_WELL, _NONE = "by_well", "none"
_UNITS = {"length": "m", "diameter": "in", "weight": "lb/ft", "density": "sg", "pressure": "bar"}
_PRODUCING = {key: name for key, name in TYPICAL.items() if key != "plugged-well"}
_OF_SERVICE = {"producer": "platform-producer", "gas_lift": "gas-lifted-producer", "injector": "water-injector"}


def _suggested(well: Well, stored: Construction | None) -> str:
    if stored and stored.is_completed:
        return f"{stored.location}-producer" if stored.service == "producer" else _OF_SERVICE[stored.service]
    applied = getattr(well, "applied_template", None)
    return (
        applied.version.template_key
        if applied and applied.version.template_key in TYPICAL
        else template_for(well.well_type)
    )


def _typical(batch: Batch, well: Well, stored: Construction | None) -> Construction | None:
    choices = (
        {_BY_WELL: "For each well, the one of its template or type"} | _PRODUCING | {_NONE: "None: assume nothing"}
    )
    text = "From which typical well should what the table lacks be filled in? All of it stays marked as assumed."
    key = batch.table.ask("typical", text, choices, _BY_WELL, suggested=_BY_WELL)
    key = _suggested(well, stored) if key in (_BY_WELL, None) else key
    return typical_construction(key) if key in _PRODUCING else None


def _is_bare(stored: Construction) -> bool:
    """As a tally leaves it with no typical well: a platform producer only by default, with no tree or fluids."""
    return (stored.location, stored.service) == ("platform", "producer") and not (stored.tree or stored.annuli)


def _retyped(batch: Batch, stored: Construction | None) -> Document | None:
    """The location and service of the typical well that is named to fill in a bare construction."""
    key = batch.options.answers.get("typical")
    if not (stored and _is_bare(stored) and key in _PRODUCING):
        return None
    typical = typical_construction(key)
    return {"location": typical.location, "service": typical.service}


def _row_at(place: str, document: Document, parts: list[tuple[Record, Document]]) -> tuple[Record | None, str]:
    """The row and column that a fault of the construction lies in, if the table gave that part."""
    if not (found := re.match(r"(strings|equipment)\[(\d+)\]\.?(\w*)", place)):
        return None, "well"
    faulty, same = document[found[1]][int(found[2])], ("od_in", "shoe_md_m", "md_m")
    rows = (record for record, part in parts if all(part.get(key) == faulty.get(key) for key in same))
    return next(rows, None), found[3] if found[1] == "strings" else "kind"


def _parts(plan: ConstructionPlan, records: list[Record]) -> list[tuple[Record, Document]]:
    parts: list[tuple[Record, Document]] = []
    for record in records:
        try:
            if (part := part_of(record.values)) not in (other for _, other in parts):
                parts.append((record, part))
        except InputError as error:
            plan.refuse(records, error.problems[0].message, record, error.problems[0].place)
    return parts


def _check_well(
    plan: ConstructionPlan, well: Well, stored: Construction | None, records: list[Record]
) -> Construction | None:
    """The construction that the well would be left with, unless its rows are refused."""
    batch, parts = plan.batch, _parts(plan, records)
    if not records[0].is_sound:
        return None
    tally, replaced = joined([part for _, part in parts]), list[str]()
    if stored:
        tally, replaced = laid_over(known_in(stored), tally)
    if retyped := _retyped(batch, stored):
        replaced += [f"{key} {tally[key]} → {value}" for key, value in retyped.items() if tally[key] != value]
        tally |= retyped
    batch.changes += [CellError(records[0].row, None, f"{well.name}: {words}") for words in replaced]
    question = (
        "The table differs from constructions that are stored. A workover is entered on a well's Construction tab."
    )
    is_kept = replaced and not batch.accepts_changes("changes", question, "Correct them, for all time")
    if is_kept or (stored and stored.is_completed and well.modelled and not retyped and tally == known_in(stored)):
        batch.counts["known"] += len(records)
        return stored
    if not tally["strings"]:
        plan.refuse(records, f"{well.name} has equipment here, and no string for it to be in.")
        return None
    typical = _typical(batch, well, stored)
    if stored and typical and typical.location == "subsea" != tally["location"] and "tree" not in tally:
        plan.refuse(
            records,
            f"{well.name} is stored as a {stored.location} well, so it cannot take a subsea well's tree. "
            "Choose another typical well, or first make it subsea on its Construction tab.",
        )
        return None
    document = filled_in(tally, typical)
    try:
        built = Construction.parse(document)
    except InputError as error:
        plan.refuse(
            records, f"{well.name}: {error.problems[0].message}", *_row_at(error.problems[0].place, document, parts)
        )
        return None
    if not plan.propose(well, built, stored, records):
        return None
    batch.counts["new" if not stored else "known" if built == stored else "changed"] += len(records)
    return built


def check(batch: Batch) -> Plan:
    plan = ConstructionPlan(batch)
    if not batch.table.questions:
        constructions = [built for found in plan.wells() if (built := _check_well(plan, *found))]
        # An open question, such as which typical well to take, would change what is assumed.
        if not batch.table.questions:
            batch.table.notes += doubts_about(constructions)
    return plan


def _rows(well: Well, built: Construction) -> Iterator[list[Any]]:
    known = known_in(built)
    wellhead = next((part.get("md_m") for part in known["equipment"] if part["kind"] == "wellhead"), None)
    for before, part in zip(
        [None, *known["strings"], *known["equipment"]], (*known["strings"], *known["equipment"]), strict=False
    ):
        if part["kind"] in STRINGS:
            row = {"top_md_m": before["shoe_md_m"] if before and part.get("continues") else wellhead} | part
        else:
            depths = {
                "top_md_m": part.get("md_m"),
                "shoe_md_m": part.get("bottom_md_m", part.get("md_m")),
                "shoe_tvd_m": part.get("tvd_m"),
            }
            row = part | depths | {"kind": EQUIPMENT_NAMES[part["kind"]]}
        yield [(row | {"well": well.name, "field": well.field.name}).get(column.key) for column in COLUMNS]


def export(wells: QuerySet[Well]) -> tuple[Sequence[str], Iterable[Sequence[Any]]]:
    """What is assumed is left out, so that it cannot come back as known."""
    ordered = list(wells.select_related("field").order_by("field__key", "key"))
    stored = current_constructions(well.pk for well in ordered)
    labels = [column.label + "".join(f" ({_UNITS[quantity]})" for quantity in column.quantities) for column in COLUMNS]
    return labels, (row for well in ordered if well.pk in stored for row in _rows(well, stored[well.pk]))


KIND = Kind(
    "construction",
    "Construction",
    "A casing tally: one row for each string or piece of equipment.",
    COLUMNS,
    check,
    export,
    read,
)
