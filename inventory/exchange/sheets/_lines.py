"""A row that is taken as an engine's, with what its place in the sheet adds to its cells."""

import datetime
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from django.utils.translation import gettext

from ._periods import NamedPeriod, read_period
from .grid import Cell, Row, cell_text, shown
from .remarks import CellError
from .spelling import words

_ROMAN = {"I": "1", "II": "2", "III": "3", "IV": "4"}


@dataclass
class Line:
    row: int
    cells: Row
    number: str
    site: str = ""  # as the column of sites has it
    section: str = ""  # the subheading above it
    period: NamedPeriod = field(default_factory=NamedPeriod)  # from a subheading
    has_note: bool = False  # the period is from a note in the row instead
    adds: bool = False  # its fuel and hours are added to those of the engine's other rows
    shares: Mapping[int, int] = field(default_factory=dict)  # among how many, by column


@lru_cache(maxsize=20_000)
def likeness(number: str) -> tuple[str, ...]:
    """Excel drops the zeros of 007, and people type ДГ-1 in any case, alphabet and spacing."""
    pieces = re.findall(r"[0-9]+|[^0-9 ]+", " ".join(words(number.replace("№", " "))))
    return tuple(re.sub(r"^0+(?=[0-9])", "", piece) for piece in pieces) or (number,)


def period_in_cell(cell: Cell, key: str) -> NamedPeriod:
    """Of a column of months, quarters or periods. A day is not read here."""
    if isinstance(cell, datetime.date):
        return NamedPeriod(cell.year, (cell.month, cell.month))
    text = cell_text(cell).removesuffix(".0")
    digits = _ROMAN.get(text, text)
    if key == "quarter" and digits in _ROMAN.values():
        text = f"Q{digits}"
    elif key == "month" and (span := re.fullmatch("([0-9]{1,2})(?: ?[-–] ?([0-9]{1,2}))?", text)):
        first, last = int(span[1]), int(span[2] or span[1])
        if 1 <= first <= last <= 12:
            return NamedPeriod(None, (first, last))
    period, rest = read_period(text)
    if rest in ("год", "за год", "весь год", "year") or (
        period.year and not (rest or period.months)
    ):
        return NamedPeriod(period.year, (1, 12))
    if rest.strip(" .,()") or period.unclear or not period.months:
        message = gettext("“%(text)s” is not a month, a quarter or a date.")
        raise CellError(message % {"text": shown(cell)})
    return period
