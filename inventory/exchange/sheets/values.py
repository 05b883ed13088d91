"""Turns a cell into the value that its column holds. The shared rules check it afterwards."""

import datetime
import re
import unicodedata
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Any

from django.db.models import BooleanField
from django.utils import translation
from django.utils.translation import gettext

from ...models.engines import USES
from ...rules.fields import not_one_of
from . import units
from .choices import Choices
from .columns import Column
from .dates import DateReader
from .grid import Broken, Cell, Row, cell_text, shown
from .headings import names_apparent_power
from .layout import Layout, SheetColumn, apparent_power, unit_list
from .numbers import NumberReader, made_a_date
from .remarks import CellError, Remarks, SheetError
from .spelling import _without_footnotes, squeezed
from .units import Unit

LATIN_B = "B"
_DASHES = re.compile(r"[-–—−‒―_]+")
_NOTHING = {"нет", "н/д", "нет данных", "не было", "не проводился", "отсутствует", "none", "n/a"}
_YES = {"да", "д", "есть", "истина", "+", "1", "yes", "y", "true", "✓", "✔"}
_NO = {"нет", "н", "ложь", "0", "no", "n", "false"}
_GROUPS = {"A": "А", "V": "В", "G": "Г"}
_ERROR_TEXT = re.compile(r"#[A-ZА-Я/0]+[!?]|#N/A|#Н/Д|#{3,}|Err:[0-9]{3}")
_WHOLE = re.compile(r"[0-9]+(?:[.,]0)?")
_WIDE_DIGITS = str.maketrans("０１２３４５６７８９", "0123456789")
_NOT_NUMBERS = ("nan", "inf", "infinity", "null", "none", "n/a", "na")  # exports' empty cells
_LARGE = ("year", "speed_rpm")
_IDENTIFIERS = ("number", "stack", "workshop_number", "section_number")


@dataclass(frozen=True)
class FuelAmount:
    number: Decimal
    unit: Unit | None  # None if neither the heading nor the cell names one

    def __str__(self) -> str:
        return f"{self.number:f} {self.unit.label if self.unit else ''}".strip()


def is_dash(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_DASHES.fullmatch(cell))


def plain_text(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split())


def no_unit(column: Column) -> str:
    return gettext("The unit is not named. Add one to the heading: %(units)s.") % {
        "units": unit_list(column)
    }


@cache
def _uses() -> dict[str, str]:
    uses = {squeezed(key): key for key, _ in USES}
    for language in ("en", "ru"):
        with translation.override(language):
            uses |= {squeezed(str(label)): key for key, label in USES}
    return uses


