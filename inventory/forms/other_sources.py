"""The form of a tank, boiler or vehicle, with only the fields that its kind has."""

import re
from dataclasses import replace
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.method._numbering import free_numbers, listed

from ..models import OtherSource, Site, SiteMap
from ..rules._sources import number_clash
from ..wording._site_map import coordinate_label
from .base import RecordForm, Section, fields_of

_IDENTITY = Section("", ["number name", "method"])
_WORKSHOP = Section(
    _("Workshop and running time"), ["workshop_number workshop", "count hours hours_per_day", "use"]
)
_YEARS = Section(
    _("Years in service"),
    ["from_year until_year"],
    _("Leave empty if the source belongs in every year's report."),
    folded=True,
)
_UNUSUAL_OUTLET = Section(
    _("A rectangular or tilted outlet"),
    ["mouth_length_m mouth_width_m", "tilt_deg azimuth_deg"],
    _("Leave empty for a round outlet that points straight up."),
    folded=True,
)
SECTIONS = {
    "organised": [
        _IDENTITY,
        Section(
            _("Outlet"),
            ["height_m diameter_m", "x_m y_m", "flow_m3_s temp_c", "calculation_ground"],
        ),
        _UNUSUAL_OUTLET,
        _WORKSHOP,
        _YEARS,
    ],
    "unorganised": [
        _IDENTITY,
        Section(
            _("Place on the map"),
            ["x_m y_m", "x2_m y2_m", "height_m width_m"],
            _("For an area, give the middles of two opposite sides and its width."),
        ),
        _WORKSHOP,
        _YEARS,
    ],
    "mobile": [
        _IDENTITY,
        Section(
            _("Vehicles and running time"), ["count fuel_kind", "speed_km_h season_hours hours"]
        ),
        _YEARS,
    ],
}
_ALL_FIELDS = fields_of(section for sections in SECTIONS.values() for section in sections)


def _x_is_north(site: Site) -> bool:
    return SiteMap.objects.filter(site=site, x_is_north=True).exists()


def free_number(site: Site, kind: str, beside: str = "") -> str:
    """One that the site has never used, in the same structural unit as the number `beside`."""
    return next(free_numbers(_numbers_ever_used(site), kind, beside=beside), "")


def _numbers_ever_used(site: Site) -> set[str]:
    return {
        *site.stacks.values_list("number", flat=True),
        *site.other_sources.values_list("number", flat=True),
        *listed(site.freed_numbers),
    }


class _SourceForm(RecordForm):
    """Of a stack or another source."""

    def __init__(self, *args: Any, **kwargs: Any):
        super().__init__(*args, **kwargs)
        if "x_m" in self.fields and _x_is_north(self.instance.site):
            self._put_north_first()

    def _put_north_first(self) -> None:
        """The fields keep their meaning, east and north. Their letters and order change."""
        fields = self.fields
        fields["x_m"].label = coordinate_label("east", x_is_north=True)
        fields["y_m"].label = coordinate_label("north", x_is_north=True)
        if "x2_m" in fields:
            fields["x2_m"].label, fields["y2_m"].label = fields["y2_m"].label, fields["x2_m"].label
        self.sections = [
            replace(each, rows=[re.sub(r"(x2?_m) (y2?_m)", r"\2 \1", row) for row in each.rows])
            for each in self.sections
        ]

    def explain_number(self, kind: str) -> None:
        if kind == "mobile":
            return
        taken = _numbers_ever_used(self.instance.site)
        temporary = next(free_numbers(taken, kind, for_construction=True), "—")
        self.fields["number"].help_text = gettext(
            "A unit's number may come first, as in %(example)s. For a source that exists only "
            "during construction, take %(number)s."
        ) % {"example": "1." + next(free_numbers((), kind)), "number": temporary}

    def number_not_among(self, series: str) -> str:
        source = self.instance
        number: str = source._meta.get_field("number").to_python(self.cleaned_data["number"])
        taken = set(getattr(source.site, series).values_list("number", flat=True))
        if clash := number_clash(number, **{series: taken}):
            raise ValidationError(clash)
        return number


class OtherSourceForm(_SourceForm):
    class Meta:
        model = OtherSource
        fields = list(dict.fromkeys(_ALL_FIELDS))
        help_texts = {
            "method": _("The document by which its emissions were calculated."),
        }

    def __init__(self, *args: Any, kind: str, **kwargs: Any):
        self.kind = kind
        super().__init__(*args, **kwargs)

    def sections_of_kind(self) -> list[Section]:
        return SECTIONS[self.kind]

    def set_up(self) -> None:
        self.sections = self.sections_of_kind()
        self.explain_number(self.kind)
        for name in self.fields.keys() - fields_of(self.sections):
            del self.fields[name]
            if self.is_bound and self.kind != self.instance.kind:
                # Left behind, it would be printed in the report with no field to correct it.
                setattr(self.instance, name, self.instance._meta.get_field(name).get_default())
        self.instance.kind = self.kind

    def clean_number(self) -> str:
        return self.number_not_among("stacks")
