"""docs/file-formats.md lists the keys and ranges that the code has."""

import re
from pathlib import Path

import pytest

from calculations.fields import CountField, QuantityField
from calculations.method.findings import KINDS
from inventory.exchange.sheets.columns import COLUMNS
from inventory.records import MODEL_OF, own_fields

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "file-formats.md").read_text(encoding="utf-8")
LINES = re.sub(r"(?<=\d) (?=\d{3})", "", PAGE).splitlines()


def has_row(key, text):
    return any(re.match(rf"\| `{key}`", line) and text in line for line in LINES)


@pytest.mark.parametrize("data_class", MODEL_OF, ids=lambda data_class: data_class.__name__)
def test_each_key_of_the_site_file_is_there_with_its_range(data_class):
    for key, field in own_fields(data_class).items():
        has_range = isinstance(field, QuantityField | CountField)
        assert has_row(key, f" {field.lowest:f} to {field.highest:f}" if has_range else ""), key


def test_each_column_of_the_sheet_is_there():
    page = (Path(__file__).parents[2] / "docs" / "spreadsheets.md").read_text(encoding="utf-8")
    rows = {line.split("`")[1]: line for line in reversed(page.splitlines()) if line[:3] == "| `"}
    assert [key for key, column in COLUMNS.items() if column.heading not in rows.get(key, "")] == []


def test_the_page_of_findings_lists_each_with_its_level():
    page = (DOCS / "findings.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| (error|warning) \| `([a-z0-9-]+)`", page, re.MULTILINE)
    assert sorted(listed) == sorted((kind.level, code) for code, kind in KINDS.items())
