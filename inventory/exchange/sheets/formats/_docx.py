"""The tables of a Word document. Each is a sheet, with the paragraphs before it as its title."""

from collections import deque
from zipfile import ZipFile

from django.utils.translation import gettext

from ..grid import Row, Sheet, Workbook, check_columns
from ._runs import Runs
from .archive import Attributes, local_name, parse
from .refusals import not_a_spreadsheet

_TITLE_PARAGRAPHS = 3
_ASIDES = ("drawing", "pict", "moveFrom", "pPr", "tcPrChange", "trPrChange", "rPrChange")
_OFF = ("0", "false", "off")


def read_docx(archive: ZipFile, path: str) -> list[Sheet]:
    body = _Body()
    parse(archive, path, body.start, body.end, body.text)
    if not body.workbook.sheets:
        raise not_a_spreadsheet()
    return body.workbook.sheets


class _Body:
    def __init__(self) -> None:
        self.workbook = Workbook()
        self.runs = Runs()
        self.titles: deque[str] = deque(maxlen=_TITLE_PARAGRAPHS)
        self.tables = self.asides = 0  # how many are open
        self.row: Row = {}
        self.row_number = self.column = self.rows_numbered = 0
        self.width = 1
        self.merges: dict[int, tuple[range, range]] = {}  # the latest that starts in each column
        self.listening = self.raised = self.struck = self.continues = self.in_list = False

    def start(self, tag: str, attributes: Attributes) -> None:
        value = next((v for name, v in attributes.items() if local_name(name) == "val"), "")
        if tag in _ASIDES or self.asides:
            self.asides += tag in _ASIDES
            self.in_list |= tag == "numId" and value != "0"
        elif tag == "r":
            self.raised = self.struck = False
        elif tag in ("t", "delText"):
            self.listening = True
            self.struck |= tag == "delText"
        elif tag in ("strike", "dstrike"):
            self.struck = value not in _OFF
        elif tag == "vertAlign":
            self.raised = value == "superscript"
        elif tag in ("br", "tab", "cr", "noBreakHyphen"):
            self.runs.add("-" if tag == "noBreakHyphen" else "\n")
        elif tag == "tbl":
            self.tables += 1
            if self.tables == 1:
                self.start_table()
        elif self.tables == 1:
            self.start_in_table(tag, value)

    def start_table(self) -> None:
        name = gettext("Table %(number)s") % {"number": len(self.workbook.sheets) + 1}
        self.workbook.add_sheet(Sheet(name))
        for number, title in enumerate(self.titles, start=1):
            self.workbook.add_row(number, {0: title})
        self.row_number, self.rows_numbered = len(self.titles), 0
        self.titles.clear()

    def start_in_table(self, tag: str, value: str) -> None:
        if tag == "tr":
            self.row, self.column = {}, 0
            self.row_number += 1
        elif tag == "tc":
            self.width, self.continues, self.in_list = 1, False, False
        elif tag == "gridBefore":
            self.column = max(int(value), 0)
        elif tag == "gridSpan":
            self.width = max(int(value), 1)
        elif tag == "vMerge":
            self.continues = value != "restart"

    def text(self, text: str) -> None:
        if self.listening:
            self.runs.add(text, self.raised, self.struck)

    def end(self, tag: str) -> None:
        self.listening = False
        if self.asides:
            self.asides -= tag in _ASIDES
        elif tag == "p" and self.tables:
            self.runs.add("\n")
        elif tag == "p" and (title := self.runs.take()[0]):
            self.titles.append(title)
        elif tag == "tc" and self.tables == 1:
            self.end_cell()
        elif tag == "tr" and self.tables == 1:
            self.workbook.add_row(self.row_number, self.row)
        elif tag == "tbl":
            self.tables -= 1
            for column in [] if self.tables else list(self.merges):
                self.end_merge(column)

    def end_cell(self) -> None:
        text, struck = self.runs.take()
        if self.continues and self.column in self.merges:
            rows, columns = self.merges[self.column]
            self.merges[self.column] = range(rows.start, self.row_number + 1), columns
        else:
            self.end_merge(self.column)
            rows = range(self.row_number, self.row_number + 1)
            self.merges[self.column] = rows, range(self.column, self.column + self.width)
            if self.in_list and not text and not self.column:  # Word numbers the rows itself
                self.rows_numbered += 1
                text = str(self.rows_numbered)
            if text:
                self.row[self.column] = text
            if struck:
                self.workbook.strike(self.row_number, self.column)
        self.column += self.width
        check_columns(self.column)

    def end_merge(self, column: int) -> None:
        rows, columns = self.merges.pop(column, (range(0), range(0)))
        if len(rows) * len(columns) > 1:
            self.workbook.add_merge(rows, columns)
