"""A tank's working in words. Its page and its calculation sheet only lay this out."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils.text import capfirst
from django.utils.translation import gettext

from calculations.method.plant import TankData, TankYearData
from calculations.method.reference import TankProductData
from calculations.method.tanks import TankResult
from calculations.models import TankKp
from calculations.models.tanks import CATEGORIES, CONSTRUCTIONS, MODES
from calculations.numbers import in_russian

from .figures import exact
from .names import field_label


@dataclass(frozen=True)
class Quantity:
    symbol: str
    label: str
    value: Decimal | int | None
    basis: str = ""  # which row of the tables; empty for what the engineer entered


def method_title() -> str:
    return gettext(
        "Guidelines for determining emissions of pollutants into the air from tanks (1997), "
        "section 6"
    )


def formulas() -> list[str]:
    return [
        gettext("M = C1 · Kp · V / 3600"),
        gettext("W = (Y2 · B2 + Y3 · B3) · Kp / 1000000 + G · Knp · N"),
    ]


def product_name(product: TankProductData) -> str:
    return product.name_ru if in_russian() else product.name_en or product.name_ru


def description(result: TankResult) -> list[tuple[str, str]]:
    tank = result.tank
    values = {
        "product": product_name(result.product),
        "construction": dict(CONSTRUCTIONS)[tank.construction],
        "volume_m3": exact(tank.volume_m3),
        "mode": dict(MODES)[tank.mode],
        "category": dict(CATEGORIES)[tank.category],
    }
    return [
        *((capfirst(field_label(TankData, name)), str(value)) for name, value in values.items()),
        (capfirst(gettext("climatic zone")), str(result.vapour_row.zone)),
    ]


def quantities(result: TankResult) -> list[Quantity]:
    """Every symbol of `formulas`, with its value."""
    vapour, record = result.vapour_row, result.record
    of_zone = gettext("%(row)s, zone %(zone)s")
    of_product = of_zone % {"row": product_name(result.product), "zone": vapour.zone}
    storage = gettext("Row for %(volume)s m³") % {"volume": result.storage_row.volume_m3}
    column = getattr(TankKp._meta.get_field(result.kp_column), "verbose_name", "")
    return [
        Quantity("V", capfirst(field_label(TankData, "pump_m3_h")), result.tank.pump_m3_h),
        *(
            Quantity(symbol, capfirst(field_label(TankYearData, name)), getattr(record, name, None))
            for symbol, name in (
                (gettext("B2"), "autumn_winter_t"),
                (gettext("B3"), "spring_summer_t"),
            )
        ),
        Quantity("N", gettext("Like tanks under this number"), result.count),
        Quantity("C1", gettext("Vapour in the tank, g/m³"), vapour.c1_g_m3, of_product),
        Quantity(
            gettext("Y2"), gettext("Emission in autumn and winter, g/t"), vapour.y2_g_t, of_product
        ),
        Quantity(
            gettext("Y3"), gettext("Emission in spring and summer, g/t"), vapour.y3_g_t, of_product
        ),
        Quantity(
            gettext("Kp"),
            gettext("Coefficient of the tank, maximum"),
            result.kp,
            gettext("Volume %(range)s") % {"range": column},
        ),
        Quantity(
            gettext("G"),
            gettext("Petrol vapour lost by one tank in storage, t/yr"),
            result.storage_t_yr,
            of_zone % {"row": storage, "zone": vapour.zone},
        ),
        Quantity(gettext("Knp"), gettext("Coefficient of the product"), vapour.k_np, of_product),
    ]
