"""Which sheet holds the fleet, and what each of its columns is taken to mean."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace

from django.utils.translation import gettext, pgettext

from ..refusal import RefusedError
from . import units
from .choices import Choices, ColumnChoice
from .columns import COLUMNS, Column
from .grid import Sheet, cell_text, column_letter, shown
from .header import Header, find_header
from .headings import Meaning, names_apparent_power, unit_in, year_in
from .remarks import Remarks, SheetError
from .spelling import squeezed
from .units import Unit

_EXAMPLES = 3
_TITLE_YEAR = re.compile(r"\b(?:за|for)\s+([0-9]{4})\b", re.IGNORECASE)


@dataclass(frozen=True)
class SheetColumn:
    index: int
    heading: str
    examples: tuple[str, ...]
    column: Column | None = None  # None if it is left out
    unit: Unit | None = None
    year: int | None = None
    refused: bool = False  # its heading has an error, so its cells are not read

    @property
    def key(self) -> str:
        return self.column.key if self.column else ""

    @property
    def letter(self) -> str:
        return column_letter(self.index)

    def error(self, message: str, row: int | None = None) -> SheetError:
        return SheetError(message, row, self.index, self.heading)


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    header: Header
    columns: tuple[SheetColumn, ...]
    title_year: int | None

    @property
    def used(self) -> list[tuple[SheetColumn, Column]]:
        return [(place, place.column) for place in self.columns if place.column]

    @property
    def has_years_down(self) -> bool:
        return self.find("year") is not None

    def find(self, key: str) -> SheetColumn | None:
        return next((place for place in self.columns if place.key == key), None)


def apparent_power() -> str:
    return gettext(
        "kVA (кВА) is the generator's apparent power, not the engine's. "
        "Give the engine's power in kW from its data sheet."
    )


def lay_out(sheets: list[Sheet], choices: Choices, remarks: Remarks) -> Layout:
    sheet, header = _choose_sheet(sheets, choices.sheet, remarks)
    examples = _examples(sheet, header)
    found = _without_outranked(header.meanings)
    columns = []
    for index in sorted({*header.parts, *examples}):
        heading = " ".join(header.parts.get(index, ()))
        meaning = found.get(index, Meaning())
        if index in choices.columns:
            meaning = _chosen(choices.columns[index], meaning, heading)
        column = COLUMNS.get(meaning.key)
        place = SheetColumn(
            index, shown(heading, 80), tuple(examples[index]), column, meaning.unit, meaning.year
        )
        if column:
            place = _with_unit(place, column, meaning.strange_unit, header, remarks)
        elif index not in found:
            message = gettext("Column %(letter)s (%(heading)s) was not understood and is left out.")
            facts = {"letter": place.letter, "heading": place.heading or "—"}
            remarks.unread_columns.append(message % facts)
        columns.append(place)
    layout = Layout(
        sheet, header, _with_default_fuel_unit(columns, remarks), _title_year(sheet, header)
    )
    return _checked(layout, remarks)


def _with_unit(
    place: SheetColumn, column: Column, strange_unit: str, header: Header, remarks: Remarks
) -> SheetColumn:
    if column.units is units.POWER and names_apparent_power(
        " ".join(header.parts.get(place.index, ()))
    ):
        message = apparent_power()
    elif strange_unit:
        message = gettext("“%(unit)s” is not a unit of this column. Its units are: %(units)s.")
        message %= {"unit": shown(strange_unit), "units": unit_list(column)}
    elif place.unit or column.units.must_be_named:
        return place
    else:
        return replace(place, unit=next(iter(column.units.all), None))
    if place.examples:
        remarks.error(place.error(message, header.rows[0]))
    return replace(place, refused=True)


def unit_list(column: Column) -> str:
    return ", ".join(unit.label for unit in column.units.all)


def _names(sheets: list[Sheet]) -> str:
    quoted = pgettext("a sheet's name in a list", "“%(name)s”")
    return ", ".join(quoted % {"name": shown(sheet.name)} for sheet in sheets)


def _choose_sheet(sheets: list[Sheet], name: str, remarks: Remarks) -> tuple[Sheet, Header]:
    names = _names(sheets)
    headed = [(sheet, find_header(sheet)) for sheet in sheets if name in ("", sheet.name)]
    if not headed:
        raise RefusedError(
            gettext("There is no sheet “%(name)s” with data. The sheets are: %(sheets)s.")
            % {"name": shown(name), "sheets": names}
        )
    headed.sort(key=lambda pair: (not pair[1].is_of_fleet, pair[0].hidden, -len(pair[1].keys)))
    sheet = headed[0][0]
    rivals = [s for s, header in headed if header.is_of_fleet and s.hidden == sheet.hidden]
    if len(rivals) > 1:
        message = gettext("Several sheets list engines: %(sheets)s. Choose one.")
        remarks.error(SheetError(message % {"sheets": _names(rivals)}))
        remarks.questions.add("sheet")
    elif len(sheets) > 1:
        remarks.notice(
            gettext("Only the sheet “%(name)s” is read, of %(sheets)s.")
            % {"name": shown(sheet.name), "sheets": names}
        )
    if sheet.code_page:
        remarks.notice(
            gettext("The file is not in UTF-8, and was read as %(encoding)s. Check the names.")
            % {"encoding": sheet.code_page}
        )
    return headed[0]


def _examples(sheet: Sheet, header: Header) -> dict[int, list[str]]:
    examples: dict[int, list[str]] = defaultdict(list)
    for number, row in sheet.rows.items():
        if number > header.end:
            for index, cell in row.items():
                if len(examples[index]) < _EXAMPLES:
                    examples[index].append(shown(cell, 24))
    return examples


def _without_outranked(meanings: dict[int, Meaning]) -> dict[int, Meaning]:
    """«Мощность, кВА» and «№» are left out where «Мощность, кВт» and «№ ИВ» are there."""

    def rank(meaning: Meaning) -> int:
        return 0 if meaning.strange_unit else 1 if meaning.weak else 2

    def outranks(one: Meaning, other: Meaning) -> bool:
        same_year = other.year in (None, one.year)
        return one.key == other.key and same_year and rank(one) > rank(other)

    return {
        index: meaning
        for index, meaning in meanings.items()
        if meaning.key and not any(outranks(other, meaning) for other in meanings.values())
    }


def _chosen(choice: ColumnChoice, found: Meaning, heading: str) -> Meaning:
    if choice.key not in COLUMNS:
        return Meaning()
    column = COLUMNS[choice.key]
    if choice.key != found.key:
        found = Meaning(choice.key, unit_in(heading, choice.key), year_in(heading))
    if unit := column.units.named(choice.unit):
        found = replace(found, unit=unit, strange_unit="")
    return replace(found, year=(choice.year or found.year) if column.is_yearly else None)


def _with_default_fuel_unit(
    columns: list[SheetColumn], remarks: Remarks
) -> tuple[SheetColumn, ...]:
    """The site file's key `fuel` means tonnes, as it does there."""
    if not any(place.key == "fuel_unit" for place in columns):
        for position, place in enumerate(columns):
            is_key = re.sub("[0-9]", "", squeezed(place.heading)) == squeezed("fuel")
            if place.key == "fuel" and is_key and not place.unit:
                columns[position] = replace(place, unit=units.FUEL.all[0])
                remarks.notice(gettext("The column “fuel” names no unit, so it is in tonnes."))
    return tuple(columns)


