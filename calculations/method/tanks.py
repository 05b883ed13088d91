"""Vapour from fuel and oil tanks, by section 6 of the 1997 guidelines for tanks (secondary)."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from .plant import TankData, TankYearData
from .reference import TankKpData, TankProductData, TankStorageData, TankTables, TankVapourData
from .terms import Term, term

_SECONDS_IN_AN_HOUR = 3600


@dataclass(frozen=True, slots=True)
class Vapour:
    g_s: Term
    t_yr: Term | None  # None while the year's tonnes are not entered


@dataclass(frozen=True)
class TankResult:
    tank: TankData
    count: int
    record: TankYearData | None
    product: TankProductData
    vapour_row: TankVapourData
    kp_row: TankKpData
    kp_column: str
    kp: Decimal
    storage_row: TankStorageData
    storage_t_yr: Decimal
    total: Vapour
    substances: Mapping[str, Vapour]  # in order of code


def calculate_tank(
    tank: TankData, count: int, zone: int | None, tables: TankTables, year: int
) -> TankResult | None:
    """M = C1·Kp·V/3600 and W = (Y2·B2 + Y3·B3)·Kp/10⁶ + G·Knp·N, for N like tanks.

    None with no zone, or where `field_outside_tables` names a field.
    """
    if zone is None:
        return None
    vapour = _vapour_row(tank, zone, tables)
    kp_row, storage = _kp_row(tank, tables), _storage_row(tank, zone, tables)
    if not (vapour and kp_row and storage):
        return None
    column = _kp_column(tank.volume_m3)
    kp, storage_t_yr = getattr(kp_row, column), getattr(storage, f"{tank.construction}_t_yr")
    g_s, t_yr = term(vapour.c1_g_m3) * kp * tank.pump_m3_h / _SECONDS_IN_AN_HOUR, None
    record = tank.record_for(year)
    if record:
        pumped_g = (
            term(vapour.y2_g_t) * record.autumn_winter_t
            + term(vapour.y3_g_t) * record.spring_summer_t
        )
        t_yr = pumped_g * kp / 1_000_000 + term(storage_t_yr) * vapour.k_np * count
    product, total = tables.products[tank.product], Vapour(g_s, t_yr)
    return TankResult(
        tank=tank,
        count=count,
        record=record,
        product=product,
        vapour_row=vapour,
        kp_row=kp_row,
        kp_column=column,
        kp=kp,
        storage_row=storage,
        storage_t_yr=storage_t_yr,
        total=total,
        substances={code: _share(total, pct) for code, pct in sorted(product.shares_pct.items())},
    )


def field_outside_tables(tank: TankData, zone: int | None, tables: TankTables) -> str:
    """The tank's field for which the tables have no row, in this zone or with none in any."""
    if not _vapour_row(tank, zone, tables):
        return "product"
    if not _kp_row(tank, tables):
        return "mode"
    return "" if _storage_row(tank, zone, tables) else "volume_m3"


def displaced_m3_s(tank: TankData) -> Decimal:
    """The gas that leaves through the vent is the liquid that the pump puts in."""
    return tank.pump_m3_h / _SECONDS_IN_AN_HOUR


def _share(total: Vapour, pct: Decimal) -> Vapour:
    if pct == 100:
        return total
    return Vapour(total.g_s * pct / 100, total.t_yr * pct / 100 if total.t_yr else None)


def _vapour_row(tank: TankData, zone: int | None, tables: TankTables) -> TankVapourData | None:
    rows = (row for row in tables.vapour if zone in (None, row.zone))
    return next((row for row in rows if row.product == tank.product), None)


def _kp_row(tank: TankData, tables: TankTables) -> TankKpData | None:
    rows = (
        row
        for row in tables.kp
        if row.mode == tank.mode
        and row.category in ("", tank.category)
        and row.construction in ("", tank.construction)
    )
    return next(rows, None)


def _kp_column(volume_m3: Decimal) -> str:
    """The method heads its columns ≤ 100, 200–400, 700–1000 and ≥ 2000 m³; the joins are ours."""
    if volume_m3 <= 100:
        return "up_to_100_m3"
    if volume_m3 < 700:
        return "below_700_m3"
    return "below_2000_m3" if volume_m3 < 2000 else "from_2000_m3"


def _storage_row(tank: TankData, zone: int | None, tables: TankTables) -> TankStorageData | None:
    """The first row that is not smaller than the tank (ours)."""
    rows = (
        row
        for row in tables.storage
        if zone in (None, row.zone)
        and row.volume_m3 >= tank.volume_m3
        and getattr(row, f"{tank.construction}_t_yr") is not None
    )
    return min(rows, key=lambda row: row.volume_m3, default=None)
