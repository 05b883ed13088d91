"""The declaration's summary, advances, the use of permits, ПЭК and ДВОС, against hand calculations.

10 t of fuel gives 0.32 t of 0301 at 219.02155 roubles a tonne, and costs 106.79 in all.
"""

from dataclasses import replace
from decimal import Decimal as D

import pytest

from calculations.method._carbon import co2_t
from calculations.method._control import controlled, declared
from calculations.method._declaration import SiteFee, declared_rows
from calculations.method._usage import usage
from calculations.method.plant import CostData, Period, YearData, YearlyDetailsData
from calculations.method.site import calculate
from tests.yearly import permit, plant_of


@pytest.fixture
def site_fee(reference):
    return lambda plant, previous=None: SiteFee(calculate(plant, reference, 2025), previous)


def paid(*advances, **more):
    named = {f"advance_{n}_rub": D(rub) for n, rub in enumerate(advances, 1)}
    return [YearlyDetailsData(year=2025, **named, **more)]


def picked(rows, *numbers):
    return [None if rows[number] is None else f"{rows[number]:.2f}" for number in numbers]


def test_costs_are_deducted_up_to_their_substances_fee(site_fee):
    costs = (CostData(substance="0301", rub=D(1000)), CostData(substance="1325", rub=D(4)))
    rows = site_fee(
        plant_of(10, yearly=paid(5, 5, 5, costs=costs, carried_over_rub=D(2)))
    ).summary.rows
    assert picked(rows, "040", "151", "171", "181", "191", "201", "211") == [
        *("106.79", "74.09", "32.70"),  # 70.09 + 4 are deducted
        *("2.00", "15.00", "15.70", "0.00"),
    ]


@pytest.mark.parametrize(
    ("organisation", "to_pay"),
    [
        (None, None),
        ({"small_business": True}, "106.79"),
        ({"first_year": 2025}, "106.79"),
        ({"first_year": 2024}, None),
    ],
)
def test_advances_that_are_due_and_not_entered_are_not_zero(site_fee, organisation, to_pay):
    rows = site_fee(plant_of(10, organisation=organisation)).summary.rows
    assert picked(rows, "171", "201") == ["106.79", to_pay]


def test_a_part_of_the_year_gives_no_amount_to_pay(site_fee):
    rows = site_fee(plant_of([1, 1], yearly=paid(0, 0, 0))).summary.rows
    assert picked(rows, "040", "171", "201") == [None] * 3


def test_payments_offset_the_fee_only_within_a_municipality(site_fee):
    def rows(second_oktmo):
        first = plant_of(10, oktmo="71871000", yearly=paid(50, 50, 50))
        second = plant_of(10, oktmo=second_oktmo, yearly=paid(0, 0, 0))
        return picked(declared_rows([site_fee(first), site_fee(second)]), "040", "201", "211")

    assert rows("71871000") == ["213.58", "63.58", "0.00"]
    assert rows("71872000") == ["213.58", "106.79", "43.21"]


def test_the_three_ways_of_an_advance(site_fee):
    months = [10, 0, 0, 0, 10, 0, 0, 0, 0, 5, 0, 0]
    plant = plant_of(months, permits=[permit("0.5", temporary_t_yr="0.7")])
    advances = site_fee(plant, D("100.02")).advances
    assert advances["last-year"] == (D("25.01"),) * 3
    assert advances["permits"] == (D("301.16"),) * 3  # (109.51 + 1095.11) / 4
    # By June 0301 is 0.5 t within the norm and 0.14 t within ВРВ: 109.51 + 766.58. The other
    # substances of 20 t cost 15.34 + 8.76 + 7.16 + 1.32 + 9.50 + 28.78 + 2.54 = 73.40.
    assert advances["actual"] == (D("106.79"), D("949.49") - D("106.79"), 0)


def test_a_quarter_is_unknown_unless_the_fuel_tells_it(site_fee):
    assert site_fee(plant_of(10)).advances == dict.fromkeys(
        ("last-year", "permits", "actual"), (None,) * 3
    )
    assert site_fee(plant_of([10, 0, 0, 1])).advances["actual"] == (D("106.79"), None, None)
    plant = plant_of(10)
    half = YearData(year=2025, fuel=D(10), periods=(Period(from_month=1, to_month=6, fuel=D(10)),))
    plant = replace(plant, engines=(replace(plant.engines[0], years=(half,)),))
    assert site_fee(plant).advances["actual"] == (None,) * 3


def test_a_year_on_course_to_pass_its_permit(site_fee):
    permits = [permit(1, source="0001"), permit(1, source="0002")]
    first, second = usage(site_fee(plant_of([5, 2, 3], [1, 1, 1, 1, 1, 5], permits=permits)))
    assert (first.used_pct, first.on_course_t) == (32, D("1.28"))
    assert (first.is_passed, first.will_pass, second.will_pass) == (False, True, False)
    # 219.02 + 6132.60, less 1.28 × 219.02155 = 280.35
    assert (first.extra_rub, second.extra_rub, second.on_course_t) == (D("6071.27"), 0, D("0.64"))


def test_a_site_wide_permit_is_used_by_all_sources_together(site_fee):
    [used] = usage(site_fee(plant_of(10, 30, category="III", permits=[permit(1)])))
    assert (used.is_site_wide, used.used_t, used.is_passed, used.extra_rub) == (
        True,
        D("1.28"),
        True,
        0,
    )


def of_no2(rows):
    return [row for row in rows if row.code == "0301"]


def test_the_control_table_holds_each_peak_against_its_norm(site_fee):
    # 9.6 × 100 / 3600 × 0.8 = 0.21333… g/s
    permits = [permit(1, source="0001", g_s="0.2"), permit(1, source="0002", g_s="0.2133333")]
    permits.append(permit(1, source="0003"))
    rows = of_no2(controlled(site_fee(plant_of(10, 10, 10, 10, 0, permits=permits))))
    assert [row.is_exceeded for row in rows] == [True, False, None, True]
    assert round(rows[0].ratio, 4) == D("1.0667")
    assert [row.lacks_norm for row in rows] == [False, False, True, False]


def test_category_iii_needs_norms_only_for_classes_1_and_2(site_fee):
    rows = controlled(site_fee(plant_of(10, category="III")))
    assert [row.code for row in rows if row.lacks_norm] == ["0703", "1325"]


def test_the_impact_declaration_takes_the_norm_or_the_larger_emission(site_fee):
    permits = [
        permit("0.2", source="0001", temporary_t_yr="0.3"),
        permit("0.5", source="0002", g_s=1),
    ]
    rows = list(declared(site_fee(plant_of(10, 10, permits=permits))))
    assert [row[-3:] for row in of_no2(rows)] == [
        (D("0.32"), D("0.2"), D("0.12")),
        (D("0.5"), D("0.5"), 0),
    ]
    assert of_no2(rows)[1].g_s == 1
    assert rows[1][-3:] == (D("0.052"), D("0.052"), 0)  # 0304 has no permit


def test_carbon_dioxide(reference):
    assert co2_t(calculate(plant_of(10, 30), reference, 2025)) == D("125.96")
