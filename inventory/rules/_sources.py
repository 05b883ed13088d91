"""Rules for the numbers of sources, and for tanks."""

from collections.abc import Container, Iterator

from django.utils.translation import gettext

from calculations.method.plant import OtherSourceData, TankData
from calculations.method.reference import Reference
from calculations.method.tanks import field_outside_tables

from .fields import not_one_of
from .problem import Problem


def number_clash(
    number: str, *, stacks: Container[str] = (), other_sources: Container[str] = ()
) -> str:
    """Stacks and other sources share one series, which no constraint of the database can keep."""
    if number in stacks:
        message = gettext("A stack on this site already has the number %(number)s.")
    elif number in other_sources:
        message = gettext("Another source on this site already has the number %(number)s.")
    else:
        return ""
    return message % {"number": number}


def tank_problems(
    tank: TankData, reference: Reference, zone: int | None = None
) -> Iterator[Problem]:
    if tank.product not in reference.tanks.products:
        yield Problem("product", not_one_of(tank.product, reference.tanks.products))
    elif field := field_outside_tables(tank, zone, reference.tanks):
        yield Problem(field, _outside_tables(field))


def _outside_tables(field: str) -> str:
    if field == "volume_m3":
        return gettext(
            "The table of losses in storage has no row for so large a tank of this construction. "
            "Give the volume of one tank, in m³. If it is right, add the tank as another source "
            "and enter its emissions by hand."
        )
    return gettext(
        "The tank tables have no row for this product, mode and climatic zone. Ask an "
        "administrator to add it."
    )


def tank_source_problems(source: OtherSourceData) -> Iterator[Problem]:
    if source.tank and source.emissions:
        yield Problem("emissions", gettext("A tank's emissions are calculated. Leave these out."))
    if source.tank and source.kind == "mobile":
        yield Problem("kind", gettext("A tank is an organised or an unorganised source."))
