from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from ..fields import LineField, QuantityField
from ..numbers import in_russian
from .base import Sourced


class Coefficient(Sourced):
    """A single number that the rules use and that an administrator may correct."""

    key = models.CharField(_("key"), max_length=60, primary_key=True, editable=False)
    name_ru = LineField(_("name in Russian"), max_length=300, editable=False)
    name_en = LineField(_("name in English"), max_length=300, editable=False)
    value = QuantityField(_("value"))
    lowest = QuantityField(editable=False, default=Decimal(0))
    highest = QuantityField(editable=False, default=Decimal(0))

    class Meta:
        verbose_name = _("coefficient")
        verbose_name_plural = _("coefficients")
        ordering = ["key"]

    def __str__(self) -> str:
        return self.name_ru if in_russian() else self.name_en

    def clean(self) -> None:
        if self.value is None:
            return
        try:
            QuantityField(lowest=str(self.lowest), highest=str(self.highest)).clean(
                self.value, None
            )
        except ValidationError as error:
            raise ValidationError({"value": error}) from None
