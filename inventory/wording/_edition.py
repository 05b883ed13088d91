"""What may truthfully be said of an edition: what it is called, and how it differs."""

import csv
from collections.abc import Collection, Iterator
from decimal import Decimal
from functools import cache
from typing import Any

from django.conf import settings
from django.utils.translation import gettext

from calculations.fields import load_json
from calculations.method.reference import GROUPS, POLLUTANTS, EditionData, GroupBounds

from .figures import operand
from .groups import bounds_text


@cache
def shipped_details() -> dict[str, Any]:
    details: dict[str, Any] = load_json(
        (settings.FIXTURES_DIR / "edition.json").read_text(encoding="utf-8")
    )
    return details


@cache
def _shipped_factors() -> list[dict[str, str]]:
    with (settings.FIXTURES_DIR / "factors.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def edition_title(edition: EditionData) -> str:
    return f"{edition.name} «{edition.title}»" if edition.title else edition.name


def departures(
    edition: EditionData, groups: Collection[str] = GROUPS
) -> Iterator[tuple[str, str, str]]:
    """Each value that is not the shipped standard's: what it is, the standard's and its own."""
    shipped = shipped_details()
    for row in _shipped_factors():
        for pollutant in POLLUTANTS if row["group"] in groups else ():
            own = edition.factors[int(row["table"])][row["group"]][pollutant]
            if own != (standard := Decimal(row[pollutant])):
                label = gettext("Table %(table)s, group %(group)s, %(pollutant)s")
                yield label % {**row, "pollutant": pollutant}, operand(standard), operand(own)
    for pollutant, standard in shipped["foreign_divisors"].items():
        if (own := edition.foreign_divisors[pollutant]) != standard:
            yield f"{gettext('Foreign divisor')}, {pollutant}", operand(standard), operand(own)
    for bounds in edition.group_bounds:
        standard_bounds = GroupBounds(group=bounds.group, **shipped["group_bounds"][bounds.group])
        if bounds != standard_bounds:
            label = f"{gettext('Group')} {bounds.group}"
            yield label, bounds_text(standard_bounds), bounds_text(bounds)


def is_as_shipped(edition: EditionData) -> bool:
    return next(departures(edition), None) is None
