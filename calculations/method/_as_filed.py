"""Sizes to the precision of order 871, clause 39. Calculations use them as entered."""

from decimal import Decimal

from .printing import rounded

_LEAST_HEIGHT_M = Decimal("2.0")


def filed_height(height_m: Decimal | None) -> Decimal | None:
    return None if height_m is None else max(rounded(height_m, 1), _LEAST_HEIGHT_M)


def filed_size(size_m: Decimal | None) -> Decimal | None:
    """Of an outlet."""
    return None if size_m is None else rounded(size_m, 2)


def filed_coordinate(length_m: Decimal | None) -> Decimal | None:
    """Also the width of an area. Adding zero keeps −0.2 from printing as −0."""
    return None if length_m is None else rounded(length_m, 0) + 0
