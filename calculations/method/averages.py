"""Emissions from the average factors of tables 1–4 (ГОСТ Р 56163 4.3)."""

from dataclasses import dataclass
from decimal import Decimal

from .reference import EditionData
from .service import Fuel, Service
from .terms import Term, added, largest, term

_PEAK_TABLE = {False: 1, True: 2}
_ANNUAL_TABLE = {False: 3, True: 4}


@dataclass(frozen=True, slots=True)
class TableFactors:
    """One pollutant's factors, by table: two of each in the year of the first overhaul."""

    g_kwh: dict[int, Decimal]
    g_kg: dict[int, Decimal]
    divisor: Decimal | None  # 4.3.3


def table_factors(
    edition: EditionData, group: str, pollutant: str, service: Service, foreign: bool
) -> TableFactors:
    def read(tables: dict[bool, int]) -> dict[int, Decimal]:
        return {tables[s]: edition.factors[tables[s]][group][pollutant] for s in service.states}

    divisor = edition.foreign_divisors[pollutant]
    return TableFactors(
        read(_PEAK_TABLE), read(_ANNUAL_TABLE), divisor if foreign and divisor != 1 else None
    )


def peak_g_s(factors: TableFactors, power_kw: Decimal) -> Term:
    """M = e·P/3600 (4.3.1); in the year of the overhaul, with the larger e (ours)."""
    return _reduced(largest(factors.g_kwh.values()) * power_kw / 3600, factors)


def annual_t(factors: TableFactors, fuel: Fuel) -> Term:
    """W = q·G/1000 (4.3.2); in the year of the overhaul, each q with its own fuel (ours)."""
    parts = zip(factors.g_kg.values(), fuel.parts_t, strict=True)
    return _reduced(added(term(q) * fuel_t.value for q, fuel_t in parts) / 1000, factors)


def _reduced(mass: Term, factors: TableFactors) -> Term:
    return mass if factors.divisor is None else mass / factors.divisor
