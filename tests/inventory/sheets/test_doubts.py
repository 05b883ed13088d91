"""A doubt that would change a figure is asked, and each answer does what it says."""

from decimal import Decimal

import pytest
from django.utils import translation

from inventory.exchange.sheets.columns import COLUMNS
from inventory.exchange.sheets.headings import recognise

from .files import as_xlsx, engines, fleet, read, refusals
from .tables import Table, xlsx_file

pytestmark = pytest.mark.django_db

HEAD = ["№", "Наименование", "Мощность, кВт", "Расход топлива 2025, т"]
ONE, TWO = [1, "АД", 100, 40], [2, "АД", 200, 85]
BOTH = [("1", 100, 40), ("2", 200, 85)]


def beside(heading, *values):
    return [[*HEAD, heading], [*ONE, values[0]], [*TWO, values[-1]]]


def instead(index, heading):
    return [[*HEAD[:index], heading, *HEAD[index + 1 :]], ONE, TWO]


def after(*rows):
    return [HEAD, ONE, TWO, *rows]


def merged_power(table):
    return xlsx_file(Table(table, [(1, 2, 2, 2)]))


ASKED = {
    "leftover": (instead(3, "Расход топлива на прогрев, т"), "D=fuel", BOTH),
    "unknown-word": (instead(3, "Солярка, т"), "D=fuel", BOTH),
    "leftover-beside-ours": (beside("Расход топлива котельной, т", 7), "E=skip", BOTH),
    "running-total": (instead(3, "Расход топлива с начала года, т"), "D=fuel", BOTH),
    "only-a-plan": (
        instead(3, "Плановый расход топлива, т"),
        "D=skip",
        [("1", 100, None), ("2", 200, None)],
    ),
    "only-the-generator": (instead(2, "Мощность генератора, кВт"), "C=rated_power_kw", BOTH),
    "two-candidates": (
        beside("Номинальная мощность, кВт", 90),
        "rival-C=other",
        [("1", 90, 40), ("2", 90, 85)],
    ),
    "heading-above-a-gap": ([["", "", "", "Смазки"], [], *instead(3, "Расход, т")], "D=fuel", BOTH),
    "word-under-a-heading": ([HEAD, ["", "", "", "в среднем"], ONE, TWO], "D=fuel", BOTH),
    "figures-with-no-heading": (beside("", 7), "E=skip", BOTH),
    "beside-a-width": ([[*HEAD, "Ширина, м", "Высота, м"], [*ONE, 1, 2], TWO], "F=skip", BOTH),
    "label-and-value": ([["Период", "март 2025"], *after()], "period=title", BOTH),
    "some-days": ([["Расход за 10 дней"], *after()], "period=3-3", BOTH),
    "note-below": (after(["Примечание: данные за январь-июнь"]), "period=title", BOTH),
    "unit-in-a-note": (after(["* расход указан в литрах"]), "unit-D=t", BOTH),
    "note-in-a-row": (
        [[*instead(3, "Расход топлива, т")[0], "Примечание"], ONE, [*TWO, "за 2024 год"]],
        "note-3=period",
        [BOTH[0], ("2", 200, None)],
    ),
    "weeks": (beside("Неделя", 12), "period=3-3", BOTH),
    "station-by-name": ([HEAD, [9, "ДЭС Ольховое", 310, 125], ONE, TWO], "sum-2=skip", BOTH),
    "two-models": (after([3, "АД-100 + АД-60", 160, 9]), "count-4=skip", BOTH),
    "no-number": (
        [HEAD, *[["б/н", "АД", 30, 2]] * 2],
        "repeat=apart",
        [("б/н/1", 30, 2), ("б/н/2", 30, 2)],
    ),
    "plan-in-title": ([["План на 2025 год"], *after()], "title=fuel", BOTH),
    "oil-in-title": ([["Учёт масла"], *instead(3, "Расход, т")], "title=fuel", BOTH),
    "some-month": (instead(3, "Расход топлива за месяц, т"), "period=5-5", BOTH),
    "as-of-a-day": ([["По состоянию на 01.10.2025"], *after()], "period=1-9", BOTH),
    "a-season": ([["Отопительный сезон 2024/2025"], *after()], "period=1-12", BOTH),
    "months-under-a-strange-heading": (beside("Когда", "март"), "E=month", BOTH),
    "one-date-each": (beside("Дата", "05.03.2025"), "dates=other", BOTH),
    "sum-below": (after([3, "ДЭС", 300, 125]), "sum-4=skip", BOTH),
    "sum-by-chance": (after([3, "АД", 300, 125]), "sum-4=engine", [*BOTH, ("3", 300, 125)]),
    "total-in-a-note": (beside("Примечание", "", "всего по цеху"), "sum-3=skip", BOTH[:1]),
    "part-of-a-row": (after([3, "в т.ч. на прогрев", 200, 5]), "sum-4=skip", BOTH),
    "station-of-one": (
        after([3, "ДЭС", 60, 9], ["3.1", "АД", 60, 9]),
        "sum-4=skip",
        [*BOTH, ("3.1", 60, 9)],
    ),
    "times": ([HEAD, [1, "АД", "2×100", 40]], "count-2=each", [("1/1", 100, 40), ("1/2", 100, 40)]),
    "range": (
        after(["3-4", "АД", 90, 9]),
        "count-4=shared",
        [*BOTH, ("3-4/1", 45, 4.5), ("3-4/2", 45, 4.5)],
    ),
    "none-of-them": (beside("Кол-во", 1, 0), "count-3=skip", BOTH[:1]),
    "turbine": (after([3, "Газотурбинная установка", 2500, 900]), "kind-4=skip", BOTH),
    "unknown-fuel": (beside("Топливо", "ДТ-З", "СПГ"), "kind-3=skip", BOTH[:1]),
    "under-a-subheading": (
        after(["Газопоршневые установки"], [3, "X", 50, 7]),
        "kind-5=skip",
        BOTH,
    ),
    "merged-power": (
        merged_power([HEAD, ONE, [2, "АД", "", 85]]),
        "merged-C2=shared",
        [("1", 50, 40), ("2", 50, 85)],
    ),
    "equal-log": ([HEAD, ONE, ONE, ONE], "repeat=add", [("1", 100, 120)]),
    "unequal-log": ([HEAD, ONE, [1, "АД", 100, 2]], "repeat-D=add", [("1", 100, 42)]),
    "unread-cell-differs": ([[*HEAD, "Акт"], [*ONE, "а"], [*ONE, "б"]], "repeat-E=once", BOTH[:1]),
    "one-number-two-engines": (
        [HEAD, ONE, [1, *TWO[1:]]],
        "repeat-C=apart",
        [("1/1", 100, 40), ("1/2", 200, 85)],
    ),
    "several-sites": (beside("Площадка", "Север", "Юг"), "site=Юг", BOTH[1:]),
    "row-above-the-headings": ([[7, "АД", 30, 2], [], *after()], "above=skip", BOTH),
}


