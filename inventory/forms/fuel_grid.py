"""A year's fuel for a whole site."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.utils.text import capfirst
from django.utils.translation import gettext
from simple_history.utils import bulk_update_with_history

from calculations.conflicts import ConflictGuard
from calculations.form_fields import NumberField
from calculations.method.plant import YearData
from calculations.method.service import in_service
from calculations.snapshot import load_reference

from ..exchange.storing import create_all, unsaved
from ..models import Engine, FuelRecord, Site
from ..models.engines import FUEL_UNITS
from ..records import freeze, own_fields
from ..rules import clean_record
from ._engine_rows import engines_of
from .fuel import IN_THE_FUEL_UNIT

# Fuel and hours come first, as those two columns are what people paste.
_COLUMNS = ("fuel", "hours", "fuel_unit", "density_kg_l", "hours_per_day", "fuel_before_overhaul")


@dataclass
class GridRow:
    engine: Engine
    record: FuelRecord | None
    year_before: FuelRecord | None
    cells: list[forms.BoundField]


class FuelGridForm(ConflictGuard, forms.Form):
    def __init__(self, site: Site | Sequence[Site], year: int, data: Any = None):
        super().__init__(data)
        self.year = year
        sites = [site] if isinstance(site, Site) else site
        records = FuelRecord.objects.filter(engine__site__in=sites, year__in=(year - 1, year))
        stored = {(record.engine_id, record.year): record for record in records}
        overhauled = Engine.objects.filter(site__in=sites, overhauls__date__year=year)
        splits = overhauled.exists() or any(
            r.fuel_before_overhaul is not None for r in stored.values() if r.year == year
        )
        self.columns = _COLUMNS if splits else _COLUMNS[:-1]
        self.headings = [capfirst(str(own_fields(YearData)[c].verbose_name)) for c in self.columns]
        self.rows = [
            self._add_row(engine, stored.get((engine.pk, year)), stored.get((engine.pk, year - 1)))
            for engine in engines_of(sites)
            if (engine.pk, year) in stored
            or self.data.get(f"{engine.pk}.fuel")  # retired by someone else while the page was open
            or in_service(engine.commissioned, engine.retired, year)
        ]
        self.guard_conflicts()
        self._changed: list[tuple[GridRow, YearData | None]] = []

    def _add_row(
        self, engine: Engine, record: FuelRecord | None, year_before: FuelRecord | None
    ) -> GridRow:
        names = [f"{engine.pk}.{column}" for column in self.columns]
        for name, column, heading in zip(names, self.columns, self.headings, strict=True):
            label = f"{engine}, {heading}"
            if column == "fuel_unit":
                self.fields[name] = forms.ChoiceField(
                    label=label, choices=FUEL_UNITS, required=False
                )
                self.initial[name] = getattr(record or year_before, "fuel_unit", "t")
            else:
                self.fields[name] = NumberField(label=label, required=False)
                self.initial[name] = getattr(record, column, None)
        return GridRow(engine, record, year_before, [self[name] for name in names])

    def unit_field_of(self, name: str) -> str | None:
        engine, _, column = name.partition(".")
        return f"{engine}.fuel_unit" if column in IN_THE_FUEL_UNIT else None

    def clean(self) -> None:
        reference = load_reference()
        for row in self.rows:
            names = {column: f"{row.engine.pk}.{column}" for column in self.columns}
            if names["fuel"] not in self.data or self.errors.keys() & names.values():
                continue
            typed = {column: self.cleaned_data[name] for column, name in names.items()}
            if all(typed[column] == self.initial[name] for column, name in names.items()):
                continue
            kept = {
                name: getattr(row.record, name, None)
                for name in own_fields(YearData).keys() - typed.keys() - {"year"}
            }
            if all(value is None for column, value in typed.items() if column != "fuel_unit"):
                self._clear(row, kept, names["fuel"])
                continue
            record, problems = clean_record(YearData, kept | typed | {"year": self.year}, reference)
            for problem in problems:
                self.add_error(names.get(problem.field, names["fuel"]), problem.message)
            if record and (row.record is None or record != freeze(row.record)):
                self._changed.append((row, record))

    def _clear(self, row: GridRow, kept: dict[str, Any], fuel_cell: str) -> None:
        if any(value not in (None, []) for value in kept.values()):
            self.add_error(
                fuel_cell,
                gettext(
                    "This year holds more than the grid shows. Delete it on the engine's page."
                ),
            )
        elif row.record:
            self._changed.append((row, None))

    def save(self, user: User) -> int:
        """Call within a transaction. Returns how many engines' records changed."""
        added, updated = [], []
        for row, record in self._changed:
            if row.record is None:
                assert record is not None
                added.append(unsaved(record, engine=row.engine))
            elif record is None:
                row.record.delete()
            else:
                updated.append(unsaved(record, engine=row.engine, pk=row.record.pk))
        create_all(added, user, via="")
        bulk_update_with_history(updated, FuelRecord, self.columns, 500, default_user=user)
        return len(self._changed)
