"""The template, and a site's engines and fuel in the same form."""

import datetime
import io
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from types import SimpleNamespace
from typing import Any

import xlsxwriter
from django.db.models import BooleanField
from django.utils.translation import gettext

from calculations.fields import CountField, QuantityField
from calculations.method.plant import EngineData, Plant, RunGroupData, StackData, YearData

from ...wording._months import months_text
from . import units
from ._periods import WHOLE_YEAR
from .columns import _MEANINGS, COLUMNS, Column
from .hints import advice, hint, value_text

# What most fleets need comes first; the rest follows, under paler headings.
_USUAL = (
    *("number", "name", "stack", "rated_power_kw", "speed_rpm", "cylinders", "year", "fuel"),
    *("fuel_unit", "hours", "group", "foreign_reduction", "overhauls", "specific_fuel_g_kwh"),
    *("height_m", "diameter_m"),
)
_MONTH = _MEANINGS["month"]
_SPARE_ROWS = 2000
_WIDE = ("name", "model", "use", "group_reason", "foreign_basis", "stack_name", "workshop")
_FIRST_EXCEL_DAY = datetime.date(1900, 3, 1)  # Excel believes in 29 February 1900


def write_sheet(plant: Plant | None = None) -> bytes:
    """With no plant, the empty template."""
    rows = list(_rows(plant)) if plant else []
    in_tonnes = all(row[YearData].fuel_unit == "t" for row in rows if row[YearData])
    keys = dict.fromkeys([*_USUAL, *COLUMNS])
    columns = [COLUMNS[key] for key in keys if not (in_tonnes and key == "fuel_unit")]
    if any(row[YearData] and row[YearData].periods for row in rows):
        columns.insert(columns.index(COLUMNS["year"]) + 1, _MONTH)
        rows = [each for row in rows for each in _by_period(row)]

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet(gettext("Engines"))
        guide = book.add_worksheet(gettext("How to fill it in"))
        heading = {"bold": True, "text_wrap": True, "valign": "top", "border": 1}
        usual = book.add_format(heading | {"bg_color": "#0F5C4D", "font_color": "#FFFFFF"})
        other = book.add_format(heading | {"bg_color": "#E5F2EE"})
        text, day = (book.add_format({"num_format": code}) for code in ("@", "dd.mm.yyyy"))
        for index, column in enumerate(columns):
            is_unitless = column.units is units.FUEL and not in_tonnes
            title = column.title if is_unitless else column.heading
            sheet.write_string(
                0, index, title, usual if column.key in (*_USUAL, "month") else other
            )
            # Text format keeps Excel from making 1 of 0001, and a date of 1-2.
            style = day if column.is_date else None if column.is_number else text
            sheet.set_column(index, index, 30 if column.key in _WIDE else 19, style)
            validation = _validation(column, guide)
            sheet.data_validation(1, index, len(rows) + _SPARE_ROWS, index, validation)
            for number, records in enumerate(rows, start=1):
                if record := records[column.record]:
                    _write(sheet, number, index, column, getattr(record, column.name))
        sheet.set_row(0, 48)
        sheet.freeze_panes(1, 1)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        _write_guide(guide, columns, book.add_format({"text_wrap": True, "valign": "top"}))
    return output.getvalue()


def _rows(plant: Plant) -> Iterator[dict[type, Any]]:
    stacks = {stack.number: stack for stack in plant.stacks}
    groups = {group.name: group for group in plant.run_groups}
    for engine in plant.engines:
        for year in engine.years or [None]:
            yield {
                EngineData: engine,
                StackData: stacks.get(engine.stack),
                RunGroupData: groups.get(engine.run_group),
                YearData: year,
            }


def _by_period(row: dict[type, Any]) -> Iterator[dict[type, Any]]:
    """A row for each period, and one for the year if its hours are not their sum."""

    def of_months(months: tuple[int, int], **amounts: Any) -> dict[type, Any]:
        label = SimpleNamespace(month=months_text(months))
        return row | {YearData: replace(year, **amounts), _MONTH.record: label}

    if not (year := row[YearData]):
        yield row | {_MONTH.record: None}
        return
    for period in year.periods:
        yield of_months((period.from_month, period.to_month), fuel=period.fuel, hours=period.hours)
    if not year.periods:
        yield of_months(WHOLE_YEAR)
    elif year.hours is not None and any(period.hours is None for period in year.periods):
        yield of_months(WHOLE_YEAR, fuel=None)


def _write(sheet: Any, row: int, index: int, column: Column, value: Any) -> None:
    if isinstance(value, tuple) and len(value) == 1:
        value = value[0]
    if isinstance(value, datetime.date) and value >= _FIRST_EXCEL_DAY:
        sheet.write_datetime(row, index, value)
    elif column.is_number and isinstance(value, Decimal | int):
        sheet.write_number(row, index, float(value))
    elif text := value_text(column.field, value):
        sheet.write_string(row, index, text)  # so that =1+1 is never a formula


def _validation(column: Column, guide: Any) -> dict[str, Any]:
    field = column.field
    prompt = {"input_title": column.title[:32], "input_message": hint(column)[:255]}
    if isinstance(field, QuantityField | CountField):
        return prompt | {
            "validate": "integer" if isinstance(field, CountField) else "decimal",
            "criteria": "between",
            "minimum": float(field.lowest),
            "maximum": float(field.highest),
            "error_message": prompt["input_message"],
        }
    options = [True, False] if isinstance(field, BooleanField) else dict(field.flatchoices)
    labels = [value_text(field, option) for option in options]
    if column.key == "use":  # its labels hold commas, which a list in the cell cannot
        guide.write_column(0, 3, labels)
        guide.set_column(3, 3, None, None, {"hidden": True})
        return prompt | {"validate": "list", "source": f"='{guide.name}'!$D$1:$D${len(labels)}"}
    return prompt | ({"validate": "list", "source": labels} if labels else {"validate": "any"})


def _write_guide(guide: Any, columns: list[Column], style: Any) -> None:
    guide.set_column(0, 0, 42, style)
    guide.set_column(1, 1, 100, style)
    lines = [*advice(), ("", ""), *((column.heading, hint(column)) for column in columns)]
    for number, line in enumerate(lines):
        guide.write_row(number, 0, line)
