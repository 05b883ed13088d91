from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.method.readings import UNITS, ReadingError, to_g_h
from tests.building import mode


def g_h(value, unit, pollutant="NOx", power_kw=100, **flows):
    return float(to_g_h(Decimal(str(value)), unit, pollutant, mode(power_kw, **flows)).value)


@pytest.mark.parametrize(
    ("value", "unit", "pollutant", "flows", "by_hand"),
    [
        (2, "g/s", "NOx", {}, 7200),
        (2, "lb/h", "NOx", {}, 907.18474),
        (2, "g/kWh", "NOx", {}, 200),
        (2, "g/bhp-h", "NOx", {}, 268.2044179),
        (0.1, "pct-wet", "CO", {"exhaust_nm3_h": 500}, 624.4),
        (1000, "ppm-wet", "NOx", {"exhaust_nm3_h": 500}, 1025.8),
        (1000, "ppm-wet", "CH", {"exhaust_nm3_h": 500}, 308.855),
        (1000, "ppm-wet", "SO2", {"exhaust_nm3_h": 500}, 1427.2),
        (1000, "ppm-wet", "CH2O", {"exhaust_nm3_h": 500}, 669),
        # At 1000 mg/Nm³ the mass rate is the flow itself.
        (1000, "mg/Nm3-dry", "C", {"exhaust_nm3_h": 500, "fuel_kg_h": 20}, 469.6),
        (1000, "mg/Nm3-wet", "C", {"air_kg_h": 1293, "fuel_kg_h": 20}, 1015),
        (1000, "mg/Nm3-dry", "C", {"air_kg_h": 1293, "fuel_kg_h": 20}, 984.6),
        (1000, "mg/Nm3-dry", "C", {"o2_pct": 10.5, "fuel_kg_h": 20}, 413.2),
        (1000, "mg/Nm3-wet", "C", {"o2_pct": 10.5, "fuel_kg_h": 20}, 443.6),
        (1000, "mg/Nm3-5%O2", "C", {"o2_pct": 10.5, "fuel_kg_h": 16}, 216.93),
    ],
)
def test_a_reading_becomes_g_h_as_by_hand(value, unit, pollutant, flows, by_hand):
    assert g_h(value, unit, pollutant, **flows) == pytest.approx(by_hand, rel=1e-9)


def test_measured_flow_comes_before_air_and_air_before_oxygen():
    flows = {"fuel_kg_h": 20, "air_kg_h": 1293, "o2_pct": 10.5}
    assert g_h(1000, "mg/Nm3-wet", **flows) == 1015
    assert g_h(1000, "mg/Nm3-wet", exhaust_nm3_h=500, **flows) == 500


@pytest.mark.parametrize(
    ("unit", "others", "reason"),
    [
        ("g/kWh", {"power_kw": 0}, "specific-at-idle"),
        ("g/bhp-h", {"power_kw": 0}, "specific-at-idle"),
        ("ppm-dry", {"fuel_kg_h": 20}, "no-flow"),
        ("ppm-dry", {"exhaust_nm3_h": 500}, "no-fuel-flow"),
        ("mg/Nm3-5%O2", {"exhaust_nm3_h": 500}, "no-fuel-flow"),
        ("ppm-wet", {"pollutant": "C", "exhaust_nm3_h": 500}, "not-a-gas"),
        ("ppm-dry", {"exhaust_nm3_h": 10, "fuel_kg_h": 20}, "flow-not-positive"),
        ("pct-wet", {"exhaust_nm3_h": 500}, "over-whole"),
        ("", {}, "no-unit"),
    ],
)
def test_a_reading_that_cannot_become_g_h_says_why(unit, others, reason):
    with pytest.raises(ReadingError) as refusal:
        g_h(150, unit, **others)
    assert refusal.value.reason == reason


@given(
    rate=st.floats(0.001, 1000),
    power=st.floats(1, 5000),
    fuel=st.floats(1, 1000),
    o2=st.floats(0, 20),
    gas=st.sampled_from([("NOx", 46), ("CO", 28), ("CH", 13.85), ("SO2", 64), ("CH2O", 30)]),
    flow_known_by=st.sampled_from(["o2_pct", "air_kg_h", "exhaust_nm3_h"]),
)
def test_one_emission_gives_the_same_g_h_in_every_unit(rate, power, fuel, o2, gas, flow_known_by):
    pollutant, molar_mass = gas
    dry = 10.33 * fuel * 21 / (21 - o2)
    wet = dry + 1.52 * fuel
    flows = {"o2_pct": o2, "air_kg_h": (dry + 0.77 * fuel) * 1.293, "exhaust_nm3_h": wet}
    readings = {
        "g/h": rate,
        "g/s": rate / 3600,
        "lb/h": rate / 453.59237,
        "g/kWh": rate / power,
        "g/bhp-h": rate / power * 0.745699872,
        "mg/Nm3-5%O2": 1000 * rate / dry * 16 / (21 - o2),
    }
    for basis, flow in (("dry", dry), ("wet", wet)):
        readings[f"mg/Nm3-{basis}"] = 1000 * rate / flow
        readings[f"pct-{basis}"] = rate / (0.446 * molar_mass * flow)
        readings[f"ppm-{basis}"] = 10_000 * readings[f"pct-{basis}"]

    assert readings.keys() == set(UNITS)
    known = {"fuel_kg_h": fuel, flow_known_by: flows[flow_known_by]}
    for unit, reading in readings.items():
        assert g_h(reading, unit, pollutant, power, **known) == pytest.approx(rate, rel=1e-9), unit
