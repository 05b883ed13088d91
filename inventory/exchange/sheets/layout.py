"""Which sheet holds the fleet, and what each of its columns is taken to mean."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace

from django.conf import settings
from django.utils.translation import gettext, override, pgettext

from ...wording._months import months_text
from ..refusal import RefusedError
from . import units
from ._answers import row_numbers
from ._mapping import map_columns
from ._periods import Months, NamedPeriod
from ._title import Title, read_title
from .choices import Choices
from .columns import _MEANINGS, COLUMNS, Column
from .grid import Sheet, column_letter, shown
from .header import _MOST_DEPTH, Header, _header_at, find_header
from .headings import names_apparent_power
from .remarks import Remarks, SheetError
from .spelling import squeezed
from .units import Unit

_EXAMPLES = 3


@dataclass(frozen=True)
class SheetColumn:
    index: int
    heading: str
    examples: tuple[str, ...]
    column: Column | None = None  # None if it is left out
    unit: Unit | None = None
    year: int | None = None
    refused: bool = False  # its heading has an error, so its cells are not read
    months: Months | None = None
    in_doubt: bool = False  # it is refused until a question is answered

    @property
    def period(self) -> NamedPeriod:
        return NamedPeriod(self.year, self.months)

    @property
    def period_text(self) -> str:
        return f"{months_text(self.months) if self.months else ''} {self.year or ''}".strip()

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
    title: Title = field(default_factory=Title)

    @property
    def used(self) -> list[tuple[SheetColumn, Column]]:
        """The columns that hold a record's values."""
        return [(p, p.column) for p in self.columns if p.column and p.key in COLUMNS]

    @property
    def is_readable(self) -> bool:
        """Whether it is known what each row is about."""
        decisive = (p for p in self.columns if p.key in ("number", "year") or p.key not in COLUMNS)
        return bool(self.find("number")) and not any(place.in_doubt for place in decisive)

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
    sheet, header = _choose_sheet(sheets, choices, remarks)
    return _lay_out_sheet(sheet, header, choices, remarks)


def _lay_out_sheet(sheet: Sheet, header: Header, choices: Choices, remarks: Remarks) -> Layout:
    remarks.answers = choices.answers
    if (typed := choices.answers.get("headings", "")) and not _heading_rows(sheet, typed):
        message = gettext("The headings must be from 1 to %(most)s filled rows, such as 3-4.")
        remarks.error(SheetError(message % {"most": _MOST_DEPTH}))
    elif typed and header.rows != find_header(sheet).rows:
        remarks.settled["headings"] = typed
    remarks.remembered = choices.remembered.get(header.signature, {})
    if sheet.code_page:
        remarks.notice(
            gettext("The file is not in UTF-8, and was read as %(encoding)s. Check the names.")
            % {"encoding": sheet.code_page}
        )
    examples = _examples(sheet, header)
    title = read_title(sheet, header, choices.file_name)
    columns = []
    for index, (meaning, in_doubt) in map_columns(sheet, header, title, choices, remarks).items():
        column = _MEANINGS.get(meaning.key)
        heading = shown(" ".join(header.parts.get(index, ())), 120)
        place = SheetColumn(
            *(index, heading, tuple(examples[index]), column, meaning.unit, meaning.year),
            refused=in_doubt,
            months=meaning.months,
            in_doubt=in_doubt,
        )
        if column and not in_doubt:
            place = _with_unit(place, column, meaning.strange_unit, header, remarks)
        columns.append(place)
    with_units = _with_default_fuel_unit(columns, title, remarks)
    return _checked(Layout(sheet, header, with_units, title.period.year, title), remarks)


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


def _heading_rows(sheet: Sheet, typed: str) -> list[int]:
    rows = sorted((row_numbers(typed) or set()) & sheet.rows.keys())
    return rows if len(rows) <= _MOST_DEPTH else []


def _header_of(sheet: Sheet, choices: Choices) -> Header:
    """At the rows that were picked, now or for this layout before; else where it is found."""
    if rows := _heading_rows(sheet, choices.answers.get("headings", "")):
        return _header_at(sheet, rows)
    for signature, answers in choices.remembered.items():
        rows = _heading_rows(sheet, answers.get("headings", ""))
        if rows and (header := _header_at(sheet, rows)).signature == signature:
            return header
    return find_header(sheet)


