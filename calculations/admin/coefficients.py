from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..history import value_text
from ..models import Coefficient
from .base import ReferenceAdmin, ReferenceForm, number_column


class CoefficientForm(ReferenceForm):
    def set_up(self) -> None:
        if "value" in self.fields:
            self.fields["value"].help_text = gettext("Must be from %(lowest)s to %(highest)s.") % {
                "lowest": value_text(self.instance.lowest),
                "highest": value_text(self.instance.highest),
            }


@admin.register(Coefficient)
class CoefficientAdmin(ReferenceAdmin):
    intro = _(
        "Single numbers that the rules use. A change applies to every site and every year from "
        "the next calculation on; issued reports keep their own."
    )
    form = CoefficientForm
    fields = ["value", "mark", "source"]
    list_display = ["__str__", number_column(Coefficient, "value"), "mark", "source"]
    search_fields = ["key", "name_ru", "name_en"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def deletion_refusal(self, record: Any) -> str:
        return gettext("It cannot be deleted: the calculation needs it.")
