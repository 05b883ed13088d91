from decimal import Decimal

import pytest

from calculations.method.plant import OtherSourceData, RunGroupData, SourceEmissionData
from tests.building import codes, engine, result_of, stack

CO = "0337"
ONE_AT_A_TIME = (RunGroupData(name="Hall", running_at_once=1),)


def test_a_run_group_across_stacks_makes_the_site_less_than_their_sum(reference):
    result = result_of(
        reference,
        engine(rated_power_kw=360, run_group="Hall"),
        engine(number="2", rated_power_kw=180, run_group="Hall", stack="0002"),
        stacks=(stack(), stack("0002")),
        run_groups=ONE_AT_A_TIME,
    )
    assert [each.substances[CO].g_s for each in result.stacks] == [Decimal("0.62"), Decimal("0.31")]
    assert (result.totals[CO].g_s, result.totals[CO].t_yr) == (Decimal("0.62"), Decimal("0.52"))


def test_the_largest_are_taken_substance_by_substance(reference):
    home = engine(rated_power_kw=360, run_group="Hall")
    foreign = engine(number="2", rated_power_kw=540, run_group="Hall", foreign_reduction=True)
    totals = result_of(reference, home, foreign, run_groups=ONE_AT_A_TIME).totals
    assert totals[CO].g_s == Decimal("0.62")  # not 0.465 of the foreign engine
    assert totals["0330"].g_s == Decimal("0.18")  # SO2 is not divided: 1.2 · 540 / 3600


def test_streams_mix_by_normal_flow(reference):
    hot = engine(exhaust_flow_m3_s=3, exhaust_temp_c=546)  # 1 normal m³/s
    warm = engine(number="2", exhaust_flow_m3_s=4, exhaust_temp_c=273)  # 2 normal m³/s
    [shared] = result_of(reference, hot, warm, stacks=(stack(diameter_m=1),)).stacks
    assert (shared.gas.flow_m3_s, shared.gas.temp_c) == (7, 364)
    assert float(shared.velocity_m_s) == pytest.approx(8.912676813)
    assert float(shared.gas.concentration_mg_m3(Decimal("0.3"))) == pytest.approx(100)


@pytest.mark.parametrize("convention, flow", [("physical", 0.38783189), ("customary", 0.53427464)])
def test_estimated_flow(reference, convention, flow):
    # 8.72e-6 · 220 · 100 = 0.19184 kg/s, over 1.31 / (1 + 450/273) or 1.31 / (1 + 723/273)
    site = {"flow_convention": convention}
    estimated = result_of(reference, engine(), site=site).stacks[0].gas
    documented = result_of(reference, engine(exhaust_flow_m3_s=0.4), site=site).stacks[0].gas
    assert float(estimated.flow_m3_s) == pytest.approx(flow)
    assert (estimated.temp_c, documented.flow_m3_s) == (450, Decimal("0.4"))


def test_one_unknown_flow_leaves_the_stacks_flow_unknown(reference):
    [shared] = result_of(reference, engine(), engine(number="2", specific_fuel_g_kwh=None)).stacks
    assert (shared.gas, shared.velocity_m_s) == (None, None)


@pytest.mark.parametrize("diameter", [150, 0.05])
def test_an_implausible_velocity(reference, diameter):
    result = result_of(reference, engine(), stacks=(stack(diameter_m=diameter),))
    assert codes(result) == ["velocity-implausible"]


def source(kind, number, t_yr, in_year=2025):
    emission = SourceEmissionData(year=in_year, substance=CO, g_s=Decimal(1), t_yr=Decimal(t_yr))
    return OtherSourceData(kind=kind, number=number, name=kind, emissions=(emission,))


def test_other_sources_join_the_totals_but_mobile_ones_stand_apart(reference):
    sources = (
        source("organised", "0002", 1),
        source("unorganised", "6001", 2),
        source("mobile", "M", 4),
    )
    result = result_of(reference, engine(rated_power_kw=360), other_sources=sources)
    assert (result.totals[CO].g_s, result.totals[CO].t_yr) == (Decimal("2.62"), Decimal("3.26"))
    assert result.balances[CO].uncleaned_organised == Decimal("1.26")
    assert result.mobile_totals[CO].t_yr == 4


def test_last_years_figures_of_a_source_are_not_this_years(reference):
    result = result_of(reference, engine(), other_sources=(source("organised", "0002", 1, 2024),))
    assert (result.totals[CO].t_yr, result.complete) == (Decimal("0.26"), False)
    assert "missing-source-figures" in codes(result)
