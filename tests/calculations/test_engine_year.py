"""Groups, years in service, overhauls, short runs and the NOx split, against hand calculations."""

from datetime import date
from decimal import Decimal

import pytest

from calculations.method.plant import LoadHours
from tests.building import codes, engine, load_points, result_of, stack, year

CO, NO2, NO = "0337", "0301", "0304"


@pytest.mark.parametrize(
    "power, speed, cylinders, group, certain",
    [
        (73.5, 1000, None, "А", True),
        (73.5, 3000, None, "А", True),
        (73.6, 1500, None, "Б", True),
        (736, 1500, 12, "Б", True),
        (737, 1000, None, "В", True),
        (7360, 500, None, "В", True),
        (800, 1500, 42, "Г", True),
        (30, 750, 4, "А", False),
        (100, 1800, 6, "Б", False),
        (100, None, 6, "Б", False),
        (736, 750, 8, "Б", False),  # fits Б and В
        (1000, 1500, 16, "В", False),
        (1000, 1500, 30, "В", False),
        (1000, 1200, 42, "Г", False),
        (9000, 600, 12, "В", False),
    ],
)
def test_group(reference, power, speed, cylinders, group, certain):
    result = result_of(
        reference, engine(rated_power_kw=power, speed_rpm=speed, cylinders=cylinders)
    )
    assert result.engines[0].group.group == group
    assert ("group-uncertain" not in codes(result)) == certain


def test_the_engineers_group_wins_and_needs_a_reason(reference):
    result = result_of(reference, engine(group="В"))
    assert result.totals[CO].t_yr == Decimal("0.22")
    assert [f.field_name for f in result.findings if f.engine] == ["group_reason"]
    assert codes(result_of(reference, engine(group="В", group_reason="Why"))) == []
    assert codes(result_of(reference, engine(group="Б"))) == []


@pytest.mark.parametrize(
    "dates, counted",
    [
        ({"commissioned": date(2025, 12, 31)}, True),
        ({"commissioned": date(2026, 1, 1)}, False),
        ({"retired": date(2025, 1, 1)}, True),
        ({"retired": date(2024, 12, 31)}, False),
    ],
)
def test_the_first_and_last_day_count_as_service(reference, dates, counted):
    result = result_of(reference, engine(**dates))
    assert bool(result.engines) == counted
    assert ("fuel-outside-service" in codes(result)) != counted
    assert any(finding.code == "no-sources" for finding in result.findings) != counted


def test_no_record_is_unknown_and_a_record_of_zero_is_zero(reference):
    missing = result_of(reference, engine(years=()))
    zero = result_of(reference, engine(years=(year(0),)))
    assert (missing.totals[CO].t_yr, missing.complete, codes(missing)) == (
        None,
        False,
        ["missing-fuel"],
    )
    assert (zero.totals[CO].t_yr, zero.complete, codes(zero)) == (0, True, [])
    assert missing.totals[CO].g_s == zero.totals[CO].g_s == Decimal(620) / 3600


@pytest.mark.parametrize(
    "dates, co_t_yr, e_co, e_nox",
    [
        ({"overhauls": (date(2025, 1, 1),)}, 11.346, 7.4, 9.1),  # 31 · 366 / 1000
        ({"overhauls": (date(2026, 1, 1),)}, 9.516, 6.2, 9.6),  # 26 · 366 / 1000
        ({"overhauls": (date(2025, 6, 1), date(2010, 1, 1))}, 11.346, 7.4, 9.1),
        ({"overhauls": (date(2025, 6, 1),), "retired": date(2025, 5, 31)}, 9.516, 6.2, 9.6),
        ({"overhauls": (date(2025, 6, 1),), "commissioned": date(2025, 6, 1)}, 11.346, 7.4, 9.1),
        # 30 of 61 days before: (26 · 180 + 31 · 186) / 1000
        ({"overhauls": (date(2025, 12, 1),), "commissioned": date(2025, 11, 1)}, 10.446, 7.4, 9.6),
    ],
)
def test_overhaul(reference, dates, co_t_yr, e_co, e_nox):
    totals = result_of(reference, engine(rated_power_kw=360, years=(year(366),), **dates)).totals
    assert float(totals[CO].t_yr) == pytest.approx(co_t_yr)
    assert float(totals[CO].g_s) == pytest.approx(e_co / 10)
    assert float(totals[NO2].g_s) == pytest.approx(e_nox / 10 * 0.8)


