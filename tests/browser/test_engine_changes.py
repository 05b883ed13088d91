from playwright.sync_api import expect

from tests.cases import case_path


def test_a_standby_set_is_derated_from_a_year_and_then_multiplied(installation, page):
    site = installation.load_site(case_path("figures/derated-from-2025"))
    page.goto("/engines/1/edit/?year=2025")
    expect(page.get_by_label("Longest run, min")).to_be_hidden()
    page.get_by_label("Use", exact=True).select_option("emergency")
    expect(page.get_by_label("Longest run, min")).to_be_visible()
    page.get_by_label("Operating power, kW").fill("70")
    page.get_by_label("Specific fuel consumption, g/kWh").fill("230")
    page.get_by_role("button", name="Save").click()

    expect(page.locator("#past")).to_contain_text("earlier years: 2024")
    page.get_by_label("Something has changed.").check()
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#earlier")).to_contain_text("Specific fuel consumption, g/kWh")

    page.get_by_text("More", exact=True).click()
    page.get_by_role("link", name="Make several copies").click()
    page.get_by_label("Number of copies").fill("2")
    page.get_by_label("Engines running at once").fill("2")
    page.get_by_role("button", name="Make the copies").click()
    page.goto(f"/sites/{site}/?year=2025")
    expect(page.locator("#totals")).to_contain_text("0.2411111")  # 2 · 6.2 · 70 / 3600
