"""Figures that cannot be true. The engine has 100 kW and 220 g/kWh, so 22 kg/h at full load."""

from datetime import date
from decimal import Decimal

import pytest
from django.utils import translation

from calculations.method.findings import KINDS, Finding
from calculations.method.plant import OtherSourceData, Period, SourceEmissionData
from inventory.wording.findings import finding_message
from tests.building import (
    decimals,
    emission_test,
    engine,
    load_points,
    measure,
    mode,
    result_of,
    year,
)

NOISE = ("missing-requisite", "annual-from-tables", "beyond-test-range")


def said(result):
    """The findings in words, by code. Each must read in Russian too."""
    findings = [finding for finding in result.findings if finding.code not in NOISE]
    with translation.override("ru"):
        assert all("%(" not in finding_message(finding) for finding in findings)
    return {finding.code: finding_message(finding) for finding in findings}


def months(*rows, **others):
    periods = tuple(Period(from_month=a, to_month=b, fuel=Decimal(fuel)) for a, b, fuel in rows)
    return year(sum(each.fuel for each in periods), periods=periods, **others)


def cycle(code, powers, **others):
    modes = [mode(kw, {"NOx": 9}, mode=n, **others) for n, kw in enumerate(powers, 1)]
    return emission_test(modes, cycle=code, unit="g/kWh")


def g_kwh(pollutant, *readings, **others):
    modes = [mode(kw, {pollutant: value}) for kw, value in zip((100, 60), readings, strict=False)]
    return emission_test(modes, unit="g/kWh", **others)


CASES = [
    (
        {"years": (year(12_000, hours=700, fuel_unit="t"),)},
        "fuel-implausible",
        "12000 t|700 h|20.02 t",
    ),
    (
        {"years": (year(22, hours=600),), "specific_fuel_g_kwh": None, "exhaust_flow_m3_s": 0.4},
        "fuel-implausible",
        "22 t|21 t",
    ),
    ({"years": (year(30),), "commissioned": date(2025, 12, 1)}, "fuel-implausible", "744 h"),
    ({"years": (year(0.4, hours=400),)}, "fuel-too-little", "0.4 t|400 h|0.44 t"),
    ({"years": (year(0, hours=12),)}, "hours-without-fuel", "12 h"),
    (
        {"years": (year(10, hours=800),), "retired": date(2025, 1, 31)},
        "hours-implausible",
        "800 h|31 days",
    ),
    ({"years": (year(10, hours=1000, hours_per_day=2),)}, "hours-implausible", "1000 h|2 h a day"),
    (
        {"years": (year(10, hours=800),), "longest_run_min": 5},
        "short-runs-implausible",
        "5 min|26 starts",
    ),
    ({"years": (year(60),), "longest_run_min": 10}, "short-runs-implausible", "10 min|34 starts"),
    ({"years": (year(10, {111: 500}),)}, "load-above-rated", "111 kW|100 kW"),
    (
        {"years": (year(10, {50: 700, 85: 10}),), "operating_power_kw": 80},
        "load-above-operating",
        "85 kW|80 kW",
    ),
    (
        {"years": (year(5, {100: 600}),), "tests": (g_kwh("NOx", 9),)},
        "work-against-fuel",
        "600 h|100 kW|13.2 t|5 t",
    ),
    (
        {"years": (year(5, hours=600),), "tests": (cycle("D1", (100, 75, 50)),)},
        "work-against-fuel",
        "77.5 kW|5 t",
    ),
    (
        {"years": (year(10, hours=500),), "tests": (g_kwh("CO", 0.5),)},
        "annual-above-peak",
        "0337|0.26 t/yr|0.025 t",
    ),
    ({"tests": (g_kwh("NOx", 9, 0.9),)}, "test-rate-too-low", "NOx in mode 2|0.9 g/kWh|9.6 g/kWh"),
    (
        {"years": (year(0),), "tests": (load_points({100: 3.1}),)},
        "test-rate-too-low",
        "CO|0.031 g/kWh|6.2 g/kWh",
    ),
    ({"tests": (g_kwh("C", 48),)}, "test-rate-too-high", "48 g/kWh|0.5 g/kWh"),
    ({"tests": (load_points({134: 500}),)}, "test-above-rated", "134 kW|100 kW"),
    (
        {"tests": (cycle("D2", (10, 25, 50, 75, 100)),)},
        "test-mode-off-load",
        "Mode 1|10 kW|100 kW|D2",
    ),
    (
        {"tests": (cycle("D1", (100, 75, 50), fuel_kg_h=215),)},
        "test-fuel-implausible",
        "215 kg/h|22 kg/h",
    ),
    ({"exhaust_flow_m3_s": 0.1}, "flow-implausible", "0.1 m³/s|0.3878 m³/s"),
    (
        {"overhauls": (date(2052, 1, 1),), "retired": date(2025, 12, 1)},
        "overhaul-outside-service",
        "01.01.2052|01.12.2025",
    ),
    (
        {"overhauls": (date(2019, 5, 1),), "commissioned": date(2021, 1, 1)},
        "overhaul-outside-service",
        "01.05.2019|01.01.2021",
    ),
    ({"years": (months((1, 3, 2), (5, 5, 1)),)}, "fuel-part-year", "April, June–December"),
    (
        {"years": (months((1, 6, 2), (7, 8, 1)),), "retired": date(2025, 6, 9)},
        "period-outside-service",
        "July–August|09.06.2025",
    ),
]


