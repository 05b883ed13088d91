"""Fuel by month, quarter or run, laid over what the site has."""

import datetime
from decimal import Decimal

import pytest
from django.urls import reverse

from inventory.exchange.sheets._periods import read_period
from inventory.snapshot import load_plant

from .files import as_xlsx, engines, read, refusals
from .tables import workbook

pytestmark = pytest.mark.django_db

ENGINE = ["№", "Мощность, кВт"]
FUEL = "Расход топлива, т"
LOG = ["№", "Год", "Месяц", FUEL, "Наработка, ч"]


def periods(record):
    return [(p.from_month, p.to_month, float(p.fuel), p.hours) for p in record.periods]


def stored(site):
    return load_plant(site).engines[0].record_for(2025)


@pytest.mark.parametrize(
    ("text", "months"),
    [
        ("за март 2025г.", (3, 3)),
        ("янв.-мар. 2025", (1, 3)),
        ("мар.25", (3, 3)),
        ("май 2\u00a0025", (5, 5)),
        ("03.2025", (3, 3)),
        ("2025-11", (11, 11)),
        ("за II квартал 2025 года", (4, 6)),
        ("4кв2025", (10, 12)),
        ("Q3 2025", (7, 9)),
        ("второе полугодие 2025", (7, 12)),
        ("за 9 месяцев 2025", (1, 9)),
        ("с 1 по 28 февраля 2025 г.", (2, 2)),
        ("с 01.04.2025 по 01.07.2025", (4, 6)),
        ("ВЛ 0,4 кВ, 2025", None),
    ],
)
def test_a_period_is_read_whole(text, months):
    period, _ = read_period(text)
    assert (period.year, period.months, period.unclear) == (2025, months, False)


@pytest.mark.parametrize(
    "text",
    ["с 10.03.2025 по 20.03.2025", "ноябрь 2024 - март 2025", "январь и март", "на 01.10.2025"],
)
def test_what_is_not_whole_months_of_one_year_is_unclear(text):
    assert read_period(text)[0].unclear


def day(month, number):
    return datetime.date(2025, month, number)


LAYOUTS = {
    "rows": [[*ENGINE, "Месяц", FUEL], [1, 100, "Январь", 3], [1, 100, 2, 4]],
    "columns": [[*ENGINE, "янв 2025, т", "фев 2025, т"], [1, 100, 3, 4]],
    "dates-as-headings": [[*ENGINE, FUEL], ["", "", day(1, 1), day(2, 1)], [1, 100, 3, 4]],
    "numbered-months": [[*ENGINE, FUEL], ["", "", *range(1, 13)], [1, 100, 3, 4]],
    "unit-in-title": [
        ["Расход топлива за 2025 год, т"],
        [*ENGINE, "январь", "февраль"],
        [1, 100, 3, 4],
    ],
    "subtotals": [
        [*ENGINE, FUEL],
        ["", "", "январь", "февраль", "март", "I кв.", "апрель", "II кв.", "Итого"],
        [1, 100, 3, 4, "", 7, "", 0, 7],
    ],
    "subheadings": [[*ENGINE, FUEL], ["Январь 2025"], [1, 100, 3], ["Февраль"], [1, 100, 4]],
    "runs": [
        [*ENGINE, "Дата", FUEL],
        [1, 100, day(1, 9), 1.5],
        [1, 100, "23.01.2025", 1.5],
        [1, 100, day(2, 6), 4],
    ],
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts_of_months(name):
    [record] = engines(as_xlsx(LAYOUTS[name]))[0].years
    assert (record.year, record.fuel, periods(record)) == (
        2025,
        7,
        [(1, 1, 3, None), (2, 2, 4, None)],
    )


def test_numbered_quarters():
    table = [
        [*ENGINE, "Расход топлива по кварталам, т", "", ""],
        ["", "", 1, 2, 3],
        [1, 100, 9, 3, 4],
    ]
    assert periods(engines(table)[0].years[0]) == [
        (1, 3, 9, None),
        (4, 6, 3, None),
        (7, 9, 4, None),
    ]


def test_a_winter_is_not_folded_into_one_year():
    across = [[*ENGINE, "декабрь, т", "январь, т"], [1, 100, 3, 4]]
    down = [[*ENGINE, "Месяц", FUEL], [1, 100, 12, 3], [1, 100, 1, 4]]
    for table in (across, down):
        assert "January follows December" in refusals(table)[0]


def test_a_sheet_for_each_month():
    sheets = {
        name: [[*ENGINE, FUEL], [1, 100, t]] for name, t in (("Май 2025", 3), ("Июнь 2025", 4))
    }
    [record] = engines(workbook(sheets), "period=title")[0].years
    assert periods(record) == [(5, 5, 3, None), (6, 6, 4, None)]


def test_two_sheets_cannot_both_give_one_period():
    content = workbook({name: [[*ENGINE, FUEL], [1, 100, 3]] for name in ("Цех 1", "Цех 2")})
    with pytest.raises(Exception, match="“Цех 1” has this engine's fuel for the same period"):
        read(content, sheet="*")


def test_a_total_that_is_not_the_sum_is_asked_about():
    table = [[*ENGINE, FUEL, "", ""], ["", "", "январь", "февраль", "Итого"], [1, 100, 3, 4, 70]]
    assert "which is 7." in refusals(table)[0]
    assert [engines(table, f"total={a}")[0].years[0].fuel for a in ("months", "total")] == [7, 70]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ([1, 100, "", 4, ""], "month or date is missing"),
        ([1, 100, "весна", 4, ""], "not a month"),
        ([1, 100, "март-апрель", 4, ""], "overlaps"),
        ([1, 100, "май", "", 20], "hours for May, but no fuel"),
        ([1, 100, "май", 4, 800], "only 744 hours"),
        ([1, 100, "май", -4, ""], "negative"),
    ],
)
def test_refused_by_its_row(row, cause):
    [message] = refusals([[*ENGINE, *LOG[2:]], [1, 100, "февраль-март", 3, ""], row])
    assert message.startswith("row 3") and cause in message


