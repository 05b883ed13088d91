"""Brings a year's amounts of fuel into the one unit that its record has."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext

from calculations.method.plant import YearData
from calculations.method.service import tonnes

from .columns import COLUMNS
from .gathering import UNREADABLE, Draft
from .remarks import Remarks
from .values import no_unit

_AMOUNTS = ("fuel", "fuel_before_overhaul")
_UNKNOWN = dict.fromkeys(("fuel_unit", *_AMOUNTS), UNREADABLE)


def fuel_values(
    old: YearData | None, draft: Draft, has_unit_column: bool, remarks: Remarks
) -> dict[str, Any]:
    values = draft.values
    if any(values.get(name) is UNREADABLE for name in _UNKNOWN):
        return _UNKNOWN
    row_unit = values.get("fuel_unit")
    unit = row_unit
    fuel: dict[str, Any] = {"fuel_unit": old.fuel_unit if old else "t"}
    for name in _AMOUNTS:
        if not (given := draft.given.get(name)):
            continue
        unit = given.value.unit or unit
        if unit is None:
            row = given.row if has_unit_column else None
            remarks.error(given.place.error(no_unit(COLUMNS[name]), row))
            return _UNKNOWN
        if name == "fuel":
            fuel["fuel_unit"] = unit.fuel_unit
        if row_unit not in (None, unit) or unit.fuel_unit != fuel["fuel_unit"]:
            remarks.error(given.error(gettext("The year's fuel is given in two different units.")))
            return _UNKNOWN
        fuel[name] = unit.convert(given.value.number)

    stored_before = old.fuel_before_overhaul if old else None
    if old and stored_before and _AMOUNTS[1] not in fuel and fuel["fuel_unit"] != old.fuel_unit:
        # What the sheet does not give must follow the year's fuel into its new unit.
        if fuel["fuel_unit"] == "l":
            message = gettext(
                "The site has this year's fuel before the overhaul by mass. Give it in litres too."
            )
            remarks.error(draft.given["fuel"].error(message))
            return _UNKNOWN
        one_unit_t = tonnes(Decimal(1), replace(old, fuel_unit=fuel["fuel_unit"])).value
        fuel["fuel_before_overhaul"] = tonnes(stored_before, old).value / one_unit_t
    return fuel
