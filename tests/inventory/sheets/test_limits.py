"""Files past the limits, hollow files and files of other kinds."""

import json

import pytest

from inventory.exchange.sheets.formats import read_sheets

from .files import (
    BRIEF,
    as_csv,
    as_ods,
    as_xls,
    as_xlsx,
    engines,
    ods_cell,
    read,
    refusals,
    unzipped,
    with_sheet_xml,
    zipped,
)

pytestmark = pytest.mark.django_db

ROW = [1, 30, 2025, 1.4]
XLSX = as_xlsx([BRIEF, ROW])
END = b"</sheetData>"
ENTITY = b'<!DOCTYPE worksheet [<!ENTITY a "aaaa">]><worksheet'


def repeated_ods_row(cell, times):
    return f'<table:table-row table:number-rows-repeated="{times}">{cell}</table:table-row>'


REFUSED = {
    "upload": (lambda: b"1;2\n" * (5 * 2**20 + 1), "larger than 20 MB"),
    "unpacked": (
        lambda: zipped(unzipped(XLSX) | {f"{n}.bin": bytes(2**20) for n in range(200)}),
        "200 MB once unpacked",
    ),
    "csv-rows": (lambda: as_csv([BRIEF]) + b"1;30\n" * 101_000, "more than 100000 rows"),
    "xlsx-rows": (
        lambda: with_sheet_xml(XLSX, END, b"<row><c><v>1</v></c></row>" * 101_000 + END),
        "more than 100000 rows",
    ),
    "ods-rows": (
        lambda: as_ods([BRIEF], repeated_ods_row(ods_cell(1), 10**9)),
        "more than 100000 rows",
    ),
    "columns": (lambda: as_csv([BRIEF + ["x"] * 500, ROW]), "more than 500 columns"),
    "engines": (
        lambda: as_csv([BRIEF[:2], *([number, 30] for number in range(5001))]),
        "at most 5000 engines",
    ),
    "json-values": (lambda: b"[" + b"1," * 2_000_001 + b"1]", "more than 2000000 values"),
    "json-keys": (lambda: json.dumps(dict.fromkeys(range(1001))).encode(), "more than 1000 keys"),
    "entities": (lambda: with_sheet_xml(XLSX, b"<worksheet", ENTITY), "damaged"),
    "cut-xlsx": (lambda: XLSX[:-100], "damaged or cut short"),
    "cut-xls": (lambda: as_xls([BRIEF, ROW])[:700], "damaged or cut short"),
    "other-archive": (lambda: zipped({"fleet.txt": "1"}), "not a CSV, XLSX, XLS or ODS"),
    "web-page": (lambda: b"<html><table><tr><td>1", "not a CSV, XLSX, XLS or ODS"),
    "pdf": (lambda: b"%PDF-1.7\n", "not a CSV, XLSX, XLS or ODS"),
    "empty": (lambda: b"\n;;\n", "is empty"),
    "headings-only": (lambda: as_csv([BRIEF]), "no rows of engines"),
    "lost-letters": (lambda: b"????? ??;year;fuel\n1;2025;1\n", "Letters became"),
    "stray-byte": (lambda: as_csv([BRIEF, ROW]) + b"\xe9", "Line 3 has a damaged character"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refused(name):
    make, cause = REFUSED[name]
    assert cause in refusals(make())[0]


def test_a_far_away_cell_takes_one_cell():
    content = as_xlsx([BRIEF, ROW], lambda book, sheet: sheet.write("XFD1048576", "забыто"))
    [sheet] = read_sheets(content)
    assert {number: len(row) for number, row in sheet.rows.items()} == {1: 4, 2: 4, 1048576: 1}
    site_file = read(content)
    assert len(site_file.plant.engines) == 1
    assert "Column XFD" in site_file.notices[0]


def test_empty_rows_do_not_count():
    hollow = '<table:table-cell table:number-columns-repeated="16384"/>'
    for content in (
        as_ods([BRIEF, ROW], repeated_ods_row(hollow, 1_048_574)),
        with_sheet_xml(XLSX, END, b'<row><c s="0"/></row>' * 110_000 + END),
        as_csv([BRIEF, ROW]) + b";;;\n" * 110_000,
    ):
        assert len(engines(content)) == 1
