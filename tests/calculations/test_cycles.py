import datetime
from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.method import cycles, limits
from calculations.method.reference import CycleData, CycleModeData
from tests.building import emission_test, engine, mode

# The modes of B that each cycle takes, in its own order, from tables 2–6 of ГОСТ 30574.
B_MODES = {
    "C1": [1, 2, 3, 5, 6, 7, 8, 11],
    "C2": [4, 6, 7, 8, 9, 10, 11],
    "D1": [1, 2, 3],
    "D2": [1, 2, 3, 4, 5],
    "E1": [1, 2, 7, 8, 11],
    "E2": [1, 2, 3, 4],
    "F": [1, 8, 11],
    "G1": [6, 7, 8, 9, 10, 11],
    "G2": [1, 2, 3, 4, 5, 11],
    "G3": [1, 11],
}


def cycle_test(code, points, **others):
    modes = [mode(kw, {"NOx": g_h}, mode=number) for number, (kw, g_h) in enumerate(points, 1)]
    return emission_test(modes, cycle=code, **others)


def weighted(test, cycle):
    return {pollutant: e.value for pollutant, e in cycles.weighted_g_kwh(test, cycle).items()}


def test_there_are_14_cycles_and_the_weights_of_each_but_b_sum_to_one(reference):
    sums = {code: sum(cycle.weights.values()) for code, cycle in reference.cycles.items()}
    assert sums == {"B": 0} | dict.fromkeys([*B_MODES, "E3", "E4", "E5"], 1)


def test_the_example_of_40_cfr_1065_650_counts_the_mass_at_idle():
    shared = {"b_mode": None, "speed": "rated", "speed_pct": None, "load_of": "torque"}
    modes = (
        CycleModeData(mode=1, load_pct=Decimal(100), weight=Decimal("0.85"), **shared),
        CycleModeData(mode=2, load_pct=Decimal(0), weight=Decimal("0.15"), **shared),
    )
    cycle = CycleData(code="X", use_ru="", use_en="", mark="", source="", modes=modes)
    test = cycle_test("X", [(4.5383, 2.25842), (0, 0.063443)])
    assert round(weighted(test, cycle)["NOx"], 4) == Decimal("0.5001")


def test_masses_are_weighted_and_not_g_kwh(reference):
    test = cycle_test("D1", [(100, 8), (75, 10), (50, 16)], unit="g/kWh")
    # (0.3·800 + 0.5·750 + 0.2·800) / 77.5; the weighted mean of g/kWh would be 10.6.
    assert weighted(test, reference.cycles["D1"]) == {"NOx": 10}


def test_a_pollutant_missing_from_a_mode_has_no_result_and_the_modes_are_named(reference):
    modes = [
        mode(50, {"NOx": 500}, mode=3),
        mode(100, {"NOx": 1000, "CO": 1}, mode=1),
        mode(75, {"NOx": 750, "CO": 1}, mode=2),
    ]
    test = emission_test(modes, cycle="D1")
    assert weighted(test, reference.cycles["D1"]) == {"NOx": 10}
    assert cycles.modes_lacking(test, "CO") == [3]


@given(loaded=st.lists(st.tuples(st.integers(1, 900), st.floats(0, 9e3)), min_size=11, max_size=11))
def test_a_cycle_derived_from_b_equals_the_same_cycle_entered_directly(reference, loaded):
    points = [*loaded[:10], (0, loaded[10][1])]
    b_test = cycle_test("B", points)
    shuffled = replace(b_test, modes=b_test.modes[::-1])
    derived = {
        cycle.code: weighted(test, cycle)
        for cycle, test in cycles.weighted_tests(shuffled, reference.cycles)
    }
    assert derived == {
        code: weighted(cycle_test(code, [points[n - 1] for n in numbers]), reference.cycles[code])
        for code, numbers in B_MODES.items()
    }
    assert all(derived.values())


@pytest.mark.parametrize(
    ("cycle", "pollutant", "rpm", "overhauled", "by_hand"),
    [
        ("D2", "NOx", None, False, 10),
        ("D2", "NOx", 1500, True, 9.5),
        ("F", "NOx", 1000, False, 12),
        ("D1", "CO", 1500, True, 3.6),
        ("G2", "CH", 3000, True, 1.25),
        ("E3", "NOx", 130, False, 17),
        ("E3", "NOx", 1024, False, 11.25),  # 45/4, as 1024 is 4⁵
        ("E3", "NOx", 2001, False, 9.8),
        ("E3", "NOx", None, False, None),
        ("D2", "SO2", 1500, False, None),
        ("C2", "NOx", 1500, False, None),
    ],
)
def test_limits(reference, cycle, pollutant, rpm, overhauled, by_hand):
    limit = limits.limit_g_kwh(reference.limits, cycle, pollutant, rpm and Decimal(rpm), overhauled)
    assert (limit and float(limit)) == pytest.approx(by_hand)


@pytest.mark.parametrize(
    ("others", "limit", "table", "factor"),
    [
        ({}, 10, 1, "9.6"),
        ({"foreign_reduction": True}, 10, 1, "3.84"),
        ({"overhauls": (datetime.date(2025, 5, 14),)}, Decimal("9.5"), 2, "9.1"),
        ({"overhauls": (datetime.date(2025, 5, 15),)}, 10, 1, "9.6"),
    ],
)
def test_a_result_is_compared_with_what_held_on_the_day(reference, others, limit, table, factor):
    test = cycle_test("D1", [(100, 10), (75, 10), (50, 10)], unit="g/kWh")
    [found] = limits.compare(engine(**others), test, reference.cycles["D1"], reference)
    assert (found.limit_g_kwh, found.over_limit) == (limit, limit < 10)
    assert (found.factor.table, found.factor.g_kwh.value) == (table, Decimal(factor))
    assert found.pct_of_factor == 1000 / Decimal(factor)
