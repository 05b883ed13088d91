"""A day tank in one form, and its next year, in Russian and on a narrow screen too."""

import pytest
from playwright.sync_api import expect

from tests.browser.actions import paste
from tests.browser.test_every_page import faults_of
from tests.cases import case_path
from tests.tanks import DAY_TANK_FORM


@pytest.mark.parametrize("width", [375, 1280])
def test_a_day_tank_and_its_next_year(installation, signed_in_page, width):
    site = installation.load_site(case_path("one-engine"))
    page = signed_in_page(locale="ru", width=width, reduced_motion="reduce")
    page.goto(f"/sites/{site}/other-sources/")
    page.get_by_role("link", name="Добавить резервуар").click()
    for name, value in DAY_TANK_FORM.items():
        field = page.locator(f"#id_{name}")
        (field.select_option if name in ("construction", "climate_zone") else field.fill)(value)
    faults = faults_of(page, width)
    page.get_by_role("button", name="Сохранить").click()
    expect(page.get_by_role("row", name="2754")).to_contain_text("0,0025827")
    faults += faults_of(page, width)

    page.get_by_role("link", name="Добавить или изменить год").click()
    faults += faults_of(page, width)
    paste(page.locator("[name=autumn_winter_t-2026]"), "1,5\t2\n")
    page.get_by_role("button", name="Сохранить").click()
    expect(page.get_by_role("row", name="2026 1,5 2")).to_be_visible()
    assert faults == []
