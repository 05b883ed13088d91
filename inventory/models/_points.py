"""The points of a shape on the map, kept and versioned as one value."""

import hashlib
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext

from calculations.fields import QuantityField, dump_json, load_json
from calculations.method.printing import exact
from calculations.numbers import decimal_separator, refuse_ambiguous_comma

from .base import MOST_COORDINATE_M

Points = tuple[tuple[Decimal, Decimal], ...]

MOST_POINTS = 2000
_MOST_SPELLED_OUT = 12
_COORDINATE: QuantityField = QuantityField(lowest=-MOST_COORDINATE_M, highest=MOST_COORDINATE_M)


class PointsField(models.Field[Any, Any]):
    """Pairs of east and north, stored as JSON with every digit."""

    empty_strings_allowed = False

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str, *args: Any) -> Points:
        return tuple((east, north) for east, north in load_json(value))

    def get_prep_value(self, value: Any) -> str:
        return dump_json(value)

    def to_python(self, value: Any) -> Points:
        if not isinstance(value, list | tuple):
            raise ValidationError(gettext("Expected a list of points, each as [east, north]."))
        if len(value) > MOST_POINTS:
            message = gettext("A shape can have at most %(most)s points.")
            raise ValidationError(message % {"most": MOST_POINTS})
        points = []
        for number, pair in enumerate(value, 1):
            try:
                points.append(_point(pair))
            except ValidationError as error:
                facts = {"number": number, "problem": error.messages[0]}
                raise ValidationError(gettext("Point %(number)s: %(problem)s") % facts) from None
        return tuple(points)

    def in_words(self, points: Points) -> str:
        """For a list of changes. A long list is cut, and a digest tells two such apart."""
        sign, first = decimal_separator(), points[:_MOST_SPELLED_OUT]
        text = " ".join(f"({exact(east, sign)}; {exact(north, sign)})" for east, north in first)
        if len(points) == len(first):
            return text
        whole = " ".join(exact(number, ".") for point in points for number in point)
        facts = {"count": len(points), "digest": hashlib.sha256(whole.encode()).hexdigest()[:8]}
        return f"{text} " + gettext("… (%(count)s in all, checksum %(digest)s)") % facts


def _point(pair: Any) -> tuple[Decimal, Decimal]:
    if not isinstance(pair, list | tuple) or len(pair) != 2:
        raise ValidationError(gettext("Expected two numbers, east and north."))
    for number in pair:
        if isinstance(number, str):
            refuse_ambiguous_comma(number)
    return _COORDINATE.clean(pair[0], None), _COORDINATE.clean(pair[1], None)
