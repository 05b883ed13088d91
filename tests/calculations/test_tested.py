"""The choice of method, the load curve, and M and W from a test. All figures are by hand."""

import datetime
from dataclasses import replace
from decimal import Decimal

import pytest

from calculations.method.load_curve import load_curve
from calculations.method.tested import choose_test
from inventory.wording.working import engine_steps
from tests.building import emission_test, engine, load_points, mode, result_of, year

CO = "0337"
ABOUT_TESTS = {"beyond-test-range", "test-before-overhaul", "annual-from-tables"}
RISING = load_points({25: 90, 50: 180, 100: 360})


def d1(fuels=(None, None, None)):
    points = zip((1, 2, 3), (100, 75, 50), (360, 200, 110), fuels, strict=True)
    modes = [mode(kw, {"CO": g_h}, mode=n, fuel_kg_h=fuel) for n, kw, g_h, fuel in points]
    return emission_test(modes, cycle="D1")  # Σ w·ṁ = 108 + 100 + 22 = 230 g/h


def outcome(reference, test, record=None, **others):
    """g/h at the peak, t/yr, and the findings about tests."""
    site = result_of(reference, engine(tests=(test,), years=(record or year(),), **others))
    co = site.engines[0].substances[CO]
    codes = {finding.code for finding in site.findings} & ABOUT_TESTS
    return round(co.g_s * 3600, 9), float(round(co.t_yr, 12)), codes


def test_a_measurement_comes_first_then_the_newest_that_is_whole_and_not_in_the_future():
    sheet = load_points({100: 1}, kind="maker", date="2025-12-31")
    old, new = (load_points({100: 2}, date=day) for day in ("2020-01-01", "2023-01-01"))
    partial = emission_test([mode(100, {"CO": 3, "NOx": 4}), mode(50, {"NOx": 5})])
    later = load_points({100: 6}, date="2026-01-01")
    tested = engine(tests=(new, sheet, later, old, partial))

    assert choose_test(tested, "CO", 2025) is new
    assert choose_test(tested, "CO", 2022) is old
    assert choose_test(tested, "CO", 2026) is later
    assert choose_test(tested, "CO", 2019) is None
    assert choose_test(tested, "NOx", 2025) is partial
    assert choose_test(engine(tests=(sheet, partial, later)), "CO", 2025) is sheet


def test_the_method_is_chosen_by_pollutant_and_the_working_says_why(reference):
    sheet = load_points({100: 900}, "NOx", kind="maker")
    site = result_of(reference, engine(tests=(RISING, sheet)))
    [result] = site.engines
    sources = [result.methods[pollutant].source for pollutant in ("CO", "NOx", "CH")]
    assert sources == ["measurement", "maker", "tables"]
    assert "For CH, C, SO2, CH2O, BaP the tables are used" in " ".join(engine_steps(result, site))


@pytest.mark.parametrize(("kw", "g_h"), [(0, 100), (20, 100), (35, 130), (50, 160), (120, 480)])
def test_the_curve_is_linear_flat_below_and_proportional_above(kw, g_h):
    curve = load_curve(load_points({100: 400, 20: 100, 50: 160}), None, "CO")
    assert curve.at(Decimal(kw)).g_h.value == g_h


def test_the_curve_takes_the_mean_of_repeat_samples():
    test = emission_test([mode(50, {"CO": 100}), mode(50.0, {"CO": 140}), mode(100, {"CO": 200})])
    assert [point.g_h.value for point in load_curve(test, None, "CO").points] == [120, 200]


@pytest.mark.parametrize(("code", "on_curve"), [("F", [0, 100]), ("G1", [0, 40, 100])])
def test_intermediate_modes_are_on_the_curve_only_with_no_rated_ones(reference, code, on_curve):
    modes = [mode(kw, {"CO": 1}, mode=number) for number, kw in enumerate((100, 40, 0), 1)]
    curve = load_curve(emission_test(modes, cycle=code), reference.cycles[code], "CO")
    assert [point.power_kw for point in curve.points] == on_curve


def test_the_peak_may_be_at_part_load_but_not_above_the_duty(reference):
    humped = load_points({25: 300, 50: 100, 100: 900})
    assert outcome(reference, humped, operating_power_kw=60)[0] == 300  # 260 at 60 kW
    assert outcome(reference, humped, year(10, {75: 1}), operating_power_kw=60)[0] == 500


def test_hours_by_load_come_first(reference):
    record = year(10, {75: 1000, 100: 100}, hours=1100)
    assert outcome(reference, d1((20, 16, 10)), record) == (360, 0.236, set())


def test_a_cycle_with_fuel_flows_gives_g_kg(reference):
    # Σ w·B = 6 + 8 + 2 = 16 kg/h, so q = 14.375 g/kg
    assert outcome(reference, d1((20, 16, 10)), year(hours=1000)) == (360, 0.14375, set())


def test_a_cycle_with_a_fuel_flow_missing_uses_the_hours(reference):
    assert outcome(reference, d1((20, None, 10)), year(hours=1000)) == (360, 0.23, set())


@pytest.mark.parametrize(("test", "record"), [(d1(), year()), (RISING, year(hours=1000))])
def test_otherwise_the_tables_give_the_annual_mass(reference, test, record):
    assert outcome(reference, test, record) == (360, 0.26, {"annual-from-tables"})


def test_the_foreign_divisor_never_touches_a_test(reference):
    assert outcome(reference, RISING, foreign_reduction=True)[:2] == (360, 0.13)
    assert outcome(reference, d1(), year(hours=1000), foreign_reduction=True)[:2] == (360, 0.23)


def test_a_short_run_lowers_a_tested_peak_too(reference):
    assert outcome(reference, RISING, longest_run_min=5)[0] == 90


@pytest.mark.parametrize(("kw", "beyond"), [(24, False), (23, True), (101, False), (102, True)])
def test_one_per_cent_outside_the_tested_range_is_allowed(reference, kw, beyond):
    assert ("beyond-test-range" in outcome(reference, RISING, year(10, {kw: 1}))[2]) is beyond


@pytest.mark.parametrize(
    ("day", "warned"), [("2025-05-14", False), ("2025-05-15", True), ("2026-01-01", False)]
)
def test_a_test_older_than_an_overhaul_is_warned_of(reference, day, warned):
    codes = outcome(reference, RISING, overhauls=(datetime.date.fromisoformat(day),))[2]
    assert ("test-before-overhaul" in codes) is warned


def test_a_test_whose_cycle_lost_a_mode_is_not_reweighted(reference):
    cycle = reference.cycles["D1"]
    edited = replace(reference, cycles={"D1": replace(cycle, modes=cycle.modes[:2])})
    site = result_of(edited, engine(tests=(d1(),), years=(year(hours=1000),)))
    assert site.engines[0].substances[CO].t_yr == Decimal("0.26")
    assert "test-cycle-changed" in {finding.code for finding in site.findings}
