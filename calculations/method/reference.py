"""Reference data, frozen for one calculation."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

POLLUTANTS = ("CO", "NOx", "CH", "C", "SO2", "CH2O", "BaP")
GROUPS = ("А", "Б", "В", "Г")
TABLES = (1, 2, 3, 4)
NO2_CODE = "0301"
NO_CODE = "0304"


@dataclass(frozen=True, kw_only=True)
class GroupBounds:
    """One row of clause 4.2. Ranges include both ends, unless `below_max_power`."""

    group: str
    min_power_kw: Decimal
    max_power_kw: Decimal
    below_max_power: bool = False
    min_speed_rpm: Decimal
    max_speed_rpm: Decimal
    cylinders_over: int | None = None


@dataclass(frozen=True, kw_only=True)
class EditionData:
    name: str
    title: str
    mark: str
    source: str
    factors: Mapping[int, Mapping[str, Mapping[str, Decimal]]]  # table, group, pollutant
    foreign_divisors: Mapping[str, Decimal]
    group_bounds: tuple[GroupBounds, ...]
    listed_title: str = ""  # of the method on the ministry's list that has these factors
    list_entry: str = ""


@dataclass(frozen=True, kw_only=True)
class SubstanceData:
    code: str
    pollutant: str  # empty for a substance that diesel engines do not emit
    name_ru: str
    name_en: str
    short_name_ru: str
    state: str  # "solid" or "gas"; liquids are filed with gases
    limit_once_mg_m3: Decimal | None
    limit_daily_mg_m3: Decimal | None
    limit_annual_mg_m3: Decimal | None
    obuv_mg_m3: Decimal | None
    hazard_class: int | None
    row_2tp: int
    listed_in_2tp: bool  # by its own code in section 2, not under 8888
    mark: str
    source: str


@dataclass(frozen=True, kw_only=True)
class CycleModeData:
    mode: int
    b_mode: int | None
    speed: str  # "rated", "intermediate", "idle", or "share" with `speed_pct` of rated
    speed_pct: Decimal | None
    load_pct: Decimal
    load_of: str  # "torque" or "power"
    weight: Decimal | None


@dataclass(frozen=True, kw_only=True)
class CycleData:
    code: str
    use_ru: str
    use_en: str
    mark: str
    source: str
    modes: tuple[CycleModeData, ...]

    @property
    def weights(self) -> dict[int, Decimal]:
        """By mode number; empty for cycle B, which has none."""
        return {mode.mode: mode.weight for mode in self.modes if mode.weight is not None}


@dataclass(frozen=True, kw_only=True)
class TechnologyData:
    key: str
    kind: str  # "device" or "fuel"
    name_ru: str
    name_en: str
    ranges_pct: Mapping[str, tuple[Decimal, Decimal]]  # empty for the engineer's own


@dataclass(frozen=True, kw_only=True)
class LimitData:
    """A limit of g_kwh · n^speed_exponent, for rated speeds over one bound and up to the other."""

    cycles: tuple[str, ...]
    pollutant: str
    g_kwh: Decimal
    speed_exponent: Decimal | None
    over_rpm: Decimal | None
    up_to_rpm: Decimal | None
    overhauled_multiplier: Decimal
    mark: str
    source: str


@dataclass(frozen=True, kw_only=True)
class FeeRateData:
    year: int
    code: str
    rub_per_t: Decimal
    index: Decimal
    mark: str
    source: str


@dataclass(frozen=True, kw_only=True)
class SummationGroupData:
    """Σ(concentration / limit) over its members, divided by `divisor`."""

    code: str
    name_ru: str
    name_en: str
    members: tuple[str, ...]  # codes of substances
    divisor: Decimal
    mark: str
    source: str


@dataclass(frozen=True, kw_only=True)
class TankProductData:
    key: str
    name_ru: str
    name_en: str
    shares_pct: Mapping[str, Decimal]  # of its vapour, by substance code
    mark: str
    source: str


@dataclass(frozen=True, kw_only=True)
class TankRowData:
    mark: str
    source: str
    note: str  # for the screen, not for the report


@dataclass(frozen=True, kw_only=True)
class TankVapourData(TankRowData):
    product: str
    zone: int
    c1_g_m3: Decimal
    y2_g_t: Decimal  # autumn and winter
    y3_g_t: Decimal  # spring and summer
    k_np: Decimal


@dataclass(frozen=True, kw_only=True)
class TankKpData(TankRowData):
    mode: str
    category: str  # empty for any
    construction: str  # empty for any
    up_to_100_m3: Decimal
    below_700_m3: Decimal
    below_2000_m3: Decimal
    from_2000_m3: Decimal


@dataclass(frozen=True, kw_only=True)
class TankStorageData(TankRowData):
    zone: int
    volume_m3: int
    vertical_t_yr: Decimal | None
    buried_t_yr: Decimal | None
    horizontal_t_yr: Decimal | None


@dataclass(frozen=True, kw_only=True)
class TankTables:
    products: Mapping[str, TankProductData] = field(default_factory=dict)
    vapour: tuple[TankVapourData, ...] = ()
    kp: tuple[TankKpData, ...] = ()
    storage: tuple[TankStorageData, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Reference:
    edition: EditionData
    substances: Mapping[str, SubstanceData]  # in order of code
    cycles: Mapping[str, CycleData]
    technologies: Mapping[str, TechnologyData]
    limits: tuple[LimitData, ...]
    fee_rates: tuple[FeeRateData, ...]
    coefficients: Mapping[str, Decimal]  # by the keys of fixtures/coefficients.csv
    summation_groups: tuple[SummationGroupData, ...] = ()
    tanks: TankTables = TankTables()
