"""From a stack that fails to the height that passes."""

import re

from playwright.sync_api import expect

from tests.browser.actions import paste
from tests.browser.test_every_page import faults_of
from tests.cases import case_path


def enter_the_height(page, height):
    page.get_by_role("link", name="Stacks", exact=True).click()
    page.get_by_role("row", name="0001").get_by_role("link", name="Edit").click()
    page.locator("#id_height_m").fill(height)
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Dispersion").click()


def test_from_a_failing_stack_to_the_height_that_passes(installation, page):
    site = installation.load_site(case_path("one-engine"))
    page.goto(f"/sites/{site}/dispersion/")
    enter_the_height(page, "3")
    page.locator("[data-code=missing-climate] a").click()
    typed = {"a": "200", "summer_c": "24", "winter_c": "-20", "wind_max_m_s": "7"}
    for name, value in (typed | {"background-0301.mg_m3": "0.055"}).items():
        page.locator(f"[name='{name}']").fill(value)
    paste(page.locator("[name='point-new0.number']"), "1\t60\t0\n2\t0\t90\n3\t-99\t0\n4\t0\t-150\n")
    page.get_by_role("button", name="Save").click()

    expect(page.locator("#verdict .headline")).to_contain_text("does not pass: 0301")
    expect(page.locator("#entered tbody tr")).to_have_count(4)
    expect(page.locator("path.isoline.limit")).to_be_visible()
    page.locator("#map").click(position={"x": 400, "y": 150})
    expect(page.locator("#working")).to_contain_text("The worst wind")

    advice = page.locator("#remedies li").first
    height = re.search(r"to ([\d.]+) m", advice.inner_text())[1]
    advice.get_by_role("link").click()
    expect(page.locator("#tried .headline")).to_contain_text("The site passes")
    expect(page.locator("#verdict .headline")).to_contain_text("does not pass")
    expect(page.locator("path.isoline.limit")).to_be_visible()
    assert faults_of(page, 1280) == []

    enter_the_height(page, height)
    expect(page.locator("#verdict .headline")).to_have_text("The site passes at every point.")
