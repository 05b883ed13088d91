"""Months by name."""

from collections.abc import Iterable, Iterator

from django.utils.dates import MONTHS
from django.utils.text import capfirst
from django.utils.translation import gettext

from calculations.method.plant import Period
from calculations.numbers import in_russian

from .figures import exact


def months_text(months: Iterable[int]) -> str:
    """One month, or the first and the last of a period."""
    return "–".join(str(MONTHS[month]) for month in dict.fromkeys(months))


def months_in_a_sentence(*months: int) -> str:
    text = months_text(months)
    return text.lower() if in_russian() else text


def period_cells(periods: Iterable[Period]) -> Iterator[tuple[str, str]]:
    """For a list of changes: by month, since a new month shifts the positions of the others."""
    for each in periods:
        name = capfirst(months_text((each.from_month, each.to_month)).lower())
        yield name, exact(each.fuel)
        if each.hours is not None:
            yield gettext("%(months)s, hours") % {"months": name}, exact(each.hours)
