"""A list of points as people type it, or paste it from Excel or a cadastral extract."""

import hashlib
import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext

from calculations.form_fields import NumberField
from calculations.method.printing import exact
from calculations.numbers import decimal_separator

from ..models._points import MOST_POINTS

_AXIS_HEADING = re.compile(r"(?:координата\s+)?([xyхуXYХУ])(?:\W.*)?", re.IGNORECASE)
_AXES = {"x": 0, "х": 0, "y": 1, "у": 1}  # Latin and Cyrillic
_POINT_NAME = re.compile(r"[^\W\d_]{0,3}\.?[0-9]+[.)]?")
_GROUP_OF_THOUSANDS = re.compile(r"0[0-9]{2}(?:[.,][0-9]*)?")
_NUMBER = NumberField()

_Line = tuple[int, list[str]]


class _Points(tuple[tuple[Decimal, Decimal], ...]):
    def __str__(self) -> str:
        """What the conflict guard compares: short, and alike in either order of the axes."""
        text = " ".join(exact(number, ".") for point in self for number in point)
        return text and hashlib.sha256(text.encode()).hexdigest()[:16]


class PointsTextField(forms.Field):
    """One point to a line, X first. Its value has east first, whichever way X points."""

    widget = forms.Textarea({"rows": 5, "spellcheck": "false", "autocomplete": "off"})

    def __init__(self, *, x_is_north: bool, points: Sequence[Any] = (), **kwargs: Any):
        super().__init__(initial=_Points(points), **kwargs)
        self._step = -1 if x_is_north else 1

    def prepare_value(self, value: Any) -> Any:
        return points_text(value, self._step == -1) if isinstance(value, tuple) else value

    def to_python(self, value: Any) -> _Points:
        return _Points(pair[:: self._step] for pair in read_pairs(value or ""))


def points_text(points: Sequence[tuple[Decimal, Decimal]], x_is_north: bool) -> str:
    pairs = (point[::-1] if x_is_north else point for point in points)
    return "\n".join("; ".join(exact(n, decimal_separator()) for n in pair) for pair in pairs)


def read_pairs(text: str) -> list[Any]:
    """Each line's X and Y. A line that could be read two ways is refused."""
    lines = [
        (n, cells) for n, line in enumerate(text.splitlines(), 1) if any(cells := _cells(line))
    ]
    if len(lines) > MOST_POINTS + 1:
        message = gettext("A shape can have at most %(most)s points.")
        raise ValidationError(message % {"most": MOST_POINTS})
    columns, width = _headed_columns(lines[0][1]) if lines else None, 2
    if columns:
        width = len(lines.pop(0)[1])
    columns = columns or (0, 1)
    if width == 2 and _are_named(lines):
        lines = [(number, cells[1:]) for number, cells in lines]
    return [_pair(line, columns, width) for line in lines]


def _cells(line: str) -> list[str]:
    """A no-break space is never between cells: Excel puts it between thousands."""
    if re.search(r"[\t;]", line):
        return [cell.strip() for cell in re.split(r"[\t;]", line)]
    line = line.strip()
    if re.fullmatch(r"[^ ,]*\.[^ ,]*,[^ ,]*\.[^ ,]*", line):  # 10.5,20.5
        return line.split(",")
    return re.split(r",? +", line)


def _headed_columns(cells: Sequence[str]) -> tuple[int, int] | None:
    """Where X and Y stand, if these are headings."""
    matches = (_AXIS_HEADING.fullmatch(cell) for cell in cells)
    found = [(_AXES[match[1].lower()], index) for index, match in enumerate(matches) if match]
    if sorted(axis for axis, _ in found) != [0, 1] or any(
        re.search(r"\d", cells[i]) for _, i in found
    ):
        return None
    return dict(found)[0], dict(found)[1]


def _are_named(lines: Sequence[_Line]) -> bool:
    """Whether the first of three columns counts the points, rather than being a coordinate."""
    if len(lines) < 2 or any(len(cells) < 3 or not cells[2] for _, cells in lines):
        return False
    names = [cells[0].rstrip(".)") for _, cells in lines]
    if not all(_POINT_NAME.fullmatch(name) and len(name) < 10 for name in names):
        return False
    if not all(name.isdecimal() for name in names):
        return True
    if any(_GROUP_OF_THOUSANDS.fullmatch(cells[1]) for _, cells in lines):
        return False
    if len(names) > 2 and names[-1] == names[0]:  # an extract ends where it began
        names.pop()
    return all(int(after) == int(before) + 1 for before, after in pairwise(names))


def _pair(line: _Line, columns: tuple[int, int], width: int) -> tuple[Decimal, Decimal]:
    number, cells = line
    try:
        if len(cells) < width or any(cells[width:]) or not all(cells[column] for column in columns):
            raise ValidationError(
                gettext("Expected X and Y with a semicolon between them, such as 120.5; 80.")
            )
        return _NUMBER.to_python(cells[columns[0]]), _NUMBER.to_python(cells[columns[1]])
    except ValidationError as error:
        facts = {"line": number, "problem": error.messages[0]}
        raise ValidationError(gettext("Line %(line)s: %(problem)s") % facts) from None
