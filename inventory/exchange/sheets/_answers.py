"""Answers as text: typed for a command, or saved in a file from the preview."""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext

from ...rules import clean_fields
from ...rules.fields import not_one_of
from ..json_input import parse_json
from ..refusal import RefusedError
from .choices import Choices
from .columns import COLUMNS
from .grid import MOST_HEADING_ROWS, MOST_ROWS, shown

Remembered = Mapping[str, Mapping[str, str]]

FORMAT = "diesel-inventory-answers/1"
# Fields of `Choices` for a whole file. Those with no options take what their column would.
OF_WHOLE_FILE: dict[str, tuple[str, ...]] = {
    "year": (),
    "density_kg_l": (),
    "decimal_sign": (",", "."),
    "date_order": ("dmy", "mdy"),
    "day_of_bare_year": ("first", "last"),
    "latin_b": ("Б", "В"),
}
_SPAN = re.compile(r"([0-9]{1,7})(?:[-–]([0-9]{1,7}))?")


def row_numbers(text: str) -> set[int] | None:
    """“5, 8-10” as its rows; None if it is not such a list."""
    rows: set[int] = set()
    for piece in filter(None, re.split(r"[,;\s]+", re.sub(r" *([-–]) *", r"\1", text))):
        if not (span := _SPAN.fullmatch(piece)):
            return None
        own = range(int(span[1]), int(span[2] or span[1]) + 1)
        if not own or len(rows) + len(own) > MOST_ROWS + MOST_HEADING_ROWS:
            return None
        rows.update(own)
    return rows


def _cleaned(name: str, text: str) -> Any:
    if options := OF_WHOLE_FILE[name]:
        if text not in options:
            raise RefusedError(f"{name}: {not_one_of(text, options)}")
        return text
    values, problems = clean_fields({name: COLUMNS[name].field}, {name: text})
    if problems:
        raise RefusedError(f"{name}: {problems[0].message}")
    return values.get(name)


def with_typed(choices: Choices, typed: Iterable[str]) -> Choices:
    """Each is NAME=VALUE."""
    answers = {name.strip(): value.strip() for name, _, value in (t.partition("=") for t in typed)}
    of_file = {name: _cleaned(name, answers.pop(name)) for name in OF_WHOLE_FILE if name in answers}
    return replace(choices, answers=answers, **of_file)


def with_recalled(choices: Choices, remembered: Mapping[str, str]) -> Choices:
    """The year is this file's alone, and is never remembered."""
    recalled = {
        name: _cleaned(name, remembered[name])
        for name in OF_WHOLE_FILE
        if name != "year" and remembered.get(name) and not getattr(choices, name)
    }
    return replace(choices, **recalled)


def write_answers(remembered: Remembered) -> bytes:
    document = {"format": FORMAT, "layouts": remembered}
    return (json.dumps(document, ensure_ascii=False, indent=1) + "\n").encode(errors="replace")


def read_answers(content: bytes, name: str) -> Remembered:
    try:
        document = parse_json(content)
    except RefusedError:
        document = None
    is_ours = isinstance(document, dict) and document.get("format") == FORMAT
    layouts = document.get("layouts") if is_ours else None
    if not isinstance(layouts, dict) or not all(
        isinstance(answers, dict) and all(isinstance(each, str) for each in answers.values())
        for answers in layouts.values()
    ):
        message = gettext("“%(name)s” is not a file of answers, as the import preview saves them.")
        raise RefusedError(message % {"name": shown(name)})
    return layouts
