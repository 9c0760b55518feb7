"""Makes every picture of the manual from a fresh demo fleet: `python docs/screenshots.py`.

Needs Playwright, and Chromium on the PATH. It uses Leakpath as a user does: by command line, REST and pages.
"""

import io
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from typing import Any

from PIL import Image
from playwright.sync_api import Page, expect, sync_playwright

from riskengine.well import Assessment, assess, parse_well

ROOT = Path(__file__).resolve().parent.parent
IMAGES = ROOT / "docs" / "images"
WIDTH = 1428
EXAMPLE = "Example subsea producer"
FAILED_EXAMPLE = f"{EXAMPLE}, DHSV failed"
EVENT_TABLE = """\
Well,Date,Kind,Target,Result
A-4,{day},test,valves,pass
A-7,{day},test,valves,pass
A-7,{day},shut in,,
S-5,{day},test,valvs,pass
"""


@dataclass(frozen=True)
class Demo:
    address: str
    password: str
    token: str


def days_from_now(days: int) -> str:
    return str(datetime.now(UTC).date() + timedelta(days))


@contextmanager
def running_demo() -> Iterator[Demo]:
    # No setting of a real installation may reach the commands, or they would write to its database.
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith(("LEAKPATH_", "DATABASE_", "REDIS_"))
    }
    leakpath = [sys.executable, "-u", "-m", "config"]
    with tempfile.TemporaryDirectory() as folder:
        server = subprocess.Popen(
            [*leakpath, "demo", "--port", "0"],
            cwd=ROOT,
            env=environment | {"LEAKPATH_DATA_DIR": folder},
            stdout=subprocess.PIPE,
            text=True,
        )
        try:
            printed = {}
            for line in server.stdout or ():
                label, _, value = line.strip().rpartition(" ")
                printed[label] = value
                if label == "Password:":
                    break
            else:
                sys.exit("The demo did not start.")
            created = subprocess.check_output(
                [*leakpath, "create-user", "engineer", "--role", "engineer", "--token"],
                cwd=ROOT,
                env=environment | {"LEAKPATH_DATA_DIR": str(Path(folder) / "demo")},
                stdin=subprocess.DEVNULL,
                text=True,
            )
            yield Demo(printed["Leakpath is at"], printed["Password:"], created.split()[-1])
        finally:
            server.terminate()
            server.wait()


class Camera:
    """A browser that is logged in to the demo."""

    def __init__(self, page: Page, demo: Demo) -> None:
        self.page, self._token = page, demo.token
        page.goto("/login/")
        page.get_by_label("Username").fill("demo")
        page.get_by_label("Password").fill(demo.password)
        page.get_by_role("button", name="Log in").click()
        self.wells = {well["name"]: well["id"] for well in self.rest("wells/")["results"]}

    def rest(self, route: str, body: dict[str, Any] | None = None) -> Any:
        return self.page.request.fetch(
            f"/api/v1/{route}",
            method="POST" if body else "GET",
            data=body,
            headers={"Authorization": f"Bearer {self._token}"},
            fail_on_status_code=True,
        ).json()

    def visit(self, path: str, well: str = "", size: tuple[int, int] = (WIDTH, 1000)) -> None:
        self.page.set_viewport_size({"width": size[0], "height": size[1]})
        self.page.goto(f"/wells/{self.wells[well]}/{path}" if well else path, wait_until="networkidle")

    def choose(self, label: str, option: str) -> None:
        """A choice may have the server redraw its form."""
        self.page.get_by_label(label, exact=True).select_option(label=option)
        self.settle()

    def settle(self) -> None:
        self.page.wait_for_timeout(700)
        expect(self.page.locator(".htmx-request")).to_have_count(0)

    def shoot(self, name: str, part: str = "main", height: int = 760) -> None:
        """Saves the top of one part of the page."""
        self.page.mouse.move(0, 0)
        self.settle()
        picture = Image.open(io.BytesIO(self.page.locator(part).first.screenshot())).convert("RGB")
        top = picture.crop((0, 0, picture.width, min(height, picture.height)))
        # A palette halves the file. Coverage keeps the rare colours, which are those of risk.
        top.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
            IMAGES / f"{name}.png", optimize=True
        )