@pytest.mark.parametrize("values, code, facts", CASES, ids=[case[1] for case in CASES])
def test_a_contradiction_gets_one_finding_that_names_both_sides(reference, values, code, facts):
    found = said(result_of(reference, engine(**values)))
    assert list(found) == [code]
    assert [fact for fact in facts.split("|") if fact not in found[code]] == []


@pytest.mark.parametrize(
    "values",
    [
        {
            "years": (year(0.05, hours=13, hours_per_day=0.25),),
            "longest_run_min": 15,
        },  # weekly, unloaded
        {"years": (year(10, {110: 1, 70: 600, 900: 0}),)},  # an hour's permitted overload
        {
            "years": (year(2.5, hours=600),),
            "operating_power_kw": 10,
        },  # thirsty at a tenth of its power
        {
            "overhauls": (date(2019, 5, 1),),
            "commissioned": date(2021, 1, 1),
            "brought_from": "Depot",
        },
        {"operating_power_kw": 60, "tests": (cycle("D1", (60, 45, 30)),)},
        {"years": (year(10, {75: 600}),), "tests": (g_kwh("SO2", 0.004),)},  # 10 ppm of sulphur
        {
            "years": (year(10, {75: 600}),),
            "tests": (g_kwh("NOx", 0.3, kind="maker", after_cleaning=True),),
            "abatement": (measure("scr", {}, "", built_in=True),),
        },
        {"years": (months((4, 12, 9)),), "commissioned": date(2025, 4, 30)},
    ],
)
def test_what_is_unusual_but_possible_gets_none(reference, values):
    assert said(result_of(reference, engine(**values))) == {}


def boiler(g_s, t_yr, **values):
    figures = SourceEmissionData(
        **decimals({"year": 2025, "substance": "0337", "g_s": g_s, "t_yr": t_yr})
    )
    usual = {"kind": "organised", "number": "0002", "name": "Boiler", "emissions": (figures,)}
    return OtherSourceData(**decimals(usual | values))


@pytest.mark.parametrize(
    "source, codes",
    [
        (boiler(0.1, 0.45, hours=1000), []),  # 0.36 t, and a quarter more
        (boiler(0.1, 0.46, hours=1000), ["annual-above-peak"]),
        (boiler(0.1, 4), ["annual-above-peak"]),  # the whole year gives 3.15 t
        (boiler(0, 0.001, kind="mobile", number="0001п"), ["annual-above-peak"]),
        (boiler(0.1, 1, flow_m3_s=1800, diameter_m=0.4), ["velocity-implausible"]),
        (boiler(0.1, 1, flow_m3_s=0.001, diameter_m=0.4, temp_c=20), []),
        (boiler(0.1, 1, until_year=2024), ["figures-outside-service"]),
    ],
)
def test_another_sources_figures_are_held_against_each_other(reference, source, codes):
    result = result_of(reference, engine(), other_sources=(source,))
    assert list(said(result)) == codes
    assert result.complete == (codes != ["figures-outside-service"])


def test_fuel_that_is_not_counted_leaves_the_year_incomplete(reference):
    dropped = engine(number="2", retired=date(2015, 12, 31), years=(year(80_000, fuel_unit="kg"),))
    result = result_of(reference, engine(), dropped)
    assert (result.complete, [each.level for each in result.gaps]) == (False, ["error"])
    assert "80 t of fuel" in said(result)["fuel-outside-service"]
    assert "(… – 31.12.2015)" in said(result)["fuel-outside-service"]


@pytest.mark.parametrize(
    "record, before_t, estimated",
    [
        (months((1, 3, 3), (4, 4, 6), (5, 12, 1)), 5, False),  # 10 of April's 30 days
        (months((1, 2, 3), (3, 5, 9.2), (6, 12, 1)), 7.1, True),  # 41 of 92 days
        (months((1, 3, 3), (4, 4, 6), (5, 12, 1), fuel_before_overhaul=4), 4, False),
    ],
)
def test_months_divide_the_fuel_at_an_overhaul(reference, record, before_t, estimated):
    result = result_of(reference, engine(years=(record,), overhauls=(date(2025, 4, 11),)))
    after_t = float(record.fuel) - before_t
    assert float(result.totals["0337"].t_yr) == pytest.approx((26 * before_t + 31 * after_t) / 1000)
    assert ("overhaul-split-estimated" in said(result)) == estimated


def test_a_misspelt_code_is_no_finding():
    assert "missing-fuel" in KINDS
    with pytest.raises(ValueError, match="mising-fuel"):
        Finding("mising-fuel", None, "fuel")
