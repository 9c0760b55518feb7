"""Stores a whole well file: its details, policy, model and history."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from barriers.construction.proposals import Proposer
from barriers.construction.saving import store_from_file
from barriers.events import log
from barriers.measurements.limits import measurement_problems, with_limits
from barriers.modelling import operation_log
from barriers.modelling.editing import check_solvable
from barriers.modelling.storing import write_models
from barriers.models import Operation, RateAdjustment
from riskengine import InputError, Problem
from riskengine import well as engine
from riskengine.construction import derive_model
from riskengine.doors.construction import construction_in, lacks_a_model
from wells.actors import Actor, differences
from wells.models import Company, Role, Well, name_key
from wells.policy.inheritance import check_lines, inherited_policy, lock_policy
from wells.register.details import WellDetails, field_named, save_details
from wells.revisions import lock_well


def import_well(actor: Actor, document: Any) -> Well:
    """Store a whole well file, or nothing. A registered well that has no model yet takes this one."""
    actor.require(Role.ENGINEER)
    if lacks_a_model(document):
        model = Proposer().rated(derive_model(construction_in(document)).model)
        document = document | model | {"test_groups": document.get("test_groups") or model["test_groups"]}
    spec = engine.parse_well(document, now=timezone.now())
    check_solvable(spec)
    with transaction.atomic():
        lock_policy()
        field = field_named(actor, spec.field)
        waiting = field.wells.filter(key=name_key(spec.name), modelled=False).first()
        well = lock_well(actor, waiting) if waiting else Well(field=field)
        if well.modelled:
            raise InputError(f"There is already a well named '{well.name}' in this field.", "name")
        _take_policy(actor, well, spec.policy.to_dict())
        save_details(actor, well, WellDetails(**{key: getattr(spec, key) for key in WellDetails.model_fields}))
        write_models([(well, spec)])
        actor.record(
            "well.imported",
            f"Well {well}, from a well file",
            well=well,
            changes=differences({}, well.own_policy),
        )
        logged = with_limits(spec, spec.events)
        if problems := [
            Problem(f"events[{index}].{p.place}", p.message) for index, p in measurement_problems(spec, logged)
        ]:
            raise InputError(problems)
        log.append(actor, [(well, spec, event) for event in logged])
        Operation.objects.bulk_create(operation_log.rows_of_file(actor, well, spec))
        RateAdjustment.objects.bulk_create(RateAdjustment(well=well, **vars(one)) for one in spec.rate_adjustments)
        store_from_file(actor, well, spec)
    well.refresh_from_db()
    return well


def _take_policy(actor: Actor, well: Well, policy: dict[str, Any]) -> None:
    company = Company.get()
    if actor.has_role(Role.MANAGER):
        for key, value in policy.items():
            setattr(well, key, value)
        check_lines(well, company)
    elif policy.items() - (inherited_policy(well, company) | well.own_policy).items():
        raise PermissionDenied("The file sets a policy of its own, and only a manager may set policy.")
