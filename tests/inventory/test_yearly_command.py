"""`yearly` and `report --kind` on the worked cases, and the official headings of the documents."""

import io
import json

import openpyxl
import pytest
from django.core.management import call_command
from django.utils import translation

from calculations.method._control import controlled
from calculations.method._declaration import SiteFee
from calculations.method.form_2tp import form_2tp
from calculations.method.site import calculate
from inventory.reports import _control, _fee_section
from inventory.reports.document import Span
from inventory.reports.form_2tp import _sections
from tests.cases import DATA, case_document, case_path
from tests.yearly import plant_of

pytestmark = pytest.mark.django_db

CASES = DATA / "cases" / "yearly"
EXPECTED = json.loads((CASES / "expected.json").read_bytes())


@pytest.fixture(autouse=True)
def _database_is_ready(monkeypatch):
    monkeypatch.setattr("inventory.management.base.prepare", lambda: None)


def run(command, path, *options, year=2025):
    printed = io.StringIO()
    call_command(command, str(path), "--year", str(year), *map(str, options), stdout=printed)
    return printed.getvalue()


@pytest.mark.parametrize("name", [name for name in EXPECTED if name != "about"])
def test_the_worked_cases(name):
    found, expected = json.loads(run("yearly", CASES / name, "--json")), EXPECTED[name]
    assert found["fee"]["total_rub"] == expected["fee"]["total_rub"]
    assert [row for row in expected["fee"]["rows"] if row not in found["fee"]["rows"]] == []
    form = expected.get("form_2tp", {})
    assert found["form_2tp"]["required"] == form.get("required", False)
    for row, columns in form.get("rows", {}).items():
        assert columns.items() <= found["form_2tp"]["rows"][row].items()


def test_missing_data_is_named_and_null():
    found = json.loads(run("yearly", CASES / "by-source.site.json", "--json", year=2026))
    assert "no fuel for 2026: engines 1, 2" in found["missing"][0]
    assert (found["fee"]["total_rub"], found["form_2tp"]["required"]) == (None, None)
    assert {row["rub"] for row in found["fee"]["rows"]} == {None}
    assert {v for row in found["form_2tp"]["rows"].values() for v in row.values()} == {None, 0.8}
    assert found["fee"]["advances"]["last-year"] == [293.22] * 3  # 1172.88 / 4


def test_it_prints_for_people():
    printed = " ".join(run("yearly", CASES / "by-source.site.json", "--language", "ru").split())
    assert "0,200000 0,100000 0,020000 1029,39" in printed
    assert "301 1: 2 2: 2 3: 0,800 4: 1,709" in printed


def cells_of(path):
    book = openpyxl.load_workbook(path)
    return [cell.value for sheet in book for row in sheet for cell in row if cell.value is not None]


@pytest.mark.parametrize(
    ("kind", "figure"), [("fee", 1172.88), ("2tp", 1.709), ("pek", "2.2"), ("dvos", 0.12)]
)
def test_each_kind_is_written_and_a_gap_makes_it_a_draft(tmp_path, kind, figure):
    document = case_document("yearly/by-source")
    document["permits"] += [
        {"substance": code, "from_year": 2025, "t_yr": 9, "g_s": 9}
        for code in ("0304", "0328", "0330", "0337", "0703", "1325", "2732")
    ]
    for permit in document["permits"]:
        permit.setdefault("g_s", 1)
    source, output = tmp_path / "site.json", tmp_path / "out.xlsx"
    source.write_text(json.dumps(document))
    run("report", source, "--kind", kind, "-o", output)
    cells = cells_of(output)
    assert figure in cells or any(f"Таблица {figure}" in str(cell) for cell in cells)
    assert "ПРОЕКТ" not in cells
    assert not [cell for cell in cells if "не провер" in str(cell) or "вторичн" in str(cell)]
    assert "draft" in run(
        "report", case_path("one-engine"), "--kind", kind, "-o", output, year=2026
    )
    assert "ПРОЕКТ" in cells_of(output)


def leaves(columns, above=()):
    for column in columns:
        if isinstance(column, Span):
            yield from leaves(column.columns, (*above, column.title))
        else:
            yield ": ".join((*above, column.title)).replace("№", "N")


def test_the_columns_have_their_official_headings(reference):
    result = calculate(plant_of(10), reference, 2025)
    site = SiteFee(result)
    with translation.override("ru"):
        sections = _sections(form_2tp(result), result)
        tables = {
            "fee": _fee_section.section_1(site).columns,
            "pek": _control.pek_tables(site, list(controlled(site)))[1].columns,
            "dvos": _control.dvos_table(site, []).columns,
            "2tp-3": sections[2].columns[2:],
            "2tp-5": sections[4].columns[3:],
        }
    for name, official in json.loads((CASES / "headings.json").read_bytes()).items():
        for ours, theirs in zip(leaves(tables[name]), official, strict=True):
            assert ours == theirs or ours.endswith(f": {theirs}")
