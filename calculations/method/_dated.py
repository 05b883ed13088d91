"""Values that held only until some year, so that a change does not rewrite the past.

A record's `earlier` lists them. In a year, each key has the value of the entry with the smallest
`until_year` that is not before that year, or else the record's own. None means that it was empty.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, fields, replace
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple, TypeVar, get_args

UNTIL = "until_year"
# They say which record it is, or when it existed.
_NEVER_DATED = ("id", "number", "kind", "from_year", UNTIL)

Entries = tuple[Mapping[str, Any], ...]
D = TypeVar("D", bound="Dated")


class _Key(NamedTuple):
    type: type
    empty: Any


def datable(data_class: Any) -> dict[str, _Key]:
    """The keys that may have earlier values: the record's plain texts, numbers and flags."""
    return _datable(data_class)


@cache
def _datable(data_class: Any) -> dict[str, _Key]:
    keys = {}
    for field in fields(data_class):
        kind, *others = get_args(field.type) or (field.type,)
        is_plain = kind in (str, bool, int, Decimal) and others in ([], [type(None)])
        if is_plain and field.name not in (*_NEVER_DATED, *data_class.NEVER_DATED):
            keys[field.name] = _Key(kind, None if field.default is MISSING else field.default)
    return keys


class Dated:
    """For a frozen record that has `earlier`."""

    NEVER_DATED: tuple[str, ...] = ()
    earlier: Entries

    def __post_init__(self) -> None:
        # JSON brings a number back as text, or a whole number as a decimal.
        if self.earlier == ():
            return
        keys = datable(type(self))
        typed = tuple(
            {
                key: None if value is None else keys[key].type(value) if key in keys else int(value)
                for key, value in entry.items()
            }
            for entry in self.earlier
        )
        object.__setattr__(self, "earlier", typed)


def as_in(record: D, year: int) -> D:
    """The record as it was in the year, with no `earlier`."""
    if not record.earlier:
        return record
    keys = datable(type(record))
    values = {
        key: keys[key].empty if value is None else value
        for until, key, value in sorted(listed(record.earlier), key=lambda each: -each[0])
        if until >= year
    }
    return replace(record, **values, earlier=())  # type: ignore[type-var]


def changed_keys(old: Dated, new: Dated) -> list[str]:
    return [key for key in datable(type(old)) if getattr(old, key) != getattr(new, key)]


def changed_from(old: D, new: D, year: int) -> D:
    """`new`, with each changed key keeping what `old` had in the years before `year`."""
    changed, before = changed_keys(old, new), as_in(old, year - 1)
    kept = [each for each in listed(new.earlier) if each[1] not in changed or each[0] < year - 1]
    last = ((key, getattr(before, key)) for key in changed)
    added = [(year - 1, key, None if v == "" else v) for key, v in last if v != getattr(new, key)]
    return replace(new, earlier=gathered([*kept, *added]))  # type: ignore[type-var]


def listed(entries: Iterable[Mapping[str, Any]]) -> list[tuple[int, str, Any]]:
    """Each earlier value by itself: its last year, its key and the value."""
    return [
        (int(e[UNTIL]), key, value) for e in entries for key, value in e.items() if key != UNTIL
    ]


def gathered(values: Iterable[tuple[int, str, Any]]) -> Entries:
    by_year: dict[int, dict[str, Any]] = defaultdict(dict)
    for until, key, value in values:
        by_year[until][key] = value
    return tuple({UNTIL: until, **by_year[until]} for until in sorted(by_year))