def test_each_month_keeps_its_own_density():
    head = [*ENGINE, "Месяц", "Расход топлива, л", "Плотность, кг/л"]
    [record] = engines([head, [1, 100, 1, 1000, "0,86"], [1, 100, 7, 2000, "0,82"]])[0].years
    assert (record.fuel_unit, periods(record)) == ("t", [(1, 1, 0.86, None), (7, 7, 1.64, None)])


@pytest.fixture
def logged(importer):
    importer.run([ENGINE, [1, 100]])
    importer.run([LOG, [1, 2025, "I квартал", 9, 300], [1, 2025, "апрель", 2, 80]])
    return importer


def test_a_month_is_added_or_replaced_and_nothing_else_moves(logged, site):
    logged.run(
        [[*LOG[:3], "Расход топлива, кг", LOG[4]], [1, 2025, 4, 2500, ""], [1, 2025, 5, 1000, 40]]
    )
    record = stored(site)
    assert periods(record) == [(1, 3, 9, 300), (4, 4, 2.5, 80), (5, 5, 1, 40)]
    assert (record.fuel, record.fuel_unit, record.hours) == (Decimal("12.5"), "t", 420)


def test_a_month_without_hours_leaves_the_years_unknown(logged, site):
    logged.run([LOG, [1, 2025, 5, 1, ""]])
    assert (stored(site).fuel, stored(site).hours) == (12, None)


@pytest.mark.parametrize(
    ("month", "name", "answer", "fuel", "count"),
    [
        ("март", "stored-period", "replace", 7, 2),
        ("март", "stored-period", "keep", 11, 2),
        ("год", "stored-months", "replace", 5, 0),
    ],
)
def test_what_would_hide_stored_months_is_asked(logged, site, month, name, answer, fuel, count):
    table = [LOG, [1, 2025, month, 5, ""]]
    assert [question.name for question in logged.upload(table)["doubts"]] == [name]
    logged.run(table, **{f"answer-{name}": answer})
    assert (stored(site).fuel, len(stored(site).periods)) == (fuel, count)


@pytest.mark.parametrize(
    ("answer", "expected"),
    [("replace", [(3, 3, 5, None)]), ("before", [(1, 2, 8, None), (3, 3, 5, None)]), ("keep", [])],
)
def test_a_year_stored_as_one_amount_is_asked_about_every_time(importer, site, answer, expected):
    importer.run([[*ENGINE, "Год", FUEL], [1, 100, 2025, 8], [1, 100, 2024, 8]])
    importer.run([LOG, [1, 2025, "март", 5, ""]], **{"answer-stored-year": answer})
    assert periods(stored(site)) == expected
    assert importer.upload([LOG, [1, 2024, "март", 5, ""]])["open_count"] == 1


@pytest.mark.parametrize("language", ["en", "ru"])
def test_months_are_exported_and_come_back_the_same(logged, site, language):
    logged.run([LOG, [1, 2025, 5, 1, ""], [1, 2025, "год", "", 500], [1, 2024, "год", 30, 900]])
    address = reverse("sheet-export", args=[site.pk])
    content = logged.client.get(address, headers={"Accept-Language": language}).getvalue()
    assert (stored(site).hours, len(stored(site).periods)) == (500, 3)
    assert engines(content) == load_plant(site).engines
    assert not logged.upload(content)["has_changes"] and not logged.page.context["error_count"]
    assert not logged.page.context["notices"]  # not even of the sheet of instructions
