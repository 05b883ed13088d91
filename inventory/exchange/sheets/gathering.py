"""Gathers what a sheet's rows say about each engine, stack, run group and year."""

import datetime
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from django.utils.translation import gettext

from calculations.method.plant import EngineData, Plant, RunGroupData, StackData, YearData

from ...models.engines import MOST_ENGINES
from ...models.sites import SourceNumberField
from ...rules import clean_fields
from ..refusal import RefusedError
from ._lines import Line
from ._periods import WHOLE_YEAR, Months, NamedPeriod, holds
from ._repeats import settle_repeats
from ._timing import Timing
from .choices import Choices
from .columns import COLUMNS, Column
from .grid import Row, as_decimal, shown
from .layout import Layout, SheetColumn
from .remarks import CellError, Remarks, SheetError
from .rows import _engine_lines
from .source_numbers import free_source_numbers, numbers_in
from .values import CellReader, FuelAmount

UNREADABLE = object()  # in place of a value whose error is reported already
_SAME_EVERY_YEAR = ("fuel_unit", "density_kg_l", "hours_per_day", "cleaning_coverage_pct")
_OF_PERIOD = ("fuel", "hours", "fuel_unit", "density_kg_l")


class Given(NamedTuple):
    value: Any
    row: int
    place: SheetColumn

    def error(self, message: str) -> SheetError:
        return self.place.error(message, self.row)


@dataclass
class Draft:
    """One record's values by field name, not yet checked."""

    row: int  # the first that speaks of it
    given: dict[str, Given] = field(default_factory=dict)
    # Of a year: what each row says of some of its months. Those of the same months add up.
    parts: dict[Months, dict[int, "Draft"]] = field(default_factory=dict)

    @property
    def values(self) -> dict[str, Any]:
        return {name: given.value for name, given in self.given.items()}


@dataclass
class EngineDraft(Draft):
    years: dict[int, Draft] = field(default_factory=dict)
    overhauls: set[datetime.date] = field(default_factory=set)
    # What it says of its stack and its run group, which a later row or the site may name.
    of_others: list[tuple[Column, Given]] = field(default_factory=list)


@dataclass
class Fleet:
    engines: dict[str, EngineDraft] = field(default_factory=dict)
    stacks: dict[str, Draft] = field(default_factory=dict)
    run_groups: dict[str, Draft] = field(default_factory=dict)


def gather(layout: Layout, plant: Plant, choices: Choices, remarks: Remarks) -> Fleet:
    lines = _engine_lines(layout, {engine.number: [engine] for engine in plant.engines}, remarks)
    cells = CellReader(layout, [line.cells for line in lines], choices, remarks)
    return _gather_lines(lines, layout, plant, choices, cells)


def _gather_lines(
    lines: list[Line], layout: Layout, plant: Plant, choices: Choices, cells: CellReader
) -> Fleet:
    stored = {engine.number: engine for engine in plant.engines}
    lines[:] = settle_repeats(lines, layout, stored, cells.remarks)
    gatherer = _Gatherer(layout, stored, Timing(layout, lines, choices, cells), cells)
    for line in lines:
        gatherer.add_row(line)
    if not layout.find("stack"):
        gatherer.add_own_stacks(free_source_numbers(numbers_in(plant)))
    gatherer.add_stacks_and_run_groups()
    return gatherer.fleet


def _shared(value: Any, among: int) -> Any:
    if isinstance(value, FuelAmount):
        return replace(value, number=as_decimal(value.number / among))
    return value if value is UNREADABLE else as_decimal(value / among)


