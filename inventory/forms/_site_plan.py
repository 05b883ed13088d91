"""The form of the site plan that lies under the map."""

import math
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.fields import QuantityField
from calculations.method.geometry import Placing
from calculations.method.printing import rounded

from ..models import SitePlan, StoredFile
from ..models.base import MOST_COORDINATE_M
from ..rules import clean_fields, uploads
from ..wording._site_map import coordinate_label
from ._uploads import UploadForm
from .base import Section
from .other_sources import _x_is_north

_BY_CORNER = ("left_m", "bottom_m", "width_m")
_CORNER_FIELDS: dict[str, Any] = {name: SitePlan._meta.get_field(name) for name in _BY_CORNER}
_SHARE: QuantityField = QuantityField(highest=100)
_COORDINATE: QuantityField = QuantityField(lowest=-MOST_COORDINATE_M, highest=MOST_COORDINATE_M)
_BY_POINTS = {
    f"{name}_{number}": _SHARE if name in ("across", "down") else _COORDINATE
    for number in (1, 2)
    for name in ("across", "down", "east", "north")
}
_LEAST_APART = 0.02  # of the image's width: a slip of the hand would turn the whole plan


class SitePlanForm(UploadForm):
    """Two points of known coordinates give the corner, the width and the turn that are stored."""

    accept = ".png,.jpg,.jpeg,image/png,image/jpeg"

    class Meta:
        model = SitePlan
        fields = [*_BY_CORNER, "rotation_deg"]

    def check(self, content: bytes) -> None:
        uploads.check_image(content)

    def kind_of_file(self) -> str:
        return gettext("A PNG or JPEG image of up to %(most)s MB.")

    def set_up(self) -> None:
        super().set_up()
        x_is_north = _x_is_north(self.instance.site)
        labels = {
            "across": gettext("From the image's left edge, %"),
            "down": gettext("From its top edge, %"),
            "east": coordinate_label("east", x_is_north),
            "north": coordinate_label("north", x_is_north),
        }
        for name, spec in _BY_POINTS.items():
            self.fields[name] = spec.formfield(label=labels[name[:-2]], required=False)  # type: ignore[assignment]
        for name in _BY_CORNER:
            self.fields[name].required = False
        self.fields["left_m"].label = labels["east"]
        self.fields["bottom_m"].label = labels["north"]
        ground = "north_# east_#" if x_is_north else "east_# north_#"
        self.sections = [
            Section("", ["upload"]),
            Section(_("Point 1"), [f"{ground} across_# down_#".replace("#", "1")]),
            Section(_("Point 2"), [f"{ground} across_# down_#".replace("#", "2")]),
            Section(
                _("Or place it by its lower left corner"),
                ["bottom_m left_m" if x_is_north else "left_m bottom_m", "width_m rotation_deg"],
                _("Two points, where they are given, replace these values."),
                folded=True,
            ),
        ]
        if not self.instance.pk:  # two people may both find the site without a plan
            self.guard_conflicts()

    def clean(self) -> None:
        super().clean()
        points = {name: self.cleaned_data.get(name) for name in _BY_POINTS}
        by_corner = any(self.cleaned_data.get(name) is not None for name in _BY_CORNER)
        if by_corner and all(value is None for value in points.values()):
            self._check(_CORNER_FIELDS)
            return
        self._check(_BY_POINTS)
        if not self.errors:
            self._place({name: float(self.cleaned_data[name]) for name in _BY_POINTS})

    def _check(self, specs: dict[str, Any]) -> None:
        raw = {name: self.cleaned_data.get(name) for name in specs}
        self.add_problems(clean_fields(specs, raw)[1])

    def _place(self, given: dict[str, float]) -> None:
        from .._images import upright_image

        content = self.content or StoredFile.read([self.instance.file_id])[self.instance.file_id]
        height = upright_image(content, most_across=100)[1]
        spots = [
            (given[f"across_{n}"] / 100, (1 - given[f"down_{n}"] / 100) * height) for n in "12"
        ]
        ground = [(given[f"east_{n}"], given[f"north_{n}"]) for n in "12"]
        if math.dist(*spots) < _LEAST_APART:
            self.add_error("across_2", gettext("Choose two points far apart on the image."))
            return
        placing = Placing.through(spots, ground)
        values: dict[str, Decimal] = {
            name: rounded(Decimal(value), 3)
            for name, value in zip(_BY_CORNER, (*placing.corner, placing.width_m), strict=True)
        }
        if clean_fields(_CORNER_FIELDS, values)[1]:
            message = gettext("These two points would make the plan %(width)s m wide. Check them.")
            self.add_error("east_2", message % {"width": round(placing.width_m)})
            return
        self.cleaned_data |= values | {
            "rotation_deg": rounded(Decimal(placing.rotation_deg), 5) or None
        }
