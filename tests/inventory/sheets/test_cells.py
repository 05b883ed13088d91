"""What a cell or a heading is read as, and where the reader refuses to guess."""

import datetime
from datetime import date
from decimal import Decimal

import pytest
from django.utils import translation

from calculations.method.plant import EngineData, StackData, YearData
from inventory.exchange.sheets.columns import COLUMN_OF, COLUMNS
from inventory.exchange.sheets.headings import recognise
from inventory.records import own_fields

from .files import BRIEF, as_csv, as_ods, as_xls, as_xlsx, engines, read, refusals, with_sheet_xml

pytestmark = pytest.mark.django_db

ROW = [1, 30, 2025, 1.4]


def with_column(heading, *values):
    return [[*BRIEF, heading], *([n, 30, 2025, 5, v] for n, v in enumerate(values, start=1))]


def fuel_column(heading, *values):
    return [[*BRIEF[:3], heading], *([n, 30, 2025, v] for n, v in enumerate(values, start=1))]


def fuel_of(content):
    return [engine.years[0].fuel for engine in engines(content)]


def test_every_plain_key_has_a_column():
    plain = {
        (kind, name) for kind in (EngineData, StackData, YearData) for name in own_fields(kind)
    }
    tables = {
        (kind, name)
        for kind, name in plain
        if name in ("load_hours", "periods", "regimes", "earlier")
    }
    assert plain - tables - COLUMN_OF.keys() == {(StackData, "number")}


@pytest.mark.parametrize("column", COLUMNS.values(), ids=COLUMNS)
def test_each_name_of_a_column_means_that_column(column):
    names = [column.key, *filter(None, column.synonyms.replace("?", "").split("|"))]
    for language in ("en", "ru"):
        with translation.override(language):
            names.append(column.heading)
            for unit in column.units.all:
                assert recognise((f"{column.title}, {unit.label}",)).unit is unit
    assert {recognise((name,)).key for name in names} == {column.key}


@pytest.mark.parametrize(
    ("heading", "typed", "power_kw"),
    [
        ("Мощность, л.с.", "300", "220.649625"),
        ("Rated power (hp)", "100", "73.549875"),
        ("Мощность двигателя, МВт", "1,47", "1470"),
        ("Мощность", "30 кВт", "30"),
        ("Номинальная мощность, кВт", "40 л. с.", "29.41995"),
    ],
)
def test_power_units(heading, typed, power_kw):
    [engine] = engines([["№", heading], ["1", typed]])
    assert engine.rated_power_kw == Decimal(power_kw)


def test_millimetres_litres_and_kilograms_per_cubic_metre():
    head = [*BRIEF[:2], "ИЗАВ", "Диаметр трубы, мм", "Расход топлива 2025, л", "Плотность, кг/м³"]
    plant = read([head, [1, 30, 7, 250, 1000, 840]]).plant
    assert plant.stacks == (StackData(number="0007", diameter_m=Decimal("0.25")),)
    assert plant.engines[0].years == (
        YearData(year=2025, fuel=1000, fuel_unit="l", density_kg_l=Decimal("0.84")),
    )


def test_kva_beside_kilowatts_is_left_out():
    site_file = read(with_column("Мощность, кВ·А", 37.5))
    assert site_file.plant.engines[0].rated_power_kw == 30
    assert "Column E (Мощность, кВ·А)" in site_file.notices[0]


@pytest.mark.parametrize(
    ("delimiter", "values", "read_as"),
    [
        (";", ["1,250"], "1.25"),
        (",", ["1.250"], "1.25"),
        ("\t", ["1,250", "3,5"], "1.25"),
        (",", ["1,250", "2,000.5"], "1250"),
        (";", ["1.250", "2.000,5"], "1250"),
    ],
)
def test_the_rest_of_the_file_settles_three_digits_after_a_sign(delimiter, values, read_as):
    assert fuel_of(as_csv(fuel_column("Fuel, t", *values), delimiter))[0] == Decimal(read_as)


@pytest.mark.parametrize(
    ("delimiter", "values"),
    [("\t", ["1,250"]), (",", ["1,250"]), (";", ["1.250", "3,5"]), (";", ["1,250", "3.5"])],
)
def test_or_else_they_are_refused(delimiter, values):
    [message] = refusals(as_csv(fuel_column("Fuel, t", *values), delimiter))
    assert message.startswith("row 2, column D") and "can be read two ways" in message


