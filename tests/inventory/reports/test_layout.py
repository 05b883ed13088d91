"""Where pages and lines break, and how much room text has."""

import io
from datetime import date

import docx
import pytest

from inventory.reports.content.map_drawing import Marker, draw_map
from inventory.reports.document import (
    Column,
    Document,
    Drawing,
    Heading,
    Label,
    Line,
    Paragraph,
    Section,
    Table,
)
from inventory.reports.fonts import width_em, wrap
from inventory.reports.grid import table_grid
from inventory.reports.inventory import IssueStamp
from inventory.reports.pdf.layout import lay_out
from inventory.reports.styles import LANDSCAPE, MM, PORTRAIT
from inventory.reports.widths import fit_table
from inventory.reports.writers import write

from .reading import report_of, table
from .sites import case, full_site

FILLS = range(25, 50)  # lines of text above, from half a page to a full one


def pages_after(lines, *blocks, title=""):
    """The text of each page."""
    filler = Section("", [Paragraph("\n".join(["filler"] * lines))])
    flow = lay_out(Document("Title", (filler, Section(title, blocks))), [])
    return [" ".join(line for text in page.texts for line in text.lines) for page in flow.pages]


def rows(count):
    return Table((Column("Name"),), [(f"row{n}",) for n in range(count)], "Rates")


def test_a_table_never_leaves_a_row_or_two_on_a_page():
    broken = 0
    for lines in range(5, 50):
        pages = pages_after(lines, rows(30))
        counts = [page.count("row") for page in pages if "row" in page]
        assert sum(counts) == 30 and min(counts) >= 3
        if len(counts) > 1:
            broken += 1
            assert "Rates, continued" in pages[-1]
    assert broken


def test_a_long_sheet_does_not_start_at_the_foot_of_a_page():
    for lines in FILLS:
        pages = pages_after(lines, Heading("Sheet"), Paragraph("\n".join(["step"] * 60)))
        assert next(page for page in pages if "Sheet" in page).count("step") >= 9


def test_a_formula_stays_with_the_words_that_lead_to_it():
    for lines in FILLS:
        pages = pages_after(lines, Paragraph("namely:"), Paragraph("M = e", "formula"))
        assert "namely: M = e" in pages[-1]


def test_the_map_follows_on_where_it_fits_and_takes_its_heading_along():
    drawing = Drawing(160, 150, [], "Scale")
    for lines, count in ((5, 1), (25, 2)):
        pages = pages_after(lines, Paragraph("Axes"), drawing, title="Map")
        assert len(pages) == count and "Map Axes Scale" in pages[-1]


def test_short_sections_leave_no_page_nearly_empty(db):
    sections = report_of(case("one-engine")).sections
    assert [s.new_page for s in sections if s.title[0] in "123"] == [True, False, False]
    stamp = IssueStamp("7", 2, date(2026, 3, 1), "Уточнён расход")
    sections = report_of(case("one-engine"), issue=stamp).sections
    assert not any(s.new_page for s in sections if s.title[0] in "123")


def test_word_keeps_a_table_with_the_text_that_leads_to_it():
    blocks = Paragraph("apart"), Paragraph("lead"), rows(2)
    file = docx.Document(io.BytesIO(write(Document("Title", (Section("", blocks),)), "docx")))
    kept = {p.text: p.paragraph_format.keep_with_next for p in file.paragraphs}
    assert (kept["apart"], kept["lead"]) == (None, True)


def test_word_keeps_a_sheets_inputs_with_what_follows():
    blocks = Heading("Sheet"), rows(2), Paragraph("steps"), rows(2)
    file = docx.Document(io.BytesIO(write(Document("Title", (Section("", blocks),)), "docx")))
    last_rows = (each.cell(-1, 0).paragraphs[0] for each in file.tables)
    assert [row.paragraph_format.keep_with_next for row in last_rows] == [True, None]


@pytest.mark.parametrize(
    "phrase",
    ["№ п/п", "таблице 3.6", "г. Примерск", "(1 − 0,38)", "q = 5 (табл. 3)", "ГОСТ Р 56163"],
)
def test_a_line_does_not_break_within_a_short_phrase(phrase):
    for words in range(12):
        lines = wrap("и " * words + phrase + " далее", 8)
        assert any(phrase in line for line in lines)


def test_figures_keep_clear_of_the_rules_where_there_is_room(db):
    document = report_of(case("measured"))
    for number, paper in (("3.1", LANDSCAPE), ("3.7", LANDSCAPE), ("1.2", PORTRAIT)):
        fit = fit_table(table_grid(table(document, number)), paper.text_width)
        assert fit.padding_em * fit.size >= 1.2 * MM
        assert sum(fit.widths) <= paper.text_width + 0.01


def test_a_header_over_a_wide_column_is_not_turned(db):
    grid = table_grid(table(report_of(full_site()), "3.1"))
    turned = {placed.cell.text for placed in fit_table(grid, LANDSCAPE.text_width).turned}
    assert "Примечание" in turned and "Наименование участка" not in turned


def test_the_number_of_an_area_keeps_off_its_outline():
    area = Marker("6001", (165, 140), organised=False).stretched_to((185, 140), 8)
    shapes = draw_map([Marker("0001", (40, 45)), Marker("0002", (205, 40)), area], None).shapes
    xs, ys = zip(*next(s for s in shapes if isinstance(s, Line) and s.fill).points, strict=True)
    [label] = [s for s in shapes if isinstance(s, Label) and s.text == "6001"]
    (left, base), size = label.at, label.size_pt / MM
    right, top = left + width_em("6001", bold=True) * size, base - 0.7 * size
    assert right < min(xs) or left > max(xs) or base < min(ys) or top > max(ys)


def test_a_factor_too_wide_for_its_cell_keeps_its_tables_number():
    assert wrap("e = 1,2E-05 (табл. 1);", 8.5)[-1] == "(табл. 1);"
