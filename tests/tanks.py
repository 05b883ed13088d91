"""Tanks for the tests: the method's published example, and a hospital's day tank."""

import json
from dataclasses import replace
from decimal import Decimal

from calculations.method.plant import TankData, TankYearData
from tests.cases import case_bytes

# The Kazakh method of 2011, appendix 19, example 4: zone 2, four tanks; 0.087 g/s, 0.0733 t/yr.
EXAMPLE = {
    "product": "diesel",
    "construction": "vertical",
    "volume_m3": 1000,
    "pump_m3_h": 120,
    "years": [{"year": 2025, "autumn_winter_t": 15000, "spring_summer_t": 15000}],
}
DAY_TANK_FORM = {
    "construction": "horizontal",
    "volume_m3": "0,99",
    "pump_m3_h": "3,6",
    "climate_zone": "1",
    "autumn_winter_t": "0",
    "spring_summer_t": "2,5",
    "height_m": "2",
    "x_m": "10",
    "y_m": "20",
}


def tank_data(autumn_winter_t=15000, spring_summer_t=15000, **changes):
    year = TankYearData(
        year=2025,
        autumn_winter_t=Decimal(autumn_winter_t),
        spring_summer_t=Decimal(spring_summer_t),
    )
    example = TankData(
        product="diesel",
        construction="vertical",
        volume_m3=Decimal(1000),
        pump_m3_h=Decimal(120),
        years=(year,),
    )
    return replace(example, **changes)


def site_file_with_tank(tank=(), source=(), zone=2):
    """The case of one engine, with the published example as source 6001."""
    document = json.loads(case_bytes("one-engine"))
    document["site"]["climate_zone"] = zone
    place = {"height_m": 12, "x_m": 30, "y_m": 40}
    own = {"kind": "unorganised", "number": "6001", "name": "Склад топлива", "count": 4, **place}
    document["other_sources"] = [own | {"tank": EXAMPLE | dict(tank)} | dict(source)]
    return json.dumps(document).encode()
