"""Lays some new values over a record, and passes the whole through the shared rules."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from calculations.method.plant import Record, YearData
from calculations.method.reference import Reference

from ..records import own_fields
from ..rules import Problem, clean_record


def raw_values(record: Record) -> dict[str, Any]:
    values = {name: getattr(record, name) for name in own_fields(type(record))}
    return {
        name: [row if isinstance(row, Mapping) else asdict(row) for row in value]
        if isinstance(value, tuple)
        else value
        for name, value in values.items()
    }


def edited(
    data_class: type, old: Record | None, raw: Mapping[str, Any], reference: Reference
) -> tuple[Any | None, list[Problem]]:
    """As `clean_record`. The result keeps the id and the children of `old`."""
    if old is None:
        return clean_record(data_class, raw, reference)
    kept = raw_values(old)
    if raw.get("periods") and isinstance(old, YearData):
        # New periods bring their own sums. Hours entered for the year as a whole stay.
        del kept["fuel"]
        if old.periods and all(period.hours is not None for period in old.periods):
            del kept["hours"]
    new, problems = clean_record(data_class, {**kept, **raw}, reference)
    own = {name: getattr(new, name) for name in own_fields(data_class)} if new else {}
    return new and replace(old, **own), problems
