"""An edition's form: the grids that the standard prints, one form field to a cell."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ..fields import QuantityField
from ..form_fields import NumberField, WholeNumberField
from ..method.reference import GROUPS, POLLUTANTS, TABLES
from ..models import Edition
from ..models.editions import BOUND_NAMES, LOCKED_MESSAGE, value_at
from .base import ReferenceForm

GRID_FIELDS = ("factors", "foreign_divisors", "group_bounds")
TABLE_NAMES = {"1": _("Table 1"), "2": _("Table 2"), "3": _("Table 3"), "4": _("Table 4")}
_TABLE_CONTENTS = {
    "1": _("e, g/kWh, before a major overhaul"),
    "2": _("e, g/kWh, after a major overhaul"),
    "3": _("q, g/kg of fuel, before a major overhaul"),
    "4": _("q, g/kg of fuel, after a major overhaul"),
}
_RANGES = {
    "factors": (0, 1000),
    "foreign_divisors": (1, 100),
    "min_power_kw": (0, 100_000),
    "max_power_kw": (0, 100_000),
    "min_speed_rpm": (0, 10_000),
    "max_speed_rpm": (0, 10_000),
    "cylinders_over": (0, 200),
}

Path = tuple[str, ...]  # a JSON field of the edition, and the keys within it


@dataclass(frozen=True)
class Grid:
    title: str
    corner: StrOrPromise
    columns: Mapping[str, StrOrPromise]
    rows: Sequence[tuple[StrOrPromise, Path]]


def _grids() -> Iterator[Grid]:
    pollutants = {pollutant: pollutant for pollutant in POLLUTANTS}
    rows: list[tuple[StrOrPromise, Path]]
    for table in map(str, TABLES):
        rows = [(group, ("factors", table, group)) for group in GROUPS]
        yield Grid(f"{TABLE_NAMES[table]}. {_TABLE_CONTENTS[table]}", _("Group"), pollutants, rows)
    title = gettext("Divisors for engines of foreign make")
    yield Grid(title, "", pollutants, [(_("Divisor"), ("foreign_divisors",))])
    rows = [(group, ("group_bounds", group)) for group in GROUPS]
    yield Grid(gettext("Bounds of the groups"), _("Group"), BOUND_NAMES, rows)


def cell_name(*path: str) -> str:
    """Groups go by their position, since their letters are Cyrillic."""
    return "-".join(str(GROUPS.index(key) + 1) if key in GROUPS else key for key in path)


def _refuse_zero(value: Decimal) -> None:
    if not value:  # Excel copies 0,000013 as the 0,00 that it shows
        raise ValidationError(gettext("A factor cannot be zero. Leave an unknown one empty."))


def _cell_field(path: Path, label: str) -> forms.Field:
    if path[-1] == "below_max_power":
        return forms.TypedChoiceField(
            label=label,
            required=False,
            choices=[("", _("no")), ("True", _("yes"))],
            coerce=bool,
            empty_value=None,
        )
    lowest, highest = _RANGES.get(path[0]) or _RANGES[path[-1]]
    rule = QuantityField(lowest=lowest, highest=highest)
    validators = [lambda value: rule.validate(Decimal(value), None)]
    if path[0] == "factors":
        validators.append(_refuse_zero)
    field_class = WholeNumberField if path[-1] == "cylinders_over" else NumberField
    return field_class(label=label, required=False, validators=validators)


class EditionForm(ReferenceForm):
    def set_up(self) -> None:
        self.paths: dict[str, Path] = {}
        stored = {
            name: self.initial.get(name, getattr(self.instance, name)) for name in GRID_FIELDS
        }
        for grid in _grids():
            for row_name, row_path in grid.rows:
                for key, heading in grid.columns.items():
                    path = (*row_path, key)
                    name = cell_name(*path)
                    label = f"{grid.title.partition('.')[0]}, {row_name}, {heading}"
                    self.paths[name] = path
                    self.fields[name] = _cell_field(path, label)
                    self.initial[name] = value_at(stored, path)

    def grids(self) -> Iterator[tuple[Grid, list[tuple[StrOrPromise, list[forms.BoundField]]]]]:
        for grid in _grids():
            yield (
                grid,
                [
                    (row_name, [self[cell_name(*path, key)] for key in grid.columns])
                    for row_name, path in grid.rows
                ],
            )

    def clean(self) -> None:
        super().clean()
        if self.instance.locked:  # it happened while this page was open
            raise ValidationError(
                [LOCKED_MESSAGE, gettext("To keep your input, rename it and save it as new.")]
            )
        self._check_bounds()
        if self.errors:
            return
        entered: dict[str, Any] = {name: {} for name in GRID_FIELDS}
        for name, path in self.paths.items():
            if (value := self.cleaned_data[name]) is not None:
                _put(entered, path, value)
        if not self.instance.in_use or not Edition(**entered).empty_cells:
            for name, value in entered.items():
                setattr(self.instance, name, value)
            return
        self.add_error(None, gettext("Calculations use this edition, so it must stay complete."))
        for path in Edition(**entered).empty_paths():
            self.add_error(cell_name(*path), gettext("This field is required."))

    def _check_bounds(self) -> None:
        for group in GROUPS:
            for quantity in ("power_kw", "speed_rpm"):
                low, high = (
                    cell_name("group_bounds", group, f"{end}_{quantity}") for end in ("min", "max")
                )
                lowest, highest = self.cleaned_data.get(low), self.cleaned_data.get(high)
                if lowest is not None and highest is not None and highest <= lowest:
                    self.add_error(high, gettext("The upper bound must be above the lower."))


def _put(values: dict[str, Any], path: Path, value: object) -> None:
    for key in path[:-1]:
        values = values.setdefault(key, {})
    values[path[-1]] = value
