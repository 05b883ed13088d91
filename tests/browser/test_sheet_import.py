from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.actions import paste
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


SITES = ("Ольховое", "Кедровое", "Ягодный", "Туманный", "Мшистое", "Дальний")


def month_log(month, tonnes):
    rows = [f"{name};ДГ-{unit};{tonnes};15" for name in SITES for unit in (1, 2)]
    return [f"Ведомость за {month} 2025 г.", "Объект;Ст. №;Солярка, т;Масло, кг", *rows]


def test_a_utility_imports_its_fleet_and_then_a_log_each_month(installation, page, tmp_path):
    def send(lines):
        (tmp_path / "table.csv").write_text("\n".join(lines) + "\n", encoding="cp1251")
        page.get_by_role("link", name="Import for all sites").click()
        page.locator("#id_file").set_input_files(tmp_path / "table.csv")
        page.get_by_role("button", name="Show the preview").click()
        expect(page.locator("#columns")).to_be_visible()

    def refresh():
        with page.expect_navigation():
            page.get_by_role("button", name="Refresh the preview").click()

    def confirm():
        expect(page.locator(".question.open")).to_have_count(0)
        page.get_by_role("button", name="Import", exact=True).click()
        expect(page.get_by_role("status").first).to_contain_text("is imported")

    page.goto(f"/sites/{installation.load_site(case_path('one-engine'))}/exchange/")
    fleet = [f"{name};ДГ-{unit};{unit * 100}" for name in SITES for unit in (1, 2)]
    send(["Объект;Ст. №;Мощность, кВт", *fleet])
    expect(page.locator(".question.open")).to_have_count(6)
    assert_fits_and_passes_axe(page)
    refresh()
    confirm()

    send(month_log("январь", "4,5"))
    page.get_by_label("Take it as “Fuel”").check()
    page.get_by_label("names a part of the year").select_option("title")
    refresh()
    assert_fits_and_passes_axe(page)
    confirm()

    send(month_log("февраль", "3"))
    confirm()
    stored = installation.python("""
        from inventory.models import FuelRecord
        records = FuelRecord.objects.filter(engine__number__startswith="ДГ")
        print(len({r.engine.site_id for r in records}), len(records))
        print({(str(r.fuel), *(int(p["from_month"]) for p in r.periods)) for r in records})
    """)
    assert stored == "6 12\n{('7.5', 1, 2)}"


def test_months_are_pasted_into_the_fuel_grid(installation, page):
    pk = installation.load_site(case_path("one-engine"))
    page.goto(f"/sites/{pk}/fuel/?year=2026")
    page.get_by_role("link", name="By month", exact=True).click()
    paste(page.locator("[name$='.fuel.1-1']"), "\t".join(f"{n},5" for n in range(12)) + "\tkg\r\n")
    assert_fits_and_passes_axe(page)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("status").first).to_contain_text("Records changed: 1")
    page.goto(f"/sites/{pk}/fuel/?year=2026&by=month")
    expect(page.locator("td.note")).to_have_text("72 kg")
