"""A document as a workbook: a sheet for each table, with numbers as numbers and text as text.

Text goes on the sheet of the table that it leads up to or follows in its section, and the rest
on the first sheet. Attachments are left out, and so are drawings that name no sheet.
"""

import io
import math
import re
from collections.abc import Callable, Sequence
from typing import Any

import xlsxwriter
from django.utils.translation import gettext
from PIL import Image

from .document import (
    Block,
    Cell,
    Document,
    Drawing,
    Facts,
    Heading,
    Paragraph,
    Section,
    Signature,
    Table,
)
from .docx.raster import drawing_png
from .fonts import longest_word_em, storable, width_em, wrap
from .grid import Grid, Placed, caption, facts_table, table_grid
from .styles import MARK_COLOUR, MM

_SIZE = 10
_LINE_PT, _USUAL_ROW_PT = 13.5, 15
_TALLEST_ROW_PT = 409
_PIXELS_PER_EM = 15  # a little more than the type's size, as viewers set it loosely
_NARROWEST_EM, _WIDEST_EM, _PROSE_EM = 4, 32, 50
_MOST_FROZEN_PT = 220
_LONGEST_SHEET_NAME = 31
_LONGEST_MARKED_AS_TEXT = 255
_NOT_IN_SHEET_NAME = re.compile(r"[\[\]:*?/\\'\n]")


def write_xlsx(document: Document, progress: Callable[[float], None]) -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        book.set_properties(
            {"title": storable(document.title), "author": storable(document.author)}
        )
        formats = _Formats(book)
        sheets = _sheets(document)
        taken: set[str] = set()
        for index, (name, blocks) in enumerate(sheets):
            sheet = _Sheet(book.add_worksheet(_sheet_name(name, taken)), formats, blocks)
            sheet.fill(document.mark)
            progress(0.7 * (index + 1) / len(sheets))
    return output.getvalue()


def _sheets(document: Document) -> list[tuple[str, list[Block]]]:
    first: list[Block] = [Heading(document.title)]
    if page := document.title_page:
        first += map(Paragraph, (*page.top, *page.subject, *page.bottom))
    sheets: dict[str | int, tuple[str, list[Block]]] = {}
    for section in document.sections:
        waiting, blocks = _printed(section), first
        while (at := next((i for i, b in enumerate(waiting) if _has_a_sheet(b)), -1)) >= 0:
            table = waiting[at]
            assert isinstance(table, Table | Drawing)
            name = table.sheet
            if isinstance(table, Table):
                name = name or table.number or table.title or gettext("Table")
            blocks = sheets.setdefault(table.sheet or len(sheets), (name, []))[1]
            blocks += waiting[: at + 1]
            del waiting[: at + 1]
        blocks += waiting
    if sheets and not document.title_page:  # a short document opens on its figures
        opening = next(iter(sheets.values()))[1]
        opening.insert(0, first.pop(0))
        return [*sheets.values(), *([(gettext("General"), first)] if first else [])]
    return [(gettext("General"), first), *sheets.values()]


def _has_a_sheet(block: Block) -> bool:
    return isinstance(block, Table) or (isinstance(block, Drawing) and bool(block.sheet))


def _printed(section: Section) -> list[Block]:
    present = {type(block) for block in section.blocks if not _has_a_sheet(block)}
    about_a_drawing = Drawing in present and present <= {Drawing, Paragraph} and section.title
    if about_a_drawing and not any(map(_has_a_sheet, section.blocks)):
        return []
    kinds = Paragraph | Heading | Facts | Signature
    blocks = [block for block in section.blocks if isinstance(block, kinds) or _has_a_sheet(block)]
    return [Heading(section.title), *blocks] if blocks and section.title else blocks


def _sheet_name(wanted: str, taken: set[str]) -> str:
    base = _NOT_IN_SHEET_NAME.sub(" ", storable(wanted))[:_LONGEST_SHEET_NAME].strip() or "1"
    name, copy = base, 1
    while name.casefold() in taken:
        copy += 1
        name = f"{base[: _LONGEST_SHEET_NAME - 6]} ({copy})"
    taken.add(name.casefold())
    return name