def plain_pages(camera: Camera) -> None:
    for name, well, path, height in [
        ("tests-due", "", "/tests/", 480),
        ("my-work", "", "/work/", 600),
        ("trend", "", "/fleet/trend/", 868),
        ("map", "", "/fleet/map/", 900),
        ("alerts", "", "/alerts/", 620),
        ("templates", "", "/templates/", 620),
        ("workovers", "", "/planning/", 900),
        ("policy", "", "/settings/policy/", 560),
        ("people", "", "/settings/people/", 400),
        ("well", FAILED_EXAMPLE, "?as_of=2021-11-15", 868),
        ("barriers", "P-9", "barriers/", 920),
        ("history", "P-7", "history/", 620),
        ("pressures", "P-4", "pressures/", 760),
        ("dispensations", "A-2", "dispensations/", 690),
        ("model-editor", "A-3", "model/", 880),
        ("what-if", "A-3", "what-if/actions/", 760),
    ]:
        camera.visit(path, well)
        camera.shoot(name, height=height)
    camera.visit("?as_of=2021-11-15", FAILED_EXAMPLE)
    camera.shoot("both-icrs", "section:has(h2:has-text('of open failures'))")
    camera.visit("/", size=(WIDTH, 860))
    camera.shoot("fleet", "body", 860)
    camera.visit("/healthz", size=(700, 90))
    camera.shoot("health", "html")


def forms(camera: Camera) -> None:
    page = camera.page
    camera.visit("", EXAMPLE)
    page.get_by_role("link", name="Log event").click()
    page.locator("#event-form [name=target]").select_option(label="Downhole safety valve")
    camera.settle()
    page.locator("#event-form").get_by_label("Failure mode").select_option(label="Fails to close")
    page.get_by_label("Found on").fill("2021-07-31")
    expect(page.locator("#preview")).to_contain_text("31 Jul 2021")
    camera.shoot("log-failure", "#dialog", 1000)

    camera.visit("", "A-3")
    page.get_by_role("link", name="Change the well").click()
    page.get_by_label("What was done").select_option(label="Set a plug")
    expect(page.locator("#preview")).to_contain_text("Deep-set plug")
    camera.shoot("change-the-well", "#dialog", 1000)

    camera.visit("/import/?kind=events")
    table = EVENT_TABLE.format(day=days_from_now(-1)).encode()
    page.locator("[type=file]").set_input_files({"name": "log.csv", "mimeType": "text/csv", "buffer": table})
    page.get_by_role("button", name="Preview").click()
    page.wait_for_url("**/import/*/")
    camera.shoot("import", height=720)


def construction(camera: Camera) -> None:
    camera.visit("construction/", "P-2")
    camera.shoot("construction", height=1000)


def study(camera: Camera) -> None:
    found = next(one for one in camera.rest("studies/")["results"] if one["kind"] == "network")
    camera.visit(f"/studies/{found['id']}/")
    camera.shoot("study", height=900)
    camera.visit(f"/studies/{found['id']}/edit/")
    camera.page.locator(".sheet [data-node=consequence] .head").click()
    camera.shoot("canvas", "[data-canvas]", height=900)


def icr_points(result: Assessment, method: str, since: date, until: date) -> list[tuple[date, float]]:
    """The ICR of the oldest open failure, between two days."""
    curves = result.curves()
    points = zip((date.fromisoformat(at[:10]) for at in curves["at"]), curves["failures"][0][method], strict=True)
    return [(day, icr) for day, icr in points if icr is not None and since <= day <= until]


