from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from calculations.fields import LineField, ProseField, QuantityField

from ._points import PointsField
from .base import PlantRecord
from .sites import Site

MOST_SHAPES = 1000
SHAPE_KINDS = [
    ("boundary", pgettext_lazy("on the map", "site boundary")),
    ("building", pgettext_lazy("on the map", "building or structure")),
    ("zone", pgettext_lazy("on the map", "sanitary protection zone")),
    ("housing", pgettext_lazy("on the map", "housing")),
    ("special", pgettext_lazy("on the map", "zone with special conditions")),
    ("route", pgettext_lazy("on the map", "route of mobile sources")),
    ("parking", pgettext_lazy("on the map", "parking or servicing place")),
]


class SiteMap(PlantRecord):
    PARENT = "site"

    site = models.OneToOneField(Site, models.CASCADE, related_name="map")
    system = LineField(
        _("coordinate system"),
        max_length=100,
        blank=True,
        help_text=_("The cadastre's, such as МСК-89, or the plant's own."),
    )
    tie = ProseField(
        _("tie to the cadastre's system"),
        blank=True,
        help_text=_("For a plant's own system: where its origin lies, and how it is turned."),
    )
    x_is_north = models.BooleanField(_("X points north"), default=False)

    class Meta:
        verbose_name = _("map of the site")
        verbose_name_plural = _("maps of sites")

    def __str__(self) -> str:
        return str(self._meta.verbose_name)

    def get_absolute_url(self) -> str:
        return reverse("site-map", args=[self.site_id])


class MapShape(PlantRecord):
    PARENT = "map"

    map = models.ForeignKey(SiteMap, models.CASCADE, related_name="shapes")
    kind = LineField(_("kind"), max_length=12, choices=SHAPE_KINDS)
    name = LineField(_("name"), max_length=200, blank=True)
    points = PointsField(_("points (east; north), m"), default=tuple, blank=True)
    distance_m = QuantityField(
        _("distance from the boundary, m"), lowest=1, highest=20_000, null=True, blank=True
    )

    class Meta:
        verbose_name = _("shape on the map")
        verbose_name_plural = _("shapes on the map")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name or str(self.get_kind_display())
