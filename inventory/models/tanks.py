from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from calculations.fields import CountField, LineField, QuantityField
from calculations.method.plant import TankData
from calculations.models import TankProduct
from calculations.models.tanks import CATEGORIES, CONSTRUCTIONS, MODES

from .base import PlantRecord
from .other_sources import OtherSource
from .shapes import EarlierField


class Tank(PlantRecord):
    """What a source's emissions are calculated from, in place of figures entered by hand."""

    PARENT = "source"

    source = models.OneToOneField(OtherSource, models.CASCADE, related_name="tank")
    product = models.ForeignKey(
        TankProduct, models.PROTECT, related_name="+", verbose_name=_("stored product")
    )
    construction = LineField(
        pgettext_lazy("of a tank", "construction"), max_length=10, choices=CONSTRUCTIONS
    )
    volume_m3 = QuantityField(_("volume of one tank, m³"), lowest="0.001", highest=1_000_000)
    pump_m3_h = QuantityField(
        _("filling rate, m³/h"),
        lowest="0.001",
        highest=20_000,
        help_text=_("Of the pump or the tanker's hose. 100 l/min is 6 m³/h."),
    )
    mode = LineField(_("mode of operation"), max_length=10, choices=MODES, default="measuring")
    category = LineField(_("category"), max_length=1, choices=CATEGORIES, default="А")
    earlier = EarlierField(data_class=TankData)

    class Meta:
        verbose_name = _("tank")
        verbose_name_plural = _("tanks")

    def __str__(self) -> str:
        return str(capfirst(self._meta.verbose_name))


class TankYear(PlantRecord):
    """Tonnes pumped into the whole group of like tanks."""

    PARENT = "tank"

    tank = models.ForeignKey(Tank, models.CASCADE, related_name="years")
    year = CountField(_("year"))
    autumn_winter_t = QuantityField(_("pumped in autumn and winter, t"), highest=100_000_000)
    spring_summer_t = QuantityField(_("pumped in spring and summer, t"), highest=100_000_000)

    class Meta:
        verbose_name = _("filling of a tank")
        verbose_name_plural = _("fillings of tanks")
        ordering = ["year"]
        constraints = [models.UniqueConstraint(fields=["tank", "year"], name="one_tank_year")]

    def __str__(self) -> str:
        return str(self.year)
