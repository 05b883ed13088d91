from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..history import value_text
from ..models import Technology, TechnologyRange
from .base import ReferenceAdmin
from .rows import RowsFormSet

# What an engineer chooses for a device or a fuel measure that annex A does not list.
OWN_TECHNOLOGIES = ("other", "other-fuel")


class RangeForm(forms.ModelForm):
    def clean(self) -> None:
        super().clean()
        lowest, highest = self.cleaned_data.get("min_pct"), self.cleaned_data.get("max_pct")
        if lowest is not None and highest is not None and highest < lowest:
            self.add_error("max_pct", gettext("The upper bound cannot be below the lower."))


class RangesFormSet(RowsFormSet):
    row_key = "pollutant"


class RangeInline(admin.TabularInline):
    model = TechnologyRange
    form = RangeForm
    formset = RangesFormSet
    extra = 0


@admin.register(Technology)
class TechnologyAdmin(ReferenceAdmin):
    intro = _(
        "The ranges do not enter a calculation: an engineer who enters a higher efficiency gets "
        "a warning. A technology with no ranges is not checked."
    )
    fields = ["key", "kind", "name_ru", "name_en", "mark", "source"]
    inlines = [RangeInline]
    list_display = ["__str__", "kind", "ranges", "mark"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Technology]:
        return super().get_queryset(request).prefetch_related("ranges")

    @admin.display(description=_("efficiency ranges"))
    def ranges(self, technology: Technology) -> str:
        return "; ".join(
            f"{span.pollutant}\xa0{value_text(span.min_pct)}–{value_text(span.max_pct)}\xa0%"
            for span in technology.ranges.all()
        )

    def get_inlines(self, request: HttpRequest, obj: Any) -> Any:
        return [] if obj and obj.pk in OWN_TECHNOLOGIES else self.inlines

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        """A device and a fuel measure are credited differently, so one in use keeps its kind."""
        fixed = ["kind"] if obj and self.deletion_refusal(obj) else []
        return [*fixed, *super().get_readonly_fields(request, obj)]

    def deletion_refusal(self, record: Technology) -> str:
        if record.pk in OWN_TECHNOLOGIES:
            return gettext("It cannot be deleted: engineers enter their own measures under it.")
        return super().deletion_refusal(record)
