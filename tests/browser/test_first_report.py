from playwright.sync_api import expect

from tests.browser.actions import paste, pdf_from, tab_to
from tests.cases import case_path
from tests.server import PASSWORD


def test_from_first_start_to_a_draft_in_four_forms_by_keyboard(first_start, new_page):
    page = new_page(first_start, locale="ru")
    posts = []
    page.on("request", lambda request: request.method == "POST" and posts.append(request.url))

    def type_into(name, text):
        tab_to(page, page.locator(f"[name={name}]"))
        page.keyboard.press("Control+A")
        page.keyboard.type(text)

    def enter():
        with page.expect_navigation():
            page.keyboard.press("Enter")

    page.goto(first_start.setup_link)
    for name, text in {"username": "эколог", "password1": PASSWORD, "password2": PASSWORD}.items():
        type_into(name, text)
    enter()
    tab_to(page, page.get_by_role("link", name="Добавить объект"))
    enter()
    type_into("name", "Склад № 2")
    type_into("organisation_name", "ООО «Пример»")
    enter()

    type_into("rated_power_kw", "1 000")
    type_into("speed_rpm", "1500")
    expect(page.locator("[data-group-hint]")).to_contain_text("Выберите группу")
    type_into("rated_power_kw", "30,0")
    expect(page.locator("[data-group-hint]")).to_contain_text("Группа А по п. 4.2")
    type_into("fuel", "1,4")
    enter()

    # Group А: CO is 7.2 · 30 / 3600 and 30 · 1.4 / 1000; benzo(a)pyrene 5.5e-5 · 1.4 / 1000.
    expect(page.locator("#totals tr", has_text="0337")).to_contain_text("0,06000000,042000")
    tab_to(page, page.get_by_role("button", name="Проект отчёта PDF"))
    text = pdf_from(page, lambda: page.keyboard.press("Enter"))
    for wanted in ("Склад № 2", "ПРОЕКТ", "0,0600000", "0,042000", "7,70E-08", "7,2 · 30 / 3600"):
        assert wanted in text
    assert len(posts) == 4


def test_the_fuel_grid_takes_a_paste_and_the_keyboard(installation, signed_in_page):
    site = installation.load_site(case_path("plant"))
    page = signed_in_page(locale="ru")
    page.goto(f"/sites/{site}/fuel/?year=2026")
    fuel = page.locator("[name$='.fuel']")
    warning = page.locator("[data-paste-warning]")

    paste(fuel.nth(6), "1\n2\n")
    expect(warning).to_contain_text("больше таблицы")
    paste(fuel.first, "10\t100\tгаллоны\n")
    expect(warning).to_contain_text("галлоны")
    paste(fuel.first, "1\u00a0000,5\t100\tкг\r\n2000\t200\tл\t0,85\r\n")
    expect(warning).to_have_count(0)
    fuel.nth(1).focus()
    for _ in range(5):
        page.keyboard.press("Enter")
        page.keyboard.type("0")
    page.get_by_role("button", name="Сохранить").click()

    # CO: 26 · 1.0005 / 1000 + 31 · 1.7 / 1000
    expect(page.locator("#totals tr", has_text="0337")).to_contain_text("0,078713")
    page.locator("#engines td a").first.click()
    expect(page.get_by_text("W = 40 · 1,0005 / 1000 · 0,8")).to_be_visible()
