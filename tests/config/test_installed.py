"""CI runs these again on an installed wheel and on an install from a git URL."""

import json

import pytest
from playwright.sync_api import expect

from tests.cases import WELLS


@pytest.mark.first_run
def test_assess(install):
    done = install.run("assess", WELLS / "subsea-dhsv-failed.json", "--as-of", "2021-11-15", "--json")
    assert json.loads(done.stdout)["days_to_limit"] == 658
    assert not (install.folder / "data").exists()


@pytest.mark.first_run
def test_the_demo_has_wells_in_every_state_with_styles_and_charts(install, visit):
    install.serve("demo")
    page = visit()
    for words in ("Leak path open", "Unacceptable", "Tolerable", "Acceptable", "Passed"):
        expect(page.locator("#wells")).to_contain_text(words)
    expect(page.locator(".map .land path")).to_be_visible()
    page.keyboard.press("/")
    page.keyboard.type("a5\n")
    expect(page.get_by_role("region", name="Verdict")).to_contain_text("is overdue: it was due on")
    expect(page.locator(".js-plotly-plot .scatterlayer").first).to_be_visible()
    expect(page.locator(".rail")).to_have_css("display", "flex")
    page.get_by_role("link", name="Help").click()
    expect(page.locator("article img").first).to_have_js_property("complete", True)
    assert not (install.folder / "data" / "leakpath.sqlite3").exists()
