"""Small frozen plants, with numbers given as plain Python numbers."""

import datetime
import json
from decimal import Decimal

from calculations.method.plant import (
    AbatementData,
    EmissionTestData,
    EngineData,
    LoadHours,
    ModeData,
    Plant,
    SiteData,
    StackData,
    YearData,
)
from calculations.method.site import calculate
from tests.cases import DATA

QR49 = json.loads((DATA / "cases" / "cycles-qr49.json").read_bytes())
_WHOLE = ("mode", "year", "from_year", "until_year", "cylinders")


def decimals(values):
    return {
        name: Decimal(str(value)) if type(value) in (int, float) and name not in _WHOLE else value
        for name, value in values.items()
    }


def mode(power_kw, values=None, **others):
    return ModeData(values=decimals(values or {}), **decimals(others | {"power_kw": power_kw}))


def emission_test(modes, *, kind="measurement", date="2025-05-14", unit="g/h", **others):
    units = {pollutant: unit for each in modes for pollutant in each.values}
    return EmissionTestData(
        kind=kind,
        date=datetime.date.fromisoformat(date),
        document="№ 1",
        units=units,
        modes=tuple(modes),
        **decimals(others),
    )


def load_points(g_h_by_kw, pollutant="CO", **others):
    return emission_test([mode(kw, {pollutant: g_h}) for kw, g_h in g_h_by_kw.items()], **others)


def measure(technology, efficiency_pct, protocol="№ 2", **others):
    return AbatementData(
        technology=technology, efficiency_pct=decimals(efficiency_pct), protocol=protocol, **others
    )


def year(fuel=10, hours_by_kw=None, **others):
    loads = tuple(
        LoadHours(power_kw=Decimal(kw), hours=Decimal(hours))
        for kw, hours in (hours_by_kw or {}).items()
    )
    return YearData(**decimals({"year": 2025, "fuel": fuel, "load_hours": loads} | others))


def engine(**values):
    """Group Б, 100 kW, 10 t in 2025: by the tables CO is 6.2 g/kWh and 26 g/kg."""
    usual = {
        "number": "1",
        "stack": "0001",
        "rated_power_kw": 100,
        "speed_rpm": 1500,
        "specific_fuel_g_kwh": 220,
        "years": (year(),),
    }
    return EngineData(**decimals(usual | values))


def stack(number="0001", **values):
    usual = {"height_m": 6, "diameter_m": 0.15, "x_m": 0, "y_m": 0}
    return StackData(number=number, **decimals(usual | values))


def result_of(reference, *engines, site=None, in_year=2025, **plant):
    plant.setdefault("stacks", (stack(),))
    site_data = SiteData(name="Site", **decimals(site or {}))
    return calculate(Plant(site=site_data, engines=engines, **plant), reference, in_year)


def codes(result):
    """Findings other than the site's and the organisation's missing paperwork."""
    return [f.code for f in result.findings if f.record and not isinstance(f.record, SiteData)]
