"""The form of a tank, boiler or vehicle, with only the fields that its kind has."""

from itertools import count
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..exchange.sheets.source_numbers import free_source_numbers
from ..models import OtherSource, Site
from ..models.sites import FIRST_UNORGANISED_NUMBER
from .base import RecordForm, Section, fields_of

_IDENTITY = Section("", ["number name", "method"])
_WORKSHOP = Section(
    _("Workshop and running time"), ["workshop_number workshop", "count hours hours_per_day"]
)
_YEARS = Section(
    _("Years in service"),
    ["from_year until_year"],
    _("Leave empty if the source belongs in every year's report."),
    folded=True,
)
SECTIONS = {
    "organised": [
        _IDENTITY,
        Section(_("Outlet"), ["height_m diameter_m", "x_m y_m", "flow_m3_s temp_c"]),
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


def free_number(site: Site, kind: str) -> str:
    """The number after the last of its kind; stacks and other sources share one series."""
    taken = {
        *site.stacks.values_list("number", flat=True),
        *site.other_sources.values_list("number", flat=True),
    }
    if kind == "mobile":
        return next(number for n in count(1) if (number := f"П-{n}") not in taken)
    bounds = () if kind == "organised" else (FIRST_UNORGANISED_NUMBER, "9999")
    return next(free_source_numbers(taken, *bounds), "")


class OtherSourceForm(RecordForm):
    class Meta:
        model = OtherSource
        fields = list(dict.fromkeys(_ALL_FIELDS))
        help_texts = {
            "method": _("The document by which its emissions were calculated."),
        }

    def __init__(self, *args: Any, kind: str, **kwargs: Any):
        self.kind = kind
        super().__init__(*args, **kwargs)

    def set_up(self) -> None:
        self.sections = SECTIONS[self.kind]
        for name in self.fields.keys() - fields_of(self.sections):
            del self.fields[name]
            if self.is_bound and self.kind != self.instance.kind:
                # Left behind, it would be printed in the report with no field to correct it.
                setattr(self.instance, name, self.instance._meta.get_field(name).get_default())
        self.instance.kind = self.kind

    def clean_number(self) -> str:
        number: str = OtherSource._meta.get_field("number").to_python(self.cleaned_data["number"])
        if self.instance.site.stacks.filter(number=number).exists():
            message = gettext("A stack on this site already has the number %(number)s.")
            raise ValidationError(message % {"number": number})
        return number
