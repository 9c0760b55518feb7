from datetime import UTC, date, datetime, timedelta

from playwright.sync_api import expect

from tests.cases import case, failure


def test_an_action_moves_the_limit_by_the_days_it_promised(install, visit):
    def ago(days):
        return str(datetime.now(UTC).date() - timedelta(days))

    document = case("subsea-intact") | {"production_start": ago(900), "events": [failure("lower-tubing-leak", ago(30))]}
    well = install.serve().make_token().api("wells/import/", document)["id"]
    page = visit()
    page.goto(f"/wells/{well}/")
    page.get_by_role("link", name="What if").click()
    page.get_by_role("link", name="Best next action").click()
    expect(page.locator("#verdict")).to_contain_text("the tubing below the DHSV, which leaves no limit")
    expect(page.locator("#actions tbody tr").last).to_be_hidden()
    page.get_by_role("button", name="Show").click()
    expect(page.locator("#actions tbody tr").last).to_be_visible()
    row = page.locator("#actions tr:has(.gained strong)").filter(has_not_text="or more").first
    promised = int(row.locator(".gained").inner_text().replace("−", "-").replace(",", ""))
    row.get_by_role("link").first.click()
    before, after = (date.fromisoformat(day.get_attribute("datetime")) for day in page.locator("#cases time").all())
    assert (after - before).days == promised

    page.get_by_label("Name of this scenario").fill("Test now")
    page.get_by_role("button", name="Save scenario").click()
    page.get_by_role("link", name="Scenario", exact=True).click()
    page.locator("[name='events.kind']").select_option("repair")
    page.locator("[name='events.target']").select_option(label="Production packer")
    expect(page.locator("#comparison")).to_contain_text("nothing to repair")
    page.locator("[name='events.target']").select_option(label="Tubing below the DHSV")
    page.get_by_label("Compare").check()
    expect(page.locator("#cases thead th")).to_have_text(["As it is", "Scenario", "Test now"])
    page.get_by_role("link", name="Link to this comparison").click()
    expect(page.locator("#cases tbody tr").first.locator("td").nth(1)).to_contain_text("Not within the well's life")
