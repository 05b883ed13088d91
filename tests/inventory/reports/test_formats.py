import io
import re
from collections import Counter
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal

import docx
import openpyxl
import pytest
from django.template import Context, Template
from docx.enum.section import WD_ORIENT

from inventory.exchange.site_file import SiteFile
from inventory.reports.document import Cell, Column, Document, Section, Span, Table, t_yr_cell
from inventory.reports.grid import table_grid
from inventory.reports.writers import write

from .reading import pdf_pages, report_of
from .sites import case, full_site

MASS = re.compile(r"\d+,\d{6,7}|\d,\d\dE-\d\d")


def word_file(document):
    return docx.Document(io.BytesIO(write(document, "docx")))


def workbook(document):
    return openpyxl.load_workbook(io.BytesIO(write(document, "xlsx")))


def word_cells(file):
    return ["".join(cell.xpath(".//w:t/text()")) for cell in file.element.xpath("//w:tc")]


def shown(cell):
    """As a Russian Excel shows it."""
    if cell.data_type != "n" or cell.value is None:
        return cell.value or ""
    value = Decimal(f"{cell.value:.15g}")
    if "E" in cell.number_format:
        mantissa = value.scaleb(-value.adjusted()).quantize(Decimal("0.01"), ROUND_HALF_UP)
        return f"{mantissa}E{value.adjusted():+03d}".replace(".", ",")
    return f"{value.quantize(Decimal(cell.number_format), ROUND_HALF_UP):f}".replace(".", ",")


def test_the_three_formats_agree(db):
    document = report_of(full_site("Котельная"))
    in_word = word_cells(word_file(document))
    cells = [cell for sheet in workbook(document) for row in sheet for cell in row]
    masses = [text for text in in_word if MASS.fullmatch(text)]
    assert len(masses) > 300
    assert Counter(masses) == Counter(filter(MASS.fullmatch, map(shown, cells)))
    assert not Counter(filter(None, in_word)) - Counter(map(shown, cells))
    in_pdf = " ".join(pdf_pages(write(document, "pdf"))).split()
    assert not Counter(masses) - Counter(in_pdf)


def test_the_workbook_keeps_unrounded_numbers_and_codes_as_text(db):
    sheet = workbook(report_of(case("one-engine")))["3.2"]
    row = next(row for row in sheet if row[0].value == "0001")
    assert row[19].value == "0301"
    assert row[22].value == pytest.approx(9.6 * 100 / 3600 * 0.8, rel=1e-14)
    assert row[22].number_format == "0.0000000"
    assert sheet["A1"].value == "ПРОЕКТ"


def test_the_word_file_has_headings_repeating_headers_and_landscape_sections(db):
    file = word_file(report_of(full_site()))
    headings = [p.text for p in file.paragraphs if p.style.name == "Heading 1"]
    assert [text[0] for text in headings if text[0].isdigit()] == list("1234567")
    turned = [section.orientation == WD_ORIENT.LANDSCAPE for section in file.sections]
    assert turned[:6] == [False, False, True, False, True, False]
    assert {section.header.paragraphs[0].text for section in file.sections} == {"ПРОЕКТ"}
    [outlets] = [table for table in file.tables if len(table.columns) == 26]
    assert len(outlets._tbl.xpath("w:tr/w:trPr/w:tblHeader")) == 4
    assert {len(row.cells) for row in outlets.rows} == {26}
    assert len(file.inline_shapes) == 1
    anchors = file.element.xpath("//w:hyperlink/@w:anchor")
    assert len(anchors) > 20 and anchors == file.element.xpath("//w:bookmarkStart/@w:name")


@pytest.mark.parametrize("name", ["=1+1", '<img src="x">&amp;</div>', "<r>a & b</r>"])
def test_a_name_stays_text(db, name):
    plant = case("one-engine").plant
    engines = (replace(plant.engines[0], name=name, model=""),)
    document = report_of(
        SiteFile(replace(plant, site=replace(plant.site, name=name), engines=engines))
    )
    assert name in pdf_pages(write(document, "pdf"))[0]
    assert name in word_cells(word_file(document))
    cells = [cell for sheet in workbook(document) for row in sheet for cell in row]
    assert name in [cell.value.strip() for cell in cells if cell.data_type == "s"]
    assert not [cell for cell in cells if cell.data_type == "f"]


def test_titles_become_distinct_sheet_names():
    tables = [Table([Column("A")], [["a"]], "Fee: t/yr [estimate] " + "x" * 40) for _ in range(2)]
    first, second = workbook(Document("Title", [Section("", tables)])).sheetnames
    assert first.startswith("Fee  t yr") and second.endswith("(2)")


def test_a_table_on_a_page():
    table = Table(
        (Column("Name"), Span("Mass", (Column("Before"), Column("After")))),
        [("<b>", t_yr_cell(Decimal("1.5")), t_yr_cell(None))],
    )
    html = Template("{% load report_tables %}{% report_table t %}").render(Context({"t": table}))
    assert 'rowspan="2">Name</th>' in html and 'colspan="2">Mass</th>' in html
    assert '<td>&lt;b&gt;</td><td class="num">1.500000</td>' in html


@pytest.mark.parametrize("rows", [[["a"]], [["a", "b", "c"]], [[Cell("a", rows=2), "b"]]])
def test_a_row_that_does_not_fit_its_headers_is_refused(rows):
    with pytest.raises(ValueError, match="row"):
        table_grid(Table((Column("A"), Column("B")), rows))
