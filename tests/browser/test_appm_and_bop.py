import re

from playwright.sync_api import expect

from tests.browser.test_new_fleet import paste


def start(page, example):
    page.goto(f"/studies/new/?example={example}")
    page.get_by_role("button", name="Create study").click()


def test_macondo_is_replayed_and_recorded_and_an_expert_moves_the_bound(install, visit):
    install.serve()
    page = visit()
    start(page, "blowout")
    blowout = page.locator("[data-figure=blowout] strong")
    expect(blowout).to_have_text("6.62 × 10⁻⁵")
    for subject, finding in [("geology", "Yes"), ("pit", "Bypassed"), *((f"rif{n}", "NA") for n in range(1, 7))]:
        link = page.locator(f"[data-subject={subject}]").get_by_role("link", name=finding, exact=True)
        link.click()
        expect(link).to_have_attribute("aria-current", "true")
    expect(blowout).to_have_text("0.0373")
    expect(page.get_by_role("link", name="PDF")).to_have_attribute("href", re.compile("rif5.*set=rif6"))
    page.get_by_label("Why").fill("Audit")
    page.get_by_role("button", name="Record review").click()
    expect(page.locator("#history tbody tr")).to_contain_text(["0.0373"])
    expect(page.locator("#answer")).to_contain_text("Stop.")

    start(page, "bop")
    before = float(page.locator("#bound").inner_text())
    page.get_by_role("link", name="Edit", exact=True).click()
    page.get_by_role("button", name="Add a row to Experts").click()
    paste(page.locator("[name='experts.name']").last, "Doubter\t0,6\t1")
    page.get_by_role("button", name="Save and solve").click()
    factor = page.locator("[name='experts.error_factor']").last
    expect(factor).to_have_attribute("aria-invalid", "true")
    factor.fill("1.5")
    page.get_by_role("button", name="Save and solve").click()
    expect(page.get_by_role("button", name="Log finding")).to_be_visible()
    assert float(page.locator("#bound").inner_text()) < before - 0.005
