"""A sheet's cells as every file format gives them: sparse, and within the limits."""

import datetime
from dataclasses import dataclass, field
from decimal import Decimal

from django.utils.translation import gettext

from ..refusal import RefusedError

MOST_ROWS = 100_000
MOST_HEADING_ROWS = 50  # titles and headings, which do not count towards MOST_ROWS
MOST_COLUMNS = 500
MOST_CELLS = 4_000_000
MOST_SHEETS = 200
MOST_CELL_CHARACTERS = 32_767  # as in Excel
EXCEL_DIGITS = 15
EPOCH_1900 = datetime.date(1899, 12, 30)
EPOCH_1904 = datetime.date(1904, 1, 1)


@dataclass(frozen=True)
class Broken:
    """An error such as #DIV/0!, or (with no text) a formula saved without its result."""

    text: str = ""


@dataclass(frozen=True)
class Formatted:
    """A number that its format shows with a unit: 0.95 as 95 %, or 350 as «350 кг»."""

    number: float
    unit: str


Cell = str | float | bool | datetime.date | Broken | Formatted
Row = dict[int, Cell]  # by column, from 0


@dataclass(frozen=True)
class Merge:
    rows: range
    columns: range


@dataclass
class Sheet:
    name: str = ""
    rows: dict[int, Row] = field(default_factory=dict)  # by number, from 1; none is empty
    merges: list[Merge] = field(default_factory=list)
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    epoch: datetime.date = EPOCH_1900
    struck: dict[int, set[int]] = field(default_factory=dict)  # the columns, by row
    # Text files only:
    delimiter: str = ""
    field_counts: dict[int, int] = field(default_factory=dict)
    unfinished_row: int | None = None  # the last one, if no line end follows it
    code_page: str = ""  # if the file did not say, and it is not UTF-8


class Workbook:
    """Collects sheets, and refuses the file as soon as it passes a limit."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._rows = self._cells = 0
        self._columns: set[int] = set()

    def add_sheet(self, sheet: Sheet) -> Sheet:
        if len(self.sheets) >= MOST_SHEETS:
            raise RefusedError(
                gettext("The file has more than %(most)s sheets.") % {"most": MOST_SHEETS}
            )
        self.sheets.append(sheet)
        self._columns = set()
        return sheet

    def add_row(self, number: int, cells: Row, hidden: bool = False) -> None:
        if not cells:
            return
        self._rows += 1
        check_rows(self._rows - MOST_HEADING_ROWS)
        self._count_cells(len(cells))
        self._columns.update(cells)
        check_columns(len(self._columns))
        self.sheets[-1].rows.setdefault(number, {}).update(cells)
        if hidden:
            self.sheets[-1].hidden_rows.add(number)

    def add_merge(self, rows: range, columns: range) -> None:
        self._count_cells(10)  # about what it takes in memory
        self.sheets[-1].merges.append(Merge(rows, columns))

    def strike(self, row: int, column: int) -> None:
        self._count_cells(1)
        self.sheets[-1].struck.setdefault(row, set()).add(column)

    def _count_cells(self, count: int) -> None:
        self._cells += count
        check_cells(self._cells)


def check_rows(count: int) -> None:
    if count > MOST_ROWS:
        raise RefusedError(gettext("The file has more than %(most)s rows.") % {"most": MOST_ROWS})


def check_columns(count: int) -> None:
    if count > MOST_COLUMNS:
        raise RefusedError(
            gettext("The sheet has more than %(most)s columns.") % {"most": MOST_COLUMNS}
        )


def check_cells(count: int) -> None:
    if count > MOST_CELLS:
        raise RefusedError(gettext("The file has more than %(most)s cells.") % {"most": MOST_CELLS})


def check_characters(count: int) -> None:
    if count > MOST_CELL_CHARACTERS:
        raise RefusedError(
            gettext("A cell holds more than %(most)s characters.") % {"most": MOST_CELL_CHARACTERS}
        )


def as_decimal(number: float | Decimal) -> Decimal:
    """The digits that a spreadsheet shows: it stores 1.4 as 1.399999999999999911."""
    return Decimal(f"{number:.{EXCEL_DIGITS}g}")


def cell_text(cell: Cell | None) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, float):
        return f"{cell:.{EXCEL_DIGITS}g}"
    if isinstance(cell, Formatted):
        return f"{cell_text(cell.number)} {cell.unit}"
    if isinstance(cell, Broken):
        return cell.text or "=…"
    return f"{cell:%d.%m.%Y}"


def shown(cell: Cell | None, most: int = 60) -> str:
    """A cell as a message may quote it: short, on one line, and with no control character."""
    text = " ".join(cell_text(cell)[: most * 4].split())
    text = text if len(text) <= most else text[: most - 1] + "…"
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def column_letter(index: int) -> str:
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)
