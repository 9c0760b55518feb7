"""Adding, changing and removing feeds."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Annotated, Any, Literal
from urllib.parse import urlsplit

import pydantic
from django.db import IntegrityError, transaction
from django.db.models import Count, F, Q, QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone

from barriers.feeds import certificates
from barriers.models import Feed, FeedKind
from riskengine import InputError, Problem
from riskengine.support.schema import AnyCase, Id, Name, Schema
from wells.actors import Actor, differences
from wells.models import Role
from wells.outbound import addresses
from wells.touches import touch_all

# Each has a thread and a database connection while it is polled.
MAX_FEEDS = 20
_SCHEMES = {"opcua": ("opc.tcp",), "pi": ("https", "http")}
# Who is sent the password. A stored one never goes to another.
_RECIPIENT = ("kind", "url", "username", "server_certificate")


class FeedSettings(Schema):
    """Without a username, the password is a bearer token. It is never given back."""

    name: Id
    kind: Annotated[Literal["opcua", "pi"], AnyCase]
    url: str
    data_server: Name = ""
    username: Name = ""
    password: Annotated[str, pydantic.StringConstraints(strip_whitespace=False)] = pydantic.Field("", repr=False)
    server_certificate: Annotated[str, pydantic.AfterValidator(certificates.as_pem)] = ""
    poll_seconds: Annotated[int, pydantic.Field(ge=5, le=86_400)] = 300
    stopped_after_minutes: Annotated[int, pydantic.Field(ge=1, le=10_080)] = 60
    backfill_days: Annotated[int, pydantic.Field(ge=1, le=365)] = 7

    def _is_url_sound(self) -> bool:
        if len(self.url) > 500 or not (self.url.isascii() and self.url.isprintable()) or set(self.url) & set(" @?#"):
            return False
        try:
            parts = urlsplit(self.url)
            return parts.scheme in _SCHEMES[self.kind] and bool(parts.hostname) and parts.port != 0
        except ValueError:
            return False

    def _problems(self) -> Iterator[Problem]:
        # Checked here, because pydantic's messages would quote the address or the password.
        if not self._is_url_sound():
            yield Problem("url", f"Must begin with {_SCHEMES[self.kind][0]}://, in ASCII, with no login or query.")
        if len(self.password) > 8000 or not self.password.isprintable():
            yield Problem("password", "Must be one line of at most 8,000 characters.")
        elif not self.username and not self.password.isascii():
            yield Problem("password", "A bearer token must be in ASCII.")
        if self.kind == "opcua" and self.password and not self.username:
            yield Problem("username", "OPC UA needs one with a password.")
        if self.kind == "pi" and not self.data_server:
            yield Problem("data_server", "Name the PI Data Archive that holds the tags.")
        if self.stopped_after_minutes * 60 < 2 * self.poll_seconds:
            yield Problem("stopped_after_minutes", "Must last two polls at least.")


def feeds_for(actor: Actor) -> QuerySet[Feed]:
    actor.require_company_wide(Role.ADMIN)
    return Feed.objects.annotate(
        tag_count=Count("tags"),
        tags_stopped=Count("tags", filter=Q(tags__stops_at__lt=timezone.now())),
        tags_failing=Count("tags", filter=Q(tags__error__gt="")),
    ).order_by("name")


def settings_of(feed: Feed) -> dict[str, Any]:
    return {key: getattr(feed, key) for key in FeedSettings.model_fields if key != "password"}


def locked(actor: Actor, feed: Feed) -> Feed:
    actor.require_company_wide(Role.ADMIN)
    return get_object_or_404(Feed.objects.select_for_update(no_key=True), pk=feed.pk)


def _checked(actor: Actor, document: Any) -> FeedSettings:
    """Before the transaction, so that a slow name server holds no lock."""
    actor.require_company_wide(Role.ADMIN)
    asked = FeedSettings.parse(document)
    try:
        addresses.check(asked.url, addresses.look_up)
    except ValueError as error:
        raise InputError(str(error), "url") from error
    return asked


def _save(feed: Feed, values: dict[str, Any]) -> None:
    for key, value in values.items():
        setattr(feed, key, value)
    if feed.kind == FeedKind.OPC_UA and feed.server_certificate and not feed.client_key:
        feed.client_certificate, feed.client_key = certificates.new_identity()
    feed.next_poll, feed.polled_at, feed.error = timezone.now(), None, ""
    try:
        feed.save()
    except IntegrityError:
        raise InputError("Another feed has this name.", "name") from None


def add_feed(actor: Actor, document: Any) -> Feed:
    asked, feed = _checked(actor, document), Feed()
    with transaction.atomic():
        if Feed.objects.count() >= MAX_FEEDS:
            raise InputError(f"At most {MAX_FEEDS} feeds can be connected.")
        _save(feed, asked.model_dump())
        actor.record("feed.added", str(feed), changes=differences({}, settings_of(feed)), about_people=True)
    return feed


def change_feed(actor: Actor, feed: Feed, document: Any) -> None:
    """A password that is left out is kept."""
    asked = _checked(actor, document)
    with transaction.atomic():
        feed, values = locked(actor, feed), asked.model_dump()
        before, old_password = settings_of(feed), feed.password
        if "password" not in asked.model_fields_set:
            if old_password and any(before[key] != values[key] for key in _RECIPIENT):
                raise InputError("Give it again, since the address, username or certificate has changed.", "password")
            del values["password"]
        _save(feed, values | {"version": feed.version + 1})
        if longer := feed.stopped_after_minutes - before["stopped_after_minutes"]:
            feed.tags.update(stops_at=F("stops_at") + timedelta(minutes=longer))
            touch_all()
        changes = differences(before, settings_of(feed))
        if feed.password != old_password:
            changes["password"] = ["(hidden)", "(changed)"]
        actor.record("feed.changed", str(feed), changes=changes, about_people=True)


@transaction.atomic
def remove_feed(actor: Actor, feed: Feed) -> None:
    """Its readings stay."""
    feed = locked(actor, feed)
    actor.record("feed.removed", f"{feed}, with {feed.tags.count():,} tags", about_people=True)
    feed.delete()
    touch_all()
