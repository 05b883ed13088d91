"""Forms that act on several of a site's engines, which are ticked in a list."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.method.plant import number_order

from ..models import Engine, RunGroup
from .base import Section
from .sites import RunGroupForm


def in_order(engines: Iterable[Engine]) -> list[Engine]:
    return sorted(engines, key=lambda engine: number_order(engine.number))


class _Ticks(forms.CheckboxSelectMultiple):
    """Each box has its own name, so a program that posts one value a name loses none of them."""

    def create_option(self, name: str, value: Any, *args: Any, **kwargs: Any) -> dict[str, Any]:
        return super().create_option(f"{name}.{value}", value, *args, **kwargs)

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[str]:
        return [data[key] for key in data if key.startswith(f"{name}.")]


def ticks_field(label: str, hint: str, choices: Iterable[tuple[int, str]]) -> forms.Field:
    """For templates/forms/engine_ticks.html. Add it after the conflict guard: that has no lists."""
    return forms.TypedMultipleChoiceField(
        label=label,
        help_text=hint,
        choices=list(choices),
        coerce=int,
        required=False,
        widget=_Ticks(attrs={"class": "form-check-input"}),
    )


class GroupWithEnginesForm(RunGroupForm):
    """Only the ticks that the user changed are saved, so another person's changes stand."""

    sections = [Section("", ["name running_at_once"])]
    changes_dated_values = True

    class Meta(RunGroupForm.Meta):
        help_texts = {
            "running_at_once": _(
                "The most that ever run together: 1 for sets that are tested in turn. "
                "Only so many count in g/s and in the dispersion."
            )
        }

    def __init__(self, *args: Any, **kwargs: Any):
        super().__init__(*args, **kwargs)
        group = self.instance
        self.engines = in_order(group.site.engines.select_related("run_group"))
        members = [each.pk for each in self.engines if group.pk and each.run_group_id == group.pk]
        elsewhere = gettext("%(engine)s (now in “%(group)s”)")
        self.fields["engines"] = ticks_field(
            gettext("Engines of the group"),
            gettext("An engine that is in no group counts as running with all the others."),
            (
                (each.pk, str(each))
                if each.run_group_id in (None, group.pk)
                else (each.pk, elsewhere % {"engine": each, "group": each.run_group})
                for each in self.engines
            ),
        )
        self.fields["were_ticked"] = forms.CharField(required=False, widget=forms.HiddenInput)
        self.initial.update(engines=members, were_ticked=" ".join(map(str, members)))

    def save(self, commit: bool = True) -> RunGroup:
        group: RunGroup = super().save()
        ticked, before = set(self.cleaned_data["engines"]), self.cleaned_data["were_ticked"].split()
        for engine in self.engines:
            joins = engine.pk in ticked
            if joins != (str(engine.pk) in before) and joins != (engine.run_group_id == group.pk):
                engine.run_group = group if joins else None
                engine.save()
        return group
