"""The one form of a tank, and the grid of the tonnes pumped into it year by year."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.conflicts import ConflictGuard
from calculations.fields import FIRST_YEAR, LAST_YEAR
from calculations.form_fields import NumberField
from calculations.method.plant import SiteData, TankData, TankYearData
from calculations.snapshot import load_reference

from ..exchange.storing import unsaved
from ..models import OtherSource, Tank, TankYear
from ..records import freeze, own_fields, stored_values
from ..rules import clean_record
from ..rules._sources import tank_problems
from .base import Section
from .other_sources import SECTIONS, OtherSourceForm
from .substance_grids import _store

_HALVES = ("autumn_winter_t", "spring_summer_t")
_PUMPED_HINT = _(
    "Tonnes pumped into all the tanks under this number, which need not be the fuel burnt. "
    "Enter 0 for a half-year with no filling."
)
_PLACE_HINT = _("The emissions do not depend on these, but the report needs them.")
_PLACES = {
    "unorganised": Section(_("Place on the map"), ["height_m x_m y_m"], _PLACE_HINT),
    "organised": Section(
        _("Vent pipe"), ["height_m diameter_m temp_c", "x_m y_m", "calculation_ground"], _PLACE_HINT
    ),
}
_AREA = Section(
    _("A group of tanks as an area"),
    ["x2_m y2_m width_m"],
    _("For an area, give the middles of two opposite sides and its width."),
    folded=True,
)
TANK_SECTIONS = {
    kind: [
        Section(
            "", ["number name", "product construction", "volume_m3 count", "pump_m3_h climate_zone"]
        ),
        Section(_("Filling"), ["year", "autumn_winter_t spring_summer_t"], _PUMPED_HINT),
        place,
        Section(
            _("Buffer tank or warm liquid"),
            ["mode category"],
            _("Enter heated tanks, floating roofs and filling stations by hand, as other sources."),
            folded=True,
        ),
        *([_AREA] if kind == "unorganised" else []),
        Section(
            _("Workshop and running time"),
            ["workshop_number workshop", "hours hours_per_day"],
            folded=True,
        ),
        SECTIONS[kind][-1],
    ]
    for kind, place in _PLACES.items()
}
# A tank breathes all year round.
NEW_TANK = {"hours": 8760, "hours_per_day": 24}


def _half_without_the_other(form: forms.BaseForm, names: Iterable[str]) -> None:
    empty = [name for name in names if form.cleaned_data.get(name, "wrong") is None]
    if len(empty) == 1:
        form.add_error(empty[0], gettext("Enter both half-years. One with no filling is 0."))


class TankForm(OtherSourceForm):
    """The source and its tank; a new tank's first tonnes; the site's zone if it has none."""

    def __init__(self, *args: Any, year: int, like: Tank | None = None, **kwargs: Any):
        self.year, self.like = year, like
        super().__init__(*args, **kwargs)

    def sections_of_kind(self) -> list[Section]:
        return TANK_SECTIONS[self.kind]

    def set_up(self) -> None:
        super().set_up()
        source, fields = self.instance, self.fields
        self.stored = Tank.objects.filter(source=source).first() if source.pk else None
        for name, field in own_fields(TankData).items():
            if not field.editable:
                continue
            fields[name] = field.formfield()  # type: ignore[assignment]
            if shown := self.stored or self.like:
                self.initial[name] = getattr(shown, field.attname)
        self.initial.setdefault("product", "diesel")
        fields["count"].label = gettext("Like tanks under this number")
        for name, value in NEW_TANK.items():
            fields[name].initial = value  # which leaves their section folded
        if not self.stored:
            for name, field in own_fields(TankYearData).items():
                fields[name] = field.formfield(required=name == "year")  # type: ignore[assignment]
            self.initial["year"] = self.year
        if source.site.climate_zone is None:
            zone = own_fields(SiteData)["climate_zone"]
            fields["climate_zone"] = zone.formfield(required=True)  # type: ignore[assignment]

    def clean(self) -> None:
        super().clean()
        self.reference = load_reference()
        self.zone = self.instance.site.climate_zone or self.cleaned_data.get("climate_zone")
        if self.data.get("climate_zone") and "climate_zone" not in self.fields:
            self._check_zone_chosen_meanwhile()
        self.tank = self._companion(TankData)
        if self.tank:
            self.add_problems(tank_problems(self.tank, self.reference, self.zone))
        _half_without_the_other(self, _HALVES)
        has_tonnes = any(self.cleaned_data.get(name) is not None for name in _HALVES)
        self.first_year = self._companion(TankYearData) if has_tonnes else None

    def _check_zone_chosen_meanwhile(self) -> None:
        if self.data["climate_zone"] != str(self.zone):
            message = gettext(
                "Someone else has just chosen climatic zone %(zone)s for this site. Save again to "
                "use it, or change it in the site's details."
            )
            self.add_error(None, message % {"zone": self.zone})

    def _companion(self, data_class: type) -> Any:
        raw = {name: self.cleaned_data.get(name) for name in own_fields(data_class)}
        if data_class is TankData and self.stored:
            raw["earlier"] = self.stored.earlier
        raw = {name: getattr(value, "pk", value) for name, value in raw.items()}
        record, problems = clean_record(data_class, raw, self.reference)
        self.add_problems(problems)
        return record

    def save(self, commit: bool = True) -> OtherSource:
        if not self.stored:
            # What described the figures entered by hand would now be printed beside other ones.
            self.instance.method, self.instance.flow_m3_s = "", None
        source: OtherSource = super().save()
        if source.site.climate_zone is None:
            source.site.refresh_from_db()  # it was read before the lock
            source.site.climate_zone = source.site.climate_zone or self.zone
            source.site.save()
        for emission in source.emissions.all():
            emission.delete()
        tank = self.stored or Tank(source=source)
        if not self.stored or freeze(tank) != self.tank:
            for name, value in stored_values(self.tank).items():
                setattr(tank, name, value)
            tank.save()
        if self.first_year:
            unsaved(self.first_year, tank=tank).save()
        return source


class PumpedGrid(ConflictGuard, forms.Form):
    """A row for each year entered, for the year being looked at, and for the next one."""

    hint = _PUMPED_HINT

    def __init__(self, data: Any, tank: Tank, year: int):
        super().__init__(data)
        self.tank = tank
        self.stored = {record.year: record for record in tank.years.all()}
        # A year that someone else has emptied meanwhile still holds this user's input.
        posted = {int(m[1]) for name in data or () if (m := re.fullmatch(r"\w+-([0-9]{4})", name))}
        years = {year, max([year, *self.stored]) + 1, *self.stored, *posted}
        self.years = sorted(each for each in years if FIRST_YEAR <= each <= LAST_YEAR)
        specs = {name: own_fields(TankYearData)[name] for name in _HALVES}
        self.headings = [capfirst(str(spec.verbose_name)) for spec in specs.values()]
        for each in self.years:
            for name, spec in specs.items():
                self.fields[f"{name}-{each}"] = NumberField(
                    label=f"{each}, {spec.verbose_name}",
                    required=False,
                    validators=[lambda value, spec=spec: spec.validate(value, None)],  # type: ignore[misc]
                )
                self.initial[f"{name}-{each}"] = getattr(self.stored.get(each), name, None)
        self.guard_conflicts()

    def rows(self) -> Iterator[tuple[int, list[forms.BoundField]]]:
        for year in self.years:
            yield year, [self[f"{name}-{year}"] for name in _HALVES]

    def clean(self) -> None:
        for year in self.years:
            _half_without_the_other(self, (f"{name}-{year}" for name in _HALVES))

    def save(self) -> None:
        for year in self.years:
            record = self.stored.get(year) or TankYear(tank=self.tank, year=year)
            _store(record, {name: self.cleaned_data[f"{name}-{year}"] for name in _HALVES})
