"""Tells the rows of engines from totals, subheadings and signatures. Each left out is named."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Collection
from decimal import Decimal

from django.utils.translation import gettext

from .dates import looks_like_date
from .grid import Row, cell_text, check_rows
from .headings import recognise
from .layout import Layout
from .numbers import looks_numeric, split_unit
from .remarks import Remarks, SheetError
from .values import is_dash

_TOTAL = re.compile(
    r"(?:общий )?(?:итого?|всего|подытог|сумма)\b|.* итог$|в т(?:\. ?ч|ом числе)\b"
    r"|(?:grand |sub-?)?totals?(?:\W*$| for | of | all )|sum$|\S+ total$",
    re.IGNORECASE,
)
_ENGINE_NUMBER = re.compile(r"[^\s:]{0,20}[0-9][^\s:]{0,20}")
_ADDED_UP = ("fuel", "fuel_before_overhaul", "hours")


def engine_rows(layout: Layout, known_numbers: Collection[str], remarks: Remarks) -> dict[int, Row]:
    """With merged cells filled in. Each has its engine's number."""
    rows = _Rows(layout, known_numbers, remarks).kept()
    check_rows(len(rows))
    if not rows and not remarks.error_count:
        remarks.error(SheetError(gettext("There are no rows of engines under the headings.")))
    return rows