@pytest.mark.parametrize(
    ("values", "day"),
    [
        (["01/02/2024", "13/02/2024"], date(2024, 2, 1)),
        (["01/02/2024", "2/13/2024"], date(2024, 1, 2)),
        (["«1» февраля 2024 г."], date(2024, 2, 1)),
        (["01-Feb-24"], date(2024, 2, 1)),
        (["Feb 1, 2024"], date(2024, 2, 1)),
        (["01.02.98"], date(1998, 2, 1)),
        (["45323"], date(2024, 2, 1)),  # 45292 is 1 January 2024
        (["01.02.2024; 05.06.2010"], date(2010, 6, 5)),
    ],
)
def test_dates(values, day):
    assert engines(with_column("Дата капремонта", *values))[0].overhauls[0] == day


def test_wide_digits_are_the_same_number():
    assert engines([BRIEF, ["１２", *ROW[1:]]])[0].number == "12"


def test_binary_noise_is_dropped():
    assert fuel_of(as_xlsx([BRIEF, [1, 30, 2025, 1.3999999999999997]])) == [Decimal("1.4")]
    assert fuel_of([BRIEF, [1, 30, 2025, "1.3999999999999999"]]) == [Decimal("1.4")]


def test_percent_and_duration_formats_are_read_as_shown():
    def formats(book, sheet):
        sheet.write(1, 4, 0.95, book.add_format({"num_format": "0%"}))
        sheet.write(1, 5, 1.5, book.add_format({"num_format": "[h]:mm"}))

    [engine] = engines(as_xlsx([[*BRIEF, "cleaning_coverage_pct", "Hours"], ROW], formats))
    assert (engine.years[0].cleaning_coverage_pct, engine.years[0].hours) == (95, 36)


@pytest.mark.parametrize(("power_kw", "group"), [(220, "Б"), (1470, "В")])
def test_latin_b_is_the_group_that_the_power_allows(power_kw, group):
    assert engines([[*BRIEF[:2], "Группа"], [1, power_kw, "b"]])[0].group == group


def test_zero_is_a_record_and_a_dash_is_none():
    found = engines(fuel_column("Расход топлива, т", "0", "—", ""))
    assert [[record.fuel for record in engine.years] for engine in found] == [[0], [], []]


def test_the_year_comes_from_the_title_before_the_command():
    rows = [BRIEF[:2] + BRIEF[3:], [1, 30, 5]]
    assert engines(rows)[0].years[0].year == 2025
    assert engines([["Расход топлива за 2023 год"], *rows])[0].years[0].year == 2023


def test_an_engine_merged_over_its_years():
    def merge(book, sheet):
        sheet.merge_range(1, 0, 2, 0, "ДГ-1")
        sheet.merge_range(1, 1, 2, 1, 30)

    [engine] = engines(as_xlsx([BRIEF, ["", "", 2024, 1], ["", "", 2025, 2]], merge))
    assert [(record.year, record.fuel) for record in engine.years] == [(2024, 1), (2025, 2)]


def test_a_hidden_row_is_read_and_named_and_a_hidden_total_is_not_read():
    def hide(book, sheet):
        sheet.set_row(2, None, None, {"hidden": True})
        sheet.set_row(3, None, None, {"hidden": True})

    site_file = read(as_xlsx([BRIEF, ROW, [2, 30, 2025, 1], ["Итого", 60, 2025, 2.4]], hide))
    assert [engine.number for engine in site_file.plant.engines] == ["1", "2"]
    assert site_file.notices == (
        "Hidden rows are imported too. Rows: 3.",
        "Totals are left out. Rows: 4.",
    )


def test_a_formula_gives_its_saved_result():
    content = as_xlsx([BRIEF, ROW], lambda book, sheet: sheet.write_formula(1, 3, "=2+5", None, 7))
    assert fuel_of(content) == [7]


def formula(result):
    return as_xlsx(
        [BRIEF, ROW], lambda book, sheet: sheet.write_formula(1, 3, "=1/0", None, result)
    )


def merged_fuel(book, sheet):
    sheet.merge_range(1, 3, 2, 3, 9)