def two_clocks(camera: Camera) -> None:
    """Both ICRs of a valve that fails in two ways and has one of them repaired."""
    first, second, repaired = date(2021, 7, 31), date(2022, 1, 15), date(2023, 2, 20)
    document = camera.rest(f"wells/{camera.wells[FAILED_EXAMPLE]}/file/")
    document["events"] += [
        {"at": str(second), "kind": "failure", "failure_mode": "dhsv-lcp"},
        {"at": str(repaired), "kind": "repair", "failure_mode": "dhsv-ftc"},
    ]
    well = parse_well(document)
    before, after = assess(well, repaired - timedelta(1)), assess(well, repaired)
    (failure,), limit = after.open_failures, after.icr_limit
    through_days, published_days = failure.days_to_icr_limit or 0, failure.published_days_to_icr_limit or 0

    def x(day: date) -> float:
        return 100 + 0.66 * (day - first).days

    def y(icr: float) -> float:
        return 370 - 280 * icr / limit

    def line(points: list[tuple[date, float]], style: str) -> str:
        path = " ".join(f"{x(day):.1f},{y(icr):.1f}" for day, icr in points)
        return f'<polyline points="{path}" fill="none" clip-path="url(#plot)" {style}/>'

    def label(left: float, top: float, words: str, colour: str = "#444", anchor: str = "middle") -> str:
        return f'<text x="{left}" y="{top}" fill="{colour}" text-anchor="{anchor}">{words}</text>'

    blue, orange, end = "#1f5fbf", "#b45309", date(2025, 8, 1)
    earlier = icr_points(before, "published_icr", first, repaired)
    # After the repair, the published clock is that of the second failure.
    published = [*earlier, *icr_points(after, "published_icr", repaired, date.max)]
    shapes = [
        f'<clipPath id="plot"><rect x="0" y="{y(limit)}" width="{x(end)}" height="400"/></clipPath>',
        f'<path d="M80 60V{y(0)}H{x(end)}" fill="none" stroke="#888"/>',
        f'<path d="M80 {y(limit)}H{x(end)}" stroke="#b91c1c" stroke-width="1.5"/>',
        label(72, y(limit) + 5, "ICR limit", "#b91c1c", "end"),
        label(72, y(0) + 5, "0", anchor="end"),
        line(icr_points(after, "through_barrier_icr", first, date.max), f'stroke="{blue}" stroke-width="3"'),
        line(published, f'stroke="{orange}" stroke-width="3" stroke-dasharray="8 5"'),
    ]
    for name, days, colour in (("Through the barrier", through_days, blue), ("As published", published_days, orange)):
        reached = repaired + timedelta(days)
        shapes += [
            f'<circle cx="{x(reached)}" cy="{y(limit)}" r="6" fill="{colour}"/>',
            label(x(reached), 48, f'<tspan font-weight="bold">{name}</tspan>', colour),
            label(x(reached), 70, f"{reached.day} {reached:%b %Y}: {days} days after the repair", colour),
        ]
    for day, words in ((first, "Fails to close"), (second, "Also leaks"), (repaired, "Closes again, but still leaks")):
        shapes += [
            f'<path d="M{x(day)} {y(0)}v10" stroke="#444"/>',
            label(x(day), 398, f"{day.day} {day:%b %Y}"),
            label(x(day), 418, words),
        ]
    svg = f'<svg width="1140" height="440" font-family="sans-serif" font-size="15">{"".join(shapes)}</svg>'
    camera.page.goto("about:blank")
    camera.page.set_content(svg)
    camera.shoot("two-clocks", "svg")


def main() -> None:
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or sys.exit("Chromium is not on the PATH.")
    IMAGES.mkdir(exist_ok=True)
    with running_demo() as demo, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-lcd-text"])
        page = browser.new_page(base_url=demo.address)
        camera = Camera(page, demo)
        while camera.rest("fleet/trend/")["not_filled"]:
            page.wait_for_timeout(500)
        for take in (plain_pages, forms, construction, study, two_clocks):
            take(camera)


if __name__ == "__main__":
    main()
