"""Parses users' JSON strictly, and says where in it a problem lies."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal, InvalidOperation
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext

from calculations.fields import CountField, QuantityField
from calculations.method.reference import POLLUTANTS
from calculations.numbers import refuse_ambiguous_comma

from ..models.shapes import ByPollutant, Earlier, Rows, ShapedField
from ..rules import Problem
from ..rules.fields import Spec
from ..rules.uploads import check_size
from .refusal import RefusedError

MOST_DEPTH = 20
MOST_MESSAGES = 200
MOST_VALUES = 2_000_000  # each takes over 100 bytes once parsed
MOST_KEYS = 1000

_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]', re.DOTALL)
_NAMING_KEYS = ("number", "year", "mode", "document", "technology", "name", "title")


def parse_json(content: bytes) -> Any:
    """Numbers become `Decimal`s; NaN and Infinity too, for the field to refuse by name."""
    try:
        check_size(len(content))
        text = content.decode(json.detect_encoding(content))
    except ValidationError as error:
        raise RefusedError(error.messages) from None
    except UnicodeError:
        raise RefusedError(gettext("The file is not in UTF-8. Save it as UTF-8.")) from None
    if text.count(",") > MOST_VALUES:
        raise RefusedError(
            gettext("The JSON holds more than %(most)s values.") % {"most": MOST_VALUES}
        )
    _check_depth(text)
    try:
        return json.loads(
            text,
            parse_float=_number,
            parse_int=_number,
            parse_constant=Decimal,
            object_pairs_hook=_without_repeats,
        )
    except json.JSONDecodeError as error:
        raise RefusedError(
            gettext("Line %(line)s, column %(column)s: the JSON is damaged or cut short.")
            % {"line": error.lineno, "column": error.colno}
        ) from None


def _number(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:  # an exponent beyond what Decimal holds
        return Decimal("NaN")


def _check_depth(text: str) -> None:
    depth = 0
    for token in _STRING_OR_BRACKET.finditer(text):
        first = text[token.start()]
        depth += (first in "[{") - (first in "]}")
        if depth > MOST_DEPTH:
            raise RefusedError(
                gettext("The JSON is nested more than %(most)s deep.") % {"most": MOST_DEPTH}
            )


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(pairs) > MOST_KEYS:
        raise RefusedError(gettext("A record has more than %(most)s keys.") % {"most": MOST_KEYS})
    record: dict[str, Any] = {}
    for key, value in pairs:
        if key in record:
            raise RefusedError(
                gettext("The key “%(key)s” is given twice in one record.") % {"key": _shown(key)}
            )
        record[key] = value
    return record


def ambiguous_numbers(specs: Mapping[str, Spec], raw: Any) -> Iterator[Problem]:
    """A number in quotes is taken, but a file has no language to say what "1,250" means."""
    for name, given in raw.items() if isinstance(raw, dict) else ():
        spec = specs.get(name)
        spec = spec.shape if isinstance(spec, ShapedField) else spec
        if isinstance(spec, Rows | Earlier) and isinstance(given, list):
            for index, row in enumerate(given):
                yield from (
                    p.within(f"{name}.{index}") for p in ambiguous_numbers(spec.columns, row)
                )
        elif isinstance(spec, ByPollutant):
            by_pollutant = dict.fromkeys(POLLUTANTS, spec.field)
            yield from (p.within(name) for p in ambiguous_numbers(by_pollutant, given))
        elif isinstance(spec, QuantityField | CountField) and isinstance(given, str):
            try:
                refuse_ambiguous_comma(given)
            except ValidationError as error:
                yield Problem(name, error.messages[0])


def refusal(document: Any, problems: Iterable[Problem]) -> RefusedError:
    listed = list(problems)
    messages = [_message(document, problem) for problem in listed[:MOST_MESSAGES]]
    if len(listed) > MOST_MESSAGES:
        messages.append(gettext("… and %(more)s more.") % {"more": len(listed) - MOST_MESSAGES})
    return RefusedError(messages)


def _message(document: Any, problem: Problem) -> str:
    """Such as `engines[0] (number 7), years[1] (year 2025), fuel: …`."""
    places: list[str] = []
    node = document
    for step in problem.field.split(".") if problem.field else ():
        if isinstance(node, list) and step.isdecimal() and int(step) < len(node) and places:
            node = node[int(step)]
            places[-1] += f"[{step}]{_name_of(node)}"
        else:
            node = node.get(step) if isinstance(node, dict) else None
            places.append(_shown(step))
    message = _shown(problem.message, most=500)  # it may quote the value
    return f"{', '.join(places)}: {message}" if places else message


def _name_of(record: Any) -> str:
    if not isinstance(record, dict):
        return ""
    key = next((key for key in _NAMING_KEYS if isinstance(record.get(key), str | Decimal)), None)
    return f" ({key} {_shown(record[key])})" if key else ""


def _shown(value: object, most: int = 60) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in str(value)[:most])
