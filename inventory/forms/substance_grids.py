"""Grids with a row for each substance: a source's emissions, and a site's permitted amounts."""

import re
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Field
from django.utils.translation import gettext

from calculations.conflicts import ConflictGuard
from calculations.fields import FIRST_YEAR, LAST_YEAR
from calculations.form_fields import NumberField
from calculations.models import Substance, VapourShare

from ..models import OtherSource, Permit, Site, SourceEmission, Tank
from ..models.base import PlantRecord

Cells = Mapping[tuple[str, str], Decimal]  # by column and substance code


class SubstanceGrid(ConflictGuard, forms.Form):
    """Each column has a key, a heading, and the model field whose rules its cells follow."""

    def __init__(
        self,
        data: Any,
        columns: Mapping[str, tuple[str, Field]],
        stored: Cells,
        in_use: Iterable[str] = (),
    ):
        """The substances of diesel engines, and those `stored` or `in_use`, are shown first."""
        super().__init__(data, initial=self._by_name(stored))
        self.columns = columns
        self._in_use = {*in_use, *(code for _, code in stored)}
        self.substances = list(Substance.objects.all())
        for substance in self.substances:
            for column, (heading, field) in columns.items():
                self.fields[self.cell(column, substance.code)] = NumberField(
                    label=f"{substance}, {heading}",
                    required=False,
                    validators=[lambda value, field=field: field.validate(value, None)],  # type: ignore[misc]
                )
        self.guard_conflicts()

    @staticmethod
    def cell(column: str, code: str) -> str:
        return f"{column}-{code}"

    def _by_name(self, cells: Cells) -> dict[str, Decimal]:
        return {self.cell(*place): value for place, value in cells.items()}

    def offer(self, cells: Cells) -> None:
        """Shows these in place of the stored values. Nothing is stored until the form is saved."""
        self.initial = self._by_name(cells)

    def headings(self) -> list[str]:
        return [heading for heading, _ in self.columns.values()]

    def rows(self) -> Iterator[tuple[Substance, list[forms.BoundField]]]:
        for substance in self.substances:
            yield substance, [self[self.cell(column, substance.code)] for column in self.columns]

    def parted_rows(self) -> dict[str, list[tuple[Substance, list[forms.BoundField]]]]:
        """A row that holds input is never folded away."""
        parts: dict[str, list[Any]] = {"shown": [], "folded": []}
        for substance, cells in self.rows():
            in_use = substance.pollutant or substance.code in self._in_use
            shown = in_use or any(cell.errors or cell.value() for cell in cells)
            parts["shown" if shown else "folded"].append((substance, cells))
        return parts


def _store(record: PlantRecord, values: Mapping[str, Decimal | None]) -> None:
    """Empty cells delete the record. One that has not changed gets no entry in the history."""
    if None in values.values():
        if record.pk:
            record.delete()
    elif any(getattr(record, name) != value for name, value in values.items()):
        for name, value in values.items():
            setattr(record, name, value)
        record.save()


class EmissionsGrid(SubstanceGrid):
    COLUMNS = ("g_s", "t_yr")

    def __init__(self, data: Any, source: OtherSource, year: int):
        self.source, self.year = source, year
        fields = [field for field in SourceEmission._meta.fields if field.name in self.COLUMNS]
        columns = {field.name: (str(field.verbose_name), field) for field in fields}
        in_use = source.emissions.values_list("substance", flat=True)
        super().__init__(data, columns, self.cells_of(year), in_use)

    def cells_of(self, year: int) -> Cells:
        return {
            (column, emission.substance_id): getattr(emission, column)
            for emission in self.source.emissions.filter(year=year)
            for column in self.COLUMNS
        }

    def clean(self) -> None:
        for substance in self.substances:
            names = [self.cell(column, substance.code) for column in self.COLUMNS]
            empty = [name for name in names if self.cleaned_data.get(name, "wrong") is None]
            if len(empty) == 1:
                message = gettext("Enter both g/s and t/yr, or neither.")
                self.add_error(empty[0], ValidationError(message))

    def save(self) -> None:
        stored = {e.substance_id: e for e in self.source.emissions.filter(year=self.year)}
        for substance in self.substances:
            new = SourceEmission(source=self.source, year=self.year, substance=substance)
            values = {c: self.cleaned_data[self.cell(c, substance.code)] for c in self.COLUMNS}
            _store(stored.get(substance.code, new), values)


def _emitted_on(site: Site) -> Iterable[str]:
    entered = SourceEmission.objects.filter(source__site=site).exclude(source__kind="mobile")
    stored = Tank.objects.filter(source__site=site).values("product")
    return {
        *entered.values_list("substance", flat=True).order_by().distinct(),
        *VapourShare.objects.filter(product__in=stored).values_list("substance", flat=True),
    }


class PermitsGrid(SubstanceGrid):
    """Site-wide tonnes, with a column for each first year and for the year being looked at."""

    def __init__(self, data: Any, site: Site, year: int):
        self.site = site
        self.stored = {
            (str(p.from_year), p.substance_id): p for p in site.permits.filter(source="")
        }
        # A column that someone else has emptied meanwhile still holds this user's input.
        posted = {m[1] for name in data or () if (m := re.fullmatch(r"([0-9]{4})-[0-9]{4}", name))}
        years = {str(year), *(column for column, _ in self.stored)}
        years |= {column for column in posted if FIRST_YEAR <= int(column) <= LAST_YEAR}
        field = Permit._meta.get_field("t_yr")
        heading = gettext("from %(year)s, t/yr")
        super().__init__(
            data,
            {column: (heading % {"year": column}, field) for column in sorted(years)},
            {place: permit.t_yr for place, permit in self.stored.items()},
            _emitted_on(site),
        )

    def clean(self) -> None:
        for place, permit in self.stored.items():
            t_yr, most = self.cleaned_data.get(self.cell(*place)), permit.temporary_t_yr
            if t_yr is not None and most is not None and t_yr > most:
                message = gettext(
                    "The temporary amount is the whole that is allowed, "
                    "so it cannot be below the norm."
                )
                self.add_error(self.cell(*place), message)

    def save(self) -> None:
        for substance in self.substances:
            for column in self.columns:
                new = Permit(site=self.site, substance=substance, from_year=int(column))
                value = self.cleaned_data[self.cell(column, substance.code)]
                _store(self.stored.get((column, substance.code), new), {"t_yr": value})
