"""axe-core on every kind of page that links lead to in the demo. It takes minutes, so only `make accessibility` runs it."""

import re
from urllib.parse import parse_qsl, urlsplit

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

DOWNLOADS = re.compile(r"/(file|report|fault-tree|export)/$|^/api/")
# A well with a failure and pressures, one with a leak path open, and one with no model.
WELLS = (3, 1, 23)
# The walk must come upon these.
AMONG_THEM = (
    *("/work/", "/actions/", "/actions/*/", "/wells/*/actions/new/", "/reports/", "/settings/units/"),
    *("/fleet/map/", "/fleet/trend/", "/fleet/changes/", "/studies/*/links/"),
)


def kind_of(address):
    parts = urlsplit(address)
    is_own_kind = re.match(rf"/studies/\d+/(edit/)?$|/wells/({'|'.join(map(str, WELLS))})/[a-z-]*/?$", parts.path)
    path = parts.path if is_own_kind else re.sub(r"\d+|(?<=entries/)[\w-]+", "*", parts.path)
    return path, *(pair for pair in parse_qsl(parts.query) if pair[0] in ("kind", "tab"))


def settle(page):
    page.wait_for_load_state("networkidle")
    # A page that waits for background work reloads when that is done.
    expect(page.locator("[data-waiting], progress")).to_have_count(0)
    page.wait_for_load_state("networkidle")
    page.evaluate("document.querySelectorAll('details:not(.menu)').forEach(one => one.open = true)")


def faults_of(page, axe, width):
    page.set_viewport_size({"width": width, "height": 850})
    for violation in axe.run(page).response["violations"]:
        yield violation["id"], violation["nodes"][0]["html"][:160]
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        yield "wider than the screen", ""


def test_every_page_at_desktop_and_phone_width(install, visit):
    install.serve("demo")
    page, axe, faults = visit(), Axe(), []
    waiting = ["/", "/login/", *(f"/wells/{well}/" for well in WELLS)]
    seen = set(map(kind_of, waiting))
    for address in waiting:
        print(address)
        if "text/html" not in page.request.head(address).headers.get("content-type", "text/html"):
            continue
        page.goto(address)
        settle(page)
        for width in (1440, 390):
            for rule, where in faults_of(page, axe, width):
                faults.append(f"{address} at {width}: {rule} {where}")
                print(faults[-1])
        for link in page.evaluate(
            "[...document.links].filter(a => a.origin == origin).map(a => a.pathname + a.search)"
        ):
            if kind_of(link) not in seen and not DOWNLOADS.search(urlsplit(link).path) and "export=" not in link:
                seen.add(kind_of(link))
                waiting.append(link)
    assert len(waiting) > 60
    assert not faults, "\n".join(faults)
    assert {kind[0] for kind in seen}.issuperset(AMONG_THEM)
