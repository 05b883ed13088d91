"""The map, and what the dispersion needs."""

from dataclasses import dataclass
from decimal import Decimal

from .base import Record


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
