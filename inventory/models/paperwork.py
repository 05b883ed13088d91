from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calculations.fields import CalendarDayField, CountField, LineField, ProseField
from calculations.method.plant import AcceptanceData

from .base import PlantRecord
from .shapes import Rows, ShapedField
from .sites import Site
from .yearly import Permit

__all__ = ["Permit", "ReportDetails"]

_ACCEPTED = Rows(
    AcceptanceData,
    {
        "key": LineField(_("warning"), max_length=80),
        "reason": LineField(_("reason"), max_length=500),
        "author": LineField(_("accepted by"), max_length=500, blank=True),
    },
    most=5000,
)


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
    decision = LineField(_("decision to make the inventory"), max_length=500, blank=True)
    output = ProseField(_("design and actual output"), blank=True)
    air_measures = ProseField(_("measures taken to protect the air"), blank=True)
    circumstance = LineField(
        _("circumstance that calls for a correction"), max_length=500, blank=True
    )
    circumstance_date = CalendarDayField(_("day on which it arose"), null=True, blank=True)
    accepted = ShapedField(_("accepted warnings"), shape=_ACCEPTED, default=list, blank=True)

    class Meta:
        verbose_name = _("report details")
        verbose_name_plural = _("report details")
        ordering = ["year"]
        constraints = [models.UniqueConstraint(fields=["site", "year"], name="one_report_details")]

    def __str__(self) -> str:
        return str(self.year)

    def get_absolute_url(self) -> str:
        return reverse("filing", args=[self.site_id])