class _Gatherer:
    def __init__(
        self, layout: Layout, stored: Mapping[str, EngineData], timing: Timing, cells: CellReader
    ):
        self.layout, self.stored, self.timing = layout, stored, timing
        self.cells, self.remarks = cells, cells.remarks
        self.used = layout.used
        self.fleet = Fleet()
        self.new_engines = 0
        self.numbering = next(place.index for place, _ in self.used if place.key == "number")
        self.in_every_row = {
            self.numbering,
            *(p.index for p, c in self.used if c.record is YearData),
        }
        self.above: Row = {}
        spans = [(p, p.months or WHOLE_YEAR) for p, c in self.used if c.key in ("fuel", "hours")]
        # A formula gives 0 for months not yet filled in, and that is no amount.
        self.totals = {
            place.index
            for place, months in spans
            for other, inner in spans
            if place.key == other.key and months != inner and holds(months, inner)
            if place.year in (None, other.year)
        }
        self.figures: dict[tuple[int, float], Any] = {}  # years and sizes repeat down a column
        self.valid_years: dict[Any, int] = {}

    def error(self, given: Given, message: str) -> None:
        self.remarks.error(given.error(message))

    def _without_repeats(self, cells: Row) -> Row:
        """An engine's own cells are read once, though a sheet repeats them for each year."""
        above, self.above = self.above, cells
        if self.remarks.error_count or above.get(self.numbering) != cells[self.numbering]:
            return cells
        return {i: c for i, c in cells.items() if i in self.in_every_row or above.get(i) != c}

    def add_row(self, line: Line) -> None:
        row, cells = line.row, self._without_repeats(line.cells)
        read = [
            (column, Given(value, row, place))
            for place, column in self.used
            if place.index in cells and (value := self._read(cells, place, column, row)) is not None
        ]
        if line.shares:
            read = [
                (column, given._replace(value=_shared(given.value, line.shares[given.place.index])))
                if given.place.index in line.shares
                else (column, given)
                for column, given in read
            ]
        by_key = {column.key: given for column, given in read}
        if "number" not in by_key or by_key["number"].value is UNREADABLE:
            return
        engine = self._engine(by_key["number"], line.number)
        for column, given in read:
            if column.key == "overhauls":
                days = [] if given.value is UNREADABLE else given.value
                engine.overhauls.update(filter(None, (self._clean(column, given, d) for d in days)))
            elif column.record is EngineData and column.key != "number":
                self._put(engine, column, given)
            elif column.record in (StackData, RunGroupData):
                engine.of_others.append((column, given))
        self._add_years(
            engine, line, [pair for pair in read if pair[0].is_yearly], by_key.get("year")
        )

    def _read(self, cells: Row, place: SheetColumn, column: Column, row: int) -> Any:
        if place.refused:
            return UNREADABLE
        cell = cells[place.index]
        if type(cell) is float and (known := self.figures.get((place.index, cell))):
            return known
        try:
            value = self.cells.read(cell, place, column, row)
        except CellError as error:
            self.remarks.error(place.error(error.message, None if error.of_whole_column else row))
            return UNREADABLE
        if type(cell) is float and column.is_number:
            self.figures[place.index, cell] = value
        is_stack_number = column.key == "stack" and value and value.isascii() and value.isdecimal()
        return SourceNumberField().to_python(value) if is_stack_number else value

    def _clean(self, column: Column, given: Given, value: Any) -> Any:
        values, problems = clean_fields({column.key: column.field}, {column.key: value})
        for problem in problems:
            self.error(given, problem.message)
        return values.get(column.key)

    def _engine(self, given: Given, matched: str) -> EngineDraft:
        number = matched if matched in self.stored else given.value
        if number not in self.fleet.engines:
            self.new_engines += number not in self.stored
            if len(self.stored) + self.new_engines > MOST_ENGINES:
                raise RefusedError(
                    gettext("A site can have at most %(most)s engines.") % {"most": MOST_ENGINES}
                )
            named = Given(number, given.row, given.place)
            self.fleet.engines[number] = EngineDraft(given.row, {"number": named})
        return self.fleet.engines[number]

    def _put(self, draft: Draft, column: Column, given: Given) -> None:
        first = draft.given.setdefault(column.name, given)
        if first.value != given.value and UNREADABLE not in (first.value, given.value):
            message = {
                EngineData: gettext("Row %(row)s gives this engine another value: %(value)s."),
                StackData: gettext("Row %(row)s gives this stack another value: %(value)s."),
                RunGroupData: gettext("Row %(row)s gives this run group another value: %(value)s."),
                YearData: gettext(
                    "This engine's year is given twice: row %(row)s has another value, %(value)s."
                ),
            }[column.record]
            cell = self.layout.sheet.rows[first.row].get(first.place.index, str(first.value))
            self.error(given, message % {"row": first.row, "value": shown(cell)})

    def _add_years(
        self,
        engine: EngineDraft,
        line: Line,
        read: list[tuple[Column, Given]],
        year_cell: Given | None,
    ) -> None:
        row_year = None
        if year_cell:
            if year_cell.value is UNREADABLE:
                return
            row_year = self.valid_years.get(year_cell.value)
            row_year = row_year or self._clean(COLUMNS["year"], year_cell, year_cell.value)
            if row_year is None:
                return
            self.valid_years[year_cell.value] = row_year
        if not read or (of_row := self.timing.of_row(line, row_year)) is None:
            return
        timed = [
            (column, given, period)
            for column, given in read
            if column.key not in _SAME_EVERY_YEAR
            and not (
                given.place.index in self.totals
                and getattr(given.value, "number", given.value) == 0
            )
            and (period := self.timing.of_value(given.place, of_row, line.row))
        ]
        periods = list(dict.fromkeys(period for _, _, period in timed))
        # A unit or a density alone does not make a record, unless the row is plainly that year's.
        for column, given in read:
            if column.key not in _SAME_EVERY_YEAR:
                continue
            own = given.place.period
            served = [p for p in periods if not (own and own.within(p).unclear)]
            is_alone = not any(c.key not in _SAME_EVERY_YEAR for c, _ in read)
            if is_alone and column.key != "fuel_unit" and not self.timing.years_across:
                served = list(filter(None, [self.timing.of_value(given.place, of_row, line.row)]))
            timed += ((column, given, period) for period in served)
        for column, given, period in timed:
            self._put(self._draft_for(engine, line, column, period), column, given)

    def _draft_for(
        self, engine: EngineDraft, line: Line, column: Column, period: NamedPeriod
    ) -> Draft:
        assert period.year
        year = engine.years.setdefault(period.year, Draft(line.row))
        months = period.months or WHOLE_YEAR
        if column.key not in _OF_PERIOD or (months == WHOLE_YEAR and not line.adds):
            return year
        entries = year.parts.setdefault(months, {})
        # Without a day or an answer to tell them apart, two rows of one month must agree.
        entry = line.row if line.adds or self.timing.is_of_one_day(line) else 0
        return entries.setdefault(entry, Draft(line.row))

    def add_own_stacks(self, free_numbers: Iterator[str]) -> None:
        """A client's sheet gives each engine's pipe, but has no numbers for them yet."""
        for number, engine in self.fleet.engines.items():
            sizes = [given for column, given in engine.of_others if column.record is StackData]
            has_stack = getattr(self.stored.get(number), "stack", "")
            if sizes and not has_stack and (free := next(free_numbers, "")):
                engine.given["stack"] = sizes[0]._replace(value=free)
                self.remarks.notice(
                    gettext("The sheet has no stack numbers, so each engine gets a new stack.")
                )

    def add_stacks_and_run_groups(self) -> None:
        kinds = (
            (StackData, "stack", "number", self.fleet.stacks),
            (RunGroupData, "run_group", "name", self.fleet.run_groups),
        )
        for number, engine in self.fleet.engines.items():
            for record, key, naming_field, drafts in kinds:
                link = engine.given.get(key)
                name = link.value if link else getattr(self.stored.get(number), key, "")
                if name is UNREADABLE:
                    continue
                if link:
                    drafts.setdefault(name, Draft(link.row)).given.setdefault(naming_field, link)
                for column, given in engine.of_others:
                    if column.record is record and name:
                        self._put(drafts.setdefault(name, Draft(given.row)), column, given)
                    elif column.record is record:
                        message = gettext("This needs a value in the column “%(heading)s”.")
                        self.error(given, message % {"heading": COLUMNS[key].heading})
