"""Applies each model field's own rules to raw values, and reports all that is wrong at once."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext

from calculations.fields import LineField
from calculations.method._dated import UNTIL
from calculations.method.reference import POLLUTANTS

from ..models.shapes import ByPollutant, Earlier, Rows, ShapedField
from ..models.sites import SourceNumberField
from .problem import Problem

Spec = models.Field | ByPollutant | Rows | Earlier


def clean_fields(
    specs: Mapping[str, Spec], raw: Mapping[str, Any]
) -> tuple[dict[str, Any], list[Problem]]:
    """Clean values in their stored form. One that is empty or absent is left out."""
    values: dict[str, Any] = {}
    problems = [unknown_key(key, list(specs)) for key in raw if key not in specs]
    for name, spec in specs.items():
        given = raw.get(name)
        if given is not None and given != "":
            value, found = _clean(spec, given)
            if found:
                problems += (problem.within(name) for problem in found)
            elif value is not None:
                values[name] = value
        elif _is_required(name, spec):
            problems.append(Problem(name, gettext("This field is required.")))
    return values, problems


def unknown_key(key: str, known: list[str]) -> Problem:
    message = gettext("This key is not known.")
    if close := get_close_matches(key[:100], known, n=1):
        message += " " + gettext("Did you mean “%(key)s”?") % {"key": close[0]}
    return Problem(key[:100], message)


def _is_required(name: str, spec: Spec) -> bool:
    if not isinstance(spec, models.Field):
        return name == "values"
    return not spec.blank and (isinstance(spec, ShapedField) or not spec.has_default())


def _clean(spec: Spec, given: Any) -> tuple[Any, list[Problem]]:
    if isinstance(spec, ShapedField) and spec.shape:
        spec = spec.shape
    if isinstance(spec, Rows | Earlier):
        return _clean_rows(spec, given)
    if isinstance(spec, ByPollutant):
        if not isinstance(given, Mapping):
            return None, [Problem("", gettext("Expected values by pollutant."))]
        named = {p: spec.field for p in POLLUTANTS if given.get(p) not in (None, "")}
        unknown = [unknown_key(key, list(POLLUTANTS)) for key in given if key not in POLLUTANTS]
        values, problems = clean_fields(named, {p: given[p] for p in named})
        return values, unknown + problems
    try:
        return _clean_value(spec, given), []
    except ValidationError as error:
        return None, [Problem("", message) for message in error.messages]


def _clean_rows(shape: Rows | Earlier, given: Any) -> tuple[Any, list[Problem]]:
    if not isinstance(given, list | tuple) or not all(isinstance(row, Mapping) for row in given):
        return None, [Problem("", gettext("Expected a list of records."))]
    if len(given) > shape.most:
        return None, [too_many(shape.most)]
    rows = []
    problems: list[Problem] = []
    for index, row in enumerate(given):
        clean = _clean_earlier if isinstance(shape, Earlier) else clean_fields
        values, found = clean(shape.columns, row)
        rows.append(values)
        problems += (problem.within(str(index)) for problem in found)
    return rows, problems


def _clean_earlier(
    columns: Mapping[str, Any], row: Mapping[str, Any]
) -> tuple[dict[str, Any], list[Problem]]:
    """A key that is absent has no earlier value, and one that is null was empty."""
    given = {name: field for name, field in columns.items() if name in (UNTIL, *row)}
    values, problems = clean_fields(given, {name: row.get(name) for name in given})
    problems += (unknown_key(key, list(columns)) for key in row if key not in columns)
    return {name: None if values.get(name) == "" else values.get(name) for name in given}, problems


def not_one_of(value: object, choices: Iterable[object]) -> str:
    facts = {"value": str(value)[:60], "choices": ", ".join(map(str, choices))}
    return gettext("“%(value)s” is not one of: %(choices)s.") % facts


def too_many(most: int) -> Problem:
    return Problem("", gettext("At most %(most)s are allowed.") % {"most": most})


def _clean_value(field: models.Field, given: Any) -> Any:
    if field.is_relation:  # named by a text; whether it exists is a rule of the record or the site
        named = SourceNumberField if field.name == "stack" else LineField
        return named(max_length=200, blank=field.blank).clean(given, None)
    if isinstance(field, models.BooleanField) and not isinstance(given, bool):
        raise ValidationError(gettext("Expected true or false."))
    try:
        return field.clean(given, None)
    except ValidationError as error:
        if getattr(error, "code", "") != "invalid_choice":
            raise
        raise ValidationError(not_one_of(given, dict(field.flatchoices))) from None
