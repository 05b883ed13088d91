"""Carbon dioxide, for information: it is in no form."""

from decimal import Decimal

from .results import SiteResult
from .totals import known_sum


def fuel_t(result: SiteResult) -> Decimal | None:
    return known_sum(engine.fuel.total_t.value for engine in result.engines if engine.fuel)


def co2_t(result: SiteResult) -> Decimal | None:
    """Of the engines' fuel alone (order 371, secondary)."""
    burnt_t = fuel_t(result)
    return None if burnt_t is None else burnt_t * result.reference.coefficients["co2_per_t_fuel"]
