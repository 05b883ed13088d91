"""The words for a column and its values, in the template and in the preview."""

import datetime
from decimal import Decimal
from typing import Any

from django.db.models import Field
from django.utils.translation import gettext

from calculations.fields import CountField, QuantityField
from calculations.method.printing import exact
from calculations.numbers import decimal_separator

from .columns import Column


def value_text(field: Field, value: Any) -> str:
    if isinstance(value, bool):
        return gettext("yes") if value else gettext("no")
    if isinstance(value, Decimal):
        return exact(value, decimal_separator())
    if isinstance(value, datetime.date):
        return f"{value:%d.%m.%Y}"
    if isinstance(value, tuple):
        return "; ".join(value_text(field, each) for each in value)
    return "" if value is None else str(dict(field.flatchoices).get(value, value))


def hint(column: Column) -> str:
    own = {
        "number": gettext("Required. The import finds the site's engine by it."),
        "stack": gettext("From 0001 to 5999. Engines may share one."),
        "rated_power_kw": gettext("Required for a new engine."),
        "group": gettext("Leave empty, and it follows from power, speed and cylinders."),
        "overhauls": gettext("Separate several dates with semicolons."),
        "x_m": gettext("To the east, also on a site whose map has X to the north."),
        "y_m": gettext("To the north."),
        "year": gettext("Give the engine one row for each year."),
        "fuel": gettext("For the whole year. Enter 0 if the engine did not run."),
        "month": gettext("A month, a quarter or a span of months. January–December is the year."),
    }
    field = column.field
    parts = [own.get(column.key, ""), str(field.help_text)]
    if isinstance(field, QuantityField | CountField):
        limits = {name: value_text(field, getattr(field, name)) for name in ("lowest", "highest")}
        parts.append(gettext("Must be from %(lowest)s to %(highest)s.") % limits)
    elif column.is_date:
        parts.append(gettext("A date, such as 31.12.2025."))
    return " ".join(filter(None, parts)) or gettext("Optional.")


def advice() -> list[tuple[str, str]]:
    return [
        (
            gettext("Rows"),
            gettext("One row is one engine in one year. Repeat its number for each further year."),
        ),
        (
            gettext("Fuel by month"),
            gettext("Add a column “Month”, and give the engine a row for each month or quarter."),
        ),
        (
            gettext("Empty cells"),
            gettext("An empty cell or a deleted column leaves the site's value as it is."),
        ),
        (
            gettext("Other units"),
            gettext("Change the unit in the heading: MW or hp for power, kg or l for fuel, mm."),
        ),
    ]
