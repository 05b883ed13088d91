"""One engine's year, with its hours by load."""

import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.form_fields import NumberField

from ..models import FuelRecord
from ..models.engines import LOAD_HOURS
from ..wording._months import months_text
from .base import RecordForm, Section, fields_of

SECTIONS = [
    Section("", ["year fuel fuel_unit", "density_kg_l", "hours hours_per_day"]),
    Section(
        _("Overhaul and gas cleaning"), ["fuel_before_overhaul cleaning_coverage_pct"], folded=True
    ),
]
IN_THE_FUEL_UNIT = ("fuel", "fuel_before_overhaul", "fuel_unit")
_SPARE_LOAD_ROWS = 5


class FuelRecordForm(RecordForm):
    sections = SECTIONS

    class Meta:
        model = FuelRecord
        fields = fields_of(SECTIONS)

    def set_up(self) -> None:
        self.fields["density_kg_l"].widget.attrs["data-only-with"] = "id_fuel_unit=l"
        periods = self.instance.periods
        self.fields["fuel"].disabled = bool(periods)
        self.fields["hours"].disabled = bool(periods) and all("hours" in p for p in periods)
        self.period_rows = [
            (months_text((int(p["from_month"]), int(p["to_month"]))), p["fuel"], p.get("hours"))
            for p in periods
        ]
        posted = (re.match(r"load_hours\.([0-9]{1,3})\.", name) for name in self.data)
        self.load_row_count = min(
            max(
                len(self.instance.load_hours) + _SPARE_LOAD_ROWS,
                *(int(match[1]) + 1 for match in posted if match),
                0,
            ),
            LOAD_HOURS.most,
        )
        labels = {"power_kw": gettext("Power, kW"), "hours": gettext("Hours")}
        for row in range(self.load_row_count):
            for column, label in labels.items():
                self.fields[f"load_hours.{row}.{column}"] = NumberField(
                    label=f"{label}, {row + 1}", required=False
                )
        for row, load in enumerate(self.instance.load_hours):
            self.initial.update({f"load_hours.{row}.{key}": value for key, value in load.items()})

    def unit_field_of(self, name: str) -> str | None:
        return "fuel_unit" if name in IN_THE_FUEL_UNIT else None

    def load_rows(self) -> list[list[forms.BoundField]]:
        return [
            [self[f"load_hours.{row}.{column}"] for column in LOAD_HOURS.columns]
            for row in range(self.load_row_count)
        ]

    def loads_in_use(self) -> bool:
        return any(field.value() for row in self.load_rows() for field in row)

    def shaped_values(self) -> Mapping[str, Any]:
        loads = {
            row: {c: self.cleaned_data.get(f"load_hours.{row}.{c}") for c in LOAD_HOURS.columns}
            for row in range(self.load_row_count)
        }
        self.filled_rows = [r for r, load in loads.items() if set(load.values()) != {None}]
        return {"load_hours": [loads[row] for row in self.filled_rows]}

    def field_for(self, path: str) -> str | None:
        """Blank rows are skipped, so a load's position is not its row on the page."""
        if match := re.fullmatch(r"load_hours\.([0-9]+)\.(\w+)", path):
            return f"load_hours.{self.filled_rows[int(match[1])]}.{match[2]}"
        return super().field_for(path)
