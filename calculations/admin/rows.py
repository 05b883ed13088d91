"""Rows that are edited within their record: a cycle's modes and a technology's ranges."""

import hashlib
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext

from ..conflicts import SEEN


class RowsFormSet(forms.BaseInlineFormSet):
    """Rules span the rows, so a page made from rows that have since changed is refused."""

    # The field that names a row. Plant data refers to it, so it is fixed once stored.
    row_key: str

    def problems(self, rows: list[Any]) -> Iterator[str]:
        """Override to say what is wrong with the rows as they would be stored."""
        return iter(())

    def add_fields(self, form: forms.ModelForm, index: int | None) -> None:
        super().add_fields(form, index)
        for field in form.fields.values():
            if field.label:  # Django leaves the cells of a table unnamed
                field.widget.attrs["aria-label"] = field.label
        if index is not None and index < self.initial_form_count() and self.row_key in form.fields:
            form.fields[self.row_key].disabled = True

    @cached_property
    def _stored_digest(self) -> str:
        stored = list(self.get_queryset().values_list())
        return hashlib.sha256(repr(stored).encode()).hexdigest()

    @cached_property
    def management_form(self) -> Any:
        form = super().management_form
        form.fields[SEEN] = forms.CharField(
            required=False, initial=self._stored_digest, widget=forms.HiddenInput
        )
        return form

    def clean(self) -> None:
        if self.data.get(f"{self.prefix}-{SEEN}") not in (None, self._stored_digest):
            raise ValidationError(
                gettext(
                    "Someone else changed these rows while you were editing, so nothing was "
                    "saved. Open the record in another tab and enter your changes there."
                )
            )
        super().clean()
        kept = [
            form
            for form in self.forms
            if (form.instance.pk or form.has_changed()) and not self._should_delete_form(form)  # type: ignore[attr-defined]
        ]
        if not any(form.errors for form in kept):
            found = list(self.problems([form.instance for form in kept]))
            if found:
                raise ValidationError(found)
