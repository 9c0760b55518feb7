"""deploy/nginx.conf, through a real nginx."""

import html
import re
import socket
import subprocess
from contextlib import closing
from pathlib import Path
from urllib.parse import urljoin

import pytest
import requests
from django.test.utils import override_script_prefix

from tests.access import world
from tests.access.routes import routes
from tests.cases import case, failure
from tests.certificates import self_signed
from tests.provider import CLIENT, SECRET, Provider
from tests.servers import PASSWORD, eventually, free_port, kill, need

ROOT = Path(__file__).parents[2]


@pytest.fixture
def provider():
    with closing(Provider()) as server:
        yield server


@pytest.fixture(params=["", "/wells"], ids=["at the root", "under a prefix that is also a route"])
def site(request, install, provider):
    """The public address, and a browser's session that trusts its certificate."""
    program, folder, port = need("nginx", "/usr/sbin"), install.folder, free_port()
    certificate, _ = self_signed(folder, "localhost")
    shipped = (ROOT / "deploy" / "nginx.conf").read_text()
    for theirs, ours in {
        "listen 80;": f"listen 127.0.0.1:{free_port()};",
        "listen 443": f"listen 127.0.0.1:{port}",
        "wells.example.org": "localhost",
        "/etc/ssl/leakpath": str(folder),
        "127.0.0.1:8000": f"127.0.0.1:{install.port}",
        "location / ": f"location {request.param}/ ",
    }.items():
        assert theirs in shipped
        shipped = shipped.replace(theirs, ours)
    spools = "".join(f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid nginx.pid; events {{}} http {{ access_log off; {spools}\n{shipped} }}"
    )
    nginx = subprocess.Popen([program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"], start_new_session=True)
    try:
        address = f"https://localhost:{port}{request.param}"
        install.environment |= {
            "LEAKPATH_URL": address,
            "LEAKPATH_OIDC_ISSUER": provider.url,
            "LEAKPATH_OIDC_CLIENT_ID": CLIENT,
            "LEAKPATH_OIDC_CLIENT_SECRET": SECRET,
            "LEAKPATH_OIDC_CREATE_VIEWERS": "1",
        }
        install.serve().make_token()
        eventually(lambda: socket.create_connection(("127.0.0.1", port)).close() is None)
        with requests.Session() as browser:
            browser.trust_env, browser.verify = False, str(certificate)
            yield address, browser
    finally:
        kill(nginx)


def links(page):
    found = re.findall(r'\b(?:href|src|action|hx-get|hx-post|data-pulse|data-plotly)="([^"]+)"', page)
    return {html.unescape(link) for link in found}


def test_the_product_works_through_nginx(site, install, provider):
    address, browser = site
    token = {"Authorization": f"Bearer {install.token}"}

    def api(method, path, **options):
        response = browser.request(method, f"{address}/api/v1/{path}", headers=token, **options)
        assert response.ok, response.text
        return response

    well = api("post", "wells/import/", json=case("subsea-intact")).json()["id"]
    api("post", "wells/", json={"name": "Other", "production_start": "2020-01-01"})
    assert api("get", "wells/?page_size=1").json()["next"] == f"{address}/api/v1/wells/?page=2&page_size=1"
    event = api("post", f"wells/{well}/events/", json=failure("dhsv-ftc", "2021-07-31")).json()["id"]
    stored = api("post", f"wells/{well}/events/{event}/attachments/", files={"file": ("log.txt", b"x" * 2_000_000)})
    assert stored.json()["attachments"][0]["size"] == 2_000_000

    page = f"{address}/wells/{well}/"
    assert browser.get(page, headers={"HX-Request": "true"}).headers["HX-Refresh"] == "true"
    login = browser.get(page)
    form = {"username": "admin", "password": PASSWORD, "csrfmiddlewaretoken": browser.cookies["csrftoken"]}
    shown = browser.post(login.url, form, headers={"Origin": urljoin(address, "/").rstrip("/")})
    assert (shown.status_code, shown.url) == (200, page)
    docs = browser.get(f"{address}/api/v1/docs/")
    for link in links(shown.text) | links(docs.text):
        assert urljoin(page, link).startswith(f"{address}/")
        if re.search(r"\.(js|css|svg)$", link):
            assert browser.get(urljoin(page, link), allow_redirects=False).status_code == 200, link
    described = browser.get(f"{address}/api/v1/schema/", headers={"Accept": "application/json"}).json()
    assert urljoin(address, described.get("servers", [{"url": ""}])[0]["url"]) == address

    browser.cookies.clear()
    provider.claims = {"sub": "1", "email": "new@example.org", "email_verified": True}
    back = provider.approve(browser.get(f"{address}/login/sso/", allow_redirects=False).headers["Location"])
    assert back.startswith(f"{address}/login/sso/done/?")
    assert browser.get(back).url == f"{address}/"

    # Prometheus calls the server itself, without TLS, by a name of its own.
    for path in ("/metrics", "/healthz"):
        direct = browser.get(install.url + path, headers=token | {"Host": "web:8000"}, allow_redirects=False)
        assert direct.status_code == 200
    assert "leakpath_wells" in browser.get(f"{address}/metrics", headers=token).text
    assert browser.get(f"{install.url}/metrics", allow_redirects=False).status_code == 401


@pytest.mark.parametrize("host", ["127.0.0.1:8000", "wells.example.org"])
def test_links_are_public_behind_a_proxy_that_loses_the_host_or_the_port(engineer, settings, host):
    settings.PUBLIC_URL = "http://wells.example.org:8080"
    settings.ALLOWED_HOSTS = ["127.0.0.1", "wells.example.org"]
    path, forwarded = "/api/v1/catalogue/?page_size=1", {"X-Forwarded-For": "192.0.2.1"}
    assert engineer.get(path, headers={"Host": host} | forwarded).json()["next"].startswith(f"{settings.PUBLIC_URL}/")
    assert engineer.get(path, headers={"Host": host}).json()["next"].startswith(f"http://{host}/")
    assert engineer.get(path, headers={"Host": "other.example.org"} | forwarded).status_code == 400


def test_no_page_links_outside_the_prefix(person, settings):
    owner = person("admin", "owner")
    address_of = world.build(owner)
    settings.FORCE_SCRIPT_NAME, settings.STATIC_URL = "/under", "/under/static/"
    found = set()
    with override_script_prefix("/under/"):
        for path in ["/help/", *(address_of(route) for route, view in routes() if not view)]:
            response = owner.get(path)
            found |= {response.get("Location", "")}
            if "html" in response["Content-Type"]:
                found |= links(response.text)
    assert len(found) > 100
    assert [link for link in found if link.startswith("/") and not link.startswith("/under/")] == []


def test_no_template_or_script_spells_out_a_path():
    sources = [*(ROOT / "frontend" / "templates").rglob("*.html"), *(ROOT / "frontend" / "static").rglob("*.[cj]s*")]
    # The slash is also the key that opens the search.
    texts = {path: re.sub(r'key(shortcuts=| === )"/"', "", path.read_text("utf-8")) for path in sources}
    assert [name for name, text in texts.items() if re.search(r"""(["'`]|url\()/[a-z"]""", text)] == []
