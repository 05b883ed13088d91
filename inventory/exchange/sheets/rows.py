"""Tells the rows of engines from totals, subheadings and signatures. Each left out is named."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Collection

from django.utils.translation import gettext

from . import _row_words as row_words
from ._answers import row_numbers
from ._lines import Line
from ._mapping import SKIP
from ._periods import NamedPeriod, read_period
from ._row_doubts import Known, RowDoubts, summed_columns
from ._sums import Sums
from ._title import _period_in
from .dates import looks_like_date
from .grid import Row, cell_text, check_rows, shown
from .header import _is_figure
from .headings import recognise
from .layout import Layout
from .numbers import looks_numeric
from .remarks import Remarks, SheetError
from .spelling import _without_footnotes
from .values import is_dash, plain_text

_ENGINE_NUMBER = re.compile(r"[^\s:]{0,20}[0-9][^\s:]{0,20}")
_ADDED_UP = ("fuel", "fuel_before_overhaul", "hours")
_LABELS = ("number", "name", "model", "year", "month", "quarter", "date", "site")


def engine_rows(layout: Layout, known_numbers: Collection[str], remarks: Remarks) -> dict[int, Row]:
    """With merged cells filled in. Each has its engine's number."""
    lines = _engine_lines(layout, dict.fromkeys(known_numbers, ()), remarks)
    return {line.row: line.cells for line in lines}


def _engine_lines(layout: Layout, known: Known, remarks: Remarks) -> list[Line]:
    rows = _Rows(layout, known, remarks)
    lines = rows.kept()
    lines = RowDoubts(layout, known, rows.edges, remarks).settle(lines)
    check_rows(len(lines))
    if not lines and not remarks.error_count:
        remarks.error(SheetError(gettext("There are no rows of engines under the headings.")))
    return lines


def _beside_period(text: str) -> str:
    rest = read_period(text)[1]
    return " ".join(re.findall(r"\b(?!(?:date|год|месяц|данные|расход|топлива)\b)\w+", rest))


