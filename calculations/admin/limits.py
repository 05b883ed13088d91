from decimal import Decimal

from django.contrib import admin
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..models import Cycle, Limit
from .base import ReferenceAdmin, ReferenceForm, number_column

_NUMBERS = ("g_kwh", "speed_exponent", "over_rpm", "up_to_rpm", "overhauled_multiplier")


def _speeds(over_rpm: Decimal | None, up_to_rpm: Decimal | None) -> tuple[Decimal, Decimal]:
    return over_rpm or Decimal(0), Decimal("Infinity") if up_to_rpm is None else up_to_rpm


class LimitForm(ReferenceForm):
    def clean_cycles(self) -> str:
        codes = list(dict.fromkeys(self.cleaned_data["cycles"].replace(",", " ").split()))
        known = list(Cycle.objects.values_list("code", flat=True))
        for code in codes:
            if code not in known:
                message = gettext("“%(code)s” is not a cycle. Codes are in Latin letters: %(all)s.")
                raise ValidationError(message % {"code": code, "all": " ".join(known)})
        return " ".join(codes)

    def clean(self) -> None:
        super().clean()
        values = self.cleaned_data
        if self.errors:
            return
        if not values["g_kwh"]:
            self.add_error("g_kwh", gettext("Enter a number above zero."))
        slowest, fastest = _speeds(values["over_rpm"], values["up_to_rpm"])
        if fastest <= slowest:
            self.add_error("up_to_rpm", gettext("The upper bound must be above the lower."))
            return
        for other in Limit.objects.filter(pollutant=values["pollutant"]).exclude(
            pk=self.instance.pk
        ):
            shared = set(other.cycles.split()) & set(values["cycles"].split())
            other_slowest, other_fastest = _speeds(other.over_rpm, other.up_to_rpm)
            if shared and max(slowest, other_slowest) < min(fastest, other_fastest):
                message = gettext("The limit “%(other)s” already covers these speeds on %(codes)s.")
                facts = {"other": other, "codes": " ".join(sorted(shared))}
                self.add_error("cycles", message % facts)
                return


@admin.register(Limit)
class LimitAdmin(ReferenceAdmin):
    intro = _("A test's weighted result is shown beside its limit. Limits change no emission.")
    form = LimitForm
    fields = ["cycles", "pollutant", *_NUMBERS, "mark", "source"]
    list_display = ["__str__", *(number_column(Limit, name) for name in _NUMBERS), "mark"]
