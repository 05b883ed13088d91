"""What differs between two recorded states of a record, in words."""

import datetime
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, is_dataclass
from decimal import Decimal
from typing import Any

from django.db.models import Field
from django.utils.text import capfirst
from django.utils.translation import gettext

from .fields import ExactJSONField
from .method.printing import exact
from .numbers import decimal_separator

_NOT_SHOWN = ("id", "uid")
_Speller = Callable[[Any], Iterable[tuple[str, str]]]


@dataclass(frozen=True)
class Change:
    label: str
    old: str  # empty where there was no value
    new: str


def changes_between(
    old: Any | None,
    new: Any | None,
    names: Mapping[tuple[str, Any], str] | None = None,
    spellers: Mapping[str, _Speller] | None = None,
) -> list[Change]:
    """Of two historical rows; `old` is None for an addition and `new` for a deletion.

    `names` gives words for foreign keys, by field name and id. Otherwise the key itself is shown.
    `spellers` turn a table in a field into labelled texts, by the field's name.
    """
    model = (new or old).instance_type  # type: ignore[union-attr]
    changes = []
    for field in model._meta.concrete_fields:
        if field.name in (*_NOT_SHOWN, getattr(model, "PARENT", "")):
            continue
        spell = (spellers or {}).get(field.name)
        before, after = (dict(_cells(field, row, names or {}, spell)) for row in (old, new))
        for label in before | after:
            if before.get(label, "") != after.get(label, ""):
                changes.append(Change(label, before.get(label, ""), after.get(label, "")))
    return changes if old and new else [c for c in changes if gettext("no") not in (c.old, c.new)]


def _cells(
    field: Field, row: Any | None, names: Mapping[tuple[str, Any], str], spell: _Speller | None
) -> Iterator[tuple[str, str]]:
    if row is None:
        return
    label = capfirst(str(field.verbose_name))
    value = getattr(row, field.attname)
    if spell:
        yield from ((f"{label} / {part}", text) for part, text in spell(value))
    elif hasattr(field, "in_words"):
        yield label, field.in_words(value)
    elif isinstance(field, ExactJSONField):
        yield from flattened(label, value, column_labels(field))
    elif field.is_relation:
        yield label, names.get((field.name, value), value_text(value))
    else:
        yield label, value_text(dict(field.flatchoices).get(value, value))


def column_labels(field: Field) -> dict[str, Any]:
    """What the keys within a JSON field are called, where its shape says."""
    columns = getattr(getattr(field, "shape", None), "columns", {})
    return {key: getattr(column, "field", column).verbose_name for key, column in columns.items()}


def flattened(label: str, value: Any, labels: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Each plain value within `value`, with the path to it in words."""
    if isinstance(value, list | tuple):
        value = {f"№ {position}": item for position, item in enumerate(value, 1)}
    elif is_dataclass(value):
        value = vars(value)
    if not isinstance(value, Mapping):
        yield label, value_text(value)
        return
    for key, item in value.items():
        yield from flattened(f"{label} / {labels.get(key, key)}", item, labels)


def value_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return gettext("yes") if value else gettext("no")
    if isinstance(value, Decimal):
        return exact(value, decimal_separator())
    return f"{value:%d.%m.%Y}" if isinstance(value, datetime.date) else str(value)
