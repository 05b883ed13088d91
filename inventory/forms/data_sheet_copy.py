"""Choosing the engines that get a copy of a maker's data sheet."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calculations.method.plant import number_order

from ..models import EmissionTest, Engine
from ..records import freeze


class DataSheetCopyForm(forms.Form):
    engines = forms.TypedMultipleChoiceField(
        coerce=int,
        error_messages={
            "required": _("Choose at least one engine."),
            "invalid_choice": _("An engine is no longer of this model. Choose again."),
        },
    )

    def __init__(self, *args: Any, sheet: EmissionTest, **kwargs: Any):
        super().__init__(*args, **kwargs)
        self.same_model = _same_model(sheet.engine)
        namesakes = EmissionTest.objects.filter(
            engine__site__organisation=sheet.engine.site.organisation_id, document=sheet.document
        )
        original = freeze(sheet)
        self.having_it = {each.engine_id for each in namesakes if freeze(each) == original}
        field = self.fields["engines"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [(engine.pk, engine.number) for engine in self.same_model]

    @property
    def lacking_it(self) -> list[Engine]:
        return [engine for engine in self.same_model if engine.pk not in self.having_it]

    @property
    def chosen(self) -> list[Engine]:
        """Never one that has the sheet already, so that posting twice copies once."""
        wanted = set(self.cleaned_data["engines"])
        return [engine for engine in self.lacking_it if engine.pk in wanted]


def _same_model(engine: Engine) -> list[Engine]:
    """Compared in Python, since SQLite folds the case of ASCII only."""

    def folded(model: str) -> str:
        return "".join(model.casefold().split())

    others = (
        Engine.objects.filter(site__organisation=engine.site.organisation_id)
        .exclude(pk=engine.pk)
        .exclude(model="")
        .select_related("site")
    )
    return sorted(
        (other for other in others if folded(other.model) == folded(engine.model)),
        key=lambda other: (other.site.name, other.site_id, number_order(other.number)),
    )
