"""What all forms share: sections on the page, and for records the rules and the conflict guard."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.db.models import BLANK_CHOICE_DASH, UniqueConstraint
from django.utils.translation import gettext
from django_stubs_ext import StrOrPromise

from calculations.conflicts import ConflictGuard
from calculations.snapshot import load_reference

from ..records import DATA_CLASS_OF, freeze, own_fields
from ..rules import Problem, clean_fields
from ..rules.records import _problems_in_any_year


@dataclass(frozen=True)
class Section:
    """A group of fields. Each row is field names separated by spaces."""

    title: StrOrPromise
    rows: Sequence[str]
    hint: StrOrPromise = ""
    folded: bool = False  # until it holds a value or an error


def fields_of(sections: Iterable[Section]) -> list[str]:
    return [name for section in sections for row in section.rows for name in row.split()]


class SectionedForm(forms.BaseForm):
    """Laid out by templates/forms/sections.html. With no `sections`, one field to a row."""

    sections: Sequence[Section] = ()

    def bound_sections(self) -> Iterator[dict[str, Any]]:
        whole = Section("", [field.name for field in self.visible_fields()])
        for section in self.sections or [whole]:
            rows = [[self[n] for n in row.split() if n in self.fields] for row in section.rows]
            fields = [field for row in rows for field in row]
            in_use = any(f.errors or f.value() not in (None, "", f.field.initial) for f in fields)
            if fields:
                yield {"section": section, "rows": [row for row in rows if row], "open": in_use}


def _shorten_the_empty_choice(field: forms.Field) -> None:
    """Django's row of hyphens looks like a fault."""
    [hyphens] = BLANK_CHOICE_DASH
    if isinstance(field, forms.ModelChoiceField):
        if field.empty_label == hyphens[1]:
            field.empty_label = "—"
    elif isinstance(field, forms.ChoiceField):
        field.widget.choices = [
            ("", "—") if each == hyphens else each for each in field.widget.choices
        ]


class RecordForm(SectionedForm, ConflictGuard, forms.ModelForm):
    """Edits one plant record under the shared rules. The instance comes with its parent set."""

    def __init__(self, *args: Any, **kwargs: Any):
        super().__init__(*args, **kwargs)
        self.set_up()
        for field in self.fields.values():
            _shorten_the_empty_choice(field)
        if self.instance.pk:
            self.guard_conflicts()

    def set_up(self) -> None:
        """Override to add fields, narrow choices to the site, or set initial values."""

    def shaped_values(self) -> Mapping[str, Any]:
        """Override to gather `cleaned_data` into the raw values of the model's shaped fields."""
        return {}

    def field_for(self, path: str) -> str | None:
        """The form field that shows a problem at `path`: by default the one of that name."""
        return path if path in self.fields else None

    def add_problems(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            name = self.field_for(problem.field)
            if name is None or name not in self.errors:
                self.add_error(name, problem.message)

    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        data_class = DATA_CLASS_OF.get(type(self.instance))
        if data_class and (raw := self.shaped_values()):
            specs = {name: own_fields(data_class)[name] for name in raw}
            values, problems = clean_fields(specs, raw)
            self.add_problems(problems)
            for name, field in specs.items():
                setattr(self.instance, name, values.get(name, field.get_default()))
        self._check_unique_in_parent()
        if data_class and not self.errors:
            self.add_problems(_problems_in_any_year(freeze(self.instance), load_reference()))

    def _check_unique_in_parent(self) -> None:
        """Django skips a constraint that includes the parent, which is not on the form."""
        record = self.instance
        for constraint in record._meta.constraints:
            assert isinstance(constraint, UniqueConstraint)
            parent, *own = constraint.fields
            if not (getattr(record, parent).pk and self.cleaned_data.keys() >= set(own)):
                continue
            same = {name: getattr(record, name) for name in constraint.fields}
            if type(record).objects.filter(**same).exclude(pk=record.pk).exists():
                message = gettext("“%(value)s” is already entered here.")
                self.add_error(own[0], message % {"value": getattr(record, own[0])})
