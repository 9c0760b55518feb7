"""Ready-made models: the shipped ones, and those saved from wells."""

import hashlib
import json
import secrets
from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from datetime import datetime
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q
from django.http import Http404
from django.utils import timezone
from django.utils.text import slugify

from barriers.catalogue import entries as catalogue
from barriers.catalogue.shipped import SHIPPED, modes_in, shipped_template
from barriers.events import log
from barriers.modelling.copying import copy_model
from barriers.modelling.editing import check_solvable, model_of, proposed_spec
from barriers.modelling.loading import spec_of
from barriers.modelling.storing import write_models
from barriers.models import AppliedTemplate, CatalogueEntry, FailureMode, TemplateVersion, WellTemplate
from riskengine import InputError, Problem
from riskengine import well as engine
from riskengine.doors.well_definitions import GAP
from riskengine.support.schema import Name, Schema, Text, to_instant
from riskengine.support.spelling import did_you_mean
from wells.actors import Actor
from wells.models import AuditEntry, Field, Role, User, Well, name_key
from wells.revisions import lock_well, lock_wells

_RATE_KEYS = catalogue.LAW_KEYS | {"error_factor", "source", "illustrative"}
# Statuses in the register. A suspended well earns nothing for its plug until that is logged.
NOT_PRODUCING, SHUT = ("abandoned", "not_in_service"), ("shut_in", "suspended")


class NewTemplate(Schema):
    """Unless `shared`, only those who may see the well's field see the template."""

    name: catalogue.Filled
    description: Name = ""
    assumptions: Text = ""
    shared: bool = False
    # Change the saved template of this name. Its wells keep their models until it is applied again.
    replace: bool = False


def templates_for(user: User | None) -> list[WellTemplate]:
    saved = WellTemplate.objects.filter(Q(field=None) | Q(field__in=Field.objects.visible_to(user)))
    return [*map(shipped_template, SHIPPED), *saved.select_related("field", "created_by")]


def template_at(user: User | None, key: str) -> WellTemplate:
    for template in templates_for(user):
        if template.key == key:
            return template
    raise Http404("There is no such template.")


def template_named(user: User | None, name: str) -> WellTemplate:
    """By key or by name, in any letter case."""
    known, wanted = templates_for(user), name_key(name)
    found = [t for t in known if t.key == wanted] or [t for t in known if name_key(t.name) == wanted]
    if not found:
        raise InputError(f"Unknown template '{name}'.{did_you_mean(name, (t.name for t in known))}", "template")
    if len(found) > 1:
        keys = ", ".join(template.key for template in found)
        raise InputError(f"Several templates are named '{name}'. Give one of their keys: {keys}.", "template")
    return found[0]


def follows_catalogue(mode: dict[str, Any]) -> bool:
    return not mode.keys() & catalogue.LAW_KEYS


def current_model(template: WellTemplate, entries: dict[str, CatalogueEntry] | None = None) -> dict[str, Any]:
    """The template's model with the catalogue's present values."""
    model, entries = deepcopy(template.model), entries or catalogue.entries()
    for mode in modes_in(model):
        if entry := entries.get(mode.get("catalogue", "")):
            mode.update(catalogue.with_values(mode, entry))
    return model


def suits(template: WellTemplate, register_status: str) -> bool:
    """A well that is plugged, or not yet in service, must not be taken for a producer."""
    reservoirs = {cavity["id"] for cavity in template.model["cavities"] if cavity.get("kind") == "reservoir"}
    is_open = any(way.get("always_open") and way["from"] in reservoirs for way in template.model["connections"])
    return not (is_open and register_status in NOT_PRODUCING)


def as_the_register_says(kind: str, start: datetime | None = None) -> engine.Event:
    today = to_instant(timezone.now().date())
    return engine.Event.parse(
        {"at": max(today, start or today), "kind": kind, "note": "As the register said on this day."}
    )


def version_of(template: WellTemplate) -> TemplateVersion:
    found = {"template_key": template.key, "digest": digest_of(template)}
    return TemplateVersion.objects.filter(**found).first() or TemplateVersion.objects.create(
        **found, model=template.model
    )


def digest_of(template: WellTemplate) -> str:
    return hashlib.sha256(json.dumps(template.model, sort_keys=True).encode()).hexdigest()


