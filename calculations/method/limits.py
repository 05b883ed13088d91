"""What a weighted result is shown beside: the limit and the table factor. For information only."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from .averages import table_factors
from .cycles import weighted_g_kwh
from .groups import choose_group
from .plant import EmissionTestData, EngineData
from .reference import CycleData, EditionData, LimitData, Reference
from .service import Service
from .terms import Term, term


@dataclass(frozen=True, slots=True)
class TableFactor:
    group: str
    table: int
    g_kwh: Term  # with the foreign divisor, where the engine has it


@dataclass(frozen=True, slots=True)
class Comparison:
    pollutant: str
    g_kwh: Term
    limit_g_kwh: Decimal | None
    factor: TableFactor

    @property
    def over_limit(self) -> bool:
        return self.limit_g_kwh is not None and self.g_kwh.value > self.limit_g_kwh

    @property
    def pct_of_factor(self) -> Decimal | None:
        factor = self.factor.g_kwh.value
        return 100 * self.g_kwh.value / factor if factor else None


def limit_g_kwh(
    limits: Iterable[LimitData],
    cycle_code: str,
    pollutant: str,
    rated_rpm: Decimal | None,
    overhauled: bool,
) -> Decimal | None:
    """ГОСТ Р 51249-99 (secondary). None where there is no limit, or it needs an unknown speed."""
    for limit in limits:
        if cycle_code in limit.cycles and limit.pollutant == pollutant and _fits(limit, rated_rpm):
            g_kwh = limit.g_kwh
            if limit.speed_exponent and rated_rpm:
                g_kwh *= rated_rpm**limit.speed_exponent
            return g_kwh * limit.overhauled_multiplier if overhauled else g_kwh
    return None


def _fits(limit: LimitData, rated_rpm: Decimal | None) -> bool:
    if rated_rpm is None:
        return not (limit.speed_exponent or limit.over_rpm or limit.up_to_rpm)
    return (limit.over_rpm or 0) < rated_rpm <= (limit.up_to_rpm or rated_rpm)


def overhauled_by(engine: EngineData, test: EmissionTestData) -> bool:
    return any(day <= test.date for day in engine.overhauls)


def table_factor(
    engine: EngineData, edition: EditionData, pollutant: str, overhauled: bool
) -> TableFactor:
    group = choose_group(
        edition, engine.rated_power_kw, engine.speed_rpm, engine.cylinders, engine.group
    ).group
    day = Service(0, 1) if overhauled else Service(1, 0)
    factors = table_factors(edition, group, pollutant, day, engine.foreign_reduction)
    [(table, g_kwh)] = factors.g_kwh.items()
    reduced = term(g_kwh) / factors.divisor if factors.divisor else term(g_kwh)
    return TableFactor(group, table, reduced)


def compare(
    engine: EngineData, test: EmissionTestData, cycle: CycleData, reference: Reference
) -> list[Comparison]:
    """Each weighted result, against what held for the engine on the day of the test."""
    overhauled = overhauled_by(engine, test)
    return [
        Comparison(
            pollutant,
            g_kwh,
            limit_g_kwh(reference.limits, cycle.code, pollutant, engine.speed_rpm, overhauled),
            table_factor(engine, reference.edition, pollutant, overhauled),
        )
        for pollutant, g_kwh in weighted_g_kwh(test, cycle).items()
    ]
