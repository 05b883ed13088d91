"""A web page, which many systems save as .xls. As in Excel, all of it is one sheet."""

import email
import re
from html.parser import HTMLParser

from ..grid import MOST_COLUMNS, MOST_ROWS, Row, Sheet, Workbook, check_columns
from ._runs import Runs
from .refusals import damaged, not_a_spreadsheet

_BLOCKS = ("p", "div", "br", "caption", "li", "h1", "h2", "h3", "h4", "h5", "h6")
_UNSEEN = ("script", "style", "title", "xml")
_WITHOUT_END = ("br", "col", "hr", "img", "input", "link", "meta")
_CLASS_RULE = re.compile(r"\.([\w-]{1,60})\s{0,20}\{([^{}]{0,2000})\}")
_MOST_OPEN = 200


def pages_in_archive(content: bytes) -> list[tuple[bytes, str]]:
    """The pages of a “single file web page” that have a table, with their declared encodings."""
    parts = email.message_from_bytes(content).walk()
    pages = [(part.get_payload(decode=True), part.get_content_charset("")) for part in parts]
    return [(p, code) for p, code in pages if isinstance(p, bytes) and b"<table" in p.lower()]


def read_html(pages: list[str]) -> list[Sheet]:
    workbook = Workbook()
    has_rows = False
    for number, text in enumerate(pages, start=1):
        workbook.add_sheet(Sheet(str(number) if len(pages) > 1 else ""))
        page = _Page(workbook)
        try:
            page.feed(text)
        except AssertionError:  # how the parser fails on a marked section that it does not know
            raise damaged() from None
        if page.tables and page.table_rows > 1:
            raise damaged()
        page.end_row()
        has_rows |= page.table_rows > 1
    if not has_rows:
        raise not_a_spreadsheet()
    return workbook.sheets


def _span(text: str | None, most: int) -> int:
    return min(max(int(text), 1), most) if text and re.fullmatch("[0-9]{1,9}", text) else 1


class _Page(HTMLParser):
    def __init__(self, workbook: Workbook):
        super().__init__()
        self.workbook, self.runs = workbook, Runs()
        self.styles: dict[str, str] = {}  # by class
        self.open: list[tuple[str, bool, bool]] = []  # tag, raised, struck
        self.tables = self.table_rows = 0
        self.row: Row = {}
        self.row_number, self.column = 1, 0
        self.in_row = self.hidden = False
        self.cell: dict[str, str | None] | None = None
        self.covered_until: dict[int, int] = {}  # the row after a cell that spans rows

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        about = dict(attrs)
        classes = (self.styles.get(name, "") for name in (about.get("class") or "").split())
        style = "".join([about.get("style") or "", *classes]).replace(" ", "").lower()
        if tag in ("table", "tr"):
            self.end_row()
            self.tables += tag == "table"
            if tag == "tr":
                self.close_tags("tr")
                self.in_row, self.hidden = True, "display:none" in style
                self.table_rows += 1
        elif tag in ("td", "th"):
            self.end_cell()
            self.close_tags("td", "th")
            self.cell, self.in_row = about, True
        elif tag in _BLOCKS:
            self.end_block()
        if tag not in _WITHOUT_END and len(self.open) < _MOST_OPEN:
            _, raised, struck = self.open[-1] if self.open else ("", False, False)
            raised |= tag == "sup" or "vertical-align:super" in style
            struck |= tag in ("s", "strike", "del") or "line-through" in style
            self.open.append((tag, raised, struck))

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):
            self.end_cell()
        elif tag in ("table", "tr"):
            self.end_row()
            if tag == "table":
                self.tables, self.covered_until = max(self.tables - 1, 0), {}
        elif tag in _BLOCKS:
            self.end_block()
        self.close_tags(tag)

    def close_tags(self, *tags: str) -> None:
        """With all that was left open inside."""
        for depth in reversed(range(len(self.open))):
            if self.open[depth][0] in tags:
                del self.open[depth:]
                break

    def handle_data(self, data: str) -> None:
        tag, raised, struck = self.open[-1] if self.open else ("", False, False)
        if tag == "style":
            self.styles.update(_CLASS_RULE.findall(data))
        elif tag not in _UNSEEN and (self.runs.standing or self.runs.crossed_out or data.strip()):
            self.runs.add(re.sub(r"[ \t\r\n]+", " ", data), raised, struck)

    def end_block(self) -> None:
        if self.cell is None and not self.in_row:
            self.end_row()
        else:
            self.runs.add("\n")

    def end_cell(self) -> None:
        if self.cell is None:
            return
        cell, self.cell = self.cell, None
        while self.covered_until.get(self.column, 0) > self.row_number:
            self.column += 1
        height, width = (
            _span(cell.get("rowspan"), MOST_ROWS),
            _span(cell.get("colspan"), MOST_COLUMNS),
        )
        columns = range(self.column, self.column + width)
        text, struck = self.runs.take()
        exact = cell.get("x:num") or ""  # Excel's own pages keep the unrounded number here
        is_plain = re.fullmatch(r"[-0-9\s]+[.,]?[0-9]*", text) and re.fullmatch(
            r"-?\d+(\.\d+)?", exact
        )
        if text:
            self.row[self.column] = float(exact) if is_plain else text
            if height * width > 1:
                self.workbook.add_merge(range(self.row_number, self.row_number + height), columns)
        if struck:
            self.workbook.strike(self.row_number, self.column)
        if height > 1:
            self.covered_until |= dict.fromkeys(columns, self.row_number + height)
        self.column += width
        check_columns(self.column - width)

    def end_row(self) -> None:
        self.end_cell()
        if (loose := self.runs.take()[0]) and not self.row:
            self.row[0] = loose
        if self.row or self.in_row:
            self.workbook.add_row(self.row_number, self.row, self.hidden)
            self.row_number += 1
        self.row, self.column, self.in_row, self.hidden = {}, 0, False, False
