"""What a calculation returns: unrounded figures, their working, and findings."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from .abatement import Credit
from .averages import TableFactors
from .exhaust import EngineExhaust, Gas
from .findings import Finding
from .groups import GroupChoice
from .plant import EngineData, OtherSourceData, Plant, StackData, YearData
from .reference import Reference
from .service import Fuel, Service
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

    @property
    def complete(self) -> bool:
        """Whether every stationary source has its annual mass."""
        return all(engine.fuel for engine in self.engines) and all(
            source.substances for source in self.other_sources
        )

    @property
    def errors(self) -> tuple[Finding, ...]:
        return tuple(finding for finding in self.findings if finding.level == "error")
