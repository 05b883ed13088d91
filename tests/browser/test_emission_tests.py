from playwright.sync_api import expect

from tests.browser.actions import paste, pdf_from
from tests.cases import case_path

# Power in kW, fuel in kg/h and NOx in g/kWh, as Excel copies them. By hand Σ w·m is 450 g/h,
# Σ w·P is 47.25 kW and Σ w·B is 11.45 kg/h.
D2_BLOCK = "100\t22,0\t9\r\n75\t17\t8\r\n50\t12\t10\r\n25\t7\t12\r\n10\t4\t150 г/ч\r\n"


def cell(page, row, column):
    return page.locator(f'[name="modes.{row}.{column}"]')


def open_engine(installation, page):
    """The case's only engine: 100 kW at 1500 rpm, with 10 t of fuel in 2025."""
    site = installation.load_site(case_path("one-engine"))
    page.goto("/engines/1/")
    return site


def downloaded_pdf(page):
    return pdf_from(page, page.locator('button[value="pdf:ru"]').first.click)


def test_a_d2_measurement_reaches_the_protocol_and_the_report(installation, signed_in_page):
    page = signed_in_page(locale="ru")
    site = open_engine(installation, page)
    page.get_by_role("link", name="Добавить измерение").click()
    page.fill("#id_date", "14.05.2025")
    page.fill("#id_document", "Протокол № 77")
    page.fill("#id_procedure", "Методика М-77")
    page.select_option("#id_cycle", "D2")
    expect(page.locator("[data-target]").nth(1)).to_contain_text("75 % момента, 75 кВт")
    for column in ("speed_rpm", "duration_min", "o2_pct", "CO"):
        page.uncheck(f'[data-shows="{column}"]')
    paste(cell(page, 0, "power_kw"), D2_BLOCK)

    page.get_by_role("button", name="Сохранить").click()
    expect(page.locator('[name="units.NOx"]')).to_have_attribute("aria-invalid", "true")
    expect(cell(page, 4, "NOx")).to_have_value("150 г/ч")
    page.select_option('[name="units.NOx"]', "g/kWh")
    page.get_by_role("button", name="Сохранить").click()
    expect(page.get_by_role("cell", name="9,5238")).to_be_visible()

    protocol = downloaded_pdf(page)
    assert "Протокол № 77" in protocol and "9,5238" in protocol

    page.goto(f"/sites/{site}/?year=2025")
    report = downloaded_pdf(page)
    assert "Протокол № 77" in report and "М-77" in report
    assert "0,2000000" in report  # NO2, g/s: 0.8 · 900 / 3600
    assert "0,314410" in report  # NO2, t/yr: 0.8 · 450 / 11.45 · 10 / 1000


def test_the_grid_grows_for_a_paste_and_keeps_it_through_a_cycle(installation, page):
    open_engine(installation, page)
    page.get_by_role("link", name="Add a data sheet").click()
    rows = page.locator("#id_modes tbody tr")
    paste(cell(page, 0, "power_kw"), "10\t4\n25\t7\n50\t12\n75\t17\n100\t22\n110\t25\n")
    expect(rows).to_have_count(6)
    expect(page.locator('[data-shows="fuel_kg_h"]')).to_be_disabled()

    page.select_option("#id_cycle", "D2")
    expect(cell(page, 0, "mode")).to_have_value("5")
    expect(cell(page, 4, "fuel_kg_h")).to_have_value("22")
    expect(rows.last).to_contain_text("Not a mode of this cycle")
    page.get_by_role("button", name="Clear the row 6").click()
    expect(rows).to_have_count(5)

    cell(page, 2, "power_kw").fill("60")
    page.keyboard.press("Enter")
    expect(rows.nth(2)).to_contain_text("60 kW is far from the target of 50 kW")
    expect(cell(page, 3, "power_kw")).to_be_focused()

    page.go_back()
    page.get_by_role("link", name="Add a measure", exact=True).click()
    page.select_option("#id_technology", "scr")
    expect(page.locator("[data-technology]:visible")).to_have_text(["up to 80"])
    expect(page.locator('[name="efficiency_pct.NOx"]')).to_have_value("")