def _headed(sheets: list[Sheet], choices: Choices) -> tuple[list[tuple[Sheet, Header]], int]:
    """The sheets, likeliest first, and how many of them are lists of engines alike."""

    def is_of_fleet(header: Header) -> bool:
        numbered = any(m.perhaps == "number" for m in header.meanings.values()) and header.keys
        return header.is_of_fleet or bool(numbered) or header.signature in choices.remembered

    headed = [(s, _header_of(s, choices)) for s in sheets if choices.sheet in ("", s.name)]
    if not headed:
        raise RefusedError(
            gettext("There is no sheet “%(name)s” with data. The sheets are: %(sheets)s.")
            % {"name": shown(choices.sheet), "sheets": _names(sheets)}
        )
    headed.sort(key=lambda pair: (not is_of_fleet(pair[1]), pair[0].hidden, -len(pair[1].keys)))
    hidden = headed[0][0].hidden
    return headed, sum(is_of_fleet(header) and s.hidden == hidden for s, header in headed)


def _choose_sheet(sheets: list[Sheet], choices: Choices, remarks: Remarks) -> tuple[Sheet, Header]:
    headed, rivals = _headed(sheets, choices)
    _note_choice(sheets, [sheet for sheet, _ in headed[: max(rivals, 1)]], remarks)
    return headed[0]


def _note_choice(sheets: list[Sheet], rivals: list[Sheet], remarks: Remarks) -> None:
    if len(rivals) > 1:
        message = gettext("Several sheets list engines: %(sheets)s. Choose one, or all (*).")
        remarks.error(SheetError(message % {"sheets": _names(rivals)}))
        remarks.questions.add("sheet")
    elif any(sheet is not rivals[0] and sheet.name not in _guide_names() for sheet in sheets):
        remarks.notice(
            gettext("Only the sheet “%(name)s” is read, of %(sheets)s.")
            % {"name": shown(rivals[0].name), "sheets": _names(sheets)}
        )


def _guide_names() -> set[str]:
    """The sheet of instructions in our own template and export, in every language."""
    names = set()
    for language, _ in settings.LANGUAGES:
        with override(language):
            names.add(gettext("How to fill it in"))
    return names


def _examples(sheet: Sheet, header: Header) -> dict[int, list[str]]:
    examples: dict[int, list[str]] = defaultdict(list)
    for number, row in sheet.rows.items():
        if number > header.end:
            for index, cell in row.items():
                if len(examples[index]) < _EXAMPLES:
                    examples[index].append(shown(cell, 24))
    return examples


def _with_default_fuel_unit(
    columns: list[SheetColumn], title: Title, remarks: Remarks
) -> tuple[SheetColumn, ...]:
    """The site file's key `fuel` means tonnes, as it does there."""
    if not any(place.key == "fuel_unit" for place in columns):
        for position, place in enumerate(columns):
            is_key = re.sub("[0-9]", "", squeezed(place.heading)) == squeezed("fuel")
            if place.key == "fuel" and is_key and not place.unit:
                columns[position] = replace(place, unit=units.FUEL.all[0])
                remarks.notice(gettext("The column “fuel” names no unit, so it is in tonnes."))
            elif place.key == "fuel" and place.unit and title.fuel_unit not in (None, place.unit):
                columns[position] = _with_either_unit(place, title, remarks)
            elif place.key == "fuel" and not (place.unit or place.refused):
                columns[position] = replace(place, unit=title.fuel_unit)
        bare = [p for p in columns if p.key == "fuel" and not (p.unit or p.refused)]
        if len(bare) > 2 and any(e[-1:].isdecimal() for place in bare for e in place.examples):
            error = bare[0].error(gettext("The columns of fuel name no unit."))
            options = {unit.key: unit.label for unit in units.FUEL.all}
            unit = units.FUEL.named(remarks.ask("unit", "unit", error, options))
            columns = [replace(p, unit=unit, refused=not unit) if p in bare else p for p in columns]
    return tuple(columns)


def _with_either_unit(place: SheetColumn, title: Title, remarks: Remarks) -> SheetColumn:
    both = {unit.key: unit.label for unit in (place.unit, title.fuel_unit) if unit}
    error = place.error(gettext("The heading names one unit, and the text by the table another."))
    answer = remarks.ask(f"unit-{place.letter}", f"unit {' or '.join(both)}", error, both)
    return replace(place, unit=units.FUEL.named(answer) or place.unit)


def _checked(layout: Layout, remarks: Remarks) -> Layout:
    if not layout.find("number") and any("???" in place.heading for place in layout.columns):
        message = gettext("Letters became “?” when the file was saved. Save it as XLSX instead.")
        remarks.error(SheetError(message))
    elif not layout.find("number"):
        message = gettext(
            "No column holds the engine's number. Head one “%(heading)s”, or pick it in the "
            "preview. In a command, add --answer A=number."
        )
        remarks.error(SheetError(message % {"heading": COLUMNS["number"].heading}))
    elif len(layout.used) == 1 and not remarks.error_count:
        remarks.error(SheetError(gettext("No column was understood but the engine's number.")))
    return layout
