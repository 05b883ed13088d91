from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from ..fields import CountField, LineField, QuantityField
from ..numbers import in_russian
from .base import POLLUTANT_CHOICES, Sourced

ROWS_2TP = [
    (102, _("102: solids")),
    (104, _("104: sulphur dioxide")),
    (105, _("105: carbon monoxide")),
    (106, _("106: nitrogen oxides")),
    (107, _("107: hydrocarbons other than volatile organic compounds")),
    (108, _("108: volatile organic compounds")),
    (109, _("109: other gases and liquids")),
]


class Substance(Sourced):
    code = LineField(
        _("code"),
        max_length=4,
        primary_key=True,
        validators=[RegexValidator(r"^[0-9]{4}$", _("A code has four digits, such as 0301."))],
    )
    # Ties a substance to the factor tables. An added substance has none.
    pollutant = LineField(
        _("pollutant"), max_length=4, choices=POLLUTANT_CHOICES, blank=True, editable=False
    )
    name_ru = LineField(_("name in Russian"), max_length=300)
    short_name_ru = LineField(_("short name in Russian"), max_length=60, blank=True)
    name_en = LineField(_("name in English"), max_length=300, blank=True)
    state = LineField(
        _("state"), max_length=5, choices=[("gas", _("gas or liquid")), ("solid", _("solid"))]
    )
    limit_once_mg_m3 = QuantityField(_("one-time limit, mg/m³"), null=True, blank=True)
    limit_daily_mg_m3 = QuantityField(_("daily limit, mg/m³"), null=True, blank=True)
    limit_annual_mg_m3 = QuantityField(_("annual limit, mg/m³"), null=True, blank=True)
    obuv_mg_m3 = QuantityField(_("provisional safe level, mg/m³"), null=True, blank=True)
    hazard_class = CountField(_("hazard class"), lowest=1, highest=4, null=True, blank=True)
    row_2tp = models.IntegerField(_("row of form 2-TP"), choices=ROWS_2TP)
    listed_in_2tp = models.BooleanField(
        _("listed by its own code in section 2 of form 2-TP"),
        default=False,
        help_text=_("Otherwise it is counted under code 8888."),
    )

    class Meta:
        verbose_name = _("substance")
        verbose_name_plural = _("substances")
        ordering = ["code"]

    def __str__(self) -> str:
        russian = self.short_name_ru or self.name_ru
        return f"{self.code} {russian if in_russian() else self.name_en or russian}"


class FeeRate(Sourced):
    year = CountField(_("year"))
    substance = models.ForeignKey(Substance, models.CASCADE, verbose_name=_("substance"))
    rub_per_t = QuantityField(_("rate, roubles per tonne"))
    index = QuantityField(_("index"), lowest="0.001", highest=1000, default=1)

    class Meta:
        verbose_name = _("fee rate")
        verbose_name_plural = _("fee rates")
        ordering = ["year", "substance"]
        constraints = [models.UniqueConstraint(fields=["year", "substance"], name="one_rate")]

    def __str__(self) -> str:
        return f"{self.substance_id}, {self.year}"


class SummationGroup(Sourced):
    """Substances that act together: their shares of their limits are added, then divided."""

    code = LineField(
        _("code"),
        max_length=4,
        primary_key=True,
        validators=[RegexValidator(r"^6[0-9]{3}$", _("A group's code is from 6000 to 6999."))],
    )
    name_ru = LineField(_("name in Russian"), max_length=300)
    name_en = LineField(_("name in English"), max_length=300, blank=True)
    members = LineField(_("substances"), max_length=100, help_text=_("Codes separated by spaces."))
    divisor = QuantityField(
        _("coefficient of combined action"),
        lowest="0.1",
        highest=10,
        default=1,
        help_text=_("The sum is divided by it. It is 1 where the effects add up in full."),
    )

    class Meta:
        verbose_name = _("summation group")
        verbose_name_plural = _("summation groups")
        ordering = ["code"]

    def __str__(self) -> str:
        return f"{self.code} {self.name_ru if in_russian() else self.name_en or self.name_ru}"
