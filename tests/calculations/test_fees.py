"""The fee against hand calculations."""

from dataclasses import replace
from decimal import Decimal as D

import pytest

from calculations.method.fees import estimate_fee, project_fee
from calculations.method.plant import PermitData
from calculations.method.site import calculate
from tests.paperwork import one_engine, source, with_sources


def amounts(fee):
    return {line.code: line.rub for line in fee.lines}


def line_of(fee, code):
    return next(line for line in fee.lines if line.code == code)


def permitted(plant, *permits, **site):
    """Permits of nitrogen dioxide, as pairs of a first year and tonnes."""
    made = (PermitData(substance="0301", from_year=year, t_yr=D(t)) for year, t in permits)
    return replace(plant, permits=tuple(made), site=replace(plant.site, **site))


def test_one_engine(reference):
    fee = estimate_fee(calculate(one_engine(), reference, 2025))
    assert amounts(fee) == {
        "0301": D("70.09"),  # 0.32 × 209.59 × 1.045 = 70.086896
        "0304": D("7.67"),  # 0.052 × 141.19 × 1.045 = 7.6722646
        "0328": D("4.38"),  # 0.02 × 209.59 × 1.045 = 4.380431
        "0330": D("3.58"),  # 0.05 × 68.55 × 1.045 = 3.5817375
        "0337": D("0.66"),  # 0.26 × 2.42 × 1.045 = 0.657514
        "0703": D("4.75"),  # 0.00000055 × 8264182.74 × 1.045 = 4.749839
        "1325": D("14.39"),  # 0.005 × 2753.64 × 1.045 = 14.387769
        "2732": D("1.27"),  # 0.12 × 10.12 × 1.045 = 1.269048
    }
    assert (fee.total_rub, fee.complete) == (D("106.79"), True)


@pytest.mark.parametrize(
    ("site", "rub"),
    [
        # 0.3 t is permitted and 0.02 t is not; a tonne costs 209.59 × 1.045 = 219.02155.
        ({"category": "I"}, "503.75"),  # (0.3 + 0.02 × 100) × 219.02155 = 503.749565
        ({"category": "II"}, "503.75"),
        ({"category": "III"}, "175.22"),  # (0.3 + 0.02 × 25) × 219.02155 = 175.21724
        ({"category": "III", "protected_territory": True}, "350.43"),  # 350.43448
        ({"category": "IV", "protected_territory": True}, "0"),
    ],
)
def test_excess_and_territory(reference, site, rub):
    plant = permitted(one_engine(), (2025, "0.3"), **site)
    line = line_of(estimate_fee(calculate(plant, reference, 2025)), "0301")
    assert (line.excess_t, line.rub) == (D("0.02"), D(rub))


@pytest.mark.parametrize(
    ("permits", "rub"),
    [
        ([(2025, "0.32")], "70.09"),  # exactly the permitted mass
        ([(2026, "0")], "70.09"),  # not yet in force
        ([(2020, "0")], "1752.17"),  # 0.32 × 25 × 219.02155 = 1752.1724
        ([(2024, "0.3"), (2020, "0"), (2026, "9")], "175.22"),
    ],
)
def test_the_permit_in_force(reference, permits, rub):
    fee = estimate_fee(calculate(permitted(one_engine(), *permits), reference, 2025))
    assert amounts(fee)["0301"] == D(rub)


def test_an_excess_is_not_priced_without_a_category(reference):
    plant = permitted(one_engine(), (2025, "0.3"), category="")
    fee = estimate_fee(calculate(plant, reference, 2025))
    assert (line_of(fee, "0301").rub, line_of(fee, "0301").lacking) == (None, "no-category")
    assert (fee.total_rub, fee.complete) == (D("106.79") - D("70.09"), False)


def test_a_missing_rate_is_not_zero(reference):
    result = calculate(one_engine(), reference, 2025)
    assert estimate_fee(result, 2024).total_rub is None
    rates = tuple(rate for rate in reference.fee_rates if rate.code != "2732")
    fee = estimate_fee(replace(result, reference=replace(reference, fee_rates=rates)))
    assert line_of(fee, "2732").lacking == "no-rate"
    assert (fee.total_rub, fee.complete) == (D("106.79") - D("1.27"), False)


def test_category_iv_needs_no_rate(reference):
    fee = estimate_fee(calculate(permitted(one_engine(), category="IV"), reference, 2025), 2024)
    assert (fee.total_rub, fee.complete) == (0, True)


def test_missing_fuel_is_not_zero(reference):
    fee = estimate_fee(calculate(one_engine(years=()), reference, 2025))
    assert {line.lacking for line in fee.lines} == {"no-mass"}
    assert (fee.total_rub, fee.complete) == (None, False)


def test_stationary_sources_pay_and_half_a_kopeck_rounds_up(reference):
    plant = with_sources(
        None,
        source("6001", {"0337": "0.05"}, "unorganised"),
        source("П-1", {"0301": "9"}, "mobile"),
    )
    # 0.05 × 3.3 = 0.165 in 2026
    assert amounts(estimate_fee(calculate(plant, reference, 2025), 2026)) == {"0337": D("0.17")}


def test_projection_uses_each_years_rates_and_permits(reference):
    plant = permitted(one_engine(), (2030, "0.3"))
    projection = project_fee(calculate(plant, reference, 2025))
    assert {fee.year: amounts(fee)["0301"] for fee in projection} == {
        2025: D("70.09"),
        2026: D("70.08"),  # 0.32 × 219
        2027: D("94.37"),  # 0.32 × 294.9 = 94.368
        2028: D("157.28"),  # 0.32 × 491.5
        2029: D("314.56"),  # 0.32 × 983
        2030: D("1572.72"),  # (0.3 + 0.02 × 25) × 1965.9
    }