def _title_year(sheet: Sheet, header: Header) -> int | None:
    above = (row for number, row in sheet.rows.items() if number < header.rows[0])
    years = {
        int(y) for row in above for c in row.values() for y in _TITLE_YEAR.findall(cell_text(c))
    }
    years |= {year} if (year := year_in(sheet.name)) else set()
    return years.pop() if len(years) == 1 else None


def _checked(layout: Layout, remarks: Remarks) -> Layout:
    if not layout.find("number") and any("???" in place.heading for place in layout.columns):
        message = gettext("Letters became “?” when the file was saved. Save it as XLSX instead.")
        remarks.error(SheetError(message))
    elif not layout.find("number"):
        message = gettext("No column holds the engine's number. Head one “%(heading)s”.")
        remarks.error(SheetError(message % {"heading": COLUMNS["number"].heading}))
    elif len(layout.used) == 1:
        remarks.error(SheetError(gettext("No column was understood but the engine's number.")))
    columns = {place.index: place for place in layout.columns}
    seen: dict[tuple[str, int | None], SheetColumn] = {}
    for place, column in layout.used:
        first = seen.setdefault((column.key, place.year), place)
        if first is not place and column.key != "overhauls":
            message = gettext("Column %(letter)s means the same. Leave one of the two out.")
            remarks.error(place.error(message % {"letter": first.letter}, layout.header.rows[0]))
            columns[place.index] = replace(place, refused=True)
    return replace(layout, columns=tuple(columns.values()))
