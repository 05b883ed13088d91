"""Edits the values that a record had in earlier years."""

from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext

from calculations.conflicts import ConflictGuard
from calculations.history import value_text
from calculations.method._dated import UNTIL, gathered, listed
from calculations.snapshot import load_reference

from ..access import site_of
from ..exchange.editing import edited
from ..records import NAMED_BY, freeze
from .sites import usable_editions


def earlier_values(record: Any) -> list[tuple[int, str, str]]:
    """Each with its last year and its label, the latest first."""
    rows = []
    for until, key, value in sorted(listed(record.earlier), key=lambda each: -each[0]):
        field = record._meta.get_field(key)
        shown = dict(field.flatchoices).get(value, value) if field.choices else value
        rows.append((until, capfirst(str(field.verbose_name)), value_text(shown)))
    return rows


class EarlierValuesForm(ConflictGuard, forms.Form):
    """A row for each value, whose fields are named `<last year>.<key>.<column>`."""

    def __init__(self, record: Any, data: Any = None):
        super().__init__(data)
        self.record = record
        self.values = {
            f"{until}.{key}": (until, key, value) for until, key, value in listed(record.earlier)
        }
        until_field = record._meta.get_field("earlier").shape.columns[UNTIL]
        for row, (until, key, value) in self.values.items():
            self.fields[f"{row}.until"] = until_field.formfield(initial=until)
            self.fields[f"{row}.value"] = self._value_field(key, self._label(key), value)
            self.fields[f"{row}.remove"] = forms.BooleanField(
                label=gettext("Delete"), required=False
            )
        self.guard_conflicts()

    def _label(self, key: str) -> str:
        return capfirst(str(self.record._meta.get_field(key).verbose_name))

    def _value_field(self, key: str, label: str, value: Any) -> forms.Field:
        field = self.record._meta.get_field(key)
        if not field.is_relation:
            return field.formfield(label=label, initial=value, required=False, help_text="")
        if key not in NAMED_BY:  # reference data, which is named by its key
            keys = [(each.pk, str(each)) for each in field.related_model.objects.all()]
            return forms.ChoiceField(label=label, choices=keys, initial=value, required=False)
        linked = (
            usable_editions()
            if key == "edition"
            else field.related_model.objects.filter(site=site_of(self.record))
        )
        choices = [("", "—"), *((getattr(each, NAMED_BY[key]), str(each)) for each in linked)]
        return forms.ChoiceField(label=label, choices=choices, initial=value, required=False)

    def rows(self) -> list[tuple[Any, ...]]:
        return [
            (
                self._label(key),
                *(self[f"{row}.{column}"] for column in ("value", "until", "remove")),
            )
            for row, (_, key, _) in self.values.items()
        ]

    def clean(self) -> None:
        if self.errors:
            return
        typed = self.cleaned_data
        kept = {
            row: (typed[f"{row}.until"], key, typed[f"{row}.value"])
            for row, (_, key, _) in self.values.items()
            if not typed[f"{row}.remove"]
        }
        # An entry apiece, so that a problem's place in the list is its row.
        raw = {"earlier": [{UNTIL: until, key: value} for until, key, value in kept.values()]}
        old = freeze(self.record)
        new, problems = edited(type(old), old, raw, load_reference())
        for problem in problems:
            steps = problem.field.split(".")
            own = steps[0] == "earlier" and steps[1:]
            self.add_error(f"{list(kept)[int(steps[1])]}.value" if own else None, problem.message)
        if new:
            self.record.earlier = list(gathered(listed(new.earlier)))
