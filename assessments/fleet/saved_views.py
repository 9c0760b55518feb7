"""The filters, order and columns that a person has saved under a name."""

from typing import Annotated, Any

import pydantic
from django.db import transaction
from django.http import QueryDict

from assessments.fleet.filters import FleetFilter
from assessments.models import SavedView
from riskengine import InputError
from riskengine.support.schema import Name, Schema, Text
from wells.actors import Actor

MOST_VIEWS = 30


class View(Schema):
    """`query` is that of the fleet page's address. A view of the same name is replaced."""

    name: Annotated[Name, pydantic.Field(min_length=1, max_length=60)]
    query: Text = ""


def _kept(query: str) -> str:
    """Without a page or an as-of date: a view shows today."""
    given, kept = QueryDict("&".join(query.removeprefix("?").split("&")[:100])), QueryDict(mutable=True)
    for key in (*FleetFilter.base_filters, "column"):
        kept.setlist(key, list(filter(None, given.getlist(key))))
    return kept.urlencode()


@transaction.atomic
def save_view(actor: Actor, document: Any) -> SavedView:
    view = View.parse(document)
    if SavedView.objects.filter(user=actor.user).exclude(name=view.name).count() >= MOST_VIEWS:
        raise InputError(f"You have {MOST_VIEWS} views. Remove one first.", "name")
    saved, _ = SavedView.objects.update_or_create({"query": _kept(view.query)}, user=actor.user, name=view.name)
    actor.record("view.saved", view.name, about_people=True)
    return saved


@transaction.atomic
def remove_view(actor: Actor, view: SavedView) -> None:
    actor.record("view.removed", view.name, about_people=True)
    view.delete()
