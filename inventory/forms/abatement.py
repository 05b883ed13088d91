"""The form of a gas cleaning device or a fuel measure."""

from collections.abc import Iterator, Mapping
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.form_fields import NumberField
from calculations.method.reference import POLLUTANTS
from calculations.snapshot import load_technologies

from ..models import Abatement
from ..wording.emission_tests import POLLUTANT_NAMES, range_text, technology_name
from .base import RecordForm, Section, fields_of

_EFFICIENCIES = ("efficiency_pct", "design_efficiency_pct")
_SECTIONS = (
    Section("", ["technology", "name inventory_number", "protocol", "built_in"]),
    Section(
        _("Years of use and required coverage"),
        ["from_year until_year", "design_coverage_pct"],
        hint=_(
            "With no years the measure counts in every year. The share of time for which the "
            "devices actually worked is entered with each year's fuel."
        ),
    ),
)


class AbatementForm(RecordForm):
    sections = _SECTIONS
    efficiencies = forms.Field(required=False)  # holds the errors of the grid as a whole

    class Meta:
        model = Abatement
        fields = fields_of(_SECTIONS)

    def set_up(self) -> None:
        self.technologies = load_technologies()
        # Annex A's first, the engineer's own after them.
        listed = sorted(self.technologies.values(), key=lambda each: not each.ranges_pct)
        kinds = {"device": gettext("Gas cleaning devices"), "fuel": gettext("Fuel measures")}
        technology = self.fields["technology"]
        assert isinstance(technology, forms.ChoiceField)
        technology.choices = [
            ("", gettext("Choose…")),
            *(
                (label, [(each.key, technology_name(each)) for each in listed if each.kind == kind])
                for kind, label in kinds.items()
            ),
        ]
        for name in _EFFICIENCIES:
            label = capfirst(str(Abatement._meta.get_field(name).verbose_name))  # type: ignore[union-attr]
            for pollutant in POLLUTANTS:
                self.fields[f"{name}.{pollutant}"] = NumberField(
                    label=f"{pollutant}: {label}",
                    required=False,
                    initial=getattr(self.instance, name).get(pollutant),
                )

    def shaped_values(self) -> Mapping[str, Any]:
        return {
            name: {p: self.cleaned_data.get(f"{name}.{p}") for p in POLLUTANTS}
            for name in _EFFICIENCIES
        }

    def field_for(self, path: str) -> str | None:
        return "efficiencies" if path in _EFFICIENCIES else super().field_for(path)

    def grid_rows(self) -> Iterator[dict[str, Any]]:
        """`ranges` holds annex A's guidance for every technology; the page shows the chosen."""
        for pollutant in POLLUTANTS:
            yield {
                "name": POLLUTANT_NAMES[pollutant],
                "cells": [self[f"{name}.{pollutant}"] for name in _EFFICIENCIES],
                "ranges": {
                    key: range_text(*technology.ranges_pct[pollutant])
                    for key, technology in self.technologies.items()
                    if pollutant in technology.ranges_pct
                },
            }
