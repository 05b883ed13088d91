from collections.abc import Iterator
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..history import value_text
from ..models import TankKp, TankProduct, TankStorage, TankVapour, VapourShare
from .base import ReferenceAdmin, ReferenceForm, number_column
from .rows import RowsFormSet

_ORIGIN = ("mark", "source", "note")
_VAPOUR = ("c1_g_m3", "y2_g_t", "y3_g_t", "k_np")
_KP = ("up_to_100_m3", "below_700_m3", "below_2000_m3", "from_2000_m3")
_LOSSES = ("vertical_t_yr", "buried_t_yr", "horizontal_t_yr")


class SharesFormSet(RowsFormSet):
    row_key = "substance"

    def problems(self, rows: list[VapourShare]) -> Iterator[str]:
        if (total := sum(row.share_pct for row in rows)) != 100:
            message = gettext("The shares must add up to 100, and they add up to %(total)s.")
            yield message % {"total": value_text(total)}


class ShareInline(admin.TabularInline):
    model = VapourShare
    formset = SharesFormSet
    extra = 0

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        return db_field.formfield()  # without the buttons that edit a substance in a pop-up


@admin.register(TankProduct)
class TankProductAdmin(ReferenceAdmin):
    intro = _(
        "What a tank can hold, and what its vapour consists of. A new product also needs a row "
        "of vapour for each climatic zone in which it is stored."
    )
    fields = ["key", "name_ru", "name_en", "mark", "source"]
    inlines = [ShareInline]
    list_display = ["__str__", "composition", "mark"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[TankProduct]:
        return super().get_queryset(request).prefetch_related("shares")

    @admin.display(description=_("substances in the vapour"))
    def composition(self, product: TankProduct) -> str:
        return "; ".join(
            f"{share.substance_id}:\xa0{value_text(share.share_pct)}\xa0%"
            for share in product.shares.all()
        )


@admin.register(TankVapour)
class TankVapourAdmin(ReferenceAdmin):
    intro = _(
        "C1 is the concentration of vapour in the tank. Y2 and Y3 are the emissions for a tonne "
        "pumped in. Knp scales the loss in storage from petrol to this product."
    )
    fields = ["product", "zone", *_VAPOUR, *_ORIGIN]
    list_display = [
        *("product", "zone"),
        *(number_column(TankVapour, name) for name in _VAPOUR),
        *("mark", "note"),
    ]
    save_as = True

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        if db_field.name == "product":  # without the buttons that edit it in a pop-up
            return db_field.formfield()
        return super().formfield_for_dbfield(db_field, request, **kwargs)


@admin.register(TankKp)
class TankKpAdmin(ReferenceAdmin):
    intro = _("Kp is the method's maximum value, chosen by the volume of one tank.")
    fields = [*_KP, *_ORIGIN]
    list_display = ["__str__", *(number_column(TankKp, name) for name in _KP), "mark"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def deletion_refusal(self, record: Any) -> str:
        return gettext("It cannot be deleted: the calculation needs it.")


class TankStorageForm(ReferenceForm):
    def clean(self) -> None:
        super().clean()
        if not self.errors and not any(self.cleaned_data[name] for name in _LOSSES):
            self.add_error(_LOSSES[0], gettext("Enter the loss for at least one construction."))


@admin.register(TankStorage)
class TankStorageAdmin(ReferenceAdmin):
    intro = _(
        "The petrol vapour that one tank loses in a year. A tank takes the first row that is not "
        "smaller than it and has a value for its construction."
    )
    form = TankStorageForm
    fields = ["zone", "volume_m3", *_LOSSES, *_ORIGIN]
    list_display = [
        *("zone", "volume_m3"),
        *(number_column(TankStorage, name) for name in _LOSSES),
        *("mark", "note"),
    ]
    list_display_links = ["zone", "volume_m3"]
    list_filter = ["zone"]
    save_as = True
