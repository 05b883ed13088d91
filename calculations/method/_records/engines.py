"""Engines, with their years, tests, abatement and run groups."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from .._dated import Dated, Entries
from .base import Record


@dataclass(frozen=True, kw_only=True)
class RunGroupData(Record, Dated):
    NEVER_DATED = ("name",)  # engines name their group by it

    name: str
    running_at_once: int
    earlier: Entries = ()


@dataclass(frozen=True, kw_only=True)
class LoadHours:
    power_kw: Decimal
    hours: Decimal


@dataclass(frozen=True, kw_only=True)
class Period:
    """Whole months of one year, with their fuel in the unit of the year's record."""

    from_month: int
    to_month: int
    fuel: Decimal
    hours: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class RegimeData:
    """A regime beside the main one, such as test runs. Its hours and fuel are in the year's."""

    name: str
    power_kw: Decimal
    hours: Decimal
    longest_run_min: Decimal | None = None
    fuel_t: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class YearData(Record):
    year: int
    fuel: Decimal
    fuel_unit: str = "t"
    density_kg_l: Decimal | None = None
    fuel_before_overhaul: Decimal | None = None
    hours: Decimal | None = None
    hours_per_day: Decimal | None = None
    cleaning_coverage_pct: Decimal | None = None
    load_hours: tuple[LoadHours, ...] = ()
    periods: tuple[Period, ...] = ()  # `fuel` is their sum, and so is `hours` if each has its own
    regimes: tuple[RegimeData, ...] = ()


@dataclass(frozen=True, kw_only=True)
class ModeData:
    mode: int | None = None
    power_kw: Decimal
    speed_rpm: Decimal | None = None
    duration_min: Decimal | None = None
    fuel_kg_h: Decimal | None = None
    air_kg_h: Decimal | None = None
    exhaust_nm3_h: Decimal | None = None
    o2_pct: Decimal | None = None
    values: Mapping[str, Decimal]
    units: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class EmissionTestData(Record):
    kind: str  # "maker" or "measurement"
    date: datetime.date
    document: str
    cycle: str = ""
    after_cleaning: bool = False
    peak_torque_rpm: Decimal | None = None
    off_full_load_curve: bool = False  # ГОСТ 30574 4.4.2.2
    laboratory: str = ""
    procedure: str = ""
    duct_diameter_m: Decimal | None = None
    gas_velocity_m_s: Decimal | None = None
    gas_flow_m3_s: Decimal | None = None
    gas_temp_c: Decimal | None = None
    gas_pressure_kpa: Decimal | None = None
    water_vapour_g_m3: Decimal | None = None
    units: Mapping[str, str]
    modes: tuple[ModeData, ...]

    def unit(self, mode: ModeData, pollutant: str) -> str:
        return mode.units.get(pollutant) or self.units.get(pollutant, "")


@dataclass(frozen=True, kw_only=True)
class AbatementData(Record):
    technology: str
    name: str = ""
    inventory_number: str = ""
    from_year: int | None = None
    until_year: int | None = None
    protocol: str = ""
    built_in: bool = False  # part of the engine, and so no cleaning unit (order 871, clause 20)
    efficiency_pct: Mapping[str, Decimal]
    design_efficiency_pct: Mapping[str, Decimal] = field(default_factory=dict)
    design_coverage_pct: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class EngineData(Record, Dated):
    number: str
    name: str = ""
    model: str = ""
    use: str = ""
    workshop_number: str = ""
    workshop: str = ""
    section_number: str = ""
    section: str = ""
    stack: str = ""
    rated_power_kw: Decimal
    operating_power_kw: Decimal | None = None
    speed_rpm: Decimal | None = None
    cylinders: int | None = None
    group: str = ""
    group_reason: str = ""
    foreign_reduction: bool = False
    foreign_basis: str = ""
    specific_fuel_g_kwh: Decimal | None = None
    exhaust_temp_c: Decimal | None = None
    exhaust_flow_m3_s: Decimal | None = None
    run_group: str = ""
    longest_run_min: Decimal | None = None
    commissioned: datetime.date | None = None
    retired: datetime.date | None = None
    brought_from: str = ""  # where it worked before it was commissioned here
    overhauls: tuple[datetime.date, ...] = ()
    years: tuple[YearData, ...] = ()
    tests: tuple[EmissionTestData, ...] = ()
    abatement: tuple[AbatementData, ...] = ()
    earlier: Entries = ()

    @property
    def power_kw(self) -> Decimal:
        """P of clause 4.3.1: the operating power, or the rated where none is documented."""
        return self.rated_power_kw if self.operating_power_kw is None else self.operating_power_kw

    def record_for(self, year: int) -> YearData | None:
        return next((record for record in self.years if record.year == year), None)
