"""A table's cells with their rows and columns worked out, for every format to draw."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext

from .document import Align, Cell, Column, Facts, Span, Table


class Placed(NamedTuple):
    row: int
    column: int
    cell: Cell


@dataclass(frozen=True)
class Grid:
    columns: Sequence[Column]
    head: Sequence[Sequence[Placed]]  # by row; the row of column numbers is the last
    body: Sequence[Sequence[Placed]]

    def align(self, placed: Placed) -> Align:
        cell = placed.cell
        if cell.align:
            return cell.align
        return self.columns[placed.column].align if cell.value is None else "right"


def table_grid(table: Table) -> Grid:
    columns = list(_leaves(table.columns))
    depth = _depth(table.columns)
    head: list[list[Placed]] = [[] for _ in range(depth)]
    for placed in _headers(table.columns, 0, 0, depth):
        head[placed.row].append(placed)
    if not any(placed.cell.text for row in head for placed in row):
        head = []
    if table.numbered_columns:
        numbers = (Cell(str(index + 1), align="center") for index in range(len(columns)))
        head.append([Placed(len(head), index, cell) for index, cell in enumerate(numbers)])
    rows = table.rows or [[Cell(table.empty_text, columns=len(columns), align="center")]]
    return Grid(columns, head, _body(rows, len(columns)))


def facts_table(facts: Facts) -> Table:
    rows = [
        (label, value if isinstance(value, str) else _to_the_left(value))
        for label, value in facts.items
    ]
    return Table((Column(""), Column("")), rows)


def caption(table: Table) -> str:
    if not table.number:
        return table.title
    label = gettext("Table %(number)s") % {"number": table.number}
    return f"{label}. {table.title}"


def _to_the_left(cell: Cell) -> Cell:
    return Cell(cell.text, cell.value, cell.decimals, bold=cell.bold, align="left")


def _leaves(headers: Sequence[Column | Span]) -> Iterator[Column]:
    for header in headers:
        yield from _leaves(header.columns) if isinstance(header, Span) else [header]


def _depth(headers: Sequence[Column | Span]) -> int:
    return 1 + max((_depth(h.columns) for h in headers if isinstance(h, Span)), default=0)


def _headers(
    headers: Sequence[Column | Span], row: int, column: int, depth: int
) -> Iterator[Placed]:
    for header in headers:
        width = len(list(_leaves([header])))
        rows = 1 if isinstance(header, Span) else depth - row
        yield Placed(row, column, Cell(header.title, rows=rows, columns=width, align="center"))
        if isinstance(header, Span):
            yield from _headers(header.columns, row + 1, column, depth)
        column += width


def _body(rows: Sequence[Sequence[Cell | str]], width: int) -> list[list[Placed]]:
    """A row that does not fill the table would put figures under the wrong heading."""
    free_from: dict[int, int] = defaultdict(int)
    body = []
    for index, row in enumerate(rows):
        column, placed = 0, []
        for item in row:
            cell = item if isinstance(item, Cell) else Cell(str(item))
            while free_from[column] > index:
                column += 1
            placed.append(Placed(index, column, cell))
            for spanned in range(column, column + cell.columns):
                free_from[spanned] = index + cell.rows
            column += cell.columns
        if column > width or any(free_from[spanned] <= index for spanned in range(width)):
            raise ValueError(f"row {index + 1} does not have {width} columns")
        body.append(placed)
    if max(free_from.values()) > len(rows):
        raise ValueError("a cell spans past the last row")
    return body