ODS_ERROR = (
    b'<table:table-cell table:formula="of:=1/0" office:value-type="string" '
    b'calcext:value-type="error"><text:p>#DIV/0!</text:p></table:table-cell>'
)
REFUSED = {
    "xlsx-error": (formula("#DIV/0!"), "row 2, column D", "#DIV/0!"),
    "xls-error": (
        as_xls([BRIEF, ROW], lambda sheet: sheet.row(1).set_cell_error(3, "#REF!")),
        "row 2, column D",
        "#REF!",
    ),
    "ods-error": (as_ods([BRIEF, [*ROW[:3], ODS_ERROR]]), "row 2, column D", "#DIV/0!"),
    "error-as-a-name": (with_column("Наименование", "#ССЫЛКА!"), "row 2, column E", "error"),
    "unsaved-formula": (with_sheet_xml(formula(77), b"<v>77</v>", b"<v/>"), "row 2", "without its"),
    "never-calculated": (formula(0), "row 2, column D", "without its result"),
    "date-for-fuel": (as_xlsx([BRIEF, [*ROW[:3], date(2025, 4, 1)]]), "row 2, column D", "a date"),
    "date-for-fuel-as-text": (fuel_column("Fuel, t", "01.апр"), "row 2, column D", "is a date"),
    "date-for-number": (
        as_xlsx([BRIEF, [datetime.date(2025, 2, 1), *ROW[1:]]]),
        "row 2, column A",
        "is a date",
    ),
    "slashes": (with_column("Дата капремонта", "01/02/2024"), "row 2, column E", "month first"),
    "only-a-year": (with_column("Дата капремонта", "2018"), "row 2, column E", "not a full date"),
    "no-fuel-unit": (fuel_column("Расход топлива", 5, 6), "column D", "unit is not named"),
    "no-power-unit": ([["Номер ИВ", "Мощность"], [1, 30]], "column B", "unit is not named"),
    "hourly-fuel": (fuel_column("Расход топлива, л/ч", 5), "row 1, column D", "not a unit"),
    "thousands-word": (fuel_column("Fuel, t", "5 тыс."), "row 2, column D", "not a number"),
    "a-range": (fuel_column("Fuel, t", "5-7"), "row 2, column D", "not a number"),
    "kva-in-a-cell": ([BRIEF, [1, "37,5 кВА", 2025, 1]], "row 2, column B", "apparent power"),
    "no-density": (fuel_column("Расход топлива, л", 5), "row 2", "needs a density"),
    "latin-b": ([[*BRIEF[:2], "Группа"], [1, 736, "B"]], "row 2, column C", "Б or В"),
    "maybe": (with_column("Импорт", "частично"), "row 2, column E", "not one of"),
    "same-column-twice": (with_column("Fuel, kg", 5), "row 1, column E", "Column D means the same"),
    "two-powers": ([BRIEF, ROW, [1, 40, 2024, 1]], "row 3, column B", "Row 2 gives this engine"),
    "no-number": ([BRIEF, ROW, ["", 40, 2025, 1]], "row 3, column A", "no engine number"),
    "nan-for-number": ([BRIEF, ["NaN", 40, 2025, 1]], "row 2, column A", "no engine number"),
    "no-year": ([BRIEF, [1, 30, "", 1]], "row 2, column C", "year is missing"),
    "no-stack": (
        [[*BRIEF, "Высота трубы, м", "ИЗАВ"], [*ROW, 8, ""]],
        "row 2, column E",
        "Stack number",
    ),
    "merged-fuel": (as_xlsx([BRIEF, ROW[:3], [2, 30, 2025]], merged_fuel), "row 2", "merged"),
    "too-many-hours": (with_column("Hours", 8761), "row 2, column E", "only 8760 hours"),
    "bare-decimal-comma": (
        b"number,rated_power_kw,year,fuel\n1,30,2025,1,4\n",
        "row 2",
        "5 values under 4 headings",
    ),
    "cut-short": (
        b"number,rated_power_kw,year,fuel,hours\n1,30,2025,1,4\n2,30,2025,12",
        "row 3",
        "cut short",
    ),
    "open-quote": (b'number,name,rated_power_kw\n1,"A,30\n2,B,40\n', "Row 2", "quotation mark"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refused_with_its_place_and_cause(name):
    content, place, cause = REFUSED[name]
    [message] = [each for each in refusals(content) if "not understood" not in each]
    assert message.startswith(place) and cause in message


def test_january_is_not_taken_for_the_year():
    [engine] = engines([[*BRIEF, ""], ["", "", "", "январь", "февраль"], [*ROW, 2]])
    assert [(p.from_month, p.fuel) for p in engine.years[0].periods] == [
        (1, Decimal("1.4")),
        (2, 2),
    ]


def test_a_site_file_does_not_guess_at_a_quoted_number_either():
    document = b'{"format": "diesel-inventory/1", "site": {"name": "A"}, "engines": [%b]}'
    [message] = refusals(document % b'{"number": "1,250", "rated_power_kw": "1,250"}')
    assert "rated_power_kw: “1,250” can be read two ways" in message
