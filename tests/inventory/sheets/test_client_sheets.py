"""A client's own list: short headings, no stack numbers, years for dates."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inventory.exchange.sheets.headings import recognise
from inventory.models import Overhaul
from tests.pages import form_values, main_of, text_of, url

from .files import as_xlsx

HEAD = ["Инв. №", "Мощность двиг., кВт"]


@pytest.fixture
def site(store_case):
    return store_case("one-engine")


def preview(client, site, rows):
    file = SimpleUploadedFile("fleet.xlsx", as_xlsx(rows))
    return client.post(url("site-exchange", site), {"file": file}, follow=True)


def answer(client, page, **fields):
    return client.post(page.request["PATH_INFO"], form_values(page) | fields)


def errors(page):
    rows = main_of(page).xpath("//section[@id='errors']//tbody/tr")
    return [(row[0].text, row[2].text) for row in rows]


@pytest.mark.parametrize(
    ("parts", "key"),
    [
        (("Мощность двиг., кВт",), "rated_power_kw"),
        (("Кол-во цил.",), "cylinders"),
        (("Выхлопная труба", "H, м"), "height_m"),
        (("Выхлопная труба", "Ду, мм"), "diameter_m"),
        (("Год капремонта",), "overhauls"),
        (("Страна-производитель",), ""),  # a country is no ground for the foreign reduction
    ],
)
def test_short_headings(parts, key):
    assert recognise(parts).key == key


def test_pipes_with_no_numbers_become_new_stacks_once(owner_client, site):
    rows = [[*HEAD, "Высота трубы, м"], ["a", 30, 4.5], ["b", 30], ["c", 30, 6]]
    answer(owner_client, preview(owner_client, site, rows), action="confirm")
    added = site.engines.filter(number__in=["a", "b", "c"])
    assert list(added.values_list("stack__number", "stack__height_m")) == [
        ("0002", Decimal("4.5")),
        (None, None),
        ("0003", 6),
    ]
    assert "already has everything" in text_of(preview(owner_client, site, rows))


@pytest.mark.parametrize(("choice", "day"), [("first", (1, 1)), ("last", (12, 31))])
def test_the_day_of_a_bare_year_is_asked(owner_client, site, choice, day):
    page = preview(
        owner_client, site, [[*HEAD, "Капремонт"], ["a", 30, 2021], ["b", 30, "2018 г."]]
    )
    assert [rows for rows, _ in errors(page)] == ["2–3"]
    page = answer(owner_client, page, action="check", day_of_bare_year=choice)
    answer(owner_client, page, action="confirm")
    assert [each.date for each in Overhaul.objects.all()] == [date(2018, *day), date(2021, *day)]


def test_a_missing_power_column_is_one_line(owner_client, site):
    site.engines.all().delete()
    rows = [["Инв. №", "Марка", "Сила"], [1, "x", 30], [2, "x", 30], [], [3, "x", 30]]
    assert errors(preview(owner_client, site, rows)) == [
        ("2–3, 5", "No column was understood as the rated power.")
    ]
