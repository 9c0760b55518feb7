"""What each person chooses for themselves: units and mail."""

from typing import Any, Literal

from django.db import transaction

from riskengine.support.schema import Schema
from wells.actors import Actor, differences
from wells.models import User


class Preferences(Schema):
    """What is left out stays as it is. Units apply to pages: REST's keys and a table's headings name their own."""

    frequency_unit: Literal["per_hour", "per_year"] | None = None
    length_unit: Literal["m", "ft"] | None = None
    pressure_unit: Literal["", "bar", "psi", "kPa", "MPa"] | None = None
    mail_alerts: bool | None = None
    weekly_mail: bool | None = None


def preferences_of(user: User) -> dict[str, Any]:
    return {key: getattr(user, key) for key in Preferences.model_fields}


@transaction.atomic
def set_preferences(actor: Actor, document: Any) -> None:
    user = actor.user
    assert user
    before, chosen = preferences_of(user), Preferences.parse(document).model_dump(exclude_none=True)
    if changes := differences(before, before | chosen):
        for key, value in chosen.items():
            setattr(user, key, value)
        user.save(update_fields=list(chosen))
        actor.record("user.preferences", f"Preferences of {user}", changes=changes, about_people=True)
