from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.cases import case_path

_PASTE = """(cell, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
}"""


def test_a_factor_pasted_in_the_admin_changes_the_sites_figures(installation, signed_in_page):
    site = f"/sites/{installation.load_site(case_path('one-engine'))}/"
    page = signed_in_page("ru")
    page.goto(site)
    expect(page.locator("#totals").get_by_role("row", name="0301")).to_contain_text("0,320000")

    page.goto("/admin/")
    page.get_by_role("link", name="Редакции таблиц", exact=False).first.click()
    page.get_by_role("link", name="ГОСТ Р 56163-2014").click()
    page.get_by_label("Таблица 3, Б, CO", exact=True).evaluate(_PASTE, "27\t42,5\r\n")
    page.get_by_role("button", name="Сохранить и продолжить").click()
    expect(page.locator(".messagelist .success")).to_be_visible()
    page.get_by_role("link", name="История изменений").click()
    expect(page.get_by_role("row", name="Таблица 3 / Б / NOx 40 42,5")).to_be_visible()

    page.goto(site)
    # 10 t of fuel: 27 × 10 / 1000 of CO, and 0.8 × 42.5 × 10 / 1000 of NO2.
    expect(page.locator("#totals").get_by_role("row", name="0337")).to_contain_text("0,270000")
    expect(page.locator("#totals").get_by_role("row", name="0301")).to_contain_text("0,340000")


def test_reference_pages_fit_a_phone_and_pass_axe(signed_in_page):
    page = signed_in_page("ru", width=360)
    for path in ("", "feerate/", "edition/add/", "cycle/D2/change/", "cycle/D2/history/"):
        assert page.goto(f"/admin/calculations/{path}").ok
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, path
        # Preloading makes axe inline the admin's imported styles, which the policy blocks.
        violations = Axe().run(page, options={"preload": False}).response["violations"]
        assert [v["id"] for v in violations if v["impact"] in ("serious", "critical")] == [], path
