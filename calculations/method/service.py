"""An engine's year: its days in service and its fuel on each side of the first overhaul (ours)."""

import calendar
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from .plant import AbatementData, EngineData, OtherSourceData, YearData
from .terms import Term, term


@dataclass(frozen=True)
class Service:
    days_before_overhaul: int
    days_after_overhaul: int

    @property
    def days(self) -> int:
        return self.days_before_overhaul + self.days_after_overhaul

    @property
    def is_split(self) -> bool:
        return bool(self.days_before_overhaul and self.days_after_overhaul)

    @property
    def states(self) -> tuple[bool, ...]:
        """Whether the engine was overhauled, for each part of the year in order."""
        return (False, True) if self.is_split else (bool(self.days_after_overhaul),)


@dataclass(frozen=True)
class Fuel:
    total_t: Term
    parts_t: tuple[Term, ...]  # one for each of `Service.states`
    split_estimated: bool = False


def hours_in(year: int) -> int:
    return (366 if calendar.isleap(year) else 365) * 24


def in_service(commissioned: date | None, retired: date | None, year: int) -> bool:
    """In service on any day of the year, counting the first and the last day."""
    return (commissioned is None or commissioned.year <= year) and (
        retired is None or retired.year >= year
    )


def applies_in(record: AbatementData | OtherSourceData, year: int) -> bool:
    return (record.from_year or year) <= year <= (record.until_year or year)


def service_in(engine: EngineData, year: int) -> Service:
    """An engine counts as overhauled from the day of its first major overhaul on."""
    first = max(date(year, 1, 1), engine.commissioned or date.min)
    last = min(date(year, 12, 31), engine.retired or date.max)
    days = max((last - first).days + 1, 0)
    if not engine.overhauls:
        return Service(days, 0)
    before = min(max((min(engine.overhauls) - first).days, 0), days)
    return Service(before, days - before)


def tonnes(amount: Decimal, record: YearData) -> Term:
    if record.fuel_unit == "t":
        return term(amount)
    if record.fuel_unit == "kg":
        return term(amount) / 1000
    if record.density_kg_l is None:
        raise ValueError("fuel in litres needs a density")
    return term(amount) * record.density_kg_l / 1000


def fuel_in(record: YearData, service: Service) -> Fuel:
    total = tonnes(record.fuel, record)
    if not service.is_split:
        return Fuel(total, (total,))
    if record.fuel_before_overhaul is None:
        before = total.settled() * service.days_before_overhaul / service.days
    else:
        before = tonnes(record.fuel_before_overhaul, record)
    after = total.settled() - before.settled()
    return Fuel(total, (before, after), split_estimated=record.fuel_before_overhaul is None)
