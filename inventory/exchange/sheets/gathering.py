"""Gathers what a sheet's rows say about each engine, stack, run group and year."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.utils.translation import gettext

from calculations.method.plant import EngineData, Plant, RunGroupData, StackData, YearData

from ...models.engines import MOST_ENGINES
from ...models.sites import SourceNumberField
from ...rules import clean_fields
from ..refusal import RefusedError
from .choices import Choices
from .columns import COLUMNS, Column
from .grid import Row, shown
from .layout import Layout, SheetColumn
from .remarks import CellError, Remarks, SheetError
from .rows import engine_rows
from .source_numbers import free_source_numbers, numbers_in
from .spelling import words
from .values import CellReader, plain_text

UNREADABLE = object()  # in place of a value whose error is reported already
_SAME_EVERY_YEAR = ("fuel_unit", "density_kg_l", "hours_per_day", "cleaning_coverage_pct")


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
    stored = {engine.number: engine for engine in plant.engines}
    rows = engine_rows(layout, stored, remarks)
    gatherer = _Gatherer(
        layout, stored, choices, CellReader(layout, rows.values(), choices, remarks)
    )
    for number, row in rows.items():
        gatherer.add_row(number, row)
    if not layout.find("stack"):
        gatherer.add_own_stacks(free_source_numbers(numbers_in(plant)))
    gatherer.add_stacks_and_run_groups()
    return gatherer.fleet


def _likeness(number: str) -> tuple[str, ...]:
    """Excel drops the zeros of 007, and people type ДГ-1 in either case and alphabet."""
    return tuple(re.sub(r"^0+(?=[0-9])", "", word) for word in words(number))


class _Gatherer:
    def __init__(
        self, layout: Layout, stored: Mapping[str, EngineData], choices: Choices, cells: CellReader
    ):
        self.layout, self.stored, self.choices = layout, stored, choices
        self.cells, self.remarks = cells, cells.remarks
        self.used = layout.used
        self.fleet = Fleet()
        self.new_engines = 0
        self.years_across = {place.year for place, _ in self.used if place.year}
        self.has_years_down = layout.has_years_down
        self.numbering = next(place.index for place, _ in self.used if place.key == "number")
        self.in_every_row = {
            self.numbering,
            *(p.index for p, c in self.used if c.record is YearData),
        }
        self.above: Row = {}
        self.valid_years: dict[Any, int] = {}
        self.alike = defaultdict(list)
        for number in stored:
            self.alike[_likeness(number)].append(number)

    def error(self, given: Given, message: str) -> None:
        self.remarks.error(given.error(message))

    def _without_repeats(self, cells: Row) -> Row:
        """An engine's own cells are read once, though a sheet repeats them for each year."""
        above, self.above = self.above, cells
        if self.remarks.error_count or above.get(self.numbering) != cells[self.numbering]:
            return cells
        return {i: c for i, c in cells.items() if i in self.in_every_row or above.get(i) != c}

    def add_row(self, row: int, cells: Row) -> None:
        cells = self._without_repeats(cells)
        read = [
            (column, Given(value, row, place))
            for place, column in self.used
            if place.index in cells and (value := self._read(cells, place, column, row)) is not None
        ]
        by_key = {column.key: given for column, given in read}
        if "number" not in by_key or by_key["number"].value is UNREADABLE:
            return
        engine = self._engine(by_key["number"])
        for column, given in read:
            if column.key == "overhauls":
                days = [] if given.value is UNREADABLE else given.value
                engine.overhauls.update(filter(None, (self._clean(column, given, d) for d in days)))
            elif column.record is EngineData and column.key != "number":
                self._put(engine, column, given)
            elif column.record in (StackData, RunGroupData):
                engine.of_others.append((column, given))
        self._add_years(engine, [pair for pair in read if pair[0].is_yearly], by_key.get("year"))

    def _read(self, cells: Row, place: SheetColumn, column: Column, row: int) -> Any:
        if place.refused:
            return UNREADABLE
        try:
            value = self.cells.read(cells[place.index], place, column, row)
        except CellError as error:
            self.remarks.error(place.error(error.message, None if error.of_whole_column else row))
            return UNREADABLE
        is_stack_number = column.key == "stack" and value and value.isascii() and value.isdecimal()
        return SourceNumberField().to_python(value) if is_stack_number else value

    def _clean(self, column: Column, given: Given, value: Any) -> Any:
        values, problems = clean_fields({column.key: column.field}, {column.key: value})
        for problem in problems:
            self.error(given, problem.message)
        return values.get(column.key)

    def _engine(self, given: Given) -> EngineDraft:
        number = given.value
        is_strange = self.stored and number not in self.stored
        alike = self.alike.get(_likeness(number), []) if is_strange else []
        if len(alike) == 1:
            if plain_text(alike[0]) != number:
                self.remarks.notice(
                    gettext("A number spelt a little differently is taken as the site's engine."),
                    given.row,
                )
            number = alike[0]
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
        self, engine: EngineDraft, read: list[tuple[Column, Given]], year_cell: Given | None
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
        # A unit or a density alone does not make a record, unless the row is plainly that year's.
        filled = {given.place.year for column, given in read if column.key not in _SAME_EVERY_YEAR}
        for column, given in read:
            if given.place.year and row_year not in (None, given.place.year) and None not in filled:
                message = gettext("The heading is for %(heading)s, but the row is for %(row)s.")
                self.error(given, message % {"heading": given.place.year, "row": row_year})
                continue
            if given.place.year:
                years = [given.place.year] if given.place.year in filled else []
            elif row_year:
                years = [row_year] if filled or column.key != "fuel_unit" else []
            elif column.key in _SAME_EVERY_YEAR and self.years_across:
                years = sorted(filter(None, filled))
            else:
                years = self._unnamed_year(given) if filled or column.key != "fuel_unit" else []
            for year in years:
                draft = engine.years.setdefault(year, Draft(given.row))
                earlier = draft.given.get("fuel") if column.key == "fuel" else None
                if earlier and earlier.value == given.value:
                    message = gettext("A year given twice with the same fuel is counted once.")
                    self.remarks.notice(message, given.row)
                self._put(draft, column, given)

    def _unnamed_year(self, given: Given) -> list[int]:
        if self.has_years_down:
            place = self.layout.find("year") or given.place
            self.remarks.error(place.error(gettext("The row's year is missing."), given.row))
            return []
        if len(self.years_across) == 1 and given.place.key != "fuel":
            return [*self.years_across]
        if not self.years_across:
            self.remarks.questions.add("year")
            if year := self.choices.year or self.layout.title_year or self.choices.fallback_year:
                message = gettext("The table has no years, so its figures are taken as %(year)s's.")
                self.remarks.notice(message % {"year": year})
                return [year]
        message = gettext("The year is not named. Add it to the heading, or add a column of years.")
        self.remarks.error(given.place.error(message))
        return []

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
