"""Decides what each column is taken as, and asks where that would be a guess."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise

from django.utils.translation import gettext

from . import _vocabulary as vocabulary
from . import units
from ._by_content import by_records, total_of_months
from ._periods import WHOLE_YEAR, read_period, turn_of_year
from ._title import Title
from .choices import Choices, ColumnChoice
from .columns import _MEANINGS, Column
from .dates import looks_like_date
from .grid import Cell, Sheet, cell_text, column_letter, shown
from .header import Header
from .headings import _OF_ENGINE, _SUSPECT, Meaning, _gist, _split, recognise, unit_in
from .numbers import looks_numeric
from .remarks import Remarks, SheetError
from .spelling import squeezed

SKIP = "skip"
_SAMPLE = 30
_SERIAL = ("№ п/п", "п/п", "N п/п")
# Besides numbers and dates. A doubt about any other column cannot change a figure.
_DECISIVE = (
    *("number", "stack", "group", "foreign_reduction", "run_group", "fuel_unit"),
    *("month", "quarter", "date", "count", "fuel_kind"),
)


def is_serial(parts: tuple[str, ...]) -> bool:
    return squeezed(" ".join(parts)) in map(squeezed, _SERIAL)


def _is_decisive(column: Column) -> bool:
    return column.is_number or column.is_date or column.key in _DECISIVE


def map_columns(
    sheet: Sheet, header: Header, title: Title, choices: Choices, remarks: Remarks
) -> dict[int, tuple[Meaning, bool]]:
    """Each column's meaning, and whether a question about it is still open."""
    mapper = _Mapper(sheet, header, choices, remarks)
    mapper.take_choices(choices)
    mapper.ask_about_leftovers()
    mapper.ask_about_title(title)
    mapper.ask_about_rivals()
    mapper.check_turn_of_year()
    return mapper.result(title)


def _text_above(sheet: Sheet, header: Header) -> dict[int, str]:
    """What stands over some columns only, in the nearest row that is not among the headings."""
    number = max((each for each in sheet.rows if each < header.rows[0]), default=0)
    ends = {m.columns.start: m.columns.stop for m in sheet.merges if m.rows.start == number}
    row, first = sheet.rows.get(number, {}), min(header.parts, default=0)
    return {
        index: cell_text(cell)
        for start, cell in row.items()
        if min(row) > first and not vocabulary.stems(cell_text(cell)) & vocabulary.OF_TITLE
        for index in header.parts
        if start <= index < ends.get(start, start + 1)
    }


