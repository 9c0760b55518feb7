from playwright.sync_api import expect

from tests.cases import WELLS, case, failure


def log(page, kind, element, date, mode=None):
    page.get_by_role("link", name="Log event").click()
    if kind != "Failure":
        with page.expect_response("**/events/new/?*"):
            page.get_by_role("radio", name=kind).check()
        expect(page.get_by_label("Failure mode")).to_have_count(0)
    with page.expect_response("**/events/new/?*"):
        page.locator("[name=target]").select_option(label=element)
    expect(page.locator(".htmx-request, .htmx-settling")).to_have_count(0)
    if mode:
        page.get_by_label("Failure mode").select_option(label=mode)
    page.get_by_label("Found on" if kind == "Failure" else "Date").fill(date)
    expect(page.locator("#preview")).to_contain_text("If saved")


def show(page, date):
    page.get_by_text("As of", exact=True).click()
    page.get_by_label("As of").fill(date)
    page.get_by_role("button", name="Show").click()


def test_a_failure_starts_a_clock_and_a_replacement_stops_it(install, visit):
    install.serve()
    page = visit()
    page.goto("/wells/upload/")
    page.get_by_label("Well file").set_input_files(WELLS / "subsea-intact.json")
    page.get_by_role("button", name="Upload").click()
    expect(page.locator("#answer")).to_contain_text("No failure is open")

    log(page, "Failure", "Downhole safety valve", "2021-07-31", "Fails to close")
    expect(page.locator("#preview")).to_contain_text("failed since 31 Jul 2021")
    page.get_by_role("button", name="Save event").click()
    expect(page.locator("#answer")).to_contain_text("failed since 31 Jul 2021")
    show(page, "2021-11-15")
    expect(page.locator("#answer")).to_have_text(
        "Tolerable. With the downhole safety valve failed since 31 Jul 2021, "
        "the ICR limit is reached on 4 Sep 2023, in 658 days."
    )
    expect(page.locator("#clocks")).to_contain_text("765 days from the failure")
    expect(page.locator(".js-plotly-plot")).to_have_count(3)

    log(page, "Replacement", "Downhole safety valve", "2021-11-01")
    page.get_by_role("button", name="Save event").click()
    expect(page.locator("#answer")).to_contain_text("No failure is open")
    show(page, "2021-11-15")
    expect(page.locator("#answer")).to_contain_text("Acceptable. No failure is open")
    expect(page.locator("#clocks")).not_to_contain_text("ICR")


def test_an_open_page_follows_an_event_logged_elsewhere(install, visit):
    well = install.serve().make_token().api("wells/import/", case("subsea-intact"))["id"]
    page = visit()
    page.goto(f"/wells/{well}/")
    install.api(f"wells/{well}/events/", failure("packer-leak", "2022-01-01"))
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(page.locator("#answer")).to_contain_text("production packer failed")
    page.goto("/api/v1/docs/")
    expect(page.locator(".opblock-summary-path").first).to_contain_text("/api/v1/")
