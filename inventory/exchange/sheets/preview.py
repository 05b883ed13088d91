"""A plan in words: what would be added, changed and left alone."""

import hashlib
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext

from calculations.method.plant import EngineData, Plant, RunGroupData, StackData, YearData

from ...records import MODEL_OF
from ...wording._months import months_text
from . import units
from .columns import COLUMN_OF, COLUMNS, Column
from .hints import value_text
from .planning import Change, Plan

MOST_LISTED = 1000
_KINDS = (EngineData, YearData, StackData, RunGroupData)
_IN_THE_TITLE = ("number", "year", "fuel_unit")


@dataclass(frozen=True)
class Listed:
    row: int
    title: str
    values: list[tuple[str, str, str]]  # heading, old, new


@dataclass(frozen=True)
class Part:
    count: int
    listed: list[Listed]

    @property
    def unlisted(self) -> int:
        return self.count - len(self.listed)


@dataclass(frozen=True)
class Preview:
    counts: list[tuple[str, list[int]]]  # kind of record: added, changed, the same
    added: Part
    changed: Part
    same: Part
    absent_engines: list[str]  # the site's, of which the sheet says nothing


def fingerprint(*values: object) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()


def preview(plan: Plan, before: Plant) -> Preview:
    parts: list[list[Change]] = [[], [], []]
    added, changed, same = parts
    for change in sorted(plan.changes, key=lambda c: (c.row, _KINDS.index(type(c.new)))):
        (added if change.old is None else changed if change.changed_fields else same).append(change)
    tallies = [Counter(type(change.new) for change in part) for part in parts]
    counts = [
        (capfirst(str(MODEL_OF[kind]._meta.verbose_name_plural)), [t[kind] for t in tallies])
        for kind in _KINDS
        if any(tally[kind] for tally in tallies)
    ]
    named = {change.new.number for change in plan.changes if isinstance(change.new, EngineData)}
    return Preview(
        counts,
        _part(added),
        _part(changed),
        _part(same),
        [engine.number for engine in before.engines if engine.number not in named],
    )


def _part(changes: list[Change]) -> Part:
    listed = [Listed(each.row, _title(each), _values(each)) for each in changes[:MOST_LISTED]]
    return Part(len(changes), listed)


def _title(change: Change) -> str:
    record = change.new
    if isinstance(record, YearData):
        facts = {"number": change.engine_number, "year": record.year}
        return gettext("Engine %(number)s, fuel in %(year)s") % facts
    if isinstance(record, EngineData):
        return gettext("Engine %(number)s") % {"number": record.number}
    if isinstance(record, StackData):
        return gettext("Stack %(number)s") % {"number": record.number}
    return gettext("Run group “%(name)s”") % {"name": record.name}


def _values(change: Change) -> list[tuple[str, str, str]]:
    values = []
    for column in COLUMN_OF.values():
        if isinstance(change.new, column.record) and column.key not in _IN_THE_TITLE:
            old, new = _text(column, change.old), _text(column, change.new)
            is_unset = change.old is None and getattr(change.new, column.name) is False
            if old != new and not is_unset:
                heading = column.title if column.units is units.FUEL else column.heading
                values.append((heading, old, new))
    if isinstance(change.new, YearData):
        before, after = _periods(change.old), _periods(change.new)
        values += [
            (capfirst(months_text(months)), before.get(months, ""), after.get(months, "—"))
            for months in sorted(before | after)
            if before.get(months) != after.get(months)
        ]
    return values


def _periods(record: YearData | None) -> dict[tuple[int, int], str]:
    texts = {}
    for period in record.periods if record else ():
        text = _text(COLUMNS["fuel"], replace(record, fuel=period.fuel))  # type: ignore[type-var]
        if period.hours is not None:
            text += (
                f", {value_text(COLUMNS['hours'].field, period.hours)} {units.HOURS.all[0].label}"
            )
        texts[period.from_month, period.to_month] = text
    return texts


def _text(column: Column, record: Any) -> str:
    text = value_text(column.field, getattr(record, column.name)) if record else ""
    if text and column.units is units.FUEL:
        return f"{text} {value_text(COLUMNS['fuel_unit'].field, record.fuel_unit)}"
    return text
