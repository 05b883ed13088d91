"""A year's masses spread over its months (ours).

An engine's follow its fuel. Those of other sources are known only by the year, and spread evenly.
"""

from collections.abc import Callable
from datetime import date
from decimal import Decimal

from ._charges import Masses
from .plant import EngineData
from .results import EngineResult, SiteResult, Unit
from .service import service_in
from .totals import ZERO, known_sum

_MONTHS = 12
_QUARTER = 3


def months_entered(engine: EngineResult) -> set[int]:
    periods = engine.record.periods if engine.record else ()
    return {month for each in periods for month in range(each.from_month, each.to_month + 1)}


def is_up_to_date(engine: EngineData, year: int, today: date) -> bool:
    """Its log has every month that has ended; or every quarter, if that is how it is kept."""
    record = engine.record_for(year)
    periods = record.periods if record else ()
    by_quarter = all(each.to_month - each.from_month + 1 == _QUARTER for each in periods)
    running = today.month - (today.month - 1) % _QUARTER if by_quarter else today.month
    return all(
        (year, month) >= (today.year, running)
        or any(each.from_month <= month <= each.to_month for each in periods)
        for month in service_in(engine, year).months
    )


def masses_until(result: SiteResult, month: int) -> Masses | None:
    """From January to the end of `month`. None unless the records tell that for every unit."""

    def share(unit: Unit) -> Decimal | None:
        if unit.engine:
            return _fuel_share(unit.engine, month)
        return Decimal(month) / _MONTHS if unit.has_annual_mass else None

    if any(share(unit) is None for _, unit in result.units):
        return None
    return _scaled(result, share)


def _fuel_share(engine: EngineResult, month: int) -> Decimal | None:
    record = engine.record
    served = {each for each in engine.service.months if each <= month}
    if not served or (record and not record.periods and not record.fuel):
        return ZERO
    if record is None or not served <= months_entered(engine):
        return None
    if any(each.from_month <= month < each.to_month and each.fuel for each in record.periods):
        return None
    fuel = sum((each.fuel for each in record.periods if each.to_month <= month), ZERO)
    return fuel / record.fuel if record.fuel else ZERO


def masses_on_course(result: SiteResult) -> Masses:
    """The whole year, if each engine's months still to come are like those entered."""

    def growth(unit: Unit) -> Decimal:
        served = set(unit.engine.service.months) if unit.engine else set()
        entered = months_entered(unit.engine) & served if unit.engine else set()
        return Decimal(len(served)) / len(entered) if entered else Decimal(1)

    return _scaled(result, growth)


def _scaled(result: SiteResult, factor_of: Callable[[Unit], Decimal | None]) -> Masses:
    masses = []
    for source in result.stationary_sources:
        units = [(unit, factor_of(unit)) for unit in source.units]
        masses.append(
            {
                code: known_sum(_times(unit, code, factor) for unit, factor in units)
                for code in source.substances
            }
        )
    return masses


def _times(unit: Unit, code: str, factor: Decimal | None) -> Decimal | None:
    mass_t = unit.substances[code].t_yr
    if factor == 0:
        return ZERO
    return None if mass_t is None or factor is None else mass_t * factor
