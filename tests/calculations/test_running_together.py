"""Peaks, flows and concentrations as engines come and go. Group Б gives 6.2 g/kWh of CO."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.method.plant import RunGroupData
from calculations.method.run_groups import run_groups
from tests.building import engine, load_points, measure, result_of, stack

CO = "0337"
MARCH, JUNE, OCTOBER = date(2025, 3, 1), date(2025, 6, 1), date(2025, 10, 1)
# 8.72e-6 · 220 g/kWh / 1.31 kg/m³, for each kW
NORMAL_M3_S_PER_KW = 0.0019184 / 1.31


def fleet(*rows):
    return [
        engine(
            number=str(n),
            rated_power_kw=kw,
            commissioned=since,
            retired=until,
            run_group="".join(group),
        )
        for n, (kw, since, until, *group) in enumerate(rows, 1)
    ]


def kw_of(mass):
    return float(mass.g_s) * 3600 / 6.2


@pytest.mark.parametrize(
    "rows, kw",
    [
        ([(100, None, JUNE), (300, JUNE, None)], 300),  # swapped within one day
        ([(100, None, date(2025, 6, 2)), (300, JUNE, None)], 400),  # a day together
        ([(200, None, MARCH), (100, MARCH, OCTOBER), (150, JUNE, None), (80, None, None)], 330),
        ([(100, None, JUNE), (500, JUNE, JUNE), (200, JUNE, None), (80, None, None)], 580),
        # One of the group runs: the 400 until June beside the 100, then the 200 beside the 350.
        (
            [(400, None, JUNE, "g"), (200, None, None, "g"), (100, None, JUNE), (350, JUNE, None)],
            550,
        ),
    ],
)
def test_the_peak_and_the_flow_are_those_of_the_busiest_time(reference, rows, kw):
    groups = (RunGroupData(name="g", running_at_once=1),)
    result = result_of(reference, *fleet(*rows), run_groups=groups)
    [source] = result.sources
    assert kw_of(result.totals[CO]) == pytest.approx(kw)
    assert kw_of(source.substances[CO]) == pytest.approx(kw)
    assert float(source.gas.normal_flow_m3_s) == pytest.approx(kw * NORMAL_M3_S_PER_KW)
    assert result.totals[CO].t_yr == Decimal("0.26") * len(rows)


def test_the_site_does_not_add_a_successor_on_another_stack(reference):
    old, new = fleet((100, None, JUNE), (300, JUNE, None))
    stacks = (stack(), stack("0002"))
    result = result_of(reference, old, replace(new, stack="0002"), stacks=stacks)
    assert [kw_of(each.substances[CO]) for each in result.sources] == pytest.approx([100, 300])
    assert kw_of(result.totals[CO]) == pytest.approx(300)


def test_a_group_cannot_run_more_engines_than_it_ever_had_at_once(reference):
    engines = fleet((100, None, JUNE, "g"), (100, JUNE, None, "g"))
    groups = (RunGroupData(name="g", running_at_once=2),)
    [group] = run_groups(result_of(reference, *engines, run_groups=groups))
    assert (group.at_once, group.simultaneity) == (1, Decimal("0.5"))


some_days = st.none() | st.sampled_from([MARCH, JUNE, OCTOBER])
spells = st.tuples(some_days, some_days).filter(lambda s: None in s or s[0] <= s[1])


@given(
    st.lists(
        st.tuples(st.integers(80, 700), spells, st.sampled_from(["", "g"])), min_size=1, max_size=6
    )
)
def test_the_peak_is_that_of_trying_every_set_of_engines(reference, drawn):
    rows = [(kw, *spell, group) for kw, spell, group in drawn]

    def apart(one, other):
        return one[2] and other[1] and one[2] <= other[1]

    def allowed(some):
        together = not any(apart(a, b) or apart(b, a) for a, b in combinations(some, 2))
        return together and sum(row[3] == "g" for row in some) <= 2

    sets = (some for size in range(1, 7) for some in combinations(rows, size) if allowed(some))
    groups = (RunGroupData(name="g", running_at_once=2),)
    result = result_of(reference, *fleet(*rows), run_groups=groups)
    assert kw_of(result.totals[CO]) == pytest.approx(max(sum(r[0] for r in some) for some in sets))


def mg_nm3(reference, *engines, **plant):
    return float(result_of(reference, *engines, **plant).sources[0].mg_nm3[CO])


def test_a_sample_is_not_diluted_by_short_runs_or_by_engines_that_stand_still(reference):
    plain = 1000 * 6.2 / 3600 / NORMAL_M3_S_PER_KW
    assert mg_nm3(reference, engine(longest_run_min=5), engine(number="2")) == pytest.approx(plain)
    # The old engine gives 200 · 6.2 g/h. Its successor has more gas, but only 300 · 3.1 g/h.
    old, new = fleet((200, None, JUNE), (300, JUNE, None))
    assert mg_nm3(reference, old, replace(new, foreign_reduction=True)) == pytest.approx(plain)
    # Of two equal rates, the one in less gas.
    old, new = fleet((400, None, JUNE), (200, JUNE, None))
    assert mg_nm3(reference, replace(old, foreign_reduction=True), new) == pytest.approx(plain)


def sampled_at(kw=100, **values):
    return load_points({kw: 360}, **values)


@pytest.mark.parametrize(
    "tests, flow, temp",
    [
        ([sampled_at(gas_flow_m3_s=0.3, gas_temp_c=380)], 0.3, 380),
        ([sampled_at(gas_velocity_m_s=10, duct_diameter_m=0.2)], 0.31415927, 527),
        ([sampled_at(gas_temp_c=327)], 0.3, 327),  # 0.4 · 600 K / 800 K
        (
            [
                sampled_at(gas_flow_m3_s=0.3, gas_temp_c=380, date="2024-01-01"),
                sampled_at(gas_temp_c=300),
            ],
            0.3,
            380,
        ),
        (
            [sampled_at(gas_flow_m3_s=0.3, date="2023-01-01"), sampled_at(gas_flow_m3_s=0.35)],
            0.35,
            527,
        ),
        ([sampled_at(gas_flow_m3_s=0.3, date="2026-01-01")], 0.4, 527),
        ([sampled_at(20, gas_flow_m3_s=0.1, gas_temp_c=200)], 0.4, 527),  # at light load
        (
            [sampled_at(gas_flow_m3_s=0.15, gas_temp_c=60, date="2021-01-01", after_cleaning=True)],
            0.4,
            527,
        ),
    ],
)
def test_a_measured_gas_comes_before_the_documented(reference, tests, flow, temp):
    scrubber = measure("scrubber", {"C": 40}, until_year=2022)
    documented = engine(
        exhaust_flow_m3_s=0.4, exhaust_temp_c=527, tests=tuple(tests), abatement=(scrubber,)
    )
    [source] = result_of(reference, documented).sources
    assert (float(source.flow_m3_s), source.temp_c) == (pytest.approx(flow), temp)
