from django.core.validators import validate_slug
from django.db import models
from django.utils.translation import gettext_lazy as _

from ..fields import LineField, QuantityField
from ..numbers import in_russian
from .base import POLLUTANT_CHOICES, Sourced, Tracked

KINDS = [("device", _("gas cleaning device")), ("fuel", _("fuel measure"))]


class Technology(Sourced):
    """A row of annex A. One with no ranges stands for the engineer's own."""

    key = LineField(_("key"), max_length=40, primary_key=True, validators=[validate_slug])
    kind = LineField(_("kind"), max_length=6, choices=KINDS)
    name_ru = LineField(_("name in Russian"), max_length=300)
    name_en = LineField(_("name in English"), max_length=300, blank=True)

    class Meta:
        verbose_name = _("abatement technology")
        verbose_name_plural = _("abatement technologies")
        ordering = ["kind", "key"]

    def __str__(self) -> str:
        return self.name_ru if in_russian() else self.name_en or self.name_ru


class TechnologyRange(Tracked):
    technology = models.ForeignKey(Technology, models.CASCADE, related_name="ranges")
    pollutant = LineField(_("pollutant"), max_length=4, choices=POLLUTANT_CHOICES)
    min_pct = QuantityField(_("efficiency from, %"), highest=100)
    max_pct = QuantityField(_("efficiency up to, %"), highest=100)

    class Meta:
        verbose_name = _("efficiency range")
        verbose_name_plural = _("efficiency ranges")
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["technology", "pollutant"], name="one_range")
        ]

    def __str__(self) -> str:
        return f"{self.technology_id}: {self.pollutant}"
