"""A sheet as the preview shows it: its own cells, what became of each row, and its totals."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import islice

from django.utils.translation import gettext

from calculations.numbers import decimal_separator

from . import units
from ._sums import figure, rounding_of
from ._workbook import Table
from .grid import Cell, Row, as_decimal, shown
from .layout import SheetColumn
from .remarks import CellError, Remarks
from .values import CellReader, FuelAmount

_MOST_COLUMNS = 80
_MOST_MARKED_ROWS = 200
_LAST_ROWS = 3


@dataclass(frozen=True)
class ShownRow:
    number: int
    cells: list[tuple[str, SheetColumn]]
    state: str  # "above", "heading", "taken", "left", "wrong" or "waiting"
    outcome: str
    is_chosen: bool  # to be left out
    follows_gap: bool

    @property
    def lone_text(self) -> str:
        """A title or a note, which is shown across the columns."""
        texts = [text for text, _ in self.cells if text]
        return texts[0] if len(texts) == 1 and self.state in ("above", "left") else ""


@dataclass(frozen=True)
class Total:
    title: str
    imported: Decimal
    own: Decimal | None  # the sheet's

    @property
    def differs(self) -> bool:
        own = self.own
        return own is not None and float(abs(own - self.imported)) > rounding_of(float(own))


def _text(cell: Cell | None) -> str:
    text = shown(cell, 80)
    return text.replace(".", decimal_separator()) if isinstance(cell, float) else text


def shown_columns(table: Table) -> list[SheetColumn]:
    columns = table.layout.columns
    kept = {p.index for p in sorted(columns, key=lambda place: not place.column)[:_MOST_COLUMNS]}
    return [place for place in columns if place.index in kept]


def shown_rows(table: Table, first_rows: int) -> list[ShownRow]:
    """The top and the foot of the sheet, and the rows that need a look."""
    sheet, header, remarks = table.layout.sheet, table.layout.header, table.remarks
    numbers = sorted(sheet.rows)
    wrong = {error.row for error in remarks.errors}
    wrong.update(row for doubt in remarks.doubts.values() if not doubt.answer for row in doubt.rows)
    marked = (n for n in numbers if n in wrong or n in remarks.left_out)
    top = sum(number <= header.end for number in numbers) + first_rows
    wanted = {*numbers[:top], *numbers[-_LAST_ROWS:], *islice(marked, _MOST_MARKED_ROWS)}
    engines: dict[int, list[str]] = {}
    for line in table.lines:
        if line.row in wanted:
            engines.setdefault(line.row, []).append(line.number)

    def outcome(number: int) -> tuple[str, str]:
        if header.rows[0] <= number <= header.end:
            return "heading", gettext("Headings")
        if number in wrong:
            return "wrong", gettext("To be settled")
        if number < header.rows[0]:
            return "above", gettext("Above the headings")
        if number in remarks.left_out:
            return "left", remarks.left_out[number]
        if number in engines:
            return "taken", gettext("Engine %(number)s") % {
                "number": shown(", ".join(engines[number]))
            }
        return "waiting", ""

    columns = shown_columns(table)
    return [
        ShownRow(
            number,
            [(_text(sheet.rows[number].get(place.index)), place) for place in columns],
            *outcome(number),
            is_chosen=number in remarks.chosen_rows,
            follows_gap=bool(position) and numbers[position - 1] not in wanted,
        )
        for position, number in enumerate(numbers)
        if number in wanted
    ]


def totals(table: Table) -> list[Total]:
    """Of the rows that are imported, each in its column's own unit, beside the sheet's totals."""
    layout, lines = table.layout, table.lines
    engines = {(line.site, line.number): line for line in reversed(lines)}
    reader = CellReader(layout, [line.cells for line in lines[:1000]], table.choices, Remarks())
    rows = [layout.sheet.rows[number] for number in sorted(table.remarks.total_rows)]

    def amount(row: Row, place: SheetColumn) -> Decimal:
        cell = row.get(place.index)
        is_plain = isinstance(cell, float) or place.key == "count"
        if cell is None or is_plain or not (place.column and place.unit):
            return as_decimal(figure(cell))
        try:
            value = reader.read(cell, place, place.column, 0)
        except CellError:
            return as_decimal(figure(cell))
        if not isinstance(value, FuelAmount):
            return Decimal(value or 0) / place.unit.convert(Decimal(1))
        unit = value.unit or place.unit
        return value.number * _size(unit) / _size(place.unit)

    def total(title: str, imported: Decimal, place: SheetColumn | None) -> Total:
        own = [value for row in rows if place and (value := amount(row, place))]
        # The grand total, or else the sum of the subtotals.
        readings = [max(own), sum(own, Decimal(0))] if own else []
        nearest = min(readings, key=lambda each: abs(each - imported), default=None)
        return Total(title, Decimal(f"{imported:.12g}"), nearest)

    found = [total(gettext("Engines"), Decimal(len(engines)), layout.find("count"))]
    for place in layout.columns:
        if place.key in ("rated_power_kw", "fuel") and not place.refused:
            summed = lines if place.key == "fuel" else engines.values()
            terms = (amount(each.cells, place) / each.shares.get(place.index, 1) for each in summed)
            found.append(total(f"{place.letter}: {place.heading}", sum(terms, Decimal(0)), place))
    return found


def _size(unit: units.Unit) -> Decimal:
    """In kilograms or litres."""
    return unit.convert(Decimal(1000 if unit.fuel_unit == "t" else 1))
