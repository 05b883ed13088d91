"""The recorded changes to reference data, as the admin lists them."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.db.models import Model
from django.utils.text import capfirst
from django.utils.translation import pgettext
from django_stubs_ext import StrOrPromise

from ..history import Change, changes_between

_PATH_SEPARATOR = " / "


@dataclass(frozen=True)
class Entry:
    when: datetime.datetime
    who: str  # empty for what the application did itself, such as loading the shipped tables
    action: str
    subject: str
    changes: Sequence[Change]


def entries_of(
    model: Any,
    row_models: Sequence[Any],
    record: Model | None,
    key_names: Mapping[str, StrOrPromise],
) -> list[Entry]:
    """Newest first: of one record or of the whole table, with the rows that belong to each."""
    histories = [model.history.filter(**{model._meta.pk.name: record.pk} if record else {})]
    for row_model in row_models:
        parent = next(f for f in row_model._meta.fields if f.related_model is model)
        histories.append(row_model.history.filter(**{parent.attname: record.pk} if record else {}))
    entries = [entry for history in histories for entry in _entries(history, key_names)]
    return sorted(entries, key=lambda entry: entry.when)[::-1]


def _entries(history: Any, key_names: Mapping[str, StrOrPromise]) -> Iterator[Entry]:
    actions = {
        "+": pgettext("reference history", "added"),
        "~": pgettext("reference history", "changed"),
        "-": pgettext("reference history", "deleted"),
    }
    latest: dict[object, Any] = {}
    for row in history.select_related("history_user").order_by("history_id"):
        record = row.instance
        old = {"+": None, "~": latest.get(record.pk), "-": row}[row.history_type]
        latest[record.pk] = row
        changes = changes_between(old, None if row.history_type == "-" else row)
        if changes:
            yield Entry(
                when=row.history_date,
                who=row.history_user.get_username() if row.history_user else "",
                action=actions[row.history_type],
                subject=f"{capfirst(record._meta.verbose_name)} {record}",
                changes=[_in_words(change, key_names) for change in changes],
            )


def _in_words(change: Change, key_names: Mapping[str, StrOrPromise]) -> Change:
    parts = (str(key_names.get(part, part)) for part in change.label.split(_PATH_SEPARATOR))
    return replace(change, label=_PATH_SEPARATOR.join(parts))
