"""The sample spreadsheets, and tables saved in each format."""

import csv
import datetime
import io
import json
import zipfile
from xml.sax.saxutils import escape

import pytest
import xlsxwriter
import xlwt

from calculations.method.service import tonnes
from calculations.method.site import calculate
from calculations.snapshot import load_reference
from inventory.exchange.reading import read_plant_file
from inventory.exchange.refusal import RefusedError
from inventory.exchange.results_json import results_document
from inventory.exchange.sheets._answers import with_typed
from inventory.exchange.sheets.choices import Choices
from tests.cases import DATA

SAMPLES = DATA / "samples"
EXPECTED = json.loads((SAMPLES / "fleet.expected.json").read_bytes())
BRIEF = ["Номер ИВ", "Номинальная мощность, кВт", "Год", "Расход топлива, т"]


def sample(name):
    return (SAMPLES / name).read_bytes()


def fleet_rows():
    return list(csv.reader(io.StringIO(sample("fleet.csv").decode())))


def typed_fleet_rows():
    """As a spreadsheet holds them once it has opened the CSV: 0001 is the number 1."""

    def typed(text):
        for convert in (float, datetime.date.fromisoformat):
            try:
                return convert(text)
            except ValueError:
                continue
        return text

    return [[typed(text) for text in row] for row in fleet_rows()]


def as_csv(rows, delimiter=";", encoding="utf-8", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, **options).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(rows, edit=None, **options):
    output = io.BytesIO()
    options = {"default_date_format": "dd.mm.yyyy", **options}
    with xlsxwriter.Workbook(output, options) as book:
        book.set_properties({"created": datetime.datetime(2025, 1, 1)})
        sheet = book.add_worksheet("ДГУ")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        if edit:
            edit(book, sheet)
    return output.getvalue()


def as_xls(rows, edit=None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("ДГУ", cell_overwrite_ok=True)
    day = xlwt.easyxf(num_format_str="DD.MM.YYYY")
    for number, row in enumerate(rows):
        for index, value in enumerate(row):
            sheet.write(number, index, value, *[day] * isinstance(value, datetime.date))
    if edit:
        edit(sheet)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def ods_cell(value):
    if isinstance(value, bytes):  # the cell's own XML
        return value.decode()
    if isinstance(value, datetime.date):
        return f'<table:table-cell office:value-type="date" office:date-value="{value}"/>'
    if isinstance(value, int | float):
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
    text = f"<text:p>{escape(value)}</text:p>"
    return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'


def as_ods(rows, more=""):
    body = "".join(f"<table:table-row>{''.join(map(ods_cell, r))}</table:table-row>" for r in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="ДГУ">{body}{more}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "content.xml": content})


def zipped(members):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 1)
    return output.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def with_sheet_xml(content, old, new):
    members = unzipped(content)
    path = "xl/worksheets/sheet1.xml"
    assert old in members[path]
    return zipped(members | {path: members[path].replace(old, new)})


def read(content, *answers, **options):
    content = content if isinstance(content, bytes) else as_csv(content)
    choices = with_typed(Choices(), answers)
    return read_plant_file(content, "fleet.dat", 2025, choices=choices, **options)


def engines(content, *answers):
    return read(content, *answers).plant.engines


def fleet(content, *answers):
    """Each engine's number, kW and tonnes in 2025."""
    return [
        (e.number, float(e.power_kw), (r := e.record_for(2025)) and float(tonnes(r.fuel, r).value))
        for e in engines(content, *answers)
    ]


def refusals(content, *answers):
    with pytest.raises(RefusedError) as refused:
        read(content, *answers)
    return refused.value.messages


def assert_fleet_totals(plant):
    totals = results_document(calculate(plant, load_reference(), 2025))["totals"]
    assert totals == {code: pytest.approx(t, rel=1e-9) for code, t in EXPECTED["totals"].items()}
