"""A site's inputs, frozen for one calculation.

Field names are the keys of the site file and the fields of the models. Issued reports keep these
objects as JSON, so a new field needs a default and no field may be renamed.
"""

import datetime
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from ._dated import Dated, Entries, as_in


@dataclass(frozen=True, kw_only=True)
class Record:
    # The stored row, so that a finding can link to it. None for data read from a file.
    id: int | None = field(default=None, compare=False)


@dataclass(frozen=True, kw_only=True)
class OrganisationData(Record):
    name: str
    short_name: str = ""
    inn: str = ""
    kpp: str = ""
    ogrn: str = ""
    okpo: str = ""
    okved: str = ""
    address: str = ""
    head_position: str = ""
    head_name: str = ""
    legal_form: str = ""
    location: str = ""  # where it is registered, if the address does not say
    identity_document: str = ""  # of a sole trader, whose `address` is their residence
    # None to judge by its sites. Loading a site of category IV settles it where another is not.
    only_category_iv: bool | None = None
    small_business: bool = False
    first_year: int | None = None  # of its business
    advance_way: str = ""  # "last-year", "permits" or "actual"

    @property
    def is_sole_trader(self) -> bool:
        return len(self.ogrn) == 15 or (not self.ogrn and len(self.inn) == 12)


@dataclass(frozen=True, kw_only=True)
class SeasonData:
    name: str
    from_month: int
    to_month: int  # before `from_month` for a season that runs over the new year


@dataclass(frozen=True, kw_only=True)
class SiteData(Record, Dated):
    NEVER_DATED = ("climate_zone", "freed_numbers")

    name: str
    code: str = ""
    category: str = ""
    address: str = ""
    town: str = ""
    oktmo: str = ""
    activity: str = ""
    surroundings: str = ""
    protection_zone: str = ""
    responsible: str = ""
    developer: str = ""  # empty when the organisation writes the report itself
    preparers: str = ""  # one person a line
    protected_territory: bool = False
    no2_share: Decimal | None = None
    flow_convention: str = "physical"
    edition: str = ""  # empty for the default edition
    climate_zone: int | None = None  # of the method for tanks
    freed_numbers: str = ""  # of sources that are gone
    numbering_scheme: str = ""
    seasons: tuple[SeasonData, ...] = ()  # empty unless the site works by season
    earlier: Entries = ()


@dataclass(frozen=True, kw_only=True)
class StackData(Record, Dated):
    number: str
    name: str = ""
    height_m: Decimal | None = None
    diameter_m: Decimal | None = None
    x_m: Decimal | None = None
    y_m: Decimal | None = None
    mouth_length_m: Decimal | None = None  # of a rectangular outlet, which has no diameter
    mouth_width_m: Decimal | None = None
    tilt_deg: Decimal | None = None  # of the outlet's axis from the vertical
    azimuth_deg: Decimal | None = None
    earlier: Entries = ()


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


@dataclass(frozen=True, kw_only=True)
class SourceEmissionData(Record):
    year: int
    substance: str
    g_s: Decimal
    t_yr: Decimal


@dataclass(frozen=True, kw_only=True)
class TankYearData(Record):
    """Tonnes pumped into the whole group of like tanks."""

    year: int
    autumn_winter_t: Decimal
    spring_summer_t: Decimal


@dataclass(frozen=True, kw_only=True)
class TankData(Record, Dated):
    product: str
    construction: str  # "vertical", "horizontal" or "buried"
    volume_m3: Decimal  # of one tank
    pump_m3_h: Decimal
    mode: str = "measuring"  # or "buffer"
    category: str = "А"
    years: tuple[TankYearData, ...] = ()
    earlier: Entries = ()

    def record_for(self, year: int) -> TankYearData | None:
        return next((record for record in self.years if record.year == year), None)