@pytest.mark.parametrize("name", ASKED)
def test_asked_and_answered(name):
    table, answer, expected = ASKED[name]
    assert f"--answer {answer.partition('=')[0]}=" in " ".join(refusals(table))
    assert fleet(table, answer) == expected


CLEAN = {
    "oil": beside("Расход масла, кг", 410),
    "stock": beside("Остаток топлива, т", 3),
    "built": beside("Год выпуска", 2009),
    "installed": beside("Год установки", 2009),
    "serial-number": beside("Заводской №", 7781, 7782),
    "set-beside-engine": [
        [*instead(2, "Мощность двигателя, кВт")[0], "Мощность ДГУ, кВт"],
        [*ONE, 90],
        [*TWO, 180],
    ],
    "diesel": beside("Вид топлива", "ДТ", "дизельное зимнее"),
    "cylinder-size": beside("Модель", "6Ч 15×18", "Д-6Х"),
    "one-each": beside("Кол-во, шт.", 1),
    "at-a-boiler-house": beside("Примечание", "котельная", "масло М-10"),
    "approved": [
        ["Утверждаю «15» января 2026 г."],
        ["ДЭС-2000, ГОСТ Р 56163-2014"],
        *instead(3, "Расход топлива, т"),
    ],
    "title-in-second-column": [["", "Ведомость за 2025 год"], *after()],
    "labels-above": [["Организация", "Пример-Энерго"], *after()],
    "a-true-double": [HEAD, ONE, ONE, TWO],
    "stations-without-numbers": [HEAD, ["", "ДЭС Ольховое", 300, 125], ONE, TWO],
    "form-numbering": [HEAD, ["А", 1, 2, 3], ONE, TWO],
    "footnotes": [[*HEAD[:3], "Расход топлива 2025, т¹"], [1, "АД", "100*", "40²"], TWO],
}


@pytest.mark.parametrize("name", CLEAN)
def test_nothing_is_asked_without_a_doubt(name):
    assert fleet(CLEAN[name]) == BOTH


def test_row_numbers_of_a_log_are_not_engines():
    head = ["№ п/п", "Наименование", "Мощность, кВт", "Месяц", "Расход топлива, т"]
    log = [head, [1, "ДГ-1", 100, "январь", 3], [2, "ДГ-1", 100, "февраль", 4]]
    assert "only count the rows" in refusals(log)[0]
    assert fleet(log, "A=skip", "B=number") == [("ДГ-1", 100, 7)]


