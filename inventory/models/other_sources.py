from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calculations.fields import CountField, LineField, QuantityField
from calculations.method.plant import OtherSourceData
from calculations.models import Substance

from .base import MOST_HOURS, PlantRecord
from .shapes import EarlierField
from .sites import Site, SourceNumberField, _NumberedSource, _Outlet, coordinate

KINDS = [("organised", _("organised")), ("unorganised", _("unorganised")), ("mobile", _("mobile"))]
# In the words of order 871, as the report prints them.
_CALCULATION_GROUNDS = [
    ("burner", _("a fuel-burning unit of up to 50 MW (clause 28)")),
    ("works", _("plating, machining, welding, painting, blasting or loading (clause 28)")),
    ("engine", _("transport infrastructure, a diesel or petrol set or the like (clause 28)")),
    ("unventilated", _("equipment in the open air or in a room with no ventilation (clause 28)")),
    ("design", _("a site being designed, built or rebuilt (clause 28)")),
    ("linear", _("a linear source (clause 27)")),
    ("no-procedure", _("there is no certified procedure of measurement (clause 26)")),
    ("no-sampling", _("samples cannot in practice be taken (clause 26)")),
    ("no-measuring", _("emissions cannot in practice be measured (clause 26)")),
    ("measured", _("none is needed: the emissions were measured (clause 18)")),
]


class OtherSource(_Outlet, _NumberedSource):
    """A source other than a stack of engines. It has either `emissions` or a `tank`."""

    site = models.ForeignKey(Site, models.CASCADE, related_name="other_sources")
    kind = LineField(_("kind"), max_length=12, choices=KINDS)
    number = SourceNumberField(_("source number"), max_length=20)
    name = LineField(_("name"), max_length=300)
    method = LineField(_("method of calculation"), max_length=500, blank=True)
    workshop_number = LineField(_("workshop number"), max_length=20, blank=True)
    workshop = LineField(_("workshop"), max_length=200, blank=True)
    from_year = CountField(_("first year"), null=True, blank=True)
    until_year = CountField(_("last year"), null=True, blank=True)
    count = CountField(_("units under this number"), lowest=1, highest=100_000, default=1)
    hours = QuantityField(_("hours in the year"), highest=MOST_HOURS, null=True, blank=True)
    hours_per_day = QuantityField(_("hours a day"), highest=24, null=True, blank=True)
    height_m = QuantityField(_("height, m"), highest=500, null=True, blank=True)
    diameter_m = QuantityField(_("diameter, m"), lowest="0.005", highest=50, null=True, blank=True)
    x_m = coordinate(_("X (east), m"))
    y_m = coordinate(_("Y (north), m"))
    x2_m = coordinate(_("X of the other end, m"))
    y2_m = coordinate(_("Y of the other end, m"))
    width_m = QuantityField(_("width of the area, m"), highest=100_000, null=True, blank=True)
    flow_m3_s = QuantityField(
        _("gas flow, m³/s"), lowest="0.000001", highest=10_000, null=True, blank=True
    )
    temp_c = QuantityField(
        _("gas temperature, °C"), lowest=-60, highest=2000, null=True, blank=True
    )
    speed_km_h = QuantityField(_("speed on the site, km/h"), highest=200, null=True, blank=True)
    fuel_kind = LineField(_("kind of fuel"), max_length=100, blank=True)
    season_hours = QuantityField(
        _("hours in the season"), highest=MOST_HOURS, null=True, blank=True
    )
    calculation_ground = LineField(
        _("ground for calculating instead of measuring"),
        max_length=20,
        choices=_CALCULATION_GROUNDS,
        blank=True,
    )
    use = LineField(
        _("use"),
        max_length=10,
        blank=True,
        choices=[("energy", _("burns fuel for power or heat")), ("other", _("any other process"))],
        help_text=_("For section 5 of form 2-TP."),
    )
    earlier = EarlierField(data_class=OtherSourceData)

    class Meta:
        verbose_name = _("other source")
        verbose_name_plural = _("other sources")
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["site", "number"], name="one_source_number")]

    def __str__(self) -> str:
        return f"{self.number} {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("other-source", args=[self.pk])


class SourceEmission(PlantRecord):
    PARENT = "source"

    source = models.ForeignKey(OtherSource, models.CASCADE, related_name="emissions")
    year = CountField(_("year"))
    substance = models.ForeignKey(
        Substance, models.PROTECT, related_name="+", verbose_name=_("substance")
    )
    g_s = QuantityField(_("g/s"), highest=1_000_000)
    t_yr = QuantityField(_("t/yr"), highest=10_000_000)

    class Meta:
        verbose_name = _("emission of another source")
        verbose_name_plural = _("emissions of other sources")
        ordering = ["year", "substance"]
        constraints = [
            models.UniqueConstraint(fields=["source", "year", "substance"], name="one_emission")
        ]

    def __str__(self) -> str:
        return f"{self.substance_id}, {self.year}"
