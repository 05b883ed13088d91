"""Stacks, tanks and other sources."""

from dataclasses import dataclass
from decimal import Decimal

from .._dated import Dated, Entries
from .base import Record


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