def _obstacles(wells: list[Well], template: WellTemplate) -> Iterator[Problem]:
    for well in wells:
        if well.modelled:
            yield Problem("wells", f"{well.name} already has a model.")
        elif well.production_start is None:
            yield Problem("wells", f"{well.name} has no production start.")
        elif not suits(template, well.register_status):
            yield Problem(
                "wells",
                f"{well.name} is {well.get_register_status_display().lower()}, and this is the template of a producing well.",
            )


def log_register_status(actor: Actor, wells: Sequence[Well], spec: engine.Well) -> None:
    """For wells that have just taken their first model."""
    shut = [
        well
        for well in wells
        if well.register_status in SHUT and well.production_start and well.production_start <= timezone.now()
    ]
    log.append(actor, [(well, spec, as_the_register_says("shut_in", well.production_start)) for well in shut])


@transaction.atomic
def apply_template(actor: Actor, template: WellTemplate, well_ids: Iterable[int]) -> list[Well]:
    """Give the model to all of these wells, or to none. Returns them as they now are."""
    wells = lock_wells(actor, well_ids)
    template = template_at(actor.user, template.key)
    if problems := list(_obstacles(wells, template)):
        raise InputError(problems)
    if not wells:
        return []
    spec = proposed_spec(wells[0], current_model(template, catalogue.entries(lock=True)), None)
    # The engine's limits are on the structure, which all these wells share.
    check_solvable(spec)
    write_models([(wells[0], spec)])
    copy_model(wells[0], wells[1:])
    version = version_of(template)
    AppliedTemplate.objects.bulk_create((AppliedTemplate(well=well, version=version) for well in wells), 500)
    log_register_status(actor, wells, spec)
    changes = {"template": [None, template.name]}
    AuditEntry.objects.bulk_create(
        actor.entry("template.applied", f"Model of {well}, from the template {template}", well=well, changes=changes)
        for well in wells
    )
    return lock_wells(actor, [well.pk for well in wells])


def _check_has_no_gap(today: engine.Well) -> None:
    """A template has no events, and without its failure a gap would pass for a sound barrier."""
    for element in today.elements:
        if element.equipment_class == GAP:
            raise InputError(f"A barrier is missing ({element.name or element.id}), so this well cannot be a template.")


@transaction.atomic
def save_template(actor: Actor, well: Well, document: Any) -> WellTemplate:
    """Keeps the model as it stands today, with its overrides; leaves out events, installation dates and policy."""
    well = lock_well(actor, well)
    new = NewTemplate.parse(document)
    old = next((t for t in templates_for(actor.user) if name_key(new.name) in (name_key(t.name), t.key)), None)
    if old and not (new.replace and may_delete(actor, old)):
        raise InputError(f"There is already a template named '{new.name}'.", "name")
    today = engine.model_on(spec_of(well), timezone.now())
    _check_has_no_gap(today)
    model, entries = model_of(today), catalogue.entries()
    following = set(FailureMode.objects.filter(well=well, follows_catalogue=True).values_list("key", flat=True))
    for element in model["elements"]:
        element.pop("installed", None)
    for mode in modes_in(model):
        if mode["type"] == "tested" and (entry := entries.get(mode.get("catalogue", ""))):
            coverage = mode.pop("test_coverage", 1.0)
            mode.update({} if coverage == entry.test_coverage else {"test_coverage": coverage})
        if mode["id"] in following:
            for key in _RATE_KEYS:
                mode.pop(key, None)
    # Random, so that a clash of keys cannot reveal another field's template.
    template = old or WellTemplate(
        key=f"{slugify(new.name)[:80] or 'template'}-{secrets.token_hex(4)}", created_by=actor.user
    )
    template.name, template.description, template.assumptions = new.name, new.description, new.assumptions
    template.model, template.field = model, None if new.shared else well.field
    template.save()
    changes = {"shared": [None, new.shared]}
    actor.record("template.saved", f"Template {template}, from {well}", well=well, changes=changes)
    return template


def may_delete(actor: Actor, template: WellTemplate) -> bool:
    if template.shipped or not actor.has_role(Role.ENGINEER):
        return False
    oversees = actor.has_role(Role.MANAGER) and (actor.sees_all_fields or template.field is not None)
    return oversees or template.created_by == actor.user


@transaction.atomic
def delete_template(actor: Actor, key: str) -> None:
    actor.require(Role.ENGINEER)
    template = template_at(actor.user, key)
    if not may_delete(actor, template):
        raise PermissionDenied("Only its author or a manager may delete a template, and a shipped one stays.")
    actor.record("template.deleted", f"Template {template}", field=template.field)
    template.delete()
