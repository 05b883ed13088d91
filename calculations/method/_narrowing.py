"""Cuts the reference data down to what one plant can use, before it is kept with a document."""

from dataclasses import replace

from .plant import Plant
from .reference import Reference, TankTables


def narrowed(reference: Reference, plant: Plant) -> Reference:
    """Gives the same results, in every year, as the whole."""
    tanks = _tank_tables(reference.tanks, plant)
    codes = {
        *(code for product in tanks.products.values() for code in product.shares_pct),
        *(code for code, substance in reference.substances.items() if substance.pollutant),
        *(each.substance for source in plant.other_sources for each in source.emissions),
        *(permit.substance for permit in plant.permits),
    }
    return replace(
        reference,
        substances={code: each for code, each in reference.substances.items() if code in codes},
        fee_rates=tuple(rate for rate in reference.fee_rates if rate.code in codes),
        summation_groups=tuple(g for g in reference.summation_groups if codes >= set(g.members)),
        tanks=tanks,
    )


def _tank_tables(tables: TankTables, plant: Plant) -> TankTables:
    tanks = [source.tank for source in plant.other_sources if source.tank]
    if not tanks:
        return TankTables()
    products = {state.get("product") for tank in tanks for state in (vars(tank), *tank.earlier)}
    zone = plant.site.climate_zone
    return TankTables(
        products={key: each for key, each in tables.products.items() if key in products},
        vapour=tuple(r for r in tables.vapour if r.product in products and zone in (None, r.zone)),
        kp=tables.kp,
        storage=tuple(row for row in tables.storage if zone in (None, row.zone)),
    )