class _Formats:
    def __init__(self, book: Any):
        self._book = book
        self._made: dict[tuple[Any, ...], Any] = {}

    def get(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._made:
            base = {"font_name": "Times New Roman", "font_size": _SIZE, "valign": "top"}
            self._made[key] = self._book.add_format(base | {"text_wrap": True} | properties)
        return self._made[key]


class _Sheet:
    def __init__(self, sheet: Any, formats: _Formats, blocks: Sequence[Block]):
        self.sheet, self.formats, self.blocks = sheet, formats, blocks
        self.grids = {
            id(block): table_grid(facts_table(block) if isinstance(block, Facts) else block)
            for block in blocks
            if isinstance(block, Table | Facts)
        }
        self.widths_em = _widths_em(list(self.grids.values()))
        self.row = 0
        self.height_pt = 0.0
        self._drawing_rows: list[int] = []

    def fill(self, mark: str) -> None:
        for column, em in enumerate(self.widths_em):
            self.sheet.set_column_pixels(column, column, round(em * _PIXELS_PER_EM) + 8)
        self.sheet.set_paper(9)  # A4
        self.sheet.fit_to_pages(1, 0)
        if sum(self.widths_em) > _PROSE_EM + 1:
            self.sheet.set_landscape()
        self.sheet.set_footer("&R&P")
        if mark:
            self.sheet.set_header("&R" + storable(mark).replace("&", "&&")[:200])
            self._text(mark, bold=True, font_color=MARK_COLOUR)
        for block in self.blocks:
            if isinstance(block, Heading):
                self._text(block.text, bold=True)
            elif isinstance(block, Paragraph):
                self._text(block.text, bold=block.style == "strong")
            elif isinstance(block, Signature):
                self._text(f"{block.post} ________________ {block.name}")
            elif isinstance(block, Drawing):
                self._drawing(block)
            else:
                self._table(block)
        self.sheet.print_area(0, 0, self.row, len(self.widths_em) - 1)

    def _drawing(self, drawing: Drawing) -> None:
        self._drawing_rows.append(self.row)
        self.sheet.set_h_pagebreaks(self._drawing_rows[1:])  # or a map is cut in two
        self._text(drawing.caption, bold=True)
        picture = drawing_png(drawing)
        scale = drawing.width_mm * MM * 96 / 72 / Image.open(io.BytesIO(picture)).width
        options = {"image_data": io.BytesIO(picture), "description": storable(drawing.caption)}
        self.sheet.insert_image(self.row, 0, "", options | {"x_scale": scale, "y_scale": scale})
        self.row += math.ceil(drawing.height_mm * MM / _USUAL_ROW_PT) + 1

    def _text(self, text: str, *, bold: bool = False, **look: Any) -> None:
        columns = 1
        while columns < len(self.widths_em) and sum(self.widths_em[:columns]) < 2 * _PROSE_EM:
            columns += 1
        for line in storable(text).split("\n"):
            self._rows([[Placed(0, 0, Cell(line, columns=columns, bold=bold))]], None, look)

    def _table(self, block: Block) -> None:
        grid = self.grids[id(block)]
        if isinstance(block, Table) and caption(block):
            self._text(caption(block), bold=True)
        first = self.row
        self._rows(grid.head, grid, {"border": 1, "valign": "vcenter", "bg_color": "#f0f0f0"})
        if grid.head and len(self.grids) == 1:
            self.sheet.repeat_rows(first, self.row - 1)
            if self.height_pt <= _MOST_FROZEN_PT:
                self.sheet.freeze_panes(self.row, 0)
        self._rows(grid.body, grid, {"border": 1})
        for note in block.notes if isinstance(block, Table) else ():
            self._text(note)
        self.row += 1

    def _rows(
        self, rows: Sequence[Sequence[Placed]], grid: Grid | None, look: dict[str, Any]
    ) -> None:
        """Heights are set here, as no viewer fits a row to a merged cell."""
        lines = [1] * len(rows)
        for placed in (placed for row in rows for placed in row):
            index, column, cell = placed
            row = self.row + index
            style = self.formats.get(
                **look,
                bold=cell.bold,
                align=grid.align(placed) if grid else "left",
                num_format=_number_format(cell),
            )
            if cell.rows > 1 or cell.columns > 1:
                corner = row + cell.rows - 1, column + cell.columns - 1
                self.sheet.merge_range(row, column, *corner, "", style)
            if cell.value is not None:
                self.sheet.write_number(row, column, float(cell.value), style)
            elif cell.text:
                self._string(row, column, storable(cell.text), style)
                room_em = sum(self.widths_em[column : column + cell.columns])
                each = math.ceil(len(wrap(cell.text, room_em, cell.bold)) / cell.rows)
                for spanned in range(index, index + cell.rows):
                    lines[spanned] = max(lines[spanned], each)
            else:
                self.sheet.write_blank(row, column, None, style)
        for count in lines:
            height = min(count * _LINE_PT + 1, _TALLEST_ROW_PT)
            self.sheet.set_row(self.row, height)
            self.row += 1
            self.height_pt += height

    def _string(self, row: int, column: int, text: str, style: Any) -> None:
        # XlsxWriter takes any string of this shape for its own markup, and does not escape it.
        if text.startswith("<r>") and text.endswith("</r>"):
            text += " "
        self.sheet.write_string(row, column, text, style)


def _number_format(cell: Cell) -> str:
    if cell.value is None:
        # "@" keeps it text even when someone edits it, but makes Excel show long text as ###.
        return "@" if len(cell.text) <= _LONGEST_MARKED_AS_TEXT else "General"
    if "E" in cell.text:
        return "0.00E+00"
    decimals = cell.decimals
    if decimals is None:
        decimals = len(cell.text.replace(",", ".").partition(".")[2])
    return f"0.{'0' * decimals}" if decimals else "0"


def _widths_em(grids: Sequence[Grid]) -> list[float]:
    widths: list[float] = [_NARROWEST_EM] * max((len(grid.columns) for grid in grids), default=1)
    for grid in grids:
        for _, column, cell in (placed for row in grid.head for placed in row):
            if cell.columns == 1:
                need = max(longest_word_em(cell.text), width_em(cell.text) / 4)
                widths[column] = max(widths[column], need)
        for _, column, cell in (placed for row in grid.body for placed in row):
            if cell.columns == 1:
                need = min(width_em(cell.text, cell.bold), _WIDEST_EM)
                widths[column] = max(widths[column], need)
    stretch = max(_PROSE_EM / sum(widths), 1)
    return [width * stretch for width in widths]
