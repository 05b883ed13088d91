"""What a calculation returns: unrounded figures, their working, and findings."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from ._applicability import PassedOver
from .abatement import Credit
from .averages import TableFactors
from .exhaust import EngineExhaust, Gas
from .findings import Finding
from .groups import GroupChoice
from .plant import EngineData, OtherSourceData, Plant, StackData, YearData
from .reference import Reference
from .service import Fuel, Service
from .tanks import TankResult
from .terms import Term
from .tested import TestedEmission


@dataclass(frozen=True, slots=True)
class Emission:
    """One substance from one source, or summed over several.

    `g_s` and `t_yr` reach the air; `generated_…` is before cleaning. Annual masses are None when
    nothing is known of them, and a sum holds what is known.
    """

    g_s: Decimal
    generated_g_s: Decimal
    t_yr: Decimal | None
    generated_t_yr: Decimal | None
    to_cleaning_t_yr: Decimal | None


@dataclass(frozen=True, slots=True)
class Formulas:
    """The working behind an engine's `Emission`."""

    g_s: Term
    generated_g_s: Term
    t_yr: Term | None
    generated_t_yr: Term | None


@dataclass(frozen=True, slots=True)
class PollutantMethod:
    """How a pollutant was calculated. `factors` is what the tables offer, used or not."""

    factors: TableFactors
    tested: TestedEmission | None
    left_by_fuel_measures: Term | None
    left_by_devices: Term | None
    left_at_test: Term | None  # by the devices that the test was taken behind
    left_by_built_in: Term | None = None
    passed_over: tuple[PassedOver, ...] = ()  # tests that would have come first

    @property
    def source(self) -> str:
        """One of "measurement", "maker" and "tables"."""
        return self.tested.test.kind if self.tested else "tables"

    @property
    def annual_basis(self) -> str:
        """One of "load-hours", "cycle-fuel", "cycle-hours" and "tables"."""
        return (self.tested and self.tested.annual_basis) or "tables"


@dataclass(frozen=True)
class EngineResult:
    engine: EngineData
    group: GroupChoice
    service: Service
    record: YearData | None
    fuel: Fuel | None
    short_run: Term | None  # t/20
    credit: Credit
    cleaning_coverage: Decimal  # k
    exhaust: EngineExhaust | None
    methods: Mapping[str, PollutantMethod]  # by pollutant
    formulas: Mapping[str, Formulas]  # by substance code
    substances: Mapping[str, Emission]

    def running_g_s(self, code: str) -> Decimal:
        """The rate while it runs, which a short run does not lower."""
        g_s = self.substances[code].g_s
        return g_s / self.short_run.value if self.short_run else g_s


@dataclass(frozen=True)
class StackResult:
    stack: StackData
    engines: tuple[EngineResult, ...]
    gas: Gas | None  # None while any of its engines has no flow
    velocity_m_s: Decimal | None
    substances: Mapping[str, Emission]


@dataclass(frozen=True)
class OtherSourceResult:
    source: OtherSourceData
    gas: Gas | None
    velocity_m_s: Decimal | None
    substances: Mapping[str, Emission]  # empty while the year's figures are missing
    tank: TankResult | None = None  # None also for a tank that cannot be calculated


@dataclass(frozen=True, kw_only=True)
class Unit:
    """Where pollutants arise: an item of table 3.1. Its record has its number and workshop."""

    record: EngineData | OtherSourceData
    section_number: str = ""
    section: str = ""
    count: int = 1
    hours: Decimal | None
    hours_per_day: Decimal | None
    substances: Mapping[str, Emission]
    has_annual_mass: bool
    engine: EngineResult | None = None
    tank: TankResult | None = None


