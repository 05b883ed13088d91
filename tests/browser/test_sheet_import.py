from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.cases import DATA, case_path

SAMPLES = DATA / "samples"


def upload(page, pk, path):
    page.goto(f"/sites/{pk}/exchange/")
    page.locator("#id_file").set_input_files(path)
    page.get_by_role("button", name="Show the preview").click()
    expect(page.locator("#columns")).to_be_visible()


def assert_fits_and_passes_axe(page):
    assert [each["id"] for each in Axe().run(page).response["violations"]] == [], page.url
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url


def test_a_sheet_is_imported_through_the_preview(installation, page):
    pk = installation.load_site(case_path("one-engine"))
    upload(page, pk, SAMPLES / "fleet-years-across.xlsx")
    expect(page.locator("#notices")).to_contain_text("Column L (Примечание) was not understood")
    expect(page.get_by_label("K: In units of")).to_have_value("kg")
    expect(page.get_by_label("K: For the year")).to_have_value("2025")
    expect(page.locator("#added")).to_contain_text("Engine 4, fuel in 2025")

    page.get_by_label("L: Imported as").select_option(label="Workshop")
    page.get_by_role("button", name="Refresh the preview").click()
    expect(page.locator("#changed")).to_contain_text("в работе")
    page.get_by_role("button", name="Import", exact=True).dblclick()
    expect(page.get_by_role("status").first).to_contain_text("imported")

    stored = installation.python("""
        from inventory.models import FuelRecord
        record = FuelRecord.objects.get(engine__number="4", year=2025)
        print(record.fuel, record.fuel_unit, record.history.count(), record.engine.workshop)
    """)
    assert stored == "1250750 kg 1 в работе"


def test_pages_fit_a_phone_and_pass_axe(installation, signed_in_page):
    pk = installation.load_site(case_path("one-engine"))
    page = signed_in_page(width=375)
    for name in ("fleet-years-across.xlsx", "bad-four-errors.csv"):
        upload(page, pk, SAMPLES / name)
        assert_fits_and_passes_axe(page)
    for path in (f"/sites/{pk}/exchange/", "/sites/upload/", "/tokens/"):
        page.goto(path)
        assert_fits_and_passes_axe(page)


def test_the_api_is_tried_from_its_page_with_a_new_token(installation, page):
    installation.load_site(case_path("one-engine"))
    page.goto("/tokens/")
    page.get_by_label("What the token is for").fill("1С")
    page.get_by_role("button", name="Create a token").click()
    secret = page.locator("#secret").input_value()
    assert_fits_and_passes_axe(page)
    page.get_by_role("link", name="API reference").click()
    page.get_by_role("button", name="Authorize", exact=True).click()
    page.locator(".auth-container input").fill(secret)
    page.locator(".auth-btn-wrapper .authorize").click()
    page.locator(".auth-btn-wrapper .btn-done").click()
    page.get_by_text("List Sites").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"count": 1')
