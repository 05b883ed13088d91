from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calculations.fields import CalendarDayField, CountField, ProseField, QuantityField
from calculations.models import Substance

from .base import PlantRecord
from .sites import Site


class ReportDetails(PlantRecord):
    """What one year's report says that the next year's must not inherit."""

    PARENT = "site"

    site = models.ForeignKey(Site, models.CASCADE, related_name="reports")
    year = CountField(_("year"))
    approval_date = CalendarDayField(
        _("approval date"),
        null=True,
        blank=True,
        help_text=_("Leave empty to write it in by hand when signing."),
    )
    previous_inventory = ProseField(_("previous inventory and what has changed"), blank=True)

    class Meta:
        verbose_name = _("report details")
        verbose_name_plural = _("report details")
        ordering = ["year"]
        constraints = [models.UniqueConstraint(fields=["site", "year"], name="one_report_details")]

    def __str__(self) -> str:
        return str(self.year)

    def get_absolute_url(self) -> str:
        return reverse("filing", args=[self.site_id])


class Permit(PlantRecord):
    PARENT = "site"

    site = models.ForeignKey(Site, models.CASCADE, related_name="permits")
    substance = models.ForeignKey(
        Substance, models.PROTECT, related_name="+", verbose_name=_("substance")
    )
    from_year = CountField(_("first year"))
    t_yr = QuantityField(_("permitted, t/yr"), highest=10_000_000)

    class Meta:
        verbose_name = _("permitted amount")
        verbose_name_plural = _("permitted amounts")
        ordering = ["from_year", "substance"]
        constraints = [
            models.UniqueConstraint(fields=["site", "substance", "from_year"], name="one_permit")
        ]

    def __str__(self) -> str:
        return f"{self.substance_id}, {self.from_year}"

    def get_absolute_url(self) -> str:
        return reverse("fee", args=[self.site_id])
