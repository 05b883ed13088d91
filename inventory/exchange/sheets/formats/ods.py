"""LibreOffice's workbook."""

import datetime
import re
from zipfile import ZipFile

from .. import grid
from ..grid import Broken, Cell, Formatted, Row, Sheet, Workbook
from ._runs import Runs
from .archive import Attributes, chunks, local_name, parse
from .number_formats import _with_words
from .refusals import damaged, has_password, not_a_spreadsheet

_CELLS = ("table-cell", "covered-table-cell")
_ASIDES = ("annotation", "frame", "custom-shape", "shapes")  # notes and drawings hold text too
_DURATION = re.compile(r"PT([0-9]+)H([0-9]+)M([0-9.]+)S")
_AROUND_NUMBER = re.compile(r"([^0-9]*)[0-9](?:[0-9\s.,]*[0-9])?(?:E[-+][0-9]+)?(.*)")
_MANIFEST = "META-INF/manifest.xml"


def read_ods(archive: ZipFile) -> list[Sheet]:
    if _MANIFEST in archive.namelist() and b"encryption-data" in next(
        chunks(archive, _MANIFEST), b""
    ):
        raise has_password()
    _count_rows_quickly(archive)
    content = _Content()
    parse(archive, "content.xml", content.start, content.end, content.text)
    if not content.is_spreadsheet:
        raise not_a_spreadsheet()
    return content.workbook.sheets


def _count_rows_quickly(archive: ZipFile) -> None:
    """Refuses too long a file before any of it is parsed. `Workbook` counts exactly."""
    count = 0
    for chunk in chunks(archive, "content.xml"):
        count += sum(b"value-type" in row for row in chunk.split(b"</table:table-row>")[1:-1])
        grid.check_rows(count - grid.MOST_HEADING_ROWS)


def _count(attributes: Attributes, name: str) -> int:
    count = int(attributes.get(f"table:number-{name}", 1))
    if not 0 < count < 2**31:
        raise damaged()
    return count


class _Content:
    def __init__(self) -> None:
        self.workbook = Workbook()
        self.is_spreadsheet = False
        self.style = ""
        self.hidden_styles: set[str] = set()
        self.row: Row = {}
        self.row_number, self.column = 1, 0
        self.row_attributes: Attributes = {}
        self.cell: Attributes = {}
        self.runs = Runs()
        self.struck_styles: set[str] = set()
        self.raised_styles: set[str] = set()
        self.spans: list[str] = []  # the styles of those that are open
        self.struck: set[int] = set()  # the row's columns
        self.column_styles: list[str] = []
        self.has_paragraph = False
        self.paragraphs = self.asides = 0  # how many are open

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in _ASIDES or self.asides:
            self.asides += tag in _ASIDES
        elif tag in _CELLS:
            self.cell, self.has_paragraph = attributes, False
            self.runs.take()
        elif tag == "p":
            self.paragraphs += 1
            self.has_paragraph = True
            self.text("\n")
        elif tag in ("s", "tab", "line-break"):
            self.text(" ")
        elif tag == "span":
            self.spans.append(attributes.get("text:style-name", ""))
        elif tag == "table-row":
            self.row, self.column, self.row_attributes = {}, 0, attributes
            self.struck = set()
        elif tag == "table-column":
            repeats = min(_count(attributes, "columns-repeated"), grid.MOST_COLUMNS)
            if len(self.column_styles) < grid.MOST_COLUMNS:
                self.column_styles += [
                    attributes.get("table:default-cell-style-name", "")
                ] * repeats
        elif tag == "text-properties":
            if attributes.get("style:text-line-through-style", "none") != "none":
                self.struck_styles.add(self.style)
            if re.match("super|[1-9]", attributes.get("style:text-position", "")):
                self.raised_styles.add(self.style)
        elif tag == "table":
            hidden = attributes.get("table:style-name") in self.hidden_styles
            self.workbook.add_sheet(Sheet(attributes.get("table:name", ""), hidden=hidden))
            self.row_number, self.column_styles = 1, []
        elif tag == "style":
            self.style = attributes.get("style:name", "")
        elif tag == "table-properties" and attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)
        elif tag == "spreadsheet":
            self.is_spreadsheet = True

    def text(self, text: str) -> None:
        if self.paragraphs and not self.asides:
            raised = not self.raised_styles.isdisjoint(self.spans)
            self.runs.add(text, raised, not self.struck_styles.isdisjoint(self.spans))

    def end(self, tag: str) -> None:
        if self.asides:
            self.asides -= tag in _ASIDES
        elif tag == "p":
            self.paragraphs -= 1
        elif tag == "span":
            self.spans.pop()
        elif tag in _CELLS:
            self.end_cell(covered=tag != "table-cell")
        elif tag == "table-row":
            repeats = _count(self.row_attributes, "rows-repeated")
            hidden = self.row_attributes.get("table:visibility", "visible") != "visible"
            if self.row:
                grid.check_rows(repeats)
                for number in range(self.row_number, self.row_number + repeats):
                    self.workbook.add_row(number, self.row, hidden)
                    for column in self.struck:
                        self.workbook.strike(number, column)
            self.row_number += repeats

    def end_cell(self, covered: bool) -> None:
        repeats = _count(self.cell, "columns-repeated")
        text, struck = self.runs.take()
        if not covered and (value := self.value(text)) != "":
            grid.check_columns(len(self.row) + repeats)
            of_column = "".join(self.column_styles[self.column : self.column + 1])
            if struck or self.cell.get("table:style-name", of_column) in self.struck_styles:
                self.struck.update(range(self.column, self.column + repeats))
            self.row |= dict.fromkeys(range(self.column, self.column + repeats), value)
            height, width = _count(self.cell, "rows-spanned"), _count(self.cell, "columns-spanned")
            if height * width > 1:
                self.workbook.add_merge(
                    range(self.row_number, self.row_number + height),
                    range(self.column, self.column + width),
                )
        self.column += repeats

    def value(self, text: str) -> Cell:
        if self.cell.get("calcext:value-type") == "error":
            return Broken(text or "#VALUE!")
        cell = {local_name(name): value for name, value in self.cell.items()}
        kind = cell.get("value-type")
        if kind in ("float", "currency"):
            around = _AROUND_NUMBER.fullmatch(text[:100])
            return _with_words(float(cell["value"]), *(around.groups() if around else ("", "")))
        if kind == "percentage":
            return Formatted(float(cell["value"]) * 100, "%")
        if kind == "date":
            return datetime.date.fromisoformat(cell["date-value"][:10])
        if kind == "boolean":
            return cell["boolean-value"] == "true"
        if kind == "time" and (duration := _DURATION.fullmatch(cell["time-value"])):
            hours, minutes, seconds = map(float, duration.groups())
            return Formatted(hours + minutes / 60 + seconds / 3600, "h")
        # A formula that gives an empty text has an empty paragraph; one never calculated has none.
        return Broken() if "formula" in cell and not (kind or self.has_paragraph) else text