@dataclass(frozen=True, kw_only=True)
class Source:
    """Where pollutants reach the air, whatever gives them off: an item of table 3.2 or 3.8."""

    record: StackData | OtherSourceData
    number: str  # empty for the stand-in of an engine that has no stack
    name: str
    kind: str  # "organised", "unorganised" or "mobile"
    count: int = 1
    height_m: Decimal | None
    diameter_m: Decimal | None
    x_m: Decimal | None
    y_m: Decimal | None
    x2_m: Decimal | None = None
    y2_m: Decimal | None = None
    width_m: Decimal | None = None
    mouth_length_m: Decimal | None = None  # of a rectangular outlet, which has no diameter
    mouth_width_m: Decimal | None = None
    tilt_deg: Decimal | None = None  # of the outlet's axis from the vertical
    azimuth_deg: Decimal | None = None
    flow_m3_s: Decimal | None
    temp_c: Decimal | None
    substances: Mapping[str, Emission]
    mg_nm3: Mapping[str, Decimal | None]  # by substance, in the running exhaust
    units: tuple[Unit, ...]

    @property
    def gas(self) -> Gas | None:
        if self.flow_m3_s is None or self.temp_c is None:
            return None
        return Gas(self.flow_m3_s, self.temp_c)

    @property
    def velocity_m_s(self) -> Decimal | None:
        if self.flow_m3_s is not None and self.mouth_length_m and self.mouth_width_m:
            return self.flow_m3_s / (self.mouth_length_m * self.mouth_width_m)
        if self.flow_m3_s is None or not self.diameter_m:
            return None
        return Gas(self.flow_m3_s, self.temp_c or Decimal(0)).velocity_m_s(self.diameter_m)

    @property
    def vertical_velocity_m_s(self) -> Decimal | None:
        velocity = self.velocity_m_s
        if velocity is None or not self.tilt_deg:
            return velocity
        # Rounded, or a horizontal outlet would keep a trace of a vertical velocity.
        return velocity * round(Decimal(math.cos(math.radians(self.tilt_deg))), 12)

    @property
    def engines(self) -> tuple[EngineResult, ...]:
        return tuple(unit.engine for unit in self.units if unit.engine)


@dataclass(frozen=True, slots=True)
class Balance:
    """A row of table 3.7, in t/yr."""

    generated: Decimal
    uncleaned: Decimal
    uncleaned_organised: Decimal
    to_cleaning: Decimal
    captured: Decimal
    recovered: Decimal
    emitted_after_cleaning: Decimal
    emitted: Decimal


@dataclass(frozen=True)
class SiteResult:
    year: int
    plant: Plant
    reference: Reference
    no2_share: Decimal
    engines: tuple[EngineResult, ...]  # those in service, in order of number
    stacks: tuple[StackResult, ...]  # those that such an engine uses
    other_sources: tuple[OtherSourceResult, ...]  # stationary
    mobile_sources: tuple[OtherSourceResult, ...]
    totals: Mapping[str, Emission]  # of stationary sources, in order of code
    mobile_totals: Mapping[str, Emission]
    balances: Mapping[str, Balance]  # for those totals whose annual mass is known
    findings: tuple[Finding, ...]  # errors first
    # The stacks and other sources above as one list, in order of number, the mobile ones last.
    sources: tuple[Source, ...] = ()

    @property
    def stationary_sources(self) -> list[Source]:
        """They add up to `totals`."""
        return [source for source in self.sources if source.kind != "mobile"]

    @property
    def units(self) -> list[tuple[Source, Unit]]:
        """Those of the stationary sources: the engines in order of number, then the rest."""
        order = {id(engine): index for index, engine in enumerate(self.engines)}
        pairs = ((source, unit) for source in self.stationary_sources for unit in source.units)
        return sorted(pairs, key=lambda pair: order.get(id(pair[1].engine), len(order)))

    @property
    def gaps(self) -> tuple[Finding, ...]:
        """Why the stationary sources' annual masses are not all there."""
        return tuple(finding for finding in self.annual_findings if finding.leaves_a_gap)

    @property
    def annual_findings(self) -> tuple[Finding, ...]:
        """Those that bear on the stationary sources' annual masses, and so on the yearly forms."""
        return tuple(
            finding
            for finding in self.findings
            if finding.bears_on_annual_masses
            and not (
                isinstance(finding.record, OtherSourceData) and finding.record.kind == "mobile"
            )
        )

    @property
    def complete(self) -> bool:
        return not self.gaps

    @property
    def errors(self) -> tuple[Finding, ...]:
        return tuple(finding for finding in self.findings if finding.level == "error")
