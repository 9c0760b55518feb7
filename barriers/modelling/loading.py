"""Turns rows into the engine's frozen input, in a fixed number of queries for any number of wells."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import BigIntegerField, F, QuerySet
from django.db.models.functions import Coalesce

from barriers.models import Connection, ConstructionVersion, Element, Event, FailureMode, RateAdjustment, TestGroup
from barriers.models.rate import RATE_COLUMNS, as_in_file
from riskengine import InputError
from riskengine import well as engine
from riskengine.doors.well_definitions import DEFAULT_POLICY
from wells.models import Cavity, Company, Well
from wells.policy.inheritance import policy_of
from wells.revisions import batches

Document = dict[str, Any]

# A correction takes the place of its first version.
AS_LOGGED = Coalesce("corrects_id", "pk", output_field=BigIntegerField())
EVENT_COLUMNS = {name: name for name in engine.Event.model_fields} | {
    target: f"{target}__key" for target in ("test_group", "element", "failure_mode")
}


def _rows(rows: QuerySet[Any], ids: list[int], *names: str, **renamed: str) -> dict[int, list[Document]]:
    keys = (*names, *renamed)
    by_well = defaultdict(list)
    for well, *values in rows.filter(well_id__in=ids).values_list("well_id", *names, *renamed.values()):
        by_well[well].append(dict(zip(keys, values, strict=True)))
    return by_well


def _take_keys(by_well: dict[int, list[Document]]) -> dict[int, str]:
    """Each row's id in the file, by its primary key. For a join, PostgreSQL reads the whole fleet's rows instead."""
    return {row.pop("pk"): row["id"] for rows in by_well.values() for row in rows}


def constructions_of(ids: list[int]) -> dict[int, list[Document]]:
    """Of each well that has any, oldest first."""
    holding: dict[int, dict[Any, Document]] = defaultdict(dict)
    versions = ConstructionVersion.objects.filter(well__in=ids, operation__voided_at=None)
    for well, since, document in versions.order_by(F("since").asc(nulls_first=True), "pk").values_list(
        "well", "since", "document"
    ):
        holding[well][since] = document
    return {well: list(by_date.values()) for well, by_date in holding.items()}


def load_documents(wells: Sequence[Well]) -> dict[int, Document]:
    ids, company = [well.pk for well in wells], Company.get()
    cavities = _rows(Cavity.objects.order_by("position"), ids, "pk", "name", "kind", id="key")
    groups = _rows(TestGroup.objects.order_by("position"), ids, "pk", "name", "interval_days", id="key")
    cavity_keys, group_keys = _take_keys(cavities), _take_keys(groups)
    elements = _rows(
        Element.objects.order_by("position"),
        ids,
        "pk",
        "name",
        "equipment_class",
        "aliases",
        "barrier",
        "workover",
        "installed",
        id="key",
    )
    modes = _rows(
        FailureMode.objects.order_by("position"),
        ids,
        "element_id",
        "name",
        "type",
        "test_coverage",
        "on_demand",
        "catalogue",
        *RATE_COLUMNS,
        id="key",
        test_group="test_group_id",
    )
    connections = _rows(
        Connection.objects.order_by("pk"),
        ids,
        "both_ways",
        "opened_by",
        "since",
        "until",
        source="source_id",
        target="target_id",
    )
    events = _rows(Event.objects.filter(voided_at=None).order_by(AS_LOGGED), ids, **EVENT_COLUMNS)
    adjustments = _rows(RateAdjustment.objects.order_by("pk"), ids, *engine.RateAdjustment.model_fields)
    constructions, documents = constructions_of(ids), {}
    for well in wells:
        by_element, rated = defaultdict(list), {mode["id"] for mode in modes[well.pk] if mode["type"] != "fixed"}
        for mode in modes[well.pk]:
            element, mode["test_group"] = mode.pop("element_id"), group_keys.get(mode["test_group"])
            by_element[element].append(as_in_file(mode) | {"catalogue": mode["catalogue"] or None})
        for element in elements[well.pk]:
            element["failure_modes"] = by_element[element.pop("pk")]
        for way in connections[well.pk]:
            way["source"], way["target"] = cavity_keys.get(way["source"]), cavity_keys.get(way["target"])
        # The file carries whatever differs from its own defaults, so it gives the same figures anywhere.
        policy = {key: value for key, value in policy_of(well, company).items() if value != DEFAULT_POLICY.get(key)}
        documents[well.pk] = {
            "format": 1,
            "name": well.name,
            "field": well.field.name,
            "notes": well.notes,
            "production_start": well.production_start,
            "design_life_years": well.design_life_years,
            "log_complete_from": well.log_complete_from,
            "policy": policy | well.own_policy,
            "cavities": [cavity | {"kind": cavity["kind"] or None} for cavity in cavities[well.pk]],
            "test_groups": groups[well.pk],
            "elements": elements[well.pk],
            "connections": [row | {"always_open": not row["opened_by"]} for row in connections[well.pk]],
            "events": events[well.pk],
            "rate_adjustments": [one for one in adjustments[well.pk] if one["failure_mode"] in rated],
        }
        if built := constructions.get(well.pk):
            documents[well.pk] |= {"construction": built[-1], "earlier_constructions": built[:-1]}
    return documents


def specs_of(wells: Sequence[Well]) -> Iterator[tuple[Well, engine.Well]]:
    """Each modelled well with its input for the engine."""
    for batch in batches([well for well in wells if well.modelled], 100):
        documents = load_documents(batch)
        yield from ((well, engine.Well.model_validate(documents[well.pk])) for well in batch)


def spec_of(well: Well) -> engine.Well:
    for _, spec in specs_of([well]):
        return spec
    raise InputError(f"{well.name} has no model yet.", "well")