class _Mapper:
    def __init__(self, sheet: Sheet, header: Header, choices: Choices, remarks: Remarks):
        self.header, self.remarks = header, remarks
        self.cells: dict[int, list[Cell]] = defaultdict(list)
        for number, row in sheet.rows.items():
            for index, cell in row.items() if number > header.end else ():
                if len(self.cells[index]) < _SAMPLE:
                    self.cells[index].append(cell)
        self.above = _text_above(sheet, header)
        self.indexes = sorted({*header.parts, *self.cells})
        self.found = {index: self._meaning(index) for index in self.indexes}
        numbers = (index for index, meaning in self.found.items() if meaning.key == "number")
        by_records(self.found, self.cells, choices, any(map(self._rank_of_number, numbers)))
        total_of_months(self.found, self.cells, header)
        named = {index: meaning for index, meaning in self.found.items() if meaning.key}
        self.outranked = {
            index
            for index in named
            if any(self._outranks(other, index) for other in named if other != index)
        }
        self.taken = {
            index: meaning
            for index, meaning in named.items()
            if index not in self.outranked and meaning.standing != _SUSPECT
        }
        self.unasked = dict(self.taken)
        self.decided: set[int] = set()  # by the engineer
        self.asked: set[int] = set()
        self.open: set[int] = set()
        seen: Counter[str] = Counter()
        self.subjects = {}
        for index in self.indexes:
            gist = _gist(self._parts(index))
            self.subjects[index] = f"column {gist}" + "'" * seen[gist]
            seen[gist] += 1

    def _parts(self, index: int) -> tuple[str, ...]:
        return self.header.parts.get(index, ())

    def _error(self, index: int, message: str) -> SheetError:
        heading = shown(" ".join(self._parts(index)), 120)
        return SheetError(message, self.header.rows[0], index, heading)

    def _meaning(self, index: int) -> Meaning:
        """A heading as short as «Высота» or «Расход», or none, depends on what is around it."""
        meaning = self._by_cells(index, self.header.meanings.get(index, Meaning()))
        before = self.header.meanings.get(index - 1, Meaning())
        if index not in self.header.parts and before.key == "fuel" and not meaning.perhaps:
            return Meaning(unit=before.unit, perhaps="fuel", leftover=shown(self.cells[index][0]))
        if not (meaning.weak and meaning.key and _MEANINGS[meaning.key].is_number):
            return meaning
        around = self.above.get(index, "")
        if _MEANINGS[meaning.key].units in (units.LENGTH, units.DIAMETER):
            beside = (" ".join(self._parts(index + step)) for step in (-1, 1))
            around = next(
                (t for t in beside if vocabulary.stems(t) & vocabulary.DIMENSIONS), around
            )
        if around and recognise((around, *self._parts(index))).key != meaning.key:
            return Meaning(unit=meaning.unit, perhaps=meaning.key, leftover=around)
        return meaning

    def _by_cells(self, index: int, meaning: Meaning) -> Meaning:
        """What the cells show where the heading does not."""
        cells = self.cells[index]
        is_bare_fuel = meaning.key == "fuel" and not (
            meaning.unit or meaning.year or meaning.months
        )
        is_worded = any(isinstance(cell, str) and cell[0].isalpha() for cell in cells)
        if is_bare_fuel and is_worded and not any(map(looks_numeric, cells)):
            return Meaning("fuel_kind", weak=True)
        texts = [cell for cell in cells if isinstance(cell, str)]
        if meaning.key or len(texts) * 2 <= len(cells):
            return meaning
        periods = [read_period(text) for text in texts]
        if sum(bool(period.months) and not rest for period, rest in periods) * 2 > len(cells):
            return Meaning(perhaps="month", leftover=shown(texts[0]))
        if all(units.FUEL.named(text) for text in texts):
            return Meaning(perhaps="fuel_unit", leftover=shown(texts[0]))
        return meaning

    def _outranks(self, index: int, other_index: int) -> bool:
        one, other = self.found[index], self.found[other_index]
        if one.key != other.key or one.strange_unit or one.standing == _SUSPECT:
            return False
        if other.standing == _SUSPECT:
            return True
        if other.strange_unit:
            return other.year in (None, one.year)
        if not self.cells[index] or not self.cells[other_index]:
            is_same = (one.year, one.months) == (other.year, other.months)
            return is_same and bool(self.cells[index])
        if one.key == "number":
            return self._rank_of_number(index) > self._rank_of_number(other_index)
        if _is_decisive(_MEANINGS[one.key]) and one.key not in ("fuel_kind", "fuel_unit"):
            return one.standing == _OF_ENGINE > other.standing
        return (one.standing, other.weak, other_index) > (other.standing, one.weak, index)

    def _rank_of_number(self, index: int) -> int:
        return 0 if is_serial(self._parts(index)) else 1 if self.found[index].weak else 2

    def take_choices(self, choices: Choices) -> None:
        for index in self.indexes:
            typed = choices.answers.get(column_letter(index), "")
            choice = (
                _as_choice(typed)
                or choices.columns.get(index)
                or _as_choice(self.remarks.remembered.get(self.subjects[index], ""))
            )
            if _as_choice(typed):
                self.remarks.answered.add(column_letter(index))
            if choice:
                self._choose(index, choice)

    def _choose(self, index: int, choice: ColumnChoice) -> None:
        self.decided.add(index)
        self.taken.pop(index, None)
        if choice.key not in _MEANINGS:
            return
        column, found = _MEANINGS[choice.key], self.found[index]
        if choice.key != found.key:
            periods, _ = _split(self._parts(index))
            unit = found.unit if choice.key == found.perhaps else None
            found = Meaning(
                choice.key,
                unit or unit_in(", ".join(self._parts(index)), choice.key),
                next((period.year for period in reversed(periods) if period.year), None),
                months=next((p.months for p in reversed(periods) if p.months), None),
            )
        if unit := column.units.named(choice.unit):
            found = replace(found, unit=unit, strange_unit="")
        if column.is_yearly:
            self.taken[index] = replace(found, year=choice.year or found.year)
        else:
            self.taken[index] = replace(found, year=None, months=None)

    def _holds_such_values(self, index: int, column: Column) -> bool:
        cells = self.cells[index]
        if column.key == "count":
            return any(cell_text(cell).isdecimal() and cell_text(cell) != "1" for cell in cells)
        if column.key == "year":
            return any(read_period(cell_text(cell))[0].year for cell in cells)
        if column.is_number or column.is_date:
            return any(looks_numeric(c) or (column.is_date and looks_like_date(c)) for c in cells)
        if column.key in ("group", "foreign_reduction"):
            return any(
                len(cell_text(cell)) <= (1 if column.key == "group" else 6) for cell in cells
            )
        return bool(cells)

    def _is_worth_asking(self, index: int, column: Column) -> bool:
        found = self.found[index]
        if not (_is_decisive(column) and self._holds_such_values(index, column)):
            return False
        has_column = any(meaning.key == column.key for meaning in self.unasked.values())
        if column.key == "year":
            return not has_column and not any(meaning.year for meaning in self.unasked.values())
        if column.key == "date":  # most dates in a list are not those of a log
            return False
        if column.is_number and column.units.must_be_named and not found.unit:
            return not has_column or not found.weak
        return column.is_number or column.is_date or not has_column

    def ask_about_leftovers(self) -> None:
        for index, found in self.found.items():
            key = found.perhaps or (found.key if found.standing == _SUSPECT else "")
            if not key or index in self.outranked:
                continue
            column = _MEANINGS[key]
            if not self._is_worth_asking(index, column):
                continue
            self.asked.add(index)
            if index in self.decided:
                continue
            if found.perhaps:
                message = gettext("This may be “%(field)s”, but “%(words)s” is not understood.")
            elif column.units is units.POWER:
                message = gettext("This is the generator's power, and “%(field)s” is the engine's.")
            else:
                message = gettext("This is a plan or a norm, and “%(field)s” is what was used.")
            message %= {"field": column.title, "words": shown(found.leftover)}
            take = gettext("Take it as “%(field)s”") % {"field": column.title}
            self._ask(index, message, {key: take, SKIP: gettext("Leave the column out")})
            self.taken[index] = Meaning(key, found.unit)

    def _ask(self, index: int, message: str, options: dict[str, str]) -> None:
        """An answer is taken by `take_choices`, so only an open question comes here."""
        letter = column_letter(index)
        self.remarks.ask(letter, f"open {letter}", self._error(index, message), options, lasting=())
        self.open.add(index)

    def ask_about_title(self, title: Title) -> None:
        for index, meaning in list(self.taken.items()):
            if meaning.key != "fuel" or index in self.open or not self.cells[index]:
                continue
            own = vocabulary.stems(" ".join(self._parts(index)))
            quote = (not own & vocabulary.FACT and title.of_plan) or (
                meaning.weak and title.of_other_matter
            )
            if not quote:
                continue
            message = gettext("The title says “%(title)s”. Is this the diesel fuel that was used?")
            options = {"fuel": gettext("Yes, import it"), SKIP: gettext("Leave the column out")}
            error = self._error(index, message % {"title": quote})
            answer = self.remarks.ask("title", f"title {_gist((quote,))}", error, options)
            if answer == SKIP:
                del self.taken[index]
                self.unasked.pop(index, None)
                self.decided.add(index)

    def ask_about_rivals(self) -> None:
        first: dict[object, int] = {}
        for index, meaning in sorted(self.taken.items(), key=lambda pair: (pair[1].weak, pair[0])):
            if index in self.open or meaning.key == "overhauls":
                continue
            rival = first.setdefault((meaning.key, meaning.year, meaning.months), index)
            if rival == index:
                continue
            self.asked |= {index, rival}
            message = gettext("Column %(letter)s means the same. Leave one of the two out.")
            letters = {"letter": column_letter(rival), "own": column_letter(index)}
            other = shown(" ".join(self._parts(rival)))
            options = {
                "other": gettext("Take column %(letter)s") % letters + f" ({other})",
                "this": gettext("Take column %(letter)s") % {"letter": letters["own"]},
            }
            error = self._error(index, message % letters)
            name = f"rival-{letters['own']}"
            answer = self.remarks.ask(name, name, error, options, lasting=())
            if not answer:
                self.open.add(index)
                continue
            del self.remarks.doubts[name], self.remarks.settled[name]  # the columns now show it
            loser = index if answer == "other" else rival
            del self.taken[loser]
            self.decided.add(loser)
            first[meaning.key, meaning.year, meaning.months] = rival + index - loser

    def check_turn_of_year(self) -> None:
        fuel = [(i, meaning) for i, meaning in sorted(self.taken.items()) if meaning.key == "fuel"]
        for (_, one), (index, other) in pairwise(fuel):
            ends = one.months and other.months and (one.months[1], other.months[0]) == (12, 1)
            if (
                ends
                and other.months != WHOLE_YEAR
                and one.year == other.year
                and one.months != WHOLE_YEAR
            ):
                self.remarks.error(self._error(index, turn_of_year()))

    def result(self, title: Title) -> dict[int, tuple[Meaning, bool]]:
        for index in self.indexes:
            meaning, usual = self.taken.get(index), self.unasked.get(index)
            if meaning and meaning.unit is title.fuel_unit and not self.found[index].unit:
                meaning = replace(meaning, unit=None)  # next month's title may name another
            if index in self.decided:
                is_usual = index not in self.asked and _as_answer(meaning) == _as_answer(usual)
                # Leaving January out today says nothing of the month that stands there next.
                is_of_period = usual and not meaning and (usual.year or usual.months)
                is_passing = is_usual or (is_of_period and index not in self.asked)
                self.remarks.settled[self.subjects[index]] = (
                    "" if is_passing else _as_answer(meaning)
                )
            if meaning is None and (usual or index in self.outranked or index in self.asked):
                message = gettext("Column %(letter)s (%(heading)s) is left out.")
            elif meaning is None:
                message = gettext(
                    "Column %(letter)s (%(heading)s) was not understood and is left out."
                )
            else:
                continue
            heading = shown(" ".join(self._parts(index)), 120) or "—"
            self.remarks.unread_columns.append(
                message % {"letter": column_letter(index), "heading": heading}
            )
        return {i: (self.taken.get(i, Meaning()), i in self.open) for i in self.indexes}


def _as_choice(answer: str) -> ColumnChoice | None:
    key, _, unit = answer.partition(":")
    if key == SKIP:
        return ColumnChoice("")
    is_valid = key in _MEANINGS and (not unit or _MEANINGS[key].units.named(unit))
    return ColumnChoice(key, unit) if is_valid else None


def _as_answer(meaning: Meaning | None) -> str:
    if meaning is None:
        return SKIP
    offered = _MEANINGS[meaning.key].units
    unit = meaning.unit or (None if offered.must_be_named else next(iter(offered.all), None))
    return f"{meaning.key}:{unit.key}" if unit else meaning.key
