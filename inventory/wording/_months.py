"""Months by name."""

from collections.abc import Iterable

from django.utils.dates import MONTHS

from calculations.numbers import in_russian


def months_text(months: Iterable[int]) -> str:
    """One month, or the first and the last of a period."""
    return "–".join(str(MONTHS[month]) for month in dict.fromkeys(months))


def months_in_a_sentence(*months: int) -> str:
    text = months_text(months)
    return text.lower() if in_russian() else text
