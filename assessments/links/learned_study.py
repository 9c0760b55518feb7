"""The pooled record of a catalogue entry, as an HBA study of its own."""

from django.utils import timezone

from assessments.learned_rates.learning import lessons
from assessments.learned_rates.pooling import pooled_from
from assessments.models import Study
from assessments.studies.library import create_study
from barriers.catalogue import entries
from riskengine import InputError, studies
from riskengine.support.spelling import spoken
from wells.actors import Actor
from wells.models import Role


def open_as_study(actor: Actor, key: str) -> Study:
    actor.require_company_wide(Role.ENGINEER)
    entry = entries.entry_at(key)
    pool = next((lesson.pool for lesson in lessons(actor.user, key) if lesson.pool), None)
    if pool is None:
        raise InputError("There is nothing to pool: that needs a record in two fields, and an entry that allows doubt.")
    notes = f"{pooled_from(entry.key)}, to {spoken(timezone.now())}. Hours are weighted as for learned rates."
    return create_study(
        actor, studies.Study("hba", f"Fields pooled: {entry}"[:200], pool, notes), {}, pooled_from(entry.key)
    )
