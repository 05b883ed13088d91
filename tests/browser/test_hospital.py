"""The shortest way to an issued report for the commonest small site. All its data are invented."""

from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.browser import drawing
from tests.browser.actions import pdf_from
from tests.server import PASSWORD

MOST_FORMS = 8
ENGINE = {
    "name": "Резервная ДГУ",
    "rated_power_kw": "100",
    "speed_rpm": "1500",
    "fuel": "1,2",
    "hours": "50",
    "hours_per_day": "1",
    "specific_fuel_g_kwh": "220",
    "height_m": "4",
    "diameter_m": "0,15",
}
TANK = {
    "name": "Расходный бак",
    "construction": "horizontal",
    "volume_m3": "1",
    "pump_m3_h": "3,6",
    "climate_zone": "2",
    "height_m": "2",
    "autumn_winter_t": "0,7",
    "spring_summer_t": "0,5",
}
ORGANISATION = {
    "inn": "0000000018",
    "ogrn": "1000000000000",
    "okved": "86.10",
    "address": "г. Примерск, ул. Учебная, 1",
    "head_position": "Главный врач",
    "head_name": "И. О. Фамилия",
}
SITE = {
    "code": "00-0000-000002-П",
    "category": "III",
    "town": "Примерск",
    "address": "г. Примерск, ул. Учебная, 1",
    "activity": "Больница. Дизель-генератор работает при проверках и отключениях сети.",
    "surroundings": "Селитебная зона.",
    "protection_zone": "Не устанавливается.",
    "responsible": "Главный инженер И. О. Фамилия",
    "preparers": "Инженер И. О. Фамилия",
}


def send(page, values):
    for name, value in values.items():
        field = page.locator(f"main [name={name}]")
        is_list = field.evaluate("field => field instanceof HTMLSelectElement")
        field.select_option(value) if is_list else field.fill(value)
    with page.expect_navigation():
        page.locator("main form[method=post] button.btn-primary").first.click()
    assert not page.locator("[data-form-errors]").count(), page.inner_text("main")


def open_tab(page, name):
    page.locator(".tab-groups").get_by_role("link", name=name, exact=True).click()


def test_a_hospital_is_issued_its_report_within_eight_forms(first_start, new_page):
    page, opened = new_page(first_start, locale="ru"), []
    page.on("request", lambda request: request.is_navigation_request() and opened.append(request))

    page.goto(first_start.setup_link)
    send(page, {"username": "инженер", "password1": PASSWORD, "password2": PASSWORD})
    page.get_by_role("link", name="Добавить объект").click()
    send(page, {"name": "Главный корпус", "organisation_name": "ГБУЗ «Учебная больница»"})
    send(page, ENGINE)
    open_tab(page, "Прочие источники")
    page.locator("a[href*='tank=1']").click()
    send(page, TANK)

    page.locator(".breadcrumb").get_by_role("link", name="Главный корпус").click()
    open_tab(page, "Карта")
    page.get_by_label("Система координат", exact=True).fill("МСК-00")
    drawing.draw_boundary_and_housing(page)
    drawing.draw(page, "building", [(20, 35), (90, 35), (90, 60), (20, 60)], "Лечебный корпус")
    drawing.place_source(page, "0001", (100, 20))
    drawing.place_source(page, "6001", (90, 15))
    drawing.save_map(page)

    open_tab(page, "Отчёт")
    for address, values in (("/organisations/1/edit/", ORGANISATION), ("/sites/1/edit/", SITE)):
        page.locator(f"main a[href^='{address}']:visible").first.click()
        send(page, values)
    page.locator("#issue button").click()
    expect(page.locator("h1")).to_contain_text("версия 1")

    forms = [request.url for request in opened if request.method == "POST"]
    assert len(forms) <= MOST_FORMS, forms
    assert not [each.url for each in opened if urlsplit(each.url).path.startswith("/admin")]

    text = pdf_from(page, page.locator("a[href$='/pdf/']").first.click)
    for wanted in (
        "0,1722222",  # CO of group Б: 6.2 · 100 / 3600
        "0,031200",  # and 26 · 1.2 / 1000
        "0,0031312",  # 2754 from the tank: 3.14 · 1 · 3.6 / 3600 · 99.72 %
        "60 м к востоку от границы объекта; 80 м от ближайшего ИЗАВ (№ 0001)",
        *("Система координат: МСК-00", "граница объекта", "жилая застройка", "Лечебный корпус"),
    ):
        assert wanted in text
    assert "ПРОЕКТ" not in text and "[" not in text
