"""Invented files, one for each way in which a plant's table was once misread."""

import os
import subprocess
import sys

import pytest

from calculations.method.site import calculate
from tests.cases import DATA

from .files import fleet, read, refusals

pytestmark = pytest.mark.django_db

FAULTS = DATA / "sheet-faults"
TWO = [("1", 100, 40), ("2", 200, 80)]
READ = {
    "total-as-engine.csv": [("1", 100, 41.5), ("2", 200, 83)],
    "month-rows.csv": [("1", 200, 0.6)],
    "month-columns.xlsx": [("1", 100, 36), ("2", 200, 78)],
    "plan-for-fact.xlsx": [("1", 100, 71), ("2", 200, 139)],
    "not-the-fuel.xlsx": [("1", 100, 58), ("2", 200, 131)],
    "generator-power.xlsx": [("1", 176.5197, 40), ("2", 77.22736875, 12)],
    "station-power.xlsx": [("1", 100, 40), ("2", 200, 50), ("3", 200, 60)],
    "footnote-digit.xlsx": [("1", 200, 24), ("2", 100, 18)],
    "unit-in-format.xlsx": [("1", 400, 75), ("2", 400, 0.35)],
    "first-row-lost.csv": [("1", 12, 5), ("2", 100, 14)],
    "header-row.xlsx": [*TWO, ("3", 60, 9), ("4", 30, 3)],
    "title-year.csv": [("1", 100, None)],
    "false-second-table.csv": [("Gen 1", 250, 61), ("Gen 2", 400, 120)],
    "doubled-cell.xlsx": [("1", 60, 40), ("2", 200, 80)],
    "usual-headings.csv": TWO,
    "excel95-cyrillic.xls": TWO,
    "markup-as-xls.xls": TWO,
    "time-cell.xlsx": TWO,
    "lax-xlsx.xlsx": TWO,
    "word-table.docx": TWO,
}
THREE_OF_100 = [(f"1/{unit}", 100, 40) for unit in (1, 2, 3)]
# What the refusal names, the answers, and the fleet that they give.
ASKED = {
    "station-row.xlsx": (
        ["row 2: ", "rows 3–4", "row 5: ", "rows 6–7"],
        ["sum-2=skip", "sum-5=skip"],
        [("1.1", 100, 40), ("1.2", 200, 80), ("2.1", 60, 15), ("2.2", 30, 6)],
    ),
    "part-year.xlsx": (["март"], ["period=title"], [("1", 100, 4.6), ("2", 200, 15.2)]),
    "count-column.csv": (
        ["row 2", ": 3"],
        ["count-2=fuel-shared"],
        [*THREE_OF_100, ("2", 200, 90)],
    ),
    "count-in-text.csv": (
        ["row 2", "3 шт."],
        ["count-2=fuel-shared"],
        [*THREE_OF_100, ("2", 60, 9)],
    ),
    "same-number.csv": (
        ["row 6", "row 3", "Ягодный", "Туманный"],
        ["places=apart"],
        [("1 (п. Ягодный)", 100, 36), ("2 (п. Ягодный)", 60, 14), ("1 (п. Туманный)", 100, 36)],
    ),
    "number-spelling.csv": (["ДГ-1", "ДГ 1"], ["spelling-3=same"], [("ДГ-1", 100, 41)]),
    "not-diesel.csv": (["row 3", "уголь"], ["kind-3=skip"], TWO[:1]),
    "struck-row.xlsx": (["row 3", "struck"], ["struck-3=skip"], [TWO[0], ("3", 60, 9)]),
}


def content(name):
    return (FAULTS / name).read_bytes()


@pytest.mark.parametrize("name", READ)
def test_read_with_no_question(name):
    assert fleet(content(name)) == READ[name]


@pytest.mark.parametrize("name", ASKED)
def test_refused_by_name_until_answered(name):
    named, answers, expected = ASKED[name]
    refusal = " ".join(refusals(content(name)))
    options = [f"--answer {answer.partition('=')[0]}=" for answer in answers]
    assert [each for each in named + options if each not in refusal] == []
    assert fleet(content(name), *answers) == expected


@pytest.mark.parametrize("name", ["not-the-stack.xlsx", "not-an-overhaul.xlsx"])
def test_a_column_of_something_else_is_left_out(name):
    plant = read(content(name)).plant
    assert fleet(content(name)) == TWO
    assert plant.stacks == () and [engine.overhauls for engine in plant.engines] == [(), ()]


@pytest.mark.parametrize(
    ("name", "answers", "code"),
    [
        ("fuel-too-low.csv", [], "fuel-too-little"),
        ("mode-order.json", [], "test-mode-off-load"),
        ("test-magnitude.json", [], "test-rate-too-low"),
        ("part-year.xlsx", ["period=title"], "fuel-part-year"),
    ],
)
def test_what_is_read_rightly_but_cannot_be_right_is_a_finding(reference, name, answers, code):
    result = calculate(read(content(name), *answers).plant, reference, 2025)
    assert code in [finding.code for finding in result.findings]


def test_a_sign_that_the_code_page_lacks_reaches_a_pipe_whole(tmp_path):
    environment = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
    environment |= {
        "PYTHONIOENCODING": "cp1251",
        "DIESEL_INVENTORY_HOME": str(tmp_path),
        "DJANGO_SETTINGS_MODULE": "inventory.config.settings",
    }
    command = ["-m", "inventory", "calculate", FAULTS / "output-encoding.xlsx", "--year", "2025"]
    output = subprocess.check_output([sys.executable, *command], env=environment)
    assert "Агрегат 6Ч 15×18" in output.decode("utf-8")
