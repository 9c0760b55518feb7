from playwright.sync_api import expect

from tests.browser.test_new_fleet import paste


def test_evidence_on_the_example_then_a_tree_from_blank(install, visit):
    install.serve()
    page = visit()
    page.goto("/studies/new/?example=platform-leak")
    page.get_by_role("button", name="Create study").click()
    page.get_by_role("link", name="Set consequence = 9-E").click()
    expect(page.locator("[data-node=X11]")).to_contain_text("0.806")
    page.reload()
    expect(page.locator("#changes tr", has_text="X11")).to_contain_text("0.806")

    page.goto("/studies/")
    page.get_by_role("link", name="Start from blank: Network").click()
    page.get_by_label("Name").fill("Two pumps")
    page.get_by_role("button", name="Create study").click()
    rows = [
        "A\tPump A\tBasic event\t0,1",
        "B\tPump B\tBasic event\t0,2",
        "both\t\tAND\t\tA, B",
        "C\tPower\tbasic\t0,05",
    ]
    paste(page.locator("[name='nodes.id']").first, "\n".join([*rows, "top\tNo flow\tOR\t\tboth, C"]))
    expect(page.locator(".sheet [data-node=top]")).to_contain_text("0.0690")
    paste(page.locator("[name='nodes.id']").first, "A\tPump A")
    page.get_by_role("button", name="Save and solve").click()
    page.get_by_role("link", name="List the cut sets").click()
    expect(page.locator("#cut-sets tbody tr")).to_have_text(["C 0.0500", "A B 0.0200"])

    page.locator("[data-node=A] .head").click()
    expect(page.locator("#chosen")).to_contain_text("Pump A")
    page.get_by_text("Soft evidence", exact=True).click()
    page.locator("#chosen").get_by_label("true", exact=True).fill("0.5")
    page.locator("#chosen").get_by_label("false", exact=True).fill("0.5")
    page.get_by_role("button", name="Set").click()
    expect(page.locator("[data-node=top]")).to_contain_text("0.145")
