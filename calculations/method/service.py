"""An engine's year: its days in service and its fuel on each side of the first overhaul (ours)."""

import calendar
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal

from .plant import AbatementData, EngineData, OtherSourceData, Period, YearData
from .terms import Term, added, term


@dataclass(frozen=True)
class Service:
    days_before_overhaul: int
    days_after_overhaul: int
    first_day: date = field(default=date.min, compare=False)

    @property
    def days(self) -> int:
        return self.days_before_overhaul + self.days_after_overhaul

    @property
    def months(self) -> range:
        last_day = self.first_day + timedelta(self.days - 1)
        return range(self.first_day.month, last_day.month + 1) if self.days else range(0)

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
        return Service(days, 0, first)
    before = min(max((min(engine.overhauls) - first).days, 0), days)
    return Service(before, days - before, first)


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
    estimated = False
    if record.fuel_before_overhaul is not None:
        before = tonnes(record.fuel_before_overhaul, record)
    elif record.periods:
        before, estimated = _before_by_periods(record, service)
    else:
        before, estimated = total.settled() * service.days_before_overhaul / service.days, True
    return Fuel(total, (before, total.settled() - before.settled()), estimated)


def _before_by_periods(record: YearData, service: Service) -> tuple[Term, bool]:
    """The fuel before the overhaul, and whether more than a month's was divided by days."""
    overhaul = service.first_day + timedelta(service.days_before_overhaul)
    parts, estimated = [], False
    for period in record.periods:
        start, end = _days_of(period, record.year)
        fuel_t = tonnes(period.fuel, record).settled()
        if end <= overhaul:
            parts.append(fuel_t)
        elif start < overhaul:
            start = max(start, service.first_day)
            end = min(end, service.first_day + timedelta(service.days))
            parts.append(fuel_t * (overhaul - start).days / (end - start).days)
            estimated = bool(period.fuel) and period.to_month > period.from_month
    return added(parts or [0]), estimated


def _days_of(period: Period, year: int) -> tuple[date, date]:
    """Its first day, and the day after its last."""
    last = date(year, period.to_month, calendar.monthrange(year, period.to_month)[1])
    return date(year, period.from_month, 1), last + timedelta(1)
