"""From a reading in any unit to a mass rate in g/h."""

from decimal import Decimal

from .plant import EmissionTestData, ModeData
from .terms import Term, term

_G_H_PER_UNIT = {"g/h": Decimal(1), "g/s": Decimal(3600), "lb/h": Decimal("453.59237")}
SPECIFIC_UNITS = ("g/kWh", "g/bhp-h")
VOLUME_UNITS = ("ppm-dry", "ppm-wet", "pct-dry", "pct-wet")
AT_5_PCT_O2 = "mg/Nm3-5%O2"
MASS_PER_VOLUME_UNITS = ("mg/Nm3-dry", "mg/Nm3-wet")
CONCENTRATION_UNITS = (*VOLUME_UNITS, *MASS_PER_VOLUME_UNITS, AT_5_PCT_O2)
UNITS = (*SPECIFIC_UNITS, *_G_H_PER_UNIT, *CONCENTRATION_UNITS)

# CH is counted per carbon atom. Soot and benzo(a)pyrene are not gases and have no entry.
MOLAR_MASS = {
    "NOx": Decimal(46),
    "CO": Decimal(28),
    "CH": Decimal("13.85"),
    "SO2": Decimal(64),
    "CH2O": Decimal(30),
}
AIR_O2_PCT = Decimal(21)
KW_PER_BHP = Decimal("0.745699872")
_AIR_KG_M3 = Decimal("1.293")
_WATER_M3_PER_KG_FUEL = Decimal("1.52")
_DRY_EXHAUST_M3_PER_KG_FUEL = Decimal("10.33")


class ReadingError(ValueError):
    """The reading cannot become a mass rate. `reason` is a stable key."""

    def __init__(self, reason: str):
        super().__init__(reason)
        self.reason = reason


def exhaust_nm3_h(mode: ModeData, *, dry: bool) -> Term:
    """Exhaust flow at 273 K and 101.3 kPa: as measured, else from air, else from oxygen."""
    if mode.exhaust_nm3_h is not None and not dry:
        return term(mode.exhaust_nm3_h)
    fuel = mode.fuel_kg_h
    if mode.exhaust_nm3_h is None and mode.air_kg_h is None and mode.o2_pct is None:
        raise ReadingError("no-flow")
    if fuel is None:
        raise ReadingError("no-fuel-flow")
    water = term(_WATER_M3_PER_KG_FUEL) * fuel
    if mode.exhaust_nm3_h is not None:
        flow = term(mode.exhaust_nm3_h) - water
    elif mode.air_kg_h is not None:  # ГОСТ Р 51249-99
        air = term(mode.air_kg_h) / _AIR_KG_M3
        flow = air - term(Decimal("0.77")) * fuel if dry else air + term(Decimal("0.75")) * fuel
    else:
        assert mode.o2_pct is not None
        flow = _dry_flow(fuel, mode.o2_pct) if dry else _dry_flow(fuel, mode.o2_pct) + water
    if flow.value <= 0:
        raise ReadingError("flow-not-positive")
    return flow


def _dry_flow(fuel_kg_h: Decimal, o2_pct: Decimal) -> Term:
    return term(_DRY_EXHAUST_M3_PER_KG_FUEL) * fuel_kg_h * AIR_O2_PCT / (term(AIR_O2_PCT) - o2_pct)


def to_g_h(value: Decimal, unit: str, pollutant: str, mode: ModeData) -> Term:
    if unit in _G_H_PER_UNIT:
        return term(value) if unit == "g/h" else term(value) * _G_H_PER_UNIT[unit]
    if unit in SPECIFIC_UNITS:
        if not mode.power_kw:
            raise ReadingError("specific-at-idle")
        g_h = term(value) * mode.power_kw
        return g_h if unit == "g/kWh" else g_h / KW_PER_BHP
    if unit == AT_5_PCT_O2:
        if mode.fuel_kg_h is None:
            raise ReadingError("no-fuel-flow")
        return term(value) * _dry_flow(mode.fuel_kg_h, Decimal(5)) / 1000
    if unit not in UNITS:
        raise ReadingError("no-unit")
    if unit in VOLUME_UNITS and pollutant not in MOLAR_MASS:
        raise ReadingError("not-a-gas")
    flow = exhaust_nm3_h(mode, dry=unit.endswith("-dry"))
    if unit not in VOLUME_UNITS:
        return term(value) * flow / 1000
    percent = term(value) / 10_000 if unit.startswith("ppm") else term(value)
    if percent.value > 100:
        raise ReadingError("over-whole")
    return term(Decimal("0.446")) * MOLAR_MASS[pollutant] * percent * flow


def mass_rate(test: EmissionTestData, mode: ModeData, pollutant: str) -> Term:
    """ṁ in g/h of a pollutant that the mode has a reading for."""
    return to_g_h(mode.values[pollutant], test.unit(mode, pollutant), pollutant, mode)


def specific_g_kwh(test: EmissionTestData, mode: ModeData, pollutant: str) -> Decimal | None:
    """The same per kWh; None at zero power."""
    return mass_rate(test, mode, pollutant).value / mode.power_kw if mode.power_kw else None
