"""The tables of the method for fuel and oil tanks."""

from django.core.validators import validate_slug
from django.db import models
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from ..fields import CountField, LineField, QuantityField
from ..numbers import in_russian
from .base import Sourced, Tracked
from .substances import Substance

ZONES = [(1, _("1: north")), (2, _("2: middle")), (3, _("3: south"))]
CONSTRUCTIONS = [
    ("horizontal", _("above ground, horizontal")),
    ("vertical", _("above ground, vertical")),
    ("buried", _("buried")),
]
MODES = [
    ("measuring", _("measuring: filled, then drawn from")),
    ("buffer", _("buffer: filled and drawn from at once")),
]
CATEGORIES = [
    ("А", _("А: liquid near air temperature")),
    ("Б", _("Б: up to 30 °C warmer than the air")),
    ("В", _("В: over 30 °C warmer than the air")),
]


class TankProduct(Sourced):
    key = LineField(_("key"), max_length=40, primary_key=True, validators=[validate_slug])
    name_ru = LineField(_("name in Russian"), max_length=100)
    name_en = LineField(_("name in English"), max_length=100, blank=True)

    class Meta:
        verbose_name = _("tanks: product")
        verbose_name_plural = _("tanks: products")
        ordering = ["key"]

    def __str__(self) -> str:
        return self.name_ru if in_russian() else self.name_en or self.name_ru


class VapourShare(Tracked):
    product = models.ForeignKey(TankProduct, models.CASCADE, related_name="shares")
    substance = models.ForeignKey(
        Substance, models.PROTECT, related_name="vapour_shares", verbose_name=_("substance")
    )
    share_pct = QuantityField(_("share of the vapour by mass, %"), lowest="0.000001", highest=100)

    class Meta:
        verbose_name = _("substance in the vapour")
        verbose_name_plural = _("substances in the vapour")
        ordering = ["product", "substance"]
        constraints = [models.UniqueConstraint(fields=["product", "substance"], name="one_share")]

    def __str__(self) -> str:
        return f"{self.product_id}: {self.substance_id}"


class _TankRow(Sourced):
    note = LineField(
        _("note for engineers"),
        max_length=300,
        blank=True,
        help_text=_("Shown on a tank's page. The report prints only the source."),
    )

    class Meta:
        abstract = True


class TankVapour(_TankRow):
    product = models.ForeignKey(
        TankProduct, models.CASCADE, related_name="vapours", verbose_name=_("stored product")
    )
    zone = CountField(_("climatic zone"), lowest=1, highest=3, choices=ZONES)
    c1_g_m3 = QuantityField(_("C1, g/m³"), lowest="0.000001", highest=10_000)
    y2_g_t = QuantityField(_("Y2, autumn and winter, g/t"), lowest="0.000001", highest=10_000)
    y3_g_t = QuantityField(_("Y3, spring and summer, g/t"), lowest="0.000001", highest=10_000)
    k_np = QuantityField(_("Knp"), lowest="0.00000001", highest=10)

    class Meta:
        verbose_name = _("tanks: vapour of a product")
        verbose_name_plural = _("tanks: vapour by climatic zone")
        ordering = ["product", "zone"]
        constraints = [models.UniqueConstraint(fields=["product", "zone"], name="one_vapour")]

    def __str__(self) -> str:
        return gettext("%(row)s, zone %(zone)s") % {"row": self.product_id, "zone": self.zone}


def _kp(label: object) -> QuantityField:
    return QuantityField(label, lowest="0.01", highest=1)


class TankKp(_TankRow):
    """An empty category or construction stands for any."""

    mode = LineField(_("mode of operation"), max_length=10, choices=MODES)
    category = LineField(_("category"), max_length=1, choices=CATEGORIES, blank=True)
    construction = LineField(
        pgettext_lazy("of a tank", "construction"), max_length=10, choices=CONSTRUCTIONS, blank=True
    )
    up_to_100_m3 = _kp(_("up to 100 m³"))
    below_700_m3 = _kp(_("over 100 and below 700 m³"))
    below_2000_m3 = _kp(_("from 700 and below 2000 m³"))
    from_2000_m3 = _kp(_("from 2000 m³"))

    class Meta:
        verbose_name = _("tanks: coefficient Kp")
        verbose_name_plural = _("tanks: coefficients Kp")
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["mode", "category", "construction"], name="one_kp")
        ]

    def __str__(self) -> str:
        mode = self.get_mode_display().partition(":")[0]
        return ", ".join(filter(None, (mode, self.category, self.get_construction_display())))


def _loss(label: object) -> QuantityField:
    return QuantityField(label, lowest="0.000001", highest=1000, null=True, blank=True)


class TankStorage(_TankRow):
    zone = CountField(_("climatic zone"), lowest=1, highest=3, choices=ZONES)
    volume_m3 = CountField(_("volume up to, m³"), lowest=1, highest=1_000_000)
    vertical_t_yr = _loss(_("vertical, t/yr"))
    buried_t_yr = _loss(_("buried, t/yr"))
    horizontal_t_yr = _loss(_("horizontal, t/yr"))

    class Meta:
        verbose_name = _("tanks: loss in storage")
        verbose_name_plural = _("tanks: losses in storage")
        ordering = ["zone", "volume_m3"]
        constraints = [models.UniqueConstraint(fields=["zone", "volume_m3"], name="one_storage")]

    def __str__(self) -> str:
        row = gettext("up to %(volume)s m³") % {"volume": self.volume_m3}
        return gettext("%(row)s, zone %(zone)s") % {"row": row, "zone": self.zone}