@dataclass(frozen=True, kw_only=True)
class OtherSourceData(Record, Dated):
    """A boiler, vehicle or the like with `emissions` found elsewhere, or `count` like tanks."""

    kind: str  # "organised", "unorganised" or "mobile"
    number: str
    name: str
    method: str = ""
    workshop_number: str = ""
    workshop: str = ""
    from_year: int | None = None
    until_year: int | None = None
    count: int = 1
    hours: Decimal | None = None
    hours_per_day: Decimal | None = None
    height_m: Decimal | None = None
    diameter_m: Decimal | None = None
    x_m: Decimal | None = None
    y_m: Decimal | None = None
    x2_m: Decimal | None = None
    y2_m: Decimal | None = None
    width_m: Decimal | None = None
    flow_m3_s: Decimal | None = None
    temp_c: Decimal | None = None
    speed_km_h: Decimal | None = None
    fuel_kind: str = ""
    season_hours: Decimal | None = None
    mouth_length_m: Decimal | None = None  # of a rectangular outlet, which has no diameter
    mouth_width_m: Decimal | None = None
    tilt_deg: Decimal | None = None  # of the outlet's axis from the vertical
    azimuth_deg: Decimal | None = None
    calculation_ground: str = ""  # why an organised source is not measured
    use: str = ""  # "energy" if it burns fuel for power or heat, or "other"
    emissions: tuple[SourceEmissionData, ...] = ()
    tank: TankData | None = None
    earlier: Entries = ()


@dataclass(frozen=True, kw_only=True)
class AcceptanceData:
    """Why a warning may stand."""

    key: str
    reason: str
    author: str = ""


@dataclass(frozen=True, kw_only=True)
class ReportDetailsData(Record):
    year: int
    approval_date: datetime.date | None = None
    previous_inventory: str = ""
    decision: str = ""
    output: str = ""
    air_measures: str = ""
    circumstance: str = ""  # a ground for correcting that the data cannot show
    circumstance_date: datetime.date | None = None
    accepted: tuple[AcceptanceData, ...] = ()


@dataclass(frozen=True, kw_only=True)
class PermitData(Record):
    """A permitted mass. It holds to `until_year`, or until a later `from_year` replaces it."""

    substance: str
    from_year: int
    t_yr: Decimal
    source: str = ""  # empty for the whole site
    g_s: Decimal | None = None
    temporary_t_yr: Decimal | None = None  # ВРВ: the whole amount, not the part above `t_yr`
    until_year: int | None = None


@dataclass(frozen=True, kw_only=True)
class CostData:
    """Spent on reducing a substance's emission, and so deducted from its fee."""

    substance: str
    rub: Decimal


@dataclass(frozen=True, kw_only=True)
class MeasureData:
    """A row of section 4 of form 2-ТП."""

    equipment: str
    name: str
    group: int
    within_the_year: int  # 1 if it was begun and finished in the year, else 0
    spent_thousand_rub: Decimal | None = None
    spent_before_thousand_rub: Decimal | None = None
    expected_t: Decimal
    achieved_t: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class YearlyDetailsData(Record):
    year: int
    advance_1_rub: Decimal | None = None
    advance_2_rub: Decimal | None = None
    advance_3_rub: Decimal | None = None
    carried_over_rub: Decimal | None = None
    costs: tuple[CostData, ...] = ()
    measures: tuple[MeasureData, ...] = ()


@dataclass(frozen=True, kw_only=True)
class AttachmentData(Record):
    title: str
    year: int | None = None  # None: appended to every year's report
    kind: str = ""  # "accreditation", "protocol" or neither
    file: str  # the SHA-256 of a PDF


@dataclass(frozen=True, kw_only=True)
class SitePlanData(Record):
    """An image under the map, placed by its lower left corner and its width on the ground."""

    left_m: Decimal
    bottom_m: Decimal
    width_m: Decimal
    rotation_deg: Decimal | None = None  # anticlockwise, around that corner
    file: str  # the SHA-256 of a PNG or JPEG


