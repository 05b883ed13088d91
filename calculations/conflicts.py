"""Tells the second of two people who edit the same data, and keeps the input of both."""

import json
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Model
from django.utils.translation import gettext

from .method.printing import exact

SEEN = "seen"


class ConflictGuard(forms.BaseForm):
    """The page carries the stored values that it was made from, in a hidden field.

    If they have changed by the time it is posted, nothing is saved. The form comes back with the
    user's own changes, the other person's where the user made none, and a note where both did.
    Call `guard_conflicts` once `fields` and `initial` are complete.
    """

    conflicted = False

    def guard_conflicts(self) -> None:
        self._stored = {
            name: text
            for name, field in self.fields.items()
            if not isinstance(field, forms.FileField)
            and (text := _neutral(self.initial.get(name, field.initial)))
        }
        self._clashes: list[str] = []
        self._theirs: list[str] = []
        stored_json = json.dumps(self._stored, ensure_ascii=False, separators=(",", ":"))
        if self.is_bound:
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self._merge(_parse(self.data.get(SEEN)))
            self.data[SEEN] = stored_json  # type: ignore[index]
        self.fields[SEEN] = forms.CharField(
            required=False, initial=stored_json, widget=forms.HiddenInput
        )

    def unit_field_of(self, name: str) -> str | None:
        """Override to name the field that holds an amount's unit, for the amount and for itself."""
        return None

    def _merge(self, seen: dict[str, Any] | None) -> None:
        if seen is None or seen == self._stored:
            return
        posted = {name: self._posted(name) for name in self.fields}
        # Where the user entered amounts in a unit other than the stored one, nothing of the other
        # person's may be mixed with them: 12.5 t must not come back as 12.5 kg.
        own_units = {
            unit
            for name in self.fields
            if (unit := self.unit_field_of(name))
            and unit in self.data
            and posted[name] != seen.get(name, "")
            and posted[unit] != self._stored.get(unit, "")
        }
        for name, field in self.fields.items():
            before, now = seen.get(name, ""), self._stored.get(name, "")
            if now in (before, posted[name]):
                continue
            self.conflicted = True
            self._theirs.append(name)
            if posted[name] == before and self.unit_field_of(name) not in own_units:
                self.data[name] = self._shown(name, field)  # type: ignore[index]
            else:
                self._clashes.append(name)

    def _posted(self, name: str) -> str | None:
        """None for a value that cannot be read, which is certainly the user's own."""
        field = self.fields[name]
        try:
            return _neutral(
                field.to_python(field.widget.value_from_datadict(self.data, self.files, name))
            )
        except ValidationError:
            return None

    def _shown(self, name: str, field: forms.Field) -> str:
        value = self.initial.get(name, field.initial)
        if isinstance(value, bool) or isinstance(field, forms.ChoiceField):
            return _neutral(value)
        return field.widget.format_value(field.prepare_value(value)) or ""

    def _described(self, name: str) -> str:
        field = self.fields[name]
        if isinstance(field, forms.BooleanField):
            return gettext("yes") if name in self._stored else gettext("no")
        shown = self._shown(name, field)
        if isinstance(field, forms.ChoiceField):
            labels = {str(key): str(label) for key, label in field.choices}  # type: ignore[union-attr,misc]
            shown = labels.get(shown, shown)
        return shown or "—"

    def full_clean(self) -> None:
        super().full_clean()
        if not self.conflicted:
            return
        changes = (f"{self[name].label}: {self._described(name)}" for name in self._theirs)
        notice = gettext(
            "Someone else saved changes while you were editing (%(changes)s). Your input is not "
            "saved yet: the form now holds both theirs and yours. Check it and save again."
        )
        self.add_error(None, notice % {"changes": "; ".join(changes)})
        for name in self._clashes:
            clash = gettext("Someone else entered “%(value)s” here. Saving again keeps yours.")
            self.add_error(name, clash % {"value": self._described(name)})


def _parse(text: str | None) -> dict[str, Any] | None:
    try:
        seen = json.loads(text or "")
    except (ValueError, RecursionError):
        return None
    return seen if isinstance(seen, dict) else None


def _neutral(value: object) -> str:
    """A value as text that is the same in every language."""
    if value is None or value is False:
        return ""
    if isinstance(value, Decimal):
        return exact(value, ".")
    return str(value.pk if isinstance(value, Model) else value).replace("\r\n", "\n")
