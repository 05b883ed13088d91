"""The one set of validation rules behind forms, spreadsheets, site files and the API.

A value's own rules are on its model field; `fields` applies them. Rules between the fields of
one record are in `records`, and those between records in `plant`.
"""

from collections.abc import Mapping
from typing import Any

from calculations.method.plant import YearData
from calculations.method.reference import Reference

from ..records import build, own_fields
from ._periods import with_period_sums
from .fields import clean_fields
from .problem import Problem
from .records import _problems_in_any_year, record_problems

__all__ = ["Problem", "clean_fields", "clean_record", "record_problems"]


def clean_record(
    data_class: type, raw: Mapping[str, Any], reference: Reference
) -> tuple[Any | None, list[Problem]]:
    """The frozen record, without children, or None and all that is wrong. Makes no query."""
    if data_class is YearData and raw.get("periods"):
        raw, problems = with_period_sums(raw)
        if problems:
            return None, problems
    values, problems = clean_fields(own_fields(data_class), raw)
    if problems:
        return None, problems
    record = build(data_class, values)
    problems = _problems_in_any_year(record, reference)
    return (None if problems else record), problems
