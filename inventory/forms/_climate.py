"""One form for all that the dispersion asks: the climate, the background and further points."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.conflicts import ConflictGuard
from calculations.dispersion._bounds import MOST_RECEPTORS
from calculations.fields import QuantityField
from calculations.method.plant import BackgroundData, ClimateData, Plant, ReceptorData
from calculations.method.reference import Reference

from ..records import own_fields
from ..rules import clean_record
from ..rules.fields import too_many
from ..wording._dispersion import RHUMBS
from ..wording._site_map import coordinate_columns
from ..wording.figures import substance_name
from .base import Section, SectionedForm

_ROSE = [f"rose-{index}" for index in range(len(RHUMBS))]
_BACKGROUND = ("mg_m3", "annual_mg_m3")
_RECEPTOR_KEY = re.compile(r"point-([a-z0-9]{1,24})\.number")
_SPARE_ROWS = 3


class ClimateForm(SectionedForm, ConflictGuard, forms.Form):
    """Rows' fields are `background-<code>.<field>` and `point-<key>.<field>`."""

    sections = (
        Section(
            _("Climate"),
            ["a terrain", "summer_c winter_c", "wind_max_m_s basis"],
            hint=_(
                "A is 250 in Buryatia and Zabaykalsky Krai; 200 in the rest of Asian Russia, on "
                "the Lower Volga and in European Russia south of 50° N; 180 in European Russia and "
                "the Urals from 50° to 52° N; 160 north of that; and 140 in the Vladimir, Ivanovo, "
                "Kaluga, Moscow, Ryazan and Tula regions."
            ),
        ),
        Section(
            _("Wind rose, %"),
            [" ".join(_ROSE)],
            hint=_("Where the wind comes from. Only yearly means use it; without it, it is round."),
        ),
        Section(
            _("Grid for the isolines"),
            ["grid_reach_m grid_step_m"],
            hint=_("Left empty, the grid takes in the map and all the points."),
            folded=True,
        ),
    )

    def __init__(self, plant: Plant, reference: Reference, emitted: set[str], data: Any = None):
        super().__init__(data if data is None else data.copy())
        self.plant, self.reference = plant, reference
        self.x_is_north = bool(plant.map and plant.map.x_is_north)
        self._add_climate(plant.climate)
        given = {each.substance: each for each in plant.background}
        self.codes = sorted(emitted | given.keys())
        for code in self.codes:
            name = f"{code} {substance_name(reference.substances[code])}"
            labels = {key: f"{name}, {heading}" for key, heading in self.background_columns()}
            self._add_row(f"background-{code}", BackgroundData, given.get(code), labels)
        stored = {str(each.id): each for each in plant.receptors}
        posted = [match[1] for name in self.data if (match := _RECEPTOR_KEY.fullmatch(name))]
        spare = [f"new{n}" for n in range(_SPARE_ROWS)]
        self.keys = list(dict.fromkeys([*stored, *posted, *spare]))
        for key in self.keys:
            self._add_row(f"point-{key}", ReceptorData, stored.get(key), dict(self.point_columns()))
        for name, field in self.fields.items() if self.is_bound else ():
            if name not in self.data:  # such as a point that someone else has added meanwhile
                self.data[name] = self._shown(name, field)  # type: ignore[index]
        self.guard_conflicts()

    def _add_climate(self, climate: ClimateData | None) -> None:
        fields: dict[str, Any] = self.fields
        for name, spec in own_fields(ClimateData).items():
            if name != "wind_rose_pct":
                fields[name] = spec.formfield(initial=getattr(climate, name, spec.get_default()))
        rose = (climate and climate.wind_rose_pct) or [None] * len(_ROSE)
        for name, label, value in zip(_ROSE, RHUMBS, rose, strict=True):
            fields[name] = QuantityField().formfield(label=label, required=False, initial=value)

    def _add_row(self, prefix: str, data_class: type, record: Any, labels: dict[str, str]) -> None:
        for name, label in labels.items():
            field: Any = own_fields(data_class)[name].formfield(
                label=label, required=False, initial=getattr(record, name, None)
            )
            if name == "kind":
                field.choices = [(kind, capfirst(text)) for kind, text in field.choices if kind]
            self.fields[f"{prefix}.{name}"] = field

    @staticmethod
    def background_columns() -> list[tuple[str, str]]:
        own = own_fields(BackgroundData)
        return [(name, capfirst(str(own[name].verbose_name))) for name in _BACKGROUND]

    def point_columns(self) -> list[tuple[str, str]]:
        own = own_fields(ReceptorData)
        number, kind, name = (
            (key, capfirst(str(own[key].verbose_name))) for key in ("number", "kind", "name")
        )
        return [number, *coordinate_columns(self.x_is_north).items(), kind, name]

    def background_rows(self) -> Iterator[tuple[str, list[forms.BoundField]]]:
        for code in self.codes:
            title = f"{code} {substance_name(self.reference.substances[code])}"
            yield title, [self[f"background-{code}.{name}"] for name in _BACKGROUND]

    def point_rows(self) -> Iterator[list[forms.BoundField]]:
        names = [name for name, _heading in self.point_columns()]
        return ([self[f"point-{key}.{name}"] for name in names] for key in self.keys)

    def clean(self) -> None:
        """Leaves the site as it would be stored in `self.new`."""
        rose = [self.cleaned_data.get(name) for name in _ROSE]
        if any(value is not None for value in rose):
            for name, value in zip(_ROSE, rose, strict=True):
                if value is None and name not in self.errors:
                    self.add_error(name, gettext("This field is required."))
        whole = {"wind_rose_pct": [] if None in rose else rose}
        names = [name for name in own_fields(ClimateData) if name in self.fields]
        climate = self._record("", ClimateData, names, whole)
        background = [
            self._record(prefix, BackgroundData, _BACKGROUND, {"substance": code})
            for code in self.codes
            if self._has_any(prefix := f"background-{code}.", _BACKGROUND)
        ]
        self.new = replace(
            self.plant, climate=climate, background=tuple(background), receptors=self._receptors()
        )

    def _receptors(self) -> tuple[ReceptorData, ...]:
        """A row that is emptied is removed, and one without a number takes the next free one."""
        names = [name for name, _heading in self.point_columns()]
        prefixes = (f"point-{key}." for key in self.keys)
        rows = [row for row in prefixes if self._has_any(row, ("number", "x_m", "y_m", "name"))]
        if len(rows) > MOST_RECEPTORS:
            self.add_error(None, too_many(MOST_RECEPTORS).message)
            return ()
        taken = {self.cleaned_data.get(f"{row}number") for row in rows}
        free = (str(n) for n in range(1, 2 * len(rows) + 1) if str(n) not in taken)
        found: dict[str, ReceptorData] = {}
        for row in rows:
            number = self.cleaned_data.get(f"{row}number") or next(free)
            if receptor := self._record(row, ReceptorData, names, {"number": number}):
                if receptor.number in found:
                    twice = gettext("“%(key)s” is given twice.") % {"key": receptor.number}
                    self.add_error(f"{row}number", twice)
                found[receptor.number] = receptor
        return tuple(found.values())

    def _has_any(self, prefix: str, names: Any) -> bool:
        return any(self.data.get(prefix + name, "").strip() for name in names)

    def _record(self, prefix: str, data_class: type, names: Any, more: dict[str, Any]) -> Any:
        raw = {name: self.cleaned_data.get(prefix + name) for name in names} | more
        unread = any(prefix + name in self.errors for name in names)
        record, problems = clean_record(data_class, raw, self.reference)
        for problem in problems:
            name = _ROSE[0] if problem.field == "wind_rose_pct" else prefix + problem.field
            if name not in self.errors and not (unread and data_class is BackgroundData):
                self.add_error(name if name in self.fields else None, problem.message)
        return record