class _Rows:
    def __init__(self, layout: Layout, known_numbers: Collection[str], remarks: Remarks):
        self.layout, self.known_numbers, self.remarks = layout, known_numbers, remarks
        self.sheet, self.header = layout.sheet, layout.header
        self.places = {place.index: place for place, _ in layout.used}
        self.numbering = next(place for place in self.places.values() if place.key == "number")
        self.numeric = [place.index for place, column in layout.used if column.is_number]
        self.labels = [
            place.index for place, column in layout.used if column.key in ("name", "year")
        ]
        self.body = {n: row for n, row in sorted(self.sheet.rows.items()) if n > self.header.end}
        counts = self.sheet.field_counts
        self.heading_fields = max(counts.get(number, 0) for number in self.header.rows)
        self.usual_fields = Counter(counts.get(number, 0) for number in self.body).most_common(1)

    def kept(self) -> dict[int, Row]:
        self._fill_merged()
        last = next((n for n, row in reversed(self.body.items()) if self._is_whole(row)), 0)
        headings = [self.sheet.rows[number] for number in (*self.header.rows, self.header.end)]
        kept: dict[int, Row] = {}
        for number, row in self.body.items():
            if self.sheet.rows[number] in headings:
                self.remarks.notice(gettext("Repeated headings are left out."), number)
            elif self._is_total(row):
                self.remarks.notice(gettext("Totals are left out."), number)
            elif self._is_heading(row):
                message = gettext("A second table starts here. Put it on a sheet of its own.")
                self.remarks.error(SheetError(message, number))
            elif not (self._has_figures(row) or self._names_engine(row, among=number < last)):
                self.remarks.notice(gettext("Text that is not an engine's is left out."), number)
            elif not self._has_number(row):
                self._without_number(number, row, kept)
            elif self._fields_line_up(number, row):
                kept[number] = row
                if number in self.sheet.hidden_rows:
                    self.remarks.notice(gettext("Hidden rows are imported too."), number)
        return kept

    def _fill_merged(self) -> None:
        numbers = list(self.body)
        filled: set[tuple[int, int]] = set()
        for merge in self.sheet.merges:
            top, index = merge.rows.start, merge.columns.start
            if index not in self.places or index not in self.body.get(top, ()):
                continue
            place = self.places[index]
            across = [i for i in self.numeric if i in merge.columns]
            is_shared_figure = index in across and len(across) > 1
            below = numbers[bisect_left(numbers, top + 1) : bisect_left(numbers, merge.rows.stop)]
            if looks_numeric(self.body[top][index]) and (
                is_shared_figure or (below and place.key in _ADDED_UP)
            ):
                if not self._is_total(self.body[top]):
                    message = gettext("One figure is merged over several cells. Give each its own.")
                    self.remarks.error(place.error(message, top))
                continue
            for number in below:
                if (number, index) in filled:  # only a damaged file has merges that overlap
                    break
                filled.add((number, index))
                self.body[number] = self.body[number] | {index: self.body[top][index]}

    def _number(self, row: Row) -> str:
        return cell_text(row.get(self.numbering.index))

    def _has_number(self, row: Row) -> bool:
        return bool(self._number(row)) and not is_dash(self._number(row))

    def _has_figures(self, row: Row) -> bool:
        return any(looks_numeric(row.get(index)) for index in self.numeric)

    def _is_whole(self, row: Row) -> bool:
        return self._has_number(row) and self._has_figures(row) and not self._is_total(row)

    def _names_engine(self, row: Row, among: bool) -> bool:
        """For a row with no figures. `among` says that rows of engines follow it."""
        number = self._number(row)
        if not self._has_number(row) or looks_like_date(row[self.numbering.index]):
            return False
        has_more = len(row.keys() & self.places) > 1
        is_usual = number in self.known_numbers or bool(_ENGINE_NUMBER.fullmatch(number))
        return is_usual or (among and has_more)

    def _is_total(self, row: Row) -> bool:
        number = self._number(row)
        if number in self.known_numbers:
            cells = [row.get(index) for index in self.labels if index in self.numeric]
        elif self._has_number(row):
            cells = [number, *(row.get(index) for index in self.labels)]
        else:
            cells = list(row.values())
        return any(isinstance(cell, str) and _TOTAL.match(cell[:100]) for cell in cells)

    def _is_heading(self, row: Row) -> bool:
        if self._number(row) in self.known_numbers or _ENGINE_NUMBER.fullmatch(self._number(row)):
            return False
        keys = {recognise((cell,)).key for cell in row.values() if isinstance(cell, str)}
        return "number" in keys and len(keys - {""}) > 1

    def _without_number(self, number: int, row: Row, above: dict[int, Row]) -> None:
        # Only the foot of the table is added up, so that the work stays linear.
        is_at_foot = len(self.body) - len(above) < 20
        if is_at_foot and len(above) > 1 and self._is_sum(row, above.values()):
            self.remarks.notice(gettext("Totals are left out."), number)
        else:
            message = gettext("The row has figures but no engine number.")
            self.remarks.error(self.numbering.error(message, number))

    def _is_sum(self, row: Row, above: Collection[Row]) -> bool:
        def figure(cells: Row, index: int) -> Decimal:
            digits = re.sub(r"[ '’]", "", split_unit(cell_text(cells.get(index)))[0])
            is_plain = re.fullmatch(r"[0-9]+(?:[.,][0-9]+)?", digits)
            return Decimal(digits.replace(",", ".") if is_plain else 0)

        filled = row.keys() & self.places
        return filled <= set(self.numeric) and all(
            abs(sum(figure(each, index) for each in above) - figure(row, index)) < Decimal("0.01")
            for index in filled
        )

    def _fields_line_up(self, number: int, row: Row) -> bool:
        """In a text file, a decimal comma or a lost separator moves values to other columns."""
        count = self.sheet.field_counts.get(number, 0)
        facts = {"count": count, "expected": self.heading_fields}
        is_unusual = count != self.usual_fields[0][0]
        if count > self.heading_fields and (is_unusual or max(row) >= self.heading_fields):
            message = gettext(
                "The row has %(count)s values under %(expected)s headings. "
                "Put a value that holds the separator in quotation marks."
            )
        elif count < self.heading_fields and number == self.sheet.unfinished_row and is_unusual:
            message = gettext(
                "The last row has %(count)s values under %(expected)s headings: "
                "the file seems to be cut short."
            )
        else:
            if count < self.heading_fields:
                self.remarks.notice(gettext("There are fewer values than headings."), number)
            return True
        self.remarks.error(SheetError(message % facts, number))
        return False
