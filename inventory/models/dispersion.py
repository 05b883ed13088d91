"""What the dispersion needs beyond the inventory. None of it is in the inventory's report."""

from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from calculations.fields import LineField, QuantityField, dump_json, load_json
from calculations.method.printing import exact
from calculations.models import Substance
from calculations.numbers import decimal_separator, refuse_ambiguous_comma

from .base import MOST_COORDINATE_M, PlantRecord
from .site_map import SHAPE_KINDS
from .sites import Site

RECEPTOR_KINDS = [
    (kind, dict(SHAPE_KINDS)[kind]) for kind in ("housing", "zone", "special", "boundary")
]
_PERCENTAGE: QuantityField = QuantityField(highest=100)
_ROSE_SUMS = 95, 105  # eight rounded percentages seldom make exactly 100


class RoseField(models.Field[Any, Any]):
    """Eight percentages from north, clockwise, or none."""

    empty_strings_allowed = False

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str, *args: Any) -> tuple[Decimal, ...]:
        return tuple(load_json(value))

    def get_prep_value(self, value: Any) -> str:
        return dump_json(value)

    def to_python(self, value: Any) -> tuple[Decimal, ...]:
        if not isinstance(value, list | tuple) or len(value) not in (0, 8):
            raise ValidationError(gettext("Expected eight percentages, from north clockwise."))
        for number in value:
            if isinstance(number, str):
                refuse_ambiguous_comma(number)
        rose = tuple(_PERCENTAGE.clean(number, None) for number in value)
        if rose and not _ROSE_SUMS[0] <= sum(rose) <= _ROSE_SUMS[1]:
            raise ValidationError(gettext("The wind rose must add up to 100 %, without calms."))
        return rose

    def in_words(self, rose: tuple[Decimal, ...]) -> str:
        """For a list of changes."""
        return "; ".join(exact(share, decimal_separator()) for share in rose)


class Climate(PlantRecord):
    """Order 581, clause 15. It also holds the site's choice of grid."""

    PARENT = "site"

    site = models.OneToOneField(Site, models.CASCADE, related_name="climate")
    a = QuantityField(_("stratification coefficient A"), lowest=100, highest=260)
    terrain = QuantityField(
        _("terrain coefficient η"),
        lowest=1,
        highest=10,
        default=Decimal(1),
        help_text=_("1 on flat ground."),
    )
    summer_c = QuantityField(_("mean maximum of the hottest month, °C"), lowest=-70, highest=60)
    winter_c = QuantityField(_("mean of the coldest month, °C"), lowest=-70, highest=60)
    wind_max_m_s = QuantityField(
        _("wind speed u*, m/s"),
        lowest="0.5",
        highest=30,
        help_text=_("The speed that is exceeded 5 percent of the time."),
    )
    wind_rose_pct = RoseField(_("wind rose, %"), default=tuple, blank=True)
    basis = LineField(
        _("source of the climate and background"),
        max_length=300,
        blank=True,
        help_text=_("The number and date of the weather service's certificate."),
    )
    grid_reach_m = QuantityField(
        _("reach of the grid from the sources, m"),
        lowest=10,
        highest=100_000,
        null=True,
        blank=True,
    )
    grid_step_m = QuantityField(
        _("step of the grid, m"), lowest=1, highest=10_000, null=True, blank=True
    )

    class Meta:
        verbose_name = _("climate")
        verbose_name_plural = _("climates")

    def __str__(self) -> str:
        return str(self._meta.verbose_name)

    def get_absolute_url(self) -> str:
        return reverse("dispersion", args=[self.site_id])


class Receptor(PlantRecord):
    PARENT = "site"

    site = models.ForeignKey(Site, models.CASCADE, related_name="receptors")
    number = LineField(pgettext_lazy("dispersion", "number"), max_length=20)
    kind = LineField(_("kind"), max_length=12, choices=RECEPTOR_KINDS)
    name = LineField(_("name"), max_length=200, blank=True)
    x_m = QuantityField(_("X (east), m"), lowest=-MOST_COORDINATE_M, highest=MOST_COORDINATE_M)
    y_m = QuantityField(_("Y (north), m"), lowest=-MOST_COORDINATE_M, highest=MOST_COORDINATE_M)

    class Meta:
        verbose_name = _("calculation point")
        verbose_name_plural = _("calculation points")
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["site", "number"], name="one_receptor")]

    def __str__(self) -> str:
        return self.number


class Background(PlantRecord):
    PARENT = "site"

    site = models.ForeignKey(Site, models.CASCADE, related_name="background")
    substance = models.ForeignKey(
        Substance, models.PROTECT, related_name="+", verbose_name=_("substance")
    )
    mg_m3 = QuantityField(_("one-time background, mg/m³"), highest=1000, null=True, blank=True)
    annual_mg_m3 = QuantityField(
        _("yearly mean background, mg/m³"), highest=1000, null=True, blank=True
    )

    class Meta:
        verbose_name = _("background concentration")
        verbose_name_plural = _("background concentrations")
        ordering = ["substance"]
        constraints = [models.UniqueConstraint(fields=["site", "substance"], name="one_background")]

    def __str__(self) -> str:
        return str(self.substance_id)
