from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.cases import case
from tests.servers import PASSWORD, eventually


def day(ahead):
    return str(datetime.now(UTC).date() + timedelta(ahead))


def test_from_a_pressure_breach_to_the_report(install, visit, mailbox):
    install.environment["LEAKPATH_SMTP_URL"] = f"smtp://127.0.0.1:{mailbox.port}"
    install.serve().make_token()
    install.api("users/", {"username": "boss", "role": "manager", "email": "boss@example.org", "password": PASSWORD})
    well = install.api(
        "wells/import/", case("subsea-intact") | {"name": "A-9", "production_start": day(-200), "events": []}
    )["id"]
    page = visit()
    page.goto(f"/wells/{well}/barriers/")
    expect(page.locator("#category")).to_contain_text("green")
    page.locator("svg [data-element=packer] text").click()
    expect(page.get_by_label("Element", exact=True)).to_have_value("element:packer")
    page.goto(f"/wells/{well}/pressures/")
    page.get_by_role("link", name="Add an annulus").click()
    page.get_by_label("MAASP").fill("150")
    page.get_by_role("button", name="Save limits").click()
    page.get_by_role("link", name="Import a table").click()
    table = "Well;Date;A annulus (psi)\n" + "".join(
        f"A-9;{day(-ago)};{psi}\n" for ago, psi in ((3, 300), (2, ""), (1, 2500))
    )
    page.locator("[type=file]").set_input_files({"name": "round.csv", "mimeType": "text/csv", "buffer": table.encode()})
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Import 2 rows").click()
    eventually(lambda: any("above its MAASP" in mail.get_content() for mail in mailbox.messages))

    page.goto(f"/wells/{well}/pressures/")
    page.get_by_role("link", name="Log as a failure").click()
    page.get_by_label("Element", exact=True).select_option("element:lower-tubing")
    expect(page.locator("#preview")).to_contain_text("If saved")
    page.get_by_role("button", name="Save event").click()
    expect(page.locator("#answer")).to_contain_text("the ICR limit is reached")
    page.get_by_role("link", name="Barriers").click()
    expect(page.locator("#category")).to_contain_text("orange")
    expect(page.locator("svg [data-element=lower-tubing]").last).to_contain_text("Failed")
    page.get_by_role("link", name="Alerts").click()
    expect(page.locator("#alerts")).to_contain_text("above its MAASP")
    expect(page.locator("#alerts")).to_contain_text("tubing below the DHSV failed")
    eventually(lambda: any("Worse region" in mail["Subject"] for mail in mailbox.messages))

    page.goto(f"/wells/{well}/dispensations/")
    page.get_by_label("Last day").fill(day(30))
    page.get_by_label("Why it should keep running").fill("A rig is booked")
    page.get_by_role("button", name="Ask").click()
    expect(page.locator("[data-dispensation=requested]")).not_to_contain_text("Approve")
    boss = visit(("boss", PASSWORD))
    boss.goto(f"/wells/{well}/dispensations/")
    boss.get_by_role("button", name="Approve").click()
    expect(boss.locator("[data-dispensation=approved]")).to_be_visible()
    boss.get_by_text("Report", exact=True).click()
    with boss.expect_download() as download:
        boss.get_by_role("link", name="Today's report").click()
    assert "A rig is booked" in "".join(sheet.extract_text() for sheet in PdfReader(download.value.path()).pages)
