"""A grid whose rows are freely added, pasted and emptied."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from django import forms
from django.db.models import Field
from django.utils.text import capfirst
from django.utils.translation import gettext

from calculations.conflicts import SEEN, _neutral

from ..rules import Problem, clean_fields

Values = Mapping[str, Any]
_SPARE_ROWS = 5
_MOST_ROWS = 7000  # more would not fit in a request


class RowsGrid(forms.Form):
    """A cell is named `<row>.<column>`.

    The page carries the rows that it was made from. Saving applies only the user's own additions
    and removals to what is stored by then, so that someone else's changes to other rows stay.
    """

    columns: Mapping[str, Field]
    most: int

    def __init__(self, data: Any, stored: Sequence[Values], shown: Sequence[Values] | None = None):
        super().__init__(None if data is None else data.copy())
        shown = stored if shown is None else shown
        self.stored, self.result = stored, list(stored)
        self.headings = [capfirst(str(field.verbose_name)) for field in self.columns.values()]
        posted = {int(m[1]) for name in data or () if (m := re.match(r"([0-9]{1,4})\.", name))}
        self.count = min(max(posted, default=len(shown) + _SPARE_ROWS - 1) + 1, _MOST_ROWS)
        for index in range(self.count):
            for column, heading in zip(self.columns, self.headings, strict=True):
                field = self.cell_field(column, f"{index + 1}, {heading}")
                self.fields[f"{index}.{column}"] = field
                if index < len(shown):
                    self.initial[f"{index}.{column}"] = shown[index].get(column)
        self.initial[SEEN] = json.dumps([self._text(row) for row in shown], ensure_ascii=False)
        self.fields[SEEN] = forms.CharField(required=False, widget=forms.HiddenInput)

    def cell_field(self, column: str, label: str) -> Any:
        return self.columns[column].formfield(label=label, required=False)

    def completed(self, raw: dict[str, Any]) -> dict[str, Any]:
        """Override to fill in or respell what was typed."""
        return raw

    def problems(self, row: Values) -> Iterable[Problem]:
        return ()

    def key(self, row: Values) -> Any:
        """Override to name what no two rows may share."""
        return None

    def rows(self) -> Iterator[list[forms.BoundField]]:
        for index in range(self.count):
            yield [self[f"{index}.{column}"] for column in self.columns]

    def _text(self, row: Values) -> str:
        return "\t".join(_neutral(row.get(column)) for column in self.columns)

    def _typed(self) -> dict[int, Values]:
        typed: dict[int, Values] = {}
        for index in range(self.count):
            names = {column: f"{index}.{column}" for column in self.columns}
            raw = {column: self.cleaned_data.get(name) for column, name in names.items()}
            if any(name in self.errors for name in names.values()):
                continue
            if any(value not in (None, "") for value in raw.values()):
                typed[index], problems = clean_fields(self.columns, self.completed(raw))
                for problem in problems or self.problems(typed[index]):
                    self.add_error(names[problem.field], problem.message)
        return typed

    def _seen(self) -> list[str]:
        try:
            return [str(text) for text in json.loads(self.cleaned_data.get(SEEN) or "[]")]
        except (ValueError, TypeError, RecursionError):
            return []

    def clean(self) -> None:
        typed, seen = self._typed(), self._seen()
        if self.errors:
            return
        stored, were_shown = {self._text(row): row for row in self.stored}, set(seen)
        theirs = [row for text, row in stored.items() if text not in were_shown]
        # A row that the user left alone and someone else has changed is no longer the user's.
        gone = were_shown - stored.keys()
        own = {index: row for index, row in typed.items() if self._text(row) not in gone}
        self.result = [*own.values(), *theirs]
        self._check_keys(own, theirs, seen)
        if len(self.result) > self.most:
            self.add_error(None, gettext("At most %(most)s are allowed.") % {"most": self.most})

    def _check_keys(
        self, own: Mapping[int, Values], theirs: Sequence[Values], seen: list[str]
    ) -> None:
        others, used = {self.key(row): row for row in theirs}, set()
        for index, row in own.items():
            if (key := self.key(row)) is None:
                continue
            cell = f"{index}.{next(iter(self.columns))}"
            if key in used:
                self.add_error(
                    cell,
                    gettext("“%(key)s” is given twice.") % {"key": " ".join(map(str, key)).strip()},
                )
            elif key in others and (text := self._text(others[key])) != self._text(row):
                message = gettext(
                    "This row is already stored as “%(row)s”. Saving again keeps yours."
                )
                self.add_error(cell, message % {"row": " ".join(text.split())})
                seen.append(text)
            used.add(key)
        self.data[SEEN] = json.dumps(seen, ensure_ascii=False)  # type: ignore[index]
