"""Checks on a calculated tank."""

from collections.abc import Iterator, Sequence

from .findings import Finding
from .plant import OtherSourceData
from .reference import TankTables
from .results import EngineResult, OtherSourceResult
from .service import hours_in
from .tanks import field_outside_tables

_ENGINE_FUEL = "diesel"


def tank_findings(
    source: OtherSourceData, zone: int | None, tables: TankTables, year: int
) -> Iterator[Finding]:
    tank = source.tank
    if tank is None:
        return
    if zone is None:
        yield Finding("missing-climate-zone", source, "climate_zone")
    elif field := field_outside_tables(tank, zone, tables):
        yield Finding("tank-outside-tables", source, field)
    record = tank.record_for(year)
    if record is None:
        yield Finding("missing-source-figures", source, "emissions", facts={"year": year})
        return
    # A tonne of any oil product takes more than a cubic metre.
    most_t = tank.pump_m3_h * hours_in(year) / 2
    if (pumped_t := max(record.autumn_winter_t, record.spring_summer_t)) > most_t:
        facts = {"pumped_t": pumped_t, "pump": tank.pump_m3_h}
        yield Finding("tank-filling-implausible", source, "emissions", facts=facts)


def balance_findings(
    engines: Sequence[EngineResult], others: Sequence[OtherSourceResult], year: int
) -> Iterator[Finding]:
    """Where only the engines burn fuel, no tank takes more than that and what the tanks hold."""
    tanks = [(each.source, each.source.tank) for each in others if each.source.tank]
    burnt = [each.fuel.total_t.value for each in engines if each.fuel]
    if not engines or len(burnt) < len(engines) or len(tanks) < len(others):
        return
    tanks = [(source, tank) for source, tank in tanks if tank.product == _ENGINE_FUEL]
    held_m3 = sum(tank.volume_m3 * source.count for source, tank in tanks)
    for source, tank in tanks:
        record = tank.record_for(year)
        pumped_t = record.autumn_winter_t + record.spring_summer_t if record else 0
        if pumped_t > sum(burnt) + held_m3:
            facts = {"pumped_t": pumped_t, "fuel_t": sum(burnt), "held_m3": held_m3}
            yield Finding("tank-filling-above-fuel", source, "emissions", facts=facts)
