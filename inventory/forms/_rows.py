"""Forms of one small table within a record: an engine's regimes and a site's seasons."""

import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..models import FuelRecord, Site
from ..records import freeze
from ..rules._order_871 import regime_problems
from ._engine_ticks import in_order, ticks_field
from .base import RecordForm, Section


class _RowsForm(RecordForm):
    rows_field: str

    def set_up(self) -> None:
        shape = self.instance._meta.get_field(self.rows_field).shape
        self.columns: Mapping[str, Any] = shape.columns
        self.headings = [capfirst(column.verbose_name) for column in self.columns.values()]
        self._names = [
            {key: f"{self.rows_field}.{row}.{key}" for key in self.columns}
            for row in range(shape.most)
        ]
        for row, names in enumerate(self._names, 1):
            for (key, name), heading in zip(names.items(), self.headings, strict=True):
                self.fields[name] = self.columns[key].formfield(
                    label=f"{heading}, {row}", required=False
                )
        for names, stored in zip(
            self._names, getattr(self.instance, self.rows_field), strict=False
        ):
            self.initial.update({names[key]: value for key, value in stored.items()})

    def rows(self) -> list[list[forms.BoundField]]:
        return [[self[name] for name in names.values()] for names in self._names]

    def shaped_values(self) -> Mapping[str, Any]:
        data = self.cleaned_data
        self._filled = [
            names
            for names in self._names
            if any(data.get(n) not in (None, "") for n in names.values())
        ]
        rows = [{key: data.get(name) for key, name in names.items()} for names in self._filled]
        return {self.rows_field: rows}

    def field_for(self, path: str) -> str | None:
        """Blank rows are skipped, so a row's position is not its place on the page."""
        if match := re.fullmatch(rf"{self.rows_field}\.([0-9]+)\.(\w+)", path):
            return self._filled[int(match[1])][match[2]]
        return super().field_for(path)


class RegimesForm(_RowsForm):
    rows_field = "regimes"
    sections = [Section("", ["hours"])]
    hint = _(
        "Enter only the regimes beside the main one, such as a standby set's test runs; for "
        "idling, take a tenth of the rated power. The main regime keeps the engine's peak and has "
        "the hours and fuel that are left, so no total changes. Fuel left empty is divided by "
        "power and hours."
    )

    class Meta:
        model = FuelRecord
        fields = ["hours"]
        help_texts = {"hours": _("In all the regimes together.")}

    def __init__(self, *args: Any, **kwargs: Any):
        super().__init__(*args, **kwargs)
        own = self.instance.engine
        of_the_year = FuelRecord.objects.select_related("engine").filter(
            engine__site=own.site_id, year=self.instance.year
        )
        self._others = {
            each.engine_id: each
            for each in of_the_year.exclude(engine=own)
            if each.engine.rated_power_kw == own.rated_power_kw
        }
        replaced = gettext("%(engine)s (replaces its own)")
        self.fields["engines"] = ticks_field(
            gettext("The same on other engines"),
            gettext("Engines of the same power. Each keeps its own hours and fuel in the year."),
            (
                (e.pk, replaced % {"engine": e} if self._others[e.pk].regimes else str(e))
                for e in in_order(each.engine for each in self._others.values())
            ),
        )

    def _post_clean(self) -> None:
        super()._post_clean()
        for pk in () if self.errors else self.cleaned_data["engines"]:
            record = self._others[pk]
            record.regimes = self.instance.regimes
            for problem in regime_problems(freeze(record)):
                self.add_error("engines", f"{record.engine}: {problem.message}")

    def save(self, commit: bool = True) -> Any:
        for pk in self.cleaned_data["engines"]:
            self._others[pk].save()
        return super().save()


class SeasonsForm(_RowsForm):
    rows_field = "seasons"
    sections = [Section("", [])]
    hint = _(
        "Only for a site that works by season. Months are numbers, and a winter may run from 11 to "
        "3. The report then gives the tonnes of each season, by each engine's fuel by month where "
        "that is entered."
    )

    class Meta:
        model = Site
        fields: list[str] = []
