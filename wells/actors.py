"""Who makes a change and by which way. Every service takes one, checks it, and records it."""

from dataclasses import dataclass
from typing import Annotated, Any

import pydantic
from django.core.exceptions import PermissionDenied

from riskengine import InputError
from riskengine.support.schema import Schema, Text
from wells.models import AuditEntry, User


class ConflictError(InputError):
    """The request is sound, but someone or something else got there first."""


@dataclass(frozen=True)
class Actor:
    user: User | None
    via: str

    def has_role(self, role: str) -> bool:
        return self.user is None or self.user.has_role(role)

    def require(self, role: str) -> None:
        if not self.has_role(role):
            raise PermissionDenied(f"This needs the {role} role.")

    @property
    def sees_all_fields(self) -> bool:
        return self.user is None or self.user.all_fields

    def require_company_wide(self, role: str) -> None:
        self.require(role)
        if not self.sees_all_fields:
            raise PermissionDenied("This acts on every field, and your access is limited to some.")

    def entry(self, action: str, summary: str, **details: Any) -> AuditEntry:
        return AuditEntry(user=self.user, via=self.via, action=action, summary=summary, **details)

    def record(self, action: str, summary: str, **details: Any) -> None:
        self.entry(action, summary, **details).save()


COMMAND_LINE = Actor(None, "command line")
# What the product does by itself, in consequence of something else.
AUTOMATIC = Actor(None, "automatic")


def differences(before: dict[str, Any], after: dict[str, Any]) -> dict[str, list[Any]]:
    """Each changed value as [before, after], the form in which the audit trail keeps changes."""
    return {key: [before.get(key), after.get(key)] for key in before | after if before.get(key) != after.get(key)}


class Voiding(Schema):
    reason: Annotated[Text, pydantic.Field(min_length=1)]
