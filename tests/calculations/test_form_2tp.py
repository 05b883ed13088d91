"""Form 2-ТП against hand calculations."""

import csv
from dataclasses import astuple, replace
from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.method.form_2tp import form_2tp
from calculations.method.plant import AbatementData, MeasureData, YearlyDetailsData
from calculations.method.site import calculate
from tests.cases import DATA
from tests.paperwork import one_engine, source, with_sources
from tests.yearly import CODES, permit, plant_of


def masses(form, row):
    return [f"{mass:.3f}" for mass in astuple(form.rows[row])]


def emitted(form):
    return {row: f"{masses.emitted:.3f}" for row, masses in form.rows.items()}


def section_2(form):
    return {row.code: f"{row.emitted_t:.3f}" for row in form.specific}


def test_one_engine(reference):
    """10 t of fuel in group Б: NOx 0.4, CO 0.26, CH 0.12, C 0.02, SO2 0.05, CH2O 0.005 t."""
    form = form_2tp(calculate(one_engine(), reference, 2025))
    assert emitted(form) == {
        101: "0.855",  # 0.020 + 0.835
        102: "0.020",  # soot; benzo(a)pyrene's 0.00000055 rounds to 0
        103: "0.835",  # 0.050 + 0.260 + 0.400 + 0.125
        104: "0.050",
        105: "0.260",
        106: "0.400",  # 0.32 + 1.53 × 0.052 = 0.39956
        107: "0.000",
        108: "0.125",  # kerosene 0.120 + formaldehyde 0.005
        109: "0.000",
    }
    assert masses(form, 101) == ["0.855", "0.855", "0.000", "0.000", "0.000", "0.855"]
    assert section_2(form) == {"0328": "0.020", "0703": "0.000", "1325": "0.005", "8888": "0.120"}
    assert form.specific_total_t == D("0.145")
    assert form.specific[1].unrounded_t == D("0.00000055")
    assert form.inventory_total_t == D("0.82700055")
    assert form.required is False


def test_cleaning_and_unorganised_and_mobile_sources(reference):
    catalyst = AbatementData(technology="catalyst", protocol="№ 1", efficiency_pct={"CO": D(90)})
    plant = with_sources(
        one_engine(abatement=(catalyst,)),
        source("6001", {"0337": "0.1"}, "unorganised"),
        source("0002", {"0337": "0.03"}),
        source("П-1", {"0337": "50"}, "mobile"),
    )
    form = form_2tp(calculate(plant, reference, 2025))
    # The engine's 0.26 t is cleaned: 0.234 captured, 0.026 left, beside 0.13 from the others.
    assert masses(form, 105) == ["0.130", "0.030", "0.260", "0.234", "0.000", "0.156"]


def test_totals_are_sums_of_rounded_rows(reference):
    halves = dict.fromkeys(("0328", "0330", "0337", "1325", "2732"), "0.0005")
    form = form_2tp(calculate(with_sources(None, source("0002", halves)), reference, 2025))
    # Each rounds up to 0.001, although together they are 0.0025.
    assert (emitted(form)[108], emitted(form)[101]) == ("0.002", "0.005")
    assert form.specific_total_t == D("0.003")


def test_nitrogen_oxides_are_rounded_once(reference):
    plant = with_sources(None, source("0002", {"0301": "0.0004", "0304": "0.0002"}))
    # 0.0004 + 1.53 × 0.0002 = 0.000706; each alone would round to 0.
    assert emitted(form_2tp(calculate(plant, reference, 2025)))[106] == "0.001"


def test_the_row_and_the_conversion_come_from_the_reference_data(reference):
    kerosene = replace(reference.substances["2732"], row_2tp=107, listed_in_2tp=True)
    edited = replace(
        reference,
        substances={**reference.substances, "2732": kerosene},
        coefficients={**reference.coefficients, "form_2tp_no_as_no2": D(1)},
    )
    form = form_2tp(calculate(one_engine(), edited, 2025))
    assert [emitted(form)[row] for row in (106, 107, 108)] == ["0.372", "0.120", "0.005"]
    assert list(section_2(form)) == ["0328", "0703", "1325", "2732"]


@pytest.mark.parametrize(
    ("tonnes", "required"),
    [
        ({"0337": "10"}, False),
        ({"0337": "10.001"}, True),
        ({"0337": "4.999", "1325": "0.001"}, True),  # formaldehyde is of class 2
        ({"0337": "4.998", "1325": "0.001"}, False),
        ({"0337": "5", "1325": "0"}, False),
        ({"0337": "5", "0703": "0.0000001"}, True),
    ],
)
def test_thresholds(reference, tonnes, required):
    plant = with_sources(None, source("0002", tonnes))
    assert form_2tp(calculate(plant, reference, 2025)).required is required


def test_missing_fuel_is_not_zero(reference):
    unfuelled = one_engine(years=())
    form = form_2tp(calculate(unfuelled, reference, 2025))
    assert (form.rows, form.specific, form.required) == ({}, (), None)
    for tonnes, required in (("1", None), ("11", True)):
        plant = with_sources(unfuelled, source("0002", {"0337": tonnes}))
        assert form_2tp(calculate(plant, reference, 2025)).required is required


