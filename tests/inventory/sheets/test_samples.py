"""The samples, as they are and as people would save them again."""

import csv
import io
import json
import re

import pytest
from django.core.management import CommandError, call_command

from .files import (
    EXPECTED,
    SAMPLES,
    as_csv,
    as_ods,
    as_xls,
    as_xlsx,
    assert_fleet_totals,
    fleet_rows,
    read,
    refusals,
    sample,
    typed_fleet_rows,
)

pytestmark = pytest.mark.django_db

ENGLISH = (
    "Engine number;Name;Stack number;Rated power, kW;Speed, rpm;Cylinders;Group;Foreign reduction;"
    "Overhaul date;Specific fuel consumption, g/kWh;Stack height, m;Stack diameter, m;Year;"
    "Fuel, t;Hours"
)
KEYS = (
    "number;name;stack;rated_power_kw;speed_rpm;cylinders;group;foreign_reduction;overhauls;"
    "specific_fuel_g_kwh;height_m;diameter_m;year;fuel;hours"
)
HEAD, *BODY = fleet_rows()
BLANK = [""] * len(HEAD)


def assert_same_as_plain(content):
    plant = read(content).plant
    assert_fleet_totals(plant)
    assert plant == read(sample("fleet.csv")).plant


@pytest.fixture
def calculate_command(monkeypatch):
    monkeypatch.setattr("inventory.management.base.prepare", lambda: None)

    def run(path, *options):
        out, err = io.StringIO(), io.StringIO()
        call_command("calculate", path, "--year=2025", "--json", *options, stdout=out, stderr=err)
        return json.loads(out.getvalue()), err.getvalue()

    return run


@pytest.mark.parametrize("name", ["fleet.csv", "fleet-excel-1251.csv", "fleet-years-across.xlsx"])
def test_each_fleet_sample_gives_the_expected_totals(calculate_command, name):
    results, _ = calculate_command(SAMPLES / name)
    assert results["totals"] == {c: pytest.approx(t, 1e-9) for c, t in EXPECTED["totals"].items()}


def test_a_column_that_was_not_understood_is_listed(calculate_command):
    _, notices = calculate_command(SAMPLES / "fleet-years-across.xlsx")
    assert "Column L (Примечание) was not understood" in notices


def test_all_four_errors_come_at_once():
    places = [message.partition(" (")[0] for message in refusals(sample("bad-four-errors.csv"))]
    assert places == ["row 2, column D", "row 3, column N", "row 4, column I", "row 6, column N"]


def test_kva_is_refused_with_the_reason(calculate_command):
    with pytest.raises(CommandError, match=r"bad-kva\.csv: row 1, column D .* apparent power"):
        calculate_command(SAMPLES / "bad-kva.csv")


def test_of_two_sheets_with_engines_one_must_be_chosen(calculate_command, tmp_path):
    def second(book, sheet):
        other = book.add_worksheet("Цех 2")
        other.write_row(0, 0, HEAD)
        other.write_row(1, 0, BODY[2])

    path = tmp_path / "two.xlsx"
    path.write_bytes(as_xlsx(typed_fleet_rows(), second))
    with pytest.raises(CommandError, match="Several sheets list engines: “ДГУ”, “Цех 2”"):
        calculate_command(path)
    results, _ = calculate_command(path, "--sheet", "Цех 2")
    assert [engine["number"] for engine in results["engines"]] == ["3"]


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"]
)
def test_encodings_and_delimiters(encoding, delimiter):
    assert_same_as_plain(as_csv([HEAD, *BODY], delimiter, encoding))


@pytest.mark.parametrize("save", [as_xlsx, as_xls, as_ods])
def test_workbook_formats(save):
    assert_same_as_plain(save(typed_fleet_rows()))


@pytest.mark.parametrize("options", [{"date_1904": True}, {"constant_memory": True}])
def test_xlsx_with_mac_dates_or_inline_text(options):
    assert_same_as_plain(as_xlsx(typed_fleet_rows(), **options))


