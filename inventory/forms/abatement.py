"""The form of a gas cleaning device or a fuel measure."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.fields import FIRST_YEAR, LAST_YEAR
from calculations.form_fields import NumberField
from calculations.method.reference import POLLUTANTS
from calculations.snapshot import load_technologies

from ..exchange._copying import copy_of
from ..models import Abatement
from ..records import freeze
from ..wording.emission_tests import POLLUTANT_NAMES, range_text, technology_name
from ._engine_ticks import in_order, ticks_field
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

    def __init__(self, *args: Any, **kwargs: Any):
        super().__init__(*args, **kwargs)
        own = self.instance.engine
        others = own.site.engines.exclude(pk=own.pk).prefetch_related("abatement")
        self._engines = {engine.pk: engine for engine in in_order(others)}
        stored = _but_for_its_number(self.instance) if self.instance.pk else None
        self._twins = {
            pk: measure
            for pk, engine in self._engines.items()
            for measure in engine.abatement.all()
            if _but_for_its_number(measure) == stored
        }
        has_it = gettext("%(engine)s (has the same)")
        self.fields["engines"] = ticks_field(
            gettext("The same on other engines"),
            gettext(
                "Each ticked engine gets this measure, or has its copy of it changed. Inventory "
                "numbers are not copied. The protocol must cover every one of them."
            ),
            (
                (pk, has_it % {"engine": engine} if pk in self._twins else str(engine))
                for pk, engine in self._engines.items()
            ),
        )

    def clean(self) -> None:
        """A second device of one kind would be credited on top of the first."""
        super().clean()
        typed = self.cleaned_data
        first, last = typed.get("from_year") or FIRST_YEAR, typed.get("until_year") or LAST_YEAR
        doubled = [
            self._engines[pk].number
            for pk in typed.get("engines", ())
            if pk not in self._twins
            and any(
                each.technology == typed.get("technology")
                and max(first, each.from_year or first) <= min(last, each.until_year or last)
                for each in self._engines[pk].abatement.all()
            )
        ]
        if doubled:
            message = gettext(
                "These engines have their own measure of this technology in those years: "
                "%(numbers)s. Untick them, and edit it on their pages."
            )
            self.add_error("engines", message % {"numbers": ", ".join(doubled)})

    def save(self, commit: bool = True) -> Abatement:
        measure: Abatement = super().save()
        for pk in set(self.cleaned_data["engines"]):
            twin = self._twins.get(pk) or Abatement()
            own = {"pk": twin.pk, "inventory_number": twin.inventory_number}
            copy_of(measure, engine=self._engines[pk], **own).save()
        return measure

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


def _but_for_its_number(measure: Abatement) -> Any:
    return replace(freeze(measure), inventory_number="")
