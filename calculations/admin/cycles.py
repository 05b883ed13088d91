from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..history import value_text
from ..method.cycles import UNIVERSAL_CYCLE
from ..models import Cycle, CycleMode, Limit
from ..numbers import in_russian
from ..seeding import is_shipped
from .base import ReferenceAdmin
from .rows import RowsFormSet


class ModeForm(forms.ModelForm):
    def clean(self) -> None:
        super().clean()
        values = self.cleaned_data
        if self.errors:
            return
        if (values["speed"] == "share") != (values["speed_pct"] is not None):
            message = gettext("Enter a percentage when, and only when, the speed is a share.")
            self.add_error("speed_pct", message)
        if (values["speed"] == "idle") != (values["load_pct"] == 0):
            self.add_error("load_pct", gettext("The load is 0 at idle and above 0 otherwise."))
        if values["weight"] == 0:
            self.add_error("weight", gettext("Enter a number above zero."))


class ModesFormSet(RowsFormSet):
    row_key = "mode"

    def problems(self, rows: list[CycleMode]) -> Iterator[str]:
        if not any(mode.load_pct for mode in rows):
            yield gettext("A cycle needs at least one mode under load.")
        weights = [mode.weight for mode in rows if mode.weight is not None]
        if self.instance.code == UNIVERSAL_CYCLE:
            if weights:
                yield gettext("Cycle B has no weights: other cycles are derived from it.")
            yield from _unlike_b(CycleMode.objects.exclude(cycle=UNIVERSAL_CYCLE), rows)
            return
        if weights and len(weights) < len(rows):
            yield gettext("Give a weight to every mode, or to none.")
        elif weights and (total := sum(weights, Decimal(0))) != 1:
            message = gettext("The weights sum to %(total)s. They must sum to 1.")
            yield message % {"total": value_text(total)}
        b_modes = [mode.b_mode for mode in rows if mode.b_mode]
        if len(set(b_modes)) < len(b_modes):
            yield gettext("Two modes cannot be the same mode of cycle B.")
        yield from _unlike_b(rows, CycleMode.objects.filter(cycle=UNIVERSAL_CYCLE))


def _unlike_b(modes: Iterable[CycleMode], b_modes: Iterable[CycleMode]) -> Iterator[str]:
    """A cycle derived from a B test takes B's readings, so both must be at the same point."""

    def point(mode: CycleMode) -> tuple[object, ...]:
        return mode.speed, mode.speed_pct, mode.load_pct, mode.load_pct and mode.load_of

    points = {mode.mode: point(mode) for mode in b_modes}
    message = gettext(
        "Mode %(mode)s is marked as mode %(b_mode)s of cycle B, "
        "but B would have no such mode at that speed and load."
    )
    for mode in modes:
        if mode.b_mode and points.get(mode.b_mode) != point(mode):
            yield message % {"mode": f"{mode.cycle.code} № {mode.mode}", "b_mode": mode.b_mode}


class ModeInline(admin.TabularInline):
    model = CycleMode
    form = ModeForm
    formset = ModesFormSet
    fields = ["mode", "speed", "speed_pct", "load_pct", "load_of", "weight", "b_mode"]

    def get_extra(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> int:
        return 0 if obj else 5


@admin.register(Cycle)
class CycleAdmin(ReferenceAdmin):
    intro = _(
        "The weights of a cycle sum to 1; a cycle with none gives no weighted result. "
        "An edit changes the results of the tests already entered on that cycle."
    )
    fields = ["code", "use_ru", "use_en", "mark", "source"]
    inlines = [ModeInline]
    list_display = ["code", "purpose", "mode_count", "mark"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Cycle]:
        return super().get_queryset(request).prefetch_related("modes")

    @admin.display(description=_("What it is for"))
    def purpose(self, cycle: Cycle) -> str:
        return cycle.use_ru if in_russian() else cycle.use_en or cycle.use_ru

    @admin.display(description=_("modes"))
    def mode_count(self, cycle: Cycle) -> int:
        return len(cycle.modes.all())

    def deletion_refusal(self, record: Cycle) -> str:
        if is_shipped("cycles", record.code):
            return gettext("It cannot be deleted: it is one of the standard's cycles.")
        if any(record.code in limit.cycles.split() for limit in Limit.objects.all()):
            return gettext("It cannot be deleted while a limit names it.")
        return super().deletion_refusal(record)
