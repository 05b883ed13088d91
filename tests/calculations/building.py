"""Small frozen plants for tests of the method."""

from decimal import Decimal

from calculations.method.plant import EngineData, Plant, SiteData, StackData, YearData
from calculations.method.site import calculate

_WHOLE = ("year", "cylinders")


def _decimals(values):
    return {
        name: Decimal(str(value)) if type(value) in (int, float) and name not in _WHOLE else value
        for name, value in values.items()
    }


def year(fuel=10, **values):
    return YearData(**_decimals({"year": 2025, "fuel": fuel} | values))


def engine(**values):
    """Group Б, 100 kW, with 10 t of fuel in 2025, unless told otherwise."""
    usual = {
        "number": "1",
        "stack": "0001",
        "rated_power_kw": 100,
        "speed_rpm": 1500,
        "specific_fuel_g_kwh": 220,
        "years": (year(),),
    }
    return EngineData(**_decimals(usual | values))


def stack(number="0001", **values):
    usual = {"height_m": 6, "diameter_m": 0.15, "x_m": 0, "y_m": 0}
    return StackData(number=number, **_decimals(usual | values))


def result_of(reference, *engines, site=None, in_year=2025, **plant):
    plant.setdefault("stacks", (stack(),))
    site_data = SiteData(name="Site", **_decimals(site or {}))
    return calculate(Plant(site=site_data, engines=engines, **plant), reference, in_year)


def codes(result):
    """Findings other than the site's and the organisation's missing paperwork."""
    return [f.code for f in result.findings if f.record and not isinstance(f.record, SiteData)]
