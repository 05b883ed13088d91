from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from ..fields import CountField, LineField, QuantityField
from .base import POLLUTANT_CHOICES, Sourced, Tracked

SPEEDS = [
    ("rated", _("rated")),
    ("intermediate", _("intermediate")),
    ("idle", _("idle")),
    ("share", _("a share of rated")),
]


class Cycle(Sourced):
    code = LineField(
        _("code"),
        max_length=8,
        primary_key=True,
        validators=[RegexValidator(r"^[A-Za-z0-9-]+$", _("Use Latin letters and digits."))],
    )
    use_ru = LineField(_("purpose in Russian"), max_length=300)
    use_en = LineField(_("purpose in English"), max_length=300, blank=True)

    class Meta:
        verbose_name = _("test cycle")
        verbose_name_plural = _("test cycles")
        ordering = ["code"]

    def __str__(self) -> str:
        return self.code


class CycleMode(Tracked):
    cycle = models.ForeignKey(Cycle, models.CASCADE, related_name="modes")
    mode = CountField(_("mode"), lowest=1, highest=100)
    b_mode = CountField(_("mode of cycle B"), lowest=1, highest=100, null=True, blank=True)
    speed = LineField(_("speed"), max_length=12, choices=SPEEDS)
    speed_pct = QuantityField(_("speed, % of rated"), lowest=1, highest=120, null=True, blank=True)
    load_pct = QuantityField(_("load, %"), highest=120)
    load_of = LineField(
        _("load is a share of"),
        max_length=6,
        choices=[("torque", _("torque")), ("power", _("power"))],
        default="torque",
    )
    weight = QuantityField(_("weight"), highest=1, null=True, blank=True)

    class Meta:
        verbose_name = _("mode")
        verbose_name_plural = _("modes")
        ordering = ["cycle", "mode"]
        constraints = [models.UniqueConstraint(fields=["cycle", "mode"], name="one_cycle_mode")]

    def __str__(self) -> str:
        return f"{self.cycle_id} № {self.mode}"


class Limit(Sourced):
    cycles = LineField(_("cycles"), max_length=200, help_text=_("Codes separated by spaces."))
    pollutant = LineField(_("pollutant"), max_length=4, choices=POLLUTANT_CHOICES)
    g_kwh = QuantityField(_("limit, g/kWh"), highest=1000)
    speed_exponent = QuantityField(
        _("exponent of speed"),
        lowest=-1,
        highest=1,
        null=True,
        blank=True,
        help_text=_("The limit is multiplied by the rated speed raised to this power."),
    )
    over_rpm = QuantityField(_("for speeds over, rpm"), highest=10_000, null=True, blank=True)
    up_to_rpm = QuantityField(_("for speeds up to, rpm"), highest=10_000, null=True, blank=True)
    overhauled_multiplier = QuantityField(
        _("multiplier after a major overhaul"), lowest="0.1", highest=10, default=1
    )

    class Meta:
        verbose_name = _("emission limit")
        verbose_name_plural = _("emission limits")
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.pollutant}: {self.cycles}"