class _Rows:
    def __init__(self, layout: Layout, known_numbers: Collection[str], remarks: Remarks):
        self.layout, self.known_numbers, self.remarks = layout, known_numbers, remarks
        self.sheet, self.header = layout.sheet, layout.header
        self.places = {place.index: place for place in layout.columns if place.column}
        self.numbering = next(place for place in self.places.values() if place.key == "number")
        self.numeric = [place.index for place, column in layout.used if column.is_number]
        self.labels = [index for index, place in self.places.items() if place.key in _LABELS]
        self.of_site = getattr(layout.find("site"), "index", -1)
        self.body = {n: row for n, row in sorted(self.sheet.rows.items()) if n > self.header.end}
        counts = self.sheet.field_counts
        self.heading_fields = max(counts.get(number, 0) for number in self.header.rows)
        self.usual_fields = Counter(counts.get(number, 0) for number in self.body).most_common(1)
        self.section, self.period = "", NamedPeriod()
        self.edges: set[int] = set()

    def kept(self) -> list[Line]:
        self._fill_merged()
        self._leave_out_chosen()
        self._check_rows_above()
        last = next((n for n, row in reversed(self.body.items()) if self._is_whole(row)), 0)
        headings = [self.sheet.rows[number] for number in (*self.header.rows, self.header.end)]
        unnumbered_sums = self._unnumbered_sums()
        lines: list[Line] = []
        previous = 0
        for number, row in self.body.items():
            if self.sheet.rows[number] in headings:
                self.remarks.leave_out(number, gettext("Repeated headings are left out."))
            elif self._is_total(row) or number in unnumbered_sums:
                self.remarks.leave_out(number, gettext("Totals are left out."))
                self.remarks.total_rows.add(number)
                if unnumbered_sums.get(number) and not self._is_total(row):
                    self._start_section(number, {i: c for i, c in row.items() if not _is_figure(c)})
            elif self._is_heading(row):
                message = gettext("A second table starts here. Put it on a sheet of its own.")
                self.remarks.error(SheetError(message, number))
            elif self._is_text(row, among=number < last):
                self.remarks.leave_out(number, gettext("Text that is not an engine's is left out."))
                if number < last:
                    self._start_section(number, self.sheet.rows[number])
            elif not self._has_number(row):
                message = gettext("The row has figures but no engine number.")
                self.remarks.error(self.numbering.error(message, number))
            elif self._fields_line_up(number, row):
                if not lines or lines[-1].row != previous:
                    self.edges |= {number, *(line.row for line in lines[-1:])}
                lines.append(self._line(number, row))
            previous = number
        self.edges.update(line.row for line in lines[-1:])
        return lines

    def _line(self, number: int, row: Row) -> Line:
        if number in self.sheet.hidden_rows:
            self.remarks.notice(gettext("Hidden rows are imported too."), number)
        site = plain_text(cell_text(row.get(self.of_site)))
        return Line(number, row, self._number(row), site, self.section, self.period)

    def _start_section(self, number: int, row: Row) -> None:
        """A subheading names the period or the place of the rows under it."""
        text = plain_text(" ".join(map(cell_text, row.values())))
        period = _period_in(text)
        if len(row) == 1 and looks_like_date(*row.values()):
            period = read_period(re.sub(r"^[0-9]+\.", "", text))[0]
        if not period or (period.unclear and not period.months and not period.year):
            self.section = text
            return
        if period.months or period.unclear:
            period = NamedPeriod(period.year or self.period.year, period.months, period.unclear)
        if rest := _beside_period(text):
            message = gettext("“%(text)s” may name the period of the rows under it.")
            options = {"period": gettext("It is their period"), SKIP: gettext("It is only a name")}
            error = SheetError(message % {"text": shown(text)}, number)
            if (
                self.remarks.ask(f"period-{number}", f"subheading {rest}", error, options)
                != "period"
            ):
                self.section = text
                return
        self.period = period

    def _leave_out_chosen(self) -> None:
        """A row is remembered by its words. An engine is left out of one import only."""
        typed = self.remarks.answers.get("leave")
        if (chosen := row_numbers(typed or "")) is None:
            message = gettext("List the rows to leave out by their numbers, such as 5, 8-10.")
            self.remarks.error(SheetError(message))
        earlier = any(subject.startswith("row ") for subject in self.remarks.remembered)
        for number, row in list(self.body.items()) if chosen or earlier else ():
            worded = [cell_text(cell) for cell in row.values() if not looks_numeric(cell)]
            subject = " ".join(["row", self._number(row), *worded])
            was_left = self.remarks.remembered.get(subject) == SKIP
            if was_left if typed is None else number in (chosen or ()):
                del self.body[number]
                self.remarks.chosen_rows.add(number)
                self.remarks.leave_out(number, gettext("These rows are left out, as you chose."))
                if worded and self._number(row) not in self.known_numbers:
                    self.remarks.settled[subject] = SKIP
            elif was_left:
                self.remarks.settled[subject] = ""

    def _check_rows_above(self) -> None:
        for number, row in self.sheet.rows.items():
            is_above = number < self.header.rows[0] and self.numbering.index in row
            if is_above and any(_is_figure(row[i]) for i in self.numeric if i in row):
                message = gettext(
                    "This row looks like an engine's, but is above the headings. "
                    "If they are elsewhere, pick their rows."
                )
                options = {SKIP: gettext("Leave it out")}
                self.remarks.ask("above", "above", SheetError(message, number), options)

    def _unnumbered_sums(self) -> dict[int, bool]:
        """For each such row, whether it stands above the rows that it adds up."""
        bare = {
            n: r for n, r in self.body.items() if not self._has_number(r) and self._has_figures(r)
        }
        if not bare:
            return {}
        hours = [index for index, place in self.places.items() if place.key == "hours"]
        whole = {number: row for number, row in self.body.items() if self._is_whole(row)}
        sums = Sums(whole, summed_columns(self.layout) + hours)
        described = [
            i for i, place in self.places.items() if place.key in ("model", "month", "date")
        ]
        return {
            number: run.first > number
            for number, row in bare.items()
            for run in sums.runs(number, row)
            # One figure is a sum by chance too often, where the row may be an engine's.
            if not run.differing
            and not row.keys() & described
            and (len(run.agreeing) > 1 or row.keys() & self.places <= run.agreeing)
        }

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
        return _without_footnotes(plain_text(cell_text(row.get(self.numbering.index))))

    def _has_number(self, row: Row) -> bool:
        cell = row.get(self.numbering.index)
        return cell is not None and not is_dash(cell)

    def _has_figures(self, row: Row) -> bool:
        return any(looks_numeric(row.get(index)) for index in self.numeric)

    def _is_whole(self, row: Row) -> bool:
        return self._has_number(row) and self._has_figures(row) and not self._is_total(row)

    def _is_text(self, row: Row, among: bool) -> bool:
        if len(row) == 1 and self._number(row) not in self.known_numbers:
            period, rest = read_period(cell_text(*row.values()))
            if period and not rest and (self._has_number(row) or not self._has_figures(row)):
                return True
        return not (self._has_figures(row) or self._names_engine(row, among))

    def _names_engine(self, row: Row, among: bool) -> bool:
        """For a row with no figures. `among` says that rows of engines follow it."""
        number = self._number(row)
        if not self._has_number(row) or looks_like_date(row[self.numbering.index]):
            return False
        has_more = len(row.keys() & self.places) > 1
        is_usual = number in self.known_numbers or bool(_ENGINE_NUMBER.fullmatch(number))
        return is_usual or (among and has_more)

    def _is_total(self, row: Row) -> bool:
        """Where the word leaves no doubt. Elsewhere in a row it is asked about."""
        if not self._has_number(row):
            texts = (cell for cell in row.values() if isinstance(cell, str))
            return any(row_words.is_total(text) or row_words.is_part(text) for text in texts)
        for index in self.labels:
            if isinstance(cell := row.get(index), str) and row_words.is_total(cell):
                is_name = self.places[index].key in ("number", "name", "model", "site")
                return not (is_name and self._number(row) in self.known_numbers)
        return False

    def _is_heading(self, row: Row) -> bool:
        if self._has_figures(row) and any(map(_is_figure, row.values())):
            return False
        if self._number(row) in self.known_numbers or _ENGINE_NUMBER.fullmatch(self._number(row)):
            return False
        keys = {recognise((cell,)).key for cell in row.values() if isinstance(cell, str)}
        return "number" in keys and len(keys - {""}) > 1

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
