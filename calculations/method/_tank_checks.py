"""Checks on a calculated tank."""

from collections.abc import Iterator

from .findings import Finding
from .plant import OtherSourceData
from .reference import TankTables
from .service import hours_in
from .tanks import field_outside_tables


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
