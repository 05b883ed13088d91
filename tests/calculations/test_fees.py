"""The fee against hand calculations."""

from dataclasses import replace
from decimal import Decimal as D

import pytest

from calculations.method.fees import _rub_with_no_permit, estimate_fee, permit_in_force, project_fee
from calculations.method.plant import PermitData
from calculations.method.site import calculate
from tests.paperwork import one_engine, source, with_sources
from tests.yearly import permit, plant_of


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
        ({"category": "I"}, "503.75"),  # 65.706465 and 438.0431, each rounded
        ({"category": "II"}, "503.75"),
        # 131.41293 and 876.0862, each rounded
        ({"category": "II", "protected_territory": True}, "1007.50"),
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
        ([(2020, "0")], "7008.69"),  # 0.32 × 100 × 219.02155 = 7008.6896
        ([(2024, "0.3"), (2020, "0"), (2026, "9")], "503.75"),
    ],
)
def test_the_permit_in_force(reference, permits, rub):
    plant = permitted(one_engine(), *permits, category="II")
    fee = estimate_fee(calculate(plant, reference, 2025))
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
    plant = permitted(one_engine(), (2030, "0.3"), category="II")
    projection = project_fee(calculate(plant, reference, 2025))
    assert {fee.year: amounts(fee)["0301"] for fee in projection} == {
        2025: D("70.09"),
        2026: D("70.08"),  # 0.32 × 219
        2027: D("94.37"),  # 0.32 × 294.9 = 94.368
        2028: D("157.28"),  # 0.32 × 491.5
        2029: D("314.56"),  # 0.32 × 983
        2030: D("4521.57"),  # (0.3 + 0.02 × 100) × 1965.9
    }


def rows_of(reference, plant, code="0301"):
    """Each source's tonnes in the three bands, and its roubles."""
    fee = estimate_fee(calculate(plant, reference, 2025))
    return {
        row.source.number: (*(f"{t.normalize():f}" for t in row.tonnes), str(row.rub.total))
        for row in fee.rows
        if row.code == code
    }


@pytest.mark.parametrize(
    ("permits", "first", "second"),
    [
        # The engines emit 0.32 and 0.96 t. A site-wide 1 t gives them 0.25 and 0.75 t.
        # 54.755 + 1533.151, and 164.266 + 4599.453
        ([permit(1)], ("0.25", "0", "0.07", "1587.91"), ("0.75", "0", "0.21", "4763.72")),
        # 54.755 + 273.777 + 438.043, and 164.266 + 821.331 + 1314.129
        (
            [permit(1, temporary_t_yr="1.2")],
            ("0.25", "0.05", "0.02", "766.58"),
            ("0.75", "0.15", "0.06", "2299.73"),
        ),
        # A permit by source sets the site's aside, and leaves the other source nothing.
        (
            [permit(9), permit(9, source="0002")],
            ("0", "0", "0.32", "7008.69"),
            ("0.96", "0", "0", "210.26"),
        ),
        # Once it has run out, the site's holds again.
        (
            [permit(9), permit(0, source="0002", from_year=2020, until_year=2024)],
            ("0.32", "0", "0", "70.09"),
            ("0.96", "0", "0", "210.26"),
        ),
    ],
)
def test_each_source_has_its_own_amount(reference, permits, first, second):
    assert rows_of(reference, plant_of(10, 30, permits=permits)) == {"0001": first, "0002": second}


def test_a_replaced_permit_does_not_return_when_its_successor_runs_out():
    permits = [permit(1, from_year=2015), permit(2, from_year=2020, until_year=2025)]
    assert permit_in_force(permits, "0301", 2025).t_yr == 2
    assert permit_in_force(permits, "0301", 2026) is None


def test_the_sites_permit_is_the_sum_of_its_sources():
    permits = [permit(1, source="0001", temporary_t_yr=3), permit(2, source="0002"), permit(50)]
    whole = permit_in_force(permits, "0301", 2025)
    assert (whole.t_yr, whole.temporary_t_yr) == (3, 5)


def test_category_iii_pays_for_an_excess_only_of_classes_1_and_2(reference):
    plant = plant_of(10, category="III", permits=[permit(0, c) for c in ("0301", "2732", "0703")])
    assert rows_of(reference, plant)["0001"] == ("0.32", "0", "0", "70.09")
    assert rows_of(reference, plant, "2732")["0001"] == ("0.12", "0", "0", "1.27")  # of no class
    # 4.749839 × 25
    assert rows_of(reference, plant, "0703")["0001"] == ("0", "0", "0.00000055", "118.75")


@pytest.mark.parametrize(("only", "rub"), [(None, "0"), (True, "0"), (False, "106.79")])
def test_category_iv_pays_the_plain_rate_beside_other_sites(reference, only, rub):
    plant = plant_of(
        10, category="IV", permits=[permit(0)], organisation={"only_category_iv": only}
    )
    assert estimate_fee(calculate(plant, reference, 2025)).total_rub == D(rub)


def test_a_source_that_was_not_used_has_no_rows(reference):
    assert list(rows_of(reference, plant_of(0, 10))) == ["0002"]


def test_what_it_costs_if_there_really_is_no_permit(reference):
    result = calculate(plant_of(10, category="III"), reference, 2025)
    # 106.79, with 4.75 and 14.39 replaced by 25 × 4.749839 and 25 × 14.387769
    assert _rub_with_no_permit(estimate_fee(result), result) == D("566.09")