def test_headings_are_picked_and_rows_left_out():
    table = [["Что", "Сколько"], ["Какой", "Сила", "Съел"], [1, 100, 40], [2, 5, 5], [3, 200, 85]]
    answers = ["headings=2", "leave=4", "A=number", "B=rated_power_kw:kW", "C=fuel:t"]
    assert fleet(table, *answers) == [("1", 100, 40), ("3", 200, 85)]


@pytest.mark.parametrize("answer", ["count-9=each", "D=fule", "D=fuel:gallons"])
def test_a_mistyped_answer_is_refused(answer):
    assert refusals(after(), answer) == [f"--answer {answer} answers no question about this file."]


def test_hours_between_overhauls_are_no_date():
    assert "looks like hours" in refusals(beside("Капремонт", 40000))[0]


def test_a_long_wide_list_of_generators():
    extra = [f"Code {letter}" for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ"]
    head = ["Plant Name", "Generator ID", "Technology", "Nameplate Capacity (MW)", *extra]
    kinds = ["Petroleum Liquids", "Petroleum Liquids", "Combustion Turbine"]
    rows = [
        [f"Plant {n // 3}", n % 3 + 1, kinds[n % 3], 1.5, "No", 2014, *["x"] * (n % 24)]
        for n in range(60)
    ]
    content = as_xlsx([["Generator data"], head, *rows])
    asked = " ".join(refusals(content))
    assert "--answer kind-5=" in asked and "--answer places=" in asked
    found = fleet(content, "kind-5=skip", "places=apart")
    assert (len(found), found[2]) == (40, ("1 (Plant 1)", 1500, None))


@pytest.mark.parametrize("language", ["en", "ru"])
def test_every_label_of_a_field_is_a_known_heading(language):
    with translation.override(language):
        labels = {key: str(column.field.verbose_name) for key, column in COLUMNS.items()}
    labels.pop("stack_name")  # “name” alone is the engine's
    assert {key: recognise((label,)).key for key, label in labels.items()} == {k: k for k in labels}


@pytest.mark.parametrize(
    ("unit", "fuel", "stored_unit"),
    [
        *((unit, "2.5", "t") for unit in ("т", "тонн", "т/год", "t")),
        *((unit, "2.5", "kg") for unit in ("кг", "kg")),
        *((unit, "2.5", "l") for unit in ("л", "литров", "l")),
        *((unit, "2500", "l") for unit in ("м3", "м³", "куб. м", "тыс. л", "m3")),
        *((unit, "2500", "t") for unit in ("тыс. т", "тыс. тонн", "kt")),
    ],
)
def test_every_unit_of_fuel(unit, fuel, stored_unit):
    head = ["№", "Мощность, кВт", "Плотность, кг/л"]
    for heading, cell in ((f"Расход топлива, {unit}", "2,5"), ("Расход топлива", f"2,5 {unit}")):
        [record] = engines([[*head, heading], [1, 100, "0,84", cell]])[0].years
        assert (record.fuel, record.fuel_unit) == (Decimal(fuel), stored_unit)


@pytest.mark.parametrize(
    ("unit", "flow_m3_s"),
    [
        ("м3/с", 18),
        ("м³/с", 18),
        ("м3/мин", 0.3),
        ("m3/min", 0.3),
        ("м3/ч", 0.005),
        ("m³/h", 0.005),
    ],
)
def test_every_unit_of_flow(unit, flow_m3_s):
    assert float(engines(beside(f"Расход ОГ, {unit}", 18))[0].exhaust_flow_m3_s) == flow_m3_s


@pytest.mark.parametrize(
    ("heading", "typed", "name", "value"),
    [
        ("Эксплуатационная мощность, Вт", 90000, "operating_power_kw", 90),
        ("Эксплуатационная мощность, bhp", 100, "operating_power_kw", 74.5699872),
        ("Удельный расход, кг/кВт·ч", "0,22", "specific_fuel_g_kwh", 220),
        ("Удельный расход, г/л.с.·ч", 170, "specific_fuel_g_kwh", 231.1357),
        ("Наибольшая длительность пуска, ч", "0,25", "longest_run_min", 15),
    ],
)
def test_the_other_units(heading, typed, name, value):
    assert float(getattr(engines(beside(heading, typed))[0], name)) == pytest.approx(value, 1e-6)


def test_a_column_that_was_outranked_is_named():
    assert "Column E (Мощность ДГУ, кВт) is left out." in read(CLEAN["set-beside-engine"]).notices
