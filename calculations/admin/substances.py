import re
from collections import Counter
from decimal import Decimal
from typing import Any

from django.contrib import admin
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..history import value_text
from ..method.form_2tp import SOLIDS_ROW
from ..models import FeeRate, Substance, SummationGroup
from .base import ReferenceAdmin, ReferenceForm, number_column


class SubstanceForm(ReferenceForm):
    def clean(self) -> None:
        super().clean()
        state, row = self.cleaned_data.get("state"), self.cleaned_data.get("row_2tp")
        if state and row and (state == "solid") != (row == SOLIDS_ROW):
            self.add_error("row_2tp", gettext("Solids, and only solids, go in row 102."))


@admin.register(Substance)
class SubstanceAdmin(ReferenceAdmin):
    intro = _(
        "Add the substances that tanks, boilers and other sources emit. "
        "Each needs its fee rates too."
    )
    form = SubstanceForm
    fieldsets = [
        (None, {"fields": ["code", "name_ru", "short_name_ru", "name_en", "state"]}),
        (
            _("Air quality standards"),
            {
                "fields": [
                    *("limit_once_mg_m3", "limit_daily_mg_m3", "limit_annual_mg_m3"),
                    *("obuv_mg_m3", "hazard_class"),
                ]
            },
        ),
        (_("Form 2-TP"), {"fields": ["row_2tp", "listed_in_2tp"]}),
        (_("Where it comes from"), {"fields": ["mark", "source"]}),
    ]
    list_display = ["__str__", "state", "hazard_class", "row_2tp", "mark"]
    search_fields = ["code", "name_ru", "short_name_ru", "name_en"]

    def deletion_refusal(self, record: Substance) -> str:
        if record.pollutant:
            return gettext("It cannot be deleted: the calculation needs it.")
        users = [
            *SummationGroup.objects.filter(members__contains=record.code),
            *(share.product for share in record.vapour_shares.all()),
        ]
        if users:
            message = gettext("It cannot be deleted while it is a part of: %(names)s.")
            return message % {"names": "; ".join(map(str, users))}
        return super().deletion_refusal(record)


class _FeeRateForm(ReferenceForm):
    def set_up(self) -> None:
        if "index" not in self.fields:
            return
        rates = Counter(FeeRate.objects.values_list("year", "index"))
        # The commonest of a year comes last, and so stays.
        self._indices = dict(sorted(rates, key=lambda rate: (rate[0], rates[rate])))
        field = self.fields["index"]
        field.required, field.initial = False, None
        known = "; ".join(f"{year}: {value_text(index)}" for year, index in self._indices.items())
        field.help_text = gettext("Leave empty for that of the year's other rates (%(known)s).") % {
            "known": known
        }
        if self.instance._state.adding:
            by_text = {str(year): index for year, index in self._indices.items()}
            self.initial["index"] = by_text.get(str(self.initial.get("year")))

    def clean_index(self) -> Decimal | None:
        index: Decimal | None = self.cleaned_data["index"]
        if index is None and not (index := self._indices.get(self.cleaned_data.get("year", 0))):
            raise ValidationError(gettext("This is the year's first rate. Enter its index, or 1."))
        return index


@admin.register(FeeRate)
class FeeRateAdmin(ReferenceAdmin):
    form = _FeeRateForm
    intro = _(
        "The fee is tonnes × the year's rate × its index. To start another year, open a rate, "
        "change its year and figures, and save it as new."
    )
    fields = ["year", "substance", "rub_per_t", "index", "mark", "source"]
    list_display = [
        *("year", "substance"),
        *(number_column(FeeRate, "rub_per_t"), number_column(FeeRate, "index")),
        *("mark", "source"),
    ]
    list_display_links = ["year", "substance"]
    list_filter = ["year"]
    search_fields = [
        "substance",
        *(f"substance__{n}" for n in ("name_ru", "short_name_ru", "name_en")),
    ]
    save_as = True

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        if db_field.name == "substance":  # without the buttons that edit it in a pop-up
            return db_field.formfield()
        return super().formfield_for_dbfield(db_field, request, **kwargs)


class _SummationGroupForm(ReferenceForm):
    def clean_members(self) -> str:
        codes = sorted(
            {code.zfill(4) for code in re.findall(r"[^\s,;]+", self.cleaned_data["members"])}
        )
        known = set(Substance.objects.values_list("code", flat=True))
        for code in codes:
            if code not in known:
                message = gettext("There is no substance %(code)s. Add it first.")
                raise ValidationError(message % {"code": code})
        if len(codes) < 2:
            raise ValidationError(gettext("A group has at least two substances."))
        return " ".join(codes)


@admin.register(SummationGroup)
class _SummationGroupAdmin(ReferenceAdmin):
    intro = _("Substances whose effects on air quality add up. The groups change no emission.")
    form = _SummationGroupForm
    fields = ["code", "name_ru", "name_en", "members", "divisor", "mark", "source"]
    list_display = ["__str__", "members", number_column(SummationGroup, "divisor"), "mark"]
    search_fields = ["code", "name_ru", "name_en", "members"]