class CellReader:
    def __init__(self, layout: Layout, rows: Collection[Row], choices: Choices, remarks: Remarks):
        def texts(wanted: Callable[[Column], bool]) -> Iterator[str]:
            indexes = [p.index for p in layout.columns if p.column and wanted(p.column)]
            cells = {row.get(index) for row in rows for index in indexes}
            return (cell for cell in cells if isinstance(cell, str))

        sheet = layout.sheet
        self.remarks = remarks
        self.has_periods = bool(layout.find("month") or layout.find("quarter"))
        self.numbers = NumberReader(
            texts(lambda column: column.is_number),
            texts(lambda column: column.key in _LARGE),
            sheet.delimiter,
            choices.decimal_sign,
            remarks,
        )
        dates = texts(lambda column: column.is_date or column.key == "date")
        self.dates = DateReader(dates, sheet.epoch, choices, remarks)
        # Some exports write every whole number as 12.0; beside a 12.1 it is a number of its own.
        self.with_needless_point = {
            column.key
            for place, column in layout.used
            if column.key in _IDENTIFIERS
            and all(_WHOLE.fullmatch(cell_text(row.get(place.index, "0"))) for row in rows)
        }

    def read(self, cell: Cell, place: SheetColumn, column: Column, row: int) -> Any:
        """None for a dash or a word that says there is no value."""
        if isinstance(cell, float) and column.is_number:
            return self._number(cell, place, column)
        if isinstance(cell, Broken) and not cell.text:
            raise CellError(
                gettext(
                    "The formula was saved without its result. "
                    "Open the file, let it recalculate and save it again."
                )
            )
        text = plain_text(cell_text(cell))
        if isinstance(cell, Broken) or _ERROR_TEXT.fullmatch(text):
            raise CellError(gettext("The cell holds the error %(text)s.") % {"text": shown(cell)})
        is_marked = column.is_number or column.is_date or column.key in _IDENTIFIERS
        if is_marked and isinstance(cell, str) and (bare := _without_footnotes(text)) != text:
            self.remarks.notice(gettext("A footnote's mark is not read as part of the value."), row)
            cell = text = bare
        if isinstance(column.field, BooleanField):
            return _yes_or_no(text)
        is_free_text = not (column.is_number or column.is_date or column.field.choices)
        may_say_nothing = column.field.is_relation or not is_free_text
        if is_dash(text) and column.key == "fuel" and (place.months or self.has_periods):
            return self._dash_for_a_period(place, row)
        if is_dash(text) or (may_say_nothing and text.lower() in _NOTHING):
            if column.is_number:
                self.remarks.notice(gettext("A dash or “none” is no value, not a zero."), row)
            return None
        if column.is_number:
            return self._number(cell, place, column)
        if column.is_date:
            return self._dates(cell, column, row)
        return self._text(cell, text, column)

    def _dash_for_a_period(self, place: SheetColumn, row: int) -> FuelAmount | None:
        """The answer is not remembered, as next time a dash may stand for a month still to come."""
        error = SheetError(gettext("A dash in place of a month's fuel"), row)
        options = {"unknown": gettext("Not known yet"), "zero": gettext("The engine did not run")}
        answer = self.remarks.ask("dashes", "dashes", error, options, lasting=(), default="unknown")
        return FuelAmount(Decimal(0), place.unit) if answer == "zero" else None

    def _number(self, cell: Cell, place: SheetColumn, column: Column) -> Decimal | FuelAmount:
        number, own_unit = self.numbers.read(cell, column.key in _LARGE)
        unit = place.unit
        if own_unit and not (column.key == "year" and own_unit.rstrip(".") in ("г", "год")):
            unit = column.units.named(own_unit)
            if column.units is units.POWER and names_apparent_power(own_unit):
                raise CellError(apparent_power())
            if unit is None:
                message = gettext("“%(text)s” is not a number in a unit of this column.")
                raise CellError(message % {"text": shown(cell)})
        if column.units is units.FUEL:
            return FuelAmount(number, unit)
        if unit is units.HORSEPOWER:
            self.remarks.notice(gettext("Horsepower is taken as metric: 0.73549875 kW."))
        if unit is None and column.units.must_be_named:
            raise CellError(no_unit(column), of_whole_column=True)
        return unit.convert(number) if unit else number

    def _dates(self, cell: Cell, column: Column, row: int) -> Any:
        if column.key == "overhauls" and cell_text(cell).lower() in ("да", "был", "есть", "yes"):
            raise CellError(gettext("In place of “yes”, give the overhaul's date or its year."))
        days = self.dates.read(cell, row)
        if column.key == "overhauls":
            return days
        if len(days) > 1:
            raise CellError(gettext("Give one date."))
        return days[0]

    def _text(self, cell: Cell, text: str, column: Column) -> Any:
        if column.key in _IDENTIFIERS and isinstance(cell, datetime.date):
            raise made_a_date(cell)
        if column.key in _IDENTIFIERS:
            text = text.translate(_WIDE_DIGITS)
        if column.key == "number" and text.lower() in _NOT_NUMBERS:
            raise CellError(gettext("The row has figures but no engine number."))
        if column.key in self.with_needless_point and isinstance(cell, str):
            return re.sub(r"[.,]0$", "", text)
        if column.key == "stack":
            return text.lstrip("'№ ")
        if column.key == "group":
            letter = unicodedata.normalize("NFKC", text).upper().strip('«»"')
            return _GROUPS.get(letter, letter)
        if column.key == "use":
            return _uses().get(squeezed(text), text)
        if column.key == "fuel_unit":
            if unit := units.FUEL.named(text):
                return unit
            raise _not_one_of(text, ", ".join(unit.label for unit in units.FUEL.all))
        return text


def _yes_or_no(text: str) -> bool:
    word = re.sub(r"[.,]0$|\.$", "", unicodedata.normalize("NFKC", text).lower())
    if word not in _YES and word not in _NO and not is_dash(word):
        raise _not_one_of(text, ", ".join([gettext("yes"), gettext("no"), "+", "−"]))
    return word in _YES


def _not_one_of(text: str, choices: str) -> CellError:
    return CellError(not_one_of(shown(text), [choices]))