@dataclass(frozen=True, kw_only=True)
class MapShapeData(Record):
    """`geometry.outlines` says where it runs, whether it has points or a distance."""

    kind: str  # "boundary", "building", "zone", "housing", "special", "route" or "parking"
    name: str = ""
    points: tuple[tuple[Decimal, Decimal], ...] = ()  # east and north, m
    distance_m: Decimal | None = None  # of a zone from the boundary, in place of points


@dataclass(frozen=True, kw_only=True)
class MapData(Record):
    system: str = ""
    tie: str = ""
    x_is_north: bool = False  # how coordinates are typed and printed; all are kept east first
    shapes: tuple[MapShapeData, ...] = ()


@dataclass(frozen=True, kw_only=True)
class ClimateData(Record):
    a: Decimal  # the stratification coefficient
    terrain: Decimal = Decimal(1)
    summer_c: Decimal
    winter_c: Decimal
    wind_max_m_s: Decimal
    wind_rose_pct: tuple[Decimal, ...] = ()  # eight, from north clockwise, or none
    basis: str = ""
    grid_reach_m: Decimal | None = None
    grid_step_m: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class ReceptorData(Record):
    number: str
    kind: str  # "boundary", "zone", "housing" or "special"
    name: str = ""
    x_m: Decimal
    y_m: Decimal


@dataclass(frozen=True, kw_only=True)
class BackgroundData(Record):
    substance: str
    mg_m3: Decimal | None = None
    annual_mg_m3: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class Plant:
    """One site with everything in it."""

    organisation: OrganisationData | None = None
    site: SiteData
    stacks: tuple[StackData, ...] = ()
    run_groups: tuple[RunGroupData, ...] = ()
    engines: tuple[EngineData, ...] = ()
    other_sources: tuple[OtherSourceData, ...] = ()
    reports: tuple[ReportDetailsData, ...] = ()
    permits: tuple[PermitData, ...] = ()
    attachments: tuple[AttachmentData, ...] = ()
    plan: SitePlanData | None = None
    map: MapData | None = None
    # For the dispersion alone.
    climate: ClimateData | None = None
    receptors: tuple[ReceptorData, ...] = ()
    background: tuple[BackgroundData, ...] = ()
    yearly: tuple[YearlyDetailsData, ...] = ()

    def details_for(self, year: int) -> ReportDetailsData:
        return next((r for r in self.reports if r.year == year), ReportDetailsData(year=year))

    def yearly_details(self, year: int) -> YearlyDetailsData:
        return next((r for r in self.yearly if r.year == year), YearlyDetailsData(year=year))

    def as_in(self, year: int) -> "Plant":
        """With the values that held in the year."""
        return self.with_dated_records(lambda record: as_in(record, year))

    def with_dated_records(self, change: Callable[[Any], Any]) -> "Plant":
        """With each record that can have earlier values passed through `change`."""
        lists: dict[str, Any] = {
            name: tuple(map(change, getattr(self, name)))
            for name in ("stacks", "run_groups", "engines", "other_sources")
        }
        lists["other_sources"] = tuple(
            replace(source, tank=change(source.tank)) if source.tank else source
            for source in lists["other_sources"]
        )
        return replace(self, site=change(self.site), **lists)

    def dated_records(self) -> list[Any]:
        sources = (*self.stacks, *self.other_sources, *self._tanks())
        return [self.site, *self.run_groups, *self.engines, *sources]

    def years_with_data(self) -> set[int]:
        years = {record.year for engine in self.engines for record in engine.years}
        years |= {record.year for source in self.other_sources for record in source.emissions}
        return years | {record.year for tank in self._tanks() for record in tank.years}

    def _tanks(self) -> list[TankData]:
        return [source.tank for source in self.other_sources if source.tank]


def number_order(number: str) -> tuple[list[str], str]:
    """A sort key that puts "2" before "10" and "ДГ-2" before "ДГ-10"."""
    parts = re.split(r"([0-9]+)", number.casefold())
    return [part.zfill(40) if index % 2 else part for index, part in enumerate(parts)], number
