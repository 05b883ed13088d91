"""What differs between two recorded states of a record, in words."""

import datetime
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.db.models import Field
from django.utils.text import capfirst
from django.utils.translation import gettext

from .fields import ExactJSONField
from .method.printing import exact
from .numbers import decimal_separator

_NOT_SHOWN = ("id", "uid")


@dataclass(frozen=True)
class Change:
    label: str
    old: str  # empty where there was no value
    new: str


def changes_between(
    old: Any | None, new: Any | None, names: Mapping[tuple[str, Any], str] | None = None
) -> list[Change]:
    """Of two historical rows; `old` is None for an addition and `new` for a deletion.

    `names` gives words for foreign keys, by field name and id. Otherwise the key itself is shown.
    """
    model = (new or old).instance_type  # type: ignore[union-attr]
    changes = []
    for field in model._meta.concrete_fields:
        if field.name in (*_NOT_SHOWN, getattr(model, "PARENT", "")):
            continue
        before, after = (dict(_cells(field, row, names or {})) for row in (old, new))
        for label in before | after:
            if before.get(label, "") != after.get(label, ""):
                changes.append(Change(label, before.get(label, ""), after.get(label, "")))
    return changes if old and new else [c for c in changes if gettext("no") not in (c.old, c.new)]


def _cells(
    field: Field, row: Any | None, names: Mapping[tuple[str, Any], str]
) -> Iterator[tuple[str, str]]:
    if row is None:
        return
    label = capfirst(str(field.verbose_name))
    value = getattr(row, field.attname)
    if isinstance(field, ExactJSONField):
        columns = getattr(getattr(field, "shape", None), "columns", {})
        yield from _flattened(label, value, columns)
    elif field.is_relation:
        yield label, names.get((field.name, value), value_text(value))
    else:
        yield label, value_text(dict(field.flatchoices).get(value, value))


def _flattened(label: str, value: Any, columns: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    if isinstance(value, list):
        value = {f"№ {position}": item for position, item in enumerate(value, 1)}
    if not isinstance(value, Mapping):
        yield label, value_text(value)
        return
    for key, item in value.items():
        column = getattr(columns.get(key), "field", columns.get(key))
        yield from _flattened(f"{label} / {getattr(column, 'verbose_name', key)}", item, columns)


def value_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return gettext("yes") if value else gettext("no")
    if isinstance(value, Decimal):
        return exact(value, decimal_separator())
    return f"{value:%d.%m.%Y}" if isinstance(value, datetime.date) else str(value)