def test_a_leap_year_has_366_days_to_split(reference):
    subject = engine(overhauls=(date(2024, 3, 1),), years=(year(36.6, year=2024),))
    result = result_of(reference, subject, in_year=2024)
    assert result.totals[CO].t_yr == Decimal("1.1046")  # (26 · 6 + 31 · 30.6) / 1000
    assert codes(result) == ["overhaul-split-estimated"]


def test_fuel_before_the_overhaul_is_in_the_records_unit(reference):
    litres = year(10_000, fuel_unit="l", density_kg_l=0.8, fuel_before_overhaul=2500)
    result = result_of(reference, engine(overhauls=(date(2025, 7, 1),), years=(litres,)))
    assert result.totals[CO].t_yr == Decimal("0.238")  # (26 · 2 + 31 · 6) / 1000
    assert codes(result) == []
    assert codes(result_of(reference, engine(years=(litres,)))) == ["overhaul-split-unused"]


@pytest.mark.parametrize("minutes, share", [(5, 0.25), (20, 1), (600, 1)])
def test_short_runs_lower_the_peak_only(reference, minutes, share):
    co = result_of(reference, engine(longest_run_min=minutes)).totals[CO]
    assert float(co.g_s) == pytest.approx(6.2 * 100 / 3600 * share)
    assert co.t_yr == Decimal("0.26")


def test_a_regional_no2_share(reference):
    totals = result_of(reference, engine(), site={"no2_share": 0.4}).totals
    assert (totals[NO2].t_yr, totals[NO].t_yr) == (Decimal("0.16"), Decimal("0.156"))


@pytest.mark.parametrize(
    "record, found",
    [
        (year(28.6, hours=1000), []),  # exactly 1.3 · 220 g/kWh
        (year(28.7, hours=1000), ["fuel-implausible"]),
        (year(250.5), []),  # 286 · 100 · 8760 = 250.536 t
        (year(250.6), ["fuel-implausible"]),
        (year(1, hours=0), ["fuel-implausible"]),
    ],
)
def test_fuel_findings(reference, record, found):
    assert codes(result_of(reference, engine(years=(record,)))) == found


@pytest.mark.parametrize(
    "fuel, hours, at_load, found",
    [
        (2, 80, 80, []),
        (2, 90, 80, ["load-hours-mismatch"]),
        (50, None, 10, ["fuel-implausible"]),
        (0, None, 10, ["hours-without-fuel"]),
        (0, None, 0, []),
    ],
)
def test_hours_by_load_are_checked_against_the_hours_and_the_fuel(
    reference, fuel, hours, at_load, found
):
    loads = (LoadHours(power_kw=Decimal(100), hours=Decimal(at_load)),)
    years = (year(fuel, hours=hours, load_hours=loads),)
    tested = engine(years=years, tests=(load_points({100: 360}),))
    assert codes(result_of(reference, tested)) == found
    untested = [code for code in found if code != "load-hours-mismatch"]
    assert codes(result_of(reference, engine(years=years))) == untested


def test_missing_paperwork_names_its_fields(reference):
    subject = engine(stack="", specific_fuel_g_kwh=None, foreign_reduction=True)
    result = result_of(reference, subject, engine(number="2"), stacks=(stack(height_m=None),))
    assert [(f.code, f.field_name, f.level) for f in result.findings] == [
        ("missing-requisite", "name", "error"),
        ("missing-requisite", "code", "error"),
        ("missing-stack", "stack", "error"),
        ("missing-flow", "specific_fuel_g_kwh", "error"),
        ("missing-requisite", "foreign_basis", "error"),
        ("missing-requisite", "height_m", "error"),
    ]
