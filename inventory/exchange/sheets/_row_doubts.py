"""A row is one engine only if nothing says otherwise. Here is what may, with its question."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from django.utils.translation import gettext

from calculations.method.plant import EngineData, StackData

from . import _row_words as row_words
from . import _vocabulary as vocabulary
from . import units
from ._lines import Line
from ._mapping import SKIP
from ._sums import Run, Sums, figure
from .grid import cell_text, shown
from .header import _column_numbers
from .layout import Layout, SheetColumn
from .remarks import Remarks, SheetError
from .values import is_dash, plain_text

ENGINE = "engine"
Known = Mapping[str, Sequence[EngineData]]  # stored engines, by number

_MOST_IN_A_ROW = 200
_PLACES = ("site", "workshop", "section", "stack_name", "run_group")
_REASONS = ("use", "group_reason", "foreign_basis")
_SEVERAL_NUMBERS = re.compile(
    r"[0-9]\s*(?:,\s|;|\sи\s|\sand\s|\+|&|…|\.\.)\s*\S*[0-9]|[0-9],[0-9]+,[0-9]"
)
_RANGE = re.compile(r"([0-9]+) ?([-–—,]) ?([0-9]+)")


def summed_columns(layout: Layout) -> list[int]:
    """Those that a totals row adds up, power first."""
    return [p.index for key in ("rated_power_kw", "fuel") for p in layout.columns if p.key == key]


class RowDoubts:
    def __init__(self, layout: Layout, known: Known, edges: set[int], remarks: Remarks):
        """`edges` are the first and last rows of each run of engines."""
        self.layout, self.known, self.edges, self.remarks = layout, known, edges, remarks
        self.places = {place.index: place for place in layout.columns}
        self.numbering = next(place for place in layout.columns if place.key == "number")
        self.counting, self.kind = layout.find("count"), layout.find("fuel_kind")
        self.names = [place.index for place in layout.columns if place.key in ("name", "model")]
        self.power = layout.find("rated_power_kw")
        self.worded = [
            place
            for place in layout.columns
            if place.key not in (*_PLACES, *_REASONS, "count", "fuel_kind")
            and (place.key or not vocabulary.stems(place.heading) & vocabulary.FOREIGN)
        ]

    def settle(self, lines: list[Line]) -> list[Line]:
        """Without the rows that are left out or still in doubt, and with a line for each unit."""
        self.remarkable = self._find_remarkable(lines)
        self.plain_numbers = sum(line.number.isdecimal() for line in lines) * 2 >= len(lines)
        lines = [line for line in lines if self._is_diesel_in_use(line)]
        for _ in ("subtotals", "their total"):
            kept = self._without_sums(lines)
            lines, is_settled = kept, len(kept) == len(lines)
            if is_settled:
                break
        if lines and len(_column_numbers(lines[0].cells)) > 2 and self._numbers_columns(lines[0]):
            lines = lines[1:]
        self._share_merged(lines)
        if not any(map(self.layout.find, ("month", "quarter", "date"))):
            for line in lines:
                self._take_noted_period(line)
        return [unit for line in lines for unit in self._units(line)]

    def _subject(self, kind: str, line: Line, detail: object = "") -> str:
        return " ".join(filter(None, (kind, line.site, line.section, line.number, str(detail))))

    def _keeps(self, kind: str, subject: str, error: SheetError, reason: str) -> bool:
        options = {SKIP: gettext("Leave it out"), ENGINE: gettext("Import it as a diesel engine")}
        assert error.row
        answer = self.remarks.ask(f"{kind}-{error.row}", subject, error, options)
        if answer == SKIP:
            self.remarks.leave_out(error.row, reason)
        return answer == ENGINE

    def _find_remarkable(self, lines: list[Line]) -> dict[int, list[tuple[SheetColumn, str]]]:
        """By row, the cells whose words need a look. What the site has was settled before."""
        found = defaultdict(list)
        for place in self.worded:
            cells = [line.cells.get(place.index) for line in lines]
            texts = {c for c in set(cells) if isinstance(c, str) and not row_words.says_nothing(c)}
            for line, cell in zip(lines, cells, strict=True) if texts else ():
                stored = self.known.get(line.number, ())
                own = (text for e in stored for text in (e.number, e.name, e.model))
                if isinstance(cell, str) and cell in texts and plain_text(cell) not in own:
                    found[line.row].append((place, cell))
        return found

    def _remarkable(self, line: Line) -> list[tuple[SheetColumn, str]]:
        return self.remarkable.get(line.row, [])

    def _is_diesel_in_use(self, line: Line) -> bool:
        struck = self.layout.sheet.struck.get(line.row, ())
        if read := [
            self.places[i] for i in sorted(struck) if i in self.places and self.places[i].key
        ]:
            error = read[0].error(
                gettext("The row is struck through, wholly or in part."), line.row
            )
            reason = gettext("Rows that are struck through are left out.")
            if not self._keeps("struck", self._subject("struck", line), error, reason):
                return False
        for word, place in self._other_kinds(line):
            message = gettext("“%(text)s” suggests that this is not a diesel engine's use of fuel.")
            message %= {"text": shown(word)}
            error = place.error(message, line.row) if place else SheetError(message, line.row)
            reason = gettext("Rows of “%(text)s” are left out.") % {"text": shown(word)}
            return self._keeps("kind", f"kind {word.lower()}", error, reason)
        return True

    def _other_kinds(self, line: Line) -> Iterator[tuple[str, SheetColumn | None]]:
        fuel = cell_text(line.cells.get(self.kind.index)) if self.kind else ""
        if fuel and not is_dash(fuel) and not row_words.is_diesel(fuel):
            yield fuel, self.kind
        for place, text in self._remarkable(line):
            if word := row_words.other_kind_in(text, place.key in ("number", "name", "model")):
                yield word, place
        if line.section and (word := row_words.other_kind_in(line.section, True)):
            yield word, None

    def _numbers_columns(self, line: Line) -> bool:
        numbers = _column_numbers(line.cells)
        if max(numbers) > len(self.places) + 3 or (len(numbers) < 5 and numbers != sorted(numbers)):
            return False
        error = SheetError(gettext("The row may only number the columns."), line.row)
        return not self._keeps("numbering", "numbering", error, gettext("Headings are left out."))

    def _without_sums(self, lines: list[Line]) -> list[Line]:
        periodic = [
            p.index for p in self.places.values() if p.key in ("year", "month", "quarter", "date")
        ]
        groups = defaultdict(list)
        for line in lines:
            groups[line.period, *map(line.cells.get, periodic)].append(line)
        dropped = set()
        for group in groups.values():
            sums = Sums({line.row: line.cells for line in group}, summed_columns(self.layout))
            by_row = {line.row: line for line in group}
            for line, following in zip(group, [*group[1:], None], strict=True):
                error = self._sum_error(line, following, sums, by_row)
                reason = gettext("Totals are left out.")
                if error and not self._keeps("sum", self._subject("sum", line), error, reason):
                    dropped.add(line.row)
                    self.remarks.total_rows.add(line.row)
        return [line for line in lines if line.row not in dropped]

    def _sum_error(
        self, line: Line, following: Line | None, sums: Sums, by_row: Mapping[int, Line]
    ) -> SheetError | None:
        for place, text in self._remarkable(line):
            if row_words.hints_at_total(text) or row_words.is_part(text):
                message = gettext("“%(text)s” suggests a total, or a part of another row.")
                return place.error(message % {"text": shown(text)}, line.row)
        if line.number in self.known and not (self.power and self.power.index in line.cells):
            return None
        for run in sums.runs(line.row, line.cells):
            if self._is_telling(line, run, by_row[run.first]) and not self._is_stored_so(line):
                message = gettext("The row's figures are the sum of rows %(first)s–%(last)s.")
                return SheetError(message % {"first": run.first, "last": run.last}, line.row)
        if following and self._is_place(line, following) and not self._is_stored_so(line):
            own, below = ([figure(e.cells.get(i)) for i in sums.running] for e in (line, following))
            if own == below and any(own):
                message = gettext("The row's figures are the sum of rows %(first)s–%(last)s.")
                return SheetError(
                    message % dict.fromkeys(("first", "last"), following.row), line.row
                )
        if (
            following
            and following.number.startswith(line.number.rstrip(".") + ".")
            and (following.number != line.number and line.number not in self.known)
        ):
            message = gettext("The next row is numbered “%(number)s”, as a part of this one.")
            return SheetError(message % {"number": shown(following.number)}, line.row)
        return None

    def _is_stored_so(self, line: Line) -> bool:
        power = figure(line.cells.get(self.power.index)) if self.power else 0
        return any(float(e.rated_power_kw) == power for e in self.known.get(line.number, ()))

    def _is_telling(self, line: Line, run: Run, neighbour: Line) -> bool:
        """One round figure is often the sum of two others by chance; this much is not."""
        if neighbour.number == line.number:
            return False
        if self._is_place(line, neighbour):
            return True
        of_fuel = run.agreeing - {self.power.index if self.power else None}
        if of_fuel and of_fuel != run.agreeing and not run.differing:
            return True
        digits = (re.sub(r"\D", "", f"{figure(line.cells[i]):g}").strip("0") for i in of_fuel)
        is_exact = any(len(each) > 2 for each in digits)
        is_whole_block = {min(line.row, run.first), max(line.row, run.last)} <= self.edges
        described = (
            i
            for i in neighbour.cells
            if self.places[i].key in ("model", "name", "speed_rpm", "rated_power_kw", "fuel")
        )
        lacks_cells = any(index not in line.cells for index in described)
        if run.differing:
            return bool(of_fuel) and is_exact and (is_whole_block or lacks_cells)
        return is_exact or lacks_cells or (is_whole_block and run.length > 2)

    def _take_noted_period(self, line: Line) -> None:
        for place, text in self._remarkable(line):
            period = row_words.period_in_note(text)
            if period and not place.key:
                options = {} if period.unclear else {"period": gettext("It is their period")}
                options[SKIP] = gettext("It is only a note")
                message = gettext("“%(text)s” may name the period of the row's figures.")
                error = place.error(message % {"text": shown(text)}, line.row)
                if self.remarks.ask(f"note-{line.row}", f"note {text}", error, options) == "period":
                    line.period, line.has_note = period, True

    def _is_place(self, line: Line, neighbour: Line) -> bool:
        own, other = (
            " ".join(cell_text(e.cells.get(i)) for i in self.names) for e in (line, neighbour)
        )
        return row_words.names_place(own) and not row_words.names_place(other)

    def _share_merged(self, lines: list[Line]) -> None:
        by_row = {line.row: line for line in lines}
        has_stacks = self.layout.find("stack") is not None
        for merge in self.layout.sheet.merges:
            place = self.places.get(merge.columns.start)
            if not (place and place.column and 1 < len(merge.rows) <= len(self.layout.sheet.rows)):
                continue
            is_divisible = place.column.units in (units.POWER, units.FLOW)
            is_pipe = place.column.record is StackData and place.column.is_number and not has_stacks
            if not (is_divisible or is_pipe):
                continue
            covered = [by_row[row] for row in merge.rows if row in by_row]
            engines = len({line.number for line in covered})
            if engines < 2 or place.index not in covered[0].cells:
                continue
            message = gettext("One figure is merged over the engines in rows %(first)s–%(last)s.")
            error = place.error(
                message % {"first": covered[0].row, "last": covered[-1].row}, merge.rows.start
            )
            options = {"each": gettext("Each engine has this figure")}
            if is_divisible:
                options["shared"] = gettext("It is their total: divide it equally")
            subject = self._subject(f"merged {place.key}", covered[0], engines)
            if (
                self.remarks.ask(
                    f"merged-{place.letter}{merge.rows.start}", subject, error, options
                )
                == "shared"
            ):
                for line in covered:
                    line.shares = {**line.shares, place.index: engines}

    def _count(self, line: Line) -> tuple[int | None, SheetColumn, str] | None:
        """How many engines the row stands for (None if that is not plain), and where it says so."""
        if self.counting and (cell := line.cells.get(self.counting.index)) is not None:
            count = figure(cell)
            if count != 1 and not is_dash(cell):
                return int(count) if count.is_integer() else None, self.counting, cell_text(cell)
        for place, text in self._remarkable(line):
            if (count := row_words.count_in(text)[0]) != 1:
                return count, place, text
            if place.key in ("name", "model") and row_words.joins_models(text):
                return None, place, text
        if line.number in self.known or line.number.isdecimal():
            return None
        span = _RANGE.fullmatch(line.number) if self.plain_numbers else None
        if span and int(span[3]) > int(span[1]):
            count = 2 if span[2] == "," else int(span[3]) - int(span[1]) + 1
            return count, self.numbering, line.number
        if _SEVERAL_NUMBERS.search(line.number):
            listed = len(re.findall("[0-9]+", line.number))
            return (
                None if re.search(r"…|\.\.", line.number) else listed,
                self.numbering,
                line.number,
            )
        return None

    def _units(self, line: Line) -> list[Line]:
        if not (found := self._count(line)):
            return [line]
        count, place, text = found
        facts = {"count": count, "text": shown(text)}
        message = gettext("“%(text)s” suggests that the row is not one engine.")
        options = {}
        if count and 1 < count <= _MOST_IN_A_ROW:
            message = gettext("“%(text)s” says that the row stands for several engines: %(count)s.")
            options = {
                "fuel-shared": gettext("The power is each one's, and the fuel is for all together"),
                "each": gettext("The power and the fuel are each one's"),
                "shared": gettext("The power and the fuel are for all together"),
            }
        options |= {"one": gettext("It is one engine"), SKIP: gettext("Leave it out")}
        subject = self._subject("count", line, count)
        answer = self.remarks.ask(
            f"count-{line.row}", subject, place.error(message % facts, line.row), options
        )
        if answer == SKIP:
            self.remarks.leave_out(line.row, gettext("These rows are left out, as you chose."))
        if answer in ("", SKIP, "one"):
            return [line] * (answer == "one")
        assert count
        shared = {"fuel-shared": (units.FUEL,), "shared": (units.FUEL, units.POWER), "each": ()}[
            answer
        ]
        shares = {p.index: count for p, column in self.layout.used if column.units in shared}
        cells = line.cells | {place.index: row_words.count_in(text)[1]}
        number = cell_text(cells[self.numbering.index])
        numbered = ((f"{number}/{unit}") for unit in range(1, count + 1))
        return [
            replace(
                line,
                number=own,
                cells=cells | {self.numbering.index: own},
                shares={**line.shares, **shares},
            )
            for own in numbered
        ]
