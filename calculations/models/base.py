from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from ..fields import LineField
from ..method.reference import POLLUTANTS

POLLUTANT_CHOICES = [(pollutant, pollutant) for pollutant in POLLUTANTS]


class Mark(models.TextChoices):
    """How well a fact is known."""

    STANDARD = "standard", _("read in the standard")
    LAW = "law", _("read in the act")
    SECONDARY = "secondary", _("from a secondary source")
    UNVERIFIED = "unverified", _("common practice, unverified")
    OURS = "ours", _("this application's rule")


class Tracked(models.Model):
    """Every change is recorded with who made it, when, and the values."""

    history = HistoricalRecords(inherit=True)

    class Meta:
        abstract = True


class Sourced(Tracked):
    mark = LineField(
        _("how well it is known"), max_length=12, choices=Mark.choices, default=Mark.UNVERIFIED
    )
    source = LineField(_("source"), max_length=500, blank=True)

    class Meta:
        abstract = True


class LoadedRow(models.Model):
    """A shipped row that was loaded once, and so is never loaded again even if since deleted."""

    key = models.CharField(max_length=200, primary_key=True)

    def __str__(self) -> str:
        return self.key
