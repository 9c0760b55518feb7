import shutil
from contextlib import closing
from datetime import timedelta

import pytest
from django.core.cache import cache
from django.test import Client
from django.utils import timezone

from assessments import tasks
from assessments.fleet import remembering
from barriers.importing.well_file import import_well
from tests import prepared, receivers, servers
from tests.cases import case
from wells.actors import COMMAND_LINE
from wells.people import accounts


def pytest_collection_modifyitems(items):
    for item in items:
        if "install" in item.fixturenames:
            item.add_marker(pytest.mark.servers)
        if {"db", "transactional_db"} & set(item.fixturenames) or item.get_closest_marker("django_db"):
            item.add_marker(pytest.mark.database)
    # The long ones first, so that no process is left with one at the end.
    items.sort(key=lambda item: not item.get_closest_marker("servers"))


@pytest.fixture(autouse=True)
def nothing_remembered():
    """Tests write to the database by hand, and roll it back."""
    remembering.forget()
    cache.clear()


@pytest.fixture
def app(db, monkeypatch):
    """The database, with what waits for a commit run when the outermost service returns."""
    from django.db import connection, transaction

    depth, leave = len(connection.atomic_blocks), transaction.Atomic.__exit__

    def leave_and_commit(self, *error):
        leave(self, *error)
        while len(connection.atomic_blocks) == depth and connection.run_on_commit:
            connection.run_on_commit.pop(0)[1]()

    monkeypatch.setattr(transaction.Atomic, "__exit__", leave_and_commit)


class Person(Client):
    """A browser session and an API token of one user."""

    def __init__(self, role, name=None, **details):
        super().__init__()
        self.user = accounts.create_user(COMMAND_LINE, {"username": name or role, "role": role, **details})
        self.token = accounts.create_token(COMMAND_LINE, self.user, {"name": "test"})[1]
        self.force_login(self.user)

    def request(self, **request):
        """A page's text has its white space folded, as a browser shows it."""
        response = super().request(**request)
        if not response.streaming and response.get("Content-Type", "").startswith("text/html"):
            response.text = " ".join(response.text.split())
        return response

    def api(self, method, path, body=None, expect=None):
        send = getattr(Client(headers={"Authorization": f"Bearer {self.token}"}), method)
        options = {} if method == "get" else {"content_type": "application/json"}
        response = send(f"/api/v1/{path}", body, **options)
        assert response.status_code == expect if expect else response.status_code < 300, response.content
        return response.json() if "json" in response.get("Content-Type", "") else response.content


@pytest.fixture
def person(app):
    made = {}

    def get(role, name=None, **details):
        if (name or role) not in made:
            made[name or role] = Person(role, name, **details)
        return made[name or role]

    return get


@pytest.fixture
def engineer(person):
    return person("engineer")


@pytest.fixture
def manager(person):
    return person("manager")


@pytest.fixture
def well(app):
    return import_well(COMMAND_LINE, case("subsea-intact"))


@pytest.fixture
def skip_days(monkeypatch):
    def skip(days):
        later = timezone.now() + timedelta(days)
        monkeypatch.setattr(timezone, "now", lambda: later)
        tasks.sweep()
        tasks.sweep()

    return skip


@pytest.fixture(scope="session")
def shared_folder(tmp_path_factory, worker_id):
    own = tmp_path_factory.getbasetemp()
    return own if worker_id == "master" else own.parent


def is_first_run(request):
    return request.node.get_closest_marker("first_run")


@pytest.fixture
def install(request, tmp_path, shared_folder):
    if not is_first_run(request):
        shutil.copytree(prepared.embedded(shared_folder), tmp_path, dirs_exist_ok=True)
    with closing(servers.Install(tmp_path)) as made:
        yield made


@pytest.fixture
def mailbox():
    with closing(receivers.Mailbox()) as server:
        yield server


@pytest.fixture
def receiver():
    with closing(receivers.Receiver()) as server:
        yield server


@pytest.fixture
def postgres(request, shared_folder):
    servers.Postgres.programs()
    with closing(servers.Postgres(None if is_first_run(request) else prepared.postgres_files(shared_folder))) as server:
        yield server


@pytest.fixture
def redis():
    with closing(servers.Redis()) as server:
        yield server


@pytest.fixture
def cluster(postgres, redis, install):
    """What docker-compose.yml runs, natively: web, worker, beat, PostgreSQL and Redis."""
    install.environment |= {"DATABASE_URL": postgres.url, "REDIS_URL": redis.url}
    install.serve().make_token()
    install.worker = install.start("worker")
    install.start("beat")
    return install


@pytest.fixture
def visit(install):
    """Opens Chromium, logged in. Any script error or request to another host fails the test."""
    from playwright.sync_api import expect, sync_playwright

    # The build without a window takes a third less time.
    program, faults = shutil.which("chromium-headless-shell") or servers.need("chromium"), []
    expect.set_options(timeout=20_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=program, args=["--disable-background-networking", "--disable-gpu"]
        )

        def open_page(login=None):
            page = browser.new_page(base_url=install.url, viewport={"width": 1440, "height": 900})
            page.on("pageerror", lambda error: faults.append(error))
            page.on(
                "console", lambda message: "Content Security Policy" in message.text and faults.append(message.text)
            )
            page.on("request", lambda r: r.url.startswith((install.url, "data:", "blob:")) or faults.append(r.url))
            page.on("response", lambda r: (r.status >= 500 or r.status == 404) and faults.append(r.url))
            page.goto("/")
            username, password = login or install.login
            page.get_by_label("Username").fill(username)
            page.get_by_label("Password").fill(password)
            page.get_by_role("button", name="Log in").click()
            expect(page.get_by_role("button", name="Log out")).to_be_visible()
            return page

        yield open_page
        browser.close()
    assert not faults