def test_quotes_old_line_ends_and_a_separator_line():
    content = as_csv([HEAD, *BODY], quoting=csv.QUOTE_ALL, lineterminator="\r")
    assert_same_as_plain(b"sep=;\r" + content)


def respelt(pattern, replacement):
    return [HEAD, *([re.sub(pattern, replacement, text) for text in row] for row in BODY)]


def two_level_heading():
    names, _, units = zip(*(heading.partition(", ") for heading in HEAD), strict=True)
    return [names, units, range(1, len(HEAD) + 1), *BODY]


LAYOUTS = {
    "english": [ENGLISH.split(";"), *BODY],
    "keys": [KEYS.split(";"), *BODY],
    "capitals": [[heading.upper() for heading in HEAD], *BODY],
    "broken-lines": [[heading.replace(" ", "\n ") for heading in HEAD], *BODY],
    "no-spaces": [[heading.replace(" ", "") for heading in HEAD], *BODY],
    "brackets": [[re.sub(", (.*)", r" (\1)", heading) for heading in HEAD], *BODY],
    "reversed": [row[::-1] for row in (HEAD, *BODY)],
    "units-row": two_level_heading(),
    "remark-in-numbering": [[*HEAD, "Note"], [*range(1, len(HEAD) + 1), "seen"], *BODY],
    "repeated-headings": [HEAD, *BODY[:2], HEAD, *BODY[2:]],
    "repeated-units-row": [*two_level_heading()[:5], *two_level_heading()[:3], *BODY[2:]],
    "title-totals-signature": [
        ["Ведомость ДГУ за 2025 год"],
        BLANK,
        HEAD,
        ["Цех № 1"],
        *BODY[:2],
        ["", "Итого по цеху", *BLANK[:11], "143.95", "4320"],
        BLANK,
        *BODY[2:],
        ["5", "ВСЕГО:", "", "2220.5", *BLANK[:9], "1469.7", ""],
        ["Главный инженер", "", "", "________", "И. О. Фамилия"],
        ["15.01.2026"],
    ],
    "unlabelled-total": [HEAD, *BODY, [*BLANK[:13], "1469.7", "10620"]],
    "decimal-commas": respelt(r"^(\d+)\.(\d+)$", r"\1,\2"),
    "thousands-spaces": respelt(r"^([14-9])(\d{3}(\.\d+)?)$", "\\1\u00a0\\2"),
    "thousands-commas": respelt(r"^([14-9])(\d{3}(\.\d+)?)$", r"\1,\2"),
    "russian-dates": respelt(r"(\d{4})-(\d\d)-(\d\d)", r"\3.\2.\1 г."),
    "short-years": respelt(r"20(\d\d)-(\d\d)-(\d\d)", r"\3.\2.\1"),
    "dates-with-time": respelt(r"(\d{4}-\d\d-\d\d)", r"\1 00:00:00"),
    "plus-and-minus": respelt("^(да|нет)$", lambda word: "+" if word[0] == "да" else "−"),
    "true-and-false": respelt("^(да|нет)$", lambda w: "ИСТИНА" if w[0] == "да" else "ЛОЖЬ"),
}


@pytest.mark.parametrize("save", [as_csv, as_xlsx])
@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts_and_spellings(name, save):
    assert_same_as_plain(save(LAYOUTS[name]))


def test_zeros_kept_by_a_formula():
    assert_same_as_plain(as_csv(respelt(r"^(000\d)$", r'="\1"')))


@pytest.mark.parametrize("years", [["2024", "2025"], ["2024 г.", "2025 год"]])
def test_years_across_under_a_heading_whose_merge_was_lost(years):
    rows = [
        [*HEAD[:12], "Расход топлива, т", ""],
        [*BLANK[:12], *years],
        *([*row[:12], "1", row[13]] for row in BODY),
    ]
    plant = read(rows).plant
    assert_fleet_totals(plant)
    assert [engine.record_for(2024).fuel for engine in plant.engines] == [1] * 4
