"""Walks every route of the product as each role, as an outsider and as a stranger."""

import io
import re
import zipfile

import pytest
from django.db import transaction
from django.test import Client
from pypdf import PdfReader

from assessments.reports import paper
from tests.access import world
from tests.access.routes import routes
from tests.access.rules import ROLES, least_role
from wells.models import AuditEntry, Field


@pytest.fixture
def no_typesetting(monkeypatch):
    """For walks that read only the status. A report's content is still gathered."""

    def leave_blank(document, story, frame):
        document.filled = {}

    monkeypatch.setattr(paper._Document, "print", leave_blank)


@pytest.fixture
def walk(person):
    address_of = world.build(person("admin", "owner"))

    def as_client(client, query="", only=None):
        for route, view in routes():
            if only and route not in only:
                continue
            methods = [m for m in ("get", "post", "put", "patch", "delete") if hasattr(view, m)] or ["get", "post"]
            for method in methods[:1] if query else methods:
                options = {"data": "{}", "content_type": "application/json"} if view and method != "get" else {}
                with transaction.atomic():
                    before = AuditEntry.objects.count()
                    response = getattr(client, method)(address_of(route) + query, **options)
                    response.wrote = AuditEntry.objects.count() > before
                    transaction.set_rollback(True)
                assert response.status_code < 500
                yield route, method, response

    return as_client


def words_of(response):
    content = b"".join(response.streaming_content) if response.streaming else response.content
    if content.startswith(b"%PDF"):
        content = "".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).encode()
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as book:
            content = b"".join(map(book.read, book.namelist()))
    return content.decode(errors="replace").casefold()


def test_a_stranger_is_sent_to_log_in(walk):
    for route, _, response in walk(Client()):
        assert response.status_code == 401 or response.get("Location", "").startswith("/login/"), route


@pytest.mark.parametrize("role", ROLES)
def test_each_role_gets_what_it_may_and_no_more(walk, person, role, no_typesetting):
    wrong = []
    for route, method, response in walk(person(role, "owner" if role == "admin" else None)):
        allowed, status = ROLES.index(role) >= ROLES.index(least_role(route, method)), response.status_code
        # Another user's token, upload, layout or template is refused whatever the role; a page that only reads ignores a POST.
        others = role != "admin" and re.search(
            r"(tokens|jobs|import|layouts|views)/<|templates/<key>/(delete/)?$", route
        )
        only_reads = method == "post" and not route.startswith("api/") and status == 200 and not response.wrote
        if allowed and status in (401, 403, 404) and not others:
            wrong.append((route, method, status))
        if not allowed and status not in (403, 404, 405) and not only_reads:
            wrong.append((route, method, status))
    assert not wrong


@pytest.mark.parametrize(
    "query", ["", "?export=csv&format=xlsx&kind=events&within=", "?well=1&field_id=1&as_of=2022-01-01"]
)
def test_an_outsider_sees_nothing_of_another_field(walk, person, query):
    outsider = person("manager", "outsider", fields=[Field.objects.create(name="Elsewhere", key="elsewhere").pk])
    if "well=" in query:
        secret = AuditEntry.objects.exclude(well=None).last().well
        query = f"?well={secret.pk}&field_id={secret.field_id}&as_of=2022-01-01"
    for route, method, response in walk(outsider, query):
        assert world.SECRET.casefold() not in words_of(response), route
        # Their own choice of mail is theirs to change.
        assert not response.wrote or route == "settings/mail/", (route, method)
        if "<" in route and "catalogue" not in route:
            assert response.status_code in (400, 403, 404, 405), (route, method)
    assert not any(outsider.api("get", "fleet/counts/").values())
    assert outsider.api("get", "fleet/outlook/")["by_year"] == []


def test_the_walk_would_see_a_leak(walk, person):
    some = {"", "tests/", "settings/audit/", "api/v1/wells/", "api/v1/fleet/export/", "fleet/report/", "alerts/"}
    found = walk(person("viewer"), "?export=xlsx", some)
    assert {route for route, _, response in found if "classified" in words_of(response)} == some


def test_no_other_method_crashes_a_route(person, no_typesetting):
    owner = person("admin", "owner")
    address_of = world.build(owner)
    for route, _ in routes():
        for method in (owner.options, owner.head):
            assert method(address_of(route)).status_code < 500, route
