"""Excel's XML Spreadsheet 2003, which accounting systems save as .xls."""

from .. import grid
from ..grid import Broken, Cell, Row, Sheet, Workbook
from ._runs import Runs
from .archive import Attributes, _parse_text, local_name
from .number_formats import _iso_cell, number_cell

_NAMED_FORMATS = {"Percent": "0%", "Standard": "", "Fixed": "", "Scientific": "", "Currency": ""}


def read_xml2003(text: str) -> list[Sheet]:
    book = _Book()
    _parse_text(text, book.start, book.end, book.text)
    return book.workbook.sheets


class _Book:
    def __init__(self) -> None:
        self.workbook, self.runs = Workbook(), Runs()
        self.style = ""
        self.formats: dict[str, str] = {}
        self.struck_styles: set[str] = set()
        self.open: list[str] = []
        self.row: Row = {}
        self.row_number, self.column = 0, 0
        self.about_row: Attributes = {}
        self.cell: Attributes = {}
        self.kind = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        about = {local_name(name): value for name, value in attributes.items()}
        self.open.append(tag)
        if "Comment" in self.open:
            return
        if tag == "Cell":
            self.cell, self.kind = about, ""
            self.column = max(int(about.get("Index", 0)) - 1, self.column)
        elif tag == "Data":
            self.kind = about.get("Type", "String")
        elif tag == "Row":
            self.row, self.column, self.about_row = {}, 0, about
            self.row_number = max(int(about.get("Index", 0)), self.row_number + 1)
        elif tag == "Worksheet":
            self.workbook.add_sheet(Sheet(about.get("Name", "")))
            self.row_number = 0
        elif tag == "Style":
            self.style = about.get("ID", "")
            self.formats[self.style] = self.formats.get(about.get("Parent", ""), "")
        elif tag == "NumberFormat":
            code = about.get("Format", "").removeprefix("General").removeprefix(" Number")
            code = "d" if code.endswith(" Date") else "h" if code.endswith(" Time") else code
            self.formats[self.style] = _NAMED_FORMATS.get(code, code)
        elif tag == "Font" and about.get("StrikeThrough") == "1" and "Style" in self.open:
            self.struck_styles.add(self.style)

    def text(self, text: str) -> None:
        if "Data" in self.open and "Comment" not in self.open:
            self.runs.add(text, "Sup" in self.open, "S" in self.open)
        elif self.open[-1:] == ["Visible"] and "Hidden" in text:
            self.workbook.sheets[-1].hidden = True

    def end(self, tag: str) -> None:
        self.open.pop()
        if tag == "Cell":
            self.end_cell()
        elif tag == "Row":
            self.workbook.add_row(self.row_number, self.row, self.about_row.get("Hidden") == "1")
            self.row_number += max(int(self.about_row.get("Span", 0)), 0)

    def end_cell(self) -> None:
        text, struck = self.runs.take()
        style = self.cell.get("StyleID") or self.about_row.get("StyleID", "")
        height, width = (1 + max(int(self.cell.get(n, 0)), 0) for n in ("MergeDown", "MergeAcross"))
        if (value := self.value(text, self.formats.get(style, ""))) != "":
            self.row[self.column] = value
            grid.check_columns(len(self.row))
            if struck or style in self.struck_styles:
                self.workbook.strike(self.row_number, self.column)
            if height * width > 1:
                rows = range(self.row_number, self.row_number + height)
                self.workbook.add_merge(rows, range(self.column, self.column + width))
        self.column += width

    def value(self, text: str, number_format: str) -> Cell:
        if not text:
            return Broken() if "Formula" in self.cell and not self.kind else ""
        if self.kind == "Number":
            try:
                return number_cell(float(text), number_format, grid.EPOCH_1900)
            except ValueError:
                return text
        if self.kind == "DateTime":
            return _iso_cell(text, number_format)
        if self.kind == "Boolean":
            return text == "1"
        return Broken(text) if self.kind == "Error" else text