@given(
    fuel_t=st.decimals("0.001", "3", places=3),
    efficiency_pct=st.decimals("0.1", "99.9", places=1),
    tank_t=st.decimals("0", "0.01", places=5),
)
def test_the_portals_checks_hold(reference, fuel_t, efficiency_pct, tank_t):
    efficiencies = dict.fromkeys(("CO", "NOx", "CH", "C"), efficiency_pct)
    device = AbatementData(technology="other", protocol="№ 1", efficiency_pct=efficiencies)
    tank = source("6001", dict.fromkeys(("0304", "0328", "0337", "2732"), tank_t), "unorganised")
    plant = with_sources(one_engine(fuel_t, abatement=(device,)), tank)
    form = form_2tp(calculate(plant, reference, 2025))
    for row in form.rows.values():
        assert row.emitted == row.uncleaned + row.to_cleaning - row.captured
        assert 0 <= row.captured <= row.to_cleaning
        assert 0 <= row.uncleaned_organised <= row.uncleaned
    assert form.specific_total_t == sum(form.rows[row].emitted for row in (102, 107, 108, 109))


def figures(reference, plant):
    return {
        row: [None if value is None else str(value) for value in columns.values()]
        for row, columns in form_2tp(calculate(plant, reference, 2025)).figures.items()
    }


@pytest.mark.parametrize(
    ("fuel", "permits", "required"),
    [
        (10, [permit("10.001")], True),
        # The other substances add 0.535 t: 0.855 less 0.32 of 0301.
        (10, [permit("4.465")], True),
        (10, [permit("4.464")], False),
        (10, [permit(1, temporary_t_yr=11)], True),
        (10, [permit(11, from_year=2020, until_year=2024)], False),
        # 85.5 t was emitted, but the duty follows the 0.8 t that are permitted.
        (1000, [permit("0.1", code) for code in CODES], False),
        (1000, [permit("0.1", code, from_year=2020, until_year=2024) for code in CODES], True),
        (0, [permit(11)], False),  # there is nothing to report
        ([1, 1], [permit("0.1", code) for code in CODES], None),  # ten months are missing
        ([1, 1], [permit(11)], True),
    ],
)
def test_the_duty_follows_the_permitted_tonnes(reference, fuel, permits, required):
    plant = plant_of(fuel, permits=permits)
    assert form_2tp(calculate(plant, reference, 2025)).required is required


def test_dashes_and_row_numbers(reference):
    rows = figures(reference, plant_of(10))
    assert rows[101] == ["0.855", "0.855", None, None, None, "0.855"]
    assert rows[107] == [None] * 6
    assert [rows[row][0] for row in range(201, 207)] == [
        *("0.000", None, None),
        *("0.020", "0.005", "0.120"),
    ]
    assert (rows[301], rows[302]) == (["1", "1", None, "0.855"], [None] * 4)


def test_section_3_sorts_the_used_sources_by_their_permits(reference):
    permits = [permit(1, code, source) for code in CODES for source in ("0001", "0004")]
    permits += [permit(1, source="0002", temporary_t_yr=2), permit(1, source="0003")]
    rows = figures(reference, plant_of(10, 10, 10, 0, permits=permits))
    # 3 × 0.85456055, on rounded rows: 0.060 + 0.150 + 0.780 + 1.199 + 0.375
    assert rows[301] == ["3", "3", "19.000", "2.564"]
    assert rows[302] == ["1", "1", "8.000", "0.855"]
    assert rows[303] == ["1", "1", "2.000", "0.855"]


def test_section_4(reference):
    measure = MeasureData(
        equipment="ДГУ", name="Нейтрализатор", group=5, within_the_year=1,
        spent_thousand_rub=D("120.25"), expected_t=D("0.2"), achieved_t=D("0.1504"),
    )  # fmt: skip
    plant = plant_of(10, yearly=[YearlyDetailsData(year=2025, measures=(measure,))])
    assert figures(reference, plant)[401] == ["5", "1", "120.3", None, "-0.200", "-0.150"]


def test_section_5_divides_by_use(reference):
    plant = plant_of(10, 30)
    plant = replace(
        plant,
        engines=(plant.engines[0], replace(plant.engines[1], use="industrial")),
        other_sources=(
            replace(source("0003", {"0337": "1", "0410": "5"}), use="energy"),
            source("6001", {"0337": "2"}, "unorganised"),
        ),
    )
    rows = figures(reference, plant)
    assert rows[503] == ["1.260", "2.780"]
    assert rows[505] == ["0.125", "0.375"]  # without the methane


def test_a_sole_trader_fills_in_less(reference):
    rows = figures(reference, plant_of(10, organisation={"ogrn": "304500116000157"}))
    assert set(rows) == {*range(101, 110), 301, 302, 303}
    assert rows[301] == ["1"]


def test_a_tank_too_small_to_print_still_passes_check_15(reference):
    tank = source("6001", {"2754": "0.0001"}, "unorganised")
    assert figures(reference, with_sources(one_engine(), tank))[101][:2] == ["0.855", "0.854"]
    tank = source("6001", {"0333": "0.0001"}, "unorganised")
    assert figures(reference, with_sources(one_engine(), tank))[109][:2] == ["0.001", None]


def test_the_substances_agree_with_the_orders_annex(reference):
    with (DATA / "cases" / "yearly" / "2tp-section-2-codes.csv").open(encoding="utf-8") as file:
        annex = {row["code"]: row["in_row_108_by_check_13"] for row in csv.DictReader(file)}
    for code, substance in reference.substances.items():
        assert substance.listed_in_2tp == (code in annex), code
        assert substance.row_2tp == 108 or annex.get(code) != "True", code
