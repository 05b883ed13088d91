"""The form of a maker's data sheet or a measurement."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from django import forms
from django.forms.utils import ErrorDict
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.conflicts import SEEN
from calculations.form_fields import NumberField, WholeNumberField
from calculations.method.plant import EngineData, ModeData
from calculations.method.readings import CONCENTRATION_UNITS
from calculations.method.reference import POLLUTANTS, CycleData
from calculations.method.targets import Target, deviations, mode_targets, suggested_cycle
from calculations.snapshot import load_cycles

from ..models import EmissionTest
from ..models.emission_tests import KINDS, MODES
from ..records import freeze
from ..wording import emission_tests as words
from . import mode_grid
from .base import RecordForm, Section, fields_of
from .mode_grid import COLUMNS, TypedRow, cell_name, typed_number
from .readings import Reading, ReadingField

_FREE_ROWS = 4  # a data sheet usually has four loads
_ALWAYS_SHOWN = ("mode", "power_kw")
_FLOWS = ("fuel_kg_h", "air_kg_h", "exhaust_nm3_h", "o2_pct")
_FIRST_SHOWN = {
    "maker": ("fuel_kg_h", "CO", "NOx", "CH", "C"),
    "measurement": ("speed_rpm", "duration_min", "fuel_kg_h", "o2_pct", "CO", "NOx"),
}
_SOURCE = Section("", ["kind date document", "after_cleaning"])
_CYCLE_FIELDS = ("cycle", "peak_torque_rpm", "off_full_load_curve")
_SAMPLING = Section(
    _("Laboratory and gas at the sampling point"),
    [
        "laboratory",
        "procedure",
        "duct_diameter_m gas_velocity_m_s gas_flow_m3_s",
        "gas_temp_c gas_pressure_kpa water_vapour_g_m3",
    ],
    hint=_("For a measurement. Table 2.1 of the report prints these; they do not change g/h."),
    folded=True,
)


class EmissionTestForm(RecordForm):
    """With `preview`, it shows what was posted and neither checks nor saves it."""

    sections = (_SOURCE, _SAMPLING)
    most_rows = MODES.most
    modes = forms.Field(required=False)  # holds the errors of the grid as a whole

    class Meta:
        model = EmissionTest
        fields = [*fields_of([_SOURCE, _SAMPLING]), *_CYCLE_FIELDS]
        help_texts = {
            "date": _("The test counts from this year on."),
            "document": _("The number of the protocol, or the title of the data sheet."),
            "after_cleaning": _(
                "The readings already hold the devices' effect, so it is not credited twice."
            ),
            "peak_torque_rpm": _("It sets the intermediate speed, within 60–75 % of rated."),
        }

    def __init__(self, *args: Any, preview: str = "", **kwargs: Any):
        self.preview = preview
        super().__init__(*args, **kwargs)

    def set_up(self) -> None:
        self.engine: EngineData = freeze(self.instance.engine)
        self.cycles = load_cycles()
        self._offer_choices()
        if self.preview == "modes":
            self.data = mode_grid.laid_out(self.data, self._targets())  # type: ignore[arg-type]
        stored = freeze(self.instance).modes
        self.row_count = self._count_rows(len(stored))
        for row in range(self.row_count):
            self._add_row(row, stored[row] if row < len(stored) else None)
        units = [("", gettext("Unit…")), *words.UNIT_NAMES.items()]
        for pollutant in POLLUTANTS:
            self.fields[f"units.{pollutant}"] = forms.ChoiceField(
                label=gettext("Unit of %(pollutant)s") % {"pollutant": pollutant},
                choices=units,
                required=False,
                initial=self.instance.units.get(pollutant, ""),
            )

    def _offer_choices(self) -> None:
        kind, cycle = self.fields["kind"], self.fields["cycle"]
        assert isinstance(kind, forms.ChoiceField) and isinstance(cycle, forms.ChoiceField)
        kind.choices = [(key, capfirst(label)) for key, label in KINDS]
        suggested = self.cycles.get(suggested_cycle(self.engine))
        labels = {c.code: words.cycle_title(c) for c in self.cycles.values()}
        choices: list[Any] = [("", gettext("No cycle: any load points"))]
        if suggested:
            choices.append((gettext("Suggested"), [(suggested.code, labels.pop(suggested.code))]))
            cycle.help_text = gettext("The engine's use and power suggest cycle %(cycle)s.") % {
                "cycle": suggested.code
            }
        cycle.choices = [*choices, (gettext("Other cycles"), list(labels.items()))]

    def _count_rows(self, stored: int) -> int:
        posted = len(mode_grid.typed_rows(self.data))
        # On saving, every stored row needs its fields, or the guard would miss another's change.
        count = posted if self.preview else max(posted, stored)
        if self.cycle_data:
            return max(count, len(self.cycle_data.modes))
        spare = count < MODES.most and (self.preview == "modes" or not self.is_bound)
        return max(count + spare, _FREE_ROWS)

    def _add_row(self, row: int, stored: ModeData | None) -> None:
        for column in COLUMNS:
            label = gettext("%(column)s, row %(row)s") % {
                "column": words.mode_label(column),
                "row": row + 1,
            }
            field_class = {"mode": WholeNumberField}.get(column, NumberField)
            initial = None
            if column in POLLUTANTS:
                field_class = ReadingField
                if stored and (column in stored.values or column in stored.units):
                    initial = Reading(stored.values.get(column), stored.units.get(column, ""))
            elif stored:
                initial = getattr(stored, column)
            self.fields[cell_name(row, column)] = field_class(
                label=label, required=False, initial=initial
            )

    def guard_conflicts(self) -> None:
        if self.preview:  # the page must go on carrying what it was first made from
            self.fields[SEEN] = forms.CharField(required=False, widget=forms.HiddenInput)
        else:
            super().guard_conflicts()

    def unit_field_of(self, name: str) -> str | None:
        unit = f"units.{name.rpartition('.')[2]}"
        return unit if unit in self.fields else None

    def full_clean(self) -> None:
        if self.preview:
            self._errors = ErrorDict()
        else:
            super().full_clean()

    @property
    def cycle_data(self) -> CycleData | None:
        return self.cycles.get(self._typed("cycle"))

    def _typed(self, name: str) -> str:
        value = self[name].value()
        return "" if value is None else str(value).strip()

    @cached_property
    def _rows(self) -> list[TypedRow]:
        return [
            {column: self._typed(cell_name(row, column)) for column in COLUMNS}
            for row in range(self.row_count)
        ]

    @cached_property
    def _saved_rows(self) -> list[int]:
        """An empty row is passed over, unless it stands for a mode that the cycle needs."""
        filled = {mode_grid.mode_number(row) for row in self._rows if mode_grid.holds_data(row)}
        needed = (
            {mode.mode for mode in self.cycle_data.modes} - filled if self.cycle_data else set()
        )
        return [
            index
            for index, row in enumerate(self._rows)
            if mode_grid.holds_data(row) or mode_grid.mode_number(row) in needed
        ]

    def shaped_values(self) -> Mapping[str, Any]:
        units = {p: self.cleaned_data.get(f"units.{p}") for p in POLLUTANTS}
        return {"units": units, "modes": [self._raw_mode(row) for row in self._saved_rows]}

    def _raw_mode(self, row: int) -> dict[str, Any]:
        cells = {column: self.cleaned_data.get(cell_name(row, column)) for column in COLUMNS}
        readings = {p: reading for p in POLLUTANTS if (reading := cells.pop(p))}
        return cells | {
            "values": {pollutant: reading.value for pollutant, reading in readings.items()},
            "units": {pollutant: reading.unit for pollutant, reading in readings.items()},
        }

    def field_for(self, path: str) -> str | None:
        key, *within = path.split(".")
        if key == "modes" and len(within) > 1:
            path = cell_name(self._saved_rows[int(within[0])], within[-1])
        return super().field_for(path)

    def _targets(self, modes: tuple[ModeData, ...] = ()) -> dict[int, Target]:
        if self.cycle_data is None:
            return {}
        peak_torque_rpm = typed_number(self._typed("peak_torque_rpm"))
        off_curve = bool(self["off_full_load_curve"].value())
        return mode_targets(self.cycle_data, self.engine, peak_torque_rpm, off_curve, modes)

    def grid_columns(self) -> list[dict[str, Any]]:
        """A column starts out shown if it is in use, or if the grid is empty and it is usual."""
        in_use = {column for row in self._rows for column, text in row.items() if text}
        usual = () if in_use & set(POLLUTANTS) else _FIRST_SHOWN.get(self._typed("kind"), ())
        if self.errors and self._lacks_flow(in_use):
            usual = (*usual, *_FLOWS)
        columns = []
        for column in COLUMNS:
            unit = self[f"units.{column}"] if column in POLLUTANTS else None
            wrong = any(cell_name(row, column) in self.errors for row in range(self.row_count))
            shown = column in in_use or column in usual or wrong or bool(unit and unit.value())
            optional = column not in _ALWAYS_SHOWN
            columns.append(
                {"key": column, "label": words.mode_label(column), "unit": unit}
                | {"optional": optional, "shown": shown}
            )
        return columns

    def _lacks_flow(self, in_use: set[str]) -> bool:
        units = {self._typed(f"units.{pollutant}") for pollutant in POLLUTANTS}
        has_flow = "fuel_kg_h" in in_use and len(in_use.intersection(_FLOWS)) > 1
        return bool(units.intersection(CONCENTRATION_UNITS)) and not has_flow

    def grid_rows(self) -> Iterator[dict[str, Any]]:
        modes = [_so_far(row) for row in self._rows]
        targets = self._targets(tuple(mode for mode in modes if mode))
        for index, (row, mode) in enumerate(zip(self._rows, modes, strict=True)):
            shown: dict[str, Any] = {"cells": [self[cell_name(index, c)] for c in COLUMNS]}
            target = targets.get(mode_grid.mode_number(row) or 0)
            if target and self.cycle_data:
                found = deviations(mode, target, self.cycle_data, self.engine) if mode else ()
                shown["target"] = [words.target_speed(target), words.target_load(target)]
                shown["warnings"] = [words.deviation_text(deviation) for deviation in found]
            elif self.cycle_data and mode_grid.holds_data(row):
                shown["warnings"] = [gettext("not a mode of this cycle")]
            yield shown

    def has_intermediate_speed(self) -> bool:
        """Whether to show the fields that set it: also while they hold anything."""
        in_use = any(self[name].value() for name in _CYCLE_FIELDS[1:])
        modes = self.cycle_data.modes if self.cycle_data else ()
        return in_use or any(mode.speed == "intermediate" for mode in modes)


def _so_far(row: TypedRow) -> ModeData | None:
    """What can be read of a row that is still being typed."""
    power_kw = typed_number(row["power_kw"])
    if power_kw is None:
        return None
    return ModeData(
        mode=mode_grid.mode_number(row),
        power_kw=power_kw,
        speed_rpm=typed_number(row["speed_rpm"]),
        duration_min=typed_number(row["duration_min"]),
        values={},
    )
